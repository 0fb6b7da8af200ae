"""Writing traces and their headers as SEG-Y or SU."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.segy import formats, keys, reel, timing
from rsfpy.segy.keys import ROW


@dataclass(frozen=True)
class Recording:
    """A file that is yet to be written. With no `binary` header it is SU."""

    data: Dataset
    headers: Dataset | None
    code: int
    order: str = ">"
    text: bytes = b""
    binary: np.ndarray | None = None

    def write_stream(self, stream: BinaryIO) -> None:
        time, records = self.data.axis(1), self._records()
        if self.binary is None:
            require(timing.short(time.n), f"SU holds at most 65535 samples in a trace, not n1={time.n}")
            if not self._whole_interval:
                warn(f"SU holds whole microseconds up to 65535, and so not d1={time.d:g}")
        first = next(records)  # most faults show in the first block: write nothing before it
        if self.binary is not None:
            binary = self._completed(self.binary).tobytes()
            stream.writelines([self.text[: reel.PAGE_BYTES], binary, self.text[reel.PAGE_BYTES :]])
        stream.write(first)
        stream.writelines(records)

    @property
    def _whole_interval(self) -> bool:
        interval = 1e6 * self.data.axis(1).d
        return abs(timing.short(interval) - interval) <= 1e-6 * abs(interval)

    def _completed(self, given: np.ndarray) -> np.ndarray:
        time, binary = self.data.axis(1), reel.binary_header(given.tobytes())
        binary["format"], binary["more_pages"] = self.code, len(self.text) // reel.PAGE_BYTES - 1
        binary["samples"], binary["interval"] = timing.short(time.n), timing.short(1e6 * time.d)
        if binary["revision"] == 2 or not (binary["samples"] and self._whole_interval):
            binary["revision"], binary["byte_order"], binary["more_headers"] = 2, 0x01020304, 0
            binary["many_samples"], binary["exact_interval"] = time.n, 1e6 * time.d
        return binary

    def _records(self) -> Iterator[memoryview]:
        data, time, segy = self.data, self.data.axis(1), self.binary is not None
        layout = keys.STANDARD if self.headers is None else keys.layout_of(self.headers)
        # Headers that come back with the very binary header they were read with stay as they are.
        stated = None if self.binary is None else (self.binary["samples"], self.binary["interval"])
        untouched = self.headers is not None and stated == (time.n, timing.short(1e6 * time.d))
        step, shift = max(1, (1 << 20) // (time.n + len(layout))), None
        for traces, headers in zip(data.blocks(1, step), self._header_blocks(step), strict=True):
            shift = time.o - timing.delay_of(headers[0], segy) if shift is None else shift
            timing.shift_delay(headers, shift, segy)
            if not untouched:
                timing.set_sampling(headers, time)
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
