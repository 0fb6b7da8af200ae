"""Spectral factorisation: the filter A of minimum phase with A(Z)·A(1/Z) = S(Z).

Kolmogoroff's A is the exponential of the causal half of log S. Wilson and Burg's needs no transform.
Newton's method for that equation, divided by A(Z)·A(1/Z), gives the next filter B:

    B(Z)/A(Z) + B(1/Z)/A(1/Z) = 1 + S(Z)/(A(Z)·A(1/Z))

so B is A times the causal half of the right side (Fomel, Sava, Rickett and Claerbout, 2003, The
Wilson-Burg method of spectral factorization with application to helical filtering).
"""

import dataclasses
import math
from collections.abc import Callable

import numpy as np

from rsfpy.compute.device import CPU
from rsfpy.errors import require
from rsfpy.helix.convolution import convolved, divided
from rsfpy.helix.filter import HelixFilter
from rsfpy.messages import progress

PADDING = 10  # the quotient is kept to this many times the longest lag
_CONVERGED = 1e-6
_FLOOR = 1e-32  # of the peak power, which keeps the logarithm finite


def half_autocorrelation(filter: HelixFilter) -> HelixFilter:
    """H, with H(Z) + H(1/Z) = A(Z)·A(1/Z). Its lags are in the order that pairs of taps first give them."""
    lags, taps = np.r_[0, filter.lags], np.r_[1, filter.taps]
    one, other = np.triu_indices(len(lags), 1)
    found, firsts, which = np.unique(abs(lags[other] - lags[one]), return_index=True, return_inverse=True)
    sums = np.bincount(which, taps[one] * taps[other])
    power = taps @ taps / 2 + sums[found == 0].sum()  # a lag may be listed twice
    order = [k for k in np.argsort(firsts) if found[k]]
    half = HelixFilter(found[order], sums[order] / power, filter.grid, power * filter.a0**2)
    return half.without_small(float(np.finfo(np.float32).eps))


def kolmogoroff(power: np.ndarray, lag: int = 0) -> np.ndarray:
    """The wavelet for each row of power spectra, which run from zero to Nyquist's frequency.

    Over the first `lag` samples, the odd part of the logarithm is tapered away, and with it the phase
    (Claerbout and Guitton, 2015, Ricker-compliant deconvolution).
    """
    half, peak = power.shape[1] - 1, power.max(axis=1, keepdims=True)
    logarithm = np.log(np.maximum(power / np.where(peak > 0, peak, 1), _FLOOR))
    cepstrum = CPU.fft("irfft", logarithm.astype(complex), 2 * half)
    cepstrum[:, [0, half]] /= 2
    cepstrum[:, half + 1 :] = 0
    early = np.arange(1, lag)
    odd = cepstrum[:, early] / 2 * np.cos(np.pi / 2 * early / max(lag - 1, 1)) ** 2
    cepstrum[:, early] -= odd
    cepstrum[:, -early] += odd
    return CPU.fft("irfft", np.exp(CPU.fft("rfft", cepstrum, 2 * half)), 2 * half) * np.sqrt(peak)


def wilson_burg(
    half: HelixFilter,
    start: HelixFilter,
    niter: int,
    reach: int,
    report: Callable[[int, float], None] | None = None,
) -> HelixFilter:
    """The factor of S(Z) = H(Z) + H(1/Z), on the lags of `start`.

    Parameters
    ----------
    half : H, whose a0 is therefore half of the autocorrelation at lag zero
    start : the first guess, of minimum phase
    reach : the quotient is cut off at this lag, which is beyond those of both filters
    report : is given each iteration's number, and how far the quotient is from a spike
    """
    one_side = np.bincount(half.lags, half.taps, reach) * half.a0
    spectrum = np.r_[one_side[:0:-1], 2 * half.a0, one_side[1:]][None]
    factor = dataclasses.replace(start, a0=1.0)
    for iteration in progress(niter):
        quotient = divided(divided(spectrum, factor), factor, backward=True)[0]
        power = quotient[reach - 1]
        require(
            power > 0 and np.isfinite(quotient).all(),
            "the factorisation diverged: the spectrum is negative somewhere, or the lags are too few; "
            "raise a0=, or allow more lags",
        )
        causal = (quotient[reach - 1 :] + quotient[reach - 1 :: -1]) / (2 * power)
        product = convolved(causal[: factor.lags.max() + 1], np.r_[0, factor.lags], np.r_[1, factor.taps])
        factor = dataclasses.replace(factor, taps=product[factor.lags], a0=math.sqrt(power))
        change = np.abs(causal[1:]).max()
        if report:
            report(iteration, change)
        if change < _CONVERGED:
            break
    return factor
