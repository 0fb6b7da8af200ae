"""The seam between the mathematics and the hardware.

An operator does its array arithmetic through `device.xp`, its transforms through `device.fft`, and
its hot loops through `device.twin(module)`: a subject's `kernels/NAME.py` has a twin, `NAME_gpu.py`,
whose functions take the same arguments.
"""

import sys
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar

import numpy as np

from rsfpy.compute import threads

Array = Any  # NumPy or CuPy, according to the device
Kind = Literal["fft", "ifft", "rfft", "irfft"]
Module = TypeVar("Module")
_FFT_BYTES = 1 << 21  # of one call: NumPy plans anew in each


class GpuMemoryError(MemoryError):
    """The GPU is full, as reported by a library that does not raise MemoryError itself."""


class Device:
    """Where an operator's arrays lie. `xp` is NumPy or CuPy; `put` and `get` move arrays there and back."""

    name = "cpu"
    xp: Any = np
    batch_bytes = 1 << 19  # stays in the cache

    def twin(self, kernels: Module) -> Module:
        return kernels

    def each(self, function: Callable[[Any], Array], items: Sequence[Any]) -> list[Array]:
        """Independent tasks, run in the way that suits the device."""
        return threads.each(function, items)

    def batches(self, count: int, item_bytes: int) -> list[slice]:
        """Ranges of items that are worth one task."""
        step = max(1, self.batch_bytes // item_bytes)
        return [slice(start, min(start + step, count)) for start in range(0, count, step)]

    def put(self, array: Any, dtype: Any = np.float32) -> Array:
        """A contiguous array on this device."""
        return np.ascontiguousarray(array, dtype)

    def get(self, array: Array) -> np.ndarray:
        return np.asarray(array)

    def fft(self, kind: Kind, array: Array, n: int, axis: int = -1, weights: Array | None = None) -> Array:
        """`numpy.fft`'s transform of that name and length, in the array's precision, over all cores.

        NumPy has the same pocketfft as SciPy, and spares its import. It is given whole lines and a scale,
        since it pads line by line, and takes an unscaled transform in double precision.
        Real `weights` along the axis multiply the input, in the pass that pads it.
        """
        if array.ndim == 1:
            return self.fft(kind, array[None], n, weights=weights)[0]
        axis %= array.ndim
        taken, given = (n // 2 + 1 if kind == half else n for half in ("irfft", "rfft"))
        dtype = np.result_type(array.real.dtype, np.float32 if kind == "irfft" else np.complex64)
        out = np.empty((*array.shape[:axis], given, *array.shape[axis + 1 :]), dtype)
        across = max((k for k in range(array.ndim) if k != axis), key=array.shape.__getitem__)
        forward = kind in ("fft", "rfft")
        if weights is not None:
            weights = (weights * (n if forward else 1)).reshape(-1, *[1] * (array.ndim - 1 - axis))

        def transform(part: slice) -> None:
            which = (*[slice(None)] * across, part)
            lines, result = array[which], out[which]
            if lines.shape[axis] < taken or weights is not None:
                shape = (*lines.shape[:axis], taken, *lines.shape[axis + 1 :])
                room = result if kind in ("fft", "ifft") else np.empty(shape, lines.dtype)
                lines = _padded(lines, room, axis, weights)
            getattr(np.fft, kind)(lines, n, axis, norm="forward" if forward else None, out=result)
            if forward and weights is None:
                result.view(result.real.dtype)[...] *= n

        if out.size:  # the batches depend on the shape alone, and have enough lines to fill a vector
            count = array.shape[across]
            step = max(16, count * _FFT_BYTES // out.nbytes)
            self.each(transform, [slice(start, start + step) for start in range(0, count, step)])
        return out


def _padded(lines: np.ndarray, out: np.ndarray, axis: int, weights: np.ndarray | None) -> np.ndarray:
    head, tail = np.split(out, [lines.shape[axis]], axis)
    tail[...] = 0
    if weights is None:
        head[...] = lines
    else:
        np.multiply(lines, weights, out=head)
    return out


CPU = Device()


def free_gpu_memory() -> None:
    """Give back what the GPU keeps for later use, if this process has used one."""
    if gpu := sys.modules.get("rsfpy.compute.gpu"):
        gpu.free_memory()


def within_memory(work: Callable[..., np.ndarray], *stacks: np.ndarray) -> np.ndarray:
    """`work` on stacks of gathers: on all at once, or in halves if the device cannot hold them."""
    try:
        return work(*stacks)
    except MemoryError:
        if (count := len(stacks[0])) == 1:
            raise
    free_gpu_memory()  # or the FFT plans of the whole stack would crowd out those of its halves
    halves = (slice(count // 2), slice(count // 2, None))  # a stack of one serves every gather
    parts = ([stack[half] if len(stack) > 1 else stack for stack in stacks] for half in halves)
    return np.concatenate([within_memory(work, *part) for part in parts])
