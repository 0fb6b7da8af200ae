"""Correlating source and receiver wavefields at lags in space and time, with frequencies in the lanes."""

import numpy as np

from rsfpy.compute.functions import times
from rsfpy.compute.jit import inner, kernel
from rsfpy.compute.simd import LANES, load, load_pairs, splat, store_pairs, total


@inner
def _place(held: np.ndarray, levels: int, z: int, y: int, x: int, clamp: bool) -> int:
    """The flat position of a point's rows; off the grid, that of the nearest point, or else -1."""
    ring, ny, nx, width = held.shape
    k, j, i = min(max(z, 0), levels - 1), min(max(y, 0), ny - 1), min(max(x, 0), nx - 1)
    return ((k % ring * ny + j) * nx + i) * width if clamp or (k == z and j == y and i == x) else -1


@kernel
def correlate(
    out: np.ndarray,
    source: np.ndarray,
    receiver: np.ndarray,
    level: int,
    levels: int,
    jumps: tuple[int, int],
    terms: np.ndarray,
    weights: np.ndarray,
    clamp: bool,
    delays: np.ndarray,
    product: np.ndarray,
) -> None:
    """Add Σ weight·Re(S* R delay*) over the rows to `out`, which is [time lag, space lag, y, x].

    The wavefields are rings of levels [z, y, x, row], and `delays` are [time lag, row], all as pairs of
    floats. A term has its space lag, and the shifts in z, y and x of the source and then of the receiver.
    """
    width = len(product)
    for j in range(out.shape[2]):
        for i in range(out.shape[3]):
            y, x = j * jumps[0], i * jumps[1]
            for n in range(len(terms)):
                s = _place(source, levels, level + terms[n, 1], y + terms[n, 2], x + terms[n, 3], clamp)
                r = _place(receiver, levels, level + terms[n, 4], y + terms[n, 5], x + terms[n, 6], clamp)
                if s < 0 or r < 0:
                    continue
                for k in range(0, width, 2 * LANES):
                    re, im = load_pairs(source, s + k)
                    re, im = times((re, 0.0 - im), load_pairs(receiver, r + k))
                    store_pairs(product, k, re, im)
                for lag in range(len(delays)):
                    sums = splat(0.0)
                    for k in range(0, width, LANES):
                        sums = sums + load(product, k) * load(delays, lag * width + k)
                    out[lag, terms[n, 0], j, i] += weights[n] * total(sums)
