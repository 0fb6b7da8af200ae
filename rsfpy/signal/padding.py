"""Continuing data past their ends with their edge samples."""

from collections.abc import Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.operator import Operator


class EdgePadding(Operator):
    """Repeat the first and last samples of each axis. The adjoint adds the copies back onto the edges.

    `widths` has the samples to go before and after axis 1, axis 2, ... The origins stay as they are.

    Examples
    --------
    >>> EdgePadding([Axis(2)], [(2, 1)]).forward([1, 5])
    array([1., 1., 1., 5., 5.], dtype=float32)
    """

    def __init__(self, axes: Sequence[Axis], widths: Sequence[tuple[int, int]]) -> None:
        super().__init__(axes, [a.replace(n=a.n + sum(ends)) for a, ends in zip(axes, widths, strict=True)])
        self._widths = list(widths)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return np.pad(models, [(0, 0), *self._widths[::-1]], "edge")

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        for k, (axis, (before, _)) in enumerate(zip(self.model_axes, self._widths, strict=True), 1):
            data = np.add.reduceat(data, np.r_[0, before + np.arange(1, axis.n)], axis=-k)
        return data
