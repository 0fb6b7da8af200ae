"""The cosine transform, which is the Fourier transform of data mirrored about their first sample."""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np

from rsfpy.compute.device import CPU
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.linear.operator import Operator
from rsfpy.signal.lengths import fast_length


def period(n: int) -> int:
    """The length of `n` samples, padded and mirrored."""
    return 2 * fast_length(n - 1)


def cosine_transform(
    array: np.ndarray, axis: int = -1, inverse: bool = False, adjoint: bool = False, n: int | None = None
) -> np.ndarray:
    """out[k] = Σ w[j] in[j] cos(2πjk/N) for N = period(n), where w counts a sample and its mirror image.

    The inverse is the same sum divided by N. `n` pads the input with zeros, or cuts it.
    """
    n, axis = n or array.shape[axis], axis % array.ndim
    length, before, after = period(n), array.shape[:axis], array.shape[axis + 1 :]
    counts = np.where(np.arange(n) % (length // 2), 2, 1) / (length if inverse else 1)
    weights = counts.astype(np.float32)[:, None]
    slabs = array.reshape(math.prod(before), array.shape[axis], math.prod(after))
    out = np.empty((len(slabs), n, slabs.shape[2]), np.result_type(array, np.float32))

    def transform(which: tuple[slice, slice, slice]) -> None:
        """A few lines at a time, since the complex spectra of them all would be several times the input."""
        lines = slabs[which] if adjoint else slabs[which][:, :n] * weights[: slabs.shape[1]]
        spectra = CPU.fft("rfft", lines, length, 1)[:, :n].real
        out[which] = spectra * weights if adjoint else spectra

    lines = max(16, CPU.batch_bytes // (4 * length))
    rows, columns = _ranges(len(slabs), -(-lines // slabs.shape[2])), _ranges(slabs.shape[2], lines)
    CPU.each(transform, list(itertools.product(rows, [slice(None)], columns)))
    return out.reshape(*before, n, *after)


def _ranges(count: int, step: int) -> list[slice]:
    return [slice(start, start + step) for start in range(0, count, step)]


class CosineTransform(Operator):
    """`cosine_transform` along each axis of `signs`: forward for +1, and inverse for -1.

    `headers` has the header values of a result of the operator, and of its adjoint.
    """

    def __init__(
        self,
        model_axes: Sequence[Axis],
        data_axes: Sequence[Axis],
        signs: Mapping[int, int],
        headers: Sequence[Mapping[str, object]] = ({}, {}),
    ) -> None:
        super().__init__(model_axes, data_axes)
        self._signs, self._headers = signs, headers
        self.model_header = headers[1]

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        return super().apply(dataset, adjoint).with_attrs(**self._headers[adjoint])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return self._along_each(models, adjoint=False)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._along_each(data, adjoint=True)

    def _along_each(self, stack: np.ndarray, adjoint: bool) -> np.ndarray:
        for number, sign in self._signs.items():
            stack = cosine_transform(stack, -number, sign < 0, adjoint)
        return stack
