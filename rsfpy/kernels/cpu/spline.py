"""Cubic B-splines inside kernels."""

from typing import Any

import numpy as np

from rsfpy.kernels.cpu.jit import inner
from rsfpy.kernels.cpu.simd import (
    LANES,
    as_floats,
    bits,
    gather_quads,
    lane_of,
    load,
    magnitude,
    permute,
    splat,
    store,
    truncate,
    where,
)

Vector = Any


@inner
def weights(f: Vector) -> tuple[Vector, Vector, Vector, Vector]:
    """The weights of samples -1, 0, 1 and 2 for a point a fraction `f` past sample 0."""
    g = 1.0 - f
    f2, g2 = f * f, g * g
    return g2 * g * (1 / 6), 2 / 3 + f2 * (0.5 * f - 1.0), 2 / 3 + g2 * (0.5 * g - 1.0), f2 * f * (1 / 6)


@inner
def flushed(values: Vector) -> Vector:
    """Decaying recurrences would otherwise linger among the subnormal numbers, which are very slow."""
    return where(magnitude(values) < 1e-30, splat(0.0), values)


@inner
def neighbours(row: np.ndarray, first: Vector) -> tuple[Vector, Vector, Vector, Vector]:
    """row[first], ..., row[first + 3]. The row must go on for LANES + 3 values beyond any of them."""
    base = lane_of(first, 0)
    near = first - base
    if bits((near < 0) | (near >= LANES)):
        return gather_quads(row, first)
    # Moveout compresses time, so the lanes usually fall within one vector's length of each other.
    return (
        permute(load(row, base), near),
        permute(load(row, base + 1), near),
        permute(load(row, base + 2), near),
        permute(load(row, base + 3), near),
    )


@inner
def read_trace(
    spline: np.ndarray,
    margin: int,
    length: int,
    positions: np.ndarray,
    count: int,
    stretch: float,
    taper: np.ndarray,
    dead: np.ndarray,
    out: np.ndarray,
) -> None:
    """Evaluate a trace's spline at positions[1 : count + 1], and mute it. positions[0] is -1.

    A sample is dead where its position is off the trace, or less than `stretch` from the one before.
    `dead` is scratch: a bit for each sample.
    """
    for i in range(0, count, LANES):
        before, at = load(positions, i), load(positions, i + 1)
        on_trace = (at >= 0.0) & (at < length)
        squeezed = (before > 0.0) & (magnitude(at - before) < stretch)
        at = where(on_trace, at, where(at >= length, splat(length - 1.0), splat(0.0)))
        whole = truncate(at)
        w0, w1, w2, w3 = weights(at - as_floats(whole))
        c0, c1, c2, c3 = neighbours(spline, whole + (margin - 1))
        value = where(on_trace, w0 * c0 + w1 * c1 + w2 * c2 + w3 * c3, splat(0.0))
        store(out, i, where(squeezed, splat(0.0), value))
        dead[i // LANES] = (bits(on_trace) ^ (2**LANES - 1)) | bits(squeezed)
    was_dead = 0
    for i in range(0, count if len(taper) else 0, LANES):
        flags = dead[i // LANES]
        if flags == was_dead * (2**LANES - 1):
            continue
        for edge in range(i, min(i + LANES, count)):
            if (flags >> (edge - i)) & 1 == was_dead:
                continue
            was_dead ^= 1
            for k in range(len(taper)):
                j = edge - 1 - k if was_dead else edge + k
                if j < 0 or j >= count or (not was_dead and (dead[j // LANES] >> (j % LANES)) & 1):
                    break
                out[j] *= taper[k]
