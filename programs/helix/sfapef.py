import math
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import numpy as np

from rsfpy import Bounds, Count, Dataset, Natural, PerAxis, program, require, say, warn, write
from rsfpy.data.dataset import shape_of
from rsfpy.helix.adaptive import covered, error_filters, estimate
from rsfpy.helix.files import finite_samples, known_samples
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.params.types import stretched
from rsfpy.shaping.regression import SEARCH_ARRAYS


@program(keeps_nan="maskin")
def apef(
    data: Dataset,
    *,
    a: list[Count],
    jump: Count = 2,
    rect_: PerAxis[Natural],
    dim: Annotated[int, Bounds(1, 3)] | None = None,
    niter: Natural = 100,
    pred: Path | None = None,
    maskin: Dataset | None = None,
    maskout: Path | None = None,
    verb: bool = False,
) -> Dataset:
    """Estimate a prediction-error filter that changes smoothly from sample to sample, for miss4.

    The filter has its 1 at sample a1/2 of its first column, counted from 0, and reads later samples and
    traces. The result has the axes of the filter's box, and then those of the input. To interpolate beyond
    aliasing, interlace the traces with zero ones (lpad), and give the same jump=: a filter that is
    stretched along all axes has the same dips, and reads only recorded traces.

    Parameters
    ----------
    a : the size of the filter's box along each axis, such as 10,2
    jump : samples and traces between the coefficients while they are fitted; 1 for irregular gaps
    rect# : smoothing radius of the coefficients along each axis of the input, in samples (default: 1)
    dim : the number of axes of the filter; further ones count separate problems (default: the input's)
    niter : the most iterations
    pred : write the prediction of the input to this file; it is zero where the filter was not fitted
    maskin : zero where a sample is missing; the filter is then fitted only where it lies on known samples
    maskout : write 1 where the filter was fitted, and 0 elsewhere, to this file
    verb : report the misfit

    References
    ----------
    Liu and Fomel, 2011, Seismic data interpolation beyond aliasing using regularized nonstationary
    autoregression.

    Examples
    --------
    sfmath n1=40 n2=10 output="sin(0.3*x1-x2)" | sflpad jump=2 > laced.rsf
    sfapef a=4,2 rect1=10 rect2=4 niter=20 < laced.rsf > filter.rsf
    """
    rank = min(dim or data.ndim, data.ndim)
    require(rank <= 3, f"{data.name} has {rank} axes; need dim=3 or less")
    if math.prod(a[rank:]) > 1:
        warn(f"only the first {rank} of the values in a= are used")
    size, shape = stretched(a[:rank], rank, 1, "a"), shape_of(data.leading(rank))
    count = math.prod(size) - size[0] // 2 - 1
    require(count, "a= leaves the filter no coefficients")
    for number, length in enumerate(size, 1):
        n = data.axis(number).n
        require(jump * (length - 1) < n, f"with jump={jump}, a= is longer than n{number}={n} of {data.name}")
    kept = SEARCH_ARRAYS * math.prod(shape) + (data.size if pred else 0)
    require_memory(4 * count * kept + 32 * data.size, f"{count} coefficients for each of {data.sizes}")
    known = None if maskin is None else known_samples(maskin, data)
    panels = finite_samples(data, known).reshape(-1, *shape)
    used = np.ones(panels.shape, bool)
    if maskin is not None and known is not None:
        used = np.stack([covered(part, size, jump) for part in known.reshape(panels.shape)])
        require(
            used.any(), f"the filter fits nowhere on the known samples of {maskin.name}; see a= and jump="
        )
    if maskout:
        write(maskout, data.derive(used.reshape(data.shape).astype(np.float32)))

    def fits() -> Iterator[tuple[np.ndarray, np.ndarray]]:
        for k in progress(len(panels)):
            coefficients, prediction = estimate(panels[k], used[k], size, jump, rect_, niter)
            if verb:
                target = panels[k] * used[k].astype(float)
                misfit = np.linalg.norm(target - prediction) / (np.linalg.norm(target) or 1)
                say(f"the misfit is {misfit:.3g} of the data")
            yield coefficients, prediction

    done = list(fits()) if pred else None  # at once, since the result may never be read to its end
    if pred and done:
        write(pred, data.derive(np.reshape([prediction for _, prediction in done], data.shape)))

    def produce() -> Iterator[np.ndarray]:
        for coefficients, _ in done or fits():
            yield from error_filters(coefficients, size)

    box = [data.axis(number).replace(n=length) for number, length in enumerate(size, 1)]
    return data.derive(produce, [*box, *data.leading(data.ndim)], np.float32)
