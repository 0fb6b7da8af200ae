"""A CUDA device, through CuPy."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import cupy
import numpy as np

from rsfpy.kernels.device import Array, Device, Module
from rsfpy.kernels.gpu import log_polar, moveout, moveout_phase, phase_sums, placement, sums, toeplitz

TWINS = {
    module.__name__.rpartition(".")[2]: module
    for module in (log_polar, moveout, moveout_phase, phase_sums, placement, sums, toeplitz)
}


class Gpu(Device):
    name = "gpu"
    xp = cupy
    batch_bytes = 1 << 28  # enough to fill the device

    def check(self) -> None:
        """Raise CuPy's own error if there is no device, or a library is missing."""
        cupy.cuda.runtime.getDeviceCount()
        self.get(self.fft("rfft", self.put(np.zeros(4)) + 1, 4))

    def twin(self, kernels: Module) -> Module:
        return TWINS[kernels.__name__.rpartition(".")[2]]  # type: ignore[attr-defined, return-value]

    def each(self, function: Callable[[Any], Array], items: Sequence[Any]) -> list[Array]:
        return [function(item) for item in items]

    def put(self, array: Any, dtype: Any = np.float32) -> Array:
        return cupy.ascontiguousarray(cupy.asarray(array, dtype=dtype))

    def get(self, array: Array) -> np.ndarray:
        return cupy.asnumpy(array)

    def fft(
        self,
        kind: Literal["fft", "ifft", "rfft", "irfft"],
        array: Array,
        n: int,
        axis: int = -1,
        overwrite: bool = False,
    ) -> Array:
        if kind == "irfft":  # cuFFT's result is undefined unless the first and the last frequency are real
            array = array.copy()
            along = array.swapaxes(axis, 0)
            along[: n // 2 + 1 : max(1, n // 2) + n % 2 * n].imag = 0
        return getattr(cupy.fft, kind)(array, n, axis)
