"""DMO and stack by finite-difference offset continuation."""

import copy
from typing import Self

import numpy as np

from rsfpy.compute.threads import share
from rsfpy.data.axis import Axis
from rsfpy.errors import require
from rsfpy.imaging.kernels.offset_steps import step_through
from rsfpy.linear.operator import Operator

_MOST_STEPS = 10**5


class ContinuedStack(Operator):
    """Continues sections from the largest offset down to zero, and adds each as it is passed.

    In the frequency Ω of log time, h(Pᵧᵧ - Pₕₕ) + iΩPₕ = 0. A step from h to g is the ratio of two
    three-point filters along the midpoint y. It is singular at Ω = 0, where the result is zero.
    The model is complex, of shape (frequency, offset, midpoint), and the data lack the offset.

    References
    ----------
    Fomel, 2003, Seismic reflection data interpolation with differential offset and shot continuation:
    Geophysics, 68, 733-744.
    """

    def __init__(self, midpoint: Axis, offset: Axis, frequency: Axis) -> None:
        super().__init__([midpoint, offset], [midpoint], np.complex64)
        sizes = abs(offset.values)
        order = np.argsort(-sizes, kind="stable")
        # Below the nearest offset the steps go on at the same size, without sections.
        steps = max(1, round(sizes.min() / abs(offset.d or np.inf)))
        require(steps < _MOST_STEPS, f"offsets with {offset.describe(2)} lie too many steps from zero")
        gap = sizes.min() - abs(offset.d) * np.arange(1, steps)
        self._squares = (np.concatenate([sizes[order], gap, [0]]) / midpoint.d) ** 2
        self._numbers = np.append(order, np.full(len(gap), -1))
        self._frequency, self._first = frequency, 0

    def for_gathers(self, which: slice) -> Self:
        part = copy.copy(self)
        part._first += which.start
        return part

    def _forward(self, models: np.ndarray) -> np.ndarray:
        lines = np.zeros((len(models), models.shape[2]), complex)
        share(self._continue, len(models), False, models, lines)
        return lines.astype(np.complex64)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        models = np.zeros((len(data), self.model_axes[1].n, data.shape[1]), np.complex64)
        share(self._continue, len(data), True, models, data.astype(complex))
        return models

    def _continue(self, start: int, stop: int, adjoint: bool, models: np.ndarray, lines: np.ndarray) -> None:
        frequency, ratios = self._frequency, np.empty_like(lines[0])
        for k in range(start, stop):
            f = frequency.o + frequency.d * ((self._first + k) % frequency.n)
            if abs(f) <= 1e-3 * abs(frequency.d) * (frequency.n > 1):
                continue
            old, new = self._filters(2 * np.pi * f)
            steps = (old.conj()[::-1], new.conj()[::-1], self._numbers[::-1])
            own = map(np.ascontiguousarray, steps if adjoint else (old, new, self._numbers))
            step_through(*own, adjoint, ratios, models[k], lines[k])

    def _filters(self, w: float) -> tuple[np.ndarray, np.ndarray]:
        """The weight of the second difference before each step, and after it."""
        c1, c2 = (3 * top / (w * w * (3 - 1j * w)) for top in (w * w + 9 + 4j * w, w * w - 27 + 8j * w))
        left, reached = self._squares[:-1], self._squares[1:]
        return (1 - c1 * reached + c2 * left) / 12, (1 - c1 * left + c2 * reached) / 12
