from collections.abc import Iterator

import numpy as np

from rsfpy import Count, Dataset, Natural, program, require
from rsfpy.machine import require_memory
from rsfpy.planewave.inputs import directions, numbered, parts
from rsfpy.planewave.slopes import direct_slopes
from rsfpy.shaping.division import DIVISION_ARRAYS


@program(keeps_nan="mask")
def fdip(
    data: Dataset,
    *,
    mask: Dataset | None = None,
    n4: int = 2,
    liter: Count = 20,
    rect1: Natural = 1,
    rect2: Natural = 1,
    rect3: Natural = 1,
    verb: bool = False,
) -> Dataset:
    """Estimate local slopes quickly, by solving the equation of plane-wave destruction directly.

    With a filter of three taps the equation is quadratic, so one smooth division does the work of all of
    sfdip's steps. Slopes are in time samples per trace, and are accurate up to about 2. For a cube, the
    in-line (axis 2) and cross-line (axis 3) slopes lie along axis 4.

    Parameters
    ----------
    mask : zero where the data are missing
    n4 : for a cube, 0 finds in-line slopes, 1 cross-line slopes, and 2 both
    liter : conjugate-gradient iterations
    rect1 : smoothing radius of the slopes on axis 1, in samples
    rect2 : smoothing radius on axis 2
    rect3 : smoothing radius on axis 3
    verb : has no effect

    References
    ----------
    Chen, Fomel and Lu, 2013, Accelerated plane-wave destruction.

    Examples
    --------
    sfspike n1=60 n2=20 k1=20 p2=1 | sfbandpass fhi=40 | sffdip rect1=10 rect2=5 > slopes.rsf
    """
    n1 = data.expect("float").axis(1).n
    require(n1 > 2, f"{data.name} has n1={n1}; need at least 3 samples")
    stencils, axes = directions(data, n4, both=False, order=1, stretches=(1, 1), drift=False)
    require(stencils[0].axis == 3 or data.axis(2).n > 1, f"{data.name} has n2=1; slopes need two traces")
    require_memory(
        4 * (DIVISION_ARRAYS + 1) * data.size / data.count(3), f"finding the slopes of {data.sizes}"
    )
    known = None if mask is None else parts(mask, data, 3)

    def slopes() -> Iterator[np.ndarray]:
        for number, values in numbered(data, 3):
            missing = None if known is None else known(number) == 0
            for stencil in stencils:
                yield direct_slopes(values, stencil.axis, {1: rect1, 2: rect2, 3: rect3}, liter, missing)

    return data.derive(slopes, axes)
