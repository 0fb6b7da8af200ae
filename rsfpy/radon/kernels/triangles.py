"""Sums of triangles along lines. Times are in samples.

A triangle is three ramps, and a ramp is a spike summed twice. So the cost does not grow with the width.
The sums are in double precision, since they grow as the square of the trace's length.
"""

import math

import numpy as np

from rsfpy.compute.jit import kernel
from rsfpy.compute.threads import share

_TIE = 1e-6  # a triangle that just touches an end of the trace is dropped, however it rounds


def spread(panels: np.ndarray, lags: np.ndarray, reaches: np.ndarray) -> np.ndarray:
    """out[g, j, t] = Σ_i Σ_τ panels[g, i, τ]·max(0, reaches[i] - |t - τ - lags[i, j]|), for t > 0."""
    count, _, n = panels.shape
    spikes = np.zeros((count, lags.shape[1], n + 2))
    share(_ramps, count * lags.shape[1], lags, reaches, False, panels.astype(float, order="C"), spikes)
    gathers = spikes[..., :n].cumsum(-1).cumsum(-1).astype(np.float32)
    gathers[..., 0] = 0
    return gathers


def stack(gathers: np.ndarray, lags: np.ndarray, reaches: np.ndarray) -> np.ndarray:
    """The transpose of `spread`."""
    count, traces, n = gathers.shape
    sums, panels = np.zeros((count, traces, n + 2)), np.zeros((count, len(lags), n))
    sums[..., :n] = gathers[..., ::-1].cumsum(-1, float).cumsum(-1)[..., ::-1]
    sums[..., 0] -= gathers[..., 0]
    share(_ramps, count * len(lags), lags, reaches, True, panels, sums)
    return panels.astype(np.float32)


@kernel
def _ramps(
    start: int, stop: int, lags: np.ndarray, reaches: np.ndarray, transposed: bool, panels: np.ndarray,
    spikes: np.ndarray,
) -> None:  # fmt: skip
    """A ramp that leaves zero at time t is a spike at t + 1. Each item is a trace of the output."""
    n = panels.shape[2]
    outputs, inputs = lags.shape if transposed else lags.shape[::-1]
    for item in range(start, stop):
        g, own = item // outputs, item % outputs
        for other in range(inputs):
            i, j = (own, other) if transposed else (other, own)
            lag, reach = lags[i, j], reaches[i]
            if abs(lag) + reach > 2 * n:
                continue
            first = max(0, math.ceil(reach - lag - 1 + _TIE))
            end = min(n, math.ceil(n - 1 - reach - lag - _TIE))
            if end <= first:
                continue
            row = panels[g, i, first:end]
            for side in range(-1, 2):
                corner, size = first + lag + side * reach + 1, 1 if side else -2
                late = size * (corner - int(corner))
                early, trace = size - late, spikes[g, j, int(corner) :]
                if transposed:
                    for t in range(len(row)):
                        row[t] += early * trace[t] + late * trace[t + 1]
                else:
                    trace[0] += early * row[0]
                    for t in range(len(row) - 1):
                        trace[t + 1] += early * row[t + 1] + late * row[t]
                    trace[len(row)] += late * row[-1]
