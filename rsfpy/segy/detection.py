"""Working out the byte order, the sample format and the trace length of a SEG-Y or SU file."""

import sys
from dataclasses import dataclass, replace

import numpy as np

from rsfpy.data.ibm import unnormalized_share
from rsfpy.errors import RsfError, require, warn
from rsfpy.segy import formats, keys, reel
from rsfpy.segy.keys import HEADER_BYTES, ROW
from rsfpy.segy.tape import Tape

NATIVE = "<" if sys.byteorder == "little" else ">"
_REEL_BYTES = reel.PAGE_BYTES + reel.BINARY_BYTES


@dataclass(frozen=True)
class Layout:
    start: int  # where the traces begin
    samples: int
    code: int
    order: str
    binary: np.ndarray | None = None  # None in an SU file
    sample_order: str | None = None  # if it is not that of the headers

    @property
    def record(self) -> int:
        """The bytes of a trace and its header."""
        return HEADER_BYTES + self.samples * formats.width(self.code)

    def count(self, tape: Tape) -> int:
        return (tape.size - self.start) // self.record

    def fills(self, tape: Tape) -> bool:
        return self.samples > 0 and self.count(tape) > 0 and (tape.size - self.start) % self.record == 0

    def header(self, tape: Tape, trace: int = 0) -> np.ndarray:
        raw = tape.read(self.start + trace * self.record, HEADER_BYTES)
        return keys.unpack(raw[None], keys.STANDARD, self.order)[0]


def su_layout(tape: Tape, samples: int = 0, code: int = 0) -> Layout:
    """The byte order is the one in which the traces fill the file and agree on their length."""
    require(tape.size > HEADER_BYTES, f"{tape.name}: {tape.size} bytes are too few for an SU file")

    def attempt(order: str) -> Layout:
        layout = Layout(0, samples, code or formats.IEEE, order)
        return replace(layout, samples=samples or int(layout.header(tape)[ROW["ns"]]))

    def merit(layout: Layout) -> tuple[bool, bool, float]:
        first, last = (layout.header(tape, trace) for trace in (0, max(0, layout.count(tape) - 1)))
        agree = layout.count(tape) > 1 and first[ROW["ns"]] == last[ROW["ns"]]
        # Swapping the bytes of small numbers makes them large.
        return layout.fills(tape), bool(agree), -np.log1p(np.abs(first[: ROW["cdpx"]].astype(float))).sum()

    layout = max(map(attempt, "><"), key=merit)
    require(layout.samples, f"{tape.name}: not an SU file, or its first trace has no length; give ns=")
    return layout


def segy_layout(tape: Tape, samples: int = 0, code: int = 0, samples_at: int = 0) -> Layout:
    """`samples_at` is a byte of the binary header, for files that keep the trace length in another place."""
    require(tape.size > _REEL_BYTES + HEADER_BYTES, f"{tape.name}: {tape.size} bytes are too few for SEG-Y")
    raw = tape.read(reel.PAGE_BYTES, reel.BINARY_BYTES).tobytes()
    if samples_at and not samples:
        require(samples_at < reel.BINARY_BYTES - 1, f"nsbyte={samples_at} is beyond the binary header")
    binaries = {order: reel.binary_header(raw, order) for order in "><"}
    orders = [order for order in binaries if int(binaries[order]["format"]) in formats.CODES] or list(
        binaries
    )
    candidates = []
    for order in orders:
        binary, stated = binaries[order], int(binaries[order]["format"])
        extended = binary["revision"] == 2
        require(
            not (extended and binary["more_headers"]),
            f"{tape.name}: extended trace headers are not supported",
        )
        usual = np.frombuffer(raw, order + "u2", 1, samples_at)[0] if samples_at else binary["samples"]
        known = code or (stated if stated in formats.CODES else formats.IBM)
        for start in dict.fromkeys([_first_trace(tape, int(binary["more_pages"])), _REEL_BYTES]):
            layout = Layout(start, 0, known, order, binary)
            lengths = [extended and binary["many_samples"], usual, layout.header(tape)[ROW["ns"]]]
            candidates += [replace(layout, samples=int(n)) for n in ([samples] if samples else lengths) if n]
    stated_well = int(binaries[orders[0]]["format"]) in formats.CODES
    chosen = next((each for each in candidates if each.fills(tape)), None)
    if not candidates or not (chosen or stated_well or code):
        raise RsfError(f"{tape.name}: not a SEG-Y file (SU files need suread), or it needs format= and ns=")
    return chosen or candidates[0] if code else _checked_floats(tape, chosen or candidates[0], stated_well)


def _first_trace(tape: Tape, more_pages: int) -> int:
    """Skip the further pages of text. A count of -1 means that a closing stanza ends them."""
    last = tape.size - HEADER_BYTES - reel.PAGE_BYTES
    if more_pages == -1:
        for start in range(_REEL_BYTES, min(last, _REEL_BYTES + 1000 * reel.PAGE_BYTES), reel.PAGE_BYTES):
            if b"ENDTEXT" in reel.readable(tape.read(start, reel.PAGE_BYTES).tobytes()).upper():
                return start + reel.PAGE_BYTES
    start = _REEL_BYTES + reel.PAGE_BYTES * max(more_pages, 0)
    return start if start + HEADER_BYTES < tape.size else _REEL_BYTES


def _checked_floats(tape: Tape, layout: Layout, stated: bool) -> Layout:
    """Tell IBM floats from IEEE ones where the header is silent, and doubt a header that seems wrong."""
    count = layout.count(tape)
    if layout.code != formats.IBM or count < 1:
        return layout
    starts = (layout.start + trace * layout.record for trace in range(0, count, -(-count // 20)))
    words = np.concatenate([tape.read(start + HEADER_BYTES, 4 * layout.samples) for start in starts])
    ieee = unnormalized_share(words.view(layout.order + "u4")) > 0.02
    if not stated:
        warn(f"{tape.name} states no sample format; the samples look like {'IEEE' if ieee else 'IBM'} floats")
        return replace(layout, code=formats.IEEE if ieee else formats.IBM)
    if ieee:
        warn(f"{tape.name} says that it holds IBM floats, but they look like IEEE floats; try format=5")
    return layout
