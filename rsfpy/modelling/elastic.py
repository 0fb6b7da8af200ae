"""Elastic waves in two dimensions, by finite differences."""

from collections.abc import Iterator

import numpy as np

from rsfpy.compute.device import CPU
from rsfpy.compute.jit import aligned
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.modelling.grid import MOST_TAPS, BorderedGrid, Boundaries, stretches
from rsfpy.modelling.kernels import elastic
from rsfpy.modelling.kernels.elastic import REACH, Medium, Sources
from rsfpy.modelling.kernels.grid import Taps
from rsfpy.modelling.stencils import Stencil
from rsfpy.modelling.stiffness import Stiffness

STENCIL = Stencil.taylor(REACH).repeated()
_STEPS = 8  # taken in one call, which spreads the cost of waking threads
_NOISE = 0.05  # the share of the wavefield from which growing noise earns a warning


class ElasticGrid(BorderedGrid):
    """The grid on which ρ u_tt = ∇·σ + f, with σ = c ε + m, is stepped through time.

    All quantities lie on the same nodes, and derivatives are centred. Component 0 is z, and 1 is x.
    """

    def __init__(self, c: Stiffness, density: Dataset, dt: float, boundaries: Boundaries) -> None:
        super().__init__(density.leading(2), REACH, boundaries, CPU)
        panels = c if c.c15.any() or c.c35.any() else c[:4]
        stiffness = aligned(len(panels), *self.shape)
        for kept, panel in zip(stiffness, panels, strict=True):
            kept[:] = self._inside(self._extended(panel))
        if self._free:
            stiffness[..., : self.border] = 0
        mobility = np.float32(dt * dt) / self._extended(density.array)
        # One speed serves both modes. That of c13 is P's in a fluid, and between S's and P's in most rocks.
        travel = np.sqrt(self._extended(np.where(c.c13 > 0, c.c13, np.abs(c.c55))) * mobility)
        self._edges = self._plan_edges(travel, boundaries)
        along_z, along_x = (tuple((STENCIL.first / axis.d).astype(np.float32)) for axis in (self.z, self.x))
        self._medium = Medium(stiffness, self._inside(mobility), along_z, along_x, np.float32(0))

    def emitters(self, points: Dataset, bell: np.ndarray, stress: bool) -> Taps:
        """Spread forces, or σzz and σxx, by `bell` along each axis. Slots are [component, point]."""
        mobility, (nx, height) = self._medium.mobility, self.shape
        nodes, weights = self._locate(points, False, mobility)
        count, bilinear, spread = len(nodes), weights.reshape(-1, 2, 2), np.zeros((2, len(bell) + 1))
        spread[0, :-1] = spread[1, 1:] = bell
        weights = spread.T @ bilinear @ spread
        offsets = np.arange(len(bell) + 1) - len(bell) // 2
        x, z = (first[:, None] + offsets for first in np.divmod(nodes[:, 0], height))
        nodes = x.clip(0, nx - 1)[:, :, None] * height + z.clip(0, height - 1)[:, None]
        weights *= mobility.flat[nodes] > 0 if stress else mobility.flat[nodes]
        nodes, slots = np.stack([nodes, nodes + mobility.size]), np.arange(2 * count).reshape(2, -1, 1, 1)
        return self._taps(*np.broadcast_arrays(nodes, slots, weights))

    def listeners(self, points: Dataset, potentials: bool) -> tuple[np.ndarray, np.ndarray]:
        """The nodes and weights [tap, component, point] of displacements, or of divergence and curl."""
        mobility, height = self._medium.mobility, self.shape[1]
        nodes, weights = (each.T[:, None] for each in self._locate(points, False, mobility))
        components = np.array([[0], [mobility.size]])
        if not potentials:
            return nodes + components, weights * np.ones((2, 1))
        lags, first = np.r_[1 : REACH + 1, -1 : -REACH - 1 : -1], np.r_[STENCIL.first, -STENCIL.first]
        lags, first = lags.reshape(-1, 1, 1, 1), first.reshape(-1, 1, 1, 1)
        # The divergence is ∂uz/∂z + ∂ux/∂x, and the curl ∂ux/∂z - ∂uz/∂x.
        weights = weights * (mobility.flat[nodes] > 0) * first
        nodes = np.stack([nodes + lags + components, nodes + lags * height + components[::-1]])
        weights = np.stack([weights * [[1], [1]] / self.z.d, weights * [[1], [-1]] / self.x.d])
        return nodes.reshape(-1, *nodes.shape[-2:]), weights.reshape(-1, *nodes.shape[-2:])

    def run(
        self,
        sources: Sources,
        receivers: tuple[np.ndarray, np.ndarray],
        traces: np.ndarray,
        jdata: int = 1,
        jsnap: int | None = None,
    ) -> Iterator[np.ndarray]:
        """Fill `traces` [time, component, receiver] after steps 0, `jdata`, ..., and yield the displacement
        after steps 0, `jsnap`, ... The next step changes it.
        """
        wavelets, (nodes, weights), medium = sources.wavelets, receivers, self._medium
        peak = np.abs(sources.taps.weights).max(initial=0) * max(wavelets.max(), -wavelets.min())
        if sources.stress:
            peak *= medium.mobility.max() / self.z.d
        medium = medium._replace(floor=np.float32(1e-20 * peak))
        listening = self._taps(nodes, np.arange(nodes.size), weights)
        nt, steps = len(wavelets), min(max(MOST_TAPS // nodes.size, 1), _STEPS)
        fields, heard = aligned(2, 2, *self.shape), aligned(steps, nodes.size)
        pauses = range(1, nt + 1, jsnap) if jsnap else range(0)
        columns = np.flatnonzero(np.diff(sources.taps.starts))
        awake = range(columns[0], columns[-1] + 1) if columns.size else range(1)
        at_edges = []
        for start, stop in stretches(nt, steps, pauses):
            firing = sources._replace(wavelets=wavelets[start:stop])
            awake = elastic.advance(fields, start, awake, medium, self._edges, firing, listening, heard)
            due = traces[-(-start // jdata) : -(-stop // jdata)]
            with np.errstate(all="ignore"):
                due[:] = heard[-start % jdata :: jdata][: len(due)].reshape(-1, *nodes.shape).sum(axis=1)
                at_edges.append(self._at_edges(fields[stop % 2]))
            if stop in pauses:
                yield fields[stop % 2]
        self._check_growth(fields[nt % 2], np.array(at_edges))

    def _at_edges(self, u: np.ndarray) -> tuple[float, float]:
        """The amplitude of all waves in the rows of the one-way equation, and that of the shortest."""
        u = u[..., : self.z.n]
        views = u, u[:, ::-1], u.swapaxes(1, 2), u.swapaxes(1, 2)[:, ::-1]
        rows = np.concatenate([view[:, 1 : REACH + 2] for view in views], axis=2)
        return np.abs(rows).max(), np.abs(np.diff(rows, 4, axis=1)).max() / 16

    def _check_growth(self, u: np.ndarray, at_edges: np.ndarray) -> None:
        """The one-way equation feeds waves of three samples, faster than a narrow sponge damps them."""
        remedy = "widen nb=, or shorten the time step"
        require(np.isfinite(u).all(), f"the waves grew without bound; smooth the medium, {remedy}")
        earlier, late = (part.max(initial=0) for part in np.split(at_edges[:, 1], [len(at_edges) * 9 // 10]))
        if self._edges.sponge and late > max(2 * earlier, _NOISE * max(at_edges.max(), np.abs(u).max())):
            warn(f"waves of a few samples are growing at the absorbing edges; {remedy}")

    def potentials(self, displacement: np.ndarray) -> np.ndarray:
        """Its divergence and curl."""
        elastic.potentials(displacement, self._medium, out := aligned(2, *self.shape))
        return out
