"""The square of triangle smoothing, as shaping needs it, for kernels that keep their array in the cache."""

from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from rsfpy.compute.jit import aligned, inner
from rsfpy.compute.simd import LANES, load, store
from rsfpy.signal.kernels.division import _from_lanes, _smooth, _to_lanes


def smoothed_axes(shape: Sequence[int], radii: Mapping[int, int]) -> np.ndarray:
    """The length, stride and radius of each axis that is smoothed. A very long triangle gives the mean."""
    axes = [(n, prod(shape[len(shape) - k + 1 :]), radii.get(k, 1)) for k, n in enumerate(shape[::-1], 1)]
    rows = [(n, stride, r if r < 32 * n else 2 * n) for n, stride, r in axes if min(n, r) > 1]
    return np.array(rows, np.int64).reshape(-1, 3)


def smoothing_scratch(axes: np.ndarray) -> np.ndarray:
    longest, _, radius = axes.max(axis=0, initial=1).tolist()
    return aligned(3, max(longest, 4 * radius) * LANES, fill=None)


@inner
def smooth_twice(values: np.ndarray, axes: np.ndarray, scratch: np.ndarray) -> None:
    """Smooth a flat stack of arrays in place. LANES more floats after its end must be readable."""
    line, smoothed, ring = scratch[0], scratch[1], scratch[2]
    for axis in range(len(axes)):
        n, stride, radius = axes[axis, 0], axes[axis, 1], axes[axis, 2]
        # Traces, or else the columns of each slab, go side by side in the lanes.
        slab, lines = (len(values), len(values) // n) if stride == 1 else (n * stride, stride)
        for start in range(0, len(values), slab):
            for first in range(0, lines, LANES):
                used, corner = min(LANES, lines - first), start + first
                if stride == 1:
                    _to_lanes(values, first * n, n, n, used, line)
                else:
                    for i in range(n):
                        store(line, i * LANES, load(values, corner + i * stride))
                if stride > 1 and used == LANES:
                    _smooth(line, n, radius, ring, values, corner, stride)
                    continue
                _smooth(line, n, radius, ring, smoothed, 0, LANES)
                if stride == 1:
                    _from_lanes(smoothed, first * n, n, n, used, ring, values)
                else:
                    for i in range(n):
                        for lane in range(used):
                            values[corner + i * stride + lane] = smoothed[i * LANES + lane]
