"""Image rays where the velocity changes weakly from side to side."""

from dataclasses import dataclass

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.messages import progress
from rsfpy.signal.differences import Derivative
from rsfpy.signal.smoothing import triangle


@dataclass(frozen=True)
class WeakVariations:
    """The first-order changes Δt₀, Δx₀ and Δw from a medium of squared velocity r(z).

        ∂Δt₀/∂z = (∂Δx₀/∂x)/√r - (Δt₀·∂w/∂t₀ + Δx₀·∂w/∂x₀ + w - r)/(2r√r)
        ∂Δx₀/∂z = -√r·∂Δt₀/∂x,    Δw = -2r√r·∂Δt₀/∂z

    Here w is the squared Dix velocity. The system is elliptic, so marching it down is stable only
    because the derivatives in x are smoothed.

    Parameters
    ----------
    substeps : Euler steps for each sample in depth; they share the derivatives in x
    order : that of the derivative filter
    radius, repeat : of the triangle that smooths the derivatives in x

    References
    ----------
    Sripanich and Fomel, 2018, Fast time-to-depth conversion and interval velocity estimation in the case
    of weak lateral variations: Geophysics, 83, S227-S235.
    """

    depth: Axis
    line: Axis
    substeps: int
    order: int
    radius: int
    repeat: int

    def changes(self, fields: np.ndarray) -> np.ndarray:
        """Δt₀, Δx₀ and Δw, from w, r, ∂w/∂t₀ and ∂w/∂x₀. Each has the shape (x, z)."""
        levels = np.moveaxis(fields, -1, 0).astype(float, order="C")[:, :, None]
        shifts = np.zeros((self.depth.n, 2, self.line.n))
        along_x = Derivative([self.line], self.order, 1 / self.line.d)
        for z in progress(self.depth.n - 1):
            slopes = triangle(along_x.forward(shifts[z]), {1: self.radius}, self.repeat)
            shifts[z + 1] = self._step(shifts[z], slopes, levels[z], levels[z + 1])
        dt0, dx0 = shifts.transpose(1, 2, 0)
        dw = -2 * fields[1] ** 1.5 * Derivative([self.depth], self.order, 1 / self.depth.d).forward(dt0)
        return np.array([dt0, dx0, dw], np.float32)

    def _step(
        self, shifts: np.ndarray, slopes: np.ndarray, above: np.ndarray, below: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """All substeps from one depth to the next, as arrays [substep, x]."""
        dz, fractions = self.depth.d / self.substeps, np.arange(self.substeps)[:, None] / self.substeps
        w, r, by_time, by_place = above + fractions * (below - above)
        speed = np.sqrt(r)
        moves = -dz * speed * slopes[0]
        dx0, weight = shifts[1] + moves.cumsum(axis=0), dz / (2 * r * speed)
        # Each substep is Δt₀ ← kept·Δt₀ + added, so each term decays by the factors that follow it.
        kept = (1 - weight * by_time)[::-1].cumprod(axis=0)[::-1]
        added = dz * slopes[1] / speed - weight * (by_place * (dx0 - moves) + w - r)
        return kept[0] * shifts[0] + (kept[1:] * added[:-1]).sum(axis=0) + added[-1], dx0[-1]
