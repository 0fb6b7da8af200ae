"""What precedes the traces of a SEG-Y file: pages of text, and the binary header."""

import numpy as np
from segyio import BinField

from rsfpy.data import text
from rsfpy.errors import require

PAGE_BYTES, BINARY_BYTES = 3200, 400
_LINE = 80
_EBCDIC = "cp037"  # it maps all 256 bytes to Latin-1 and back, so no text is lost
_FIELDS = {
    "interval": (BinField.Interval, "u2"),
    "samples": (BinField.Samples, "u2"),
    "format": (BinField.Format, "u2"),
    "lengths": (BinField.MeasurementSystem, "i2"),
    "many_samples": (BinField.ExtSamples, "u4"),
    "exact_interval": (3273, "f8"),
    "byte_order": (3297, "u4"),
    "revision": (BinField.SEGYRevision, "u1"),
    "fixed_length": (BinField.TraceFlag, "i2"),
    "more_pages": (BinField.ExtendedHeaders, "i2"),
    "more_headers": (3507, "u2"),
}
_BINARY = np.dtype(
    {
        "names": list(_FIELDS),
        "offsets": [int(byte) - PAGE_BYTES - 1 for byte, _ in _FIELDS.values()],
        "formats": [">" + code for _, code in _FIELDS.values()],
        "itemsize": BINARY_BYTES,
    }
)
# The numbers in a binary header, as (first byte, size of each, how many).
_NUMBERS = ((0, 4, 3), (12, 2, 24), (60, 4, 3), (72, 8, 2), (88, 4, 3), (302, 2, 5), (312, 8, 2), (328, 4, 1))


def binary_header(raw: bytes, order: str = ">") -> np.ndarray:
    """A big-endian record whose fields can be read and set by name; `tobytes` keeps all other bytes."""
    content = np.frombuffer(raw, np.uint8).copy()
    for start, size, count in _NUMBERS if order == "<" else ():
        content[start : start + size * count].view(f"u{size}").byteswap(inplace=True)
    return content.view(_BINARY).reshape(())


def readable(page: bytes) -> bytes:
    """A page in ASCII, whether or not it was EBCDIC."""
    recoded = page.decode(_EBCDIC).encode("latin-1")
    return max((page, recoded), key=lambda each: sum(byte == 32 or bytes([byte]).isalnum() for byte in each))


def pages(content: bytes | None, name: str = "") -> bytes:
    """EBCDIC pages from an hfile=: either whole pages, or lines as an editor saves them."""
    if content is None:
        lines = [f"C{number:2d}" + " Written by rsfpy" * (number == 1) for number in range(1, 41)]
    elif content and len(content) % PAGE_BYTES == 0:
        return content.decode("latin-1").encode(_EBCDIC)
    else:
        lines = text.decode(content).rstrip("\n").split("\n")
        long = next((number for number, line in enumerate(lines, 1) if len(line.rstrip()) > _LINE), 0)
        require(not long or len(lines) == 1, f"hfile={name}: line {long} is longer than {_LINE} characters")
    joined = "".join(line.rstrip().ljust(_LINE) for line in lines)
    return joined.ljust(len(joined) + -len(joined) % PAGE_BYTES).encode(_EBCDIC, "replace")
