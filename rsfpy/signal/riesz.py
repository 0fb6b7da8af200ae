"""The Riesz transform: the Hilbert transform of an image."""

import math
from collections.abc import Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.operator import Operator
from rsfpy.signal.differences import centred, centred_adjoint

_INSIDE = np.s_[:, 2:-2, 2:-2]
_NEIGHBOURS = np.s_[:, :-4, 2:-2], np.s_[:, 4:, 2:-2], np.s_[:, 2:-2, :-4], np.s_[:, 2:-2, 4:]


class Riesz(Operator):
    """From images (n2, n1) to (2, n2, n1): -∇(-∇²)^(-1/2), which turns cos(k·x) into sin(k·x) k/|k|.

    ∇ is the centred difference, so k stands for (sin k1, sin k2). As in `PhaseRotation`, the root is
    expanded to `order` terms about |k|² = ref. The two samples next to each edge take only the first.
    """

    def __init__(self, axes: Sequence[Axis], order: int = 10, ref: float = 1) -> None:
        super().__init__(axes, (*axes, Axis(2)))
        self._weights = [1 - 0.5 / term for term in range(order, 0, -1)]
        self._side, self._scale = 0.25 / ref, -1 / math.sqrt(ref)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        total = models.copy()
        for weight in self._weights:
            around = sum(total[each] for each in _NEIGHBOURS)
            term = (1 - 4 * self._side) * total[_INSIDE] + self._side * around
            total[_INSIDE] = models[_INSIDE] + weight * term
        return self._scale * np.stack([centred(total), centred(total.swapaxes(1, 2)).swapaxes(1, 2)], 1)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        term = centred_adjoint(data[:, 0]) + centred_adjoint(data[:, 1].swapaxes(1, 2)).swapaxes(1, 2)
        total = term.copy()
        for weight in self._weights[::-1]:
            inside, term = weight * term[_INSIDE], np.zeros_like(term)
            term[_INSIDE] = (1 - 4 * self._side) * inside
            for each in _NEIGHBOURS:
                term[each] += self._side * inside
            total += term
        return self._scale * total
