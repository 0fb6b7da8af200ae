"""What the solvers share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rsfpy.kernels.device import Array
from rsfpy.operators.base import Operator


@dataclass
class Problem:
    """Find m with mask·(L m - d) small. Arrays are stacks of gathers, on the operator's device."""

    operator: Operator
    data: Array
    mask: Array | None = None
    report: Callable[[float], None] = lambda misfit: None  # hears |L m - d|², before each step and at the end

    def forward(self, model: Array) -> Array:
        return self.masked(self.operator._forward(model))

    def adjoint(self, residual: Array) -> Array:
        return self.operator._adjoint(self.masked(residual))

    def masked(self, data: Array) -> Array:
        return data if self.mask is None else data * self.mask


def energy(values: Array) -> float:
    """Σ|v|², summed in double precision."""
    values = values.reshape(-1)
    parts = values.view(np.float32) if values.dtype.kind == "c" else values
    return float((parts * parts).sum(dtype=np.float64))
