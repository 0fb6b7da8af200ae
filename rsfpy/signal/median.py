"""Running medians."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rsfpy.compute.threads import each, share

_SORTED_AT_ONCE = 1 << 18  # samples, which keeps the copies of the windows in the cache


def window_medians(planes: np.ndarray, wide1: int, wide2: int = 1) -> np.ndarray:
    """The median of every window that fits inside planes[plane, trace, time].

    Of two middle values it takes the greater, so that each result is one of the samples.
    """
    windows = sliding_window_view(planes, (wide2, wide1), axis=(1, 2))
    out = np.empty(windows.shape[:3], planes.dtype)
    size, (_, traces, times) = wide1 * wide2, out.shape
    step = max(1, _SORTED_AT_ONCE // (size * times))
    batches = -(-traces // step)

    def some(start: int, stop: int) -> None:
        for item in range(start, stop):
            plane, batch = divmod(item, batches)
            part = plane, slice(batch * step, (batch + 1) * step)
            ordered = windows[part].copy().reshape(-1, times, size)
            ordered.sort()
            out[part] = ordered[..., size // 2]

    share(some, len(planes) * batches)
    return out


def _padded(traces: np.ndarray, reach: int, edges: bool) -> np.ndarray:
    return np.pad(traces, [(0, 0), (reach, reach)], "edge" if edges else "constant")


def running_medians(traces: np.ndarray, length: int, edges: bool) -> np.ndarray:
    """Centred medians of traces[trace, time], which continue with zeros, or with their `edges`.

    An even length is raised by one.
    """
    reach = min(length // 2, traces.shape[1])  # more padding on both sides would move no median
    return window_medians(_padded(traces, reach, edges)[None], 2 * reach + 1)[0]


def varying_medians(traces: np.ndarray, lengths: np.ndarray, edges: bool) -> np.ndarray:
    """As `running_medians`, with one of a few lengths for each sample."""
    reaches, out = np.minimum(lengths // 2, traces.shape[1]), np.empty_like(traces)
    step = max(1, _SORTED_AT_ONCE // ((2 * int(reaches.max()) + 1) * traces.shape[1]))

    def some(first: int) -> None:
        rows = slice(first, first + step)
        for reach in np.flatnonzero(np.bincount(reaches[rows].ravel())).tolist():
            chosen = reaches[rows] == reach
            ordered = sliding_window_view(_padded(traces[rows], reach, edges), 2 * reach + 1, axis=1)[chosen]
            ordered.sort()
            out[rows][chosen] = ordered[:, reach]

    each(some, range(0, len(traces), step))
    return out
