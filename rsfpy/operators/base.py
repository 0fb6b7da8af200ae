"""The linear operator, and ways to combine operators."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.errors import require
from rsfpy.kernels.device import CPU, Array, Device, within_memory


class Operator:
    """A linear map L from a model on `model_axes` to data on `data_axes`.

    A subclass defines `_forward` and `_adjoint`. Each takes several inputs, stacked along a first
    axis, and must not change them. `shape`, `matvec` and `rmatvec` serve SciPy and PyLops.
    """

    def __init__(
        self,
        model_axes: Sequence[Axis],
        data_axes: Sequence[Axis],
        dtype: DTypeLike = np.float32,
        device: Device = CPU,
    ) -> None:
        self.model_axes, self.data_axes = tuple(model_axes), tuple(data_axes)
        self.dtype, self.device = np.dtype(dtype), device

    def _forward(self, models: Array) -> Array:
        raise NotImplementedError(f"{type(self).__name__} has no _forward")

    def _adjoint(self, data: Array) -> Array:
        raise NotImplementedError(f"{type(self).__name__} has no _adjoint")

    def _for_item(self, number: int) -> Operator:
        """The operator for one of the stacked inputs; they differ where each gather has its own offsets."""
        return self

    def forward(self, model: ArrayLike) -> np.ndarray:
        """L m, for one model or an array of them."""
        return self._on_arrays(self._forward, model, self.model_axes, self.data_axes)

    def adjoint(self, data: ArrayLike) -> np.ndarray:
        """Lᴴ d."""
        return self._on_arrays(self._adjoint, data, self.data_axes, self.model_axes)

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """Stream every model, or with `adjoint` all data, of a dataset through the operator."""
        source, target = (self.data_axes, self.model_axes) if adjoint else (self.model_axes, self.data_axes)
        dataset.expect("complex" if self.dtype.kind == "c" else "float")
        fits = shape_of(dataset.leading(len(source))) == shape_of(source)
        require(fits, f"{dataset.name} has {dataset.sizes}; the operator takes {[axis.n for axis in source]}")

        def transform(block: np.ndarray, where: slice) -> np.ndarray:
            return self._on_block(block, where, adjoint)

        return dataset.map(transform, len(source), lambda where: where, axes=target)

    def _on_block(self, block: np.ndarray, where: slice, adjoint: bool) -> np.ndarray:
        return self.adjoint(block) if adjoint else self.forward(block)

    def _on_arrays(
        self,
        apply: Callable[[Array], Array],
        values: ArrayLike,
        source: Sequence[Axis],
        target: Sequence[Axis],
    ) -> np.ndarray:
        array, shape = np.asarray(values), shape_of(source)
        if array.dtype.kind == "c" and self.dtype.kind != "c":
            real, imag = (self._on_arrays(apply, part, source, target) for part in (array.real, array.imag))
            return real + 1j * imag
        stacked = array.shape[-len(shape) :] == shape
        fits = stacked or (
            array.size == math.prod(shape) and array.squeeze().shape == np.empty(shape).squeeze().shape
        )
        require(fits, f"need an array of shape (..., {', '.join(map(str, shape))}), not {array.shape}")
        result = within_memory(
            lambda items: self.device.get(apply(self.device.put(items, self.dtype))),
            array.reshape(-1, *shape),
        )
        return result.reshape(*(array.shape[: -len(shape)] if stacked else ()), *shape_of(target))

    @property
    def shape(self) -> tuple[int, int]:
        return math.prod(shape_of(self.data_axes)), math.prod(shape_of(self.model_axes))

    def matvec(self, model: ArrayLike) -> np.ndarray:
        return self.forward(np.reshape(model, shape_of(self.model_axes))).reshape(-1)

    def rmatvec(self, data: ArrayLike) -> np.ndarray:
        return self.adjoint(np.reshape(data, shape_of(self.data_axes))).reshape(-1)

    def to_scipy(self) -> Any:
        """A `scipy.sparse.linalg.LinearOperator`, which `pylops.aslinearoperator` also takes."""
        from scipy.sparse.linalg import LinearOperator

        return LinearOperator(self.shape, self.matvec, self.rmatvec, dtype=self.dtype)

    @property
    def H(self) -> Operator:
        """The adjoint, as an operator."""
        return FromFunctions(
            self._adjoint, self._forward, self.data_axes, self.model_axes, self.dtype, self.device
        )

    def __matmul__(self, inner: Any) -> Any:
        """`A @ B` applies B and then A; `A @ vector` is `A.matvec(vector)`."""
        if not isinstance(inner, Operator):
            return self.matvec(inner)
        require(shape_of(inner.data_axes) == shape_of(self.model_axes), "the operators' sizes do not chain")
        require(inner.device is self.device, "the operators are on different devices")
        return FromFunctions(
            lambda models: self._forward(inner._forward(models)),
            lambda data: inner._adjoint(self._adjoint(data)),
            inner.model_axes,
            self.data_axes,
            self.dtype,
            self.device,
        )


class FromFunctions(Operator):
    """An operator given by two functions of stacked inputs."""

    def __init__(
        self, forward: Callable[[Array], Array], adjoint: Callable[[Array], Array], *args: Any
    ) -> None:
        super().__init__(*args)
        self._functions = forward, adjoint

    def _forward(self, models: Array) -> Array:
        return self._functions[0](models)

    def _adjoint(self, data: Array) -> Array:
        return self._functions[1](data)
