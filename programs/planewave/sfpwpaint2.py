import numpy as np

from rsfpy import Count, Dataset, Positive, program, require
from rsfpy.machine import require_memory
from rsfpy.planewave.inputs import cube_slopes, seed_traces
from rsfpy.planewave.painting import Route


@program
def pwpaint2(
    dip: Dataset,
    *,
    cost: Dataset,
    seed: Dataset | None = None,
    data: bool = False,
    order: Count = 1,
    eps: Positive = 0.01,
    verb: bool = False,
) -> Dataset:
    """Predictive painting of a cube, along the in-line and cross-line slopes of the input.

    Paint starts at each local minimum of the cost, and flows towards higher costs: a trace is predicted from
    its cheaper neighbours. The default seed is the time itself, which paints relative geologic age.

    Parameters
    ----------
    cost : a number for each trace, such as its distance from the reference trace, by sfeikonal; where the
        distance grows quickly, as across a fault, the paint goes around
    seed : the trace to spread: one for each minimum, from the cheapest on, or one for all
    data : the seed is a whole cube, and each minimum spreads its own trace of that
    order : accuracy of the all-pass filter, which has 2·order + 1 taps; steep slopes need more
    eps : regularisation; more makes each predicted trace smoother
    verb : has no effect

    References
    ----------
    Fomel, 2010, Predictive painting of 3D seismic volumes.

    Examples
    --------
    sfmath n1=6 n2=5 output="(x1-2)^2+(x2-3)^2" > cost.rsf
    sfmath n1=40 n2=6 n3=5 n4=2 output=0.5 | sfpwpaint2 cost=cost.rsf > age.rsf
    """
    time, inline, crossline = axes = dip.leading(3)
    count, grid = inline.n * crossline.n, f"{inline.n} by {crossline.n} traces"
    fits = cost.size == count and (cost.axis(1).n in (1, inline.n, count))
    require(fits, f"{cost.name} has {cost.sizes}; need a cost for each of {grid}")
    costs = cost.expect("float").array.reshape(crossline.n, inline.n)
    require(not np.isnan(costs).any(), f"{cost.name} holds NaN")
    require_memory(4 * (3 + data) * count * time.n, f"painting {grid}")
    slopes, route = cube_slopes(dip, dip).reshape(2, count, time.n), Route(costs)
    if data and seed is not None:
        require(seed.count(1) == count, f"{seed.name} has {seed.sizes}; data=y needs {grid}")
        seeds = seed_traces(seed, time, count, "traces")[route.seeds]
    else:
        require(not data, "data=y needs seed=")
        seeds = seed_traces(seed, time, len(route.seeds), "minima of the cost")
    return dip.derive(route.paint(slopes, seeds, order, eps).reshape(*costs.shape, -1), axes)
