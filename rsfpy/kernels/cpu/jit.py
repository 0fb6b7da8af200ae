"""Compiling kernels, and keeping the machine code in the user's cache."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from rsfpy.kernels.cpu.simd import LANES
from rsfpy.machine import cache_directory

# Numba notices a change to a kernel's own file, but not to the helpers that it takes from these.
_SHARED = ("jit.py", "simd.py", "spline.py", "spectra.py")
_VERSION = hashlib.sha256(b"".join((Path(__file__).parent / name).read_bytes() for name in _SHARED))
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls."""
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = before or str(cache_directory() / "kernels" / _VERSION.hexdigest()[:12])
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # nowhere is writable
        return numba.njit(**_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = before


def inner(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It may take and return vectors, and must not allocate."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, _nrt=False, **_OPTIONS)(function)


def whole_vectors(count: int) -> int:
    """`count`, rounded up to a multiple of LANES."""
    return -(-count // LANES) * LANES


def aligned(*shape: int, dtype: Any = np.float32, fill: float | None = 0.0) -> np.ndarray:
    """An array that starts on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.empty(size + 64, np.uint8)
    array = raw[-raw.ctypes.data % 64 :][:size].view(dtype).reshape(shape)
    if fill is not None:
        array[...] = fill
    return array
