"""What surrounds the plot of a panel. Each side has a stack of bands: ticks, label, scale bar, title."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rsfpy.figures.model import Bar, Panel, Scale
from rsfpy.figures.render.canvas import Box, Canvas
from rsfpy.figures.render.colors import colored
from rsfpy.figures.render.layers import draw_layers
from rsfpy.figures.render.lettering import Text, typeset
from rsfpy.figures.render.ticks import labelled_ticks

SIDES = Box._fields
_RULE, _TICK, _GAP, _EDGE = 0.7, 3.0, 2.5, 6.0


@dataclass(frozen=True)
class _Rail:
    """A line parallel to one side of the plot, `distance` outside it."""

    plot: Box
    side: str
    distance: float

    @property
    def horizontal(self) -> bool:
        return _horizontal(self.side)

    def point(self, fraction: float, beyond: float) -> tuple[float, float]:
        outward = 1 if self.side in ("top", "right") else -1
        across = getattr(self.plot, self.side) + outward * (self.distance + beyond)
        if self.horizontal:
            return self.plot.left + fraction * self.plot.width, across
        return across, self.plot.bottom + fraction * self.plot.height


@dataclass(frozen=True)
class _Numbers:
    ticks: list[tuple[float, Text]]
    horizontal: bool

    @property
    def thickness(self) -> float:
        return _TICK + _GAP + max((self._depth(text) for _, text in self.ticks), default=0)

    def overhang(self, end: int, length: float) -> float:
        """How far the numbers reach past the start (0) or the end (1) of the axis."""
        halves = ((place, (text.width if self.horizontal else text.height) / 2) for place, text in self.ticks)
        return max((half - abs(end - place) * length for place, half in halves), default=0)

    def draw(self, canvas: Canvas, rail: _Rail) -> None:
        starts, ends = (np.array([rail.point(place, out) for place, _ in self.ticks]) for out in (0, _TICK))
        canvas.segments(starts, ends, "black", _RULE)
        for place, text in self.ticks:
            canvas.text(text, *rail.point(place, _TICK + _GAP + self._depth(text) / 2))

    def _depth(self, text: Text) -> float:
        return 0.85 * text.height if self.horizontal else text.width


@dataclass(frozen=True)
class _Words:
    text: Text
    gap: float = _GAP

    @property
    def thickness(self) -> float:
        return self.gap + self.text.height

    def draw(self, canvas: Canvas, rail: _Rail) -> None:
        canvas.text(self.text, *rail.point(0.5, self.gap + self.text.height / 2), upright=rail.horizontal)


@dataclass(frozen=True)
class _Colors:
    bar: Bar
    gap: float = 8.0

    @property
    def thickness(self) -> float:
        return self.gap + self.bar.width

    def draw(self, canvas: Canvas, rail: _Rail) -> None:
        corners = np.sort([rail.point(0, self.gap), rail.point(1, self.thickness)], axis=0)
        box = Box(*corners.ravel().tolist())
        levels = self.bar.levels[None] if rail.horizontal else self.bar.levels[:, None]
        canvas.image(colored(levels, self.bar.palette), box, box)
        canvas.rectangle(box, "black", _RULE)


_Band = _Numbers | _Words | _Colors


def margins(panel: Panel, width: float, height: float) -> dict[str, float]:
    """The room that each side needs around a plot of this size."""
    stacks = _stacks(panel, width, height)
    room = {side: sum(band.thickness for band in stacks[side]) for side in SIDES}
    for band in (band for stack in stacks.values() for band in stack if isinstance(band, _Numbers)):
        for end, side in enumerate(("left", "right") if band.horizontal else ("bottom", "top")):
            room[side] = max(room[side], band.overhang(end, width if band.horizontal else height))
    return {side: needed + _EDGE for side, needed in room.items()}


def draw_panel(canvas: Canvas, panel: Panel, plot: Box) -> None:
    draw_layers(canvas, panel, plot)
    canvas.rectangle(plot, "black", _RULE)
    for side, stack in _stacks(panel, plot.width, plot.height).items():
        distance = 0.0
        for band in stack:
            band.draw(canvas, _Rail(plot, side, distance))
            distance += band.thickness


def _stacks(panel: Panel, width: float, height: float) -> dict[str, list[_Band]]:
    style = panel.style
    lengths = {side: width if _horizontal(side) else height for side in SIDES}
    stacks: dict[str, list[_Band]] = {side: [] for side in SIDES}
    for scale in (panel.x, panel.y):
        stacks[scale.side] += _axis(scale, lengths[scale.side], style.label_size)
    if panel.bar:
        side = panel.bar.scale.side
        stacks[side] += [_Colors(panel.bar), *_axis(panel.bar.scale, lengths[side], style.label_size)]
    if panel.title:
        stacks[style.title_side].append(
            _Words(typeset(panel.title, style.title_size, lengths[style.title_side]), 5)
        )
    if panel.note:
        stacks["bottom"].append(_Words(typeset(panel.note, 0.9 * style.label_size, width)))
    return stacks


def _axis(scale: Scale, length: float, size: float) -> Iterator[_Band]:
    if scale.shown:
        yield _Numbers(labelled_ticks(scale, length, size), _horizontal(scale.side))
        if scale.label:
            yield _Words(typeset(scale.label, size, length))


def _horizontal(side: str) -> bool:
    return side in ("top", "bottom")
