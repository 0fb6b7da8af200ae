"""Text as people save it, and the key=value pairs in it."""

import codecs
import re
from collections.abc import Iterator

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A comment, a pair, a quoted phrase or any other word. Quotes never reach past the end of a line.
_WORD = re.compile(
    r"""\#.* | (?P<key>[^\s="']+) = (?: "(?P<double>[^"\n]*)" | '(?P<single>[^'\n]*)'(?!\S) | (?P<bare>\S*) )
        | "[^"\n]*" | \S+""",
    re.VERBOSE,
)
_UNSAFE = re.compile(r'["\x00-\x1f\x7f]|&(?=#)')
_REFERENCE = re.compile(r"&#(\d{1,3});")


def wide_encoding(raw: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding that a byte-order mark announces."""
    return next((encoding for mark, encoding in _MARKS if raw.startswith(mark)), None)


def decode(raw: bytes) -> str:
    """Decode by the byte-order mark, else each line as UTF-8 or Latin-1. Lines end in newlines."""
    if encoding := wide_encoding(raw):
        return re.sub(r"\r\n?", "\n", raw.decode(encoding, "replace"))
    return "\n".join(map(_decode_line, raw.splitlines())).replace("\ufeff", "").rstrip("\x1a")


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("latin-1")


def pairs(text: str) -> Iterator[tuple[str, str]]:
    """Yield each key and its value, in order, passing over all other words."""
    for word in _WORD.finditer(text):
        if word["key"]:
            value = word["double"] or word["single"] or (word["bare"] or "").strip('"')
            yield word["key"], _REFERENCE.sub(lambda found: chr(int(found[1])), value)


def quote(value: str) -> str:
    """Quote a value so that no reader takes any part of it for another pair."""
    return '"' + _UNSAFE.sub(lambda found: f"&#{ord(found[0])};", value) + '"'
