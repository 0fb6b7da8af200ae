"""Division that gives a smooth ratio, also where the denominator vanishes."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.jit import aligned, whole_vectors
from rsfpy.compute.simd import LANES
from rsfpy.errors import require
from rsfpy.messages import progress
from rsfpy.signal.kernels.division import PARTS, G, U, X, Z, divide_traces, run_stages
from rsfpy.signal.kernels.division import TOLERANCE as TOLERANCE
from rsfpy.signal.kernels.twice_smoothed import useful_radius

_LONGEST_IN_LANES = 1 << 14  # samples of a trace
_WORTH_THREADS = 1 << 17  # samples


def smooth_ratio(above: np.ndarray, below: np.ndarray, radii: Mapping[int, int], niter: int) -> np.ndarray:
    """The smooth x with below·x ≈ above, after `niter` iterations of shaping with triangles.

    Both arrays have the same shape, and `below` should have unit RMS. `radii[k]` is the smoothing radius
    on axis k (1 is the last), in samples.
    """
    require(
        bool(np.isfinite(above).all() and np.isfinite(below).all()), "the data hold NaN or infinite values"
    )
    return SmoothDivision(above.shape, radii, niter)(above[None], below[None])[0]


class SmoothDivision:
    """`smooth_ratio` for each item of two stacks of finite numbers. Calls share their working memory."""

    def __init__(self, shape: Sequence[int], radii: Mapping[int, int], niter: int) -> None:
        axes = [(n, useful_radius(radii.get(k, 1), n)) for k, n in enumerate(shape[::-1], 1) if n > 1]
        axes = axes or [(1, 1)]
        self._shape, self._radii = zip(*axes[::-1], strict=True)
        in_lanes = len(axes) == 1 and self._shape[0] <= _LONGEST_IN_LANES
        self._niter, self._grid = niter, None if in_lanes else _Grid(self._shape, self._radii)

    def __call__(
        self, above: np.ndarray, below: np.ndarray, up: np.ndarray | float = 1, down: np.ndarray | float = 1
    ) -> np.ndarray:
        """While they are divided, the items are scaled by their factors in `up` and `down`.

        The first keep sums of squares in range, and the second should give `below` unit RMS.
        """
        count, shape = len(above), above.shape
        scales = np.zeros((3, whole_vectors(count)), np.float32)
        scales[0, :count], scales[1, :count] = np.ravel(up), np.ravel(down)
        np.divide(scales[1], scales[0], out=scales[2], where=scales[0] > 0)
        above, below = above.reshape(count, *self._shape), below.reshape(count, *self._shape)
        if self._grid is None:
            return _trace_ratios(above, below, scales, self._radii[0], self._niter).reshape(shape)
        out = np.empty(above.shape, np.float32)
        for k in range(count):
            self._grid.divide(above[k], below[k], scales[:, k], self._niter, out[k])
        return out.reshape(shape)


def _trace_ratios(
    above: np.ndarray, below: np.ndarray, scales: np.ndarray, radius: int, niter: int
) -> np.ndarray:
    n = above.shape[1]
    pair = tuple(np.ascontiguousarray(array, np.float32).reshape(-1) for array in (above, below))
    vectors, ring = aligned(6, (n | 1) * LANES, fill=None), aligned(4 * radius * LANES, fill=None)
    out = np.empty(above.size, np.float32)
    divide_traces(pair, scales, n, radius, niter, vectors, ring, out)
    return out


class _Grid:
    """The vectors of divisions of one shape. Traces are padded with zeros to whole SIMD vectors."""

    def __init__(self, shape: tuple[int, ...], radii: tuple[int, ...]) -> None:
        # Short traces would be mostly padding, so the longest axis takes their place.
        self._along = int(np.argmax(shape)) if shape[-1] < 3 * LANES else len(shape) - 1
        others = [k for k in range(len(shape)) if k != self._along]
        n, lengths = shape[self._along], [shape[k] for k in others]
        width = whole_vectors(n) + LANES * (n % 256 == 0)  # a power of two would crowd the cache's sets
        across = [
            (shape[k], width * math.prod(lengths[place + 1 :]), radii[k])
            for place, k in enumerate(others)
            if radii[k] > 1
        ]
        self._axes = np.array([*across, (n, width, radii[self._along])], np.int64)
        self._vectors = aligned(6, math.prod(lengths) * width, fill=None)
        self._samples = np.moveaxis(self._vectors.reshape(6, *lengths, width)[..., :n], -1, self._along + 1)
        self._sums = np.zeros((-(-math.prod(lengths) // LANES), 2))
        self._state = np.zeros((2, 3))

    def divide(
        self, above: np.ndarray, below: np.ndarray, scales: np.ndarray, niter: int, out: np.ndarray
    ) -> None:
        vectors, samples, stages = self._vectors, self._samples, len(self._axes) + 1
        vectors[...] = self._state[...] = 0
        np.multiply(above, scales[0], out=samples[G])
        np.multiply(below, scales[1], out=samples[U])
        vectors[G] *= vectors[U]
        vectors[Z] = vectors[G]
        vectors[U] *= vectors[U]
        vectors[U] -= 1
        if above.size < _WORTH_THREADS:
            self._run(0, PARTS, 0, niter * stages)
        else:
            for iteration in progress(niter):
                for stage in range(iteration * stages, (iteration + 1) * stages):
                    threads.share(self._run, PARTS, stage, stage + 1)
                if np.isinf(self._state[:, 2]).any():
                    break
        np.multiply(samples[X], scales[2], out=out)

    def _run(self, start: int, stop: int, first: int, last: int) -> None:
        longest, _, radius = self._axes.max(axis=0).tolist()
        lines, ring = aligned(2, longest * LANES, fill=None), aligned(4 * radius * LANES, fill=None)
        run_stages(start, stop, first, last, self._vectors, self._axes, self._sums, self._state, lines, ring)
