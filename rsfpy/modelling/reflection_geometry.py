"""Where the reflectors, sources and receivers of Kirchhoff modelling are."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rsfpy.compute.jit import aligned, whole_vectors
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.errors import require


class Reflectors:
    """Curves z(x), or with two `dips` surfaces z(x, y). A dip that is not given is zero.

    Values on them are [reflector, point]. x and y count from the grid's `origin`, since map coordinates
    would use up single precision.
    """

    def __init__(self, depths: Dataset, dips: Sequence[Dataset | None]) -> None:
        self._dataset, self.grid = depths, depths.leading(len(dips))
        for number, axis in enumerate(self.grid, 1):
            require(axis.d != 0, f"{depths.name} has d{number}=0")
        self.axes = depths.leading(max(len(dips) + 1, depths.ndim))
        self.depths = self.along(depths)
        self.dips = [self.along(dip) for dip in dips]
        x, y = (*self.grid, Axis(1, 0.0, 0.0))[:2]
        self.origin, self.steps = np.array([x.o, y.o], float), (abs(float(x.d)), abs(float(y.d)))
        self.x, self.y = np.tile(x.d * np.arange(x.n), y.n), np.repeat(y.d * np.arange(y.n), x.n)

    def along(self, side: Dataset | None, default: float = 0.0) -> np.ndarray:
        """A file's value for each point."""
        own, shape = self._dataset, shape_of(self.grid)
        if not side:
            return np.full_like(self.depths, default)
        fits = shape_of(side.leading(len(shape))) == shape and side.size == own.size
        require(fits, f"{side.name} has {side.sizes}; the reflectors have {own.sizes}")
        values = side.expect("float").array
        require(np.isfinite(values).all(), f"{side.name} has values that are not finite")
        return values.reshape(-1, math.prod(shape))

    def padded(self, values: np.ndarray, fill: float = 0.0) -> np.ndarray:
        """Values of the points in one row, with each reflector in whole vectors."""
        count, size = self.depths.shape
        padded = aligned(count, whole_vectors(size), fill=fill)
        padded[:, :size] = values.reshape(-1, size)
        return padded.reshape(-1)

    def points(self) -> np.ndarray:
        """Padded rows of x, z and dz/dx, and for surfaces y and dz/dy."""
        rows = [self.padded(self.x), self.padded(self.depths, np.nan), self.padded(self.dips[0])]
        if len(self.grid) == 2:
            rows += [self.padded(self.y), self.padded(self.dips[1])]
        return np.stack(rows)


@dataclass(frozen=True)
class Survey:
    """Traces on `axes`, whose sources and receivers are at depth 0."""

    time: Axis
    axes: tuple[Axis, ...]
    ends: Callable[[np.ndarray], np.ndarray]  # from traces' numbers to [trace, source or receiver, x or y]
    outermost: np.ndarray  # the numbers of traces whose ends enclose all others

    @classmethod
    def regular(
        cls, time: Axis, offsets: Sequence[Axis], gathers: Sequence[Axis], cmp: bool, absolute: bool
    ) -> "Survey":
        """Gathers of shots, or with `cmp` of midpoints, with axes for x and perhaps for y.

        With `absolute`, an offset is the receiver's own position.
        """
        axes = (*offsets, *gathers)

        def ends(traces: np.ndarray) -> np.ndarray:
            indices = np.unravel_index(traces, shape_of(axes))[::-1]
            h, s = np.split(np.stack([a.o + a.d * i for a, i in zip(axes, indices, strict=True)], 1), 2, 1)
            found = np.zeros((len(traces), 2, 2))
            pair = (s - h / 2, s + h / 2) if cmp else (s, h if absolute else s + h)
            found[:, :, : len(offsets)] = np.stack(pair, axis=1)
            return found

        corners = np.meshgrid(*([0, n - 1] for n in shape_of(axes)))
        return cls(time, axes, ends, np.ravel_multi_index(corners, shape_of(axes)).ravel())

    @classmethod
    def listed(cls, time: Axis, head: Dataset) -> "Survey":
        """Shots from a file that has, for each, the (x, y) of its receivers and last of its source."""
        count = head.expect("float", "double").axis(2).n - 1
        need = "need n1=2, and on axis 2 the receivers and then the source"
        require(head.axis(1).n == 2 and count > 0, f"{head.name} has {head.sizes}; {need}")
        places = head.array.reshape(-1, count + 1, 2).astype(float)
        require(np.isfinite(places).all(), f"{head.name} has positions that are not finite")

        def ends(traces: np.ndarray) -> np.ndarray:
            shot, receiver = np.divmod(traces, count)
            return np.stack([places[shot, -1], places[shot, receiver]], axis=1)

        return cls(time, (Axis(count), *head.axes[2:]), ends, np.arange(count * len(places)))

    @property
    def count(self) -> int:
        return math.prod(shape_of(self.axes))

    def outermost_ends(self) -> np.ndarray:
        return self.ends(self.outermost)


def spaced_like(line: Axis, n: int | None, o: float | None, d: float | None) -> Axis:
    """An axis of shots or offsets. What is not given is as on the reflectors' axis."""
    return Axis(n or line.n, line.o if o is None else o, line.d if d is None else d)
