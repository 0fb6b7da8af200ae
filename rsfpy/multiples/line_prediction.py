"""The surface multiples of a 2-D line (Verschuur, Berkhout and Wapenaar, 1992). At each frequency,

    M(s, r) = -sqrt(iω/2π)/v  Σ_x  [C P₀](s, x)  P(x, r)  Δx

where x runs along the surface, P is the data, P₀ their primaries and C the obliquity, a filter along x.
The first factor undoes what the sum does to a wavelet, so that M has that of the data convolved with itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Annotated, Literal

import numpy as np

from rsfpy.compute.device import CPU
from rsfpy.compute.threads import share
from rsfpy.data.dataset import Dataset
from rsfpy.data.units import KM_PER_S_BELOW
from rsfpy.errors import require
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.multiples.kernels.bounces import sum_bounces
from rsfpy.multiples.shot_line import ShotLine, traces_of
from rsfpy.multiples.wavefield import Wavefield, interpolation
from rsfpy.params.types import Bounds, NonNegative, Positive
from rsfpy.signal.lengths import even_fast_length, fast_length

_WATER = 1500.0
_GRAZING = 0.3  # the least cosine that is divided by
_ONSET = 0.03  # of the strongest multiple in a trace
_FAR_TAPER = 0.1  # of the longest offset


@dataclass(frozen=True, kw_only=True)
class Recording:
    """
    Parameters
    ----------
    tpow : the power of time by which the data were gained; it is undone, and given to the prediction
    source : point for field data; line for those of a 2-D modeller, which spread less
    ghosts : whether the data still have their source and receiver ghosts, which changes the obliquity
    direct : the seconds on each side of the direct wave that are left out; 0 if it has been removed
        (default: two periods)
    vwater : the velocity of the water, in km/s or in the survey's unit (default: 1500 m/s)
    """

    tpow: float = 0.0
    source: Literal["point", "line"] = "point"
    ghosts: bool = True
    direct: NonNegative | None = None
    vwater: Positive | None = None


@dataclass(frozen=True, kw_only=True)
class Summation:
    """
    Parameters
    ----------
    aperture : how far beyond its source and its receiver a multiple may meet the surface, in the survey's
        unit; steep dips and deep water need more (default: a third of the longest offset)
    refine : the places summed for each receiver (default: 2 if 1 would alias the sum)
    fmax : the highest frequency predicted, in Hz (default: from the data)
    """

    aperture: Positive | None = None
    refine: Annotated[int, Bounds(1, 4)] | None = None
    fmax: Positive | None = None


class LinePrediction:
    """Predicts shot after shot, holding only the part of the line that one shot's multiples can reach."""

    def __init__(
        self,
        line: ShotLine,
        data: Dataset,
        primaries: Dataset | None,
        recording: Recording,
        summation: Summation,
    ) -> None:
        self._line, self._ghosts, time = line, recording.ghosts, line.time
        vwater = recording.vwater
        self._velocity = _WATER
        if vwater is not None:
            self._velocity = vwater * (1000 if vwater < KM_PER_S_BELOW else line.metres)
        self._length = even_fast_length(2 * time.n + int(abs(time.o) / time.d))
        # A point source becomes a line source if its traces are gained by the root of time.
        power = 0.5 * (recording.source == "point") - recording.tpow
        self._gain = (np.maximum(time.values, max(time.d, 0.02 * time.last)) ** power).astype(np.float32)
        self._live, energy, self._peak = self._surveyed(data)
        frequencies = np.fft.rfftfreq(self._length, time.d)
        usual, high, top = frequencies[np.searchsorted(energy, np.array([0.5, 0.95, 0.9995]) * energy[-1])]
        self._frequencies = frequencies[
            : max(2, np.searchsorted(frequencies, summation.fmax or top, "right"))
        ]
        self._period = 1 / max(usual, frequencies[1])
        self._direct = 2 * self._period if recording.direct is None else recording.direct
        self._step = line.step / (summation.refine or 1 + (2 * high * line.step > self._velocity))
        offsets = line.offsets[np.concatenate(line.shots)] / self._step
        self._far = int(np.abs(offsets).max() + 0.1)
        aperture = (
            self._far / 3 if summation.aperture is None else summation.aperture * line.metres / self._step
        )
        require(aperture >= 2, f"aperture= reaches under two receivers, which are {line.step:.3g} m apart")
        self._aperture = min(int(aperture), self._far)
        self._receivers = np.arange(np.floor(offsets.min() + 0.05), np.ceil(offsets.max() - 0.05) + 1).astype(
            int
        )
        self._bounces = np.arange(
            min(self._receivers[0], 0) - self._aperture, max(self._receivers[-1], 0) + self._aperture + 1
        )
        self._held = len(self._bounces), self._far + 1, len(self._frequencies)
        require_memory(
            12 * np.prod(self._held, dtype=float), "with this fmax=, aperture= and refine=, a shot"
        )
        self._data = self._wavefield(data)
        self._primaries = self._data if primaries is None else self._wavefield(primaries)

    def _surveyed(self, data: Dataset) -> tuple[np.ndarray, np.ndarray, float]:
        """Which traces are live, the energy up to each frequency, and the largest sample."""
        live, power, peak = self._line.usable.copy(), np.zeros(self._length // 2 + 1), 0.0
        for rows in self._line.shots:
            traces = traces_of(data, rows)
            sizes = np.abs(traces).max(axis=1)
            require(np.isfinite(sizes[live[rows]]).all(), f"{data.name} holds NaN or infinite values")
            live[rows] &= sizes > 0
            if (used := np.flatnonzero(live[rows])).size:
                few, peak = used[:: len(used) // 8 + 1], max(peak, float(sizes[used].max()))
                power += (np.abs(CPU.fft("rfft", traces[few] / sizes[few, None], self._length)) ** 2).sum(0)
        require(peak > 0, f"{data.name} holds only zeros")
        return live, power.cumsum(), peak

    def _wavefield(self, data: Dataset) -> Wavefield:
        read, window = partial(self._physical, data), len(self._bounces) + 2 * self._far
        return Wavefield(self._line, read, self._live, self._step, self._velocity, window)

    def _physical(self, data: Dataset, rows: np.ndarray) -> np.ndarray:
        """The reflections as a line source would give them, in units of the largest sample."""
        traces = traces_of(data, rows) / np.float32(self._peak) * self._gain
        require(np.isfinite(traces).all(), f"{data.name} holds NaN or infinite values")
        if self._direct:
            late = self._line.time.values - np.abs(self._line.offsets[rows, None]) / self._velocity
            traces *= _ramp(4 * np.abs(late) / self._direct - 3)
        return traces

    def _spectra(self, field: Wavefield, node: int, offsets: np.ndarray) -> np.ndarray:
        taper = _ramp((self._far + 1 - np.abs(offsets)) / (_FAR_TAPER * self._far))
        traces = field.between(node, node + offsets) * taper[:, None]
        return CPU.fft("rfft", traces, self._length)[:, : len(self._frequencies)]

    def _filter(self) -> np.ndarray:
        """All but the product, as [wavenumber, frequency].

        The obliquity is the cosine of the angle at the surface. The product has two ghosts more than a
        multiple does, and each grows as that cosine.
        """
        f, time = self._frequencies, self._line.time
        k = np.fft.fftfreq(fast_length(3 * len(self._bounces) // 2), self._step)[:, None]
        sine = np.abs(k) * self._velocity / np.maximum(f, f[1])
        cosine = np.sqrt((1 - sine**2).clip(0))
        obliquity = _ramp((1.3 - sine) / 0.3) / np.hypot(cosine, _GRAZING * sine) if self._ghosts else cosine
        scale = -np.sqrt(1j * f) * self._step / self._velocity * _ramp(10 * (1 - f / f[-1]))
        return np.asarray(obliquity * scale * np.exp(-2j * np.pi * f * time.o), np.complex64)

    def shots(self) -> Iterator[np.ndarray]:
        """The multiples of each shot, as [trace, time]."""
        line, step, bounces, receivers = self._line, self._step, self._bounces, self._receivers
        beyond = np.maximum(
            np.minimum(receivers, 0)[:, None] - bounces, bounces - np.maximum(receivers, 0)[:, None]
        )
        weights, shaping = _ramp(2 - 2 * beyond / self._aperture), self._filter()
        ring = np.empty(self._held, np.complex64)
        held: dict[int, int] = {}

        @lru_cache(16)
        def at_node(node: int) -> np.ndarray:
            for place in (node + bounces).tolist():
                if held.get(slot := place % len(ring)) != place:
                    ring[slot], held[slot] = self._spectra(self._data, place, np.arange(self._far + 1)), place
            waves = CPU.fft("fft", self._spectra(self._primaries, node, bounces), len(shaping), 0)
            shot = CPU.fft("ifft", waves * shaping, len(shaping), 0)[: len(bounces)]
            out = np.zeros((len(receivers), shot.shape[1]), np.complex64)
            share(sum_bounces, len(out), shot, int(node + bounces[0]), ring, node + receivers, weights, out)
            return CPU.fft("irfft", out, self._length)[:, : line.time.n]

        for number in progress(len(line.shots)):
            rows, place = line.shots[number], line.sources[number] / step
            nodes = int(place) + np.arange(-1, 3)
            around = interpolation(nodes, round(place) if abs(place - round(place)) < 0.05 else place, 1)
            regular = np.sum([weight * at_node(int(nodes[k])) for k, weight in around], axis=0)
            traces = np.zeros((len(rows), line.time.n), np.float32)
            for trace, offset in zip(traces, line.nodes(rows, step), strict=True):
                trace += sum(weight * regular[k] for k, weight in interpolation(receivers, offset, 1))
            yield self._muted(traces) * (self._live[rows, None] * np.float32(self._peak) / self._gain)

    def _muted(self, traces: np.ndarray) -> np.ndarray:
        """Matching filters would fit the faint tail before the first multiple, and ring at a cut end."""
        time, sizes = self._line.time, np.abs(traces)
        onset = (sizes > _ONSET * sizes.max(axis=1, keepdims=True)).argmax(axis=1)
        periods = np.arange(time.n) * (time.d / self._period)
        return traces * _ramp(2 + periods - periods[onset, None]) * _ramp(2 * periods[::-1])


def _ramp(x: np.ndarray) -> np.ndarray:
    """From 0 to 1, smoothly, as x does."""
    return np.sin(np.pi / 2 * x.clip(0, 1), dtype=np.float32) ** 2
