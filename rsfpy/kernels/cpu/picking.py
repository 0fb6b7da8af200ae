"""The cheapest path through a panel, by dynamic programming."""

import numpy as np

from rsfpy.kernels.cpu.jit import kernel


def cheapest_path(prices: np.ndarray, start: int, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Go from column `start` of prices[row, column] to the last row, one row a step.

    A step across k columns costs lengths[k] times the mean price of its ends; only the first step
    may cross more than len(lengths) - 1. Returns the column in each row, to a fraction of a sample,
    and the least cost of reaching every point.
    """
    rows, columns = prices.shape
    costs, origins = np.empty((rows, columns)), np.full((rows, columns), float(start))
    across = np.abs(np.arange(columns) - start)
    costs[0] = across * (prices[0] + prices[0, start]) / 2
    costs[1:2] = np.hypot(across, lengths[0]) * (prices[1:2] + prices[0, start]) / 2
    _advance(np.ascontiguousarray(prices, float), lengths, np.empty(2 * len(lengths)), costs, origins)
    path = np.full(rows, float(np.argmin(costs[-1])))
    _trace_back(origins, path)
    return path, costs


@kernel
def _advance(
    prices: np.ndarray, lengths: np.ndarray, offers: np.ndarray, costs: np.ndarray, origins: np.ndarray
) -> None:
    rows, columns = prices.shape
    for row in range(2, rows):
        for column in range(columns):
            low = max(0, column - len(lengths) + 1)
            count, best = min(columns, column + len(lengths)) - low, 0
            for k in range(count):
                price = (prices[row, column] + prices[row - 1, low + k]) / 2
                offers[k] = costs[row - 1, low + k] + lengths[abs(column - low - k)] * price
                if offers[k] < offers[best]:
                    best = k
            cost, origin = offers[best], float(best)
            if count > 2:  # the vertex of the parabola through three offers, if it lies among them
                k = min(max(best, 1), count - 2)
                slope, bend = (
                    (offers[k + 1] - offers[k - 1]) / 2,
                    offers[k - 1] + offers[k + 1] - 2 * offers[k],
                )
                if bend > 0 and abs(slope) <= bend and slope * slope <= 2 * bend * offers[k]:
                    cost, origin = offers[k] - slope * slope / (2 * bend), k - slope / bend
            costs[row, column], origins[row, column] = cost, low + origin


@kernel
def _trace_back(origins: np.ndarray, path: np.ndarray) -> None:
    last = origins.shape[1] - 1
    for row in range(len(path) - 1, 0, -1):
        left = min(int(path[row]), last)
        beyond = path[row] - left
        path[row - 1] = (1 - beyond) * origins[row, left] + beyond * origins[row, min(left + 1, last)]
