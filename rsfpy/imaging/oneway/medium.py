"""A slowness model as layers on the grid of a wavefield, each with its reference slownesses."""

import functools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from rsfpy.compute.jit import whole_vectors
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.params.types import Count, Natural, NonNegative, Positive

_SLAB = 1 << 16  # samples of the layers that are prepared at once


@dataclass(frozen=True)
class Extrapolation:
    """How a wavefield is stepped in depth.

    Parameters
    ----------
    nrmax : the most reference slownesses in a layer; 1 is plain split-step
    dtmax : references differ by more than this in the time that they take to cross a layer
    eps : damping against wraparound in time: the imaginary part of the frequency, in frequency steps
    pmx, pmy : zeros added on x and on y, against wraparound in space; transforms are fastest where the
        padded length has small prime factors
    tmx, tmy : the samples tapered at each end of x and of y, in every step
    verb : has no effect; a terminal shows progress
    ompnth, ompchunk : have no effect; RSF_THREADS sets the number of threads
    """

    nrmax: Count = 1
    dtmax: Positive = 0.004
    eps: NonNegative = 0.01
    pmx: Natural = 0
    pmy: Natural = 0
    tmx: Natural = 0
    tmy: Natural = 0
    verb: bool = False
    ompnth: int = 0
    ompchunk: int = 1
    ignored: ClassVar[re.Pattern[str]] = re.compile(
        r"--readwrite|incore|nsc|jw"
    )  # Madagascar's recipes pass them


class Layer(NamedTuple):
    """The step to a level. Slownesses are times across a step, and the first level has no references."""

    level: int
    start: np.ndarray
    end: np.ndarray
    references: np.ndarray


class Medium:
    """The model `slowness`, on axes (x, y, z), as a wavefield on axes `x` and `y` meets it.

    Values at the points of a level are flat arrays: the padded grid, and then zeros up to a whole vector.
    """

    def __init__(self, slowness: Dataset, x: Axis, y: Axis, how: Extrapolation, twoway: bool) -> None:
        self.x, self.y, self.z, self.how = x, y, slowness.axis(3), how
        self._file, name = slowness.expect("float"), slowness.name
        require(slowness.count(3) == 1, f"{name} has {slowness.sizes}; need one model, on axes x, y and z")
        flat = self.z.n == 1 and slowness.axis(2).n > 1 and y.n == 1
        require(not flat, f"{name} has {slowness.sizes}; need axes x, y and z, with n2=1 in 2-D")
        require(self.z.d > 0, f"{name} has d3={self.z.d:g}; need a positive step in depth")
        self.padded = y.n + how.pmy, x.n + how.pmx
        self.points = whole_vectors(math.prod(self.padded))
        require_memory(64.0 * self.points, f"a level of {self.padded[1]} x {self.padded[0]} points")
        self._scale = self.z.d * (2 if twoway else 1)
        self._columns, self._lines = self._nearest(x, 1), self._nearest(y, 2)
        ky, kx = (
            _wavenumbers(n, axis, k) * self.z.d
            for n, axis, k in zip(self.padded, (y, x), (2, 1), strict=True)
        )
        self.k2 = np.zeros(self.points, np.float32)
        self.k2[: ky.size * kx.size] = np.minimum(ky[:, None] ** 2 + kx**2, 1e6).ravel()
        self.inside = self._flat(np.ones((1, y.n, x.n)))
        self.taper = self._flat((_taper(y.n, how.tmy)[:, None] * _taper(x.n, how.tmx))[None])

    def grid(self, flat: np.ndarray) -> np.ndarray:
        """A view of [row, point] as [row, y, x], with the padding."""
        return flat[:, : math.prod(self.padded)].reshape(-1, *self.padded)

    def cropped(self, flat: np.ndarray) -> np.ndarray:
        return self.grid(flat)[:, : self.y.n, : self.x.n]

    def volume(self, *count: int, dtype: type = np.float32) -> np.ndarray:
        """Zeros on [z, y, x], or `count` such volumes."""
        shape = (*count, self.z.n, self.y.n, self.x.n)
        require_memory(math.prod(shape) * np.dtype(dtype).itemsize, f"a volume of {self.z.n} levels")
        return np.zeros(shape, dtype)

    def slabs(self, upward: bool = False, most: int = _SLAB) -> Iterator[list[Layer]]:
        """The layers in the order of travel, at `most` so many at a time. Only these are in memory."""
        size = max(1, min(most, _SLAB // self.points))
        tops = range(0, self.z.n, size)[:: -1 if upward else 1]
        for top in map(tops.__getitem__, progress(len(tops))):
            levels = range(top, min(top + size, self.z.n))
            first = max(top - 1, 0)
            values = self._levels(first, min(levels.stop + 1, self.z.n))
            slowness = self._flat(values[:, self._lines[:, None], self._columns])
            references = [self._references(row) for row in np.sort(values.reshape(len(values), -1))]
            slab = []
            for level in levels[:: -1 if upward else 1]:
                end, start = level - first, level - first + (1 if upward else -1)
                if 0 <= start < len(values):
                    between = _between(references[min(start, end)], references[max(start, end)])
                    slab.append(Layer(level, slowness[start], slowness[end], between))
                else:
                    slab.append(Layer(level, slowness[end], slowness[end], np.empty(0, np.float32)))
            yield slab

    def _levels(self, start: int, stop: int) -> np.ndarray:
        x, y = self._file.leading(2)
        values = self._file.samples(start * y.n * x.n, (stop - start) * y.n * x.n)
        usable = values.min() >= 0 and np.isfinite(values.max())
        require(usable, f"{self._file.name} must hold finite slownesses, and no negative ones")
        return values.reshape(-1, y.n, x.n) * np.float32(self._scale)

    def _references(self, ordered: np.ndarray) -> list[float]:
        """Evenly spaced quantiles of a level's slownesses, less those that are too near the one before."""
        spread, least = float(ordered[-1] - ordered[0]), self.how.dtmax
        kept: list[float] = []
        for value in ordered[_ranks(int(min(self.how.nrmax, 1 + spread / least)), len(ordered))].tolist():
            if not kept or value - kept[-1] > least:
                kept.append(value)
        return kept

    def _nearest(self, axis: Axis, number: int) -> np.ndarray:
        """The sample of the model that stands for each of the wavefield's."""
        own = self._file.axis(number)
        if own.n == 1:
            return np.zeros(axis.n, int)
        require(own.d != 0, f"{self._file.name} has d{number}=0")
        at = (axis.values - own.o) / own.d
        if at.min() < -1.01 or at.max() > own.n + 0.01:
            warn(
                f"axis {number} runs from {axis.o:g} to {axis.last:g}, but in {self._file.name} from "
                f"{own.o:g} to {own.last:g}; its edge is continued"
            )
        return np.clip(at + 0.5001, 0, own.n - 1).astype(int)

    def _flat(self, levels: np.ndarray) -> np.ndarray:
        flat = np.zeros((len(levels), self.points), np.float32)
        self.cropped(flat)[...] = levels
        return flat


def _wavenumbers(n: int, axis: Axis, number: int) -> np.ndarray:
    require(n == 1 or axis.d != 0, f"the input has d{number}=0")
    return 2 * np.pi * np.fft.fftfreq(n, axis.d or 1)


def _taper(n: int, length: int) -> np.ndarray:
    """A quarter of a sine, from one half at each edge."""
    ramp, length = np.ones(n), min(length, n - 1)
    ramp[:length] = (1 + np.sin(np.linspace(0, np.pi / 2, length, endpoint=False))) / 2
    return ramp * ramp[::-1]


@functools.cache
def _ranks(count: int, size: int) -> np.ndarray:
    return np.arange(1, 2 * min(count, size), 2) * size // (2 * min(count, size))


def _between(upper: list[float], lower: list[float]) -> np.ndarray:
    """A layer's references: those of its top, each averaged as a square with its like at the bottom."""
    means = [math.sqrt((a * a + b * b) / 2) for a, b in zip(upper, lower, strict=False)]
    return np.array(means + upper[len(means) :], np.float32)
