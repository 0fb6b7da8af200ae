"""Acoustic waves in two dimensions, by finite differences."""

from collections.abc import Iterator

import numpy as np

from rsfpy.compute.device import Device
from rsfpy.compute.jit import aligned
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.modelling.grid import MOST_TAPS, BorderedGrid, Boundaries, stretches
from rsfpy.modelling.kernels import acoustic
from rsfpy.modelling.kernels.acoustic import Medium
from rsfpy.modelling.stencils import Stencil

_STEPS = 32  # taken in one call, which spreads the cost of waking threads


class AcousticGrid(BorderedGrid):
    """The grid on which u_tt = v² (∇²u - ∇ρ·∇u/ρ + f) is stepped through time.

    `velocity` and `density` have depth on axis 1 and distance on axis 2, and are extended by their edges.
    """

    def __init__(
        self,
        velocity: Dataset,
        density: Dataset | None,
        dt: float,
        stencil: Stencil,
        boundaries: Boundaries,
        device: Device,
    ) -> None:
        super().__init__(velocity.leading(2), len(stencil.first), boundaries, device)
        travel = self._extended(velocity.array) * np.float32(dt)
        self._edges = self._plan_edges(travel, boundaries)
        self._courant = self._inside((travel / np.float32(self.z.d)) ** 2)
        if self._free:
            self._courant[:, : self.border + 1] = 0
        aspect = (self.z.d / self.x.d) ** 2
        slopes = [np.zeros((0, 0), np.float32)] * 2
        if density is not None and np.ptp(rho := self._extended(density.array)):
            slopes = [self._slope(rho, stencil.first, 1), self._slope(rho, aspect * stencil.first, 0)]
        along_z, along_x, first = (
            tuple(weights.astype(np.float32))
            for weights in (stencil.second, aspect * stencil.second, stencil.first)
        )
        centre = np.float32(-2 * np.sum([along_z, along_x], dtype=float))
        courant, slope_z, slope_x = map(device.put, (self._courant, *slopes))
        self._medium = Medium(courant, slope_z, slope_x, along_z, along_x, first, centre, np.float32(0))

    def _slope(self, rho: np.ndarray, weights: np.ndarray, axis: int) -> np.ndarray:
        terms = enumerate(weights.tolist(), 1)
        return self._inside(sum(w * (np.roll(rho, -k, axis) - np.roll(rho, k, axis)) for k, w in terms) / rho)

    def locate(self, points: Dataset, sinc: bool) -> tuple[np.ndarray, np.ndarray]:
        """The flat positions and the weights [point, tap] that interpolate at (x, z) pairs."""
        return self._locate(points, sinc, self._courant, " or on its free surface" * self._free)

    def run(
        self,
        wavelets: np.ndarray,
        sources: tuple[np.ndarray, np.ndarray],
        receivers: tuple[np.ndarray, np.ndarray],
        traces: np.ndarray,
        jdata: int = 1,
        jsnap: int | None = None,
        window: tuple[slice, slice] = (slice(None), slice(None)),
    ) -> Iterator[np.ndarray]:
        """Fill `traces` [time, receiver] at every `jdata` steps, and yield the field at every `jsnap`.

        `wavelets` is [time, source], or [time, 1] for all; `sources` and `receivers` come from `locate`.
        `window` selects x and z in the grid with its border.
        """
        device, nt = self.device, len(wavelets)
        nodes, weights = sources
        forces = weights * self._courant.flat[nodes] * self.z.d**2
        owners = np.broadcast_to(np.arange(wavelets.shape[1])[:, None], nodes.shape)
        emitting = self._taps(nodes, owners, forces)
        peak = np.abs(forces).max() * max(wavelets.max(), -wavelets.min())
        medium = self._medium._replace(floor=np.float32(1e-20 * peak))
        nodes, weights = receivers
        damped = weights * self._damp_x[nodes // self.shape[1]] * self._damp_z[nodes % self.shape[1]]
        listening = self._taps(nodes, np.arange(nodes.size).reshape(nodes.shape[::-1]).T, damped)
        steps = min(max(MOST_TAPS // nodes.size, 1), _STEPS)
        fields, heard = device.put(aligned(2, *self.shape)), device.put(aligned(steps, nodes.size))
        for start, stop in stretches(nt, steps, range(0, nt, jsnap or nt)):
            if jsnap and start % jsnap == 0:
                damping = self._damp_x[window[0], None] * self._damp_z[window[1]]
                yield device.get(fields[start % 2][window]) * damping
            device.twin(acoustic).advance(
                fields,
                start,
                medium,
                self._edges,
                emitting,
                device.put(wavelets[start:stop]),
                listening,
                heard,
            )
            taps = device.get(heard[-start % jdata : stop - start : jdata]).reshape(-1, *nodes.shape[::-1])
            with np.errstate(all="ignore"):
                traces[-(-start // jdata) : -(-stop // jdata)] = taps.sum(axis=1)
        require(
            np.isfinite(device.get(fields)).all(),
            "the waves grew without bound; smooth the density, or shorten the time step",
        )
