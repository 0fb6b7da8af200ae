import math
from pathlib import Path

import numpy as np

from rsfpy import Axis, Count, Dataset, Natural, NonNegative, Positive, program, require
from rsfpy.data.axis import MAX_AXES
from rsfpy.data.dataset import shape_of
from rsfpy.helix.box import Box
from rsfpy.helix.files import finite_samples, known_samples, listed, write_filter
from rsfpy.helix.filter import HelixFilter, box_places, lags_of
from rsfpy.helix.local_filters import local_taps, prewhitened
from rsfpy.machine import require_memory
from rsfpy.params.types import AxisNumber, stretched


@program(keeps_nan="mask")
def lopef(
    data: Dataset,
    *,
    w: list[Count],
    a: list[Count],
    k: list[Count] | None = None,
    center: list[Natural] | None = None,
    gap: list[Natural] | None = None,
    dim: AxisNumber | None = None,
    mask: Dataset | None = None,
    steepdip: bool = False,
    vel: Positive = 1.7,
    tgap: NonNegative = 0.030,
    lag: Path | None = None,
) -> Dataset:
    """Estimate a prediction-error filter in each of many overlapping patches, for decon.

    Axis 1 of the result has the coefficients after the leading 1, and the next ones count the patches. A
    patch that has no more equations than coefficients takes the filter of the one before.

    Parameters
    ----------
    w : the size of a patch along each axis
    a : the size of the filter's box along each axis
    k : the number of patches along each axis (default: 1.5·n/(w - a + 1))
    center : the place of the leading 1 in the box, from 0 (default: a/2 if the next a is above 1, else 0)
    gap : the first place in the box that has coefficients, along each axis (default: 0)
    dim : the number of axes of a patch; further ones count separate panels (default: the input's)
    mask : zero where a sample is missing
    steepdip : predict only events that are slower than vel=; time must be the last axis of a patch
    vel : with steepdip=y, that velocity, in the units of the axes
    tgap : with steepdip=y, the shortest delay that has coefficients, in the unit of time
    lag : write the lags to this file (default: they go in the result's header, which only rsfpy reads)

    References
    ----------
    Claerbout, Geophysical Image Estimation by Example, "Nonstationarity: patching".

    Examples
    --------
    sfmath n1=40 n2=20 output="sin(0.3*x1-0.02*x2*x2)" > in.rsf
    sflopef a=3,2 w=20,6 lag=lag.rsf < in.rsf > pefs.rsf
    sfdecon filt=pefs.rsf < in.rsf > errors.rsf
    """
    rank = dim or data.ndim
    require(rank + 2 <= MAX_AXES, f"a patch has at most {MAX_AXES - 2} axes; give dim=")
    axes = data.leading(rank)
    box = Box.given(data, a[:rank], center and center[:rank], gap and gap[:rank], rank)
    window = [min(size, axis.n) for size, axis in zip(stretched(w[:rank], rank, 1, "w"), axes, strict=True)]
    room = np.subtract(window, box.size) + 1
    require((room > 0).all(), "the filter a= must not be larger than the patch w=")
    usual = [int(1.5 * axis.n / places) for axis, places in zip(axes, room, strict=True)]
    counts = stretched(k[:rank], rank, 1, "k") if k else usual
    offsets = _steep_dips(box, axes, vel, tgap) if steepdip else box.offsets
    per_lag = 3 * math.prod(window) + 3 * math.prod(counts) * data.count(rank)
    require_memory(4 * len(offsets) * per_lag + 32 * data.size, f"filters for {data.sizes}")
    known = np.ones(data.shape, bool) if mask is None else known_samples(mask, data)
    values, shape = prewhitened(finite_samples(data, known)), (-1, *shape_of(axes))
    panels = zip(values.reshape(shape), known.reshape(shape), strict=True)
    taps = np.stack([local_taps(*panel, offsets, window, counts) for panel in panels])
    first = write_filter(HelixFilter(lags_of(offsets, window), taps[0, 0], tuple(window)), data, lag)
    layout = [first.axis(1), *map(_patches, axes, window, counts), Axis(len(taps))]
    keys = {"w": window, "k": counts, "a": box.size, "center": box.center, "gap": box.gap, "dim": [rank]}
    header = {key: listed(numbers) for key, numbers in keys.items()}
    return first.derive(taps.reshape(shape_of(layout)), layout).with_attrs(**header)


def _patches(axis: Axis, window: int, count: int) -> Axis:
    step = (axis.n - window) / (count - 1) if count > 1 and axis.n > window else 1
    return axis.replace(n=count, o=axis.o + window * axis.d / 2, d=step * axis.d)


def _steep_dips(box: Box, axes: tuple[Axis, ...], vel: float, tgap: float) -> np.ndarray:
    """The offsets inside the cone that opens backward in time at the velocity `vel`."""
    offsets = box_places(box.size) - [*((n - 1) // 2 for n in box.size[:-1]), 0]
    spans = offsets * [abs(axis.d) for axis in axes]
    earliest = np.maximum(tgap, np.linalg.norm(spans[:, :-1], axis=1) / vel)
    offsets = offsets[(spans[:, -1] >= earliest * (1 - 1e-6)) & (offsets[:, -1] > 0)]
    require(len(offsets), "a= and tgap= leave the filter no coefficients; time must be the last axis")
    return offsets
