"""Kirchhoff modelling of reflections from curves and surfaces.

See Haddon and Buchen, 1981, Use of Kirchhoff's formula for body wave calculations in the Earth, and
Bleistein, 1986, Two-and-one-half dimensional in-plane wave propagation.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.device import CPU, Array
from rsfpy.compute.jit import aligned
from rsfpy.compute.simd import LANES
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.data.samples import BLOCK_BYTES
from rsfpy.errors import warn
from rsfpy.linear.operator import Operator
from rsfpy.messages import progress
from rsfpy.modelling.kernels import reflector_sum
from rsfpy.modelling.reflection_geometry import Reflectors, Survey
from rsfpy.signal.lengths import even_fast_length

_PARTS = 16  # of a block of traces; fixed, so that the adjoint's sums ignore the thread count

# The rays of traces whose ends are [trace, source or receiver, x or y], counted from the reflectors' origin.
RaysOf = Callable[[np.ndarray], reflector_sum.Rays]


class KirchhoffModelling(Operator):
    """From reflectivity R along curves z(x) to gathers:

        d(t) = Σ R · ½(q_s + q_r) · dx / (a_s a_r sqrt(b_s + b_r)) · w(t - t_s - t_r)

    For the rays from the source and from the receiver, t is the time, q the slowness across the
    reflector, a the spreading and b the wavefront's curvature out of the plane. w is the half
    derivative of a Ricker wavelet. A converted wave has a further factor of sin θ, where θ is half
    the angle between the rays. Over surfaces z(x, y) the sum has no sqrt(b_s + b_r).

    Parameters
    ----------
    reflectors : the model has their axes
    frequency : the wavelet's peak
    twod : line sources, and not points
    trueamp : take q from the ray's angle to the reflector, weigh by arc length, and antialias with
        triangles of unit area. If not, as in Madagascar, q² = 1/v² - (dt/dx)², which holds only where
        the reflector is flat, and a step of δ samples between points has the area (1 + δ)²/(1 + δ²).
        Over surfaces it also weighs by dy, and w is the whole derivative
    aperture : the farthest that a point of a surface counts, sideways from both source and receiver
    """

    def __init__(
        self,
        reflectors: Reflectors,
        rays: RaysOf,
        survey: Survey,
        frequency: float,
        twod: bool = False,
        trueamp: bool = False,
        aperture: float = np.inf,
    ) -> None:
        super().__init__(reflectors.axes, (survey.time, *survey.axes))
        time, self._survey, self._reflectors, self._rays = survey.time, survey, reflectors, rays
        self._block = max(_PARTS, BLOCK_BYTES // (4 * time.n))
        down, up = rays(survey.ends(np.arange(1)) - reflectors.origin).fields
        dx, dy = reflectors.steps
        # The sum over a surface does not fade with time, so the derivative would show where it is cut off.
        margin = min(time.n, round(3 / (frequency * time.d))) if dy and trueamp else 0
        self._record = slice(margin, margin + time.n)
        time = time.replace(n=time.n + 2 * margin, o=time.o - margin * time.d)
        self._plan = reflector_sum.Integral(
            reflectors.points(),
            dx,
            dy,
            aperture,
            time.n,
            time.o,
            time.d,
            twod,
            trueamp,
            down != up,
            down != up,
        )
        self._length = even_fast_length(2 * time.n + 2)
        self._response = _spike_response(time, frequency, self._length, dy if trueamp else 0.0)

    def blocks(self, reflectivity: np.ndarray, gradient: np.ndarray | None = None) -> Iterator[np.ndarray]:
        """The traces, some at a time, for R = reflectivity + gradient · sin²θ."""
        plan = self._plan if gradient is None else self._plan._replace(angles=True)
        strength = self._reflectors.padded(reflectivity)
        avo = np.zeros_like(strength) if gradient is None else self._reflectors.padded(gradient)

        def model(ends: np.ndarray) -> np.ndarray:
            spikes, quads = np.empty((len(ends), plan.nt + 1), np.float32), aligned(plan.nt + 1, 4)
            reflector_sum.spread(plan, self._rays(ends), strength, avo, spikes, self._tables(), quads)
            return self._filtered(spikes, self._response)[:, self._record]

        for ends in self._ends_in_blocks():
            yield np.concatenate(threads.each(model, _parts(ends)))

    def picks(self) -> np.ndarray:
        """For [gather, offset, reflector], the least time and |dt/dx| of the receiver's ray there."""

        def pick(ends: np.ndarray) -> np.ndarray:
            found = np.empty((len(ends), len(self._reflectors.depths), 2), np.float32)
            reflector_sum.earliest(self._plan, self._rays(ends), found, self._tables())
            return found

        parts = [part for ends in self._ends_in_blocks() for part in threads.each(pick, _parts(ends))]
        return np.concatenate(parts).reshape(*shape_of(self.data_axes[1:]), -1, 2)

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """As for any operator, but one survey streams, and need not fit in memory."""
        if dataset.kind != "float" or dataset.size != self.shape[0 if adjoint else 1]:
            return super().apply(dataset, adjoint)
        if adjoint:
            return dataset.derive(lambda: [self._image(dataset.blocks(1, self._block))], self.model_axes)
        return dataset.derive(lambda: self.blocks(dataset.array), self.data_axes)

    def _forward(self, models: Array) -> Array:
        surveys = [np.concatenate(list(self.blocks(model))) for model in models]
        return np.reshape(surveys, (-1, *shape_of(self.data_axes)))

    def _adjoint(self, data: Array) -> Array:
        cuts = range(self._block, self._survey.count, self._block)
        return np.stack(
            [self._image(iter(np.split(own.reshape(self._survey.count, -1), cuts))) for own in data]
        )

    def _image(self, blocks: Iterator[np.ndarray]) -> np.ndarray:
        def migrate(part: Any) -> np.ndarray:
            ends, traces = part[0], np.pad(part[1], [(0, 0), (self._record.start, 0)])
            spikes, image = self._filtered(traces, self._response.conj()), aligned(self._plan.points.shape[1])
            reflector_sum.collect(self._plan, self._rays(ends), spikes, image, self._tables())
            return image

        total = np.zeros(self._plan.points.shape[1])
        for ends, traces in zip(self._ends_in_blocks(), blocks, strict=True):
            total += sum(threads.each(migrate, list(zip(_parts(ends), _parts(traces), strict=True))))
        count, size = self._reflectors.depths.shape
        images = total.reshape(count, -1)[:, :size]
        return images.astype(np.float32).reshape(shape_of(self.model_axes))

    def _ends_in_blocks(self) -> Iterator[np.ndarray]:
        for turn in progress(-(-self._survey.count // self._block)):
            traces = np.arange(turn * self._block, min(self._survey.count, (turn + 1) * self._block))
            yield self._survey.ends(traces) - self._reflectors.origin

    def _tables(self) -> np.ndarray:
        return aligned(2, self._plan.points.shape[1] // LANES, reflector_sum.ROWS, LANES, fill=None)

    def _filtered(self, traces: np.ndarray, response: np.ndarray) -> np.ndarray:
        spectra = CPU.fft("rfft", traces, self._length)
        spectra *= response
        return np.ascontiguousarray(CPU.fft("irfft", spectra, self._length))


def peak_frequency(freq: float | None, time: Axis) -> float:
    """The wavelet's, from freq= or its default."""
    if freq and freq > 0.5 / time.d:
        warn(f"freq={freq:g} is above the Nyquist frequency, {0.5 / time.d:g}")
    return freq or 0.2 / time.d


def _parts(traces: np.ndarray) -> list[np.ndarray]:
    return np.array_split(traces, min(_PARTS, len(traces)))


def _spike_response(time: Axis, frequency: float, length: int, dy: float) -> np.ndarray:
    """The spectrum that turns the kernel's spikes into triangles, and convolves those with the wavelet.

    The wavelet is defined on a period of 2 nt, and is moved from there to a `length` that is fast.
    With `dy` it takes the further half derivative that a sum over y undoes.
    """
    n, k = 2 * time.n, np.arange(1, time.n + 1)
    w = (k / (n * time.d * frequency)) ** 2
    wavelet = w * np.exp(1 - w) * np.sqrt(2 * np.pi * (1 + 1j * k) / n)
    if dy:
        wavelet *= dy * np.sqrt(1j * k / (n * time.d))
    second_difference = 4 * np.sin(np.pi * k / n) ** 2
    pulse = np.fft.irfft(np.r_[0, wavelet / second_difference], n)
    lags, moved = np.arange(-time.n, time.n), np.zeros(length)
    moved[lags] = pulse[(lags + 1) % n]  # the spikes start one sample early
    return np.fft.rfft(moved).astype(np.complex64)
