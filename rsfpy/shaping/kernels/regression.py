"""Sums of products over a basis, and their adjoint, on floats.

The signals of the basis are windows of one flat `source`, so shifted copies take no memory. Samples go in
runs, which stay in the cache while the basis passes. A run is a row (first, end, origin): data[part,
first:end] meets models[k, first:end] and the source from starts[part, k] + origin on.
"""

import numpy as np

from rsfpy.compute.jit import kernel


@kernel
def combine(
    start: int, stop: int, runs: np.ndarray, source: np.ndarray, starts: np.ndarray, signs: np.ndarray,
    models: np.ndarray, data: np.ndarray,
) -> None:  # fmt: skip
    """data[part] += Σ signs[part, k]·window[part, k]·models[k]."""
    for run in range(start, stop):
        first, end, origin = runs[run, 0], runs[run, 1], runs[run, 2]
        for k in range(len(models)):
            for part in range(len(data)):
                sums, values = data[part, first:end], models[k, first:end]
                window, sign = source[starts[part, k] + origin :], signs[part, k]
                for i in range(len(sums)):
                    sums[i] += sign * window[i] * values[i]


@kernel
def spread(
    start: int, stop: int, runs: np.ndarray, source: np.ndarray, starts: np.ndarray, signs: np.ndarray,
    models: np.ndarray, data: np.ndarray,
) -> None:  # fmt: skip
    """models[k] = Σ signs[part, k]·window[part, k]·data[part]."""
    for run in range(start, stop):
        first, end, origin = runs[run, 0], runs[run, 1], runs[run, 2]
        for k in range(len(models)):
            for part in range(len(data)):
                sums, values = models[k, first:end], data[part, first:end]
                window, sign = source[starts[part, k] + origin :], signs[part, k]
                for i in range(len(sums)):
                    sums[i] = sign * window[i] * values[i] + (sums[i] if part else np.float32(0))
