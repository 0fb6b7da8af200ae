"""Two-point rays through curved layers, by Newton's method on Fermat's principle.

See Sripanich and Fomel, 2014, Two-point seismic ray tracing in layered media using bending. The unknowns are
the x of a ray's crossings. The time's Hessian in them is tridiagonal, and also gives the ray's spreading.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from rsfpy.compute.jit import inner, kernel

# The rows of a path, which has a column for each of its points. MIXED couples a point to the next.
X, TRIAL, SLOPE, CURVATURE, BENDING, MIXED, PIVOT, STEP = range(8)
ROWS = 8
_HALVINGS = 40
_TURN = 1e-3  # radians, for differences of the group slowness


class Layers(NamedTuple):
    """Layer k lies on interface k."""

    interfaces: np.ndarray  # [interface; sample; z, dz/dx or d²z/dx²]
    filling: np.ndarray  # [layer, sample]: whose medium it has, which is another's where it pinches out
    media: np.ndarray  # [layer; v at the origin, dv/dx, dv/dz, and for VTI 1/c11, 1/c33, Q1, Q3, S1, S3]
    start: float
    dx: float
    niter: int
    tolerance: float
    follow: bool  # start each ray from its neighbour, and not from a straight line


@inner
def _interface(layers: Layers, k: int, x: float) -> Any:
    """The depth, slope and curvature of a Hermite cubic, flat beyond its ends; and the nearest sample."""
    table, last = layers.interfaces, layers.interfaces.shape[1] - 1
    u = (x - layers.start) / layers.dx
    if not 0 <= u < last:
        i = last if u > 0 else 0
        return table[k, i, 0], 0.0, 0.0, i
    i = int(u)
    u -= i
    here, there, chord = table[k, i, 1], table[k, i + 1, 1], (table[k, i + 1, 0] - table[k, i, 0]) / layers.dx
    b, c = 3 * chord - 2 * here - there, here + there - 2 * chord
    z = table[k, i, 0] + layers.dx * u * (here + u * (b + u * c))
    return z, here + u * (2 * b + 3 * u * c), (1 - u) * table[k, i, 2] + u * table[k, i + 1, 2], i + (u > 0.5)


@inner
def _group_sloth(media: np.ndarray, k: int, x: float, z: float) -> float:
    """The squared group slowness along (x, z), in the anelliptic form of Sripanich and Fomel (2015)."""
    across = x * x / (x * x + z * z)
    aside, down = media[k, 3] * across, media[k, 4] * (1 - across)
    q, s = (
        media[k, 5] * across + media[k, 6] * (1 - across),
        media[k, 7] * across + media[k, 8] * (1 - across),
    )
    ellipse = aside + down
    root = math.sqrt(max(0.0, (s * ellipse) ** 2 + 2 * s * (q - 1) * aside * down))
    return ellipse * (1 - s) + (root if s > 0 else -root)


@inner
def _leg(media: np.ndarray, k: int, start: Any, end: Any) -> Any:
    """The ray in one layer, between two (x, z, slope of the interface).

    Its time is 2 asinh(g √u / 2) / g, where ln u = ln(length²) + m(angle) - ln v0 - ln v1, and m is the
    logarithm of the group sloth. The result is the time; its gradients (x, z) at both ends; its second
    derivatives along the interfaces' tangents (start, mixed, end); ∫v ds; and the sloth at the end.
    """
    gx, gz, x, z = media[k, 1], media[k, 2], end[0] - start[0], end[1] - start[1]
    s0, s1 = 1 / (media[k, 0] + gx * start[0] + gz * start[1]), 1 / (media[k, 0] + gx * end[0] + gz * end[1])
    square, sloth, m1, m2 = x * x + z * z, 1.0, 0.0, 0.0
    if media[k, 3]:
        sloth = _group_sloth(media, k, x, z)
        ahead = math.log(_group_sloth(media, k, x + _TURN * z, z - _TURN * x) / sloth)
        behind = math.log(_group_sloth(media, k, x - _TURN * z, z + _TURN * x) / sloth)
        m1, m2 = (ahead - behind) / (2 * _TURN), (ahead + behind) / _TURN**2
    time, cosh = math.sqrt(square * sloth * s0 * s1), 1.0
    straight, g = time, math.sqrt(gx * gx + gz * gz)
    if g:
        cosh, time = math.sqrt(1 + (0.5 * g * time) ** 2), 2 / g * math.asinh(0.5 * g * time)
    first, second = 0.5 * straight / cosh, 0.25 * straight / cosh**3  # the time's derivatives by ln u
    x, z = x / square, z / square
    lx, lz = 2 * x + m1 * z, 2 * z - m1 * x
    lxx = (2 + m2) * z * z - 2 * x * x - 2 * m1 * x * z
    lzz = (2 + m2) * x * x - 2 * z * z + 2 * m1 * x * z
    lxz = m1 * (x * x - z * z) - (4 + m2) * x * z
    d0, d1 = start[2], end[2]
    g0, g1 = (gx + gz * d0) * s0, (gx + gz * d1) * s1
    l0, l1 = -lx - lz * d0 - g0, lx + lz * d1 - g1
    curvatures = (
        first * (lxx + 2 * lxz * d0 + lzz * d0 * d0 + g0 * g0) + second * l0 * l0,
        second * l0 * l1 - first * (lxx + lxz * (d0 + d1) + lzz * d0 * d1),
        first * (lxx + 2 * lxz * d1 + lzz * d1 * d1 + g1 * g1) + second * l1 * l1,
    )
    leaving, arriving = (
        (-first * (lx + gx * s0), -first * (lz + gz * s0)),
        (first * (lx - gx * s1), first * (lz - gz * s1)),
    )
    return time, leaving, arriving, curvatures, square * cosh / straight, sloth * s1 * s1


@inner
def _walk(layers: Layers, path: np.ndarray, n: int, depth: float, dip: float) -> Any:
    """Follow the TRIAL path through n crossings, and fill in the time's derivatives.

    The result is the time, ∫v ds, the vertical slowness at the top, and the slowness and sloth at the end.
    """
    start, bend = (path[TRIAL, 0], 0.0, 0.0), 0.0
    time = sigma = downward = sloth = 0.0
    arriving = (0.0, 0.0)
    for k in range(n + 1):
        z, slope, next_bend, i = _interface(layers, k, path[TRIAL, k + 1])
        end = (path[TRIAL, k + 1], depth, dip) if k == n else (path[TRIAL, k + 1], z, slope)
        before = arriving
        own, leaving, arriving, curvatures, length, sloth = _leg(
            layers.media, layers.filling[k, i], start, end
        )
        if k == 0:
            downward = leaving[1]
        path[SLOPE, k] = before[0] + leaving[0] + (before[1] + leaving[1]) * start[2]
        path[BENDING, k] = (before[1] + leaving[1]) * bend
        path[CURVATURE, k] += curvatures[0]
        path[MIXED, k], path[CURVATURE, k + 1] = curvatures[1], curvatures[2]
        time, sigma, start, bend = time + own, sigma + length, end, next_bend
    return time, sigma, downward, arriving, sloth


@inner
def _solve(path: np.ndarray, n: int) -> float:
    """Fill in Newton's STEP, and give the time's derivative by both ends of the ray.

    Pivots are kept positive, so the step goes downhill and a caustic stays finite.
    """
    mixed = path[MIXED, 0]
    for k in range(1, n + 1):
        ratio = path[MIXED, k - 1] / path[PIVOT, k - 1] if k > 1 else 0.0
        path[STEP, k] = -path[SLOPE, k] - ratio * path[STEP, k - 1]
        pivot = path[CURVATURE, k] - ratio * path[MIXED, k - 1]
        path[PIVOT, k] = max(pivot + path[BENDING, k], 0.02 * abs(pivot), 1e-300)
        mixed *= path[MIXED, k] / path[PIVOT, k]
    path[STEP, n + 1] = 0.0
    for k in range(n, 0, -1):
        path[STEP, k] = (path[STEP, k] - path[MIXED, k] * path[STEP, k + 1]) / path[PIVOT, k]
    return mixed


@kernel
def bend_rays(
    layers: Layers, surface: float, x: np.ndarray, targets: np.ndarray, rays: np.ndarray, path: np.ndarray
) -> int:
    """Trace from `surface` to each reflector's points, and count the rays that do not converge.

    `targets` is [z or dip, reflector, x], and `rays` [time, p, q, spreading, focus or sloth; reflector; x].
    """
    unsettled = 0
    for n in range(targets.shape[1]):
        for j in range(len(x)):
            depth, dip = targets[0, n, j], targets[1, n, j]
            if j == 0 or not layers.follow or not rays[0, n, j - 1] >= 0:
                for k in range(n):
                    path[X, k + 1] = surface + (x[j] - surface) * targets[0, k, j] / depth
            path[X, 0], path[X, n + 1] = surface, x[j]
            least, size, steps = np.inf, 0.0, 0
            while True:
                for k in range(n + 2):
                    path[TRIAL, k] = path[X, k] + size * path[STEP, k]
                time, sigma, downward, (px, pz), sloth = _walk(layers, path, n, depth, dip)
                if size and not time <= least:
                    size = size / 2 if size > 0.5**_HALVINGS else 0.0
                    continue
                misfit = 0.0
                for k in range(1, n + 1):
                    path[X, k] = path[TRIAL, k]
                    misfit += abs(path[SLOPE, k])
                mixed = _solve(path, n)
                stalled = steps > 0 and not time < least  # at a corner of an interface, or by rounding
                if stalled or not misfit > n * layers.tolerance * math.sqrt(sloth):
                    break
                if steps == layers.niter:
                    unsettled += 1
                    break
                least, size, steps = time, 1.0, steps + 1
            q = pz - px * dip
            spreading = math.sqrt(abs(downward * q / mixed) * sigma)
            if not 0 < spreading < 1e30:
                time = np.nan
                for k in range(n + 2):
                    path[STEP, k] = 0.0
            rays[0, n, j], rays[1, n, j], rays[2, n, j] = time, px + pz * dip, q
            rays[3, n, j], rays[4, n, j], rays[5, n, j] = spreading, 1 / sigma, sloth
    return unsettled
