"""Smooth division and local similarity, on arrays (Fomel, 2007, Local seismic attributes).

`radii[k]` is the radius of the triangle on axis k (1 is the last), in samples. The first `rank` axes
make one problem, and further axes count independent ones; by default the whole array is one.
"""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from rsfpy.compute import threads
from rsfpy.errors import require
from rsfpy.machine import require_memory
from rsfpy.messages import progress
from rsfpy.shaping.kernels.ratios import balance, combine_ratios, sum_squares
from rsfpy.signal.division import SmoothDivision

_BATCH = 1 << 17  # samples of small problems that iterate together
_LARGE = 1 << 21
DIVISION_ARRAYS = 10  # how many arrays of one problem's size a division holds, with its inputs


def divide(
    above: np.ndarray,
    below: np.ndarray,
    radii: Mapping[int, int],
    niter: int = 100,
    eps: float = 0.0,
    rank: int | None = None,
) -> np.ndarray:
    """The smooth x with below·x ≈ above. It is zero if `below` is zero throughout.

    With `eps`, each equation is divided by sqrt(below² + eps²), so that weak samples count too.

    >>> divide(np.array([2.0, 0, 6]), np.array([1.0, 0, 3]), {1: 2}).round(2)
    array([2., 2., 2.], dtype=float32)
    """

    def ratios(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        a, b = _balanced(a, b, eps)
        return SmoothDivision(a.shape[1:], radii, niter)(a, b, unit_scales(a), unit_scales(b))

    return _in_batches(ratios, above, below, rank)


def local_similarity(
    one: np.ndarray,
    other: np.ndarray,
    radii: Mapping[int, int],
    niter: int = 20,
    eps: float = 0.0,
    rank: int | None = None,
    signed: bool = False,
) -> np.ndarray:
    """((1 + c)/2)⁴, where c is the geometric mean of the smooth ratios one/other and other/one.

    It is near 1 where the two are proportional, with either sign, and near 1/16 where they are unrelated.
    With `signed` it is c itself, which is negative where either ratio is.
    """

    def measure(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        division = SmoothDivision(a.shape[1:], radii, niter)
        a, b = _balanced(a, b, eps)
        up, down = unit_scales(a), unit_scales(b)
        first = division(a, b, up, down)
        if eps > 0:  # the second division balances the equations of the first, as those were scaled
            b, a = _balanced(b, a, eps, down)
            up, down = unit_scales(a), unit_scales(b)
        combine_ratios(first.reshape(-1), division(b, a, down, up).reshape(-1), signed)
        return first

    return _in_batches(measure, one, other, rank)


def unit_scales(stack: np.ndarray) -> np.ndarray:
    """For each item of a stack, the factor that gives it unit RMS, or zero; shaped to broadcast."""
    distinct = stack[(slice(None), *(slice(None if stride else 1) for stride in stack.strides[1:]))]
    sums = np.empty(len(stack))
    sum_squares(_rows(distinct).view(np.float32), sums)
    rms = np.sqrt(sums / distinct[0].size)
    require(bool(np.isfinite(rms).all()), "the data hold NaN or infinite values")
    scales = np.divide(1, rms, out=np.zeros_like(rms), where=rms > np.finfo(np.float32).tiny)
    return scales.astype(np.float32).reshape(-1, *[1] * (stack.ndim - 1))


def _balanced(
    above: np.ndarray, below: np.ndarray, eps: float, scales: np.ndarray | float = 1
) -> tuple[np.ndarray, np.ndarray]:
    """Both stacks times their items' `scales`, and then over sqrt(below² + eps²)."""
    if eps <= 0:
        return above, below
    out = np.empty((2, len(above), above[0].size), np.float32)
    factors = np.broadcast_to(np.ravel(scales), len(above)).astype(float)
    balance(_rows(above), _rows(below), factors, float(eps), out)
    return out[0].reshape(above.shape), out[1].reshape(above.shape)


def _rows(stack: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(stack).reshape(len(stack), -1)


def _in_batches(
    solve: Callable[[np.ndarray, np.ndarray], np.ndarray], a: np.ndarray, b: np.ndarray, rank: int | None
) -> np.ndarray:
    require(a.shape == b.shape, f"need arrays of the same shape, not {a.shape} and {b.shape}")
    shape = a.shape if rank is None else a.shape[-rank:]
    size = math.prod(shape)
    x, y = (np.asarray(array, np.float32).reshape(-1, *shape) for array in (a, b))
    require_memory(4 * DIVISION_ARRAYS * size, f"smooth division of {size} samples")
    results = list(solutions(lambda which: solve(x[which], y[which]), len(x), size))
    return (results[0] if len(results) == 1 else np.concatenate(results)).reshape(a.shape)


def solutions(
    solve: Callable[[slice], np.ndarray], count: int, size: int, threaded: bool = True
) -> Iterator[np.ndarray]:
    """`solve` of successive ranges of `count` independent problems, each with `size` unknowns.

    Small problems iterate together, and ranges run side by side. If `solve` is `threaded` itself, large
    ones take turns, which saves memory.
    """
    step = max(1, _BATCH // size)
    ranges = [slice(first, min(first + step, count)) for first in range(0, count, step)]
    width = 1 if threaded and size > _LARGE else threads.available() * (4 if size <= _BATCH else 1)
    if len(ranges) == 1:  # so the progress shown is that of the iterations
        yield solve(ranges[0])
        return
    for turn in progress(-(-len(ranges) // width)):
        yield from threads.each(solve, ranges[turn * width : (turn + 1) * width])
