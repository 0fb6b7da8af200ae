"""Whether the units that a program's inputs state agree. Nothing is converted.

A parameter's name says what its file holds, since Madagascar's names mean the same in every program.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.units import METRES, SECONDS, canonical, metres_per_second, speed_parts
from rsfpy.errors import warn

_SPEEDS = ("velocity", "vel", "velz", "v0", "model")
_LENGTHS = ("offset", "sou", "rec", "shotfile", "curv")
_ALONG = {"datum": 1, "shot_time_in": 1, "shot_time_out": 1, "coord": 1, "pick": 2}  # coordinates on an axis
# Files whose own axes enter the equations, and how many of them do.
_GRIDS = {
    "velocity": 1,
    "panel": 2,
    "vel": 3,
    "fft": 3,
    "stable": 3,
    "rtable": 3,
    "table": 3,
    "slo": 3,
    "sls": 3,
}
_SEISMIC, _RADAR = (50, 15e3), (2e7, 3e8)  # m/s
_ROCKS = (300, 8000)
_SAMPLES = 1 << 16  # of a file, enough to tell the size of its values


class _Claim(NamedTuple):
    unit: str  # a plain unit of length or time
    source: str  # what says so, for the message


def unit_complaint(arguments: Sequence[Any], first: str, named: Mapping[str, Any], rank: int) -> str:
    """The first disagreement, if any, among a program's arguments and its named parameters.

    Its equations use `rank` axes of the main input, whose name `first` may say what that holds.
    """
    inputs = [value for value in arguments if isinstance(value, Dataset)]
    files = {key: value for key, value in named.items() if isinstance(value, Dataset)}
    return next(_complaints(inputs, first, files, named, rank), "")


def check_axis_units(datasets: Sequence[Dataset]) -> None:
    """Warn if datasets that are combined sample by sample have an axis in different units."""
    if complaint := unit_complaint(datasets, "", {}, 0):
        warn(complaint)


def _complaints(
    inputs: Sequence[Dataset], first: str, files: Mapping[str, Dataset], named: Mapping[str, Any], rank: int
) -> Iterator[str]:
    if not inputs:
        return
    data, files = inputs[0], {key: _named(key, file) for key, file in files.items()}
    for key, other in [*(("", other) for other in inputs[1:]), *files.items()]:
        yield from _unlike_axes(data, other, any_size=key in ("", "pattern"))
        if key in _ALONG and _differ(unit := _value_unit(other), _axis_unit(axis := data.axis(_ALONG[key]))):
            yield _disagreement(f"{other.name} has unit={unit}", _axis_source(data, _ALONG[key], axis))
    if not rank:
        return
    claims = list(_axis_claims(data, rank))
    if first == "wavelet":  # its other axis only counts sources
        claims = [claim for claim in claims if claim.unit in SECONDS]
    if "offset" in files and _axis_unit(data.axis(2)) in METRES:  # the file takes the place of that axis
        claims = [claim for claim in claims if claim.source != _axis_source(data, 2, data.axis(2))]
    for key, file in files.items():
        claims += _axis_claims(file, _GRIDS.get(key, 0))
        if key in _LENGTHS and (unit := _value_unit(file)) in METRES:
            claims.append(_Claim(unit, f"{file.name} has unit={unit}"))
    lengths, times = ([claim for claim in claims if claim.unit in table] for table in (METRES, SECONDS))
    for alike in (lengths, times):
        yield from (_disagreement(c.source, alike[0].source) for c in alike if c.unit != alike[0].unit)
    length, time = next(iter(lengths), None), next(iter(times), None)
    plain = not (any(named.get(key) for key in ("slowness", "slow", "squared")) or named.get("vel") is False)
    for key, speeds in {first: data, **named, **files}.items():
        if key in _SPEEDS and isinstance(speeds, Dataset):
            yield from _unfit_speed_unit(speeds, length, time)
        if key in _SPEEDS and isinstance(speeds, Dataset | float) and plain and length:
            yield from _unlikely_speed(key, speeds, length, time)


def _unlike_axes(data: Dataset, other: Dataset, any_size: bool) -> Iterator[str]:
    for number, (own, axis) in enumerate(zip(data.axes, other.axes, strict=False), 1):
        untouched = any((a.label, a.unit, a.o, a.d) == ("Distance", "km", 0, 0.1) for a in (own, axis))
        paired = own.n == axis.n > 1 and not untouched  # a mask from spike takes no care of its axes
        if (paired or (any_size and own.n != axis.n)) and _differ(_axis_unit(own), _axis_unit(axis)):
            yield _disagreement(_axis_source(other, number, axis), _axis_source(data, number, own))


def _unfit_speed_unit(file: Dataset, length: _Claim | None, time: _Claim | None) -> Iterator[str]:
    if not (parts := speed_parts(unit := _value_unit(file))):
        return
    pairs = [(claim, part) for claim, part in zip((length, time), parts, strict=True) if claim]
    if length and time and np.isclose(_speed(length.unit, time.unit), _speed(*parts)):
        return  # km/s are m/ms
    if unfit := [claim for claim, part in pairs if claim.unit != part]:
        yield _disagreement(f"{file.name} has unit={unit}", _sources(*unfit))


def _unlikely_speed(key: str, speeds: Dataset | float, length: _Claim, time: _Claim | None) -> Iterator[str]:
    """A speed with no unit of its own is doubted if it is a thousand times too high or too low for rock."""
    value = _peak(speeds) if isinstance(speeds, Dataset) else abs(speeds)
    units = length.unit, time.unit if time else "s"
    speed = value * _speed(*units)
    if value > 0.1 and value != 1 and any(_ROCKS[0] <= speed * factor <= _ROCKS[1] for factor in (1e3, 1e-3)):
        what = f"{speeds.name} reaches {value:g}" if isinstance(speeds, Dataset) else f"{key}={speeds:g}"
        yield f"{what}, which is taken as {'/'.join(units)}, since {_sources(length, time)}; check the units"


def _speed(length: str, time: str) -> float:
    return METRES[length] / SECONDS[time]


def _axis_claims(data: Dataset, rank: int) -> Iterator[_Claim]:
    """The lengths and times in the units of the axes, which may be such as 1/km or s/km²."""
    for number, axis in enumerate(data.axes[:rank], 1):
        for part in re.findall(r"[^\W\d²]+", _axis_unit(axis)) if axis.n > 1 else ():
            if (unit := "s" if part == "hz" else canonical(part)) in METRES or unit in SECONDS:
                yield _Claim(unit, _axis_source(data, number, axis))


def _axis_unit(axis: Axis) -> str:
    """Nothing where spike's default has evidently outlived a step in metres or milliseconds."""
    default = (axis.label, axis.unit) in (("Distance", "km"), ("Time", "s")) and abs(axis.d) >= 1
    transformed = axis.unit == "1/km" and abs(axis.d) * axis.n <= 1
    return "" if default or transformed else canonical(axis.unit)


def _value_unit(file: Dataset) -> str:
    """The file's unit=, unless its values belie it: math and scale pass it on, whatever they compute."""
    unit = canonical(file.attrs.get("unit", ""))
    if parts := speed_parts(unit):
        peak = _peak(file)
        speed = _speed(*parts) * (peak if metres_per_second(unit) or not peak else 1 / peak)
        return unit if any(low <= speed <= high for low, high in (_SEISMIC, _RADAR)) else ""
    if unit in ("m", "ft", "km", "kft"):
        return unit if (_peak(file) <= 30) == unit.startswith("k") else ""
    return "" if unit == "ms" and _peak(file) < 1 else unit


def _peak(file: Dataset) -> float:
    values = np.abs(file.samples(0, min(file.size, _SAMPLES)))
    return float(values[np.isfinite(values)].max(initial=0))


def _differ(one: str, other: str) -> bool:
    """Whether these are two sizes of unit for one quantity."""
    speeds = metres_per_second(one), metres_per_second(other)
    if all(speeds):
        return speeds[0] != speeds[1]
    kinds = (re.sub(r"[a-z]+", _quantity, unit) for unit in (one, other))
    return one != other and len(set(kinds)) == 1


def _quantity(word: re.Match[str]) -> str:
    return "LENGTH" if word[0] in METRES else "TIME" if word[0] in SECONDS else word[0]


def _named(key: str, file: Dataset) -> Dataset:
    return file.with_name(f"{key}=" + file.name * (file.name != Dataset.name))


def _axis_source(data: Dataset, number: int, axis: Axis) -> str:
    return f"{data.name} has unit{number}={axis.unit}"


def _sources(one: _Claim, other: _Claim | None = None) -> str:
    file = one.source.rpartition("unit")[0]
    return f"{one.source} and {other.source.removeprefix(file)}" if other else one.source


def _disagreement(one: str, other: str) -> str:
    return f"{one}, but {other}; nothing is converted, so rescale one, or mend a wrong unit with put"
