"""Triangle smoothing, and the smooth division that is built on it."""

from collections.abc import Mapping

import numpy as np


def box(values: np.ndarray, width: int) -> np.ndarray:
    """Means of `width` neighbours along the last axis, which becomes width - 1 shorter."""
    sums = np.cumsum(values, axis=-1, dtype=np.result_type(values, float))
    sums[..., width:] -= sums[..., :-width].copy()
    return sums[..., width - 1 :] / width


def triangle(values: np.ndarray, radii: Mapping[int, int]) -> np.ndarray:
    """Smooth axis k (1 is the last) with weights (r - |lag|)/r². Ends reflect, so it is its own adjoint."""
    for k, radius in radii.items():
        if radius > 1 and k <= values.ndim and values.shape[-k] > 1:
            reflected = np.pad(np.arange(values.shape[-k]), radius - 1, "symmetric")
            values = box(box(values.swapaxes(-k, -1)[..., reflected], radius), radius).swapaxes(-k, -1)
    return values


def smooth_ratio(above: np.ndarray, below: np.ndarray, radii: Mapping[int, int], steps: int) -> np.ndarray:
    """The smooth x with below·x ≈ above, by shaping regularisation; `below` should have unit RMS.

    With H the smoother and W = diag(below), x = H p where (H (W² - I) H + I) p = H W above.
    """
    residual = triangle(below * above, radii)
    p, direction, size = np.zeros_like(residual), residual, float(np.sum(residual**2))
    first = size
    for _ in range(steps):
        if size <= 1e-6 * first:
            break
        image = triangle((below**2 - 1) * triangle(direction, radii), radii) + direction
        length = size / np.sum(direction * image)
        p, residual, previous = p + length * direction, residual - length * image, size
        size = float(np.sum(residual**2))
        direction = residual + size / previous * direction
    return triangle(p, radii)
