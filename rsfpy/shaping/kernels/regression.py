"""Conjugate gradients for regression by shaping, with one pass over the vectors in each iteration.

With L the sum over the basis, W a weighting and S the square of the triangle, shaping solves A x = LᵀWᵀW d,
where A = S⁻¹ - I + LᵀWᵀW L. Preconditioned by S, and with q = A s kept, that needs no inverse:

    z = S g,   s = z + β s,   q = g - z + LᵀWᵀW L z + β q,   x += α s,   g -= α q

The steps are those of `least_squares` with shaping, but for rounding. Only L z joins the signals, so a
group of them takes all the rest while it lies in the cache.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.jit import aligned, inner, kernel
from rsfpy.compute.simd import LANES, load, splat, total
from rsfpy.linear.operator import Operator
from rsfpy.signal.kernels.twice_smoothed import smooth_twice, smoothed_axes, smoothing_scratch

_RUN = 1024  # samples that stay in the nearest cache
_GROUP = 1 << 14  # the fewest samples that are smoothed together, which fills the lanes
_WORTH_THREADS = 1 << 17  # coefficients
G, S, Q, X, Z = range(5)  # the rows of `vectors`


class Basis(NamedTuple):
    """L, with d[part] = Σ signs[part, k]·signal[part, k]·x[k], sample by sample.

    The signals are windows of one flat `source`, so shifted copies take no memory. Each row of `runs` is
    (first, end, origin): samples first to end of a signal lie in the source from starts[part, k] + origin on.
    """

    source: np.ndarray
    starts: np.ndarray
    signs: np.ndarray
    runs: np.ndarray


def windows(source: np.ndarray, shape: Sequence[int], starts: np.ndarray, signs: Any = 1) -> Basis:
    """The basis whose signals have this shape, and begin at flat positions of an array of floats."""
    size = math.prod(shape)
    unbroken = size if source.shape[-len(shape) :] == tuple(shape) else shape[-1]
    firsts = np.add.outer(np.arange(0, size, unbroken), np.arange(0, unbroken, _RUN)).ravel()
    origins = np.ravel_multi_index(np.unravel_index(firsts, shape), source.shape[-len(shape) :])
    runs = np.stack([firsts, np.r_[firsts[1:], size], origins], axis=1)
    return Basis(source.ravel(), starts.astype(np.int64), np.full(starts.shape, signs, np.float32), runs)


def combine(basis: Basis, coefficients: np.ndarray) -> np.ndarray:
    """L x as [part, sample], for coefficients[k, sample]."""
    data = np.zeros((len(basis.starts), coefficients.shape[1]), np.float32)
    _spread_over_threads(coefficients.size, _combine, len(basis.runs), basis, coefficients, data)
    return data


class RegressionSearch:
    """A `Search` that fits a basis to target[part, ...]. `weighting` takes the parts as a stack."""

    def __init__(
        self, basis: Basis, target: np.ndarray, radii: Mapping[int, int], weighting: Operator
    ) -> None:
        self._basis, self._weighting, self._shape = basis, weighting, target.shape
        self._axes = smoothed_axes(target.shape[1:], radii)
        count, size = basis.starts.shape[1], target[0].size
        self._vectors = aligned(5 * count * size + LANES)[:-LANES].reshape(5, count, size)
        self._group = max(-(-_GROUP // size), -(-LANES * target.shape[-1] // size))
        self._sums = np.zeros((-(-count // self._group), 3))
        self._weigh(target)
        self._alpha, self._beta, self._curvature = -1.0, 0.0, 0.0  # this move takes g from 0 to LᵀWᵀW d

    def gradient(self) -> np.ndarray:
        _spread_over_threads(self._vectors[X].size, self._move, len(self._sums))
        self._alpha = 0.0
        return self._sums[:, :1].sum(axis=0)

    def turn(self, factors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        gz, qz, zz = self._sums.sum(axis=0)
        self._beta = beta = float(factors[0])
        fit = self._weigh(combine(self._basis, self._vectors[Z]).reshape(self._shape))
        self._curvature = gz - zz + fit + 2 * beta * qz + beta**2 * self._curvature
        return np.array([self._curvature]), np.array([np.inf])  # only rounding can make it negative

    def advance(self, lengths: np.ndarray) -> None:
        self._alpha = float(lengths[0])

    def model(self) -> np.ndarray:
        """The coefficients[k, sample], which ends the search."""
        x, s, z = (self._vectors[row] for row in (X, S, Z))
        s *= self._beta
        s += z
        s *= self._alpha
        return x + s

    def _weigh(self, data: np.ndarray) -> float:
        """Keep WᵀW of the data for the next move, and give |W data|²."""
        weighted = self._weighting.on_device(data)
        self._weighted = self._weighting.on_device(weighted, adjoint=True).reshape(len(data), -1)
        return float(np.square(weighted).sum())

    def _move(self, start: int, stop: int) -> None:
        steps, scratch = (np.float32(self._alpha), np.float32(self._beta)), smoothing_scratch(self._axes)
        arrays = self._vectors.reshape(5, -1), self._axes, scratch, self._sums
        _move(start, stop, self._group, self._basis, self._weighted, *steps, *arrays)


def _spread_over_threads(size: int, work: Callable[..., None], count: int, *arguments: Any) -> None:
    if size < _WORTH_THREADS:
        work(0, count, *arguments)
    else:
        threads.share(work, count, *arguments)


@kernel
def _combine(start: int, stop: int, basis: Basis, coefficients: np.ndarray, data: np.ndarray) -> None:
    for run in range(start, stop):
        first, end = basis.runs[run, 0], basis.runs[run, 1]
        for k in range(len(coefficients)):
            for part in range(len(data)):
                _add_product(basis, run, part, k, coefficients[k, first:end], data[part, first:end])


@kernel
def _move(
    start: int, stop: int, group: int, basis: Basis, weighted: np.ndarray, alpha: float, beta: float,
    vectors: np.ndarray, axes: np.ndarray, scratch: np.ndarray, sums: np.ndarray,
) -> None:  # fmt: skip
    """Make the last move and find the new z, in a range of groups. `sums` gets g·z, q·z and z·z of each."""
    count, size = basis.starts.shape[1], weighted.shape[1]
    for number in range(start, stop):
        low, high = number * group, min((number + 1) * group, count)
        for k in range(low, high):
            for run in range(len(basis.runs)):
                first, end = basis.runs[run, 0], basis.runs[run, 1]
                at = k * size + first
                g, s, q, x = vectors[G, at:], vectors[S, at:], vectors[Q, at:], vectors[X, at:]
                z = vectors[Z, at : k * size + end]
                for i in range(len(z)):
                    s[i] = z[i] + beta * s[i]
                    q[i] = g[i] - z[i] + beta * q[i]
                for part in range(len(weighted)):
                    _add_product(basis, run, part, k, weighted[part, first:end], q)
                for i in range(len(z)):
                    x[i] += alpha * s[i]
                    z[i] = g[i] = g[i] - alpha * q[i]
        g, q, z = vectors[G, low * size :], vectors[Q, low * size :], vectors[Z, low * size : high * size]
        smooth_twice(z, axes, scratch)
        sums[number, 0], sums[number, 1], sums[number, 2] = _products(g, q, z)


@inner
def _add_product(basis: Basis, run: int, part: int, k: int, factors: np.ndarray, out: np.ndarray) -> None:
    signal, sign = basis.source[basis.starts[part, k] + basis.runs[run, 2] :], basis.signs[part, k]
    for i in range(len(factors)):
        out[i] += sign * signal[i] * factors[i]


@inner
def _products(g: np.ndarray, q: np.ndarray, z: np.ndarray) -> tuple[float, float, float]:
    """g·z, q·z and z·z. Short sums are of floats, and their sums of doubles."""
    gz = qz = zz = 0.0
    whole = len(z) - len(z) % LANES
    for first in range(0, whole, _RUN):
        a = b = c = splat(0.0)
        for i in range(first, min(first + _RUN, whole), LANES):
            lanes = load(z, i)
            a, b, c = a + lanes * load(g, i), b + lanes * load(q, i), c + lanes * lanes
        gz, qz, zz = gz + total(a), qz + total(b), zz + total(c)
    for i in range(whole, len(z)):
        gz, qz, zz = gz + g[i] * z[i], qz + q[i] * z[i], zz + z[i] * z[i]
    return gz, qz, zz
