"""Least-squares fits of a few basis functions."""

import copy
from collections.abc import Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import SideInput
from rsfpy.linear.operator import Operator


class BasisFit(Operator):
    """d ↦ F (FᵀW²F + εI)⁻¹ FᵀW² d: the part of the data that the columns of F explain.

    Where those are dependent and ε is zero, the coefficients are the smallest that fit.

    Parameters
    ----------
    axes : those of one vector of data
    basis : gives F for a range of such vectors, as [vector or 1, function, sample]
    weights : gives W for that range, as [vector, sample]
    eps : the damping ε
    """

    def __init__(
        self, axes: Sequence[Axis], basis: SideInput, weights: SideInput | None = None, eps: float = 0
    ) -> None:
        super().__init__(axes, axes)
        self._basis, self._weights, self._eps, self._first = basis, weights, eps, 0

    def for_gathers(self, which: slice) -> "BasisFit":
        part = copy.copy(self)
        part._first += which.start
        return part

    def _factors(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Fᵀ, and the matrix that gives the coefficients, for each of the next `count` vectors."""
        which = slice(self._first, self._first + count)
        basis = self._basis(which).astype(float)
        weighted = basis if self._weights is None else basis * self._weights(which)[:, None] ** 2.0
        normal = weighted @ basis.swapaxes(1, 2) + self._eps * np.eye(basis.shape[1])
        # A unit diagonal lets functions of very different sizes, such as 1 and x², count alike.
        norms = np.sqrt(np.diagonal(normal, axis1=1, axis2=2))
        norms = np.where(norms > 0, norms, 1)
        scale = norms[:, :, None] * norms[:, None]
        return basis, np.linalg.pinv(normal / scale, 1e-13, hermitian=True) / scale @ weighted

    def coefficients(self, data: np.ndarray) -> np.ndarray:
        """The weight of each function, as [vector, function]."""
        return (self._factors(len(data))[1] @ data.reshape(len(data), -1, 1))[..., 0]

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return _through(models, *self._factors(len(models)))

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return _through(data, *self._factors(len(data))[::-1])


def _through(vectors: np.ndarray, synthesis: np.ndarray, analysis: np.ndarray) -> np.ndarray:
    result = synthesis.swapaxes(1, 2) @ (analysis @ vectors.reshape(len(vectors), -1, 1))
    return result.reshape(vectors.shape).astype(vectors.dtype)
