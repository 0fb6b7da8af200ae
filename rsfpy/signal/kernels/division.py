"""Conjugate gradients for smooth division, with all the arithmetic of an iteration in few passes.

Shaping solves (I + H u H) p = H w d for x = H p, where w is the denominator, d the numerator, H the
triangle and u = w² - 1. Every vector of that search is H times another, and those others are kept, so
that an iteration smooths once, with S = H²:

    z = S g,   s = z + β s,   q = g + u z + β q,   x += α s,   g -= α q

α and β follow from g·z and z·u z alone (Chronopoulos and Gear, 1989, s-step iterative methods for
symmetric linear systems). The steps are those of `least_squares` with shaping, but for rounding.
"""

from typing import Any

import numpy as np

from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import (
    LANES,
    bits,
    lane_of,
    load,
    splat,
    store,
    total,
    where,
)
from rsfpy.signal.kernels.twice_smoothed import gather_traces, scatter_traces, smooth_lanes

TOLERANCE = 1e-6  # shaping ends once the squared gradient has fallen by this much
PARTS = 64  # into which threads may split a stage
G, U, Z, S, Q, X = range(6)  # the rows of `vectors`


@kernel
def divide_traces(
    pair: tuple[np.ndarray, np.ndarray], scales: np.ndarray, n: int, radius: int, niter: int,
    vectors: np.ndarray, ring: np.ndarray, out: np.ndarray,
) -> None:  # fmt: skip
    """Divide each trace of pair[0] by that of pair[1]. LANES of them iterate side by side, in the cache.

    The arrays are flat, with n samples a trace. `scales` has a row of factors for each input and one for
    the result, padded with zeros to whole vectors.
    """
    count = len(out) // n
    g, u, z = vectors[G], vectors[U], vectors[Z]
    for first in range(0, count, LANES):
        used = min(LANES, count - first)
        for k in range(2):
            gather_traces(pair[k], first * n, n, n, used, vectors[k])
        up, down, back = load(scales[0], first), load(scales[1], first), load(scales[2], first)
        zero = splat(0.0)
        for at in range(0, n * LANES, LANES):
            weight = load(u, at) * down
            store(g, at, load(g, at) * up * weight)
            store(u, at, weight * weight - 1)
            for k in range(S, X + 1):
                store(vectors, k * len(g) + at, zero)
        before = curvature = floor = zero
        for iteration in range(niter):
            smooth_lanes(g, n, radius, ring, z, 0, LANES)
            size, bend = _sums(vectors, 0, n * LANES)
            alpha, beta, curvature, floor = _steps(iteration, size, bend, before, curvature, floor)
            if not bits(alpha > 0):
                break
            _advance(vectors, 0, n * LANES, alpha, beta, False)
            before = size
        for at in range(0, n * LANES, LANES):
            store(z, at, load(vectors[X], at) * back)
        scatter_traces(z, first * n, n, n, used, ring, out)


@kernel
def run_stages(
    start: int, stop: int, first: int, last: int, vectors: np.ndarray, axes: np.ndarray, sums: np.ndarray,
    state: np.ndarray, lines: np.ndarray, ring: np.ndarray,
) -> None:  # fmt: skip
    """Parts `start` to `stop` of the stages `first` to `last` of one division on several axes.

    `axes` has the length, stride and radius of each smoothed axis, and ends with axis 1, whose stride
    stands for the padded length of a trace. An iteration has a stage for each, and one that moves.
    Z starts as a copy of G. state[iteration % 2] is the last size, curvature and floor.
    """
    z, line, smoothed = vectors[Z], lines[0], lines[1]
    width = axes[-1, 1]
    traces = len(z) // width
    for step in range(first, last):
        iteration, stage = divmod(step, len(axes) + 1)
        if stage == len(axes):
            energy = product = 0.0
            for group in range(len(sums)):
                energy += sums[group, 0]
                product += sums[group, 1]
            old, new = state[iteration % 2], state[1 - iteration % 2]
            alpha, beta, curvature, floor = _steps(
                iteration, splat(energy), splat(product), splat(old[0]), splat(old[1]), splat(old[2])
            )
            new[0], new[1], new[2] = energy, lane_of(curvature, 0), lane_of(floor, 0)
            if not bits(alpha > 0):
                return
            rows = len(z) // LANES
            _advance(vectors, start * rows // PARTS * LANES, stop * rows // PARTS * LANES, alpha, beta, True)
            continue
        n, stride, radius = axes[stage, 0], axes[stage, 1], axes[stage, 2]
        if stage < len(axes) - 1:
            strips = len(z) // (n * LANES)
            for strip in range(start * strips // PARTS, stop * strips // PARTS):
                slab, column = divmod(strip * LANES, stride)
                corner = slab * n * stride + column
                for i in range(n):
                    store(line, i * LANES, load(z, corner + i * stride))
                smooth_lanes(line, n, radius, ring, z, corner, stride)
            continue
        for group in range(start * len(sums) // PARTS, stop * len(sums) // PARTS):
            corner, used = group * LANES * width, min(LANES, traces - group * LANES)
            if radius > 1:
                gather_traces(z, corner, n, width, used, line)
                smooth_lanes(line, n, radius, ring, smoothed, 0, LANES)
                scatter_traces(smoothed, corner, n, width, used, ring, z)
            energy = product = 0.0
            for at in range(corner, corner + used * width, 256 * LANES):  # short sums of floats
                size, bend = _sums(vectors, at, min(at + 256 * LANES, corner + used * width))
                energy += total(size)
                product += total(bend)
            sums[group, 0], sums[group, 1] = energy, product


@inner
def _steps(iteration: int, size: Any, bend: Any, before: Any, curvature: Any, floor: Any) -> Any:
    """α, β, the curvature s·q and the floor of g·z. An ended lane gets α = 0 and an infinite floor."""
    zero = beta = splat(0.0)
    if iteration:
        beta = size / before
    else:
        floor = size * TOLERANCE
    curvature = size + bend - beta * beta * curvature
    active = (size > floor) & (size > 0) & (curvature > 0)
    alpha = where(active, size / curvature, zero)
    return alpha, where(active, beta, zero), curvature, where(active, floor, splat(np.inf))


@inner
def _sums(vectors: np.ndarray, start: int, stop: int) -> Any:
    """g·z and z·u z in each lane."""
    g, u, z = vectors[G], vectors[U], vectors[Z]
    size = bend = splat(0.0)
    for at in range(start, stop, LANES):
        smooth = load(z, at)
        size += smooth * load(g, at)
        bend += smooth * smooth * load(u, at)
    return size, bend


@inner
def _advance(vectors: np.ndarray, start: int, stop: int, alpha: Any, beta: Any, copy: bool) -> None:
    """With `copy`, z becomes the new g, to be smoothed where it lies."""
    g, u, z, s, q, x = vectors[G], vectors[U], vectors[Z], vectors[S], vectors[Q], vectors[X]
    for at in range(start, stop, LANES):
        smooth, gradient = load(z, at), load(g, at)
        step = smooth + beta * load(s, at)
        change = gradient + load(u, at) * smooth + beta * load(q, at)
        moved, gradient = load(x, at) + alpha * step, gradient - alpha * change
        store(s, at, step)
        store(q, at, change)
        store(x, at, moved)
        store(g, at, gradient)
        if copy:
            store(z, at, gradient)
