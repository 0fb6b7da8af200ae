"""A shot of the elastic solver: the parameters that its programs share, their checks, and the records."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.data.rsf import write
from rsfpy.errors import given, require, warn
from rsfpy.messages import say
from rsfpy.modelling.elastic import STENCIL, ElasticGrid
from rsfpy.modelling.grid import Boundaries
from rsfpy.modelling.kernels.elastic import REACH, Sources
from rsfpy.modelling.point_sources import medium_of
from rsfpy.modelling.stiffness import Stiffness
from rsfpy.params.types import Count, Natural


@dataclass(frozen=True, kw_only=True)
class ElasticShot:
    """Where elastic waves start, and how they are recorded.

    Parameters
    ----------
    den : density, on the grid of ccc=
    sou, rec : the positions of the sources and of the receivers, with x and z on axis 1
    opot : record the divergence ∂uz/∂z + ∂ux/∂x and the curl ∂ux/∂z - ∂uz/∂x, in place of uz and ux
    nb : the width of the border around the model, in samples (4 at least, which free=y makes 8)
    free : make the top of the model a free surface, by a border above it that has no stiffness.
        Rayleigh waves need a fine grid: they are 6% slow at 20 samples a wavelength
    jdata : record every so many time steps
    snap : write snapshots of the wavefield to wfl=
    wfl : the file for snapshots: depth, distance, component and time
    jsnap : time steps between snapshots (default: all of them)
    verb : report the size of the work
    """

    den: Dataset
    sou: Dataset
    rec: Dataset
    opot: bool = False
    nb: Natural = 0
    free: bool = False
    jdata: Count = 1
    snap: bool = False
    wfl: Path | None = None
    jsnap: Count | None = None
    verb: bool = False

    def wavelets(self, wavelet: Dataset) -> np.ndarray:
        """[time, component, source]."""
        time, count = wavelet.expect("float", "double").axis(3), self.sou.count(1)
        require(
            (wavelet.axis(1).n, wavelet.axis(2).n, wavelet.count(3)) == (count, 2, 1),
            f"{wavelet.name} has {wavelet.sizes}; need n1={count} for the sources of {self.sou.name}, "
            "n2=2 for z and x, and time on axis 3",
        )
        require(time.d > 0, f"{wavelet.name} has d3={time.d:g}; need a positive time step")
        require(np.isfinite(wavelet.array).all(), f"{wavelet.name} has samples that are not finite")
        return wavelet.array.reshape(time.n, 2, count).astype(np.float32, copy=False)

    def grid(self, wavelet: Dataset, ccc: Dataset, order: tuple[str, ...], absorbing: bool) -> ElasticGrid:
        """The medium whose stiffnesses come in this `order`, if it can carry the wavelet."""
        wavelets, dt, (z, x) = self.wavelets(wavelet), wavelet.axis(3).d, ccc.leading(2)
        c, density = Stiffness.read(ccc, order), medium_of(self.den, 2)
        require(density.shape == c.c11.shape, f"{self.den.name} has {self.den.sizes}; ccc= has {ccc.sizes}")
        # The highest frequency is that of P waves along a diagonal of the cells.
        diagonals = (1, -1) if c.c15.any() or c.c35.any() else (1,)
        fastest = max(float((c.modulus(1 / z.d, side / x.d) / density).max()) for side in diagonals) ** 0.5
        STENCIL.check_stability(fastest, z.d, x.d, dt, time_axis=3)
        slow = np.where(c.c55 > 1e-4 * c.c33, c.c55, c.c33) / density  # a fluid has only P waves
        slowest = float(slow.min(where=slow > 0, initial=np.inf)) ** 0.5
        STENCIL.check_dispersion(slowest, max(z.d, x.d), dt, wavelets.reshape(len(wavelets), -1))
        nb = 2 * REACH if self.free and self.nb <= REACH else self.nb  # the rim would hold the surface
        boundaries = Boundaries(dabc=absorbing, nb=nb, free=self.free)
        return ElasticGrid(c, self.den.with_axes([z, x]), dt, boundaries)

    def record(
        self,
        wavelet: Dataset,
        grid: ElasticGrid,
        wavelets: np.ndarray,
        bell: np.ndarray,
        stress: bool,
        window: tuple[range, range],
    ) -> Dataset:
        """Fire `wavelets`, write the snapshots of the rows and columns in `window`, and return the traces."""
        time = wavelet.axis(3).replace(label="t")
        if self.verb:
            say(f"{time.n} steps on {grid.z.n} by {grid.x.n} nodes")
        kept = time.select(range(0, time.n, self.jdata)[: max(time.n // self.jdata, 1)])
        traces = np.empty((kept.n, 2, self.rec.count(1)), np.float32)
        sources = Sources(grid.emitters(self.sou, bell, stress), stress, wavelets.reshape(time.n, -1))
        shot = sources, grid.listeners(self.rec, self.opot), traces, self.jdata
        if self.snap:
            (rows, columns), interval = window, self.jsnap or time.n

            def frames() -> Iterator[np.ndarray]:
                for field in grid.run(*shot, interval):
                    shown = grid.potentials(field) if self.opot else field
                    yield shown[:, columns.start : columns.stop, rows.start : rows.stop].copy()

            times = time.select(range(0, time.n, interval))
            axes = grid.z.select(rows), grid.x.select(columns), Axis(2), times
            write(given(self.wfl, "wfl"), wavelet.derive(frames, axes, np.float32))
        else:
            if self.wfl is not None:
                warn(f"wfl={self.wfl} is not written without snap=y")
            list(grid.run(*shot))
        receivers = self.rec.axis(2).replace(n=self.rec.count(1), label="r")
        return wavelet.derive(traces, [receivers, Axis(2), kept])
