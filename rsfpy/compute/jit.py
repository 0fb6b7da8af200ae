"""Kernels: plain Numba functions, compiled on first use and then loaded from the user's cache."""

import functools
import math
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from rsfpy.compute import machine_code, source
from rsfpy.compute.convention import Argument, argument_type
from rsfpy.compute.simd import LANES
from rsfpy.compute.source import inner as inner
from rsfpy.compute.source import outlined as outlined
from rsfpy.errors import warn

_loading = threading.Lock()


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. It releases the GIL.

    It takes arrays, numbers and tuples of them, and returns a number or nothing. It is given its
    scratch arrays: one that allocates needs Numba's runtime, and is compiled again in every process.
    So is one that raises an exception whose message is not a constant.
    """
    versions: dict[tuple[Argument, ...], Callable[..., Any]] = {}

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        signature = tuple(map(argument_type, arguments))
        if signature not in versions:
            with _loading:
                versions[signature] = versions.get(signature) or _version(function, signature)
        return versions[signature](*arguments)

    return inner(call)  # another kernel may call it too


def _version(function: Callable[..., Any], signature: tuple[Argument, ...]) -> Callable[..., Any]:
    name = function.__name__.strip("_")
    try:
        path = machine_code.entry_path(name, source.digest(function), signature)
        if not (made := machine_code.load(path)):
            from rsfpy.compute.compiler import object_code

            machine_code.store(path, made := object_code(function, signature))
        return machine_code.linked(made, signature)
    except Exception as error:  # a fault in the kernel itself shows again when Numba compiles it
        from rsfpy.compute.compiler import ordinary

        warn(f"the kernel {name} cannot be cached, so it starts slowly: {' '.join(str(error).split())[:160]}")
        return ordinary(function)


def whole_vectors(count: int) -> int:
    """`count`, rounded up to a multiple of LANES."""
    return -(-count // LANES) * LANES


def aligned(*shape: int, dtype: Any = np.float32, fill: float | None = 0.0) -> np.ndarray:
    """An array that starts on a cache line, so that no vector straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.empty(size + 64, np.uint8)
    array = raw[-raw.ctypes.data % 64 :][:size].view(dtype).reshape(shape)
    if fill is not None:
        array[...] = fill
    return array
