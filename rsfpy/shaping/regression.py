"""Nonstationary regression: data ≈ Σ basis[k]·coefficient[k], with coefficients that vary smoothly.

Fomel, 2009, Adaptive multiple subtraction using regularized nonstationary regression.
"""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.jit import aligned
from rsfpy.data.axis import Axis
from rsfpy.linear.conjugate_gradients import least_squares
from rsfpy.linear.operator import FromFunctions, Operator
from rsfpy.linear.problem import Problem
from rsfpy.shaping.division import unit_scales
from rsfpy.shaping.kernels.regression import combine, spread
from rsfpy.signal.division import TOLERANCE
from rsfpy.signal.smoothing import TriangleShaper

REGRESSION_ARRAYS = 6  # how many arrays as large as the basis a regression holds
_RUN = 4096  # samples
_WORTH_THREADS = 1 << 18  # coefficients


class Combination(Operator):
    """d[part] = Σ signs[part, k]·signal[part, k]·m[k], sample by sample, for one model of floats.

    The signals have this `shape`, and are windows of the array `source` that begin at the flat positions
    starts[part, k]. The adjoint overwrites `scratch`, which is like a stack of one model.
    """

    def __init__(
        self, source: np.ndarray, shape: Sequence[int], starts: np.ndarray, signs: np.ndarray | None = None
    ) -> None:
        axes, size = [Axis(n) for n in shape[::-1]], math.prod(shape)
        super().__init__([*axes, Axis(starts.shape[1])], [*axes, Axis(len(starts))])
        if source.shape[-len(shape) :] == tuple(shape):
            origins = firsts = np.arange(0, size, _RUN)
        else:
            firsts = np.arange(0, size, shape[-1])
            origins = np.ravel_multi_index(np.unravel_index(firsts, shape), source.shape)
        signs = np.ones(starts.shape) if signs is None else signs
        self._runs = np.stack([firsts, np.r_[firsts[1:], size], origins], axis=1)
        self._basis = source.ravel(), starts.astype(np.int64, order="C"), signs.astype(np.float32, order="C")
        self.scratch = aligned(1, starts.shape[1], *shape, fill=None)

    def _forward(self, models: np.ndarray) -> np.ndarray:
        data = np.zeros((1, self.data_axes[-1].n, *models.shape[2:]), np.float32)
        self._run(combine, np.ascontiguousarray(models), data)
        return data

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        self._run(spread, self.scratch, np.ascontiguousarray(data))
        return self.scratch

    def _run(self, work: Callable[..., None], *stacks: np.ndarray) -> None:
        arguments = self._runs, *self._basis, *(stack.reshape(stack.shape[1], -1) for stack in stacks)
        if self.scratch.size < _WORTH_THREADS:
            work(0, len(self._runs), *arguments)
        else:
            threads.share(work, len(self._runs), *arguments)


def regress(
    basis: np.ndarray,
    data: np.ndarray,
    radii: Mapping[int, int],
    niter: int,
    weighting: Operator | None = None,
) -> np.ndarray:
    """The smooth coefficients[k, ...] that fit basis[k, ...] to data[...], real or complex.

    `radii[k]` is the smoothing radius on axis k of the data. `weighting` is applied to the misfit.
    """
    down, up = unit_scales(basis[None]).item(), unit_scales(data[None]).item()
    starts = np.arange(len(basis)) * data.size
    if np.iscomplexobj(basis):
        # As real and imaginary planes, which smooth several times as fast as pairs of floats.
        real, imaginary = starts, starts + basis.size
        starts = np.block([[real, imaginary], [imaginary, real]])
        signs = np.repeat([[1, -1], [1, 1]], len(basis), axis=1)
        source, target = np.stack([basis.real, basis.imag]), np.stack([data.real, data.imag])
        source *= down
        operator = Combination(source, data.shape, starts, signs)
        planes = _fit(operator, target * up, radii, niter, weighting).reshape(source.shape)
        coefficients = np.empty_like(basis)
        coefficients.real, coefficients.imag = planes
    else:
        operator = Combination(basis * down, data.shape, starts[None])
        coefficients = _fit(operator, data[None] * up, radii, niter, weighting)
    coefficients *= down / (up or 1)
    return coefficients


def autoregress(
    data: np.ndarray, shifts: np.ndarray, used: np.ndarray, radii: Mapping[int, int], niter: int, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The smooth c with data[i] ≈ Σ c[k, i]·data[i + shifts[k]] where `used`, and that sum there.

    A row of `shifts` has the steps along axis 1, axis 2, ...; the data are zero beyond their edges. Signals
    are scaled to unit RMS as if there were `count` of them, with the others zero.
    """
    steps = shifts[:, ::-1]
    before, after = -steps.min(axis=0, initial=0), steps.max(axis=0, initial=0)
    up = unit_scales(data[None]).item()
    source, corners = np.pad(data * up, np.stack([before, after], axis=1)), steps + before
    windows = (source[tuple(map(slice, corner, corner + data.shape))] for corner in corners)
    energy = sum(np.square(window).sum(dtype=np.float64) for window in windows)
    down = math.sqrt(count * data.size / energy) if energy else 0.0
    source *= down
    operator = Combination(source, data.shape, np.ravel_multi_index(corners.T, source.shape)[None])
    mask = None if used.all() else used.astype(np.float32)
    coefficients = _fit(operator, data[None] * (up * down), radii, niter, mask=mask)
    prediction = operator.on_device(coefficients[None])[0, 0] * used / np.float32(up * down or 1)
    return coefficients, prediction


def _fit(
    combination: Combination,
    target: np.ndarray,
    radii: Mapping[int, int],
    niter: int,
    weighting: Operator | None = None,
    mask: np.ndarray | None = None,
) -> np.ndarray:
    """The coefficients for target[part, ...], by shaping. The signals should have unit RMS."""
    operator, scratch = weighting @ combination if weighting else combination, combination.scratch
    target = weighting.on_device(target) if weighting else target
    shaper = TriangleShaper(scratch, {k: radius for k, radius in radii.items() if k < target.ndim})
    problem = Problem(operator, target[None], niter, TOLERANCE, mask, trusted=True)
    return least_squares(problem, eps=1.0, shaping=shaper, scratch=scratch)[0]


def prediction_error(axes: Sequence[Axis], lags: Sequence[int], taps: np.ndarray) -> Operator:
    """y[i] = x[i] + Σ taps·x[i - lags], with the samples taken as one long trace."""

    def convolve(stack: np.ndarray, way: int) -> np.ndarray:
        given = stack.reshape(len(stack), -1)
        out = given.copy()
        for lag, tap in zip(lags, taps, strict=True):
            out[:, ::way][:, lag:] += tap * given[:, ::way][:, :-lag]
        return out

    return FromFunctions(lambda x: convolve(x, 1), lambda y: convolve(y, -1), axes, axes)
