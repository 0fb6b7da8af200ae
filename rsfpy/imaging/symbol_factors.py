"""Lowrank factors of a symbol W(x, k) (Fomel, Ying and Song, 2013, Geophysical Prospecting 61, 526-536).

As in the paper, W ≈ W(x, k_m) A W(x_n, k) for a few representative positions and wavenumbers. They are
chosen by pivoting on a table that spans the media and the wavenumbers, so the factors are always the same.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rsfpy.compute import threads
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require, warn
from rsfpy.messages import progress

# From media [m, parameter] and wavenumbers [n, axis] to [component, m, n]. A scalar has one component.
Symbol = Callable[[np.ndarray, np.ndarray], np.ndarray]

_SAMPLE = 160  # media, and wavenumbers, in the table, besides the outermost
_DIRECTIONS = 24
_BLOCK = 1 << 13  # entries of the symbol at a time, which stay in the cache
_TURN = 64  # blocks


class Factors(NamedTuple):
    """Each component of W is Σ left[term, x] right[term, k] over its own run of terms."""

    left: np.ndarray
    right: np.ndarray
    ranks: list[int]


def media_of(first: Dataset, *others: Dataset | None) -> np.ndarray:
    """The values of models on one grid, as [position, model]. One that is not given is zero."""
    media = np.zeros((first.size, 1 + len(others)), np.float32)
    for column, model in zip(media.T, (first, *others), strict=True):
        if model:
            fits = [axis.n for axis in model.leading(9)] == [axis.n for axis in first.leading(9)]
            require(fits, f"{model.name} has {model.sizes}; {first.name} has {first.sizes}")
            column[:] = values = model.expect("float", "double").array.reshape(-1)
            require(np.isfinite(values).all(), f"{model.name} has values that are not finite")
    return media


def as_matrix(model: Dataset, values: np.ndarray) -> Dataset:
    """A factor, with the header of its model."""
    sizes = zip(model.leading(values.ndim), values.shape[::-1], strict=True)
    return model.derive(values, [axis.replace(n=n) for axis, n in sizes])


def factorise(symbol: Symbol, media: np.ndarray, wavenumbers: np.ndarray, eps: float, most: int) -> Factors:
    """Factors for media [position, parameter] and wavenumbers [k, axis], with `most` terms a component.

    The error at each wavenumber is at most `eps` of the largest entry there.
    """
    eps = max(eps, 1e-7)  # the factors are in single precision
    media, which = _distinct(media)
    some_media = media[_spanning(media)].astype(float)
    some_wavenumbers = wavenumbers[np.union1d(_spanning(wavenumbers), _longest_waves(wavenumbers))]
    table = symbol(some_media, some_wavenumbers)
    require(table.any(), "the velocities or the wavenumbers are all zero")
    scale = np.abs(table).max(axis=(0, 1)).clip(1e-30)  # long waves need the same relative accuracy
    table = table / scale
    # All components share their representatives, since they are computed together.
    rows = _pivots(np.hstack(list(table)), eps / 10, 3 * most)[0]
    columns = _pivots(np.vstack(list(table)), eps / 10, 3 * most)[1]
    to_left, to_right, misfits = zip(*(_mixing(own, rows, columns, eps, most) for own in table), strict=True)
    if (misfit := max(misfits)) > 2 * eps and any(len(mix) == most for mix in to_left):
        warn(f"npk={most} terms leave an error of {misfit:.2g}, above eps={eps:g}; raise npk= or lower dt=")
    left = _mixed(
        lambda part: symbol(part.astype(float), some_wavenumbers[columns]).swapaxes(1, 2),
        media,
        [mix / scale[columns] for mix in to_left],
    )
    right = _mixed(lambda part: symbol(some_media[rows], part), wavenumbers, to_right)
    return Factors(left[:, which], right, [len(mix) for mix in to_left])


def _distinct(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `np.unique` on axis 0, with the inverse, but sorting one key and not every column."""
    order = np.argsort(np.einsum("ij,j->i", rows, np.sqrt(np.arange(rows.shape[1]) + np.pi)))
    rows = rows[order]
    new = np.r_[True, (rows[1:] != rows[:-1]).any(axis=1)]
    which = np.empty_like(order)
    which[order] = np.cumsum(new) - 1
    return rows[new], which


def _spanning(points: np.ndarray) -> np.ndarray:
    """The points to tabulate: a sample, and the outermost in many directions, so that no body is missed."""
    count, size = points.shape
    if count <= 2 * _SAMPLE:
        return np.arange(count)
    random = np.random.default_rng(0)
    directions = np.vstack([np.eye(size), random.standard_normal((_DIRECTIONS * (size > 1), size))])
    directions /= np.ptp(points, axis=0).clip(1e-20)
    chosen = [random.choice(count, _SAMPLE, replace=False)]
    for few in np.array_split(directions.astype(points.dtype), -(-len(directions) // 8)):
        reach = few @ points.T
        chosen += [reach.argmin(axis=1), reach.argmax(axis=1)]
        # Evenly between them too, since the sample misses values that few points have.
        levels = np.linspace(reach[0].min(), reach[0].max(), 10)[1:-1]
        chosen.append(np.array([np.abs(reach[0] - level).argmin() for level in levels]))
    return np.unique(np.concatenate(chosen))


def _longest_waves(wavenumbers: np.ndarray) -> np.ndarray:
    """Some small wavenumbers, which are rare in a sample."""
    ranks = np.geomspace(1, len(wavenumbers), 32).astype(int) - 1
    return np.argsort(np.einsum("ij,ij->i", wavenumbers, wavenumbers))[ranks]


def _pivots(table: np.ndarray, tolerance: float, most: int) -> tuple[list[int], list[int]]:
    """The rows and the columns that Gaussian elimination takes until the rest is within the tolerance."""
    rest, rows, columns = table.copy(), list[int](), list[int]()
    while len(rows) < most:
        i, j = divmod(int(np.abs(rest).argmax()), rest.shape[1])
        if abs(rest[i, j]) <= tolerance and rows:
            break
        rest -= np.outer(rest[:, j], rest[i] / rest[i, j])
        rows.append(i)
        columns.append(j)
    return rows, columns


def _mixing(
    table: np.ndarray, rows: list[int], columns: list[int], eps: float, most: int
) -> tuple[np.ndarray, np.ndarray, float]:
    """What turns the table's chosen columns and rows into its first singular vectors, and the misfit."""
    u, s, v = np.linalg.svd(table, full_matrices=False)
    rest = table.copy()
    for rank in range(1, min(most, len(s)) + 1):
        rest -= s[rank - 1] * np.outer(u[:, rank - 1], v[rank - 1])
        if (misfit := np.abs(rest).max()) <= eps:
            break
    u, v = u[:, :rank], s[:rank, None] * v[:rank]
    peaks = u[np.abs(u).argmax(axis=0), range(rank)]  # so a constant medium has a left factor of 1
    to_left = np.linalg.lstsq(table[:, columns], u / peaks, rcond=1e-10)[0]
    to_right = np.linalg.lstsq(table[rows].T, v.T * peaks, rcond=1e-10)[0]
    return to_left.T, to_right.T, misfit


def _mixed(
    evaluate: Callable[[np.ndarray], np.ndarray], points: np.ndarray, mixes: Sequence[np.ndarray]
) -> np.ndarray:
    """Each component's mix [term, representative] of `evaluate`'s [component, representative, point]."""
    dtype = np.complex64 if np.iscomplexobj(mixes[0]) else np.float32
    factor = np.empty((sum(map(len, mixes)), len(points)), dtype)
    step = max(1, _BLOCK // mixes[0].shape[1])

    def fill(start: int) -> None:
        values = evaluate(points[start : start + step])
        factor[:, start : start + step] = np.vstack([a @ b for a, b in zip(mixes, values, strict=True)])

    starts = range(0, len(points), step)
    for turn in progress(-(-len(starts) // _TURN)):
        threads.each(fill, starts[turn * _TURN : (turn + 1) * _TURN])
    return factor
