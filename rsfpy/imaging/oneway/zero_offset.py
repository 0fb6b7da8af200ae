"""Operators on one wavefield: zero-offset migration and modelling, datuming, and wavefields at all depths.

Data are on axes (x, y, frequency), images on (x, y, z), and wavefields on (x, y, z, frequency).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.data.dataset import Dataset, shape_of
from rsfpy.imaging.oneway.medium import Layer, Medium
from rsfpy.imaging.oneway.wavefield import Route, Wavefield, batches, in_teams, recorded, sweep
from rsfpy.linear.operator import Operator
from rsfpy.linear.spaces import holds_one

Stream = Callable[[Medium, Axis, Route, Dataset], Iterable[np.ndarray]]
_VOLUMES = 1 << 21  # samples in a batch of wavefields at all depths


class OneWay(Operator):
    """An operator whose two directions each stream a dataset, a batch of frequencies at a time."""

    def __init__(
        self,
        medium: Medium,
        frequency: Axis,
        route: Route,
        streams: tuple[Stream, Stream],
        axes: tuple[Sequence[Axis], Sequence[Axis]],
        dtypes: tuple[type, type] = (np.complex64, np.complex64),
    ) -> None:
        super().__init__(*axes, dtype=dtypes[0], data_dtype=dtypes[1])
        self._medium, self._frequency, self._route, self._streams = medium, frequency, route, streams

    def _stream(self, dataset: Dataset, adjoint: bool) -> Iterable[np.ndarray]:
        route = self._route.adjoint if adjoint else self._route
        return self._streams[adjoint](self._medium, self._frequency, route, dataset)

    def _each(self, stack: np.ndarray, adjoint: bool) -> np.ndarray:
        axes = self.data_axes if adjoint else self.model_axes
        return np.concatenate([b.ravel() for one in stack for b in self._stream(Dataset(one, axes), adjoint)])

    def _forward(self, models: np.ndarray) -> np.ndarray:
        return self._each(models, adjoint=False)

    def _adjoint(self, data: np.ndarray) -> np.ndarray:
        return self._each(data, adjoint=True)

    def apply(self, dataset: Dataset, adjoint: bool = False) -> Dataset:
        operator = self.H if adjoint else self
        if dataset.dtype != operator.dtype or not holds_one(dataset, operator.model_axes):
            return super().apply(dataset, adjoint)
        return dataset.derive(lambda: self._stream(dataset, adjoint), operator.data_axes, operator.data_dtype)


def migration(medium: Medium, frequency: Axis) -> Operator:
    """The image is the wavefield at time zero: the real part of its sum over frequencies."""
    data, image = _axes(medium, frequency), _axes(medium, medium.z)
    route = Route(causal=False, upward=False)
    return OneWay(medium, frequency, route, (_image, _explode), (data, image), (np.complex64, np.float32))


def modelling(medium: Medium, frequency: Axis) -> Operator:
    """Every point of the image explodes at time zero."""
    data, image = _axes(medium, frequency), _axes(medium, medium.z)
    route = Route(causal=True, upward=True)
    return OneWay(medium, frequency, route, (_explode, _image), (image, data), (np.float32, np.complex64))


def datuming(medium: Medium, frequency: Axis, experiments: Sequence[Axis], route: Route) -> Operator:
    """From one end of the medium to the other."""
    data = _axes(medium, frequency, *experiments)
    return OneWay(medium, frequency, route, (_datum, _datum), (data, data))


def wavefields(medium: Medium, frequency: Axis, experiments: Sequence[Axis], route: Route) -> Operator:
    """From one end of the medium to every level."""
    data, volumes = _axes(medium, frequency, *experiments), _axes(medium, medium.z, frequency, *experiments)
    return OneWay(medium, frequency, route, (_record, _replay), (data, volumes))


def _axes(medium: Medium, *others: Axis) -> tuple[Axis, ...]:
    named = (axis.replace(label="z") if axis is medium.z else axis for axis in others)
    return medium.x.replace(label="mx"), medium.y.replace(label="my"), *named


def _image(medium: Medium, frequency: Axis, route: Route, data: Dataset) -> Iterator[np.ndarray]:
    def visit(wave: Wavefield, layer: Layer) -> tuple[int, np.ndarray]:
        wave.step(layer)
        return layer.level, wave.values.sum(axis=0).real

    rows, image = batches(medium, frequency.n), medium.volume()
    for team in in_teams(recorded(medium, frequency, route, data, rows), len(rows)):
        for level, part in sweep(team, medium.slabs(route.upward), visit):
            image[level] += part
    yield image


def _explode(medium: Medium, frequency: Axis, route: Route, image: Dataset) -> Iterator[np.ndarray]:
    rows, sources = batches(medium, frequency.n), image.array.reshape(shape_of(image.leading(3)))
    waves = (Wavefield(medium, frequency, route, own) for own in rows)
    for team in in_teams(waves, len(rows)):
        yield from _radiate(team, route, lambda wave: sources)


def _radiate(
    team: list[Wavefield], route: Route, sources: Callable[[Wavefield], np.ndarray]
) -> Iterator[np.ndarray]:
    """What arrives at the end of the route from sources on [z, ..., y, x]."""

    def visit(wave: Wavefield, layer: Layer) -> None:
        wave.step(layer)
        wave.values += sources(wave)[layer.level]

    list(sweep(team, team[0].medium.slabs(route.upward), visit))
    for wave in team:
        wave.taper()
        yield wave.values.copy()


def _datum(medium: Medium, frequency: Axis, route: Route, data: Dataset) -> Iterator[np.ndarray]:
    rows = batches(medium, data.count(2))
    for team in in_teams(recorded(medium, frequency, route, data, rows), len(rows)):
        list(sweep(team, medium.slabs(route.upward), Wavefield.step))
        for wave in team:
            wave.taper()
            yield wave.values.copy()


def _record(medium: Medium, frequency: Axis, route: Route, data: Dataset) -> Iterator[np.ndarray]:
    def visit(pair: tuple[Wavefield, np.ndarray], layer: Layer) -> None:
        wave, volumes = pair
        wave.step(layer)
        volumes[:, layer.level] = wave.values

    rows = batches(medium, data.count(2), _VOLUMES // (medium.z.n * medium.points))
    for team in in_teams(recorded(medium, frequency, route, data, rows), len(rows)):
        pairs = [(wave, medium.volume(len(wave.rows), dtype=np.complex64)) for wave in team]
        list(sweep(pairs, medium.slabs(route.upward), visit))
        yield from (volumes for _, volumes in pairs)


def _replay(medium: Medium, frequency: Axis, route: Route, volumes: Dataset) -> Iterator[np.ndarray]:
    rows = batches(medium, volumes.count(3), _VOLUMES // (medium.z.n * medium.points))
    for team in in_teams(zip(rows, volumes.blocks(3, len(rows[0])), strict=True), len(rows)):
        sources = {Wavefield(medium, frequency, route, own): block.swapaxes(0, 1) for own, block in team}
        yield from _radiate(list(sources), route, sources.__getitem__)
