"""Automatic first-break picks, and the files that hold them."""

from dataclasses import dataclass

import numpy as np

from rsfpy.compute.threads import share
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.land.kernels.first_breaks import periods, pick
from rsfpy.land.static_shift import time_unit
from rsfpy.land.time_terms import fit_time_terms
from rsfpy.survey.geometry import Geometry, geometry_of

GOOD = 0.5  # the quality of an arrival with twice the amplitude of the noise, just where it is expected
_GUIDED_PASSES = 2
_FEWEST = 12  # picks that can guide one another


@dataclass(frozen=True)
class Picks:
    """A time in s for each trace, and a quality from 0, for no pick, to 1."""

    geometry: Geometry
    times: np.ndarray
    quality: np.ndarray

    def as_dataset(self, traces: Dataset) -> Dataset:
        """With a time and a quality in place of the samples of the `traces`."""
        values = np.stack([self.times, self.quality], axis=1)
        return traces.derive(
            values.reshape(*traces.shape[:-1], 2), traces.axes_with(1, Axis(2))
        ).with_headers(self.geometry.headers)

    @classmethod
    def from_dataset(cls, data: Dataset) -> "Picks":
        """A file with one value a trace has only times, of which those above 0 are picks."""
        columns = data.expect("float", "double").axis(1).n
        require(columns <= 2, f"{data.name} has n1={columns}; need picks, as firstbreaks writes them")
        geometry, values = geometry_of(data), data.array.reshape(-1, columns).astype(float)
        valid = np.isfinite(values).all(axis=1) & geometry.live
        quality = values[:, 1] if columns == 2 else values[:, 0] > 0
        return cls(geometry, np.where(valid, values[:, 0], 0), np.where(valid, quality, 0.0))


def first_breaks(data: Dataset, geometry: Geometry, period: float | None = None) -> Picks:
    """Pick each trace alone, by the rise of its energy (Coppens, 1985); then again, guided by all the others.

    The guide is a fit of time terms. `period` is that of the arrivals, in s.
    """
    time, live = data.axis(1), geometry.live
    require(time.d > 0, f"{data.name} has d1={time.d:g}; need a time step above 0")
    step = time.d * time_unit(data)
    start = time.o * time_unit(data) + geometry.lateness
    data.kept()
    samples = max(_usual_period(data, live) if period is None else period / step, 4.0)
    guides, polarity = np.full(len(live), np.nan), 0.0
    found, contrast = _picked(data, samples, guides, polarity)
    for turn in range(_GUIDED_PASSES):
        used = live & (abs(contrast) > (2 if turn else 3))
        if used.sum() < _FEWEST or not geometry.station_spacing:
            break
        # At first, a shot or station whose picks are all far from its neighbours' is tried as one of them.
        terms = fit_time_terms(
            geometry, start + step * found, used, samples * step / 16, 3 if turn else np.inf
        )
        guides = (terms.times - start) / step
        # Beside the shot, the wave comes straight up, and the others say little about it.
        guides[abs(geometry.offset) < 0.4 * geometry.station_spacing] = np.nan
        vote = np.sum(terms.weights * np.sign(contrast)) / terms.weights.sum()
        again = _picked(data, samples, guides, float(np.sign(vote)) * (abs(vote) > 0.2))
        stands = (abs(again[1]) < 2) & (abs(contrast) > 5)  # a clear pick, and nothing where the guide says
        found, contrast = np.where(stands, (found, contrast), again)
    astray = np.nan_to_num(found - guides) / samples
    quality = live * (1 - 1 / np.maximum(abs(contrast), 1)) / (1 + 4 * astray**2)
    return Picks(geometry, np.where(quality > 0, start + step * found, 0), quality)


def _usual_period(data: Dataset, live: np.ndarray) -> float:
    """In samples. The median over the traces is not moved by gains, ground roll or a few noisy ones."""
    each, done = np.zeros(len(live)), 0
    for block in data.blocks(1):
        periods(block, each[done : done + len(block)])
        done += len(block)
    each = each[live & (each > 0)]
    return min(float(np.median(each)), data.axis(1).n / 8) if len(each) else 0.0


def _picked(
    data: Dataset, period: float, guides: np.ndarray, polarity: float
) -> tuple[np.ndarray, np.ndarray]:
    def work(start: int, stop: int, block: np.ndarray, first: int) -> None:
        rows, scratch = slice(first + start, first + stop), np.empty((3, block.shape[1] + 1))
        pick(block[start:stop], period, guides[rows], polarity, scratch, out[rows])

    out, done = np.zeros((len(guides), 2)), 0
    for block in data.blocks(1):
        share(work, len(block), block, done)
        done += len(block)
    return out[:, 0], out[:, 1]
