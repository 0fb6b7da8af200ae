"""The Kirchhoff integral along reflectors, trace by trace and LANES reflector points at a time.

Each point gives a triangle as wide as the step in time to its neighbour, which prevents aliasing.
Only the triangle's second difference is stored: spikes of -1, 2 and -1. Sample j of a trace of spikes
is at time j - 1, since a triangle's foot may lie just before the first sample.
"""

from typing import Any, NamedTuple

import numpy as np

from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import (
    LANES,
    accumulate,
    as_floats,
    bits,
    gather_quads,
    load,
    magnitude,
    scatter_quads,
    splat,
    sqrt,
    store,
    truncate,
    where,
)
from rsfpy.modelling.kernels.greens_functions import TINY, Field, ray

# The rows of a table of rays. On a curve, SINE and COSINE are of half the angle of incidence. On a surface
# they and NORTH are the ray's direction: x, z and y.
TIME, SLOPE, OBLIQUITY, SPREADING, FOCUS, SINE, COSINE, CROSS_SLOPE, NORTH = range(9)
ROWS = 9
X, Z, DIP, Y, CROSS_DIP = range(5)  # the rows of `points`; curves have the first three


class Integral(NamedTuple):
    points: np.ndarray  # [row, point], in whole vectors; z is not a number where there is no point
    dx: float
    dy: float  # 0 for curves
    aperture: float  # for surfaces
    nt: int
    t0: float
    dt: float
    twod: bool
    trueamp: bool
    converted: bool
    angles: bool  # whether reflectivity depends on the angle


class Rays(NamedTuple):
    """Those of some traces: in closed form, or already traced."""

    fields: tuple[Field, Field]  # down and up
    ends: np.ndarray  # [trace, source or receiver, x or y]; for traced rays, x is an index into `traced`
    traced: np.ndarray  # [end; time, p, q, spreading, focus or sloth; point], or empty


@kernel
def trace_rays(plan: Integral, rays: Rays, trace: int, side: int, table: np.ndarray) -> None:
    """Fill `table`, [vector, row, lane], with the rays from one end of a trace.

    Their slowness is p along the reflector and q across it, each times its length or area per unit of x, y.
    """
    n, points, field = plan.points.shape[1], plan.points, rays.fields[side]
    gx, gy, gz, east, north = (
        field.gx,
        field.gy,
        field.gz,
        rays.ends[trace, side, 0],
        rays.ends[trace, side, 1],
    )
    top = field.value + gx * east + gy * north
    y = cross_dip = cross_p = splat(0.0)
    for k in range(0, n, LANES):
        at = k * ROWS
        x, z, dip = load(points, X * n + k) - east, load(points, Z * n + k), load(points, DIP * n + k)
        if len(rays.traced):
            time, p, q, spreading, focus, sloth = _traced(rays.traced, 6 * n * int(east) + k, n)
        else:
            aside2, bottom = x * x, top + gx * x + gz * z
            if plan.dy:
                y, cross_dip = load(points, Y * n + k) - north, load(points, CROSS_DIP * n + k)
                aside2, bottom = aside2 + y * y, bottom + gy * y
            time, bend, spreading, focus, sloth = ray(field, top, bottom, aside2, z)
            px, pz = focus * x + bend * gx, focus * z + bend * gz
            p, q = px + pz * dip, pz - px * dip
            if plan.dy:
                py = focus * y + bend * gy
                cross_p, q, focus = py + pz * cross_dip, q - py * cross_dip, splat(0.5)
                time = where(aside2 <= plan.aperture**2, time, splat(np.nan))
                store(table, at + CROSS_SLOPE * LANES, cross_p)
                if plan.angles:
                    speed = 1.0 / sqrt(sloth)
                    store(table, at + SINE * LANES, px * speed)
                    store(table, at + NORTH * LANES, py * speed)
                    store(table, at + COSINE * LANES, pz * speed)
        if plan.twod:
            spreading, focus = spreading * sqrt(focus), splat(0.5)
        store(table, at + TIME * LANES, time)
        store(table, at + SLOPE * LANES, p)
        obliquity = magnitude(q) if plan.trueamp else sqrt(magnitude(sloth - p * p - cross_p * cross_p))
        store(table, at + OBLIQUITY * LANES, obliquity)
        store(table, at + SPREADING * LANES, spreading)
        store(table, at + FOCUS * LANES, focus)
        if plan.angles and not plan.dy:
            whole = sqrt(sloth * (1.0 + dip * dip)) + TINY * TINY
            cosine = sqrt(0.5 + 0.5 * magnitude(q) / whole)
            store(table, at + SINE * LANES, p / (2.0 * whole * cosine))
            store(table, at + COSINE * LANES, cosine)


@inner
def _traced(traced: np.ndarray, at: int, n: int) -> Any:
    time, p, q = load(traced, at), load(traced, at + n), load(traced, at + 2 * n)
    return time, p, q, load(traced, at + 3 * n), load(traced, at + 4 * n), load(traced, at + 5 * n)


@inner
def _move(plan: Integral, rays: Rays, trace: int, tables: np.ndarray) -> None:
    """Bring the tables of source and receiver up to date. In a shot gather the source's is kept."""
    ends, last = rays.ends, trace - 1
    for side in range(2):
        if (
            last < 0
            or ends[trace, side, 0] != ends[last, side, 0]
            or ends[trace, side, 1] != ends[last, side, 1]
        ):
            trace_rays(plan, rays, trace, side, tables[side])


@inner
def _both(tables: np.ndarray, k: int, row: int) -> Any:
    at = k * ROWS + row * LANES
    return load(tables, at), load(tables, tables.size // 2 + at)


@inner
def _triangles(plan: Integral, tables: np.ndarray, k: int) -> Any:
    """Which triangles lie wholly in the trace; their centres and half-widths; and their spikes' weights."""
    t, p, q = _both(tables, k, TIME), _both(tables, k, SLOPE), _both(tables, k, OBLIQUITY)
    spreading, focus = _both(tables, k, SPREADING), _both(tables, k, FOCUS)
    centre = (t[0] + t[1] - plan.t0) * (1 / plan.dt) + 1.0
    step = magnitude(p[0] + p[1]) * (plan.dx / plan.dt)
    if plan.dy:
        p = _both(tables, k, CROSS_SLOPE)
        cross_step = magnitude(p[0] + p[1]) * (plan.dy / plan.dt)
        step = where(cross_step > step, cross_step, step)
    half = 1.0 + step
    live = (centre - half > 0.0) & (centre + half < plan.nt)
    loss = spreading[0] * spreading[1] * sqrt(focus[0] + focus[1]) + TINY
    area = half * half if plan.trueamp else 1.0 + step * step
    weight = (0.5 * plan.dx) * (q[0] + q[1]) / (loss * area)
    zero = splat(0.0)
    return live, where(live, centre, zero), where(live, half, zero), weight


@inner
def _reflection_sine(plan: Integral, tables: np.ndarray, k: int) -> Any:
    """The sine of half the angle between the two rays."""
    sine, cosine = _both(tables, k, SINE), _both(tables, k, COSINE)
    if plan.dy:
        north = _both(tables, k, NORTH)
        x, y, z = sine[0] - sine[1], north[0] - north[1], cosine[0] - cosine[1]
        return 0.5 * sqrt(x * x + y * y + z * z)
    return sine[0] * cosine[1] - cosine[0] * sine[1]


@inner
def _add_spikes(quads: np.ndarray, position: Any, height: Any) -> None:
    """Each sample has a quad of its own, for itself and the next: stores that overlap in part would stall."""
    sample, zero = truncate(position), splat(0.0)
    later = height * (position - as_floats(sample))
    scatter_quads(quads, sample * 4, height - later, later, zero, zero)


@inner
def _read_spikes(spikes: np.ndarray, position: Any) -> Any:
    sample = truncate(position)
    here, later, _, _ = gather_quads(spikes, sample)
    return here + (later - here) * (position - as_floats(sample))


@kernel
def spread(
    plan: Integral,
    rays: Rays,
    reflectivity: np.ndarray,
    gradient: np.ndarray,
    spikes: np.ndarray,
    tables: np.ndarray,
    quads: np.ndarray,
) -> None:
    """Fill `spikes` for the traces of these rays. `quads` is left as zeros."""
    for trace in range(len(rays.ends)):
        _move(plan, rays, trace, tables)
        for k in range(0, len(reflectivity), LANES):
            live, centre, half, weight = _triangles(plan, tables, k)
            if not bits(live):
                continue
            strength = load(reflectivity, k)
            if plan.angles:
                sine = _reflection_sine(plan, tables, k)
                strength += load(gradient, k) * sine * sine
                if plan.converted:
                    strength *= sine
            foot = where(live, -1.0 * strength * weight, splat(0.0))
            _add_spikes(quads, centre - half, foot)
            _add_spikes(quads, centre, -2.0 * foot)
            _add_spikes(quads, centre + half, foot)
        carried = np.float32(0)
        for j in range(plan.nt + 1):
            spikes[trace, j], carried = quads[j, 0] + carried, quads[j, 1]
            quads[j, 0] = quads[j, 1] = 0


@kernel
def collect(
    plan: Integral,
    rays: Rays,
    spikes: np.ndarray,
    reflectivity: np.ndarray,
    tables: np.ndarray,
) -> None:
    """Add the adjoint of `spread` to `reflectivity`. Each trace of `spikes` has at least nt + 3 samples."""
    for trace in range(len(rays.ends)):
        _move(plan, rays, trace, tables)
        own = spikes[trace]
        for k in range(0, len(reflectivity), LANES):
            live, centre, half, weight = _triangles(plan, tables, k)
            if not bits(live):
                continue
            if plan.converted:
                weight *= _reflection_sine(plan, tables, k)
            feet = _read_spikes(own, centre - half) + _read_spikes(own, centre + half)
            value = weight * (2.0 * _read_spikes(own, centre) - feet)
            accumulate(reflectivity, k, where(live, value, splat(0.0)))


@kernel
def earliest(plan: Integral, rays: Rays, picks: np.ndarray, tables: np.ndarray) -> None:
    """Fill `picks`, [trace, reflector, 2], with the least time and the receiver's slope at that point."""
    vectors = tables.shape[1] // picks.shape[1]
    for trace in range(len(rays.ends)):
        _move(plan, rays, trace, tables)
        for reflector in range(picks.shape[1]):
            least, slope = np.inf, 0.0
            for k in range(reflector * vectors, (reflector + 1) * vectors):
                for lane in range(LANES):
                    time = tables[0, k, TIME, lane] + tables[1, k, TIME, lane]
                    if time < least:
                        least, slope = time, abs(tables[1, k, SLOPE, lane])
            picks[trace, reflector, 0], picks[trace, reflector, 1] = least, slope
