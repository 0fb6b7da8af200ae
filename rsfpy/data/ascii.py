"""Samples written as text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from rsfpy.data import text
from rsfpy.errors import RsfError, require

_CONVERSION = re.compile(r"%[-+ #0]*\d{0,3}(?:\.\d{0,3})?l?[diueEfgGxXo]")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class AsciiStyle:
    per_line: int = 8
    format: str | None = None  # None: the shortest text that reads back exactly
    strip: int = 0  # characters to drop at the end of each line

    def lines(self, chunks: Iterable[np.ndarray]) -> Iterator[bytes]:
        """Format chunks whose lengths are multiples of `per_line`."""
        for chunk in chunks:
            words = printf(self.format, chunk) if self.format else _exact(chunk)
            rows = ("".join(words[i : i + self.per_line]) for i in range(0, len(words), self.per_line))
            yield "".join(row[: len(row) - self.strip] + "\n" for row in rows).encode()


def _exact(values: np.ndarray) -> list[str]:
    if values.dtype.kind == "c":
        return [f"{a}{b[:-1]}i " for a, b in zip(_exact(values.real), _exact(values.imag), strict=True)]
    return [word.removesuffix(".0") + " " for word in values.astype(str).tolist()]


def printf(pattern: str, values: np.ndarray) -> list[str]:
    """Format each value with a C format, which has two conversions for complex values."""
    parts = 2 if values.dtype.kind == "c" else 1
    rest, found = _CONVERSION.subn("", pattern.replace("%%", ""))
    require(found == parts and "%" not in rest, f"format={pattern} must hold {parts} numeric conversion(s)")
    try:
        return [pattern % ((v.real, v.imag) if parts == 2 else v) for v in values.tolist()]
    except (TypeError, ValueError, OverflowError) as error:
        raise RsfError(f"format={pattern} does not suit the data: {error}") from None


def parse(raw: bytes, size: int, dtype: np.dtype, name: str) -> np.ndarray:
    """Read `size` numbers separated by spaces, commas, semicolons or line ends."""
    content = re.sub(r"#.*", "", text.decode(raw)).replace("\u2212", "-").replace('"', " ")
    if gap := re.search(r"^[ \t]*[,;][ \t]*[^\s,;]|[,;][ \t]*[,;][ \t]*[^\s,;]", content, re.MULTILINE):
        raise RsfError(f"{name}: line {_line_of(content, gap.start())} has an empty field")
    words = re.sub("[,;]", " ", content).split()
    count = size
    if dtype.kind == "c":
        words, count = [word.removesuffix("i") for word in words], 2 * size
    # A header may take fewer numbers than the file has, unless commas could be decimal marks.
    if len(words) > count and (doubt := _DECIMAL_COMMA.search(content)):
        raise RsfError(
            f"{name}: {len(words)} numbers where the header needs {count}; if the comma in {doubt[0]} "
            f"(line {_line_of(content, doubt.start())}) is a decimal mark, write a point"
        )
    values = _numbers(words[:count], dtype, content, name)
    require(len(values) == count, f"{name}: only {len(values)} numbers where the header needs {count}")
    return values.astype(np.float32).view(dtype) if dtype.kind == "c" else values.astype(dtype)


def _numbers(words: list[str], dtype: np.dtype, content: str, name: str) -> np.ndarray:
    def number(word: str) -> float | int:
        try:
            value = float(word.lower().replace("d", "e").replace("_", "?"))  # Fortran writes 1.5D+02
            if dtype.kind not in "iu":
                return value
            whole = int(word) if word.lstrip("+-").isdecimal() else int(value)
            if whole == float(value) or abs(whole) > 2**53:
                return int(dtype.type(whole))
        except (ValueError, OverflowError):
            pass
        wanted = f"an integer that fits {dtype}" if dtype.kind in "iu" else "a number"
        raise RsfError(
            f"{name}: {word[:40]!r} on line {_line_of(content, content.find(word))} is not {wanted}"
        )

    return np.array([number(word) for word in words], np.int64 if dtype.kind in "iu" else np.float64)


def _line_of(content: str, position: int) -> int:
    return content.count("\n", 0, position) + 1
