"""The square of triangle smoothing, as shaping needs it, for kernels that keep their array in the cache."""

from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from rsfpy.compute.jit import aligned, inner
from rsfpy.compute.simd import (
    LANES,
    gather_quads,
    lane_numbers,
    lane_of,
    load,
    load_quad,
    prefetch,
    splat,
    store,
    store_quads,
    where,
)


def useful_radius(radius: int, n: int) -> int:
    """A triangle far longer than its axis gives the mean, as one of radius 2n does at less cost."""
    return max(1, radius) if radius < 32 * n else 2 * n


def smoothed_axes(shape: Sequence[int], radii: Mapping[int, int]) -> np.ndarray:
    """The length, stride and radius of each axis that is smoothed."""
    axes = [(n, prod(shape[len(shape) - k + 1 :]), radii.get(k, 1)) for k, n in enumerate(shape[::-1], 1)]
    rows = [(n, stride, useful_radius(r, n)) for n, stride, r in axes if min(n, r) > 1]
    return np.array(rows, np.int64).reshape(-1, 3)


def smoothing_scratch(axes: np.ndarray) -> np.ndarray:
    longest, _, radius = axes.max(axis=0, initial=1).tolist()
    return aligned(3, max(longest, 4 * radius) * LANES, fill=None)


@inner
def smooth_twice(values: np.ndarray, axes: np.ndarray, scratch: np.ndarray) -> None:
    """Smooth a flat stack of arrays in place. LANES more floats after its end must be readable."""
    line, smoothed, ring = scratch[0], scratch[1], scratch[2]
    for axis in range(len(axes)):
        n, stride, radius = axes[axis, 0], axes[axis, 1], axes[axis, 2]
        # Traces, or else the columns of each slab, go side by side in the lanes.
        slab, lines = (len(values), len(values) // n) if stride == 1 else (n * stride, stride)
        for start in range(0, len(values), slab):
            for first in range(0, lines, LANES):
                used, corner = min(LANES, lines - first), start + first
                if stride == 1:
                    gather_traces(values, first * n, n, n, used, line)
                else:
                    for i in range(n):
                        store(line, i * LANES, load(values, corner + i * stride))
                if stride > 1 and used == LANES:
                    smooth_lanes(line, n, radius, ring, values, corner, stride)
                    continue
                smooth_lanes(line, n, radius, ring, smoothed, 0, LANES)
                if stride == 1:
                    scatter_traces(smoothed, first * n, n, n, used, ring, values)
                else:
                    for i in range(n):
                        for lane in range(used):
                            values[corner + i * stride + lane] = smoothed[i * LANES + lane]


@inner
def smooth_lanes(
    line: np.ndarray, n: int, radius: int, ring: np.ndarray, out: np.ndarray, at: int, stride: int
) -> None:
    """Two triangles with reflecting ends, as four sliding sums. `ring` holds what each has yet to drop."""
    a = b = c = d = splat(0.0)
    for slot in range(0, 4 * radius * LANES, LANES):
        store(ring, slot, a)
    scale, slot, place = splat((1 / radius) ** 4), 0, -2 * (radius - 1) % (2 * n)
    for i in range(-4 * (radius - 1), n):
        value = load(line, min(place, 2 * n - 1 - place) * LANES)
        a += value - load(ring, slot)
        b += a - load(ring, slot + LANES)
        c += b - load(ring, slot + 2 * LANES)
        d += c - load(ring, slot + 3 * LANES)
        store(ring, slot, value)
        store(ring, slot + LANES, a)
        store(ring, slot + 2 * LANES, b)
        store(ring, slot + 3 * LANES, c)
        if i >= 0:
            prefetch(out, at + 2 * LANES)
            store(out, at, d * scale)
            at += stride
        slot = 0 if slot == 4 * (radius - 1) * LANES else slot + 4 * LANES
        place = 0 if place == 2 * n - 1 else place + 1


@inner
def gather_traces(traces: np.ndarray, corner: int, n: int, width: int, used: int, lanes: np.ndarray) -> None:
    """Transpose `used` traces of n samples, `width` apart, to [time, lane]. Spare lanes repeat the first."""
    lane = lane_numbers()
    starts, flat = where(lane < used, lane, lane * 0) * width, traces[corner:]
    for i in range(0, n - 3, 4):
        rows = gather_quads(flat, starts + i)
        for j in range(4):
            store(lanes, (i + j) * LANES, rows[j])
    for i in range(n - n % 4, n):
        for k in range(LANES):
            lanes[i * LANES + k] = flat[lane_of(starts, k) + i]


@inner
def scatter_traces(
    lanes: np.ndarray, corner: int, n: int, width: int, used: int, quads: np.ndarray, traces: np.ndarray
) -> None:
    for i in range(0, n - 3, 4):
        a, b = load(lanes, i * LANES), load(lanes, (i + 1) * LANES)
        store_quads(quads, 0, a, b, load(lanes, (i + 2) * LANES), load(lanes, (i + 3) * LANES))
        for k in range(used):
            store(traces, corner + k * width + i, load_quad(quads, 4 * k))
    for i in range(n - n % 4, n):
        for k in range(used):
            traces[corner + k * width + i] = lanes[i * LANES + k]
