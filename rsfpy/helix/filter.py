"""A causal filter on a helix (Claerbout, 1998, Multidimensional recursive filters via a helix).

A grid that is read in storage order is one long trace, and a filter of any dimension is a sparse
filter along it. On a grid of n1 x n2, the neighbour at (i1, i2) has the lag i1 + n1·i2.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from rsfpy.errors import require


@dataclasses.dataclass(frozen=True)
class HelixFilter:
    """A(Z) = a0·(1 + Σ taps[k]·Z^lags[k]).

    Parameters
    ----------
    lags, taps : the positive lags, and the coefficient at each, as a fraction of a0
    grid : n1, n2, ... of the grid that the lags count along; without one they suit any grid as they are
    a0 : the leading coefficient, which the operators leave out
    """

    lags: np.ndarray
    taps: np.ndarray
    grid: tuple[int, ...] = ()
    a0: float = 1.0

    def offsets(self, rank: int) -> np.ndarray:
        """The lags as steps along `rank` or more axes, a row for each: the shorter way round the helix."""
        grid = self.grid + self.grid[-1:] * (rank - len(self.grid))
        rest, columns = self.lags.astype(np.int64), []
        for n in grid[:-1]:
            behind = max(n // 2 - 1, 0)
            rest, step = np.divmod(rest + behind, n)
            columns.append(step - behind)
        return np.stack([*columns, rest], axis=1)

    def on(self, grid: Sequence[int]) -> HelixFilter:
        """The same filter, with the lags that it has on another grid."""
        lags = lags_of(self.offsets(len(grid)), grid) if self.grid else self.lags
        sizes = " x ".join(map(str, grid))
        require((lags > 0).all(), f"the filter is too wide for data of {sizes} samples; pad the data")
        return dataclasses.replace(self, lags=lags, grid=tuple(grid))

    def without_small(self, tolerance: float) -> HelixFilter:
        """Only the taps above `tolerance`. A file cannot be empty, so at the least one zero stays."""
        kept = np.abs(self.taps) > tolerance
        if not kept.any():
            return dataclasses.replace(self, lags=self.lags[:1], taps=np.zeros(1))
        return dataclasses.replace(self, lags=self.lags[kept], taps=self.taps[kept])


def lags_of(offsets: np.ndarray, grid: Sequence[int]) -> np.ndarray:
    """The lag of each row of steps along the axes."""
    rank = offsets.shape[1]
    return offsets @ np.cumprod([1, *grid, *[1] * rank])[:rank]


def box_places(size: Sequence[int]) -> np.ndarray:
    """Every place in a box, in storage order: a row of steps from its corner along axis 1, axis 2, ..."""
    return np.indices(size[::-1]).reshape(len(size), -1)[::-1].T


def box_offsets(size: Sequence[int], center: Sequence[int], gap: Sequence[int]) -> np.ndarray:
    """The places in a box that follow its leading 1 at `center`, and are at or past `gap` on every axis.

    >>> box_offsets([3, 2], [1, 0], [0, 0]).tolist()
    [[1, 0], [-1, 1], [0, 1], [1, 1]]
    """
    places = box_places(size)
    offsets = places - center
    return offsets[(lags_of(offsets, size) > 0) & (places >= gap).all(axis=1)]


def interior(offsets: np.ndarray, grid: Sequence[int]) -> np.ndarray:
    """Where a filter reads nothing beyond an edge of the grid, as a mask of shape (..., n2, n1)."""
    ends = zip(offsets.max(axis=0, initial=0), offsets.min(axis=0, initial=0), grid, strict=True)
    inside = np.zeros(grid[::-1], bool)
    inside[tuple(slice(first, max(n + last, 0)) for first, last, n in ends)[::-1]] = True
    return inside
