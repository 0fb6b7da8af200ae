"""Predictive painting: a seed trace spreads along the slopes, from neighbour to neighbour.

Fomel, 2010, Predictive painting of 3D seismic volumes: Geophysics, 75, A25-A30.
"""

import numpy as np

from rsfpy.errors import warn
from rsfpy.messages import progress
from rsfpy.planewave.construction import Construction
from rsfpy.planewave.joint_prediction import JointPrediction

_MOST_GROWTH = 10  # stable painting keeps about the amplitude of its seed


def paint_section(slopes: np.ndarray, seed: np.ndarray, place: int, order: int, eps: float) -> np.ndarray:
    """The section that has `seed` as trace number `place`, and follows slopes[trace, time] from there."""
    section = np.zeros_like(slopes)
    leftwards = np.roll(-slopes[place::-1], -1, axis=0)  # a link has the slopes of the trace on its left
    for side, links in (section[place:], slopes[place:]), (section[place::-1], leftwards):
        side[0] = seed
        side[...] = Construction(links, order, eps).forward(side)
    _check_growth(section, seed, eps)
    return section


class Route:
    """The way that paint takes through a cube, from the local minima of cost[line, trace] upwards.

    On each axis a trace has as its parent the cheaper neighbour, if that is cheaper than itself. Traces
    are numbered through the cube. `seeds` are those without a parent, from the cheapest on.
    """

    def __init__(self, cost: np.ndarray) -> None:
        padded, numbers = np.pad(cost, 1, constant_values=np.inf), np.arange(cost.size)
        inline, crossline = (padded[1:-1, :-2], padded[1:-1, 2:]), (padded[:-2, 1:-1], padded[2:, 1:-1])
        ways = [np.where(a <= b, -1, 1) * (np.minimum(a, b) < cost) for a, b in (inline, crossline)]
        self._parents = numbers + np.reshape(ways, (2, -1)) * [[1], [cost.shape[1]]]  # itself, for none
        rising = np.argsort(cost, axis=None, kind="stable")
        depths, (one, other) = [-1] * cost.size, self._parents.tolist()
        for trace in rising.tolist():
            depths[trace] = 1 + max(depths[one[trace]], depths[other[trace]])
        by_depth = rising[np.argsort(np.take(depths, rising), kind="stable")]
        # The traces of a front depend only on earlier fronts, and so are predicted side by side.
        self.seeds, *self._fronts = np.split(by_depth, np.bincount(depths).cumsum()[:-1])

    def paint(self, slopes: np.ndarray, seeds: np.ndarray, order: int, eps: float) -> np.ndarray:
        """All traces [trace, time], from those at the seeds and from slopes[direction, trace, time]."""
        traces = np.zeros(slopes.shape[1:], np.float32)
        traces[self.seeds] = seeds
        for number in progress(len(self._fronts)):
            front = self._fronts[number]
            parents = self._parents[:, front]
            signs = np.sign(front - parents).astype(np.float32)
            links = slopes[[[0], [1]], np.minimum(front, parents)] * signs[..., None]
            traces[front] = JointPrediction(links, signs != 0, order, eps).forward(traces[parents])
        _check_growth(traces, seeds, eps)
        return traces


def _check_growth(painted: np.ndarray, seeds: np.ndarray, eps: float) -> None:
    if not max(painted.max(), -painted.min()) <= _MOST_GROWTH * np.abs(seeds).max():
        warn(f"the paint grows to over {_MOST_GROWTH} times its seed, so it is unstable; raise eps={eps:g}")
