"""Rays through a grid of slowness squared, S. A point or a vector is the complex number z + ix."""

import math

import numpy as np

from rsfpy.compute.jit import inner, kernel, outlined

# S with shape (nx, nz), the grid's first point, its steps, and the order of interpolation.
Medium = tuple[np.ndarray, float, float, float, float, int]

# The optimal fourth-order symplectic scheme of McLachlan and Atela (1992).
_KICKS = (0.1344961992774311, -0.2248198030794208, 0.7563200005156683, 0.3340036032863214)
_DRIFTS = (0.5153528374311229, -0.0857820194129736, 0.4415830236164665, 0.1288461583653842)


@inner
def _cell(at: float, n: int) -> int:
    return int(min(at, n - 2)) if at > 0 else 0


@inner
def _roughness(values: np.ndarray, first: int, points: int) -> float:
    """The size of the highest difference of a window."""
    total, binomial = 0.0, 1.0
    for k in range(points):
        total += binomial * values[first + k]
        binomial *= (k + 1 - points) / (k + 1)
    return abs(total)


@outlined
def _eno(values: np.ndarray, at: float, order: int, work: np.ndarray) -> tuple[float, float]:
    """Value and slope of the smoothest polynomial through `order` samples around `at` (Harten et al., 1987).

    Windows that are equally smooth are averaged.
    """
    points, cell = min(order, len(values)), _cell(at, len(values))
    low, high = max(cell + 2 - points, 0), min(cell, len(values) - points)
    least = math.inf
    for first in range(low, high + 1):
        least = min(least, _roughness(values, first, points))
    value, slope, count = 0.0, 0.0, 0.0
    for first in range(low, high + 1):
        if _roughness(values, first, points) > least:
            continue
        for k in range(points):
            work[k] = values[first + k]
        basis, basis_slope = 1.0, 0.0
        for k in range(points):  # Newton's forward differences
            value += basis * work[0]
            slope += basis_slope * work[0]
            for j in range(points - k - 1):
                work[j] = work[j + 1] - work[j]
            t = at - first - k
            basis, basis_slope = basis * t / (k + 1), (basis_slope * t + basis) / (k + 1)
        count += 1
    return value / count, slope / count


@outlined
def _sample(medium: Medium, point: complex, work: np.ndarray) -> tuple[float, complex]:
    """S and half its gradient."""
    grid, z0, x0, dz, dx, order = medium
    z, x = (point.real - z0) / dz, (point.imag - x0) / dx
    nx, nz = grid.shape
    iz, ix = _cell(z, nz), _cell(x, nx)
    if order == 0:
        fz, fx = min(max(z - iz, 0.0), 1.0), min(max(x - ix, 0.0), 1.0)
        value, along_z, along_x = 0.0, 0.0, 0.0
        for j in range(2):
            for i in range(2):
                weight = (fz if i else 1 - fz) * (fx if j else 1 - fx)
                value += weight * grid[ix + j, iz + i]
                along_z += weight * _eno(grid[ix + j], float(iz + i), 3, work[2])[1]
                along_x += weight * _eno(grid[:, iz + i], float(ix + j), 3, work[2])[1]
    else:
        count = min(2 * order - 2, nx)
        first = min(max(ix + 2 - order, 0), nx - count)
        for j in range(count):
            work[0, j], work[1, j] = _eno(grid[first + j], z, order, work[2])
        value, along_x = _eno(work[0, :count], x - first, order, work[2])
        along_z = _eno(work[1, :count], x - first, order, work[2])[0]
    return value, complex(0.5 * along_z / dz, 0.5 * along_x / dx)


@inner
def _symplectic_step(
    medium: Medium, x: complex, p: complex, dt: float, work: np.ndarray
) -> tuple[complex, complex]:
    """dx/dσ = p and dp/dσ = ∇S/2, over the σ that takes dt where the step starts."""
    s, force = _sample(medium, x, work)
    p *= math.sqrt(s) / abs(p)
    for stage in range(4):
        if stage:
            force = _sample(medium, x, work)[1]
        p += _KICKS[stage] * dt / s * force
        x += _DRIFTS[stage] * dt / s * p
    return x, p


@inner
def _rates(medium: Medium, x: complex, p: complex, dt: float, work: np.ndarray) -> tuple[complex, complex]:
    s, force = _sample(medium, x, work)
    return p * (dt / s), force * (dt / s)


@inner
def _kutta_step(
    medium: Medium, x: complex, p: complex, dt: float, work: np.ndarray
) -> tuple[complex, complex]:
    """dx/dt = p/S and dp/dt = ∇S/(2S), by Kutta's third-order rule."""
    x1, p1 = _rates(medium, x, p, dt, work)
    x2, p2 = _rates(medium, x + 0.5 * x1, p + 0.5 * p1, dt, work)
    x3, p3 = _rates(medium, x - x1 + 2 * x2, p - p1 + 2 * p2, dt, work)
    return x + (x1 + 4 * x2 + x3) * (1 / 6), p + (p1 + 4 * p2 + p3) * (1 / 6)


@inner
def _outside(medium: Medium, point: complex) -> bool:
    grid, z0, x0, dz, dx, _ = medium
    z, x, slack = (point.real - z0) / dz, (point.imag - x0) / dx, 1e-6
    return min(z, x) < -slack or z > grid.shape[1] - 1 + slack or x > grid.shape[0] - 1 + slack


@kernel
def trace(
    start: int,
    stop: int,
    paths: np.ndarray,
    exits: np.ndarray,
    angles: np.ndarray,
    medium: Medium,
    dt: float,
    symplectic: bool,
    scratch: np.ndarray,
) -> None:
    """Continue each path, of shape (time, 2), from its first point. A ray stays at its first point outside
    the grid; `exits` gets that step's number, or 0."""
    for ray in range(start, stop):
        work, path = scratch[ray], paths[ray]
        x = complex(path[0, 0], path[0, 1])
        p = math.sqrt(_sample(medium, x, work)[0]) * complex(-math.cos(angles[ray]), math.sin(angles[ray]))
        exits[ray] = 0
        for step in range(1, len(path)):
            if exits[ray] == 0:
                if symplectic:
                    x, p = _symplectic_step(medium, x, p, dt, work)
                else:
                    x, p = _kutta_step(medium, x, p, dt, work)
                if _outside(medium, x):
                    exits[ray] = step
            path[step, 0], path[step, 1] = x.real, x.imag
