"""Centred finite differences, and the grids on which they carry waves well."""

import math
from typing import NamedTuple

import numpy as np

from rsfpy.errors import require, warn

_FIT = 1e-3  # the relative error that an optimised stencil keeps to within its band
_DISPERSION = 0.01  # the error in phase velocity that earns a warning
_ENERGY = 0.95  # the share of the wavelet's energy that must travel well
_WAVENUMBERS = np.linspace(0, np.pi, 513)[1:]  # radians per sample


class Stencil(NamedTuple):
    """The weights of the first and second derivatives at distances 1, 2, ..., for a unit step."""

    first: np.ndarray
    second: np.ndarray

    @classmethod
    def taylor(cls, reach: int) -> "Stencil":
        """Exact for polynomials of degree 2 reach."""
        m = np.arange(1, reach + 1)
        ratios = np.array([math.comb(2 * reach, reach + k) / math.comb(2 * reach, reach) for k in m.tolist()])
        first = -((-1.0) ** m) * ratios / m
        return cls(first, 2 * first / m)

    @classmethod
    def optimised(cls, reach: int) -> "Stencil":
        """The least-squares fit over the widest band that it serves (Liu, 2013, Geophysics 78, T113)."""
        k, m = _WAVENUMBERS[:, None], np.arange(1, reach + 1)
        bases = 2 * np.sin(k * m) / k, 2 * (1 - np.cos(k * m)) / k**2
        for band in range(len(k), reach, -2):
            first, second = (np.linalg.lstsq(basis[:band], np.ones(band), rcond=None)[0] for basis in bases)
            if reach > 1 and np.abs(bases[1][:band] @ second - 1).max() <= _FIT:
                return cls(first, second)
        return cls.taylor(reach)

    def repeated(self) -> "Stencil":
        """With the first derivative, taken twice, for the second."""
        whole = np.r_[-self.first[::-1], 0, self.first]
        return self._replace(second=np.convolve(whole, whole)[len(whole) :])

    def response(self) -> np.ndarray:
        """What stands for k², from the longest waves to those of two samples."""
        return 2 * (1 - np.cos(_WAVENUMBERS[:, None] * np.arange(1, len(self.second) + 1))) @ self.second

    def check_stability(self, fastest: float, dz: float, dx: float, dt: float, time_axis: int = 2) -> None:
        """Refuse a time step with which waves would grow without bound."""
        limit = 2 / (fastest * math.sqrt(self.response().max() * (dz**-2 + dx**-2)))
        require(
            dt <= limit,
            f"the time step {dt:g} is unstable at velocity {fastest:g} with dz={dz:g} dx={dx:g}; "
            f"resample the wavelet to d{time_axis}={_rounded_down(limit):g} or less",
        )

    def check_dispersion(self, slowest: float, step: float, dt: float, wavelets: np.ndarray) -> None:
        """Warn if the steps in space or time are too long for `wavelets` [time, source]."""
        loudest = np.argsort(np.einsum("ts,ts->s", wavelets, wavelets))[-16:]
        n = max(len(wavelets), 256)
        energy = (np.abs(np.fft.rfft(wavelets[:, loudest].astype(float), n, axis=0)) ** 2).sum(1).cumsum()
        if not (frequency := np.searchsorted(energy, _ENERGY * energy[-1]) / (n * dt)):
            return
        omega, remedies = 2 * np.pi * frequency, []
        wrong = np.abs(np.sqrt(self.response().clip(0)) / _WAVENUMBERS - 1) > _DISPERSION
        if step > (longest := _WAVENUMBERS[np.argmax(wrong) - 1] * slowest / omega):
            remedies.append(f"a grid step of {_rounded_down(longest):g} or less (it is {step:g})")
        if dt > (longest := math.sqrt(24 * _DISPERSION) / omega):  # the error is (ω dt)²/24
            remedies.append(f"a time step of {_rounded_down(longest):g} or less (it is {dt:g})")
        if remedies:
            warn(
                f"waves of frequency {frequency:.3g} will disperse at velocity {slowest:g}; "
                f"use {' and '.join(remedies)}"
            )


def _rounded_down(value: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return math.floor(value / unit) * unit
