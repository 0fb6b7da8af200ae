"""Layers that refract the rays of Kirchhoff modelling, as the parameters of a program."""

import functools
import threading
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from rsfpy.compute.jit import whole_vectors
from rsfpy.data.dataset import Dataset
from rsfpy.errors import given, require, warn
from rsfpy.modelling.kernels import ray_bending
from rsfpy.modelling.kernels.greens_functions import CONSTANT, Field
from rsfpy.modelling.kernels.reflector_sum import Rays
from rsfpy.modelling.kirchhoff import RaysOf
from rsfpy.modelling.reflection_geometry import Reflectors, Survey
from rsfpy.params.types import Bounds, Count, Positive

_KEPT_BYTES = 1 << 26  # of rays, since many traces share a place on the surface
_THINNEST = 1e-3  # of the step in x: the thickness of a layer that has pinched out
_REACH = 2  # how many of their own lengths the interfaces are continued on each side


@dataclass(frozen=True, kw_only=True)
class LayeredMedia:
    """A medium above each reflector, and how rays are bent through them.

    Parameters
    ----------
    vstatus : the layers are: 0, of constant velocity; 1, of linear velocity; 2, of constant VTI
    velocity : the velocity of each layer at (xref, zref). In each list the last value serves for the rest
    xgradient, zgradient : its horizontal and vertical gradients, with vstatus=1
    xref, zref : that point of each layer (default: 0)
    aniso : with vstatus=2, a trace for each layer of c11 and c33, the squared horizontal and vertical
        velocities, and Q1 and Q3, the anellipticities of the group velocity about those directions
    niter : the most Newton steps for a ray
    tol : how far a crossing may be from Snell's law, on average and as a fraction of the slowness
    fwdxini : start each ray from its neighbour, which is faster, and not from a straight line
    """

    vstatus: Annotated[int, Bounds(0, 2)]
    velocity: list[float] | None = None
    xgradient: list[float] | None = None
    zgradient: list[float] | None = None
    xref: list[float] | None = None
    zref: list[float] | None = None
    aniso: Dataset | None = None
    niter: Count = 500
    tol: Positive = 1e-5
    fwdxini: bool = False

    def rays(self, reflectors: Reflectors, survey: Survey) -> RaysOf:
        (count, size), line = reflectors.depths.shape, reflectors.grid[0]
        require(size > 2, f"the reflectors have n1={size}; need 3 or more")
        places = survey.outermost_ends()[..., 0] - line.o
        before, after = (int(np.clip(n, 0, _REACH * size)) + 2 for n in _overhang(places / line.d, size))
        depths, present = _stacked(_continued(reflectors.depths, before, after), _THINNEST * abs(line.d))
        own = np.s_[:, before : before + size]
        if (depths[own] - reflectors.depths).max() > abs(line.d) * (0.1 + count * _THINNEST):
            warn(
                "a reflector rises above the one before it, or the surface, and is made to follow that there"
            )
        curvatures = np.gradient(_continued(reflectors.dips[0], before, after), line.d, axis=1)
        layers = ray_bending.Layers(
            np.stack([depths, np.gradient(depths, line.d, axis=1), curvatures * present], axis=-1),
            _filling(present),
            self._vti(count) if self.vstatus == 2 else self._isotropic(reflectors, places),
            float(-before * line.d),
            float(line.d),
            self.niter,
            self.tol,
            self.fwdxini,
        )
        return _traced(layers, reflectors.x.astype(float), np.stack([depths[own], reflectors.dips[0]]))

    def _isotropic(self, reflectors: Reflectors, places: np.ndarray) -> np.ndarray:
        count = len(reflectors.depths)
        lists = given(self.velocity, "velocity"), self.xgradient, self.zgradient, self.xref, self.zref
        velocity, gx, gz, x0, z0 = (np.take(values or [0.0], range(count), mode="clip") for values in lists)
        if self.vstatus == 0 and (gx.any() or gz.any()):
            warn("xgradient= and zgradient= have no effect with vstatus=0; they need vstatus=1")
            gx = gz = np.zeros(count)
        media = np.zeros((count, 9))
        media[:, :3] = np.transpose([velocity + gx * (reflectors.origin[0] - x0) - gz * z0, gx, gz])
        top = np.zeros_like(reflectors.x)
        for k, ((v, dvdx, dvdz), base) in enumerate(zip(media[:, :3], reflectors.depths, strict=True)):
            least = v + (dvdx * reflectors.x + dvdz * np.stack([top, base])).min()
            least, top = min(least, (v + dvdx * places).min()) if k == 0 else least, base
            require(
                least > 0,
                f"the velocity falls to {least:g} in layer {k + 1}; check velocity= and its gradients",
            )
        return media

    def _vti(self, count: int) -> np.ndarray:
        aniso = given(self.aniso, "aniso").expect("float", "double")
        fits = aniso.axis(1).n == 4 and aniso.count(1) >= count
        require(fits, f"{aniso.name} has {aniso.sizes}; need n1=4 n2={count}, for c11, c33, Q1 and Q3")
        c11, c33, q1, q3 = values = aniso.array.reshape(-1, 4)[:count].T.astype(float)
        require(np.isfinite(values).all() and values.min() > 0, f"{aniso.name} needs finite values above 0")
        shifts = _shift(c11, c33, q1, q3), _shift(c33, c11, q3, q1)
        return np.stack(np.broadcast_arrays(1.0, 0.0, 0.0, 1 / c11, 1 / c33, q1, q3, *shifts), axis=1)


def _shift(c11: np.ndarray, c33: np.ndarray, q1: np.ndarray, q3: np.ndarray) -> np.ndarray:
    """S1, which fits the fourth derivative of the group velocity along axis 1; or 1/2 where none does."""
    above = c11 * (c11 - c33) * (q1 - 1) ** 2 * (q3 - 1)
    below = c33**2 * (q3 - 1) * (q1 - q3) + c11**2 * (q1 - 1) * (q1**2 * (q1 - 1) - q3 + 1)
    below += c11 * c33 * (1 - q3 * (q1 * (q1 - 1) ** 2 - q3 + 2))
    return np.divide(above, 2 * below, out=np.full_like(above, 0.5), where=above * below != 0)


def _overhang(samples: np.ndarray, size: int) -> tuple[float, float]:
    return -samples.min(), samples.max() - (size - 1)


def _continued(curves: np.ndarray, before: int, after: int) -> np.ndarray:
    """Curves [curve, x], lengthened by the parabolas through their end samples."""

    def onward(ends: np.ndarray, count: int) -> np.ndarray:
        (a, b, c), n = ends.astype(float).T[:, :, None], np.arange(1, count + 1)
        return c + n * (c - b) + n * (n + 1) / 2 * (c - 2 * b + a)

    return np.hstack([onward(curves[:, 2::-1], before)[:, ::-1], curves, onward(curves[:, -3:], after)])


def _stacked(depths: np.ndarray, thinnest: float) -> tuple[np.ndarray, np.ndarray]:
    """Interfaces that lie each under the one before, and where the layer on each has not pinched out."""
    least = thinnest * np.arange(1, len(depths) + 1)[:, None]
    spare = np.maximum.accumulate(np.maximum(depths - least, 0), axis=0)
    return spare + least, np.diff(spare, axis=0, prepend=0) > 0


def _filling(present: np.ndarray) -> np.ndarray:
    """For a layer that has pinched out, the nearest above it, or else below. So no ray runs along it."""
    numbers = np.where(present, np.arange(len(present))[:, None], present.argmax(axis=0))
    return np.maximum.accumulate(numbers, axis=0)


def _traced(layers: ray_bending.Layers, x: np.ndarray, targets: np.ndarray) -> RaysOf:
    shape = 6, targets.shape[1], whole_vectors(len(x))
    unwarned, unused = threading.Semaphore(), Field(CONSTANT, 0.0)

    @functools.lru_cache(max(2, _KEPT_BYTES // (4 * int(np.prod(shape)))))
    def rays_from(surface: float) -> np.ndarray:
        rays, path = np.full(shape, np.nan, np.float32), np.zeros((ray_bending.ROWS, shape[1] + 1))
        if ray_bending.bend_rays(layers, surface, x, targets, rays, path) and unwarned.acquire(
            blocking=False
        ):
            warn(f"some rays miss tol={layers.tolerance:g} after niter={layers.niter} steps")
        return rays.reshape(6, -1)

    def rays_of(ends: np.ndarray) -> Rays:
        grain = layers.dx * 2.0**-20  # so that places which differ by rounding share their rays
        places, which = np.unique(np.round(ends[..., 0].ravel() / grain) * grain, return_inverse=True)
        ends = np.zeros(ends.shape)
        ends[..., 0] = which.reshape(-1, 2)
        return Rays((unused, unused), ends, np.stack([rays_from(place) for place in places.tolist()]))

    return rays_of
