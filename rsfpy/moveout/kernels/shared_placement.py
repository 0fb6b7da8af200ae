"""`placement.place` for traces that all have the same positions, so that a weight serves every lane."""

import numpy as np

from rsfpy.compute.jit import aligned, kernel
from rsfpy.compute.simd import LANES, accumulate, load, splat, store
from rsfpy.moveout.kernels.placement import _eliminate, _substitute

_MARGIN = 3  # rows before and after the grid, on which points near its ends also weigh


def place_alike(
    slots: np.ndarray, weights: np.ndarray, factors: np.ndarray, values: np.ndarray, out: np.ndarray
) -> None:
    """Put the first len(slots) of values[trace, point] in out[trace, row].

    The points must reach both ends of the grid. `factors` are those of one group of a `Plan`.
    """
    rows = aligned(out.shape[1] + 2 * _MARGIN, LANES, fill=None)
    _place_alike(slots, weights, factors, values, aligned(LANES, LANES), rows, rows[_MARGIN:], out)


@kernel
def _place_alike(
    slots: np.ndarray,
    weights: np.ndarray,
    factors: np.ndarray,
    values: np.ndarray,
    tile: np.ndarray,
    sums: np.ndarray,
    grid: np.ndarray,
    out: np.ndarray,
) -> None:
    """`grid` is `sums` without the margin before it."""
    points, rows, zero = len(slots), out.shape[1], splat(0.0)
    for first in range(0, len(out), LANES):
        lanes = min(LANES, len(out) - first)
        for row in range(len(sums)):
            store(sums, row * LANES, zero)
        for begin in range(0, points, LANES):
            count = min(LANES, points - begin)
            for lane in range(lanes):
                part = values[first + lane, begin:]
                for i in range(count):
                    tile[i, lane] = part[i]
            for i in range(count):
                value, slot, weight = load(tile, i * LANES), slots[begin + i], weights[begin + i]
                for k in range(4):
                    accumulate(sums, (slot + k) * LANES, value * weight[k])
        p1 = p2 = p3 = zero
        for row in range(rows):
            p1, p2, p3 = _eliminate(factors, row, load(grid, row * LANES) + p1, p2, p3, grid)
        c1 = c2 = c3 = zero
        for row in range(rows - 1, -1, -1):
            c1, c2, c3 = _substitute(factors, row, c1, c2, c3, grid)
            store(grid, (row + 1) * LANES, (c1 + c3) * (1 / 6) + c2 * (2 / 3))
        store(grid, 0, c2 * (1 / 6) + c1 * (2 / 3))
        for begin in range(0, rows, LANES):
            for lane in range(lanes):
                part, block = out[first + lane, begin:], grid[begin:]
                for i in range(min(LANES, rows - begin)):
                    part[i] = block[i, lane]
