"""Kirchhoff sums along traveltimes that are interpolated from tables.

A trace is held as its double running sum S(u) = Σ d[k] max(u - k, 0), so that a triangle of any half-width
L takes three look-ups: S(u + L) - 2 S(u) + S(u - L) (Lumley, Claerbout and Bevc, 1994).
"""

import math

import numpy as np

from rsfpy.compute.jit import inner, kernel

HERMITE, LINEAR, SHIFT = range(3)

# Times and their derivatives, of shape (position, x, z); then the first position and the step.
Tables = tuple[np.ndarray, np.ndarray, float, float]
# x0, dx, the depth in samples per unit of distance at the aperture's edge, t0 - tau, 1/dt, and the
# half-widths in samples per unit of slope at the source and at the receiver.
Sampling = tuple[float, float, float, float, float, float, float]


@inner
def _interpolate(
    time: np.ndarray, slope: np.ndarray, tables: Tables, method: int, position: float, ix: int, dx: float
) -> None:
    """One column of the table for `position`, and its derivative with respect to that position."""
    times, slopes, origin, step = tables
    last, columns = len(times) - 1, times.shape[1]
    at = (position - origin) / step
    if abs(at - np.rint(at)) < 1e-4:
        at = np.rint(at)
    if at <= 0 or at >= last:
        i = 0 if at <= 0 else last
        for z in range(len(time)):
            time[z], slope[z] = times[i, ix, z], slopes[i, ix, z]
        return
    i = int(at)
    f, per_step = np.float32(at - i), np.float32(1 / step)
    g = np.float32(1) - f
    if method == HERMITE:
        a, b, da, db = times[i, ix], times[i + 1, ix], slopes[i, ix], slopes[i + 1, ix]
        t1, t2, t3 = (
            np.float32(f * f * (3 - 2 * f)),
            np.float32(step * f * g * g),
            np.float32(-step * f * f * g),
        )
        s1, s2, s3 = np.float32(6 * f * g / step), np.float32(g * (1 - 3 * f)), np.float32(f * (3 * f - 2))
        for z in range(len(time)):
            rise = b[z] - a[z]
            time[z] = a[z] + t1 * rise + t2 * da[z] + t3 * db[z]
            slope[z] = s1 * rise + s2 * da[z] + s3 * db[z]
        return
    ia, ib = ix - math.floor(f * step / dx + 0.5), ix + math.floor(g * step / dx + 0.5)
    shifted = method == SHIFT and columns > 1 and min(ia, ib) >= 0 and max(ia, ib) < columns
    a, b = times[i, ia if shifted else ix], times[i + 1, ib if shifted else ix]
    for z in range(len(time)):
        time[z], slope[z] = g * a[z] + f * b[z], (b[z] - a[z]) * per_step
    if shifted:
        _subtract_dip(slope, times[i], ia, float(g / dx))
        _subtract_dip(slope, times[i + 1], ib, float(f / dx))


@inner
def _subtract_dip(slope: np.ndarray, table: np.ndarray, ix: int, weight: float) -> None:
    left, right = max(ix - 1, 0), min(ix + 1, len(table) - 1)
    scale = np.float32(weight / (right - left))
    for z in range(len(slope)):
        slope[z] -= scale * (table[right, z] - table[left, z])


@inner
def _shallowest(ix: int, source: float, receiver: float, sampling: Sampling) -> int:
    """The first depth sample of a column that lies within the aperture, which is never horizontal."""
    x = sampling[0] + ix * sampling[1]
    outside = max(min(source, receiver) - x, x - max(source, receiver))
    if outside <= 1e-4 * abs(sampling[1]):
        return 0
    return max(math.ceil(min(outside * sampling[2], 1e9) - 1e-4), 1)


@inner
def _triangles(work: np.ndarray, sampling: Sampling, nt: int) -> None:
    """From the source's time and slope in rows 0 and 1 and the receiver's in 2 and 3, put each triangle's
    centre, half-width and weight in rows 2, 3 and 4. One that leaves the trace gets no weight."""
    start, rate = np.float32(sampling[3]), np.float32(sampling[4])
    per_source, per_receiver = np.float32(sampling[5]), np.float32(sampling[6])
    zero, one, end = np.float32(0), np.float32(1), np.float32(nt - 1)
    source, source_slope, centres, widths, weights = work[0], work[1], work[2], work[3], work[4]
    for z in range(len(source)):
        u = (source[z] + centres[z] - start) * rate
        half = one + max(abs(source_slope[z]) * per_source, abs(widths[z]) * per_receiver)
        inside = (u >= half) & (u + half < end)
        base = half + half + one
        centres[z], widths[z] = u if inside else zero, half if inside else zero
        weights[z] = one / (base * base) if inside else zero


@inner
def _pick(sums: np.ndarray, u: float) -> float:
    i = np.uint32(np.int32(u))
    return sums[i] + (u - i) * (sums[i + np.uint32(1)] - sums[i])


@inner
def _spread(sums: np.ndarray, u: float, value: float) -> None:
    i = np.uint32(np.int32(u))
    part = (u - i) * value
    sums[i] += value - part
    sums[i + np.uint32(1)] += part


@kernel
def migrate(
    start: int,
    stop: int,
    image: np.ndarray,
    sums: np.ndarray,
    sources: np.ndarray,
    receivers: np.ndarray,
    source_tables: Tables,
    receiver_tables: Tables,
    method: int,
    sampling: Sampling,
    scratch: np.ndarray,
) -> None:
    """Add one gather to columns `start` to `stop` of `image`: (1, x, z), or (trace, x, z) for gathers."""
    work, nz = scratch[start], image.shape[2]
    for ix in range(start, stop):
        for ih in range(len(receivers)):
            source = sources[ih]
            if ih == 0 or source != sources[ih - 1]:
                _interpolate(work[0], work[1], source_tables, method, source, ix, sampling[1])
            top = _shallowest(ix, source, receivers[ih], sampling)
            if top >= nz:
                continue
            _interpolate(work[2], work[3], receiver_tables, method, receivers[ih], ix, sampling[1])
            _triangles(work, sampling, sums.shape[1] - 1)
            column, trace = image[min(ih, len(image) - 1), ix], sums[ih]
            for z in range(np.uint32(top), np.uint32(nz)):
                if work[4, z] > 0:
                    u, half = np.float64(work[2, z]), np.float64(work[3, z])
                    triangle = _pick(trace, u + half) + _pick(trace, u - half) - 2 * _pick(trace, u)
                    column[z] += work[4, z] * triangle


@kernel
def model(
    start: int,
    stop: int,
    image: np.ndarray,
    sums: np.ndarray,
    sources: np.ndarray,
    receivers: np.ndarray,
    source_tables: Tables,
    receiver_tables: Tables,
    method: int,
    sampling: Sampling,
    scratch: np.ndarray,
) -> None:
    """The transpose of `migrate`, for traces `start` to `stop` of one gather."""
    work, nz = scratch[start], image.shape[2]
    for ix in range(image.shape[1]):
        for ih in range(start, stop):
            source = sources[ih]
            if ih == start or source != sources[ih - 1]:
                _interpolate(work[0], work[1], source_tables, method, source, ix, sampling[1])
            top = _shallowest(ix, source, receivers[ih], sampling)
            if top >= nz:
                continue
            _interpolate(work[2], work[3], receiver_tables, method, receivers[ih], ix, sampling[1])
            _triangles(work, sampling, sums.shape[1] - 1)
            column, trace = image[min(ih, len(image) - 1), ix], sums[ih]
            for z in range(np.uint32(top), np.uint32(nz)):
                value = np.float64(work[4, z]) * column[z]
                if value != 0:
                    u, half = np.float64(work[2, z]), np.float64(work[3, z])
                    _spread(trace, u - half, value)
                    _spread(trace, u, -2 * value)
                    _spread(trace, u + half, value)
