from pathlib import Path
from typing import Literal

import numpy as np

from rsfpy import Axis, Dataset, program, write
from rsfpy.errors import require, warn
from rsfpy.runner.parameters import Natural

_KILOMETRES = {"km": 1.0, "m": 1e-3, "ft": 0.3048e-3, "kft": 0.3048}
_SPELLINGS = {"meter": "m", "metre": "m", "kilometer": "km", "kilometre": "km", "feet": "ft", "foot": "ft"}


@program
def gather(
    data: Dataset,
    *,
    unit: Literal["m", "km", "ft", "kft"] | None = None,
    half: bool | None = None,
    number: Natural = 0,
    offsets: Path | None = None,
) -> Dataset:
    """Bring one CMP gather into standard form: seconds, and full offsets in km that increase.

    Times are taken to be in ms if unit1 says so, or if there is no unit1 and d1 exceeds 0.1.

    Parameters
    ----------
    unit : of the input's offsets (default: unit2; without one, m if any offset exceeds 30, else km)
    half : the input has half-offsets (default: y if label2 has the word "half")
    number : which gather of the file, counted from 0
    offsets : write the offset of each trace to this file
    """
    time, axis = data.expect("float", "int", "short").leading(2)
    require(number < data.count(2), f"number={number}, but {data.name} has {data.count(2)} gather(s)")
    traces, x = data.samples(number * time.n * axis.n, time.n * axis.n).reshape(axis.n, -1), axis.values
    require(np.ptp(x) > 0, f"{data.name} has no range of offsets; need a gather, with offsets on axis 2")
    if (axis.o, axis.d, axis.unit, unit) == (0, 1, "", None):
        warn(f"{data.name} has no offsets; set o2= and d2=")
    written = axis.unit.lower().removesuffix("s")
    length = unit or _SPELLINGS.get(written, written) or ("m" if np.abs(x).max() > 30 else "km")
    require(length in _KILOMETRES, f"{data.name} has unit2={axis.unit}; say unit=m, km or ft")
    x = x * _KILOMETRES[length] * (2 if ("half" in axis.label.lower() if half is None else half) else 1)
    x = np.abs(x) if x.max() <= 0 else x
    order = np.argsort(x, kind="stable")
    offset = Axis(len(x), x.min(), np.ptp(x) / (len(x) - 1), "Offset", "km")
    seconds = 1e-3 if time.unit.lower() in ("ms", "msec") or (not time.unit and time.d > 0.1) else 1.0
    if offsets:
        write(offsets, Dataset(x[order], [offset]))
    return data.derive(
        traces[order], [Axis(time.n, time.o * seconds, time.d * seconds, "Time", "s"), offset], np.float32
    )
