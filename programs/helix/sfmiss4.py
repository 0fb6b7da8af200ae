import itertools
import math

import numpy as np

from rsfpy import Dataset, Natural, NonNegative, RsfError, program, require, say
from rsfpy.data.dataset import shape_of
from rsfpy.helix.adaptive import AdaptiveConvolution
from rsfpy.helix.estimation import fill
from rsfpy.helix.files import finite_samples, known_samples
from rsfpy.machine import require_memory
from rsfpy.messages import progress


@program(keeps_nan="mask")
def miss4(
    data: Dataset,
    *,
    filt: Dataset,
    mask: Dataset | None = None,
    niter: Natural = 100,
    exact: bool = True,
    eps: NonNegative = 0.0,
    verb: bool = False,
) -> Dataset:
    """Fill in missing samples, so that an adaptive filter from apef has the least output energy.

    The iterations start from the input. Axes beyond those of the filter count separate problems.

    Parameters
    ----------
    filt : the filter's box in 1, 2 or 3 dimensions, for each sample of the input
    mask : zero where a sample is missing (default: samples that are zero are missing)
    niter : number of iterations
    exact : has no effect, since known samples never change
    eps : damping: the weight of the filled samples against the filter's output
    verb : report the energy of the filter's output at each iteration

    References
    ----------
    Liu and Fomel, 2011, Seismic data interpolation beyond aliasing using regularized nonstationary
    autoregression.

    Examples
    --------
    sfmath n1=40 n2=10 output="sin(0.3*x1-x2)" | sflpad jump=2 mask=known.rsf > laced.rsf
    sfapef a=4,2 rect1=10 rect2=4 niter=20 < laced.rsf > filter.rsf
    sfmiss4 filt=filter.rsf mask=known.rsf niter=20 < laced.rsf > filled.rsf
    """
    rank = _rank(filt.expect("float"), data)
    size, shape = [axis.n for axis in filt.leading(rank)], shape_of(data.leading(rank))
    length = math.prod(size) * math.prod(shape)
    require_memory(12 * length + 48 * data.size, f"filling {data.sizes}")
    known = data.array != 0 if mask is None else known_samples(mask, data)
    values, known = finite_samples(data, known).reshape(-1, *shape), known.reshape(-1, *shape)
    filled, boxes = np.empty_like(values), itertools.chain.from_iterable(filt.blocks(2 * rank))
    for k in progress(len(values)):
        filters = next(boxes).reshape(*shape, -1)
        require(np.isfinite(filters).all(), f"{filt.name} has coefficients that are not finite")
        scale = 2.0 ** int(np.frexp(abs(values[k]).max())[1] - 1)  # so that squares stay in a float's range
        report = (lambda energy, scale=scale: say(f"energy {energy * scale**2:.6g}")) if verb else None
        error = AdaptiveConvolution(filters, size)
        filled[k] = scale * fill(values[k] / scale, known[k], error, niter, eps, report)
    return data.derive(filled.reshape(data.shape))


def _rank(filt: Dataset, data: Dataset) -> int:
    """How many axes the filter's box has."""
    for rank in (2, 1, 3):
        same = shape_of(filt.leading(2 * rank)[rank:]) == shape_of(data.leading(rank))
        if same and filt.count(2 * rank) == data.count(rank):
            return rank
    raise RsfError(f"{filt.name} has {filt.sizes}; need a box, and then {data.sizes} as in {data.name}")
