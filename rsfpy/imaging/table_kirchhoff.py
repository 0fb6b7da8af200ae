"""Kirchhoff modelling and depth migration in 2-D, from tables of traveltimes."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rsfpy.compute import threads
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.errors import require, warn
from rsfpy.imaging.kernels import table_sums
from rsfpy.linear.operator import Operator
from rsfpy.linear.spaces import holds_one
from rsfpy.messages import progress

METHODS = {"hermit": table_sums.HERMITE, "linear": table_sums.LINEAR, "partial": table_sums.SHIFT}
_SECTION_TRACES = 64  # of a zero-offset section, taken as one gather


class TraveltimeTables:
    """Times on axes (depth, x, surface position), and their derivatives with respect to that position."""

    def __init__(self, times: Dataset, derivatives: Dataset) -> None:
        self.name, self.grid = times.expect("float").name, times.leading(2)
        self.positions = times.axis(max(times.ndim, 3))  # eikods leaves them on axis 4
        require(times.count(2) == self.positions.n, f"{times.name} has {times.sizes}; need 2-D tables")
        fits = derivatives.size == times.size and shape_of(derivatives.leading(2)) == shape_of(self.grid)
        require(fits, f"{derivatives.name} has {derivatives.sizes}, but {times.name} has {times.sizes}")
        stepped = all(axis.d != 0 or axis.n == 1 for axis in (*self.grid, self.positions))
        require(stepped, f"{times.name} has an axis whose step is 0")
        self._files = times, derivatives.expect("float")

    def check_image(self, image: Dataset) -> None:
        for number, wanted in enumerate(self.grid, 1):
            found = image.axis(number)
            shown = (
                f"{image.name} has {found.describe(number)}, but {self.name} has {wanted.describe(number)}"
            )
            require(found.matches(wanted), shown)

    def around(self, wanted: np.ndarray, what: str) -> table_sums.Tables:
        """Read the tables that the `wanted` positions need: a part of a long line takes few of them."""
        self._check_covers(wanted, what)
        positions, size = self.positions, math.prod(shape_of(self.grid))
        at = (wanted - positions.o) / (positions.d or 1)
        first, last = (int(np.clip(end, 0, positions.n - 1)) for end in (at.min() - 1, at.max() + 2))
        times, derivatives = (
            file.samples(first * size, (last + 1 - first) * size).reshape(-1, *shape_of(self.grid))
            for file in self._files
        )
        for file, values in zip(self._files, (times, derivatives), strict=True):
            require(np.isfinite([values.min(), values.max()]).all(), f"{file.name} holds NaN or infinity")
        return times, derivatives, float(positions.values[first]), positions.d or 1.0

    def _check_covers(self, wanted: np.ndarray, what: str) -> None:
        low, high = sorted((self.positions.o, self.positions.last))
        if max(low - wanted.min(), wanted.max() - high) > abs(self.grid[1].d) / 2:
            warn(
                f"the {what} lie from {wanted.min():g} to {wanted.max():g}, but {self.name} has tables "
                f"from {low:g} to {high:g}; those outside use the nearest table"
            )


class TableKirchhoff(Operator):
    """From an image m(z, x) to shot gathers d(t, h, s); the adjoint migrates.

    Each point is spread at t = T(s; z, x) + T(r; z, x) + tau, as a triangle that widens with the change of t
    from trace to trace, against aliasing. Tables are interpolated as in Li and Fomel (2013).

    Parameters
    ----------
    data_axes : time, offset or receiver, and shot; or time and midpoint, for a zero-offset section
    sources, receivers : the tables of each
    relative : whether axis 2 is the offset, so that r = s + h; otherwise r = h
    gathers : whether the image has axis 2 of the data as its axis 3
    method : one of `METHODS`
    aperture : degrees from the vertical, outwards from source and receiver, at the top of the grid
    """

    def __init__(
        self,
        data_axes: Sequence[Axis],
        sources: TraveltimeTables,
        receivers: TraveltimeTables,
        *,
        relative: bool = True,
        gathers: bool = False,
        method: str = "hermit",
        aperture: float = 90.0,
        antialias: float = 1.0,
        tau: float = 0.0,
    ) -> None:
        (t, h, *shots), (z, x) = data_axes, sources.grid
        same = z.matches(receivers.grid[0]) and x.matches(receivers.grid[1])
        require(same, f"{sources.name} and {receivers.name} differ on axes 1 and 2; need one grid")
        require(t.d > 0, f"the time step is {t.d:g}; it must be positive")
        image = (
            z.replace(label="Depth", unit=z.unit or h.unit),
            x.replace(label="Lateral" if shots else "Distance", unit=x.unit or h.unit),
            *[h.replace(label="Offset" if relative else "Receiver")] * gathers,
        )
        super().__init__(image, data_axes)
        if shots:
            s = shots[0]
            self._sources = np.repeat(s.values, h.n)
            self._receivers = np.tile(h.values, s.n) + relative * self._sources
            tables = sources.around(self._sources, "sources"), receivers.around(self._receivers, "receivers")
            self._gather, steps = h.n, [axis.d * (axis.n > 1) for axis in (s, h)]
        else:  # source and receiver move together, so the time changes twice as fast
            self._sources = self._receivers = h.values
            tables = (sources.around(h.values, "traces"),) * 2
            self._gather, steps = min(h.n, _SECTION_TRACES), [0, 2 * h.d * (h.n > 1)]
        steepness = math.tan(math.radians(90 - aperture)) / abs(z.d or 1)
        widths = (antialias * abs(step) / t.d for step in steps)
        sampling = (x.o, x.d or 1.0, steepness, t.o - tau, 1 / t.d, *widths)
        self._plan = (*tables, METHODS[method], sampling)
        self._image_shape = (h.n if gathers else 1, x.n, z.n)

    def _positions(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The sources and receivers of each gather's traces."""
        for i in progress(-(-len(self._sources) // self._gather)):
            traces = slice(i * self._gather, (i + 1) * self._gather)
            yield self._sources[traces], self._receivers[traces]

    def _gathers(self, image: np.ndarray) -> Iterator[np.ndarray]:
        image = np.array(image, np.float32).reshape(self._image_shape)
        scratch = np.empty((self._gather, 5, image.shape[2]), np.float32)
        for positions in self._positions():
            sums = np.zeros((len(positions[0]), self.data_axes[0].n + 1))
            threads.share(table_sums.model, len(sums), image, sums, *positions, *self._plan, scratch)
            yield sums[:, :0:-1].cumsum(axis=1).cumsum(axis=1)[:, ::-1].astype(np.float32)

    def _image(self, data: Dataset) -> np.ndarray:
        image, sums = (
            np.zeros(self._image_shape, np.float32),
            np.zeros((self._gather, self.data_axes[0].n + 1)),
        )
        _, nx, nz = image.shape
        scratch = np.empty((nx, 5, nz), np.float32)
        for positions, gather in zip(self._positions(), data.blocks(1, self._gather), strict=True):
            sums[: len(gather), 1:] = gather.cumsum(axis=1, dtype=float).cumsum(axis=1)
            threads.share(table_sums.migrate, nx, image, sums, *positions, *self._plan, scratch)
        return image.reshape(shape_of(self.model_axes))

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return np.concatenate([gather.ravel() for image in models for gather in self._gathers(image)])

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return np.array([self._image(Dataset(survey, self.data_axes)) for survey in data])

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        """One survey streams gather by gather, so it may exceed memory."""
        source = self.data_axes if adjoint else self.model_axes
        if dataset.kind != "float" or not holds_one(dataset, source):
            return super().apply(dataset, adjoint)
        if adjoint:
            return dataset.derive(lambda: [self._image(dataset)], self.model_axes)
        return dataset.derive(lambda: self._gathers(dataset.array), self.data_axes)
