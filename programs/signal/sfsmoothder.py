from typing import Annotated

from rsfpy import Bounds, Dataset, Operator, program, require
from rsfpy.signal.smooth_derivative import SmoothDerivative


@program
def smoothder(data: Dataset, *, eps: Annotated[float, Bounds(0, 1e12)] = 0.2, adj: bool = False) -> Operator:
    """First derivative along axis 1 of a smooth curve that is fitted to each trace.

    The curve s minimises |s - input|² + eps·|second differences of s|², and the output is
    (s[i+1] - s[i])/d1. The last sample repeats the one before it.

    Parameters
    ----------
    eps : the weight of smoothness; it smooths over about eps^(1/4) samples
    adj : apply the adjoint

    References
    ----------
    Whittaker, 1923, On a new method of graduation.

    Examples
    --------
    sfspike n1=100 n2=8 k1=30 | sfsmoothder eps=2 > out.rsf
    """
    require(data.axis(1).d, f"{data.name} has d1=0, by which a derivative cannot divide")
    return SmoothDerivative(data.leading(1), eps)
