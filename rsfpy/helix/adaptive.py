"""Prediction-error filters that change smoothly from sample to sample.

Liu and Fomel, 2011, Seismic data interpolation beyond aliasing using regularized nonstationary
autoregression. A filter fills a box, whose 1 lies in the middle of its first column. Its output is

    r[t, x, ...] = Σ filter[i, j, ..., t, x, ...]·data[t + i - ⌊a1/2⌋, x + j, ...]

Arrays have the shape (..., n2, n1), and the size of a box is (a1, a2, ...).
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rsfpy.compute import threads
from rsfpy.data.axis import Axis
from rsfpy.helix.filter import box_places, interior, lags_of
from rsfpy.helix.kernels import filtering
from rsfpy.helix.prediction import all_known
from rsfpy.linear.operator import Operator
from rsfpy.shaping.regression import autoregress

_PIECE = 1 << 10  # samples whose filters are gathered in the cache
_WORTH_THREADS = 1 << 19  # coefficients


def _shifts(size: Sequence[int]) -> np.ndarray:
    """The steps along each axis from the 1 to every place of the box."""
    steps = box_places(size)
    steps[:, 0] -= size[0] // 2
    return steps


def covered(known: np.ndarray, size: Sequence[int], jump: int) -> np.ndarray:
    """Where the whole box, with its places `jump` samples apart, lies on known samples."""
    offsets, grid = -jump * _shifts(size), known.shape[::-1]
    return interior(offsets, grid) & all_known(known, lags_of(offsets, grid))


def estimate(
    data: np.ndarray, used: np.ndarray, size: Sequence[int], jump: int, radii: Mapping[int, int], niter: int
) -> tuple[np.ndarray, np.ndarray]:
    """The coefficients that predict the `used` samples from the places after the 1, and their prediction.

    They are fitted with those places `jump` samples apart, which leaves dips as they are.
    """
    return autoregress(data, jump * _shifts(size)[size[0] // 2 + 1 :], used, radii, niter, math.prod(size))


def error_filters(coefficients: np.ndarray, size: Sequence[int]) -> Iterator[np.ndarray]:
    """The filters that go with the coefficients of `estimate`, in pieces [sample, place of the box]."""
    lead, rows = size[0] // 2, coefficients.reshape(len(coefficients), -1).T
    for first in range(0, len(rows), _PIECE):
        filters = np.zeros((min(_PIECE, len(rows) - first), math.prod(size)), np.float32)
        filters[:, lead], filters[:, lead + 1 :] = 1, -rows[first : first + _PIECE]
        yield filters


class AdaptiveConvolution(Operator):
    """The output of filters[..., x, t, place of the box], for data that are zero beyond their edges."""

    def __init__(self, filters: np.ndarray, size: Sequence[int]) -> None:
        grid = filters.shape[-2::-1]
        axes = [Axis(n) for n in grid]
        super().__init__(axes, axes)
        filters = filters.reshape(-1, filters.shape[-1])
        places = np.flatnonzero(filters.any(axis=0))
        steps = _shifts(size)[places]
        self._shifts, self._taps = lags_of(steps, grid), np.empty((len(places), len(filters)), np.float32)
        for first in range(0, len(filters), _PIECE):
            self._taps[:, first : first + _PIECE] = filters[first : first + _PIECE, places].T
        for taps, step in zip(self._taps, steps, strict=True):  # so that nothing wraps round the helix
            taps *= interior(-step[None], grid).ravel()

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return self._filtered(models, adjoint=False)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._filtered(data, adjoint=True)

    def _filtered(self, stack: np.ndarray, adjoint: bool) -> np.ndarray:
        out = np.zeros(stack.shape, np.float32)
        for x, y in zip(stack, out, strict=True):
            pieces = -(-x.size // filtering.PIECE)
            arguments = x.ravel(), self._shifts, self._taps, adjoint, y.reshape(-1)
            if self._taps.size < _WORTH_THREADS:
                filtering.vary(0, pieces, *arguments)
            else:
                threads.share(filtering.vary, pieces, *arguments)
        return out
