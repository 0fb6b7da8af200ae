"""Velocity continuation: from the time migration at one velocity to those at others."""

from dataclasses import dataclass

import numpy as np

from rsfpy.compute.device import CPU
from rsfpy.compute.jit import whole_vectors
from rsfpy.compute.threads import share
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import RsfError, require
from rsfpy.imaging.kernels.continuation import shift_phases
from rsfpy.imaging.wavenumbers import ByWavenumber
from rsfpy.linear.operator import Operator
from rsfpy.moveout.squared_time import SplineWarp, Unsquaring, squared
from rsfpy.moveout.stretching import stored
from rsfpy.params.types import Count
from rsfpy.signal.lengths import even_fast_length

_AT_ONCE = 1 << 17  # samples that go from phase shift to time together, while they are in the cache


@dataclass(frozen=True)
class Continuation:
    """
    Parameters
    ----------
    nv : the number of velocities; needed unless adj=y
    dv : their step, which may be negative; needed unless adj=y
    v0 : the velocity with which the input was migrated (default: v0 in the header)
    pad : the number of samples in squared time; more keep the early times sharper (default: n1)
    pad2 : the length of the Fourier transform in squared time (default: the next fast, even one from pad)
    """

    nv: Count | None = None
    dv: float | None = None
    v0: float | None = None
    pad: Count | None = None
    pad2: Count | None = None

    def velocities(self, data: Dataset, adj: bool) -> tuple[float, Axis]:
        """The velocity that is left, and those that are reached."""
        if adj:
            velocity = data.axis(2)
            return velocity.o - velocity.d if self.v0 is None else self.v0, velocity
        if self.nv is None or self.dv is None:
            raise RsfError("need nv= and dv=, the number and the step of the velocities")
        known = self.v0 is not None or "v0" in data.attrs
        require(known, "need v0=, the velocity of the input (0 if unmigrated)")
        v0 = stored(data, "v0", float) if self.v0 is None else self.v0
        return v0, Axis(self.nv, v0 + self.dv, self.dv, "Velocity")

    def sampling(self, time: Axis) -> tuple[Axis, int]:
        """Squared time, and the length of its Fourier transform."""
        sigma = squared(time, self.pad or time.n)
        length = self.pad2 or even_fast_length(sigma.n)
        require(length >= sigma.n, f"pad2={self.pad2} is less than the {sigma.n} samples in squared time")
        return sigma, length


def with_speed_unit(velocity: Axis, length: Axis, time: Axis) -> Axis:
    return velocity.replace(unit=f"{length.unit}/{time.unit}") if length.unit and time.unit else velocity


class VelocityContinuation(ByWavenumber):
    """P(Ω, v, k) = meanₕ P(Ω, h, k)·exp(ik²(v₀² - v²)/16Ω + 4iΩh²(1/v² - 1/v₀²)), Ω the frequency of t².

    The model is a trace, or a gather of half-offsets h, for each wavenumber. Its data are a trace for
    each velocity. Zero frequency, where the phase is infinite, is dropped.

    Parameters
    ----------
    squaring, unsquaring : from time to its square, and back
    length : the length of the Fourier transform in t²; as in Madagascar, the gain is length/n1
    k : the wavenumber of each model, in cycles for each unit of distance
    v0 : the velocity with which the models were migrated
    offset : the half-offsets, or None for a model of one zero-offset trace

    References
    ----------
    Fomel, 2003, Time-migration velocity analysis by velocity continuation: Geophysics, 68, 1662-1672.
    """

    def __init__(
        self,
        squaring: Operator,
        unsquaring: Unsquaring | SplineWarp,
        length: int,
        k: np.ndarray,
        v0: float,
        velocity: Axis,
        offset: Axis | None = None,
    ) -> None:
        (time,), (sigma,) = squaring.model_axes, squaring.data_axes
        super().__init__([time, offset] if offset else [time], [time, velocity], k)
        self._squaring, self._unsquaring, self._length = squaring, unsquaring, length
        h, v = (offset or Axis()).values, velocity.values
        self._migration, self._moveout = (v0**2 - v**2) / 16, np.zeros((len(v), len(h)), np.float32)
        if h.any():
            slowest = min(v0, velocity.o, velocity.last)
            require(slowest > 0, f"v0=, dv= and nv= reach a velocity of {slowest:g}; need positive ones")
            self._moveout[...] = np.outer(v**-2 - v0**-2, 4 * h**2)
        self._gain = length / (time.n * len(h))
        f = np.arange(whole_vectors(length // 2 + 1)) / (length * sigma.d)
        self._scales = f.astype(np.float32), np.append(0, 1 / f[1:]).astype(np.float32)

    def _spectra(self, *shape: int) -> np.ndarray:
        return np.zeros((*shape, len(self._scales[0])), np.complex64)

    def _transformed(self, traces: np.ndarray) -> np.ndarray:
        spectra = self._spectra(len(traces))
        spectra[:, 1 : self._length // 2 + 1] = CPU.fft("rfft", traces, self._length)[:, 1:]
        return spectra

    def _shift(self, first: int, adjoint: bool, k: np.ndarray, spectra: np.ndarray, rows: np.ndarray) -> None:
        migration = np.outer(k * k, self._migration).astype(np.float32)
        gathers = spectra.view(np.float32).reshape(len(k), self._moveout.shape[1], -1)
        shift_phases(first, adjoint, migration, self._moveout, *self._scales, gathers, rows.view(np.float32))

    def _forward(self, models: np.ndarray) -> np.ndarray:
        (time, velocity), k = self.data_axes, self.wavenumbers(len(models))
        spectra = self._transformed(self._squaring.on_device(models.reshape(-1, time.n)) * self._gain)
        out = np.empty((len(models) * velocity.n, time.n), np.float32)
        step = whole_vectors(_AT_ONCE // self._length + 1)

        def work(start: int, stop: int) -> None:
            for first in range(start * step, stop * step, step):
                traces = out[first : first + step]
                self._shift(first, False, k, spectra, images := self._spectra(len(traces)))
                self._unsquaring.fill(traces, np.fft.irfft(images, self._length))

        share(work, -(-len(out) // step))
        return out.reshape(len(models), velocity.n, time.n)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        (count, velocities, times), k = data.shape, self.wavenumbers(len(data))
        images = self._transformed(self._unsquaring.on_device(data.reshape(-1, times), adjoint=True))
        spectra = self._spectra(count * self._moveout.shape[1])

        def work(start: int, stop: int) -> None:
            self._shift(start * velocities, True, k, spectra, images[start * velocities : stop * velocities])

        share(work, count)
        summed = CPU.fft("irfft", spectra, self._length)[:, : self._squaring.data_axes[0].n]
        return self._squaring.on_device(summed * self._gain, adjoint=True)
