"""Kirchhoff time migration into dip-angle gathers, in 2-D and 3-D."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rsfpy.compute.threads import share
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import shape_of
from rsfpy.errors import require
from rsfpy.imaging.kernels.dip_cells import Cells, Recording, sum_by_dip
from rsfpy.linear.operator import Operator
from rsfpy.messages import progress
from rsfpy.params.types import Count, NonNegative, Positive

_STEEPEST = 89.999  # degrees


@dataclass(frozen=True)
class Dips:
    """
    Parameters
    ----------
    is3d : y migrates in 3-D; n migrates each line apart
    isDipAz : in 3-D, y if the two angles are dip and azimuth; n if they are the dips along x and y
    dipn : the number of dips
    dipo : the first of them, in degrees
    dipd : their step
    sdipn : in 3-D, the number of azimuths, or of dips along y
    sdipo : the first of them; azimuths run from y toward x
    sdipd : their step
    edgeTaper : so many degrees are tapered, inward from a dip of ±dipn·dipd/2; not for azimuths
    """

    is3d: bool = False
    isDipAz: bool = True
    dipn: Count = 1
    dipo: float = 0.0
    dipd: Positive = 1.0
    sdipn: Count = 1
    sdipo: float = 90.0
    sdipd: Positive = 1.0
    edgeTaper: NonNegative = 5.0

    @property
    def axes(self) -> tuple[Axis, Axis]:
        names = ("Dip angle", "Azimuth") if self.isDipAz else ("Inline slope", "Crossline slope")
        return (
            Axis(self.dipn, self.dipo, self.dipd, names[0], "deg"),
            Axis(self.sdipn, self.sdipo, self.sdipd, names[1], "deg"),
        )

    def cells(self) -> Cells:
        (first, second), polar = self.axes, self.is3d and self.isDipAz
        require(self.is3d or second.n == 1, f"sdipn={second.n} needs is3d=y")
        require(self.is3d or not self.isDipAz or second.o == 90, f"sdipo={second.o:g} needs is3d=y")
        second = second if self.is3d else Axis()
        limits = [
            _widest_tangent(first, "dip"),
            _widest_tangent(*(first, "dip") if polar else (second, "sdip")),
        ]
        a, b = np.meshgrid(np.radians(first.values), np.radians(second.values))
        sign = 1.0 if self.is3d else -1.0  # Madagascar's
        middles = np.tan(a) * [np.sin(b), np.cos(b)] if polar else np.tan([sign * a, b])
        inside = first.n * first.d / 2 - np.degrees(np.hypot(a, b))
        weights = np.clip(inside / self.edgeTaper, 0, 1) if self.edgeTaper else inside >= 0
        weights = np.ones(a.size) if polar else weights.astype(float).reshape(-1)
        require(weights.any(), "the taper leaves no dip; let dipo= and sdipo= centre the dips on zero")
        ranges = [(axis.o, axis.d, axis.n) for axis in (first, second)]
        tangents = np.ascontiguousarray(middles.reshape(2, -1).T)
        return Cells(ranges[0], ranges[1], polar, sign, (limits[0], limits[1]), tangents, weights)


def _widest_tangent(angles: Axis, key: str) -> float:
    widest = max(abs(angles.o), abs(angles.last))
    require(widest <= 90, f"{key}o=, {key}d= and {key}n= reach a dip of {widest:g} degrees; need at most 90")
    return float(np.tan(np.radians(min(widest + angles.d / 2, _STEEPEST))))


class Gathers(NamedTuple):
    """What is known of one image trace."""

    by_dip: np.ndarray  # [time, cell]
    by_offset: np.ndarray  # [offset, time]
    energy: np.ndarray  # the sum of the squares of all terms


class DipAngleMigration(Operator):
    """From data (offset, y, x, time) to their image (y, x, time), as a sum over dips and offsets.

    Each dip gives the mean of the traces that a reflector of that dip would reach, read at their
    double-square-root times. Offsets lie along x. There are no other weights, and no half derivative.

    Parameters
    ----------
    recorded : time, x, y and full offset, in ms and m
    imaged : time, x and y, likewise
    velocity : the RMS velocity in m/s, on `grid`; a point takes the sample at or before it
    shift : from x to the midpoint, in half-offsets: 1 if x is the source's place, -1 the receiver's
    antialias : read through triangles as wide as the moveout from one trace to the next

    References
    ----------
    Klokov and Fomel, 2013, Selecting an optimal aperture in Kirchhoff migration using dip-angle images:
    Geophysics, 78, S243-S254.
    """

    def __init__(
        self,
        recorded: Sequence[Axis],
        imaged: Sequence[Axis],
        velocity: np.ndarray,
        grid: Sequence[Axis],
        dips: Dips,
        shift: int,
        antialias: bool,
    ) -> None:
        super().__init__(recorded, imaged)
        time, x, y, offset = recorded
        self._cells, self._is3d, self._offsets = dips.cells(), dips.is3d, offset.values / 2
        self._recording = Recording(time.o / time.d, x.d, y.d, float(shift), antialias)
        self._velocity, self._samples = velocity, [_before(*pair) for pair in zip(imaged, grid, strict=True)]

    def gathers(self, data: np.ndarray) -> Iterator[Gathers]:
        """Those of each image trace in turn."""
        for trace in progress(self.shape[0] // self.data_axes[0].n):
            share(self._sum, self.data_axes[0].n, False, trace, data, made := self._empty())
            yield made

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return np.array(
            [[made.by_offset.sum(0) for made in self.gathers(one)] for one in models], np.float32
        ).reshape(-1, *shape_of(self.data_axes))

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        models, given = np.zeros((len(data), *shape_of(self.model_axes)), np.float32), self._empty()
        for model, image in zip(models, data.reshape(len(data), -1, data.shape[-1]), strict=True):
            for trace in progress(len(image)):
                given.by_offset[...] = image[trace]
                self._sum(0, image.shape[1], True, trace, model, given)
        return models

    def _empty(self) -> Gathers:
        times, cells = self.data_axes[0].n, len(self._cells.weights)
        return Gathers(
            np.zeros((times, cells), np.float32), np.zeros((len(self._offsets), times)), np.zeros(times)
        )

    def _sum(self, start: int, stop: int, adjoint: bool, trace: int, data: np.ndarray, made: Gathers) -> None:
        (time, xs, ys), (sampling, x_axis, y_axis, _) = self.data_axes, self.model_axes
        iy, ix = divmod(trace, xs.n)
        x, y = xs.o + ix * xs.d - x_axis.o, ys.o + iy * ys.d - y_axis.o
        by_time, by_x, by_y = self._samples
        speeds = self._velocity[by_y[iy], by_x[ix], by_time].astype(float) * sampling.d / 1000
        if not self._is3d:
            line, y = _before(ys, y_axis)[iy], 0.0
            data = data[:, line : line + 1]
        geometry = x, y, time.values / sampling.d, speeds, self._offsets, self._recording, self._cells
        scratch = np.empty((*data.shape[1:3], 5)), np.empty((len(self._cells.weights), 2))
        sum_by_dip(start, stop, adjoint, *geometry, *scratch, data, *made)


def _before(points: Axis, grid: Axis) -> np.ndarray:
    """The sample of `grid` at or before each point."""
    return np.clip((points.values - grid.o) / grid.d + 1e-4, 0, grid.n - 1).astype(int)
