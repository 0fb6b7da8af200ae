"""Stepping batches of frequencies through the layers of a medium.

A step is a thin lens for the slowness where it starts, a phase shift for each reference slowness, a blend
of those by their nearness to the local slowness, and a lens for the slowness where it ends (Stoffa and
others, 1990; Kessinger, 1992).
"""

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from rsfpy.compute import threads
from rsfpy.compute.jit import aligned
from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset
from rsfpy.errors import require
from rsfpy.imaging.kernels.split_step import ADD, GATHER, SPREAD, blend, lens, shift
from rsfpy.imaging.oneway.medium import Layer, Medium
from rsfpy.messages import progress

Wave = TypeVar("Wave")
Step = TypeVar("Step")
Seen = TypeVar("Seen")
_BATCH = 1 << 15  # samples: few enough for the cache, and enough that Python's share of the time is small


class Route(NamedTuple):
    """How waves travel. A `transposed` step is the adjoint of the step the other way."""

    causal: bool
    upward: bool
    transposed: bool = False

    @property
    def adjoint(self) -> "Route":
        return Route(not self.causal, not self.upward, not self.transposed)


class Wavefield:
    """The `rows` of a dataset whose planes (x, y) run through the frequencies again and again."""

    def __init__(self, medium: Medium, frequency: Axis, route: Route, rows: range) -> None:
        self.medium, self.rows, self._transposed = medium, rows, route.transposed
        radians = 2 * np.pi * (frequency.o + frequency.d * (np.array(rows) % frequency.n))
        self.omega = (radians if route.causal else -radians).astype(np.float32)
        self._damping = 2 * np.pi * abs(frequency.d) * medium.how.eps
        self._width = max(medium.how.dtmax, 1e-8) ** 2
        at_once = min(medium.how.nrmax, max(1, _BATCH // (len(rows) * medium.points)))
        self._field, self._spectrum = (aligned(len(rows), 2 * medium.points) for _ in range(2))
        self._copies = aligned(at_once * len(rows), 2 * medium.points)
        self._weights = aligned(at_once, medium.points)
        self.values = medium.cropped(self._field.view(np.complex64))  # [row, y, x]

    def taper(self) -> None:
        self._field.view(np.complex64)[...] *= self.medium.taper

    def step(self, layer: Layer) -> None:
        if len(layer.references):
            (self._transposed_step if self._transposed else self._step)(layer)

    def _step(self, layer: Layer) -> None:
        medium, laplace = self.medium, (self.omega, self._damping)
        lens(self._field, self._spectrum, SPREAD, *laplace, layer.start, medium.inside)
        self._transform(np.fft.fft, self._spectrum)
        for way, references, weights, copies in self._groups(layer.references, layer.start):
            shift(self._spectrum, copies, SPREAD, *laplace, medium.k2, references)
            self._transform(np.fft.ifft, copies)
            lens(self._field, copies, way, *laplace, layer.end, weights)

    def _transposed_step(self, layer: Layer) -> None:
        medium, laplace = self.medium, (self.omega, self._damping)
        for way, references, weights, copies in self._groups(layer.references, layer.end):
            lens(self._field, copies, SPREAD, *laplace, layer.start, weights)
            self._transform(np.fft.fft, copies)
            shift(self._spectrum, copies, way, *laplace, medium.k2, references)
        self._transform(np.fft.ifft, self._spectrum)
        lens(self._field, self._spectrum, GATHER, *laplace, layer.end, medium.inside)

    def _groups(
        self, references: np.ndarray, slowness: np.ndarray
    ) -> Iterator[tuple[int, np.ndarray, np.ndarray, np.ndarray]]:
        """As many references as fit the cache: how to sum them, their values, weights and scratch space."""
        for first in range(0, len(references), len(self._weights)):
            group, weights = references[first : first + len(self._weights)], self.medium.taper
            if len(references) > 1:
                weights = self._weights[: len(group)]
                blend(weights, slowness, references, first, self._width, self.medium.taper[0])
            yield ADD if first else GATHER, group, weights, self._copies[: len(group) * len(self.rows)]

    def _transform(self, transform: Callable[..., np.ndarray], rows: np.ndarray) -> None:
        grid = self.medium.grid(rows.view(np.complex64))
        for axis in (2, 1):
            if grid.shape[axis] > 1:
                transform(grid, axis=axis, norm="ortho", out=grid)  # unscaled, NumPy would work in double


def batches(medium: Medium, count: int, most: int = _BATCH) -> list[range]:
    """Ranges of `count` rows. They ignore the number of threads, so that sums round alike everywhere."""
    size = max(1, min(most, max(_BATCH, min(4 * medium.points, 16 * _BATCH)) // medium.points))
    if count > size >= 4:  # NumPy transforms four lines at once, and cores come in fours
        parts = 4 * -(-count // (4 * (size - size % 4)))
        size = 4 * -(-count // (4 * parts))
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def recorded(
    medium: Medium, frequency: Axis, route: Route, data: Dataset, rows: list[range]
) -> Iterator[Wavefield]:
    """The batches of `data`, ready for their first step."""
    for own, block in zip(rows, data.blocks(2, len(rows[0])), strict=True):
        wave = Wavefield(medium, frequency, route, own)
        wave.values[...] = block
        wave.taper()
        yield wave


def in_teams(waves: Iterator[Wave], count: int) -> Iterator[list[Wave]]:
    """`count` batches, as many at a time as there are threads."""
    size = threads.available()
    for _ in progress(-(-count // size)):
        yield (team := list(itertools.islice(waves, size)))
        team.clear()  # before the next takes its memory


def sweep(
    team: list[Wave], slabs: Iterable[list[Step]], visit: Callable[[Wave, Step], Seen]
) -> Iterator[Seen]:
    """Take batches through the layers side by side. Each layer's results come in the order of the batches."""

    def through(task: tuple[Wave, list[Step]]) -> list[Seen]:
        return [visit(task[0], step) for step in task[1]]

    for slab in slabs:
        yield from itertools.chain(*threads.each(through, [(wave, slab) for wave in team]))


def frequency_axis(data: Dataset, number: int = 3) -> Axis:
    """That of a wavefield, which must be complex."""
    advice = "need complex data on axes x, y and frequency: use fft1 | transp plane=12 | transp plane=23"
    require(data.kind == "complex", f"{data.name} holds {data.kind} data; {advice}")
    require(
        data.axis(1).unit != "Hz" or data.axis(1).label != "Frequency",
        f"{data.name} has frequency on axis 1; {advice}",
    )
    return data.axis(number).replace(label="w")
