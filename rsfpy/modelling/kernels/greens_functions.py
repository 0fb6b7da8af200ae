"""Ray-theory Green's functions from a point of the surface to LANES points of a reflector.

See Červený, 2001, Seismic ray theory, 3.4 and 4.8, and for VTI Fomel, 2004, On anelliptic
approximations for qP velocities in VTI media.

A ray is a tuple: the time; the bend; the spreading; the focus, or curvature of the wavefront out of the ray's
plane, 1 / ∫v ds; and the square of the slowness at the reflector. The slowness vector there is the focus
times the ray's chord, plus the bend times the field's gradient.
"""

from typing import Any, NamedTuple

from rsfpy.compute.jit import inner
from rsfpy.compute.simd import as_floats, float_bits, from_bits, splat, sqrt

CONSTANT, VELOCITY, SLOTH, VTI = range(4)
TINY = 2.0**-23  # keeps a reflector that touches the surface finite
_EXPONENT, _ONE = 0x7F800000, 0x3F800000  # bits of a float


class Field(NamedTuple):
    """A velocity, or for SLOTH a squared slowness, of value + gx·x + gy·y + gz·z."""

    kind: int
    value: float
    gx: float = 0.0
    gy: float = 0.0
    gz: float = 0.0
    eta: float = 0.0
    vertical: float = 0.0  # for VTI, the vertical velocity over the field, which is the NMO velocity


@inner
def ray(field: Field, top: float, bottom: Any, aside2: Any, z: Any) -> Any:
    """The ray to depth `z`, and √aside2 to the side. Along it the field goes from `top` to `bottom`."""
    gradient = (field.gx**2 + field.gy**2 + field.gz**2) ** 0.5
    r = sqrt(aside2 + z * z) + TINY
    if field.kind == VELOCITY:  # arcs of circles
        slowness = 1.0 / bottom
        inverse_mean = sqrt(slowness * (1 / top))
        sinh = (0.5 * gradient) * r * inverse_mean
        cosh = sqrt(1.0 + sinh * sinh)
        time = (2 / gradient) * _log1p(sinh + sinh * sinh / (1.0 + cosh))
        spreading, bend = r * cosh, 0.5 * r * r * slowness
        focus = inverse_mean / spreading
        return time, -1.0 * bend * focus, spreading, focus, slowness * slowness
    if field.kind == SLOTH:  # parabolas; the root is not a number in the shadow
        mean = 0.5 * (top + bottom)
        root = sqrt(mean * mean - r * r * (0.25 * gradient * gradient))
        sigma = r * sqrt(2.0 / (mean + root))
        focus = 1.0 / sigma
        return sigma * (2.0 * mean + root) * (1 / 3), 0.25 * sigma, sigma * sqrt(root), focus, bottom
    time, focus = r * (1 / top), (1 / top) / r
    if field.kind == VTI:  # the amplitudes stay those of straight isotropic rays
        eta = field.eta
        down, aside = z * z * (1 / (field.vertical * top) ** 2), aside2 * (1 / ((1 + 2 * eta) * top * top))
        ellipse = down + aside
        root = sqrt(ellipse * ellipse + (16 * eta * (1 + eta)) * down * aside)
        time = sqrt(((3 + 4 * eta) * ellipse + root) * (0.25 / (1 + eta)))
    return time, splat(0.0), r, focus, splat(1 / (top * top))


@inner
def _log1p(u: Any) -> Any:
    """ln(1 + u) = k ln 2 + 2 artanh s, where 2ᵏ is the power of two nearest to 1 + u."""
    exponent = float_bits((1.0 + u) * 2**0.5) & _EXPONENT
    power = from_bits(exponent)
    s = (u - (power - 1.0)) / (u + (power + 1.0))
    w = s * s
    series = s * (2.0 + w * (2 / 3 + w * (2 / 5 + w * (2 / 7 + w * (2 / 9)))))
    return as_floats(exponent - _ONE) * (0.6931471805599453 * 2.0**-23) + series
