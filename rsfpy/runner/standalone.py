"""The decorator that makes a function a program."""

import functools
from collections.abc import Callable, Mapping
from typing import Any, overload

from rsfpy.params.declaration import Program


class Standalone(Program):
    def main(self) -> None:
        """Run as a command, from `if __name__ == "__main__":`."""
        from rsfpy.runner.cli import main

        main(self)


@overload
def program(function: Callable[..., Any]) -> Standalone: ...
@overload
def program(
    *,
    keeps_nan: bool | str = False,
    if_zero: str = "",
    unit_axes: int | None = None,
    lacks: Mapping[str, str] | None = None,
) -> Callable[[Callable[..., Any]], Standalone]: ...
def program(
    function: Callable[..., Any] | None = None,
    *,
    keeps_nan: bool | str = False,
    if_zero: str = "",
    unit_axes: int | None = None,
    lacks: Mapping[str, str] | None = None,
) -> Standalone | Callable[[Callable[..., Any]], Standalone]:
    """Make a typed function a command, a stage of a Flow and a Python function.

    Its first argument is the input, its keyword-only arguments are the `key=value` parameters, and its
    docstring is the manual. It returns a `Dataset`, an `Operator`, a figure or text.

    Parameters
    ----------
    keeps_nan : the program only moves, counts or mends samples, so NaN in its input is not reported;
        or the name of a parameter, such as mask, with which that holds
    if_zero : the likely cause of an output that is all zeros, if that is worth a warning
    unit_axes : how many axes of the input enter its equations, and so must agree in their units
        (default: 2 if it has offset=, or else 1); 0 for a program that converts units itself
    lacks : parameters of Madagascar's program that are refused, with advice: {"vel inv=n": "use ..."}.
        A value after a name is the one that changes nothing, and is accepted

    Examples
    --------
    >>> from rsfpy import Dataset, Positive
    >>> @program
    ... def scale(data: Dataset, *, by: Positive = 1.0) -> Dataset:
    ...     "Multiply by a number."
    ...     return data.map(lambda traces: by * traces, rank=1)
    >>> scale([1.0, 2.0], by=3).array
    array([3., 6.], dtype=float32)
    """
    declare = functools.partial(
        Standalone, keeps_nan=keeps_nan, if_zero=if_zero, unit_axes=unit_axes, lacks=lacks
    )
    return declare if function is None else declare(function)
