"""Fourier series whose coefficients vary smoothly in time: x(t) ≈ Σ a(t, f)·cos 2πft + b(t, f)·sin 2πft.

Liu and Fomel, 2013, Seismic data analysis using local time-frequency decomposition;
Liu, Fomel and Chen, 2011, Time-frequency analysis of seismic data using local attributes.
"""

import functools
import itertools

import numpy as np

from rsfpy.compute.jit import aligned
from rsfpy.compute.simd import LANES
from rsfpy.data.axis import Axis
from rsfpy.errors import require, warn
from rsfpy.linear.conjugate_gradients import iterate
from rsfpy.linear.operator import Operator
from rsfpy.linear.problem import Problem
from rsfpy.shaping.division import unit_scales
from rsfpy.shaping.kernels.fourier_search import FourierSearch
from rsfpy.signal.division import TOLERANCE, SmoothDivision
from rsfpy.signal.lengths import even_fast_length


def frequency_axis(time: Axis, nw: int | None, dw: float | None, w0: float) -> Axis:
    """What is not given is as in a Fourier transform of the trace."""
    require(time.d != 0, "the input has d1=0; need the time step")
    length = even_fast_length(time.n)
    step = 1 / (length * time.d)
    if nw is None:
        if dw is not None or w0:
            warn("dw= and w0= have no effect without nw=")
        nw, dw, w0 = length // 2 + 1, step, 0.0
    return Axis(nw, w0, step if dw is None else dw, "Frequency", "Hz")


def fourier_basis(time: Axis, frequency: Axis) -> np.ndarray:
    """exp(2πift) as [frequency, time], with t counted from the first sample, and 1/2 where f = 0."""
    basis, phases = np.empty((frequency.n, time.n), np.complex64), 2j * np.pi * time.d * np.arange(time.n)
    for row, f in zip(basis, frequency.values, strict=True):
        row[:] = np.exp(f * phases) if f else 0.5
    parts = basis.view(np.float32)
    parts[np.abs(parts) < 1e-9] = 0  # a sine at Nyquist is rounding, and nothing to divide by
    return basis


class FourierSynthesis(Operator):
    """x(t) = Σ a(t, f)·cos 2πft + b(t, f)·sin 2πft, from the complex model a + ib on (time, frequency)."""

    def __init__(self, time: Axis, frequency: Axis) -> None:
        super().__init__([time, frequency], [time], np.complex64, data_dtype=np.float32)

    @functools.cached_property
    def _basis(self) -> np.ndarray:
        return fourier_basis(*self.model_axes)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        cosines = np.einsum("nft,ft->nt", models.real, self._basis.real)
        return cosines + np.einsum("nft,ft->nt", models.imag, self._basis.imag)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return data[:, None] * self._basis


class ComplexSynthesis(Operator):
    """x(t) = Σ c(t, k)·exp(2πi·rate·k·t), with t counted from the first sample, and all complex.

    There is one of `rates` for all gathers, or one for each: minus its frequency, if k is a slope.
    """

    def __init__(self, time: Axis, wavenumber: Axis, rates: np.ndarray) -> None:
        super().__init__([time, wavenumber], [time], np.complex64)
        self._rates = rates

    def for_gathers(self, which: slice) -> "ComplexSynthesis":
        time, wavenumber = self.model_axes
        return self if len(self._rates) == 1 else ComplexSynthesis(time, wavenumber, self._rates[which])

    @functools.cached_property
    def basis(self) -> np.ndarray:
        """The exponentials, as [rate, k, t]."""
        time, wavenumber = self.model_axes
        turns = self._rates[:, None, None] * np.outer(wavenumber.values, time.d * np.arange(time.n))
        phases = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
        return np.stack([np.cos(phases), np.sin(phases)], axis=-1).view(np.complex64)[..., 0]

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return (models * self.basis).sum(axis=1)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return data[:, None] * self.basis.conj()


class LocalFourier:
    """Fits all frequencies at once, so that `FourierSynthesis` restores the trace.

    `radii` has a smoothing radius in samples for each frequency. Inside, models are [trace, strip,
    time, lane]: a strip holds LANES/2 complex coefficients of one radius, and is smoothed as it lies.
    """

    def __init__(self, time: Axis, frequency: Axis, radii: np.ndarray, niter: int) -> None:
        self._niter, self._synthesis, self._strips = niter, FourierSynthesis(time, frequency), list[slice]()
        first = 0
        for _, run in itertools.groupby(radii.tolist()):
            last = first + len(list(run))
            self._strips += [slice(k, min(k + LANES // 2, last)) for k in range(first, last, LANES // 2)]
            first = last
        self._radii = np.array([radii[rows.start] for rows in self._strips], np.int64)
        self._shape = frequency.n, time.n
        self._basis = self._to_strips(fourier_basis(time, frequency)[None])
        self._scale = self._normalise(self._basis)
        self.size = self._basis.size

    def __call__(
        self, traces: np.ndarray, mask: np.ndarray | None = None, weight: np.ndarray | None = None
    ) -> np.ndarray:
        """Coefficients[trace, frequency, time]; `mask` weighs the traces, and `weight` the coefficients."""
        basis, scale = self._basis, self._scale
        if mask is not None:
            basis, traces = basis * mask[:, None, :, None], traces * mask
        if weight is not None:
            basis = basis * self._to_strips(weight * np.complex64(1 + 1j))
        if basis is not self._basis:
            scale = scale * self._normalise(basis)
        up = unit_scales(traces)
        result = self._from_strips(self._fit(basis, traces * up))
        result *= (scale / np.where(up > 0, up, 1))[:, None]
        return result if weight is None else result * weight

    def _fit(self, basis: np.ndarray, traces: np.ndarray) -> np.ndarray:
        search = FourierSearch(basis, traces, self._radii)
        iterate(Problem(self._synthesis, traces, self._niter, TOLERANCE), search, len(traces))
        return search.model()

    def _normalise(self, basis: np.ndarray) -> np.ndarray:
        """Give each item unit RMS, not counting spare lanes. Returns the factors, as [item, 1]."""
        scales = unit_scales(basis) * np.float32(np.sqrt(2 * np.prod(self._shape) / basis[0].size))
        basis *= scales
        return scales.reshape(-1, 1)

    def _to_strips(self, values: np.ndarray) -> np.ndarray:
        strips = aligned(len(values), len(self._strips), self._shape[1], LANES)
        for k, rows in enumerate(self._strips):
            strips.view(np.complex64)[:, k, :, : rows.stop - rows.start] = values[:, rows].swapaxes(1, 2)
        return strips

    def _from_strips(self, strips: np.ndarray) -> np.ndarray:
        values = np.empty((len(strips), *self._shape), np.complex64)
        for k, rows in enumerate(self._strips):
            values[:, rows] = strips.view(np.complex64)[:, k, :, : rows.stop - rows.start].swapaxes(1, 2)
        return values


def separate_fits(traces: np.ndarray, basis: np.ndarray, radius: int, niter: int) -> np.ndarray:
    """a + ib, where a·Re(basis) and b·Im(basis) are each fitted alone to the trace in the same row."""
    up, division = unit_scales(traces), SmoothDivision(traces.shape[1:], {1: radius}, niter)
    a, b = (division(traces, part, up) for part in (basis.real, basis.imag))
    return a + 1j * b
