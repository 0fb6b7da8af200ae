"""`placement.place` for traces that all have the same positions, so that a weight serves every lane."""

import numpy as np

from rsfpy.compute.jit import aligned, kernel
from rsfpy.compute.simd import LANES, accumulate, load, splat, store
from rsfpy.moveout.kernels.placement import _eliminate, _substitute
from rsfpy.signal.kernels.recursion import from_lanes, to_lanes

_MARGIN = 3  # rows before and after the grid, on which points near its ends also weigh


def place_alike(
    slots: np.ndarray, weights: np.ndarray, factors: np.ndarray, values: np.ndarray, out: np.ndarray
) -> None:
    """Put values[trace, point] in out[trace, row], which is contiguous.

    The points must reach both ends of the grid. `factors` are those of one group of a `Plan`.
    """
    points, sums = (aligned(count, LANES, fill=None) for count in (len(slots), out.shape[1] + 2 * _MARGIN))
    _place_alike(slots, weights, factors, np.ascontiguousarray(values), points, sums, out)


@kernel
def _place_alike(
    slots: np.ndarray,
    weights: np.ndarray,
    factors: np.ndarray,
    values: np.ndarray,
    points: np.ndarray,
    sums: np.ndarray,
    out: np.ndarray,
) -> None:
    grid, rows, zero = sums[_MARGIN:], out.shape[1], splat(0.0)
    for first in range(0, len(out), LANES):
        to_lanes(values, first, points)
        for row in range(len(sums)):
            store(sums, row * LANES, zero)
        for i in range(len(slots)):
            value, slot = load(points, i * LANES), slots[i]
            for k in range(4):
                accumulate(sums, (slot + k) * LANES, value * weights[i, k])
        p1 = p2 = p3 = zero
        for row in range(rows):
            p1, p2, p3 = _eliminate(factors, row, load(grid, row * LANES) + p1, p2, p3, grid)
        c1 = c2 = c3 = zero
        for row in range(rows - 1, -1, -1):
            c1, c2, c3 = _substitute(factors, row, c1, c2, c3, grid)
            store(grid, (row + 1) * LANES, (c1 + c3) * (1 / 6) + c2 * (2 / 3))
        store(grid, 0, c2 * (1 / 6) + c1 * (2 / 3))
        from_lanes(grid, first, out)
