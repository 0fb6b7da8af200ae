"""Symbols of a time step of 3-D elastic waves.

See Sun, Fomel, Sripanich and Fowler, 2017, Recursive integral time extrapolation of elastic waves using
low-rank symbol approximation, Geophysical Journal International 211, 1478-1493.

The Christoffel matrix Γ_ik = c_ijkl k_j k_l has eigenvalues ω² and polarisations a. A symbol sums
f(ω dt) a aᵀ over the modes. Symmetric matrices are kept as their components xx, yy, zz, xy, xz and yz.
"""

from collections.abc import Callable

import numpy as np

from rsfpy.errors import require, warn
from rsfpy.imaging.symbol_factors import Symbol

ALL, P, S = range(3)  # the modes to keep
Phase = Callable[[np.ndarray], np.ndarray]

STIFFNESSES = [f"c{i}{j}" for i in range(1, 7) for j in range(i, 7)]
ORTHORHOMBIC = ["c11", "c12", "c13", "c22", "c23", "c33", "c44", "c55", "c66"]
_I, _K = np.array([0, 1, 2, 0, 0, 1]), np.array([0, 1, 2, 1, 2, 2])  # the row and column of each component
_FULL = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])
_IDENTITY = (_I == _K)[:, None, None]
_VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
_MATRIX = np.array(
    [[STIFFNESSES.index(f"c{min(i, j)}{max(i, j)}") for j in range(1, 7)] for i in range(1, 7)]
)


def one_step(phase: np.ndarray) -> np.ndarray:
    """u(t + dt) = W u(t), for an analytic field."""
    return np.exp(1j * phase)


def two_step(phase: np.ndarray) -> np.ndarray:
    """u(t + dt) = 2u(t) - u(t - dt) + W u(t)."""
    return -4 * np.sin(phase / 2) ** 2


def pseudospectral(phase: np.ndarray) -> np.ndarray:
    """The first term of `two_step`, which is a second difference in time."""
    return -(phase**2)


def elastic_step(dt: float, f: Phase, modes: int) -> Symbol:
    """For media (STIFFNESSES over density, and perhaps θ and φ) and wavenumbers (kx, ky, kz) in radians."""

    def symbol(media: np.ndarray, k: np.ndarray) -> np.ndarray:
        tensors = media[:, _MATRIX[_VOIGT[:, :, None, None], _VOIGT]]
        if media.shape[1] > len(STIFFNESSES):
            tensors = _tilted(tensors, *np.radians(media[:, -2:].T))
        products = (k[:, :, None] * k[:, None]).reshape(-1, 9) * dt**2
        return _over_modes(tensors[:, _I, :, _K].reshape(6, -1, 9) @ products.T, f, modes)

    return symbol


def check_stiffnesses(media: np.ndarray) -> None:
    """Refuse negative ones on the diagonal, and warn if a sample of the media can have negative energy."""
    for index in np.diag(_MATRIX):
        least = media[:, index].min()
        require(least >= 0, f"{STIFFNESSES[index]} falls to {least:g}; need 0 or more")
    values = np.linalg.eigvalsh(media[:: 1 + len(media) // 5000, _MATRIX].astype(float))
    if (values[:, 0] < -1e-5 * values[:, -1]).any():
        warn("the stiffnesses are not positive definite, as a solid's are; check their order")


def _tilted(tensors: np.ndarray, theta: np.ndarray, phi: np.ndarray) -> np.ndarray:
    """The medium turned by θ about x, and then by φ about z."""
    ct, st, cp, sp = np.cos(theta), np.sin(theta), np.cos(phi), np.sin(phi)
    own_axes = np.array([[cp, sp, 0 * sp], [-ct * sp, ct * cp, st], [st * sp, -st * cp, ct]])
    for _ in range(4):  # each turn moves the first index to the end
        tensors = tensors.reshape(-1, 3, 27).swapaxes(1, 2) @ own_axes.transpose(2, 0, 1)
    return tensors.reshape(-1, 3, 3, 3, 3)


def _over_modes(gamma: np.ndarray, f: Phase, modes: int) -> np.ndarray:
    """Σ f(√λ) a aᵀ. The S waves are never parted, since their polarisations are singular where they cross."""
    fastest, p = _fastest_mode(gamma)
    result = f(np.sqrt(fastest)) * p if modes != S else 0
    if modes == P:
        return np.asarray(result)
    s, mean = _IDENTITY - p, (gamma[:3].sum(axis=0) - fastest) / 2
    split = gamma - fastest * p - mean * s  # it has eigenvalues ±half and 0
    half = np.sqrt(_squared_norm(split) / 2)
    fast, slow = (f(np.sqrt(np.maximum(mean + sign * half, 0))) for sign in (1, -1))
    return result + (fast + slow) / 2 * s + (fast - slow) / (2 * half + 1e-300) * split


def _fastest_mode(gamma: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The largest eigenvalue and its a aᵀ, in closed form, which is many times as fast as LAPACK."""
    mean = gamma[:3].mean(axis=0)
    rest = gamma - mean * _IDENTITY
    spread = np.sqrt(_squared_norm(rest) / 6) + 1e-90
    determinant = (rest[_FULL[0]] * _adjugate(rest)[_FULL[0]]).sum(axis=0)
    cosine = (determinant / (2 * spread * spread * spread)).clip(-1, 1)
    value = mean + 2 * spread * np.cos(np.arccos(cosine) / 3)
    p = _adjugate(gamma - value * _IDENTITY)
    trace = p[:3].sum(axis=0)
    p /= np.where(close := trace <= 1e-4 * value * value, 1, trace)
    if close.any():  # an S wave is nearly as fast, or k is zero
        values, vectors = np.linalg.eigh(gamma[:, close].T[:, _FULL])
        value[close], p[:, close] = values[:, 2], (vectors[:, _I, 2] * vectors[:, _K, 2]).T
    return np.maximum(value, 0), p


def _adjugate(matrix: np.ndarray) -> np.ndarray:
    xx, yy, zz, xy, xz, yz = matrix
    diagonal = yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy
    return np.array([*diagonal, xz * yz - xy * zz, xy * yz - xz * yy, xy * xz - yz * xx])


def _squared_norm(matrix: np.ndarray) -> np.ndarray:
    return np.einsum("c...,c...,c->...", matrix, matrix, 1.0 + (_I != _K))
