"""The keys of a trace header: Madagascar's names on the standard's bytes."""

import re
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.data.dataset import names_of as names_of
from rsfpy.data.traces import SEGY_KEYS
from rsfpy.data.traces import scaled as scaled
from rsfpy.errors import require, suggestion, warn

HEADER_BYTES = 240
NAME_AT = 232  # since revision 2, a header ends in its name
ENCODINGS = ("ascii", "cp037")
# The keys of four bytes; the others have two. Stored headers fix these, while segyio 2 splits sendir in two.
_WIDE = """
    tracl tracr fldr tracf ep cdp cdpt offset gelev selev sdepth gdel sdel swdep gwdep sx sy gx gy
    cdpx cdpy iline xline shnum tconst4 sendir smeas4 unass1 unass2
"""


@dataclass(frozen=True)
class Key:
    name: str
    start: int  # its first byte, counted from 0
    size: int = 4

    @property
    def code(self) -> str:
        return ("u" if self.name in ("ns", "dt") else "i") + str(self.size)

    @property
    def description(self) -> str:
        """segyio's words for the field that starts at this byte."""
        from segyio import tracefield

        title = next((title for title, byte in tracefield.keys.items() if byte == self.start + 1), "")
        return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title).lower()


def _standard() -> tuple[Key, ...]:
    wide = _WIDE.split()
    sizes = [4 if name in wide else 2 for name in SEGY_KEYS]
    return tuple(map(Key, SEGY_KEYS, accumulate(sizes, initial=0), sizes))


STANDARD = _standard()
ROW = {key.name: row for row, key in enumerate(STANDARD)}


def row_of(name: str, names: Sequence[str], parameter: str) -> int:
    require(name in names, f"{parameter}={name} is not a header key{suggestion(name, names)}")
    return names.index(name)


def layout(extra: Mapping[int, str], sizes: Mapping[int, int], starts: Mapping[str, object]) -> list[Key]:
    """The standard keys and then `extra`, each at the byte that `starts` gives under its name, if any."""
    require(
        sorted(extra) == list(range(1, len(extra) + 1)), "extra keys must be key1=, key2=, ... with no gap"
    )
    keys = list(STANDARD)
    for k, name in sorted(extra.items()):
        require(name not in [key.name for key in keys], f"key{k}={name} is the name of another key")
        require(name in starts, f"key{k}={name} needs {name}=, its first byte counted from 0")
        require(sizes.get(k, 4) in (2, 4), f"key{k}_len= must be 2 or 4")
        keys.append(Key(name, 0, sizes.get(k, 4)))
    for row, key in enumerate(keys):
        if key.name in starts:
            start, last = str(starts[key.name]), HEADER_BYTES - key.size
            valid = start.isdecimal() and int(start) <= last
            require(valid, f"{key.name}={start} must be a byte of the trace header, from 0 to {last}")
            keys[row] = Key(key.name, int(start), key.size)
    return keys


def described(keys: Sequence[Key]) -> dict[str, object]:
    """The header values that tell `layout_of` about the extra keys."""
    values: dict[str, object] = {}
    for k, key in enumerate(keys[len(STANDARD) :], 1):
        values |= {f"key{k}": key.name, f"key{k}_len": key.size, key.name: key.start}
    return values


def layout_of(table: Dataset) -> list[Key]:
    """Where the rows of a file of trace headers belong, as far as it says."""
    extra: dict[int, str] = {}
    for k, name in enumerate(names_of(table)[len(STANDARD) :], 1):
        if name == f"key{k}" or name not in table.attrs:
            break
        extra[k] = name
    sizes = {k: 2 for k in extra if table.attrs.get(f"key{k}_len") == "2"}
    return layout(extra, sizes, {name: table.attrs[name] for name in extra.values()})


def field(records: np.ndarray, start: int, code: str) -> np.ndarray:
    """One number from each row of bytes."""
    return records[:, start : start + np.dtype(code).itemsize].view(code)[:, 0]


def unpack(headers: np.ndarray, keys: Sequence[Key], order: str) -> np.ndarray:
    """From bytes as [trace, byte] to integers as [trace, key]."""
    headers = np.ascontiguousarray(headers[:, :HEADER_BYTES])
    columns = [field(headers, key.start, order + key.code) for key in keys]
    return np.array(columns, np.int32).T


def pack(values: np.ndarray, keys: Sequence[Key], order: str) -> np.ndarray:
    """The reverse of `unpack`. Later keys overwrite earlier ones."""
    headers = np.zeros((len(values), HEADER_BYTES), np.uint8)
    for key, column in zip(keys, values.T, strict=False):
        fits = key.size == 4 or (column.min() >= -(1 << 15) and column.max() < 1 << 16)
        require(
            fits,
            f"the header key {key.name} has values from {column.min()} to {column.max()}, beyond 2 bytes",
        )
        if key.code == "i2" and column.max() >= 1 << 15:
            warn(f"the header key {key.name} has values above 32767, which will be read as negative")
        field(headers, key.start, order + key.code)[:] = column
    return turn_names(headers, order)


def turn_names(records: np.ndarray, order: str, any_text: bool = False) -> np.ndarray:
    """Headers whose name will not be swapped: unass1 and unass2 hold it as big-endian numbers in any file.

    The standard's own name is known by sight; `any_text` is for files whose revision has a name there.
    """
    if order == ">":
        return records
    ends = records[:, NAME_AT:HEADER_BYTES]
    turned = ends[:, [3, 2, 1, 0, 7, 6, 5, 4]]
    named = np.zeros(len(records), bool)
    for encoding in ENCODINGS:
        standard = list("SEG00000".encode(encoding))
        named |= (ends == standard).all(1) | (turned == standard).all(1)
        if any_text:
            letters = np.isin(ends, list(string.printable.encode(encoding)))
            named |= letters[:, :4].all(1) & (letters | (ends == 0)).all(1)
    if not named.any():
        return records
    return np.hstack([records[:, :NAME_AT], np.where(named[:, None], turned, ends)])
