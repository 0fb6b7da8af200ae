"""The types of parameters, and turning what users type into values of those types."""

import math
import numbers
import re
import types
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from rsfpy.errors import RsfError, require, stray

T = TypeVar("T")


@dataclass(frozen=True)
class Bounds:
    """The range of a numeric parameter, as in `Annotated[float, Bounds(0, 90)]`; other values are refused."""

    low: float
    high: float = math.inf
    open: bool = False  # whether `low` itself is excluded

    def check(self, value: float) -> None:
        above = value > self.low if self.open else value >= self.low
        require(above and value <= self.high, f"must be {self}")

    def __str__(self) -> str:
        lower = f"{'above' if self.open else 'at least'} {self.low:g}"
        return lower + (f" and at most {self.high:g}" if self.high < math.inf else "")


class CosmeticBounds(Bounds):
    """The range of a number that changes only looks. Letters typed after it get a warning, not an error."""

    @staticmethod
    def trimmed(value: Any) -> Any:
        if not (found := re.fullmatch(r"n|(\d+\.?\d*)(?![eE])[A-Za-z]\w*", str(value))):
            return value
        stray(f"{value} is not a number; Madagascar reads it as {found[1] or 0}")
        return found[1] or 0


KEEP_DOUBLE = "keep double"  # annotates a Dataset parameter whose float64 arrays are not narrowed
COSMETIC = "cosmetic"  # annotates a switch that changes only looks: a word other than y or n gets a warning
Count = Annotated[int, Bounds(1)]
Natural = Annotated[int, Bounds(0)]
AxisNumber = Annotated[int, Bounds(1, 9)]
Positive = Annotated[float, Bounds(0, open=True)]
NonNegative = Annotated[float, Bounds(0)]
Fraction = Annotated[float, Bounds(0, 1)]
Percent = Annotated[float, Bounds(0, 100)]


class PerAxis(dict[int, T]):
    """A parameter for each axis: `rect_: PerAxis[int]` collects rect1=, rect2=, ... under 1, 2, ..."""


_TRUTH = {
    "y": True,
    "yes": True,
    "true": True,
    "1": True,
    "n": False,
    "no": False,
    "false": False,
    "0": False,
}


def bare(hint: Any) -> Any:
    """A type without its `| None` and its bounds."""
    if get_origin(hint) in (Union, types.UnionType):
        return bare(next(option for option in get_args(hint) if option is not type(None)))
    return bare(get_args(hint)[0]) if get_origin(hint) is Annotated else hint


def is_dataset(kind: Any) -> bool:
    """Recognise the class by name, since importing it would load NumPy."""
    return getattr(kind, "__module__", "") == "rsfpy.data.dataset"


def convert(value: Any, hint: Any) -> Any:
    """Check a value from Python, or parse one from the command line."""
    if hint is int or hint is float:
        return _number(value, hint)
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, types.UnionType):
        return convert(value, next(option for option in arguments if option is not type(None)))
    if origin is Annotated and arguments[1] == KEEP_DOUBLE:
        double = not is_dataset(type(value)) and getattr(value, "dtype", None) == "float64"
        return arguments[0](value, dtype="float64") if double else convert(value, arguments[0])
    if origin is Annotated and arguments[1] == COSMETIC:
        if str(value).lower() not in _TRUTH:
            stray(f"{value} is neither y nor n; Madagascar goes by its first letter")
        return _TRUTH.get(str(value).lower(), str(value)[:1] in ("y", "Y", "1"))
    if origin is Annotated:
        if isinstance(arguments[1], CosmeticBounds):
            value = arguments[1].trimmed(value)
        value = convert(value, arguments[0])
        for bounds in arguments[1:]:
            bounds.check(value)
        return value
    if origin is Literal:
        return _choice(str(value), arguments)
    if origin is list:
        return [convert(item, arguments[0]) for item in _items(value, arguments[0])]
    if hint is bool:
        if isinstance(value, str) and re.fullmatch("[2-9]", value):  # published scripts have such
            stray(f"{value} is neither y nor n; Madagascar reads it as n")
            return False
        require(str(value).lower() in _TRUTH, "must be y or n")
        return _TRUTH[str(value).lower()]
    if hint is str:
        return str(value)
    if hint is Path:
        require(str(value), "must name a file")
        return Path(value)
    if hint is Any or isinstance(value, hint):
        return value
    if is_dataset(hint):
        from rsfpy.data.rsf import read

        require(not isinstance(value, str) or value, "must name a file")
        return read(value) if isinstance(value, str | Path) else hint(value)
    return hint.parse(value)


def _number(value: Any, kind: type) -> Any:
    if isinstance(value, numbers.Integral) and kind is int:
        return int(value)
    try:
        number = float(value.replace("\u2212", "-").replace("_", "?") if isinstance(value, str) else value)
    except (TypeError, ValueError):
        raise RsfError("is not a number" + (" (the decimal mark is a point)" * ("," in str(value)))) from None
    require(math.isfinite(number), "is not a finite number")
    require(kind is float or (number == int(number) and abs(number) < 2**53), "is not a whole number")
    return kind(number)


def _choice(word: str, options: tuple[str, ...]) -> str:
    """Madagascar reads only the start of such words, so any unambiguous beginning will do."""
    if word in options:
        return word
    found = [option for option in options if word and (option.startswith(word) or word.startswith(option))]
    require(len(found) == 1, f"must be one of {', '.join(options)}")
    return found[0]


def _items(value: Any, element: Any) -> list[Any]:
    """Split 1,2,3; a repeat count may precede a value, as in 3*0.5 or 3x0.5."""
    if not isinstance(value, str):
        return list(value) if hasattr(value, "__iter__") else [value]
    if bare(element) is str:
        return value.split(":")
    items = []
    for item in value.rstrip(",").split(","):
        times, mark, rest = item.strip().replace("x", "*").partition("*")
        items += [rest] * int(times) if mark and times.isdecimal() and len(times) < 7 else [item.strip()]
    return items


def stretched(values: list[T] | None, length: int, default: T, name: str) -> list[T]:
    """A list parameter at full length: as in Madagascar, its last value repeats."""
    values = values or [default]
    require(len(values) <= length, f"{name}= has {len(values)} values; need at most {length}")
    return values + values[-1:] * (length - len(values))


def type_name(hint: Any) -> str:
    kind = bare(hint)
    if get_origin(kind) is Literal:
        return " | ".join(get_args(kind))
    if get_origin(kind) is list:
        return type_name(get_args(kind)[0]) + "s"
    names = {"bool": "y/n", "str": "text", "Dataset": "file", "Path": "file", "Any": "text"}
    return str(getattr(kind, "shown_as", names.get(kind.__name__, kind.__name__)))
