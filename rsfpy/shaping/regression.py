"""Nonstationary regression: data ≈ Σ basis[k]·coefficient[k], with coefficients that vary smoothly.

Fomel, 2009, Adaptive multiple subtraction using regularized nonstationary regression.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.conjugate_gradients import iterate
from rsfpy.linear.elementary import Diagonal, Identity
from rsfpy.linear.operator import FromFunctions, Operator
from rsfpy.linear.problem import Problem
from rsfpy.shaping.division import unit_scales
from rsfpy.shaping.kernels.regression import Basis, RegressionSearch, combine, windows
from rsfpy.signal.division import TOLERANCE

SEARCH_ARRAYS = 6  # how many arrays as large as the coefficients a regression holds
REGRESSION_ARRAYS = SEARCH_ARRAYS + 2  # and with a basis that is stored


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
        signals = windows(source, data.shape, starts, signs)
        planes = _fit(signals, target * up, radii, niter, weighting).reshape(source.shape)
        coefficients = np.empty_like(basis)
        coefficients.real, coefficients.imag = planes
    else:
        signals = windows(basis * down, data.shape, starts[None])
        coefficients = _fit(signals, data[None] * up, radii, niter, weighting).reshape(basis.shape)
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
    signals = (source[tuple(map(slice, corner, corner + data.shape))] for corner in corners)
    energy = sum(np.square(signal).sum(dtype=np.float64) for signal in signals)
    down = math.sqrt(count * data.size / energy) if energy else 0.0
    source *= down
    basis = windows(source, data.shape, np.ravel_multi_index(corners.T, source.shape)[None])
    coefficients = _fit(basis, data[None] * (up * down), radii, niter, None if used.all() else Diagonal(used))
    prediction = combine(basis, coefficients).reshape(data.shape) * used / np.float32(up * down or 1)
    return coefficients.reshape(-1, *data.shape), prediction


def _fit(
    basis: Basis, target: np.ndarray, radii: Mapping[int, int], niter: int, weighting: Operator | None
) -> np.ndarray:
    """The coefficients[k, sample] for target[part, ...], by shaping. The signals should have unit RMS."""
    weighting = weighting or Identity([Axis(n) for n in target.shape[:0:-1]])
    search = RegressionSearch(basis, target, radii, weighting)
    iterate(Problem(weighting, target, niter, TOLERANCE), search)
    return search.model()


def prediction_error(axes: Sequence[Axis], lags: Sequence[int], taps: np.ndarray) -> Operator:
    """y[i] = x[i] + Σ taps·x[i - lags], with the samples taken as one long trace."""

    def convolve(stack: np.ndarray, way: int) -> np.ndarray:
        given = stack.reshape(len(stack), -1)
        out = given.copy()
        for lag, tap in zip(lags, taps, strict=True):
            out[:, ::way][:, lag:] += tap * given[:, ::way][:, :-lag]
        return out

    return FromFunctions(lambda x: convolve(x, 1), lambda y: convolve(y, -1), axes, axes)
