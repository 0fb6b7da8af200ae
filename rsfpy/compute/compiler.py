"""Compiling a kernel with Numba. This module is imported only when the cache misses.

`ordinary` keeps to Numba's public interface. `object_code` cannot, so it checks all that it assumes, and
raises if Numba has changed.
"""

import ctypes
import ctypes.util
import functools
import inspect
import re
import types
from collections.abc import Callable, Sequence
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np

from rsfpy.compute import instructions, machine_code
from rsfpy.compute.convention import Argument, Group, argument_type, c_types
from rsfpy.compute.machine_code import ObjectCode
from rsfpy.compute.simd import Instruction
from rsfpy.compute.source import globals_used, is_inlined, is_inner

_PUBLIC = {"nogil": True, "error_model": "numpy"}
# With these the code needs nothing of Numba when it runs.
_BARE = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, **_PUBLIC}
_LLVM_TYPES = {ctypes.c_void_p: "ptr", ctypes.c_float: "float", ctypes.c_double: "double"}
_CHANGED = f"Numba {numba.__version__} has another calling convention"


def ordinary(function: Callable[..., Any]) -> Callable[..., Any]:
    """The kernel as Numba would run it."""
    return numba.njit(**_PUBLIC)(_resolved(function, bare=False))


def object_code(function: Callable[..., Any], signature: Sequence[Argument]) -> ObjectCode:
    """Code that needs only the C library. Raises where the kernel cannot do without Numba."""
    if not _convention_holds():
        raise RuntimeError(_CHANGED)
    return _compiled(function, signature)[0]


def _compiled(function: Callable[..., Any], signature: Sequence[Argument]) -> tuple[ObjectCode, Any]:
    """The code, and the LLVM module that it was made from."""
    dispatcher = numba.njit(**_BARE)(_resolved(function, bare=True))
    dispatcher.compile(tuple(map(_numba_type, signature)))
    (compiled,) = dispatcher.overloads.values()
    code, bitcode = compiled.library.serialize_using_object_code()[2]
    symbol, returns = compiled.fndesc.llvm_func_name, numba.types.unliteral(compiled.signature.return_type)
    module, c_library = llvm.parse_bitcode(bitcode), ctypes.CDLL(ctypes.util.find_library("m"))
    for needed in (*module.functions, *module.global_variables):
        if (
            needed.is_declaration
            and not needed.name.startswith("llvm.")
            and not hasattr(c_library, needed.name)
        ):
            raise RuntimeError(f"it calls {needed.name}")
    takes = ["ptr" if a.type.is_pointer else str(a.type) for a in module.get_function(symbol).arguments]
    if takes != [_LLVM_TYPES.get(kind, f"i{8 * ctypes.sizeof(kind)}") for kind in c_types(signature)]:
        raise RuntimeError(_CHANGED)
    if returns == numba.void:
        return ObjectCode(symbol, "", code), module
    if not isinstance(returns, numba.types.Number | numba.types.Boolean):
        raise RuntimeError(f"it returns {returns}")
    return ObjectCode(symbol, np.dtype(str(returns)).char, code), module


def _probe(fail: bool, array: np.ndarray, pair: tuple[Any, Any], turn: complex) -> Any:
    """A sum that changes if any two fields change places. It follows no pointer, in case one is wrong."""
    if fail:
        raise ValueError("as asked")
    layout = array.size + 3 * array.itemsize + 5 * array.shape[0] + 7 * array.shape[1]
    layout += 11 * array.strides[0] + 13 * array.strides[1] + array.ctypes.data % 1000003
    return layout + 17 * pair[0] + 19 * pair[1] + 23 * turn


@functools.cache
def _convention_holds() -> bool:
    """Whether the probe, called as cached kernels are, does what it does in Python. A success is kept."""
    arguments = np.empty((6, 10), np.float32)[::2, ::2], (101, np.float32(0.5)), 1000 + 2000j
    signature = tuple(map(argument_type, (False, *arguments)))
    if machine_code.load(path := machine_code.entry_path("proof", b"", signature)):
        return True
    made, module = _compiled(_probe, signature)
    probe = machine_code.linked(made, signature)
    described = re.search(r"constant \{ (ptr|i8\*), i32\b", str(module))  # an exception, as we shall read it
    if not described or probe(False, *arguments) != _probe(False, *arguments):
        return False
    try:
        probe(True, *arguments)
    except Exception as error:
        if repr(error) == repr(ValueError("as asked")):
            machine_code.store(path, made)
            return True
    return False


def _numba_type(argument: Argument) -> Any:
    if isinstance(argument, Group):
        return numba.types.BaseTuple.from_types(list(map(_numba_type, argument.members)), argument.kind)
    code, ndim, contiguous = argument
    element = numba.from_dtype(np.dtype(code))
    return element if ndim is None else numba.types.Array(element, ndim, "C" if contiguous else "A")


def _resolved(function: Any, bare: bool) -> Callable[..., Any]:
    """A copy of the function that sees compiled inner functions and real vector instructions."""
    names = dict(function.__globals__)
    for name, value in globals_used(function).items():
        if isinstance(value, Instruction):
            names[name] = getattr(instructions, value.name)
        elif is_inner(value):
            names[name] = _compiled_inner(inspect.unwrap(value), bare)
    copy = types.FunctionType(function.__code__, names, function.__name__, function.__defaults__)
    copy.__qualname__ = function.__qualname__
    return copy


@functools.cache
def _compiled_inner(function: Callable[..., Any], bare: bool) -> Any:
    options = _BARE if bare else _PUBLIC
    return numba.njit(forceinline=is_inlined(function), **options)(_resolved(function, bare))
