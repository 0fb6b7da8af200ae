"""Convolution with a Ricker wavelet whose frequency and phase change along the trace."""

import math

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.linear.operator import Operator
from rsfpy.signal.hilbert import PhaseRotation

_TILE = 256  # input samples whose wavelets make one dense piece of the banded matrix
_DECAYED = 5.0  # the πft beyond which a Ricker wavelet is below 1e-9


class VaryingRicker(Operator):
    """d[i] = Σ m[j]·w_j(t[i] - t[j]), where w_j = cos φ_j·r_j + sin φ_j·H r_j.

    r_j(t) = (1 - 2u)·exp(-u) with u = (π f_j t)², and H is the Hilbert transform of `PhaseRotation`.
    This is the nonstationary convolution of Margrave (1998).

    Parameters
    ----------
    time : the axis of the traces
    frequencies, phases : f and φ for each sample, in the unit of 1/d1 and in degrees
    order, ref : those of the Hilbert transform
    floor : if given, each wavelet is divided by the sum of this and its own greatest value
    """

    def __init__(
        self,
        time: Axis,
        frequencies: np.ndarray,
        phases: np.ndarray,
        order: int = 6,
        ref: float = 1,
        floor: float | None = None,
    ) -> None:
        super().__init__([time], [time])
        self._tiles: list[tuple[slice, slice, np.ndarray]] = []
        for first in range(0, time.n, _TILE):
            inputs = slice(first, min(first + _TILE, time.n))
            rates, angles = (
                np.abs(np.pi * time.d * frequencies[inputs, None]),
                np.radians(phases[inputs, None]),
            )
            reach = math.ceil(_DECAYED / max(rates.min(), _DECAYED / time.n)) + (2 * order + 3) * angles.any()
            outputs = slice(max(first - reach, 0), min(inputs.stop + reach, time.n))
            u = (rates * (np.r_[outputs] - np.r_[inputs][:, None])) ** 2
            wavelets = (1 - 2 * u) * np.exp(-np.minimum(u, 60))  # or tiny numbers would slow the products
            if angles.any():
                turned = PhaseRotation([Axis(u.shape[1])], order, ref).forward(wavelets.astype(np.float32))
                wavelets = np.cos(angles) * wavelets + np.sin(angles) * turned
            if floor is not None:
                divisors = np.maximum(wavelets.max(axis=1, keepdims=True), 0) + floor
                wavelets /= np.where(divisors > 0, divisors, 1)
            self._tiles.append((inputs, outputs, wavelets.astype(np.float32)))

    def _forward(self, models: np.ndarray) -> np.ndarray:
        data = np.zeros_like(models)
        for inputs, outputs, wavelets in self._tiles:
            data[:, outputs] += models[:, inputs] @ wavelets
        return data

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return np.hstack([data[:, outputs] @ wavelets.T for _, outputs, wavelets in self._tiles])
