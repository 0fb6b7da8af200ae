"""Fourier transforms, as linear operators."""

import copy
from collections.abc import Callable, Sequence

import numpy as np

from rsfpy.compute.device import Array, Kind
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.linear.operator import Operator
from rsfpy.signal.fourier import header_for_inverse
from rsfpy.signal.portable import Portable


class RealFourier(Portable):
    """From real traces to spectra, X = factor·FFT(x), or with `inverse` back, x = IFFT(factor·X).

    The adjoint is not the inverse, which counts each positive frequency for its negative one too.

    Parameters
    ----------
    time, frequency : axis 1 of the traces, and of the spectra from zero to Nyquist
    factor : gives factors[trace, frequency] for a column of start times
    starts : the time of the first sample, as a column: one for all traces, or one for each
    """

    def __init__(
        self,
        time: Axis,
        frequency: Axis,
        factor: Callable[[np.ndarray], np.ndarray],
        starts: np.ndarray,
        inverse: bool = False,
    ) -> None:
        if inverse:
            super().__init__([frequency], [time], np.complex64, data_dtype=np.float32)
        else:
            super().__init__([time], [frequency], np.float32, data_dtype=np.complex64)
        self._time, self._length = time, 2 * (frequency.n - 1)
        self._factor, self._starts, self._inverse = factor, starts, inverse
        self.model_header = header_for_inverse(time, 1, "fft_") if inverse else {}

    def _plan(self) -> list[np.ndarray]:
        return [self._factor(self._starts)]

    def _forward(self, models: Array) -> Array:
        return (self._to_time if self._inverse else self._to_frequency)(models, self._factors[0])

    def _adjoint(self, data: Array) -> Array:
        factors = self._factors[0].conj()
        # IFFT weighs zero and Nyquist by 1/n, and the frequencies between them by 2/n.
        scaled = factors * (2 / self._length if self._inverse else self._length / 2)
        scaled[:, :: self._length // 2] *= 0.5 if self._inverse else 2.0
        return (self._to_frequency if self._inverse else self._to_time)(data, scaled)

    def _to_frequency(self, traces: Array, factors: Array) -> Array:
        self._check_count(traces)
        spectra = self.device.fft("rfft", traces, self._length)
        spectra *= factors.astype(np.complex64)
        return spectra

    def _to_time(self, spectra: Array, factors: Array) -> Array:
        self._check_count(spectra)
        shifted = spectra * factors.astype(np.complex64)
        return self.device.fft("irfft", shifted, self._length)[:, : self._time.n]

    def _check_count(self, stack: Array) -> None:
        count = len(self._starts)
        require(count in (1, len(stack)), f"the start times are for {count} traces, not {len(stack)}")

    def for_gathers(self, which: slice) -> Operator:
        if (count := len(self._starts)) == 1:
            return self
        require(which.stop <= count, f"the start times are for only {count} traces")
        part = copy.copy(self)
        part._starts = self._starts[which]
        vars(part).pop("_factors", None)
        return part

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        result = super().apply(dataset, adjoint)
        if adjoint != self._inverse:
            return result
        return result.with_attrs(**header_for_inverse(self._time, 1, "fft_"))


class CentredFourier(Portable):
    """The complex transform along the last of the axes, with zero wavenumber in the middle.

    X[k] = scale·Σ (-1)ʲ x[j] exp(sign·2πijk/n), or with `inverse` the same sum over k. The alternating
    signs move the spectrum by half its length.

    Parameters
    ----------
    faster : the axes before the transformed one
    space, wavenumber : the transformed axis on each side; space is padded with zeros to the same length n
    sign : 1 or -1
    """

    def __init__(
        self,
        faster: Sequence[Axis],
        space: Axis,
        wavenumber: Axis,
        sign: int,
        scale: float,
        inverse: bool = False,
    ) -> None:
        source, target = (wavenumber, space) if inverse else (space, wavenumber)
        super().__init__([*faster, source], [*faster, target], np.complex64)
        self._space, self._length = space, wavenumber.n
        self._sign, self._scale, self._inverse = sign, scale, inverse
        self.model_header = header_for_inverse(space, len(faster) + 1, "fft3_") if inverse else {}

    def _plan(self) -> list[np.ndarray]:
        signs = (-1.0) ** np.arange(self._space.n)
        scales = (self._scale, self._scale * self._length)  # the second undoes the 1/n of ifft
        return [(scale * signs).astype(np.float32) for scale in scales]

    def _forward(self, models: Array) -> Array:
        return self._transform(models, self._sign, to_space=self._inverse)

    def _adjoint(self, data: Array) -> Array:
        return self._transform(data, -self._sign, to_space=not self._inverse)

    def _transform(self, stack: Array, sign: int, to_space: bool) -> Array:
        kind: Kind = "ifft" if sign > 0 else "fft"
        weights = self._factors[sign > 0]
        if not to_space:
            return self.device.fft(kind, stack, self._length, 1, weights)
        lines = self.device.fft(kind, stack, self._length, 1)[:, : self._space.n]
        return lines * weights.reshape(-1, *[1] * (stack.ndim - 2))

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        result = super().apply(dataset, adjoint)
        if adjoint != self._inverse:
            return result
        return result.with_attrs(**header_for_inverse(self._space, len(self.model_axes), "fft3_"))
