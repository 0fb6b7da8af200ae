from collections.abc import Iterator

import numpy as np

from rsfpy import Count, Dataset, Natural, Positive, program, require
from rsfpy.machine import require_memory
from rsfpy.planewave.inputs import finite_slopes, numbered, seed_traces
from rsfpy.planewave.painting import paint_section


@program
def pwpaint(
    dip: Dataset,
    *,
    seed: Dataset | None = None,
    i0: Natural = 0,
    order: Count = 1,
    eps: Positive = 0.01,
    verb: bool = False,
) -> Dataset:
    """Predictive painting: spread one trace over each section, along the slopes of the input.

    Slopes are in samples per trace, as sfdip gives them. The default seed is the time itself, which paints
    relative geologic age: each sample gets the time at which its horizon meets the reference trace.

    Parameters
    ----------
    seed : the trace to spread, for each section or for all
    i0 : the number of the reference trace, from 0
    order : accuracy of the all-pass filter, which has 2·order + 1 taps; steep slopes need more
    eps : regularisation; more makes each predicted trace smoother
    verb : has no effect

    References
    ----------
    Fomel, 2010, Predictive painting of 3D seismic volumes.

    Examples
    --------
    sfmath n1=60 n2=20 output="0.05*(x2-10)" | sfpwpaint i0=10 > age.rsf
    """
    time, space = dip.expect("float").leading(2)
    require(i0 < space.n, f"i0={i0} is beyond {dip.name}, which has n2={space.n}")
    require_memory(
        4 * (6 * order + 6) * (time.n + 4 * order) * (space.n + 32), f"painting with order={order}"
    )
    seeds = seed_traces(seed, time, dip.count(2), "sections")

    def sections() -> Iterator[np.ndarray]:
        for number, slopes in numbered(dip, 2):
            yield paint_section(finite_slopes(slopes, dip), seeds[number], i0, order, eps)

    return dip.derive(sections)
