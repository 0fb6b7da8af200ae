"""Filters that project an elastic wavefield onto its P and S polarizations (Yan and Sava, 2009)."""

from collections.abc import Iterator

import numpy as np

from rsfpy.messages import progress
from rsfpy.modelling.stencils import Stencil
from rsfpy.modelling.stiffness import Stiffness

_BATCH = 1 << 17  # samples computed at once, which stay in the cache


def wavenumbers(n: int) -> np.ndarray:
    """In radians per sample, with zero at n // 2."""
    return (2 * np.pi / n * (np.arange(n) - n // 2)).astype(np.float32)


def difference_taper(k: np.ndarray, order: int) -> np.ndarray:
    """The response of a centred difference, over that of the true derivative."""
    weights = enumerate(Stencil.taylor(order // 2).first.tolist(), 1)
    return np.sum([2 * w * lag * np.sinc(lag * k / np.pi) for lag, w in weights], axis=0)


def separators(
    media: Stiffness, component: int, taper: np.ndarray, aspect: float, in_space: bool
) -> Iterator[np.ndarray]:
    """Uz (component 0) or Ux of each of `media`, times `taper` [kx, kz]; `in_space`, the transform of i U.

    `aspect` is dz/dx. Neighbouring media that are the same share one computation.
    """
    (nx, nz), table = taper.shape, np.stack(media, axis=-1).reshape(-1, len(media))
    kz, kx, batch = wavenumbers(nz), wavenumbers(nx)[:, None] * aspect, max(_BATCH // taper.size, 1)
    for number in progress(-(-len(table) // batch)):
        rows = table[number * batch :][:batch]
        fresh = np.r_[True, (rows[1:] != rows[:-1]).any(axis=1)]
        distinct = rows[fresh] / rows[fresh].max(axis=1, keepdims=True).clip(1e-30)
        filters = Stiffness._make(distinct.T[..., None, None]).polarization(kz, kx)[component] * taper
        if in_space:
            transform = np.fft.ifft2(np.fft.ifftshift(filters, (1, 2)), norm="ortho")
            filters = -np.fft.fftshift(transform.imag, (1, 2))
        yield filters.astype(np.float32, copy=False)[fresh.cumsum() - 1]
