"""Calling a compiled kernel as Numba would, without Numba.

Numba does not promise this convention, so `compiler` proves it before anything is cached. The one that
Numba documents, `cfunc`, prints an exception and carries on, and its code needs Numba in order to run.
"""

import ctypes
import functools
import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

_RETURNED = 0, -2  # the statuses for a value and for None


class Value(NamedTuple):
    """The type of an array or a number."""

    code: str  # NumPy's
    ndim: int | None = None
    contiguous: bool = True


class Group(NamedTuple):
    """The type of a tuple."""

    kind: Any
    names: tuple[str, ...]
    members: tuple["Value | Group", ...]


Argument = Value | Group


class _Raised(ctypes.Structure):
    """Where a kernel keeps the description of an exception."""

    _fields_ = (("text", ctypes.c_void_p), ("size", ctypes.c_int32))


_value = functools.cache(Value)  # these are made for every argument of every call


def argument_type(value: Any) -> Argument:
    if isinstance(value, tuple):
        return Group(type(value), getattr(value, "_fields", ()), tuple(map(argument_type, value)))
    if isinstance(value, np.ndarray):
        if not value.dtype.isnative:
            raise TypeError("a kernel takes arrays in this machine's byte order")
        return _value(value.dtype.char, value.ndim, value.flags.c_contiguous)
    if not isinstance(value, int | float | complex | np.number | np.bool_):
        raise TypeError(f"a kernel takes arrays, numbers and tuples of them, not a {type(value).__name__}")
    return _value(np.dtype(type(value)).char)


def _flat(signature: Sequence[Argument]) -> list[Value]:
    return [value for a in signature for value in (_flat(a.members) if isinstance(a, Group) else [a])]


def _fields(values: Sequence[Any]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, np.ndarray):
            yield from (0, 0, value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides)
        elif isinstance(value, tuple):
            yield from _fields(value)
        elif isinstance(value, complex | np.complexfloating):
            yield from (value.real, value.imag)
        else:
            yield value if isinstance(value, float | np.floating) else int(value)


def c_types(signature: Sequence[Argument]) -> list[Any]:
    """Where to put the result and an exception, then each argument's fields."""
    pointer, size = ctypes.c_void_p, ctypes.c_ssize_t
    kinds: list[Any] = [pointer, pointer]
    for code, ndim, _ in _flat(signature):
        if ndim is not None:  # owner, parent, size, item size, data, shape, strides
            kinds += [pointer, pointer, size, size, pointer, *[size] * (2 * ndim)]
        else:
            kinds += [_c_type(code.lower())] * 2 if code in "FD" else [_c_type(code)]
    return kinds


def _c_type(code: str) -> Any:
    return getattr(ctypes, {"f": "c_float", "d": "c_double"}.get(code, f"c_int{8 * np.dtype(code).itemsize}"))


def caller(address: int, signature: Sequence[Argument], returns: str) -> Callable[..., Any]:
    """The code at an address as a Python function. It releases the GIL."""
    function = ctypes.CFUNCTYPE(ctypes.c_int32, *c_types(signature))(address)

    def call(*arguments: Any) -> Any:
        result, raised = ctypes.create_string_buffer(16), ctypes.c_void_p()
        if (status := function(result, ctypes.byref(raised), *_fields(arguments))) not in _RETURNED:
            raise _exception(raised.value) if raised.value else RuntimeError(f"a kernel failed ({status})")
        return np.frombuffer(result.raw, returns, 1)[0].item() if returns else None

    return call


def _exception(address: int) -> BaseException:
    """Numba describes it as a pickle of (class, arguments, place), whose words we read but never run."""
    import pickletools

    raised = _Raised.from_address(address)
    steps = pickletools.genops(ctypes.string_at(raised.text, raised.size))
    start = itertools.takewhile(lambda step: not ("TUPLE" in step[0].name or step[0].name == "NONE"), steps)
    framing = ("PROTO", "FRAME", "BINGET")
    words: list[Any] = [word for code, word, _ in start if word is not None and code.name not in framing]
    kind = getattr(sys.modules.get(words[0]), words[1], None)
    if isinstance(kind, type) and issubclass(kind, BaseException):
        return kind(*words[2:])
    return RuntimeError(f"a kernel raised an exception: {words[2:]}")
