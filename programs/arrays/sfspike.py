import math
from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from rsfpy import Axis, Dataset, Natural, PerAxis, program, require, warn
from rsfpy.arrays.grid import Grid
from rsfpy.data.samples import BLOCK_BYTES
from rsfpy.params.types import stretched

T = TypeVar("T")


@program
def spike(
    like: Dataset | None = None,
    *,
    grid: Grid,
    nsp: Natural = 1,
    mag: list[float] | None = None,
    k_: PerAxis[list[float]],
    l_: PerAxis[list[float]],
    p_: PerAxis[list[float]],
    title: str | None = None,
) -> Dataset:
    """Make spikes, boxes, planes and constants.

    Axis 1 is Time in steps of 0.004 s and the others are Distance in steps of 0.1 km, unless
    parameters or an input say otherwise. Lists have a value for each spike; the last one repeats.

    Parameters
    ----------
    nsp : number of spikes
    mag : amplitude of each spike (default: 1)
    k# : first sample of each spike on axis #, counted from 1; 0, the default, fills the axis
    l# : last sample of each spike on axis #, which makes it a box (default: k#)
    p# : slope of each spike, in samples of axis 1 for each sample of axis #
    title : title of the output, for plots
    """

    def default(k: int) -> Axis:
        usual = Axis(1, 0, 0.004, "Time", "s") if k == 1 else Axis(1, 0, 0.1, "Distance", "km")
        if like is None or k > len(like.axes):
            return usual
        return like.axis(k) if like.axis(k).stepped else like.axis(k).replace(d=usual.d)

    def each(values: list[T] | None, default: T, name: str) -> np.ndarray:
        if values and len(values) > nsp > 0:
            warn(f"{name}= has {len(values)} values, but nsp={nsp} uses only the first {nsp}")
        return np.array(stretched(values and values[: nsp or 1], nsp or 1, default, name))[:nsp]

    axes = grid.axes(default, 0 if like is None else len(like.axes))
    axes = [axis.replace(label=axis.label.strip(), unit=axis.unit.strip()) for axis in axes]
    numbers, sizes = range(1, len(axes) + 1), [axis.n for axis in axes]
    for key, family in (("k", k_), ("l", l_)):
        for k, positions in family.items():
            if k > len(axes):
                warn(f"{key}{k}= has no effect without n{k}=")
            elif nsp:
                if any(position % 1 for position in positions[:nsp]):
                    warn(f"{key}{k}= counts whole samples; as in Madagascar, fractions are dropped")
                last = int(max(positions[:nsp]))
                require(last <= sizes[k - 1], f"{key}{k}={last} is beyond n{k}={sizes[k - 1]}")
    for k in l_.keys() - k_.keys():
        warn(f"l{k}= has no effect without k{k}=")
    firsts = np.array([each(k_.get(k), 0, f"k{k}") for k in numbers]).T.clip(-(2**31)).astype(int)
    lasts = np.array([each(l_[k], 0, f"l{k}") if k in l_ else firsts[:, k - 1] for k in numbers]).T
    lasts = lasts.clip(-(2**31)).astype(int)
    slopes = np.array([each(p_.get(k), 0.0, f"p{k}") for k in numbers], np.float32).T
    spikes = list(zip(each(mag, 1.0, "mag"), firsts, lasts, slopes, strict=True))

    def produce() -> Iterator[np.ndarray]:
        count, step = math.prod(sizes[1:]), max(1, BLOCK_BYTES // (4 * sizes[0]))
        for start in range(0, count, step):
            traces = np.zeros((min(step, count - start), sizes[0]), np.float32)
            places = np.unravel_index(start + np.arange(len(traces)), [*sizes[1:], 1], order="F")[:-1]
            for amplitude, first, last, slope in spikes:
                _draw(traces, places, amplitude, first, last, slope)
            yield traces

    result = Dataset.from_blocks(produce, axes) if like is None else like.derive(produce, axes, np.float32)
    return result if title is None else result.with_attrs(title=title)


def _draw(
    traces: np.ndarray,
    places: tuple[np.ndarray, ...],
    amplitude: float,
    first: np.ndarray,
    last: np.ndarray,
    slope: np.ndarray,
) -> None:
    """Add one box to the traces at `places` on axes 2, 3, ..., sheared by linear interpolation."""
    inside, shift = np.ones(len(traces), bool), np.zeros(len(traces), np.float32)
    for place, low, high, dip in zip(places, first[1:], last[1:], slope[1:], strict=True):
        if low * high > 0:  # a box at negative positions misses every trace
            inside &= (low <= place + 1) & (place < high)
        shift += dip * (place - low).astype(np.float32)
    rows, n = np.flatnonzero(inside), traces.shape[1]
    whole = np.floor(shift[rows])
    late = shift[rows] - whole
    low, high = (first[0] - 1, last[0]) if first[0] > 0 else (0, n)
    top, end = (np.clip(whole.astype(float) + edge, 0, n).astype(int) for edge in (low, high))
    span = range(top.min(initial=n), end.max(initial=0))
    samples = np.arange(span.start, span.stop)
    box = ((top[:, None] <= samples) & (samples < end[:, None])) * np.float32(amplitude)
    traces[rows, span.start : span.stop] += box * (1 - late[:, None])
    if late.any():
        traces[rows, span.start + 1 : span.stop + 1] += (box * late[:, None])[:, : max(0, n - 1 - span.start)]
