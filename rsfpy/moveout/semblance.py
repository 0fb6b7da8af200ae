"""Measures of how well amplitudes a, moved out along a trial curve, agree across offsets h."""

from typing import Literal

import numpy as np

from rsfpy.compute.device import Array, Device

Measure = Literal["power", "semblance", "diff", "avo", "weighted"]

# How many of the sums Σa, Σa², Σah, Σa²h and Σ(Δa)² each measure needs.
SUMS = {"power": 1, "semblance": 2, "avo": 4, "weighted": 4, "diff": 5}


def coherence(measure: Measure, sums: Array, offsets: np.ndarray, radius: int, device: Device) -> Array:
    """Combine sums[sum, gather, trial, time]; offsets[gather, trace] is zero for dead traces."""
    if measure in ("power", "diff"):
        return sums[-1]
    n = offsets.shape[1]
    if measure == "semblance":  # (Σa)² / nΣa²
        above, below = sums[0] * sums[0], n * sums[1]
    else:  # differences of large sums
        a, aa, ah, aah = sums.astype(np.float64)
        h, hh = (device.put((offsets**k).sum(axis=1)[:, None, None], np.float64) for k in (1, 2))
        if measure == "avo":  # the energy of the best linear trend in h, over all the energy
            above, below = n * ah * ah + hh * a * a - 2 * h * a * ah, (n * hh - h * h) * aa
        else:
            above, below = 4 * (a * aah - aa * ah) * (n * ah - a * h), (n * aah - aa * h) ** 2
    above, below = running_sum(above, radius), running_sum(below, radius)
    below[below <= 0] = np.inf
    return above / below


def running_sum(values: Array, radius: int) -> Array:
    """Sums over the samples within `radius` along the last axis."""
    total = values.copy()
    for lag in range(1, min(radius + 1, values.shape[-1])):
        total[..., lag:] += values[..., :-lag]
        total[..., :-lag] += values[..., lag:]
    return total
