"""Predicting traces from their neighbours: G x = M y, for band matrices G and M.

G is factored once, as L D Lᵀ. Its recurrences cannot be vectorised along time, so a section is cut
into LANES strips of equal width, which run side by side: trace x is in lane x // width and column
x % width. A trace that leaves its strip goes on in the next lane.

A plan is [column, row, entry, lane], for the link between each trace and the next. With B diagonals
on either side, a row holds 1/D, B entries of the column of L, and 2B + 1 entries of the row of M.
Plans and traces have B rows of zeros before and after them, which spare the loops any bounds.
"""

import numpy as np

from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import LANES, accumulate, as_floats, lane_numbers, load, splat, store, where
from rsfpy.planewave.kernels.allpass import fill_taps
from rsfpy.signal.kernels.spline import Vector, flushed


@kernel
def plan_column(slopes: np.ndarray, linked: int, damping: float, taps: np.ndarray, plan: np.ndarray) -> None:
    """Fill one column's plan, which is zero, from flattened slopes[time, lane].

    Lanes from `linked` on lie beyond the section, and predict nothing.
    """
    add_link(slopes, splat(1.0), splat(damping), taps, plan, plan)
    factorise(as_floats(lane_numbers()) < linked, damping, plan)


@inner
def add_link(
    slopes: np.ndarray, weight: Vector, ends: Vector, taps: np.ndarray, plan: np.ndarray, left: np.ndarray
) -> None:
    """Add the equations of a link, times `weight`, to the M of `plan` and to the G of `left`.

    Two samples at either end are also tied to those of the given trace, with the weight `ends`.
    """
    band, n1, row = len(taps) - 1, len(slopes) // LANES, plan.shape[1] * LANES
    order, middle = band // 2, (2 * band + 1) * LANES
    fill_taps(slopes, taps)
    for t in range(order, n1 - order):  # each equation adds to AᵀA and AᵀC
        for k in range(band + 1):
            at, tap = (t + k + order) * row, weight * load(taps[k], t * LANES)
            for m in range(band + 1):
                accumulate(plan, at + middle + (m - k) * LANES, tap * load(taps[band - m], t * LANES))
            for m in range(k, band + 1):
                accumulate(left, at + (m - k) * LANES, tap * load(taps[m], t * LANES))
    for t in range(n1):
        if t < 2 or t >= n1 - 2:
            accumulate(left, (t + band) * row, ends)
            accumulate(plan, (t + band) * row + middle, ends)


@inner
def factorise(inside: Vector, damping: float, plan: np.ndarray) -> None:
    """Add the damping to G, and replace it by its factors. Lanes that are not `inside` predict nothing."""
    band, row = plan.shape[1] // 3, plan.shape[1] * LANES
    n1 = len(plan) - 2 * band
    for t in range(n1 - 2):  # the second difference
        for k in range(3):
            for m in range(k, 3):
                product = (-2 if k == 1 else 1) * (-2 if m == 1 else 1)
                accumulate(plan, (t + k + band) * row + (m - k) * LANES, splat(damping * product))
    for t in range(n1):
        at = (t + band) * row
        pivot = 1.0 / load(plan, at)
        store(plan, at, where(inside, pivot, splat(0.0)))
        for k in range(1, band + 1):
            factor = flushed(load(plan, at + k * LANES) * pivot)
            for m in range(k, band + 1):
                accumulate(plan, at + k * row + (m - k) * LANES, 0.0 - factor * load(plan, at + m * LANES))
            store(plan, at + k * LANES, factor)


@inner
def product(plan: np.ndarray, band: int, t: int, traces: np.ndarray, transposed: bool) -> Vector:
    """Row t of M, or of Mᵀ, times the traces."""
    row, result = plan.shape[1] * LANES, splat(0.0)
    at, step = t * row + (band + 1) * LANES, LANES
    if transposed:
        at, step = (t - band) * row + (3 * band + 1) * LANES, row - LANES
    for k in range(2 * band + 1):
        result = result + load(plan, at + k * step) * load(traces, (t - band + k) * LANES)
    return result


@inner
def solve(plan: np.ndarray, before: bool, after: bool, traces: np.ndarray, work: np.ndarray) -> None:
    """Replace traces[row, lane] by G⁻¹ times them, with M `before` it or Mᵀ `after` it if asked."""
    band, row = plan.shape[1] // 3, plan.shape[1] * LANES
    end, latest = len(plan) - band, splat(0.0)
    for t in range(band, end):
        value = product(plan, band, t, traces, False) if before else load(traces, t * LANES)
        for k in range(band, 1, -1):
            value = value - load(plan, (t - k) * row + k * LANES) * load(work, (t - k) * LANES)
        latest = flushed(value - load(plan, (t - 1) * row + LANES) * latest)
        store(work, t * LANES, latest)
    solved, latest = work if after else traces, splat(0.0)
    for t in range(end - 1, band - 1, -1):
        value = load(work, t * LANES) * load(plan, t * row)
        for k in range(band, 1, -1):
            value = value - load(plan, t * row + k * LANES) * load(solved, (t + k) * LANES)
        latest = flushed(value - load(plan, t * row + LANES) * latest)
        store(solved, t * LANES, latest)
    if after:
        for t in range(band, end):
            store(traces, t * LANES, product(plan, band, t, work, True))


@inner
def _change_lanes(traces: np.ndarray, way: int, work: np.ndarray) -> None:
    """Move every trace `way` lanes up. Zeros come in at the edge."""
    source = as_floats(lane_numbers()) - way
    inside = (source >= 0.0) & (source < LANES)
    for t in range(1, len(traces) - 1):
        store(work, t * LANES, where(inside, load(traces, t * LANES - way), splat(0.0)))
    for t in range(1, len(traces) - 1):
        store(traces, t * LANES, load(work, t * LANES))


@kernel
def carry(
    plan: np.ndarray,
    transposed: bool,
    columns: np.ndarray,
    members: np.ndarray,
    distance: int,
    given: np.ndarray,
    traces: np.ndarray,
    work: np.ndarray,
    out: np.ndarray,
) -> None:
    """Carry given[members[group, lane]] from `columns[group]` over `distance` links, into the same of `out`.

    A member of -1 is an empty lane. Those that leave the last lane or the first are not written.
    """
    width, band, n1 = len(plan), plan.shape[2] // 3, given.shape[1]
    way, edge = (1, width) if distance > 0 else (-1, 0)
    for group in range(len(columns)):
        column, crossed = columns[group], 0
        for t in range(n1):
            store(traces, (t + band) * LANES, splat(0.0))
        for lane in range(LANES):
            member = members[group, lane]
            if member >= 0:
                for t in range(n1):
                    traces[t + band, lane] = given[member, t]
        for _ in range(abs(distance)):
            if column == edge:
                _change_lanes(traces, way, work)
                column, crossed = width - column, crossed + way
            solve(plan[min(column, column + way)], not transposed, transposed, traces, work)
            column += way
        for lane in range(max(0, -crossed), min(LANES, LANES - crossed)):
            member = members[group, lane]
            if member >= 0:
                for t in range(n1):
                    out[member, t] = traces[t + band, lane + crossed]
