from rsfpy import Count, Dataset, NonNegative, Operator, program
from rsfpy.errors import given
from rsfpy.machine import require_memory
from rsfpy.moveout.gathers import time_axis
from rsfpy.radon.axes import named_offset, named_slope
from rsfpy.radon.grid import RadonGrid
from rsfpy.radon.slant_stack import SlantStack
from rsfpy.signal.half_derivative import HalfDerivative


@program(if_zero="check the units of the slopes and of the offsets")
def slant(
    data: Dataset,
    *,
    adj: bool = False,
    rho: bool = True,
    anti: NonNegative = 1.0,
    p1: float = 0.0,
    np: Count | None = None,
    dp: float | None = None,
    p0: float | None = None,
    nx: Count | None = None,
    dx: float | None = None,
    x0: float | None = None,
    verb: bool = False,
) -> Operator:
    """Slant stack: the linear Radon transform in the time domain, with antialiasing.

    The adjoint sums each gather along the lines t = τ + px. It reads each trace through a triangle
    that widens with the line's moveout from one trace to the next.

    Parameters
    ----------
    adj : y takes gathers to panels of τ and p; n models gathers from panels
    rho : apply a half-order derivative, so that the transform and its adjoint together keep the wavelet
    anti : the width of the triangles, as a multiple of the moveout; 0 is linear interpolation
    p1 : the slope that needs no antialiasing, from which the moveout is measured
    np : the number of slopes, for adj=y
    dp : the step between slopes, for adj=y
    p0 : the first slope, for adj=y
    nx : the number of offsets, for adj=n
    dx : the step between offsets, for adj=n
    x0 : the first offset, for adj=n
    verb : has no effect

    References
    ----------
    Claerbout, Basic Earth Imaging; Lumley, Claerbout and Bevc, 1994, Anti-aliased Kirchhoff 3-D migration.

    Examples
    --------
    sfspike n1=100 n2=16 k1=30 p2=1 | sfslant adj=y np=21 p0=0 dp=0.004 > panel.rsf
    sfslant < panel.rsf nx=16 x0=0 dx=0.1 > gather.rsf
    """
    time, known = time_axis(data), data.axis(2)
    wanted = {"np": np, "p0": p0, "dp": dp} if adj else {"nx": nx, "x0": x0, "dx": dx}
    n, o, d = (given(value, key) for key, value in wanted.items())
    require_memory(16 * n * (time.n + known.n), f"{next(iter(wanted))}={n}")
    other = known.replace(n=n, o=o, d=d)
    if adj:
        grid = RadonGrid(time, named_slope("linear", RadonGrid(time, other, known)), known)
    else:
        grid = RadonGrid(time, known, named_offset(RadonGrid(time, known, other)))
    lines = SlantStack(grid, anti, p1)
    return HalfDerivative([time], padded=True).H @ lines if rho else lines
