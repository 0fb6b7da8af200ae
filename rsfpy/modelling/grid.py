"""The grid of a 2-D finite-difference solver: its border, and points and windows on it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rsfpy.compute.device import Device
from rsfpy.compute.jit import aligned, whole_vectors
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.messages import progress
from rsfpy.modelling.kernels.grid import Edges, Taps
from rsfpy.params.types import Natural

MOST_TAPS = 1 << 22  # the receiver taps that one call of a kernel may keep
_SINC_BAND = 0.617  # the share of the band over which eight points are fitted


@dataclass(frozen=True, kw_only=True)
class Boundaries:
    """What waves meet at the edges of the model.

    Parameters
    ----------
    dabc : absorb waves at the edges, by a one-way equation and a sponge; otherwise they are reflected
    hybridbc : with dabc=y, blend into the one-way equation across the border, in place of the sponge
    nb : the width of the border around the model, in samples (at least fdorder/2)
    fsrf, free : make the top row of the model a free surface, where pressure is zero
    """

    dabc: bool = False
    hybridbc: bool = False
    nb: Natural = 0
    fsrf: bool = False
    free: bool = False

    def width(self, reach: int) -> int:
        return self.nb if self.nb > reach else 2 * reach if self.dabc and self.hybridbc else reach


class BorderedGrid:
    """A model's depth and distance `axes`, with a border. Stencils of this `reach` fit inside its rim."""

    def __init__(self, axes: Sequence[Axis], reach: int, boundaries: Boundaries, device: Device) -> None:
        self.reach, self.device = reach, device
        self.border = nb = boundaries.width(reach)
        self.z, self.x = (a.replace(n=a.n + 2 * nb, o=a.o - nb * a.d) for a in axes)
        self.shape = self.x.n, whole_vectors(self.z.n)
        self._free = boundaries.free or boundaries.fsrf

    def _extended(self, model: np.ndarray) -> np.ndarray:
        columns = model.reshape(self.x.n - 2 * self.border, -1)
        return np.pad(columns.astype(np.float32, copy=False), self.border, "edge")

    def _inside(self, values: np.ndarray) -> np.ndarray:
        """`values` in a field's layout, where the stencil fits."""
        out, m = aligned(*self.shape), self.reach
        out[m:-m, m : self.z.n - m] = values[m:-m, m:-m]
        return out

    def _plan_edges(self, travel: np.ndarray, boundaries: Boundaries) -> Edges:
        """Clayton and Engquist's condition, with Cerjan's sponge or Liu and Sen's blend."""
        nb, reach, put = self.border, self.reach, self.device.put
        layers, kept, sponge = list[int](), list[float](), 0
        if boundaries.dabc and boundaries.hybridbc:
            layers = [*reversed(range(reach)), *reversed(range(reach, nb))]
            kept = [0.0] * reach + _taper(nb - reach).tolist()
        elif boundaries.dabc:
            layers, kept, sponge = list(range(reach, 0, -1)), [0.0] * reach, nb
        damping = np.ones(self.shape[1], np.float32), np.ones(self.x.n, np.float32)
        for damp, n in zip(damping, (self.z.n, self.x.n), strict=True):
            damp[:sponge], damp[n - sponge : n] = _taper(sponge)[::-1], _taper(sponge)
        self._damp_z, self._damp_x = damping
        ends = travel[:, [0, -1]].T / self.z.d
        sides = np.pad(travel[[0, -1]] / self.x.d, [(0, 0), (0, self.shape[1] - self.z.n)])
        ends, sides = (put((1 - c) / (1 + c)) for c in (ends, sides))
        return Edges(
            self.z.n,
            put(layers, np.int64),
            put(kept),
            ends,
            sides,
            int(self._free),
            sponge,
            *map(put, damping),
        )

    def _locate(
        self, points: Dataset, sinc: bool, moving: np.ndarray, elsewhere: str = ""
    ) -> tuple[np.ndarray, np.ndarray]:
        """The flat positions and weights [point, tap] at (x, z) pairs. `moving` is zero at held nodes."""
        points.expect("float", "double", "int")
        require(points.axis(1).n >= 2, f"{points.name} has {points.sizes}; need x and z on axis 1")
        pairs = points.array.reshape(-1, points.axis(1).n).astype(float)
        require(np.isfinite(pairs[:, :2]).all(), f"{points.name} has coordinates that are not finite")
        (ix, wx), (iz, wz) = _around(pairs[:, 0], self.x, sinc), _around(pairs[:, 1], self.z, sinc)
        nodes = (ix[:, :, None] * self.shape[1] + iz[:, None]).reshape(len(pairs), -1)
        weights = (wx[:, :, None] * wz[:, None]).reshape(nodes.shape)
        if idle := np.count_nonzero(~(weights * moving.flat[nodes]).any(axis=1)):
            warn(
                f"{idle} of the {len(pairs)} points (x, z) of {points.name} are silent: they lie outside "
                f"the model{elsewhere}"
            )
        return nodes, weights

    def _taps(self, nodes: np.ndarray, slots: np.ndarray, weights: np.ndarray) -> Taps:
        """`nodes` may lie in any of several fields that follow each other in memory."""
        used, places = np.flatnonzero(weights), nodes % math.prod(self.shape)
        order = used[np.argsort(places.flat[used], kind="stable")]
        starts = np.searchsorted(places.flat[order], np.arange(self.x.n + 1) * self.shape[1])
        whole = (self.device.put(v, np.int64) for v in (starts, nodes.flat[order], slots.flat[order]))
        return Taps._make([*whole, self.device.put(weights.flat[order])])


def window_nodes(
    name: str, axis: Axis, border: int, n: int | None, o: float | None, d: float | None = None
) -> range:
    """The nodes of a snapshot along one axis, counted from the outside of a `border` around that axis."""
    first = 0 if o is None else math.floor((o - axis.o) / axis.d + 1e-3)
    step = 1 if d is None else max(math.floor(d / axis.d + 1e-3), 1)
    nodes = range(first, axis.n if n is None else first + n * step, step)
    named = f"nq{name}= and oq{name}=" if d is None else f"nq{name}=, oq{name}= and dq{name}="
    require(
        nodes and first >= -border and nodes[-1] < axis.n + border,
        f"{named} reach beyond the model, which spans {axis.o:g} to {axis.last:g}",
    )
    return range(first + border, nodes.stop + border, step)


def stretches(count: int, longest: int, pauses: range) -> Iterator[tuple[int, int]]:
    """Cut `count` time steps into ranges, one of which ends at each of the `pauses`, and show progress."""
    ends = sorted({0, *pauses, count})
    starts = [t for low, high in pairwise(ends) for t in range(low, high, longest)] + [count]
    for number in progress(len(starts) - 1):
        yield starts[number], starts[number + 1]


def _taper(width: int) -> np.ndarray:
    return np.exp(-((np.arange(width) / max(width, 1)) ** 2) / 32)


def _around(coordinates: np.ndarray, axis: Axis, sinc: bool) -> tuple[np.ndarray, np.ndarray]:
    """Samples and weights [point, tap] along one axis: linear, or a least-squares sinc."""
    at = np.clip((coordinates - axis.o) / axis.d, -9, axis.n + 9)[:, None]
    offsets = np.arange(-3, 5) if sinc else np.arange(2)
    samples = np.floor(at).astype(np.int64) + offsets
    if sinc:
        normal = np.sinc(_SINC_BAND * (offsets[:, None] - offsets))
        weights = np.linalg.solve(normal, np.sinc(_SINC_BAND * (samples - at)).T).T.round(9)
    else:
        weights = 1 - np.abs(samples - at)
    return samples.clip(0, axis.n - 1), weights * ((samples >= 0) & (samples < axis.n))
