"""The stiffness of a 2-D anisotropic medium, and its plane waves (Tsvankin, 2001, chapter 1)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rsfpy.data.dataset import Dataset
from rsfpy.errors import require

UPRIGHT = ("c11", "c33", "c55", "c13")  # the panels of a file, if the symmetry axis is vertical
TILTED = ("c11", "c13", "c15", "c33", "c35", "c55")


class Stiffness(NamedTuple):
    """In Voigt's notation, where 1 is x, 3 is z and 5 is the shear between them. The arrays are alike."""

    c11: np.ndarray
    c33: np.ndarray
    c55: np.ndarray
    c13: np.ndarray
    c15: np.ndarray
    c35: np.ndarray

    @classmethod
    def read(cls, file: Dataset, order: tuple[str, ...]) -> "Stiffness":
        """[x, z] from a file with these panels on axis 3."""
        need = f"n3={len(order)}, with {', '.join(order)}"
        fits = file.expect("float", "double").axis(3).n == file.count(2) == len(order)
        require(fits, f"{file.name} has {file.sizes}; need depth, distance and {need}")
        for number, axis in enumerate(file.leading(2), 1):
            require(axis.d > 0, f"{file.name} has d{number}={axis.d:g}; need a positive step")
        require(np.isfinite(file.array).all(), f"{file.name} has samples that are not finite")
        panels = dict(zip(order, file.array.astype(np.float32, copy=False), strict=True))
        c = cls._make(
            panels.get(name, np.broadcast_to(np.float32(0), file.shape[1:])) for name in cls._fields
        )
        solid = min(c.c11.min(), c.c33.min()) >= 0 and c.c55.min() >= -1e-5 * c.c11.max() and c.c11.any()
        require(
            solid and (np.abs(c.c13) <= 1.001 * np.sqrt(c.c11) * np.sqrt(c.c33)).all(),
            f"{file.name} is no stable medium, which has c11, c33, c55 ≥ 0 and c13² ≤ c11 c33; need {need}",
        )
        return c

    def christoffel(self, kz: ArrayLike, kx: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Gzz, Gxz and Gxx, of the matrix whose eigenvalues are ρω² and eigenvectors the polarizations."""
        zz, xz, xx = (np.multiply(*k, dtype=self.c11.dtype) for k in ((kz, kz), (kz, kx), (kx, kx)))
        return (
            self.c33 * zz + 2 * self.c35 * xz + self.c55 * xx,
            self.c35 * zz + (self.c13 + self.c55) * xz + self.c15 * xx,
            self.c55 * zz + 2 * self.c15 * xz + self.c11 * xx,
        )

    def modulus(self, kz: float, kx: float) -> np.ndarray:
        """ρv² of the P waves that travel along (kz, kx)."""
        length = np.hypot(kz, kx)
        zz, xz, xx = self.christoffel(kz / length, kx / length)
        return (zz + xx) / 2 + np.sqrt(((zz - xx) / 2) ** 2 + xz**2)

    def polarization(self, kz: np.ndarray, kx: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Uz and Ux of P waves: as long as (kz, kx), and to the same side."""
        zz, xz, xx = self.christoffel(kz, kx)
        angle = np.arctan2(2 * xz, zz - xx) / 2
        uz, ux = np.cos(angle), np.sin(angle)
        length = np.copysign(np.hypot(kz, kx), uz * kz + ux * kx)
        return uz * length, ux * length
