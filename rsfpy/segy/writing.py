"""Writing traces and their headers as SEG-Y or SU."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.header import open_input
from rsfpy.errors import require, warn
from rsfpy.segy import axes, formats, keys, reel, timing
from rsfpy.segy.keys import ROW

_LENGTHS = {"m": 1, "ft": 2}


@dataclass(frozen=True)
class Recording:
    """A file that is yet to be written. With no `binary` header it is SU."""

    data: Dataset
    headers: Dataset | None
    code: int
    order: str = ">"
    text: bytes = b""
    binary: np.ndarray | None = None
    delay: float | None = None  # the one in `headers` that stands for o1; by default the first trace's

    @property
    def _time(self) -> Axis:
        return axes.as_seconds(self.data.axis(1))

    def write_stream(self, stream: BinaryIO) -> None:
        axis, records = self.data.axis(1), self._records()
        if self.binary is None:
            require(timing.short(axis.n), f"SU holds at most 65535 samples in a trace, not n1={axis.n}")
            if axes.is_time(axis) and not self._whole_interval:
                warn(
                    f"SU's dt holds whole microseconds up to 65535, so d1={axis.d:g} is exact only in its d1"
                )
        elif not (axes.is_time(axis) or axes.length_unit(axis)):
            warn(f"SEG-Y has no place for unit1={axis.unit}: axis 1 is written as if it were in seconds")
        first = next(records)  # most faults show in the first block: write nothing before it
        if self.binary is not None:
            binary = self._completed(self.binary).tobytes()
            stream.writelines([self.text[: reel.PAGE_BYTES], binary, self.text[reel.PAGE_BYTES :]])
        stream.write(first)
        stream.writelines(records)

    @property
    def _whole_interval(self) -> bool:
        interval = 1e6 * self._time.d
        return abs(timing.short(interval) - interval) <= 1e-6 * abs(interval)

    def _revised(self, given: np.ndarray) -> np.ndarray:
        """A copy of the binary header, in the first revision from its own on that can describe the file."""
        time, stated = self._time, int(given["revision"])
        needs = {
            f"n1={time.n}": 2 * (time.n >= 1 << 15),
            f"d1={self.data.axis(1).d:g}": 2 * (not self._whole_interval or round(1e6 * time.d) >= 1 << 15),
            f"format={self.code}": formats.revision(self.code) * (int(given["format"]) != self.code),
            "a second page of text": int(len(self.text) > reel.PAGE_BYTES and not given["more_pages"]),
        }
        cause, needed = max(needs.items(), key=lambda need: need[1])
        if needed <= (stated if stated <= 2 else 0):
            return reel.binary_header(given.tobytes())
        older = ", which older programs may misread" * (needed == 2)
        warn(f"{cause} does not fit SEG-Y revision {stated}: writing revision {needed}{older}")
        return reel.with_revision(given, needed)

    def _completed(self, given: np.ndarray) -> np.ndarray:
        time, count, binary = self._time, self.data.count(1), self._revised(given)
        binary["format"], binary["more_pages"] = self.code, len(self.text) // reel.PAGE_BYTES - 1
        binary["samples"], binary["interval"] = timing.short(time.n), timing.short(1e6 * time.d)
        if unit := axes.length_unit(self.data.axis(1)):
            binary["lengths"] = _LENGTHS[unit]
        modern = binary["revision"] == 2
        for name in ("ensemble", "auxiliary", *("large_ensemble", "many_auxiliary") * bool(modern)):
            binary[name] = min(int(binary[name]), count)
        if binary["revision"]:
            binary["fixed_length"] = 1
        binary["more_headers"] = 0
        if not binary["minor_revision"]:
            binary["survey_type"] = 0
        if modern:
            binary["byte_order"], binary["trailers"] = 0x01020304, 0
            binary["traces"], binary["first_trace"] = count, len(self.text) + reel.BINARY_BYTES
            binary["many_samples"], binary["exact_interval"] = time.n, float(f"{1e6 * time.d:.12g}")
        return binary

    def _records(self) -> Iterator[memoryview]:
        data, axis, time, segy = self.data, self.data.axis(1), self._time, self.binary is not None
        layout = keys.STANDARD if self.headers is None else keys.layout_of(self.headers)
        step, shift = max(1, (1 << 20) // (time.n + len(layout))), None
        if self.delay is not None:
            shift = time.o - self.delay
        for traces, headers in zip(data.blocks(1, step), self._header_blocks(step), strict=True):
            kinds = headers[:, ROW["trid"]]
            if not segy:
                axes.set_su_axes(headers, axis, data.axis(2), not self._whole_interval)
            elif axes.is_time(axis):
                kinds[kinds == axes.SEGY_DEPTH] = 1
            elif axes.length_unit(axis) and (self.headers is None or not headers[:, ROW["ns"]].any()):
                kinds[kinds != 2] = axes.SEGY_DEPTH
            if segy or axes.is_time(axis):
                shift = time.o - timing.delay_of(headers[0], segy) if shift is None else shift
                timing.shift_delay(headers, shift, segy)
            if segy or axes.is_time(axis) or axes.length_unit(axis):
                timing.set_sampling(headers, time)
            else:  # in a spectrum, SU keeps the dt of the traces that it came from
                headers[:, ROW["ns"]] = axis.n
                headers[kinds == 0, ROW["dt"]] = 0
            require(
                formats.holds(traces, self.code),
                f"{data.name} has values that format={self.code} cannot hold",
            )
            parts = [keys.pack(headers, layout, self.order), formats.encode(traces, self.code, self.order)]
            yield np.hstack(parts).data

    def _header_blocks(self, step: int) -> Iterator[np.ndarray]:
        count = self.data.count(1)
        if self.headers is not None:
            yield from (block.copy() for block in self.headers.blocks(1, step))
            return
        for first in range(0, count, step):
            headers = np.zeros((min(step, count - first), len(ROW)), np.int32)
            headers[:, ROW["tracl"]] = headers[:, ROW["tracr"]] = first + 1 + np.arange(len(headers))
            headers[:, ROW["trid"]] = 1
            yield headers


def as_su(data: Dataset, headers: Dataset | None, code: int, big_endian: bool) -> Recording:
    require(code in (0, formats.IEEE), f"format={code}: SU holds only IEEE floats")
    return Recording(data, headers, formats.IEEE, ">" if big_endian else formats.NATIVE)


def as_segy(
    data: Dataset, headers: Dataset | None, code: int, hfile: Path | None, bfile: Path | None
) -> Recording:
    formats.check(code)
    text = reel.pages(_content(hfile) if hfile else None, str(hfile))
    binary = _read_binary(bfile) if bfile else _new_binary(data, headers)
    return Recording(data, headers, code or _kept_format(data, int(binary["format"])), ">", text, binary)


def _new_binary(data: Dataset, headers: Dataset | None) -> np.ndarray:
    binary = reel.binary_header(bytes(reel.BINARY_BYTES))
    binary["revision"] = 1
    binary["ensemble"] = data.axis(2).n if data.axis(2).n < 1 << 15 else 0
    binary["lengths"] = 0 if headers is None else _LENGTHS.get(headers.attrs.get("unit", ""), 0)
    return binary


def _read_binary(path: Path) -> np.ndarray:
    raw = _content(path)
    require(len(raw) == reel.BINARY_BYTES, f"bfile={path} has {len(raw)} bytes; need {reel.BINARY_BYTES}")
    return reel.binary_header(
        raw, "<" if int(reel.binary_header(raw, "<")["format"]) in formats.CODES else ">"
    )


def _kept_format(data: Dataset, stated: int) -> int:
    """The format of bfile=, if it can hold the data."""
    if stated not in formats.CODES:
        return formats.IEEE
    if formats.is_integer(stated):
        data.kept()
        if not all(formats.holds(part, stated) and not (part % 1).any() for part in data.blocks(0)):
            warn(f"the integers of bfile= (format {stated}) cannot hold these samples: writing IEEE floats")
            return formats.IEEE
    return stated


def _content(path: Path) -> bytes:
    with open_input(path) as stream:
        return stream.read()
