"""Where the ticks of an axis go, and what is written at them."""

import math
from dataclasses import replace

import numpy as np

from rsfpy.figures.frame import round_step
from rsfpy.figures.model import Scale
from rsfpy.figures.render.lettering import Text, typeset

_MOST = 200


def labelled_ticks(scale: Scale, length: float, size: float) -> list[tuple[float, Text]]:
    """Each tick's fraction of the axis and its number: as many as have room along `length` points."""
    horizontal = scale.side in ("top", "bottom")
    free = replace(scale.ticks, format=None) == type(scale.ticks)()
    for count in range(tick_budget(length, size), 0, -1):
        values = tick_values(scale, count)
        places = scale.fraction(values)
        texts = [typeset(label, size) for label in tick_labels(scale, values)]
        needed = max((text.width + 0.7 * size if horizontal else text.height for text in texts), default=0)
        gap = np.abs(np.diff(places)).min(initial=1) * length
        if gap >= needed or not free:
            break
    every = max(
        1, math.ceil(0.9 * needed / max(gap, 1e-3))
    )  # ticks that were asked for stay, some without numbers
    blank = typeset("", size)
    return [(place, blank if i % every else texts[i]) for i, place in enumerate(places.tolist())]


def tick_budget(length: float, size: float) -> int:
    return min(max(int(length / (3.2 * max(size, 5))), 5), 8)


def tick_values(scale: Scale, intervals: int) -> np.ndarray:
    """Round values that cut the axis into no more than about `intervals`, unless the user chose otherwise."""
    low, high = sorted([scale.start, scale.end])
    ticks = scale.ticks
    if ticks.count == 0:
        return np.empty(0)
    intervals = ticks.count or intervals
    if scale.log and not ticks.step and high / low >= 10:
        return _log_values(low, high, intervals)
    step = abs(ticks.step or 0)
    if step * _MOST < high - low:
        step = round_step((high - low) / intervals)
    origin = ticks.origin or 0.0
    first, last = math.ceil((low - origin) / step - 1e-6), math.floor((high - origin) / step + 1e-6)
    values = origin + step * (float(first) + np.arange(last - first + 1))
    values[np.abs(values) < 1e-9 * step] = 0
    if ticks.count and ticks.step and ticks.origin is not None:
        return values[(values - origin) / ticks.step > -0.5][:: 1 if ticks.step > 0 else -1][: ticks.count]
    return values


def tick_labels(scale: Scale, values: np.ndarray) -> list[str]:
    if scale.ticks.format:
        return [(scale.ticks.format % value).strip() for value in values]
    largest = np.abs(values).max(initial=0)
    if scale.log:
        plain = largest < 1e5 and values.min(initial=1) > 5e-4
        labels = [f"{value:.12g}" if plain else _scientific(value) for value in values]
    elif largest >= 1e7 or 0 < largest < 1e-3:
        labels = [_scientific(value) for value in values]
    else:
        slack = 1e-4 * np.abs(np.diff(values)).min(initial=largest)
        decimals = next(
            (n for n in range(15) if np.abs(values.round(n) - values).max(initial=0) <= slack), 15
        )
        labels = [f"{value:.{decimals}f}" for value in values]
    return [label.replace("-", "−") for label in labels]


def _log_values(low: float, high: float, intervals: int) -> np.ndarray:
    decades = math.log10(high) - math.log10(low)
    powers = np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    digits = [1, 2, 5] if 3 * decades <= intervals or decades < 2 else [1]
    values = np.outer(10.0 ** powers[powers % math.ceil(decades / intervals) == 0], digits).ravel()
    return values[(values >= low * (1 - 1e-6)) & (values <= high * (1 + 1e-6))]


def _scientific(value: float) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.11e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    return f"{mantissa}×" * (mantissa != "1") + rf"10\^{int(exponent)}\_"
