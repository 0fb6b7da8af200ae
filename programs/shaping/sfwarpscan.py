import math
from typing import Annotated

import numpy as np

from rsfpy import Axis, Bounds, Count, Dataset, Natural, program, require, say
from rsfpy.data.dataset import shape_of, shared_or_each
from rsfpy.machine import require_memory
from rsfpy.shaping.datasets import finite
from rsfpy.shaping.division import DIVISION_ARRAYS, local_similarity
from rsfpy.shaping.registration import SplineTraces


@program
def warpscan(
    data: Dataset,
    *,
    other: Dataset,
    g0: float,
    ng: Count = 1,
    dg: float | None = None,
    shift: bool = False,
    sign: bool = False,
    cheb: bool = False,
    rect1: Natural = 1,
    rect2: Natural = 1,
    rect3: Natural = 1,
    rect4: Natural = 1,
    niter: Natural = 10,
    accuracy: Annotated[int, Bounds(1, 4)] = 2,
    verb: bool = False,
) -> Dataset:
    """Local similarity of the input to another image, for a range of stretches or shifts of its time.

    Trial g compares input(g·t), or input(t + g), with other(t). The output has the times of other= on
    axis 1 and g on axis 2, and then the input's further axes. `pick` follows its ridge, and `warp1`
    applies a shift.

    Parameters
    ----------
    other : the image to match, with a trace for each of the input, or one for all
    g0 : the first trial
    ng : the number of trials
    dg : the step between trials (default: g0)
    shift : the trials are shifts, in the unit of axis 1, and not stretches
    sign : give a similarity from -1 to 1, so that opposite polarity counts against a trial
    cheb : put the trials at Chebyshev's points, from the last down to g0; axis 2 is then in degrees
    rect1 : smoothing radius in time, in samples
    rect2 : smoothing radius across the trials
    rect3 : smoothing radius on axis 2 of the input
    rect4 : smoothing radius on axis 3 of the input
    niter : the most iterations of each of the two divisions
    accuracy : interpolate with a spline of twice this many points
    verb : report the size of the scan

    References
    ----------
    Fomel, 2007, Local seismic attributes. Fomel and Jin, 2009, Time-lapse image registration using the
    local similarity attribute.

    Examples
    --------
    sfspike n1=100 n2=4 k1=50 | sfsmooth rect1=4 > base.rsf
    sfspike n1=100 n2=4 k1=52 | sfsmooth rect1=4 > monitor.rsf
    sfwarpscan < monitor.rsf other=base.rsf shift=y g0=-0.02 dg=0.004 ng=11 rect1=10 > scan.rsf
    """
    time, step = other.expect("float").axis(1), g0 if dg is None else dg
    require(step or ng == 1, "need dg= other than 0, for trials that differ")
    axis, further = Axis(ng, g0, step, *(("Shift", time.unit) if shift else ("Gamma", ""))), data.axes[1:3]
    size = ng * time.n * math.prod(shape_of(further))
    require_memory(4 * DIVISION_ARRAYS * size, f"a scan of {size} samples")
    trials, header = axis.values[:, None], {}
    if cheb:
        require(ng > 1, "cheb=y needs ng=2 or more")
        header = {"cmin": f"{g0:g}", "cmax": f"{axis.last:g}"}
        trials = (axis.last + g0 + (axis.last - g0) * np.cos(np.linspace(0, np.pi, ng)))[:, None] / 2
        axis = Axis(ng, 0, 180 / (ng - 1), "Angle", "degree")
    times = time.values + trials if shift else time.values * trials
    references, traces = shared_or_each(other, time.n, data.count(1), "traces"), size // times.size
    radii = {1: rect1, 2: rect2, 3: rect3, 4: rect4}
    if verb:
        say(f"{ng} trials for {data.count(1)} traces")

    def scan(cubes: np.ndarray, fixed: np.ndarray) -> np.ndarray:
        shape = (len(cubes), *shape_of(further), ng, time.n)
        warped = SplineTraces(finite(cubes, data), data.axis(1), accuracy).at(times[None]).reshape(shape)
        repeated = np.broadcast_to(finite(fixed, other).reshape(*shape[:-2], 1, time.n), shape)
        return local_similarity(repeated, warped, radii, niter, rank=len(shape) - 1, signed=sign)

    def beside(cubes: slice) -> np.ndarray:
        return references(slice(cubes.start * traces, cubes.stop * traces))

    scans = data.expect("float").map(scan, 1 + len(further), beside, axes=[time, axis, *further])
    return scans.with_attrs(**header)
