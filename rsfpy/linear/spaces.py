"""Comparing and describing the axes and types of models and data."""

from collections.abc import Sequence

import numpy as np

from rsfpy.compute.device import Array
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of


def same_axes(these: Sequence[Axis], those: Sequence[Axis]) -> bool:
    """Whether both sample the same points. An axis that only counts samples agrees with any of its length."""
    return len(these) == len(those) and all(
        a.n == b.n and (a.n == 1 or a.matches(b) or Axis(a.n) in (a, b))
        for a, b in zip(these, those, strict=True)
    )


def holds_one(dataset: Dataset, axes: Sequence[Axis]) -> bool:
    """Whether the dataset is a single array with the lengths of `axes`, and not a stack of them."""
    return dataset.count(len(axes)) == 1 and shape_of(dataset.leading(len(axes))) == shape_of(axes)


def physical(*choices: Sequence[Axis]) -> tuple[Axis, ...]:
    """Of axes that agree, those that do more than count samples."""
    return tuple(next((a for a in same if a != Axis(a.n)), same[0]) for same in zip(*choices, strict=True))


def sizes(axes: Sequence[Axis]) -> str:
    return " ".join(f"n{k}={axis.n}" for k, axis in enumerate(axes, 1))


def sampling(axes: Sequence[Axis]) -> str:
    return " ".join(axis.describe(k) for k, axis in enumerate(axes, 1))


def number_type(is_complex: bool, *like: np.dtype) -> np.dtype:
    """The real or the complex type with the highest precision among `like`, and at least single."""
    real = np.zeros((), np.result_type(np.float32, *like)).real.dtype
    return np.result_type(real, np.complex64) if is_complex else real


def as_type(values: Array, dtype: np.dtype) -> Array:
    """Taking the real part is the adjoint of making real numbers complex."""
    return (values if dtype.kind == "c" else values.real).astype(dtype, copy=False)
