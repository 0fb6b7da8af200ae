"""Traces in squared time σ = t², where velocity continuation and moveout are shifts of phase."""

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import as_strided

from rsfpy.compute.jit import whole_vectors
from rsfpy.compute.simd import LANES
from rsfpy.compute.threads import share
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.linear.operator import Operator
from rsfpy.moveout.gathers import time_axis
from rsfpy.moveout.kernels import curves, placement
from rsfpy.moveout.kernels.shared_placement import place_alike
from rsfpy.moveout.resampling import Resampling, spline_pivots
from rsfpy.moveout.warping import LEAST_SMOOTHING
from rsfpy.signal.interpolation.points import PointInterpolation
from rsfpy.signal.interpolation.stencils import Stencil

_SPLINE = Stencil("spline", 4)


def squarable_time(data: Dataset) -> Axis:
    """Axis 1, whose squares must increase."""
    time = time_axis(data)
    require(time.n > 1 and time.o >= 0, f"{data.name} has {time.describe(1)}; need times from zero or later")
    return time


def squared(time: Axis, points: int) -> Axis:
    """`points` samples from the square of the first time to that of the last."""
    require(points > 1, "pad=1 leaves no squared time; need at least 2")
    return time.replace(n=points, o=time.o**2, d=(time.last**2 - time.o**2) / (points - 1))


def unsquared(sigma: Axis, count: int) -> Axis:
    """The inverse of `squared`."""
    return sigma.replace(n=count, o=sigma.o**0.5, d=(sigma.last**0.5 - sigma.o**0.5) / (count - 1))


def _in_samples(values: np.ndarray, axis: Axis) -> np.ndarray:
    return np.clip((values - axis.o) / axis.d, 0, axis.n - 1)


class _Warp(Operator):
    header: Mapping[str, object] = {}  # for the result of either direction

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        return super().apply(dataset, adjoint).with_attrs(**self.header)


class Squaring(_Warp):
    """From t to σ: the trace is read at √σ with cubic splines, and is zero beyond its ends."""

    def __init__(self, time: Axis, sigma: Axis) -> None:
        super().__init__([time], [sigma])
        self._positions = _in_samples(np.sqrt(sigma.values), time).astype(np.float32)[None]
        self._read = PointInterpolation([Axis(time.n)], [self._positions], _SPLINE, [sigma])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        """The forward of `_read`, without its import of SciPy, which can take longer than the work."""
        length = models.shape[1]
        splines = np.pad(curves.splines(models, 0, spline_pivots(length)), [(0, 0), (2, 2)])
        return curves.resample(splines, 2, length, self._positions, 0.0, np.empty(0, np.float32))

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._read.on_device(data, adjoint=True)


class Unsquaring(_Warp):
    """From σ to t: the least-squares inverse of `Squaring`, with smoothing of weight `eps`."""

    def __init__(self, time: Axis, sigma: Axis, eps: float) -> None:
        super().__init__([sigma], [time])
        positions = np.tile(_in_samples(np.sqrt(sigma.values), time), (LANES, 1))
        self._plan = placement.plan(lambda _: positions, 1, LANES, sigma.n, time.n, max(eps, LEAST_SMOOTHING))
        at = self._plan.slots[0, 0, :, 0].astype(float)
        first, weights = _SPLINE.at(at)
        self._slots, self._weights = (first + 1).astype(np.int64), np.ascontiguousarray(weights, np.float32)

    def fill(self, out: np.ndarray, traces: np.ndarray) -> None:
        """The forward, on one thread. The traces may go on beyond the last σ."""
        place_alike(self._slots, self._weights, self._plan.factors[0, 0], traces[:, : len(self._slots)], out)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        out = np.empty((len(models), self.data_axes[0].n), np.float32)

        def work(start: int, stop: int) -> None:
            self.fill(out[start * LANES : stop * LANES], models[start * LANES : stop * LANES])

        share(work, whole_vectors(len(models)) // LANES)
        return out

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        groups = whole_vectors(len(data)) // LANES  # which all share the factors of one
        parts = (as_strided(p, (1, groups, *p.shape[2:]), (0, 0, *p.strides[2:])) for p in self._plan)
        return placement.place_adjoint(placement.Plan(*parts), data)


class SplineWarp(Operator):
    """Reads traces on the axis `old` at `coordinates`, with splines that are extrapolated at the ends."""

    def __init__(self, old: Axis, new: Axis, coordinates: np.ndarray, extend: int) -> None:
        super().__init__([old], [new])
        self._positions = _in_samples(coordinates, old).astype(np.float32)
        self._resampling = Resampling(str=0, mute=0, extend=extend)

    def fill(self, out: np.ndarray, traces: np.ndarray) -> None:
        """As for `Unsquaring`."""
        out[...] = self._forward(traces[:, : self.model_axes[0].n])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return self._resampling.read(models, self._positions)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._resampling.read_adjoint(data, self._positions, self.model_axes[0].n)


def spline_warps(time: Axis, sigma: Axis, extend: int) -> tuple[SplineWarp, SplineWarp]:
    """From t to σ, and back."""
    return SplineWarp(time, sigma, np.sqrt(sigma.values), extend), SplineWarp(
        sigma, time, time.values**2, extend
    )
