from pathlib import Path
from typing import Annotated

import numpy as np

from rsfpy import Bounds, Dataset, Natural, PerAxis, program, say, write
from rsfpy.data.dataset import shape_of, shared, shared_or_each
from rsfpy.machine import require_memory
from rsfpy.shaping.datasets import finite
from rsfpy.shaping.division import DIVISION_ARRAYS
from rsfpy.shaping.registration import SplineTraces, register


@program
def warp1(
    data: Dataset,
    *,
    other: Dataset,
    warpin: Dataset | None = None,
    warpout: Path | None = None,
    amplout: Path | None = None,
    rect_: PerAxis[Natural],
    arect_: PerAxis[Natural],
    noamp: bool = False,
    nliter: Natural = 10,
    niter: Natural = 100,
    accuracy: Annotated[int, Bounds(1, 4)] = 2,
    verb: bool = False,
) -> Dataset:
    """Warp the input in time to match another image: the output is A·input(t + w), at the times of other=.

    The smooth shift w and gain A are refined by least squares, which needs a start within about a
    quarter of a period: find one with `warpscan` and `pick`. With nliter=0, warpin= is only applied.

    Parameters
    ----------
    other : the image to match, with a trace for each of the input, or one for all
    warpin : the starting shift at the times of other=, in the unit of axis 1 (default: zero)
    warpout : write the final shift to this file
    amplout : write the gain to this file
    rect# : smoothing radius of the changes to the shift, in samples (default: 1)
    arect# : smoothing radius of the gain, in samples (default: 1)
    noamp : keep the gain at 1
    nliter : the number of Gauss-Newton steps
    niter : the most iterations of each smooth division
    accuracy : interpolate with a spline of twice this many points
    verb : report the misfit at each step

    References
    ----------
    Fomel and Backus, 2003, Multicomponent seismic data registration by least squares.

    Examples
    --------
    sfspike n1=100 n2=4 k1=50 | sfsmooth rect1=6 > base.rsf
    sfspike n1=100 n2=4 k1=51 | sfsmooth rect1=6 > monitor.rsf
    sfwarp1 < monitor.rsf other=base.rsf rect1=20 noamp=y nliter=3 warpout=shift.rsf > moved.rsf
    """
    time, count = other.expect("float").axis(1), data.expect("float").count(1)
    axes, everything = data.axes_with(1, time), slice(0, count)
    starts = shared(np.zeros(time.n, np.float32))
    if warpin is not None:
        starts = shared_or_each(warpin.expect("float"), time.n, count, "traces")

    def splines(traces: np.ndarray) -> SplineTraces:
        return SplineTraces(finite(traces, data), data.axis(1), accuracy)

    def checked(shifts: np.ndarray) -> np.ndarray:
        return shifts if warpin is None else finite(shifts, warpin)

    if not (nliter or warpout or amplout):
        return data.map(lambda x, w: splines(x).at(time.values + checked(w)), 1, starts, axes=[time])

    require_memory(4 * 3 * DIVISION_ARRAYS * count * time.n, f"registering {data.sizes}")
    fixed = finite(shared_or_each(other, time.n, count, "traces")(everything), other).reshape(shape_of(axes))
    moving, shifts = splines(data.array), checked(starts(everything)).reshape(fixed.shape)
    report = (lambda step, misfit: say(f"step {step}: RMS misfit {misfit:.4g}")) if verb else None
    gain_radii = None if noamp else arect_
    shifts, gains = register(moving, fixed, time.values, shifts, rect_, gain_radii, nliter, niter, report)
    for path, values in (warpout, shifts), (amplout, gains):
        if path:
            write(path, data.derive(values, axes))
    warped = moving.at((time.values + shifts).reshape(count, -1))
    return data.derive(gains * warped.reshape(fixed.shape), axes)
