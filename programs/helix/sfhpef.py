from pathlib import Path

import numpy as np

from rsfpy import Count, Dataset, Natural, NonNegative, program, require, write
from rsfpy.helix.box import Box
from rsfpy.helix.files import finite_samples, grid_of, known_samples, write_filter
from rsfpy.helix.filter import HelixFilter, interior, lags_of
from rsfpy.helix.prediction import all_known, prediction_error_taps
from rsfpy.machine import require_memory


@program(keeps_nan="maskin")
def hpef(
    data: Dataset,
    *,
    a: list[Count] | None = None,
    center: list[Natural] | None = None,
    gap: list[Natural] | None = None,
    na: Natural = 0,
    lags: list[Count] | None = None,
    n: list[Count] | None = None,
    niter: Natural | None = None,
    tol: NonNegative = 1e-6,
    lag: Path | None = None,
    maskin: Dataset | None = None,
    maskout: Path | None = None,
) -> Dataset:
    """Estimate a prediction-error filter in any number of dimensions, on a helix.

    The filter begins with 1, and has the least output energy over the places where it lies wholly on
    known samples. The result holds its other coefficients, for helicon, miss and signoi.

    Parameters
    ----------
    a : the size of the filter's box along each axis, such as 5,3
    center : the place of the leading 1 in the box, from 0 (default: a/2 if the next a is above 1, else 0)
    gap : the first place in the box that has coefficients, along each axis (default: 0)
    na : instead of a box, use this many lags=
    lags : those lags
    n : n1,n2,... of the grid that lags= count along (default: the input's)
    niter : number of iterations (default: twice the number of coefficients)
    tol : coefficients no larger than this are dropped
    lag : write the lags to this file (default: they go in the result's header, which only rsfpy reads)
    maskin : zero where a sample is missing
    maskout : write 1 where the filter's output was used, and 0 elsewhere, to this file

    References
    ----------
    Claerbout, 1998, Multidimensional recursive filters via a helix; Claerbout, Geophysical Image Estimation
    by Example.

    Examples
    --------
    sfmath n1=50 n2=20 output="sin(x1-x2)" | sfhpef a=3,2 lag=lag.rsf > pef.rsf
    """
    grid = grid_of(data)
    require_memory(36 * data.size, f"a filter for {data.sizes}")
    if na or lags:
        require(lags and len(lags) == (na or len(lags)), f"na={na} needs as many lags=")
        listed = HelixFilter(np.array(lags), np.zeros(0), tuple(n or grid))
        offsets = listed.on(grid).offsets(len(grid))
    else:
        offsets = Box.given(data, a, center, gap).offsets[:, : data.ndim]
    delays, used = lags_of(offsets, grid), interior(offsets, grid)
    require(used.any(), f"the filter does not fit inside {data.name}, which has {data.sizes}")
    if maskin is None:
        values = finite_samples(data)
    else:
        known = known_samples(maskin, data)
        values = finite_samples(data, known) * known
        used &= all_known(known, delays)
        require(
            used.any(), f"the filter fits nowhere on the known samples of {maskin.name}; need a smaller a="
        )
    taps = prediction_error_taps(values, delays, used, 2 * len(delays) if niter is None else niter)
    if maskout:
        write(maskout, data.derive(used))
    return write_filter(HelixFilter(delays, taps, grid).without_small(tol), data, lag)
