"""Units of length, time and speed, however a header spells them."""

import re

METRES = {"km": 1000.0, "m": 1.0, "cm": 0.01, "mm": 0.001, "kft": 304.8, "ft": 0.3048}
SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
KM_PER_S_BELOW = 30  # no seismic wave is faster in km/s, or slower in m/s

_WORDS = {
    "km": "kilometer kilometre km",
    "m": "meter metre",
    "cm": "centimeter centimetre",
    "mm": "millimeter millimetre",
    "kft": "kilofeet kilofoot",
    "ft": "feet foot",
    "s": "sec second",
    "ms": "msec millisec millisecond",
    "us": "µs μs usec µsec μsec microsec microsecond",
    "ns": "nsec nanosec nanosecond",
}
_SPELLINGS = {
    word + end: unit for unit, words in _WORDS.items() for word in words.split() for end in ("", "s")
}
_SPELLINGS |= {"mps": "m/s", "fps": "ft/s"}
_PER = re.compile(r"(\w+)(?:\s*/\s*|\s+per\s+)(\w+)|(\w+)[\s.*·]+(\w+?)(?:\^?-1|⁻¹)")


def canonical(unit: str) -> str:
    """The short spelling of a unit. One that is not known is only put in lower case.

    >>> [canonical(unit) for unit in ("Metres", "msec", "feet per second", "km s-1", "Hz")]
    ['m', 'ms', 'ft/s', 'km/s', 'hz']
    """
    text = unit.strip().strip("()[]").strip().lower()
    if ratio := _PER.fullmatch(text):
        return "/".join(_SPELLINGS.get(word, word) for word in ratio.groups() if word)
    return _SPELLINGS.get(text, text)


def metres(unit: str) -> float | None:
    """The metres in a unit of length; None for any other unit."""
    return METRES.get(canonical(unit))


def seconds(unit: str) -> float | None:
    """The seconds in a unit of time; None for any other unit."""
    return SECONDS.get(canonical(unit))


def speed_parts(unit: str) -> tuple[str, str] | None:
    """The units of length and of time in a unit of speed or of slowness; None for any other unit.

    >>> speed_parts("m/sec"), speed_parts("s/km"), speed_parts("m")
    (('m', 's'), ('km', 's'), None)
    """
    above, _, below = canonical(unit).partition("/")
    length, time = (above, below) if above in METRES else (below, above)
    return (length, time) if length in METRES and time in SECONDS else None


def metres_per_second(unit: str) -> float | None:
    """The m/s in a unit of speed; None for any other unit, a slowness included."""
    length, _, time = canonical(unit).partition("/")
    return METRES[length] / SECONDS[time] if length in METRES and time in SECONDS else None
