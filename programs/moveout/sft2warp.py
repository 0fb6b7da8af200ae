from typing import Annotated

from rsfpy import Bounds, Count, Dataset, NonNegative, Operator, program
from rsfpy.moveout.squared_time import Squaring, Unsquaring, squarable_time, squared, unsquared
from rsfpy.moveout.stretching import stored


@program
def t2warp(
    data: Dataset, *, inv: bool = False, adj: bool = False, pad: Count | None = None, eps: NonNegative = 0.01
) -> Operator:
    """Warp time t to its square, where velocity continuation is a shift of phase, or back.

    Traces are read with cubic splines, and the way back is the least-squares inverse of that. Early times
    are squeezed, and alias unless pad= is large. The header keeps the number of times as n1_t2warp.

    Parameters
    ----------
    inv : y goes back from squared time
    adj : apply the adjoint of either direction
    pad : the number of samples in squared time, if that is the output (default: n1)
    eps : weight of the smoothing on the way back

    References
    ----------
    Fomel, 2003, Time-migration velocity analysis by velocity continuation: Geophysics, 68, 1662-1672.

    Examples
    --------
    sfspike n1=100 n2=3 k1=60 | sft2warp pad=200 > squared.rsf
    sft2warp < squared.rsf inv=y > out.rsf
    """
    axis = squarable_time(data)
    if inv == adj:
        time, sigma = axis, squared(axis, pad or axis.n)
    else:
        count = stored(data, "n1_t2warp", Annotated[int, Bounds(2)]) if "n1_t2warp" in data.attrs else axis.n
        time, sigma = unsquared(axis, count), axis
    warp = Unsquaring(time, sigma, eps) if inv else Squaring(time, sigma)
    warp.header = {"n1_t2warp": time.n}
    return warp
