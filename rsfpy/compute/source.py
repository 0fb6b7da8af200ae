"""What a kernel is made of: its code, the inner functions that it calls, and the constants that they read."""

import hashlib
import inspect
import types
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
_inner: set[Callable[..., Any]] = set()
_outlined: set[Callable[..., Any]] = set()


def inner(function: Function) -> Function:
    """Mark a function that kernels call. It may take and return vectors, and must not allocate."""
    _inner.add(function)
    return function


def outlined(function: Function) -> Function:
    """An inner function that is compiled once, and not copied into each of its many callers."""
    _outlined.add(function)
    return inner(function)


def is_inlined(function: Callable[..., Any]) -> bool:
    return function not in _outlined


def is_inner(value: Any) -> bool:
    return isinstance(value, types.FunctionType) and value in _inner


def globals_used(function: Any) -> dict[str, Any]:
    names = (name for code in _nested(function.__code__) for name in code.co_names)
    return {name: function.__globals__[name] for name in names if name in function.__globals__}


def digest(function: Any) -> bytes:
    """It is taken from the code in memory, since the file may have changed since it was imported."""
    parts: list[Any] = [function.__defaults__]
    for code in _nested(function.__code__):
        constants = [c for c in code.co_consts if not isinstance(c, types.CodeType)]
        parts += [code.co_code, code.co_names, code.co_argcount, constants]
    parts += map(_described, globals_used(function).values())
    return hashlib.sha256(repr(parts).encode()).digest()


def _described(value: Any) -> Any:
    if is_inner(value):
        return digest(inspect.unwrap(value))
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    return value.__name__ if isinstance(value, types.ModuleType) else value


def _nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _nested(constant)
