"""Predicting traces from two neighbours at once: G x = M₀ y₀ + M₁ y₁, with the plans of `prediction`.

Each plan serves once, so LANES traces are planned and solved while they are in the cache.
"""

import numpy as np

from rsfpy.compute.jit import kernel
from rsfpy.compute.simd import LANES, load, splat, store
from rsfpy.planewave.kernels.prediction import add_link, factorise, product, solve
from rsfpy.signal.kernels.recursion import from_lanes, to_lanes


@kernel
def predict_jointly(
    start: int, stop: int, slopes: np.ndarray, weights: np.ndarray, damping: float, transposed: bool,
    taps: np.ndarray, plans: np.ndarray, lanes: np.ndarray, flat: np.ndarray, neighbours: np.ndarray,
    traces: np.ndarray,
) -> None:  # fmt: skip
    """From neighbours[side, trace, time] to traces, or back if `transposed`, for a range of whole vectors.

    `slopes` is like `neighbours`, and weights[side, trace] is 1 or 0, but not 0 on both sides.
    `lanes` is [4, row, lane], and zero. `flat` is lanes[2] without its margins, flattened.
    """
    band, n1 = len(taps) - 1, traces.shape[1]
    own, work, end = lanes[2], lanes[3], band + n1
    for first in range(start * LANES, stop * LANES, LANES):
        for at in range(0, plans.size, LANES):
            store(plans, at, splat(0.0))
        count = load(weights[0], first) + load(weights[1], first)
        for side in range(2):
            weight = load(weights[side], first)
            to_lanes(slopes[side], first, own[band:end])
            add_link(flat, weight, weight * damping / count, taps, plans[side], plans[0])
        factorise(count > 0.0, damping, plans[0])
        if transposed:
            to_lanes(traces, first, own[band:end])
        else:
            for side in range(2):
                to_lanes(neighbours[side], first, lanes[side, band:end])
            for t in range(band, end):
                one = product(plans[0], band, t, lanes[0], False)
                store(own, t * LANES, one + product(plans[1], band, t, lanes[1], False))
        solve(plans[0], False, False, own, work)
        if transposed:
            for side in range(2):
                for t in range(band, end):
                    store(work, t * LANES, product(plans[side], band, t, own, True))
                from_lanes(work[band:end], first, neighbours[side])
        else:
            from_lanes(own[band:end], first, traces)
