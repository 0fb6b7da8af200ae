"""A mute whose edge is set for each trace, and the first arrivals that it may follow."""

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.errors import warn
from rsfpy.moveout.gather_operator import GatherOperator
from rsfpy.moveout.gathers import time_axis
from rsfpy.survey.geometry import Geometry

_BINS = 24  # of offset
_TICK, _WINDOW = 0.008, 4  # energy is summed over so many seconds, and an arrival fills so many of those
_CLEAR = 3.0  # the least rise in energy that is an arrival
_FASTEST = 6000.0  # m/s
_WATER = 1480.0  # m/s: no first arrival is later than one at this speed, but for ...
_WEATHERING = 0.15  # ... these seconds in the slow layer of land


class TopMute(GatherOperator):
    """Weighs each trace by zero before its `edge`, rising as sin² to one `taper` seconds later.

    With `inner` the weight is one less that, so the two mutes add up to the input. It is its own adjoint.
    """

    def __init__(self, data: Dataset, edge: np.ndarray, taper: float, inner: bool = False) -> None:
        time = time_axis(data)
        times, length = time.values.astype(np.float32), np.float32(taper or 1e-3 * time.d)

        def weights(edges: np.ndarray) -> np.ndarray:
            share = np.clip((times - edges[:, None].astype(np.float32)) / length, 0, 1)
            rising = (share > 0) & (share < 1)
            share[rising] = np.sin(np.pi / 2 * share[rising]) ** 2
            return 1 - share if inner else share

        super().__init__(data, [time], weights, [lambda part: edge[part]])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        weights = self.plan(len(models))
        return np.where(weights > 0, models, np.float32(0)) * weights

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._forward(data)


def first_arrivals(data: Dataset, geometry: Geometry) -> np.ndarray:
    """The time of the first arrival on each trace, as one function of offset for the whole line.

    Traces of like offset are averaged, and the arrival is where the energy far exceeds all before it
    (Coppens, 1985, Geophysical Prospecting 33, 1212). It is never later than a direct wave could be,
    so a sea floor is not taken for it.
    """
    time, distance = time_axis(data), np.abs(geometry.offset)
    slack = 0 if geometry.marine else _WEATHERING
    tick = max(1, min(round(_TICK / time.d), time.n // 100))
    searched = (distance.max() / _WATER + slack - time.o) / (tick * time.d) + 4 * _WINDOW
    offsets, energy = _energies(data, geometry, tick, int(np.clip(searched, 1, time.n // tick)))
    onsets, clear = _onsets(energy)
    if not clear.any():
        if not geometry.marine:
            warn(f"no first arrivals stand out in {data.name}, so little is muted; give v0= or picks=")
        return distance / (_WATER if geometry.marine else _FASTEST)
    onsets = np.minimum(time.o + tick * time.d * onsets, offsets / _WATER + slack)
    return np.minimum(_trend(offsets[clear], onsets[clear], distance), distance / _WATER + slack)


def _energies(data: Dataset, geometry: Geometry, tick: int, ticks: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean offset of each bin, and the geometric mean of its traces' relative energy[bin, tick]."""
    distance = np.abs(geometry.offset)
    farthest = distance[geometry.live].max(initial=0) or 1
    # The odd fraction keeps regular offsets off the edges of the bins, where rounding would decide.
    bins = np.minimum(distance / farthest * _BINS + 0.0137, _BINS - 1).astype(int)
    logs, used, first = np.zeros((_BINS, ticks)), np.zeros(len(bins), bool), 0
    data.kept()
    for block in data.blocks(1):
        rows, first = np.arange(first, first + len(block)), first + len(block)
        live = geometry.live[rows]
        parts = block[live, : ticks * tick].reshape(-1, ticks, tick).astype(float)
        energy = np.einsum("ijk,ijk->ij", parts, parts)
        level = energy.mean(axis=1)
        good = np.isfinite(level) & (level > 0)
        used[rows := rows[live][good]] = True
        relative = np.log(energy[good] / level[good, None] + 1e-3)
        for number in np.unique(bins[rows]):
            logs[number] += relative[bins[rows] == number].sum(axis=0)
    counts, sums = (np.bincount(bins[used], weights, _BINS) for weights in (None, distance[used]))
    filled = counts > 0
    return sums[filled] / counts[filled], np.exp(logs[filled] / counts[filled, None])


def _onsets(energy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The tick at which each row of `energy` rises, and whether it does so clearly."""
    sums = np.pad(energy, ((0, 0), (1, _WINDOW))).cumsum(axis=1)
    coming = (sums[:, _WINDOW:] - sums[:, :-_WINDOW]) / _WINDOW
    peak = coming.max(axis=1, keepdims=True)
    # Where little comes before, the quietest part stands in for the noise.
    quiet = coming[:, :-_WINDOW].min(axis=1, keepdims=True)
    before = (sums[:, :-_WINDOW] + _WINDOW * quiet) / (np.arange(coming.shape[1]) + _WINDOW)
    rise = coming / (before + 0.01 * peak)
    most = rise.max(axis=1)
    reached = (rise >= np.minimum(0.6 * most, 2 * _CLEAR)[:, None]).argmax(axis=1)
    return np.where(reached, reached + _WINDOW - 1.0, 0), most > _CLEAR  # the window's end touches it


def _trend(offsets: np.ndarray, times: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Each time is replaced by a line through its neighbours that ignores strays (Theil and Sen's)."""
    if len(offsets) < 2:
        return np.interp(wanted, offsets, times)
    smooth, slopes = np.empty_like(times), np.empty_like(times)
    for k, offset in enumerate(offsets):
        near = slice(start := max(min(k - 3, len(offsets) - 7), 0), start + 7)
        x, t = offsets[near], times[near]
        i, j = np.triu_indices(len(x), 1)
        slopes[k] = max(np.median((t[j] - t[i]) / (x[j] - x[i])), 0)
        smooth[k] = np.median(t + slopes[k] * (offset - x))
    beyond = slopes[0] * np.minimum(wanted - offsets[0], 0) + slopes[-1] * np.maximum(wanted - offsets[-1], 0)
    return np.interp(wanted, offsets, np.maximum.accumulate(smooth)) + beyond
