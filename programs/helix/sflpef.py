from pathlib import Path

from rsfpy import Count, Dataset, Natural, program, require
from rsfpy.helix.box import Box
from rsfpy.helix.files import finite_samples, grid_of, write_filter
from rsfpy.helix.filter import HelixFilter, interior, lags_of
from rsfpy.helix.prediction import prediction_error_taps
from rsfpy.machine import require_memory

_NEGLIGIBLE = 1e-6


@program
def lpef(
    data: Dataset,
    *,
    a: list[Count],
    center: list[Natural] | None = None,
    gap: list[Natural] | None = None,
    jump: Count = 2,
    lag: Path | None = None,
) -> Dataset:
    """Estimate, from aliased traces, the prediction-error filter for traces that lie jump times as close.

    The filter is fitted with its coefficients jump samples apart along axis 1, so that it has the dips of
    the finer grid. Give it to miss, with the traces interlaced by lpad.

    Parameters
    ----------
    a : the size of the filter's box along each axis, such as 9,4
    center : the place of the leading 1 in the box, from 0 (default: a/2 if the next a is above 1, else 0)
    gap : the first place in the box that has coefficients, along each axis (default: 0)
    jump : how many times as close the traces will be
    lag : write the lags to this file (default: they go in the result's header, which only rsfpy reads)

    References
    ----------
    Claerbout, 1992, Earth Soundings Analysis: Processing versus Inversion; Claerbout, Geophysical Image
    Estimation by Example, "Interpolation beyond aliasing".

    Examples
    --------
    sfmath n1=40 n2=10 output="sin(0.3*x1-x2)" > coarse.rsf
    sflpef a=4,2 lag=lag.rsf < coarse.rsf > pef.rsf
    sflpad jump=2 < coarse.rsf | sfmiss filt=pef.rsf prec=n niter=20 > fine.rsf
    """
    grid = grid_of(data)
    require_memory(36 * data.size, f"a filter for {data.sizes}")
    offsets = Box.given(data, a, center, gap).offsets[:, : data.ndim]
    laced = offsets * [jump, *[1] * (data.ndim - 1)]
    used = interior(laced, grid)
    require(used.any(), f"with jump={jump}, a= is longer than n1={grid[0]} of {data.name}")
    taps = prediction_error_taps(finite_samples(data), lags_of(laced, grid), used, 2 * len(offsets))
    fine = (grid[0], *(jump * n for n in grid[1:]))
    return write_filter(HelixFilter(lags_of(offsets, fine), taps, fine).without_small(_NEGLIGIBLE), data, lag)
