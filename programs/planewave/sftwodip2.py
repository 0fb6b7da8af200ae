import math
from collections.abc import Iterator

import numpy as np

from rsfpy import Axis, Count, Dataset, Natural, NonNegative, program, require, say
from rsfpy.machine import require_memory
from rsfpy.planewave.destruction import Stencil
from rsfpy.planewave.inputs import numbered, parts, require_room, slope_parts
from rsfpy.planewave.two_slopes import TWO_SLOPE_ARRAYS, margin, two_slopes


@program(keeps_nan="mask")
def twodip2(
    data: Dataset,
    *,
    dip1: Dataset | None = None,
    dip2: Dataset | None = None,
    mask: Dataset | None = None,
    niter: Count = 5,
    eps: NonNegative = 1.0,
    lam: NonNegative = 1.0,
    order: Natural = 1,
    nj1: Natural = 1,
    nj2: Natural = 1,
    drift: bool = False,
    verb: bool = False,
    sign: bool = False,
    gauss: bool = False,
    both: bool = True,
    p0: float = 1.0,
    q0: float = 0.0,
) -> Dataset:
    """Estimate two local slopes in each section, where events cross, by plane-wave destruction.

    Slopes are in time samples per trace, divided by nj1 or nj2, and the two lie along axis 3. They must
    start from different values.

    Parameters
    ----------
    dip1 : starting first slopes, in place of p0
    dip2 : starting second slopes, in place of q0
    mask : zero where the data are missing
    niter : Gauss-Newton steps
    eps : smoothness on axis 1: the radius is sqrt(12·eps + 1) samples
    lam : smoothness on axis 2, likewise
    order : accuracy: each filter has 2·order + 1 taps
    nj1 : stretch of the first filter, for aliased data
    nj2 : stretch of the second filter
    drift : shift each filter by the nearest whole slope
    verb : report the residual after each step
    sign : keep the sign of each starting slope
    gauss : must be n, for smoothing with a triangle
    both : estimate both slopes; with n, the second stays as it starts
    p0 : starting first slope
    q0 : starting second slope

    References
    ----------
    Fomel, 2002, Applications of plane-wave destruction filters.
    """
    require(not gauss, "gauss=y is not implemented; gauss=n smooths with a triangle")
    stencils = Stencil(order, nj1, drift), Stencil(order, nj2, drift)
    require_room(data.expect("float"), margin(*stencils))
    require_memory(4 * TWO_SLOPE_ARRAYS * data.size / data.count(2), f"finding the slopes of {data.sizes}")
    known = None if mask is None else parts(mask, data, 2)
    starts = [None if file is None else slope_parts(file, data, 2) for file in (dip1, dip2)]
    radii = {k: int(math.sqrt(12 * smoothness + 1)) for k, smoothness in ((1, eps), (2, lam))}

    def report(step: int, residual: float) -> None:
        say(f"step {step} of {niter}: RMS residual {residual:.4g}")

    def slopes() -> Iterator[np.ndarray]:
        for number, values in numbered(data, 2):
            start = np.empty((2, *values.shape), np.float32)
            for k, (read, constant) in enumerate(zip(starts, (p0, q0), strict=True)):
                start[k] = read(number) if read else constant
            missing = None if known is None else known(number) == 0
            yield two_slopes(
                values, start, stencils, radii, niter,
                missing=missing, both=both, keep_signs=sign, report=report if verb else None,
            )  # fmt: skip

    pair = data.axis(3).replace(n=2) if data.ndim < 3 else Axis(2)
    return data.derive(slopes, (*data.leading(2), pair, *data.axes[2 : data.ndim]))
