"""Recursive filters. A recurrence cannot be vectorised along time, so LANES traces run side by side.

A section is a 3 by 3 matrix that takes two states and an input sample to the next two states and
an output sample.
"""

import functools

import numpy as np

from rsfpy.compute.jit import aligned, inner, kernel
from rsfpy.compute.simd import LANES, load, load_quad, load_quads, prefetch, splat, store, store_quads
from rsfpy.compute.threads import share
from rsfpy.signal.kernels.spline import flushed

_WORTH_THREADS = 1 << 17  # samples


def cascade(traces: np.ndarray, sections: np.ndarray, backward: np.ndarray) -> np.ndarray:
    """Run traces[trace, time] through each section in turn: from the end, where `backward` says so."""
    traces, sections = (np.ascontiguousarray(array, np.float32) for array in (traces, sections))
    out = np.empty_like(traces)

    def groups(start: int, stop: int) -> None:
        part = slice(start * LANES, stop * LANES)
        _cascade(traces[part], sections, backward, aligned(traces.shape[1], LANES), out[part])

    share(groups, -(-len(traces) // LANES))
    return out


def running_means(
    values: np.ndarray,
    width: int,
    boxes: int,
    repeat: int,
    out: np.ndarray | None = None,
    sliding: bool = False,
) -> np.ndarray:
    """Filter the middle axis of values[slab, sample, column], `repeat` times, with reflecting ends.

    The filter is a centred chain of `boxes` means of `width` samples; boxes·(width - 1) must be even.
    `out` is contiguous, and may be `values`. `sliding` sums are faster, but weak samples then take on
    the rounding of the strongest in their line.
    """
    given = np.ascontiguousarray(values, np.float32)
    slabs, n, columns = given.shape
    out = np.empty_like(given) if out is None else out
    if boxes == 2 and width > 2 * n:
        # Whole periods of the mirrored line add only its mean, and summing them would gather rounding.
        mean, rest = given.mean(1, np.float64, keepdims=True), width % (2 * n)
        running_means(given, max(rest, 1), boxes, repeat, out, sliding)
        out[...] = mean + (out - mean) * (rest / width) ** (2 * repeat)
        return out
    reflected = _reflected(n, boxes * (width - 1) // 2)

    def groups(start: int, stop: int) -> None:
        padded = aligned(len(reflected) + 1, LANES)
        _running_means(start, stop, given, reflected, width, boxes, repeat, sliding, padded, out)

    count = -(-slabs // LANES) if columns == 1 else slabs * -(-columns // LANES)
    if given.size < _WORTH_THREADS:
        groups(0, count)
    else:
        share(groups, count)
    return out


@functools.lru_cache(16)
def _reflected(n: int, margin: int) -> np.ndarray:
    """For each row of a line with margins, the row inside that it mirrors."""
    return np.pad(np.arange(n), margin, "symmetric") + margin


@kernel
def _running_means(
    start: int, stop: int, values: np.ndarray, reflected: np.ndarray, width: int, boxes: int, repeat: int,
    sliding: bool, padded: np.ndarray, out: np.ndarray,
) -> None:  # fmt: skip
    slabs, n, columns = values.shape
    margin = (len(reflected) - n) // 2
    for group in range(start, stop):
        slab, part = divmod(group, -(-columns // LANES))
        first = part * LANES
        used, corner = min(LANES, columns - first), slab * n * columns + first
        if columns == 1:
            to_lanes(values[:, :, 0], group * LANES, padded[margin : margin + n])
        elif corner + (n - 1) * columns + LANES <= slabs * n * columns:  # spare lanes are never stored
            for i in range(n):
                prefetch(values, corner + i * columns + 2 * LANES)
                store(padded, (margin + i) * LANES, load(values, corner + i * columns))
        else:
            for i in range(n):
                for lane in range(used):
                    padded[margin + i, lane] = values[slab, i, first + lane]
        for turn in range(repeat):
            if turn:  # the boxes leave their result at the top
                for i in range(n - 1, -1, -1):
                    store(padded, (margin + i) * LANES, load(padded, i * LANES))
            for i in range(margin):
                for row in (i, margin + n + i):
                    store(padded, row * LANES, load(padded, reflected[row] * LANES))
            for box in range(1, boxes + 1):
                if sliding:
                    _slide(padded, len(reflected) - box * (width - 1), width)
                else:
                    _box(padded, len(reflected) - box * (width - 1), width)
        result = padded[:n] if repeat else padded[margin : margin + n]
        if columns == 1:
            from_lanes(result, group * LANES, out[:, :, 0])
        elif used == LANES:
            for i in range(n):
                store(out, corner + i * columns, load(result, i * LANES))
        else:
            for i in range(n):
                for lane in range(used):
                    out[slab, i, first + lane] = result[i, lane]


@inner
def triangle_in_lanes(padded: np.ndarray, n: int, radius: int) -> None:
    """Smooth the n rows from row radius - 1 on, and leave them at the top. Needs n + 2·radius rows."""
    margin = radius - 1
    for i in range(margin):
        for row in (i - margin, n + i):
            mirrored = min(row % (2 * n), 2 * n - 1 - row % (2 * n))
            store(padded, (margin + row) * LANES, load(padded, (margin + mirrored) * LANES))
    _slide(padded, n + margin, radius)
    _slide(padded, n, radius)


@inner
def _slide(lanes: np.ndarray, count: int, width: int) -> None:
    """As `_box`, by one sum that gains a row and loses a row."""
    scale, window = splat(1 / width), splat(0.0)
    for i in range(width):
        window = window + load(lanes, i * LANES)
    for i in range(count):
        change = load(lanes, (i + width) * LANES) - load(lanes, i * LANES)
        store(lanes, i * LANES, window * scale)
        window = window + change


@inner
def _box(lanes: np.ndarray, count: int, width: int) -> None:
    """Replace each of the first `count` rows with the mean of the `width` rows that start there.

    A window is the tail of one block of rows plus the head of the next. Nothing is ever subtracted,
    so weak samples keep their precision beside strong ones.
    """
    scale = splat(1 / width)
    for block in range(0, count, width):
        tail = head = splat(0.0)
        for i in range(block + width - 1, block - 1, -1):
            tail = tail + load(lanes, i * LANES)
            store(lanes, i * LANES, tail)
        for i in range(block, min(block + width, count)):
            store(lanes, i * LANES, (load(lanes, i * LANES) + head) * scale)
            head = head + load(lanes, (i + width) * LANES)


@kernel
def _cascade(
    traces: np.ndarray, sections: np.ndarray, backward: np.ndarray, lanes: np.ndarray, out: np.ndarray
) -> None:
    for first in range(0, len(traces), LANES):
        to_lanes(traces, first, lanes)
        for k in range(len(sections)):
            _recur(sections[k], backward[k], lanes)
        from_lanes(lanes, first, out)


@inner
def _recur(m: np.ndarray, backward: bool, lanes: np.ndarray) -> None:
    a, b, c = splat(m[0, 0]), splat(m[0, 1]), splat(m[0, 2])
    d, e, f = splat(m[1, 0]), splat(m[1, 1]), splat(m[1, 2])
    g, h, k = splat(m[2, 0]), splat(m[2, 1]), splat(m[2, 2])
    at, step = ((len(lanes) - 1) * LANES, -LANES) if backward else (0, LANES)
    p = q = splat(0.0)
    for start in range(0, len(lanes), 8):
        for _ in range(min(8, len(lanes) - start)):
            x = load(lanes, at)
            store(lanes, at, k * x + g * p + h * q)
            p, q = c * x + a * p + b * q, f * x + d * p + e * q
            at += step
        p, q = flushed(p), flushed(q)


@inner
def to_lanes(traces: np.ndarray, first: int, lanes: np.ndarray) -> None:
    """Transpose to [time, lane], four samples at a time. Spare lanes repeat the last trace."""
    count, n = traces.shape
    whole = n - n % 4
    for lane in range(LANES):
        trace = min(first + lane, count - 1)
        for i in range(0, whole, 4):
            store(lanes, i * LANES + 4 * lane, load_quad(traces, trace * n + i))
        for i in range(whole, n):
            lanes[i, lane] = traces[trace, i]
    for i in range(0, whole, 4):
        rows = load_quads(lanes, i * LANES)
        for j in range(4):
            store(lanes, (i + j) * LANES, rows[j])


@inner
def from_lanes(lanes: np.ndarray, first: int, traces: np.ndarray) -> None:
    count, n = traces.shape
    whole = n - n % 4
    for at in range(0, whole * LANES, 4 * LANES):
        a, b = load(lanes, at), load(lanes, at + LANES)
        store_quads(lanes, at, a, b, load(lanes, at + 2 * LANES), load(lanes, at + 3 * LANES))
    for lane in range(min(LANES, count - first)):
        for i in range(0, whole, 4):
            store(traces, (first + lane) * n + i, load_quad(lanes, i * LANES + 4 * lane))
        for i in range(whole, n):
            traces[first + lane, i] = lanes[i, lane]
