"""Elementary functions of vectors, for kernels. Each is good to about a unit in the seventh digit."""

import math
from typing import Any

from rsfpy.compute.jit import inner
from rsfpy.compute.simd import (
    as_floats,
    float_bits,
    from_bits,
    magnitude,
    nearest,
    splat,
    sqrt,
    truncate,
    where,
)

Vector = Any
Complex = tuple[Vector, Vector]  # the real parts, and the imaginary parts
_ONE = 1 << 23  # a step of the exponent, in the bits of a float
_LN2 = math.log(2)


@inner
def times(a: Complex, b: Complex) -> Complex:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


@inner
def root(x: Any, y: Any) -> Complex:
    """The square root of x + iy that has no negative real part."""
    large = sqrt((sqrt(x * x + y * y) + magnitude(x)) * 0.5 + 1e-30)  # never 0, which divides
    small = magnitude(y) * 0.5 / large
    imaginary = where(x < 0.0, large, small)
    return where(x < 0.0, small, large), where(y < 0.0, 0.0 - imaginary, imaginary)


@inner
def log(x: Vector) -> Vector:
    """Of positive numbers: x = m·2ᵉ, and ln m = 2 artanh((m - 1)/(m + 1))."""
    exponent = (float_bits(x) - 0x3F3504F3) & -_ONE  # which leaves m from 1/√2 to √2
    m = from_bits(float_bits(x) - exponent)
    z = (m - 1.0) / (m + 1.0)
    s = z * z
    return as_floats(exponent) * (_LN2 / _ONE) + z * (
        2.0 + s * (2 / 3 + s * (2 / 5 + s * (2 / 7 + s * (2 / 9))))
    )


@inner
def exp(x: Vector) -> Vector:
    """Zero below -87, and finite above 88."""
    kept = where(x < 88.0, where(x > -87.0, x, splat(-87.0)), splat(88.0))
    whole = nearest(kept * (1 / _LN2))
    r = kept - whole * 0.693359375 - whole * (_LN2 - 0.693359375)
    series = 1.0 + r * (1.0 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720))))))
    return where(x > -87.0, series * from_bits((truncate(whole) + 127) * _ONE), splat(0.0))


@inner
def cos_sin(turns: Vector) -> tuple[Vector, Vector]:
    """Of the angle 2π·turns."""
    halves = nearest(turns * 2.0)
    x = (turns - halves * 0.5) * (2 * math.pi)
    s, sign = x * x, 1.0 - 2.0 * as_floats(truncate(halves) & 1)
    cos = 1.0 - s * (
        1 / 2 - s * (1 / 24 - s * (1 / 720 - s * (1 / 40320 - s * (1 / 3628800 - s * (1 / 479001600)))))
    )
    sin = 1.0 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362880 - s * (1 / 39916800)))))
    return cos * sign, sin * x * sign
