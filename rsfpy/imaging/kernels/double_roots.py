"""Sums along double-square-root times, antialiased by triangles.

A triangle is a second difference of the trace's double integral. That integral is far larger than the
trace, so it is kept in double precision. Times are in samples, and slownesses in samples for each trace.
"""

import numpy as np

from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import LANES, as_floats, bits, lane_numbers, load, splat, sqrt, store, where


@inner
def _triangles(
    origin: float,
    last: int,
    x: float,
    h: float,
    antialias: float,
    tangent: float,
    slowness: np.ndarray,
    triangles: np.ndarray,
) -> tuple[int, int]:
    """Fill in the centre, half-width and weight for each image time. Returns the range that matters."""
    length, begin, end, zero = len(slowness), 0, 0, splat(0.0)
    for i in range(0, length, LANES):
        t, s = as_floats(lane_numbers() + i) + origin, load(slowness, i)
        near, far, quarter = s * abs(x - h), s * abs(x + h), t * t * 0.25
        down, up = sqrt(quarter + near * near), sqrt(quarter + far * far)
        slope = s * (near * (up + 1.0) + far * (down + 1.0)) / ((down + 1.0) * (up + 1.0))
        centre, width = down + up - origin, slope * antialias + 1.0
        # Not quite 0: rounding must not decide for a triangle that just touches an end of the trace.
        live = (centre - width > -1e-4) & (centre + width < last - 1e-3) & (s * abs(x) <= t * tangent)
        base = width * 2.0 + 1.0
        store(triangles, i, where(live, centre, splat(1.0)))
        store(triangles, length + i, where(live, width, zero))
        store(triangles, 2 * length + i, where(live, 1.0 / (base * base), zero))
        if bits(live):
            begin, end = begin if end else i, i + LANES
    return begin, end


@inner
def _read(integral: np.ndarray, at: float) -> float:
    i = np.uint32(np.int32(at))
    return integral[i] + (at - i) * (integral[i + 1] - integral[i])


@inner
def _add(integral: np.ndarray, at: float, value: float) -> None:
    i = np.uint32(np.int32(at))
    later = (at - i) * value
    integral[i] += value - later
    integral[i + 1] += later


@kernel
def sum_triangles(
    start: int,
    stop: int,
    modelling: bool,
    origin: float,
    reach: int,
    antialias: float,
    tangent: float,
    offsets: np.ndarray,
    slowness: np.ndarray,
    triangles: np.ndarray,
    pair: np.ndarray,
    integrals: np.ndarray,
    image: np.ndarray,
) -> None:
    """Add to the traces from `start` to `stop` of `image`, or when `modelling` of `integrals`."""
    traces, times = image.shape
    centres, widths, weights = triangles[0], triangles[1], triangles[2]
    for own in range(start, stop):
        for other in range(max(own - reach, 0), min(own + reach + 1, traces)):
            place, recorded = (other, own) if modelling else (own, other)
            x, h, trace, integral = float(own - other), offsets[recorded], image[place], integrals[recorded]
            mirror = 2 * own - other
            if not modelling and mirror != own and 0 <= mirror < traces and offsets[mirror] == h:
                if mirror < other:  # traces at the same distance share their times, and are read as one
                    continue
                for i in range(times):
                    pair[i] = integral[i] + integrals[mirror, i]
                integral = pair
            begin, end = _triangles(origin, times - 1, x, h, antialias, tangent, slowness[place], triangles)
            for i in range(np.uint32(begin), np.uint32(min(end, times))):
                centre, width = np.float64(centres[i]), np.float64(widths[i])
                if modelling:
                    value = np.float64(weights[i] * trace[i])
                    _add(integral, centre, 2 * value)
                    _add(integral, centre - width, -value)
                    _add(integral, centre + width, -value)
                else:
                    sides = _read(integral, centre - width) + _read(integral, centre + width)
                    trace[i] += weights[i] * np.float32(2 * _read(integral, centre) - sides)
