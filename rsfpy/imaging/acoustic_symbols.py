"""Symbols 2 (cos(ω dt) - 1) of a time step of scalar waves in two dimensions."""

from collections.abc import Callable

import numpy as np

from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.imaging.symbol_factors import Symbol

# From c11, c33, c55, q3, and c11 kx² and c33 kz² in the medium's own axes, to the squared frequency of qP.
Dispersion = Callable[..., np.ndarray]

# The slope and intercept of q1 against q3 in shales, sandstones and carbonates (Sripanich and Fomel, 2015).
LITHOLOGIES = np.array([[0.83734, 0.15810], [0.95581, 0.04414], [0.97497, 0.02484]])


def plane_wavenumbers(model: Dataset, fft: Dataset) -> np.ndarray:
    """The samples of a 2-D model's transform, as [sample, (k1, k2)], in cycles."""
    for panel in (model, fft):
        require(panel.ndim <= 2, f"{panel.name} has {panel.sizes}; need two axes")
    return np.stack(np.meshgrid(fft.axis(1).values, fft.axis(2).values), axis=-1).reshape(-1, 2)


def isotropic_step(dt: float) -> Symbol:
    """For media (v) and wavenumbers (|k|)."""
    return lambda velocity, k: _step(velocity * k.T, dt)


def tilted_step(dt: float, dispersion: Dispersion) -> Symbol:
    """For transversely isotropic media (vz, vx, vs, η, θ in degrees) and wavenumbers (kz, kx)."""

    def symbol(media: np.ndarray, k: np.ndarray) -> np.ndarray:
        (vz, vx, vs, eta, theta), (kz, kx) = media.T[:, :, None], k.T
        cos, sin = np.cos(np.radians(theta)), np.sin(np.radians(theta))
        x, z = (vx * (kx * cos + kz * sin)) ** 2, (vz * (kz * cos - kx * sin)) ** 2
        return _step(_root(dispersion(vx**2, vz**2, vs**2, 1 / (1 + 2 * eta), x, z)), dt)

    return symbol


def exact(
    c11: np.ndarray, c33: np.ndarray, c55: np.ndarray, q3: np.ndarray, x: np.ndarray, z: np.ndarray
) -> np.ndarray:
    """The larger eigenvalue of the Christoffel matrix. With c55 = 0 it is Alkhalifah's acoustic one."""
    kx2, kz2 = x / c11, z / c33
    xx, zz = x + c55 * kz2, z + c55 * kx2
    return (xx + zz + _root((xx - zz) ** 2 + 4 * _coupling(c11, c33, c55, q3) * kx2 * kz2)) / 2


def anelliptic(lithologies: np.ndarray) -> Dispersion:
    """Sripanich and Fomel's approximation, with q1 from whichever of these lithologies fits best."""

    def dispersion(
        c11: np.ndarray, c33: np.ndarray, c55: np.ndarray, q3: np.ndarray, x: np.ndarray, z: np.ndarray
    ) -> np.ndarray:
        true_q1 = (_coupling(c11, c33, c55, q3) + c55 * (c11 - c55)) / (c33 * (c11 - c55))
        slope, intercept = lithologies[np.abs(true_q1 / q3 - lithologies[:, 0]).argmin(axis=1)].T[:, :, None]
        q1 = slope * q3 + intercept
        elliptic = np.minimum(np.abs(q1 - 1), np.abs(q3 - 1)) <= 1e-4
        q1, q3 = np.where(elliptic, 1.0, q1), np.where(elliptic, 1.0, q3)
        ellipse = x + z + 1e-300
        q = (q1 * x + q3 * z) / ellipse
        s = (_shift(c11, c33, q1, q3) * x + _shift(c33, c11, q3, q1) * z) / ellipse
        return ellipse * (1 - s) + np.sign(s) * _root((s * ellipse) ** 2 + 2 * s * (q - 1) * x * z)

    return dispersion


def _coupling(c11: np.ndarray, c33: np.ndarray, c55: np.ndarray, q3: np.ndarray) -> np.ndarray:
    """(c13 + c55)²"""
    return (c33 - c55) * (c11 * q3 - c55)


def _shift(w1: np.ndarray, w3: np.ndarray, q1: np.ndarray, q3: np.ndarray) -> np.ndarray:
    """s1, which fits the fourth derivative of the velocity along axis 1; or 1/2 where none does."""
    above = (w3 - w1) * (q1 - 1) ** 2 * (q3 - 1)
    below = w3 * (q1 * (q1 * (q1 - 2) + 3) - 2 * q1 * q3 + q3**2 - 1)
    below -= w1 * (q3 * (q1 * (q1 - 4) + q3 + 1) + 2 * q1 - 1)
    return np.divide(above, 2 * below, out=np.full_like(above, 0.5), where=above * below != 0)


def _root(square: np.ndarray) -> np.ndarray:
    return np.sqrt(np.maximum(square, 0))


def _step(frequency: np.ndarray, dt: float) -> np.ndarray:
    return -4 * np.sin(np.pi * dt * frequency)[None] ** 2
