"""Putting a curve, given by regular samples or by a table of points, on a new regular axis."""

from dataclasses import dataclass

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import given, require, warn
from rsfpy.params.types import Count
from rsfpy.signal.interpolation.stencils import lagrange

_FEW_POINTS = 100


@dataclass(frozen=True)
class NewAxis:
    """
    Parameters
    ----------
    pattern : a file whose axis 1 gives n1, o1 and d1, where they are left out
    n1 : number of output samples
    o1 : coordinate of the first output sample
    d1 : step between output samples
    """

    pattern: Dataset | None = None
    n1: Count | None = None
    o1: float | None = None
    d1: float | None = None

    def replacing(self, old: Axis, inherit: bool = False) -> Axis:
        """The axis, under the label of `old`. With `inherit`, that also gives what nothing else does."""
        base = self.pattern.axis(1) if self.pattern is not None else old if inherit else None
        n, o, d = (
            given(getattr(base, key, None) if value is None else value, f"pattern= or {key}1")
            for key, value in (("n", self.n1), ("o", self.o1), ("d", self.d1))
        )
        require(d, "d1= must not be zero")
        return old.replace(n=n, o=o, d=d)


def in_order(x: np.ndarray, y: np.ndarray, name: str, expected: bool) -> tuple[np.ndarray, np.ndarray]:
    """A table's points by rising x. Unless disorder is `expected`, the user is told of it."""
    require(np.isfinite(x).all() and np.isfinite(y).all(), f"{name} holds NaN or infinite values")
    if not expected and (np.diff(x) < 0).any():
        warn(f"the coordinates in {name} do not rise, so they are sorted, as with sort=y")
    order = np.argsort(x, kind="stable")
    return x[order].astype(float), y[order].astype(float)


def cubic_spline(x: np.ndarray, y: np.ndarray, ends: list[float] | None, at: np.ndarray) -> np.ndarray:
    """The spline through y[point, trace] at rising x, with the slopes `ends` or else no curvature there.

    SciPy's CubicSpline gives the same, but its import takes longer than most builds that use this.
    """
    h = np.diff(x)[:, None]
    chords = np.diff(y.astype(float), axis=0) / h
    bands, right = np.zeros((3, len(x))), np.zeros(y.shape)  # of the equations for the slopes
    bands[0, 2:], bands[1, 1:-1], bands[2, :-2] = h[:-1, 0], 2 * (h[:-1, 0] + h[1:, 0]), h[1:, 0]
    right[1:-1] = 3 * (h[1:] * chords[:-1] + h[:-1] * chords[1:])
    if ends is None:
        bands[1, [0, -1]], bands[0, 1], bands[2, -2], right[[0, -1]] = 2, 1, 1, 3 * chords[[0, -1]]
    else:
        bands[1, [0, -1]], right[0], right[-1] = 1, *ends
    if len(x) <= _FEW_POINTS:
        matrix = np.diag(bands[0, 1:], 1) + np.diag(bands[1]) + np.diag(bands[2, :-1], -1)
        slopes = np.linalg.solve(matrix, right)
    else:
        from scipy.linalg import solve_banded

        slopes = solve_banded((1, 1), bands, right, check_finite=False)
    square, cube = (
        (3 * chords - 2 * slopes[:-1] - slopes[1:]) / h,
        (slopes[:-1] + slopes[1:] - 2 * chords) / h**2,
    )
    cell = np.clip(np.searchsorted(x, at, "right") - 1, 0, len(h) - 1)
    t = (at - x[cell])[:, None]
    return y[cell] + t * (slopes[cell] + t * (square[cell] + t * cube[cell]))


def eno(traces: np.ndarray, positions: np.ndarray, order: int) -> np.ndarray:
    """Essentially non-oscillatory interpolation of each row, at positions in samples.

    Of the polynomials through `order` successive samples that span a position, the one with the least
    highest difference is taken, so none reaches across a jump if it need not. Equals are averaged.
    """
    n = traces.shape[1]
    order = min(order, n)
    if order == 1:  # the margin keeps rounding from moving a position to the sample before its own
        return traces[:, np.clip(np.floor(positions + 1e-6), 0, n - 1).astype(int)]
    cell = np.clip(np.floor(positions), 0, n - 2).astype(int)
    roughness = np.abs(np.diff(traces, order - 1))
    starts = [np.clip(cell - back, 0, n - order) for back in range(order - 1)]
    least = np.minimum.reduce([roughness.take(start, 1) for start in starts])
    total, count = np.zeros_like(least), np.zeros_like(least)
    for back, start in enumerate(starts):
        chosen = ~(roughness.take(start, 1) > least) & (start == cell - back)
        weights = lagrange(positions - start, order)
        value = sum(w.astype(np.float32) * traces.take(start + j, 1) for j, w in enumerate(weights))
        total += np.where(chosen, value, 0)
        count += chosen
    return total / count
