"""A prediction-error filter for each patch (Claerbout, Geophysical Image Estimation by Example)."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.helix.convolution import convolved
from rsfpy.helix.files import header_value, read_filter
from rsfpy.helix.filter import box_places, interior, lags_of
from rsfpy.helix.patches import patch_starts
from rsfpy.helix.prediction import all_known
from rsfpy.linear.conjugate_gradients import least_squares
from rsfpy.linear.operator import FromFunctions
from rsfpy.linear.problem import Problem
from rsfpy.messages import progress
from rsfpy.modelling.congruential import congruential
from rsfpy.params.types import Count, Natural

_BATCH = 1 << 19  # terms of the equations of patches that iterate together
_NOISE, _NOISE_SEED = 100 * np.finfo(np.float32).eps, 2004


def prewhitened(values: np.ndarray) -> np.ndarray:
    """The values over their peak, with Claerbout's faint noise, so that no patch is wholly predictable."""
    noise = _NOISE * (congruential(_NOISE_SEED, values.size).reshape(values.shape) - 0.5)
    return (values / (abs(values).max() or 1) + noise).astype(np.float32)


def local_taps(
    panel: np.ndarray, known: np.ndarray, offsets: np.ndarray, window: Sequence[int], counts: Sequence[int]
) -> np.ndarray:
    """The taps[patch, k] at `offsets` that give each patch the least prediction error.

    `window` and `counts` are the size and the number of the patches along axis 1, axis 2, ... A patch with
    too few known samples takes the taps of the one before, or zeros.
    """
    grid, samples = panel.shape[::-1], panel.ravel()
    starts = [patch_starts(*along) for along in zip(grid, window, counts, strict=True)]
    corners = np.ravel_multi_index(np.ix_(*starts[::-1]), panel.shape).ravel()
    outputs = lags_of(box_places(window)[interior(offsets, window).ravel()], grid)
    lags = lags_of(offsets, grid)
    require(len(outputs) > len(lags), "a patch has too few equations; need a larger w= or a smaller a=")
    usable = all_known(known, lags).ravel()
    taps, fitted = np.zeros((1 + len(corners), len(lags)), np.float32), np.zeros(len(corners), bool)
    step = max(1, _BATCH // (len(outputs) * len(lags)))
    for batch in progress(-(-len(corners) // step)):
        which = slice(batch * step, (batch + 1) * step)
        at = corners[which, None] + outputs
        used = usable[at]
        earlier = samples[at[:, None] - lags[:, None]] * used[:, None]
        taps[1:][which], fitted[which] = _fits(earlier, -samples[at] * used), used.sum(axis=1) > len(lags)
    if not fitted.any():
        warn("no patch of a panel has enough known samples, so its filters are zero")
    return taps[np.maximum.accumulate(fitted * np.arange(1, len(taps)))]


def _fits(signals: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """For each item, the sum of signals[item, k] that fits its target, after an iteration for each."""
    _, count, length = signals.shape
    combination = FromFunctions(
        lambda taps: (taps[:, None] @ signals)[:, 0],
        lambda errors: (signals @ errors[..., None])[..., 0],
        [Axis(count)],
        [Axis(length)],
    )
    return least_squares(Problem(combination, targets, count, trusted=True), separate=True)


class LocalFilters:
    """The filters in a file: a trace of coefficients for each patch, and then for each panel of the data.

    Its header gives, along each axis of a panel, the size of a patch w=, their number k=, the filter's box
    a= and the place of its leading 1, center=. Without w=, it holds one filter for the whole input.
    """

    def __init__(self, file: Dataset, lag: Dataset | None, data: Dataset) -> None:
        first = file.derive(file.samples(0, file.axis(1).n), [file.axis(1)]).with_name(file.name)
        filter = read_filter(first, lag)
        window = header_value(file, "w", list[Count], data.shape[::-1])
        self.rank = len(window)
        grid = [axis.n for axis in data.leading(self.rank)]
        counts = header_value(file, "k", list[Count], [1] * self.rank)
        filter = filter.on(window)
        if "w" in file.attrs:
            box = header_value(file, "a", list[Count], [])
            center = header_value(file, "center", list[Natural], [0] * self.rank)
            agree = len(box) == len(center) == len(counts) == self.rank
            require(agree, f"{file.name} needs as many values in a=, center= and k= as in w=")
            ends = [(a - c, w - c) for a, c, w in zip(box, center, window, strict=True)]
        else:
            steps = np.vstack([filter.offsets(self.rank)[:, : self.rank], [0] * self.rank]).T
            ends = [(step.max(), w - 1 + step.min()) for step, w in zip(steps, window, strict=True)]
        fits = all(w <= n for w, n in zip(window, grid, strict=True))
        require(fits, f"the patches of {file.name} are larger than {data.name}, which has {data.sizes}")
        panels, rest = divmod(file.count(1), math.prod(counts))
        require(
            not rest and panels in (1, data.count(self.rank)),
            f"{file.name} has {file.count(1)} filters; need {math.prod(counts)} a panel of {data.name}",
        )
        self._lags, self._panels = filter.lags, panels
        self._taps = file.array.reshape(panels, -1, len(filter.lags)) / filter.a0
        tents = [_tent(w, *end) for w, end in zip(window, ends, strict=True)]
        self._tent = np.asarray(math.prod(np.ix_(*tents[::-1])), np.float32)
        require(self._tent.any(), f"the filter in {file.name} does not fit inside a patch")
        spans = [
            [slice(start, start + w) for start in patch_starts(n, w, k)]
            for n, w, k in zip(grid, window, counts, strict=True)
        ]
        self._places = list(itertools.product(*spans[::-1]))

    def errors(self, panel: np.ndarray, number: int) -> tuple[np.ndarray, np.ndarray]:
        """The weighted mean of the patches' prediction errors, and where any patch gives one."""
        total, weight = np.zeros_like(panel), np.zeros_like(panel)
        for place, taps in zip(self._places, self._taps[number % self._panels], strict=True):
            patch = panel[place]
            total[place] += self._tent * (
                patch + convolved(patch.ravel(), self._lags, taps).reshape(patch.shape)
            )
            weight[place] += self._tent
        return np.divide(total, weight, out=total, where=weight > 0), weight > 0


def _tent(length: int, first: int, last: int) -> np.ndarray:
    """Weights that rise from sample `first` and fall to sample `last`."""
    at = np.arange(length)
    return np.maximum(np.minimum(at - first, last - at) + 0.5, 0) if length > 1 else np.ones(1)
