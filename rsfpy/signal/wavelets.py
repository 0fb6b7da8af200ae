"""Wavelet transforms by lifting (Sweldens, 1996, The lifting scheme)."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.operator import Operator
from rsfpy.messages import progress

Wavelet = Literal["haar", "linear", "biorthogonal"]
# move(rows, places, distance, transposed): what rows at these places predict, so far to their right
Move = Callable[[np.ndarray, range, int, bool], np.ndarray]
ODD, EVEN = 1, 0


class Step(NamedTuple):
    """Add to each odd or even row its neighbours, as predicted at its place, times these weights."""

    target: int
    left: float
    right: float


# The lifting steps, and the factor that then multiplies the even rows and divides the odd ones.
_LIFTING: dict[str, tuple[list[Step], float]] = {
    "haar": ([Step(ODD, -1, 0), Step(EVEN, 0, 1 / 2)], 1),
    "linear": ([Step(ODD, -1 / 2, -1 / 2), Step(EVEN, 1 / 4, 1 / 4)], 1),
    "biorthogonal": (  # Cohen-Daubechies-Feauveau 9/7
        [
            Step(ODD, -1.586134342, -1.586134342),
            Step(EVEN, -0.05298011854, -0.05298011854),
            Step(ODD, 0.8829110762, 0.8829110762),
            Step(EVEN, 0.4435068522, 0.4435068522),
        ],
        1.230174105,
    ),
}


class Lifting:
    """The wavelet transform across the n rows of an array, or its inverse, each with its exact adjoint.

    At each scale the odd rows become their differences from what the even ones predict, r = o - P[e],
    and the even ones are updated, c = e + U[r], to be the rows of the next scale. The coefficients are
    the coarsest row, and then the differences from the coarsest scale to the finest.

    Parameters
    ----------
    inverse : go from coefficients to rows
    power : the coefficients of each scale are multiplied by its norm to this power, after the transform
        or before its inverse: 1 and -1 make the two nearly unitary
    """

    def __init__(self, n: int, wavelet: Wavelet, inverse: bool, power: int) -> None:
        scales = (n - 1).bit_length()
        self._steps, self._gain = _LIFTING[wavelet]
        self._inverse, self._strides = inverse, [2**scale for scale in range(scales)]
        self._order = np.concatenate([[0], *(np.arange(j, n, 2 * j) for j in self._strides[::-1])])
        squares = np.where(self._order, (self._order & -self._order) / 2, 2**scales)
        self._weights = np.sqrt(squares).astype(np.float32)[:, None] ** power

    def apply(self, rows: np.ndarray, transposed: bool, move: Move = lambda rows, *_: rows) -> np.ndarray:
        """The transform of the rows, with P and U carrying each to its neighbours by `move`."""
        return (self._to_scales if self._inverse == transposed else self._to_rows)(move, rows, transposed)

    def _to_scales(self, move: Move, given: np.ndarray, transposed: bool) -> np.ndarray:
        """The transform, or the transpose of its inverse."""
        rows, sign = given.copy(), -1 if transposed else 1
        for scale in progress(len(self._strides)):
            stride = self._strides[scale]
            for step in self._steps:
                _lift(move, rows, stride, step, sign, transposed)
            _scale(rows, stride, self._gain**sign)
        return rows[self._order] * self._weights

    def _to_rows(self, move: Move, coefficients: np.ndarray, transposed: bool) -> np.ndarray:
        """The inverse, or the transpose of the transform."""
        rows, sign = np.empty_like(coefficients), 1 if transposed else -1
        rows[self._order] = coefficients * self._weights
        for scale in progress(len(self._strides)):
            stride = self._strides[-1 - scale]
            _scale(rows, stride, self._gain**sign)
            for step in self._steps[::-1]:
                _lift(move, rows, stride, step, sign, transposed)
        return rows


def _scale(rows: np.ndarray, stride: int, gain: float) -> None:
    rows[:: 2 * stride] *= gain
    rows[stride :: 2 * stride] /= gain


def _lift(move: Move, rows: np.ndarray, stride: int, step: Step, sign: int, transposed: bool) -> None:
    """One lifting step among every `stride`th row, in place. A lone neighbour counts for both."""
    n = len(rows)
    places = range(step.target * stride, n, 2 * stride)
    for own, other, distance in (step.left, step.right, stride), (step.right, step.left, -stride):
        targets = places[int(places[0] - distance < 0) : len(places) - (places[-1] - distance >= n)]
        if not (own and targets):
            continue
        sources = range(targets.start - distance, targets.stop - distance, targets.step)
        weights = np.full((len(targets), 1), sign * own, np.float32)
        for end in {0, len(targets) - 1}:
            if not 0 <= targets[end] + distance < n:
                weights[end] += sign * other
        to, source = (rows[r.start : r[-1] + 1 : r.step] for r in (targets, sources))
        if transposed:
            source += weights * move(to, targets, -distance, True)
        else:
            to += weights * move(source, sources, distance, False)


class WaveletTransform(Operator):
    """The wavelet transform along axis 1, or its inverse. The parameters are those of `Lifting`.

    Traces are padded with zeros to a power of two, and results are cut back to their length.

    >>> WaveletTransform(Axis(4), "haar").forward([1, 3, 6, 6])
    array([4., 4., 2., 0.], dtype=float32)
    """

    def __init__(
        self, axis: Axis, wavelet: Wavelet = "linear", inverse: bool = False, power: int = 0
    ) -> None:
        super().__init__([axis], [axis])
        self.length = 2 ** math.ceil(math.log2(axis.n))
        self._lifting = Lifting(self.length, wavelet, inverse, power)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return self._transformed(models, transposed=False)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._transformed(data, transposed=True)

    def _transformed(self, traces: np.ndarray, transposed: bool) -> np.ndarray:
        count, n = traces.shape
        rows = np.zeros((self.length, count), np.float32)
        rows[:n] = traces.T
        return np.ascontiguousarray(self._lifting.apply(rows, transposed)[:n].T)
