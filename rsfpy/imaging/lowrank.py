"""Lowrank wave extrapolation (Fomel, Ying and Song, 2013, Geophysical Prospecting 61, 526-536).

A time step is u(t + dt) = 2u(t) - u(t - dt) + ∫ W(x, k) U(k, t) exp(2πi k·x) dk, with the symbol
W = 2 (cos(2π v(x) |k| dt) - 1). Written as Σ left_n(x) right_n(k), it costs a Fourier transform per term.
"""

import functools
import itertools
from collections.abc import Callable, Iterator

import numpy as np

from rsfpy.compute.device import CPU, Array
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.linear.operator import Operator
from rsfpy.messages import progress
from rsfpy.signal.lengths import fast_length


class Extrapolator:
    """The part 2u + Wu of a time step, and its transpose, for fields [z, x].

    The rows of `right` are the wavenumbers of `fft1 | fft3`, or with `complex_` those of two `fft3`.
    """

    def __init__(self, left: Dataset, right: Dataset, nz: int, nx: int, complex_: bool, pad: int) -> None:
        self.shape = nz, nx
        self._nz = fast_length(nz)
        self._nx = fast_length(nx * pad) if complex_ else 2 * fast_length(pad * (nx + 1) // 2)
        nk = self._nx if complex_ else self._nx // 2 + 1
        rank = left.expect("float").count(1)
        require(
            left.axis(1).n == nz * nx,
            f"{left.name} has {left.sizes}; need n1={nz * nx}, for a grid of {nx} by {nz}",
        )
        require(
            (right.expect("float").axis(1).n, right.count(1)) == (rank, nk * self._nz),
            f"{right.name} has {right.sizes}; need n1={rank} n2={nk * self._nz}, for {nk} by {self._nz} "
            f"wavenumbers: cmplx= and pad1= must suit the factors' fft=, made from n1={nx} n2={nz}",
        )
        # Alternating signs put zero wavenumber in the middle of an axis, as fft3 does.
        self._signs = (1 - 2 * ((np.arange(nz)[:, None] + complex_ * np.arange(nx)) % 2)).astype(np.float32)
        self._left = left.array.reshape(rank, nz, nx) * self._signs
        terms = right.array.reshape(-1, rank).T.reshape(rank, self._nz, nk)
        if complex_:  # only the even part acts on a real field, so real transforms do, in half the time
            terms = (terms + np.roll(terms[:, ::-1, ::-1], 1, (1, 2)))[..., : nk // 2 + 1] / 2
        self._right = np.ascontiguousarray(terms)

    def _spectrum(self, field: np.ndarray) -> np.ndarray:
        return CPU.fft("fft", CPU.fft("rfft", field, self._nx), self._nz, 0)

    def _field(self, spectrum: np.ndarray) -> np.ndarray:
        rows = CPU.fft("ifft", spectrum, self._nz, 0)[: self.shape[0]]
        return CPU.fft("irfft", rows, self._nx)[:, : self.shape[1]]

    def step(self, field: np.ndarray) -> np.ndarray:
        spectrum, result = self._spectrum(field * self._signs), 2 * field
        for left, right in zip(self._left, self._right, strict=True):
            result += left * self._field(spectrum * right)
        return result

    def transposed_step(self, field: np.ndarray) -> np.ndarray:
        terms = (
            right * self._spectrum(left * field) for left, right in zip(self._left, self._right, strict=True)
        )
        return 2 * field + self._signs * self._field(functools.reduce(np.add, terms))


Step = Callable[[np.ndarray], np.ndarray]


def _waves(step: Step, field: np.ndarray, count: int) -> Iterator[np.ndarray]:
    """The field after each of `count` steps. A caller may add sources to it."""
    past = np.zeros_like(field)
    for _ in progress(count):
        with np.errstate(all="ignore"):
            past, field = field, step(field) - past
        yield field
    require(
        np.isfinite(field).all(),
        "the waves are not finite: check the input, or make the factors with a smaller dt=",
    )


class ExplodingReflector(Operator):
    """Zero-offset modelling: an image [x, z] explodes at time zero, and is recorded [t, x] at its top."""

    def __init__(self, extrapolator: Extrapolator, z: Axis, x: Axis, time: Axis) -> None:
        super().__init__([z, x], [x, time])
        self._extrapolator, self._nt = extrapolator, time.n

    def movie(self, image: np.ndarray, data: np.ndarray) -> Iterator[np.ndarray]:
        """Yield the field [z, x] after each step, and fill `data`."""
        data[0] = image[:, 0]
        for t, field in enumerate(_waves(self._extrapolator.step, image.T.copy(), self._nt), 1):
            data[t : t + 1] = field[0]
            yield field

    def _forward(self, models: Array) -> Array:
        return _finished(self, models)

    def _adjoint(self, data: Array) -> Array:
        images = []
        for section in data:
            field = np.zeros(self._extrapolator.shape, np.float32)
            waves = _waves(self._extrapolator.transposed_step, field, self._nt)
            for row, field in zip(section[::-1], waves, strict=True):
                field[0] += row
            images.append(field.T)
        return np.stack(images)


class ReverseTimeMigration(Operator):
    """Data [t, x], last time first, are injected at the top; the last field is the image [x, z].

    With `stacked`, the image is the sum of the fields at all times.
    """

    def __init__(self, extrapolator: Extrapolator, z: Axis, x: Axis, time: Axis, stacked: bool) -> None:
        super().__init__([x, time], [z, x])
        self._extrapolator, self._nt, self._stacked = extrapolator, time.n, stacked

    def movie(self, data: np.ndarray, image: np.ndarray) -> Iterator[np.ndarray]:
        """Yield the field [z, x] after each step, and fill `image`."""
        data = data.cumsum(axis=0) if self._stacked else data  # summing commutes with propagation
        start = np.zeros(self._extrapolator.shape, np.float32)
        start[0] = data[0]
        for t, field in enumerate(_waves(self._extrapolator.step, start, self._nt), 1):
            yield field
            if t < self._nt:
                field[0] += data[t]
        image[:] = field.T

    def _forward(self, models: Array) -> Array:
        return _finished(self, models)

    def _adjoint(self, data: Array) -> Array:
        step = self._extrapolator.transposed_step
        rows = np.array(
            [[field[0].copy() for field in _waves(step, image.T.copy(), self._nt)] for image in data]
        )
        return (rows.cumsum(axis=1) if self._stacked else rows)[:, ::-1].copy()


class SourceWaves(Operator):
    """From a wavelet w to the last field, where each step adds the source w(t) `pattern`(x)."""

    def __init__(self, extrapolator: Extrapolator, pattern: Dataset, time: Axis) -> None:
        super().__init__([time], pattern.leading(2))
        self._extrapolator, self._nt = extrapolator, time.n
        values = pattern.array.reshape(extrapolator.shape)
        self._at = np.nonzero(values)
        self._strength = values[self._at]

    def movie(self, wavelet: np.ndarray, last: np.ndarray) -> Iterator[np.ndarray]:
        """Yield the field after each step, and fill `last`."""
        waves = _waves(self._extrapolator.step, np.zeros_like(last), self._nt)
        for amplitude, field in zip(wavelet, waves, strict=True):
            field[self._at] += amplitude * self._strength
            yield field
        last[:] = field

    def _forward(self, models: Array) -> Array:
        return _finished(self, models)

    def _adjoint(self, data: Array) -> Array:
        def backward(last: np.ndarray) -> list[float]:
            fields = itertools.chain([last], _waves(self._extrapolator.transposed_step, last, self._nt - 1))
            return [field[self._at] @ self._strength for field in fields]

        return np.array([backward(last)[::-1] for last in data], np.float32)


def _finished(
    operator: ExplodingReflector | ReverseTimeMigration | SourceWaves, inputs: np.ndarray
) -> np.ndarray:
    results = np.empty((len(inputs), *(axis.n for axis in operator.data_axes[::-1])), np.float32)
    for source, result in zip(inputs, results, strict=True):
        for _ in operator.movie(source, result):
            pass
    return results
