"""Extended images: correlations of two wavefields at lags in space and time.

Rickett and Sava (2002), and Sava and Fomel (2006).
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rsfpy.compute.jit import aligned, whole_vectors
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import shape_of
from rsfpy.errors import require
from rsfpy.imaging.kernels.lag_sums import correlate
from rsfpy.machine import require_memory
from rsfpy.params.types import Count, Positive

Grid = tuple[Axis, Axis, Axis]  # x, y and z


@dataclass(frozen=True)
class Condition:
    """Which lags the common-image gathers have, and where they are taken.

    Parameters
    ----------
    itype : what cig= has after its three axes of space: o nothing; t the time lag; x the lags in x, y and
        z; e those and the time lag; h the length of the lag in space. Each wavefield is shifted by the lag
    jcx, jcy, jcz : cig= has every so many points of the image
    nht, oht, dht : the number of time lags, the first and the step
    nhx, nhy, nhz : the numbers of lags in space, from zero in steps of the grid
    hsym : y adds as many negative lags, where there is more than one
    nhh, ohh, dhh : with itype=h, the number of lengths, the first and the step
    nha, oha, dha : with itype=h, the dips of the lag that are summed: their number, the first and the step,
        in degrees
    nhb, ohb, dhb : likewise its azimuths from x, in 3-D
    vpvs : with itype=h, the ratio of the source's shift to the receiver's
    """

    itype: Literal["o", "t", "x", "e", "h"] = "o"
    jcx: Count = 1
    jcy: Count = 1
    jcz: Count = 1
    nht: Count = 1
    oht: float = 0.0
    dht: float = 0.1
    nhx: Count = 1
    nhy: Count = 1
    nhz: Count = 1
    hsym: bool = False
    nhh: Count = 1
    ohh: float = 0.0
    dhh: float = 0.1
    nha: Count = 180
    oha: float = 0.0
    dha: float = 2.0
    nhb: Count = 180
    ohb: float = 0.0
    dhb: float = 2.0
    vpvs: Positive = 1.0


class Gathers:
    """The extended image on `axes`. Its `values` are [time lag, space lag, z, y, x]."""

    def __init__(self, grid: Grid, condition: Condition) -> None:
        c, self.grid = condition, grid
        self.jumps = [
            jump if axis.n > 1 else 1 for axis, jump in zip(grid, (c.jcx, c.jcy, c.jcz), strict=True)
        ]
        points = []
        for name, axis, jump in zip("xyz", grid, self.jumps, strict=True):
            require(jump <= axis.n, f"jc{name}={jump} exceeds the {axis.n} samples on {name}")
            points.append(axis.replace(n=axis.n // jump, d=axis.d * jump, label=f"c{name}"))
        times = [Axis(c.nht, c.oht, c.dht, "ht", "s")] * (c.itype in "te")
        spaces = [Axis(c.nhh, c.ohh, c.dhh, "hh", grid[0].unit)] * (c.itype == "h")
        if c.itype in "xe":
            spaces = list(map(_lag_axis, "xyz", grid, (c.nhx, c.nhy, c.nhz), [c.hsym] * 3))
        self.axes = (*points, *spaces, *times)
        require_memory(4.0 * math.prod(shape_of(self.axes)), "cig=")
        self.times = times[0].values if times else np.zeros(1)
        self.values = np.zeros((len(self.times), math.prod(shape_of(spaces)), *shape_of(points)), np.float32)
        self.clamp = c.itype == "h"
        terms, weights = _by_length(grid, spaces[0], c) if self.clamp else _by_component(spaces)
        self.terms, self.weights = np.ascontiguousarray(terms, np.int32), weights.astype(np.float32)

    def points(self, image: np.ndarray) -> np.ndarray:
        """The samples of an image [z, y, x] at which the gathers lie."""
        spans = [slice(0, axis.n * jump, jump) for axis, jump in zip(self.axes, self.jumps, strict=False)]
        return image[*spans[::-1]]


class Correlator:
    """One batch's share of the gathers. It keeps as many levels of both wavefields as the lags span."""

    def __init__(self, gathers: Gathers, omega: np.ndarray) -> None:
        (x, y, z), self._gathers = gathers.grid, gathers
        self._reach = min(int(np.abs(gathers.terms[:, [1, 4]]).max()), z.n - 1)
        shape = 2, min(2 * self._reach + 1, z.n), y.n, x.n, 2 * whole_vectors(len(omega))
        require_memory(4.0 * math.prod(shape), "correlating at lags")
        self._held, self._product = aligned(*shape), aligned(shape[-1])
        self._delays = aligned(len(gathers.times), shape[-1])
        self._delays.view(np.complex64)[:, : len(omega)] = np.exp(2j * gathers.times[:, None] * omega)

    def take(self, level: int, source: np.ndarray, receiver: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
        """Given each level in turn as [row, y, x], yield the depths of the gathers that are now complete."""
        g, levels = self._gathers, self._gathers.grid[2].n
        for ring, values in zip(self._held.view(np.complex64), (source, receiver), strict=True):
            ring[level % len(ring), ..., : len(values)] = values.transpose(1, 2, 0)
        for ready in range(level - self._reach, levels if level == levels - 1 else level - self._reach + 1):
            depth, between = divmod(ready, g.jumps[2])
            if not between and 0 <= depth < g.values.shape[2]:
                part = np.zeros(g.values[:, :, depth].shape, np.float32)
                lags = (g.jumps[1], g.jumps[0]), g.terms, g.weights, g.clamp, self._delays
                correlate(part, *self._held, ready, levels, *lags, self._product)
                yield depth, part


def _lag_axis(name: str, axis: Axis, count: int, symmetric: bool) -> Axis:
    count = count if axis.n > 1 else 1
    negative = count if symmetric and count > 1 else 0
    return axis.replace(n=negative + count, o=-negative * axis.d, label=f"h{name}")


def _by_component(lags: list[Axis]) -> tuple[np.ndarray, np.ndarray]:
    """The terms S*(p - h) R(p + h), one for each lag."""
    steps = [np.rint(lag.values / (lag.d or 1)) for lag in lags[::-1]] or [np.zeros(1)] * 3
    shifts = np.array(list(itertools.product(*steps)))
    return np.column_stack([np.arange(len(shifts)), -shifts, shifts]), np.ones(len(shifts))


def _by_length(grid: Grid, lengths: Axis, c: Condition) -> tuple[np.ndarray, np.ndarray]:
    """The terms for all directions of each length, as whole samples. Those that are alike are merged."""
    x, y, z = grid
    dips = Axis(c.nha, c.oha, c.dha) if z.n > 1 else Axis(1, 0, 180)
    azimuths = Axis(c.nhb, c.ohb, c.dhb) if min(x.n, y.n) > 1 else Axis(1, 90 * (y.n > 1))
    require_memory(200.0 * dips.n * azimuths.n, f"nha={c.nha} nhb={c.nhb}")
    a, b = (np.radians(each).ravel() for each in np.meshgrid(dips.values, azimuths.values))
    directions = np.column_stack([np.sin(a), np.cos(a) * np.sin(b), np.cos(a) * np.cos(b)])
    directions /= [axis.d or 1 for axis in (z, y, x)]
    shares = np.hstack([-c.vpvs * directions, directions]) * 2 / (1 + c.vpvs)
    terms, weights, most = [], [], max(x.n, y.n, z.n)
    for k, length in enumerate(lengths.values):
        shifts = np.clip(length * shares * (1 + 1e-6), -most, most).astype(int)
        shifts, counts = np.unique(shifts, axis=0, return_counts=True)
        terms.append(np.column_stack([np.full(len(shifts), k), shifts]))
        weights.append(counts * ((length + lengths.d) * math.radians(dips.d) if k else 1.0))
    return np.concatenate(terms), np.concatenate(weights)
