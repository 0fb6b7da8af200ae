"""A CUDA device, through CuPy."""

import contextlib
import functools
import importlib
from collections.abc import Callable, Sequence
from typing import Any

import cupy
import numpy as np

from rsfpy.compute.device import Array, Device, GpuMemoryError, Kind, Module
from rsfpy.errors import RsfError

# CuPy keeps 16 FFT plans, but one application of lpradon cycles through several dozen.
_PLANS = 1024
_PLANS_SHARE = 0.25  # of the device's memory, for the work areas that kept plans hold
# cuFFT reports a full device in either way.
_FFT_MEMORY_ERRORS = ("CUFFT_ALLOC_FAILED", "CUFFT_INTERNAL_ERROR")
_USE_CUDA_12 = "run pip uninstall cupy-cuda13x, then install rsfpy with its extra [gpu-cuda12]"


def free_memory() -> None:
    """Drop this thread's FFT plans, and return unused blocks to the driver."""
    if cupy.is_available():
        cupy.fft.config.get_plan_cache().clear()
        cupy.get_default_memory_pool().free_all_blocks()


class Gpu(Device):
    name = "gpu"
    xp = cupy
    batch_bytes = 1 << 28  # enough to fill the device

    def check(self) -> None:
        """Raise RsfError if this CUDA is too new for the machine, or CuPy's error for any other fault."""
        runtime = cupy.cuda.runtime
        driver = runtime.driverGetVersion() // 1000  # the newest CUDA that it runs; 0 without a driver
        cuda = runtime.runtimeGetVersion() // 1000 if driver else 0
        if driver == 12 < cuda:
            raise RsfError(f"the NVIDIA driver is too old for CUDA {cuda}; update it, or {_USE_CUDA_12}")
        runtime.getDeviceCount()
        if cuda >= 13 and (capability := int(cupy.cuda.Device().compute_capability)) < 75:
            raise RsfError(
                f"CUDA {cuda} cannot compile for this GPU (compute capability {capability / 10}); "
                + _USE_CUDA_12
            )
        self.get(self.fft("rfft", self.put(np.zeros(4)) + 1, 4))

    def twin(self, kernels: Module) -> Module:
        return importlib.import_module(f"{kernels.__name__}_gpu")  # type: ignore[attr-defined, return-value]

    def each(self, function: Callable[[Any], Array], items: Sequence[Any]) -> list[Array]:
        return [function(item) for item in items]

    def put(self, array: Any, dtype: Any = np.float32) -> Array:
        return cupy.ascontiguousarray(cupy.asarray(array, dtype=dtype))

    def get(self, array: Array) -> np.ndarray:
        return cupy.asnumpy(array)

    def fft(self, kind: Kind, array: Array, n: int, axis: int = -1, weights: Array | None = None) -> Array:
        axis %= array.ndim
        if weights is not None:
            array = array * weights.reshape(-1, *[1] * (array.ndim - 1 - axis))
        if kind == "irfft":  # cuFFT's result is undefined unless the first and the last frequency are real
            array = array.copy()
            along = array.swapaxes(axis, 0)
            along[: n // 2 + 1 : max(1, n // 2) + n % 2 * n].imag = 0
        plans = cupy.fft.config.get_plan_cache()  # each thread has its own
        if 0 < plans.get_size() < _PLANS:
            plans.set_size(_PLANS)
        # CuPy's own limit, set_memsize, would refuse a transform whose plan alone exceeds it.
        if plans.get_curr_memsize() > _PLANS_SHARE * self._memory:
            plans.clear()
        with contextlib.suppress(MemoryError):
            return _transform(kind, array, n, axis)
        free_memory()  # cuFFT also allocates outside CuPy's pool
        return _transform(kind, array, n, axis)

    @functools.cached_property
    def _memory(self) -> int:
        """The size of the device, in bytes."""
        return int(cupy.cuda.runtime.memGetInfo()[1])


def _transform(kind: str, array: Array, n: int, axis: int) -> Array:
    try:
        return getattr(cupy.fft, kind)(array, n, axis)
    except RuntimeError as error:  # CuFFTError
        if str(error) in _FFT_MEMORY_ERRORS:
            raise GpuMemoryError(str(error)) from error
        raise
