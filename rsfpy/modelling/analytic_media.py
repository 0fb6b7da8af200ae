"""Media whose rays are known in closed form, as the parameters of a program."""

import os
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rsfpy.errors import PARTIAL, require, warn
from rsfpy.modelling.kernels.greens_functions import CONSTANT, SLOTH, VELOCITY, VTI, Field
from rsfpy.modelling.kernels.reflector_sum import Rays
from rsfpy.modelling.kirchhoff import RaysOf
from rsfpy.modelling.reflection_geometry import Reflectors, Survey
from rsfpy.params.types import Positive

Kind = Literal["constant", "velocity", "sloth", "anisotropic"]
Vector = tuple[float, float, float]


@dataclass(frozen=True, kw_only=True)
class AnalyticMedia:
    """The media of the wave on its way down and on its way up.

    Parameters
    ----------
    vel : the velocity at (refx, refz); with type=a, the NMO velocity
    gradx, gradz : its horizontal and vertical gradients there
    refx : the x of that point (default: o1 of the reflectors)
    refz : its depth
    type : what is linear in x and z: v, the velocity; s, its inverse square, the sloth; c, nothing;
        or a, for VTI anisotropy (default: v, or a if eta= or velz= is given)
    velz : the vertical velocity, with type=a (default: vel)
    eta : the anellipticity, with type=a
    vel2, gradx2, gradz2, refx2, refz2, type2 : the same for the way up, to model a converted wave
        (default: as on the way down)
    """

    vel: Positive
    gradx: float = 0.0
    gradz: float = 0.0
    refx: float | None = None
    refz: float = 0.0
    type: Kind | None = None
    velz: Positive | None = None
    eta: float = 0.0
    vel2: Positive | None = None
    gradx2: float | None = None
    gradz2: float | None = None
    refx2: float | None = None
    refz2: float | None = None
    type2: Kind | None = None

    def rays(self, reflectors: Reflectors, survey: Survey) -> RaysOf:
        origin = reflectors.origin[0]
        anisotropic = self.eta != 0 or self.velz not in (None, self.vel)
        down = self.type or ("anisotropic" if anisotropic else "velocity")
        up = self.type2 or down
        require(self.eta > -0.5, f"eta={self.eta:g} must be above -0.5")
        if anisotropic and "anisotropic" not in (down, up):
            warn(f"eta= and velz= have no effect with type={down[0]}; they need type=a")
        gradx2 = self.gradx if self.gradx2 is None else self.gradx2
        gradz2 = self.gradz if self.gradz2 is None else self.gradz2
        refx = 0.0 if self.refx is None else self.refx - origin
        refx2 = refx if self.refx2 is None else self.refx2 - origin
        refz2 = self.refz if self.refz2 is None else self.refz2
        return _closed_form(
            self._field(down, self.vel, (self.gradx, 0.0, self.gradz), (refx, 0.0, self.refz)),
            self._field(up, self.vel2 or self.vel, (gradx2, 0.0, gradz2), (refx2, 0.0, refz2)),
            reflectors,
            survey,
        )

    def _field(self, kind: Kind, vel: float, gradient: Vector, reference: Vector) -> Field:
        field = _linear_field(kind, vel, gradient, reference)
        if kind != "anisotropic":
            return field
        if any(gradient):
            warn("type=a has straight rays, at the velocity of their point on the surface")
        return field._replace(kind=VTI, gz=0.0, eta=self.eta, vertical=(self.velz or self.vel) / self.vel)


@dataclass(frozen=True, kw_only=True)
class AnalyticVolume:
    """An isotropic medium in three dimensions.

    Parameters
    ----------
    vel : the velocity at (refx, refy, refz)
    gradx, grady, gradz : its gradient there
    refx, refy : the x and y of that point (default: o1 and o2 of the reflectors)
    refz : its depth
    type : what is linear in x, y and z: v, the velocity; s, its inverse square, the sloth; or c, nothing
    """

    vel: Positive
    gradx: float = 0.0
    grady: float = 0.0
    gradz: float = 0.0
    refx: float | None = None
    refy: float | None = None
    refz: float = 0.0
    type: Literal["constant", "velocity", "sloth"] = "velocity"

    def rays(self, reflectors: Reflectors, survey: Survey) -> RaysOf:
        pairs = zip((self.refx, self.refy), reflectors.origin, strict=True)
        x, y = (0.0 if reference is None else reference - origin for reference, origin in pairs)
        field = _linear_field(self.type, self.vel, (self.gradx, self.grady, self.gradz), (x, y, self.refz))
        return _closed_form(field, field, reflectors, survey)


def _linear_field(kind: Kind, vel: float, gradient: Vector, reference: Vector) -> Field:
    require(kind != "constant" or not any(gradient), "type=c takes no gradient; use type=v or type=s")
    code, value, slopes = VELOCITY if any(gradient) else CONSTANT, vel, np.array(gradient, float)
    if kind == "sloth" and any(gradient):
        code, value, slopes = SLOTH, vel**-2, -2 * slopes / vel**3
    return Field(code, float(value - slopes @ reference), *slopes.tolist())


def _closed_form(down: Field, up: Field, reflectors: Reflectors, survey: Survey) -> RaysOf:
    sources, receivers = (survey.outermost_ends() - reflectors.origin).transpose(1, 2, 0)
    for field, (x, y), name in (down, sources, "a source"), (up, receivers, "a receiver"):
        _require_positive(field, x, y, 0.0, name)
        _require_positive(field, reflectors.x, reflectors.y, reflectors.depths, "a reflector")
    return lambda ends: Rays((down, up), ends, np.empty((0, 0, 0), np.float32))


def _require_positive(field: Field, x: np.ndarray, y: np.ndarray, z: np.ndarray | float, place: str) -> None:
    values = np.asarray(field.value + field.gx * x + field.gy * y + field.gz * z)
    least, somewhere = values.min(), values.max() > 0 or os.environ.get(PARTIAL)
    curves = place == "a reflector" and not np.any(y)  # published ones run far past the survey
    if least <= 0 and somewhere and curves and field.kind == VELOCITY:
        warn("the velocity falls to zero along the reflectors; no ray reaches the parts beyond")
        return
    name = "sloth" if field.kind == SLOTH else "velocity"
    require(
        least > 0,
        f"the {name} falls to {least:g} at {place}; check vel=, its gradients and their reference point",
    )
