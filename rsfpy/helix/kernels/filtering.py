"""Convolution, recursion and correlation with a sparse filter, on flat arrays."""

import numpy as np

from rsfpy.compute.jit import kernel
from rsfpy.compute.simd import LANES, load, splat, store, total

PIECE = 4096  # samples that a thread takes at a time, and that are summed in single precision


@kernel
def convolve(start: int, stop: int, x: np.ndarray, lags: np.ndarray, taps: np.ndarray, y: np.ndarray) -> None:
    """y[i] = Σ taps[k]·x[i - lags[k]], for a range of pieces. Lags may be negative."""
    earliest, latest = 0, 0
    for lag in lags:
        earliest, latest = max(earliest, lag), min(latest, lag)
    i, end = start * PIECE, min(stop * PIECE, len(x))
    while i < end:
        if i >= earliest and i + LANES <= min(end, len(x) + latest):
            lanes = load(x, i - lags[0]) * taps[0]
            for k in range(1, len(lags)):
                lanes += load(x, i - lags[k]) * taps[k]
            store(y, i, lanes)
            i += LANES
        else:
            for j in range(i, min(i + LANES, end)):
                y[j] = 0
                for k in range(len(lags)):
                    if 0 <= j - lags[k] < len(x):
                        y[j] += x[j - lags[k]] * taps[k]
            i += LANES


@kernel
def vary(
    start: int, stop: int, x: np.ndarray, shifts: np.ndarray, taps: np.ndarray, adjoint: bool, y: np.ndarray
) -> None:
    """y[i] += Σ taps[k, i]·x[i + shifts[k]], or the adjoint of that, for a range of pieces."""
    for piece in range(start, stop):
        for k in range(len(shifts)):
            shift = -shifts[k] if adjoint else shifts[k]
            first, end = max(piece * PIECE, -shift), min((piece + 1) * PIECE, len(x), len(x) - shift)
            sums, values, weights = y[first:], x[first + shift :], taps[k, first + shift * adjoint :]
            for i in range(end - first):
                sums[i] += weights[i] * values[i]


@kernel
def divide(start: int, stop: int, lags: np.ndarray, taps: np.ndarray, rows: np.ndarray) -> None:
    """y[i] -= Σ taps[k]·y[i - lags[k]], in place, in a range of rows. Lags descend, and are positive.

    A lag of a whole vector or more reads only finished samples, so only the shorter ones are serial.
    """
    n, long = rows.shape[1], 0
    while long < len(lags) and lags[long] >= LANES:
        long += 1
    for row in range(start, stop):
        y = rows[row]
        for first in range(0, n, LANES):
            done = 0
            if long and first >= lags[0] and first + LANES <= n:
                lanes = load(y, first)
                for k in range(long):
                    lanes -= load(y, first - lags[k]) * taps[k]
                store(y, first, lanes)
                done = long
            for i in range(first, min(first + LANES, n)):
                value = y[i]
                for k in range(done, len(lags)):
                    if i >= lags[k]:
                        value -= taps[k] * y[np.uint64(i - lags[k])]
                y[i] = value


@kernel
def correlate(
    start: int, stop: int, x: np.ndarray, lags: np.ndarray, y: np.ndarray, sums: np.ndarray
) -> None:
    """sums[piece, k] = Σ y[i]·x[i - lags[k]] over each piece of a range. Lags are positive."""
    for piece in range(start, stop):
        end = min((piece + 1) * PIECE, len(x))
        for k in range(len(lags)):
            i, lanes = max(piece * PIECE, lags[k]), splat(0.0)
            while i + LANES <= end:
                lanes += load(y, i) * load(x, i - lags[k])
                i += LANES
            sums[piece, k] = total(lanes)
            for j in range(i, end):
                sums[piece, k] += y[j] * x[j - lags[k]]
