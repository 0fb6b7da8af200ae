"""The antialiased slant stack."""

import functools

import numpy as np

from rsfpy.linear.operator import Operator
from rsfpy.radon.curves import traveltime
from rsfpy.radon.grid import RadonGrid
from rsfpy.radon.kernels import triangles
from rsfpy.radon.reach import check_reach


class SlantStack(Operator):
    """Spreads a panel (slopes, times) along the lines t = τ + px of a gather. The adjoint stacks along them.

    Each sample becomes a triangle that reaches 1 + w samples to either side, with a height of
    (1 + w)/(1 + w²), where w = anti·|p - reference|·Δx/Δt. One that crosses an end of the trace is dropped,
    and a gather's first and last samples take no part.

    References
    ----------
    Lumley, Claerbout and Bevc, 1994, Anti-aliased Kirchhoff 3-D migration.
    """

    def __init__(self, grid: RadonGrid, anti: float = 1, reference: float = 0) -> None:
        super().__init__(grid.model_axes, grid.data_axes)
        check_reach(grid, functools.partial(traveltime, "linear"))
        slopes = grid.slope.values
        widths = anti * np.abs((slopes - reference) * grid.offset.d / grid.time.d)
        self._triangles = np.outer(slopes, grid.offsets) / grid.time.d, 1 + widths
        self._weights = (1 / (1 + widths**2)).astype(np.float32)[:, None]

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return triangles.spread(models * self._weights, *self._triangles)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return triangles.stack(data, *self._triangles) * self._weights
