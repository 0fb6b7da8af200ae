"""The traces and the headers of a SEG-Y or SU file, as datasets that are read block by block."""

from collections.abc import Iterator, Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.samples import BLOCK_BYTES
from rsfpy.errors import require, warn
from rsfpy.segy import formats, keys, reel
from rsfpy.segy.detection import Layout
from rsfpy.segy.keys import HEADER_BYTES, ROW, Key
from rsfpy.segy.tape import Tape
from rsfpy.segy.timing import delay_of

_USUAL_INTERVAL = 4000  # microseconds


class Reader:
    """Reads the first `count` traces, or all of them, and keeps those where `mask` is not zero."""

    def __init__(self, tape: Tape, layout: Layout, count: int = 0, mask: Dataset | None = None) -> None:
        self._tape, self._layout, whole = tape, layout, layout.count(tape)
        rest = (tape.size - layout.start) % layout.record
        require(
            layout.fills(tape) or 0 < count <= whole,
            f"{tape.name} is cut short or damaged: {rest} bytes follow its {whole} whole traces"
            + f" (n2={whole} reads those)" * bool(whole),
        )
        require(count <= whole, f"n2={count}, but {tape.name} has {whole} traces")
        self._count = count or whole
        self._kept = None if mask is None else mask.expect("int").array.reshape(-1) != 0
        if self._kept is not None:
            require(
                len(self._kept) == self._count, f"mask= has {len(self._kept)} values for {self._count} traces"
            )
            require(self._kept.any(), "mask= selects no trace")
        self._traces = Axis(self._count if self._kept is None else int(self._kept.sum()), label="Trace")

    def data(self) -> Dataset:
        layout = self._layout
        first = layout.header(self._tape, 0 if self._kept is None else int(self._kept.argmax()))
        segy = layout.binary is not None  # SU uses the bytes of the time scalar for something else
        start, timing = delay_of(first, segy), [keys.STANDARD[ROW[name]] for name in ("delrt", "tscalar")]

        def produce() -> Iterator[np.ndarray]:
            for records in self._records():
                delays, scalars = keys.unpack(records, timing, layout.order).T
                if (keys.scaled(delays, scalars * segy) / 1000 != start).any():
                    warn(f"traces of {self._tape.name} start at different times; o1= is that of the first")
                yield formats.decode(
                    records[:, HEADER_BYTES:], layout.code, layout.sample_order or layout.order
                )

        time = Axis(layout.samples, start, 1e-6 * self._interval(int(first[ROW["dt"]])), "Time", "s")
        return Dataset.from_blocks(produce, [time, self._traces])

    def headers(self, wanted: Sequence[Key] = keys.STANDARD) -> Dataset:
        def produce() -> Iterator[np.ndarray]:
            return (keys.unpack(records, wanted, self._layout.order) for records in self._records())

        table = Dataset.from_blocks(produce, [Axis(len(wanted)), self._traces], np.int32)
        binary = self._layout.binary
        unit = None if binary is None else {1: "m", 2: "ft"}.get(int(binary["lengths"]))
        return table.with_attrs(**keys.described(wanted), unit=unit)

    def text(self) -> bytes:
        """All pages of text, in ASCII."""
        starts = [0, *range(reel.PAGE_BYTES + reel.BINARY_BYTES, self._layout.start, reel.PAGE_BYTES)]
        return b"".join(reel.readable(self._tape.read(at, reel.PAGE_BYTES).tobytes()) for at in starts)

    def _records(self) -> Iterator[np.ndarray]:
        size = self._layout.record
        step = max(1, BLOCK_BYTES // 4 // size)  # decoding is quickest within the processor's cache
        for first in range(0, self._count, step):
            count = min(step, self._count - first)
            if self._kept is None or self._kept[first : first + count].any():
                records = self._tape.read(self._layout.start + first * size, count * size).reshape(
                    count, size
                )
                yield records if self._kept is None else records[self._kept[first : first + count]]

    def _interval(self, in_trace: int) -> float:
        """In microseconds. From 32768 on, a value is more often a negative one than a true one."""
        binary, name = self._layout.binary, self._tape.name
        if binary is not None and binary["revision"] == 2 and 0 < binary["exact_interval"] < np.inf:
            return float(binary["exact_interval"])
        stated = [value for value in (0 if binary is None else int(binary["interval"]), in_trace) if value]
        likely = [value for value in stated if value < 1 << 15] or stated
        if not likely:
            warn(f"{name} states no sample interval: assuming 4 ms; correct it with put d1=")
        elif likely[0] != likely[-1]:
            warn(f"{name} has a sample interval of {likely[0]} µs, though its first trace says {likely[-1]}")
        return likely[0] if likely else _USUAL_INTERVAL
