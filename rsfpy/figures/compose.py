"""Several figures as one: in a grid, on top of each other, or in sequence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rsfpy.errors import RsfError, require, warn
from rsfpy.figures.figure import Figure
from rsfpy.figures.model import Grid, Panel, Raster, Scale, Scene


def movie(figures: Sequence[Figure]) -> Figure:
    return Figure(frame for figure in figures for frame in figure.frames)


def grid(figures: Sequence[Figure], columns: int, keep_shape: bool) -> Figure:
    return Figure(Grid(cells, min(columns, len(cells)), keep_shape) for cells in _in_step(figures))


def overlay(figures: Sequence[Figure]) -> Figure:
    """Draw the later figures in the data coordinates of the first."""
    return Figure(map(_overlaid, _in_step(figures)))


def _in_step(figures: Sequence[Figure]) -> Iterator[tuple[Scene, ...]]:
    """Play movies together; one that has ended holds its last frame."""
    for index in range(max(len(figure.frames) for figure in figures)):
        yield tuple(figure.frames[min(index, len(figure.frames) - 1)] for figure in figures)


def _overlaid(scenes: Sequence[Scene]) -> Scene:
    panels = [scene for scene in scenes if isinstance(scene, Panel)]
    grids = [scene for scene in scenes if isinstance(scene, Grid)]
    if not grids:
        return _merged(panels)
    if panels or len({(len(each.cells), each.columns) for each in grids}) > 1:
        raise RsfError("cannot overlay figures that are laid out differently; overlay the single plots first")
    return replace(grids[0], cells=tuple(map(_overlaid, zip(*(each.cells for each in grids), strict=True))))


def _merged(panels: Sequence[Panel]) -> Panel:
    layers = tuple(layer for panel in panels for layer in panel.layers)
    x, y = _shared([panel.x for panel in panels]), _shared([panel.y for panel in panels])
    has_image = any(isinstance(layer, Raster) for layer in layers)
    require(not (has_image and (x.log or y.log)), "cannot overlay an image on logarithmic axes")
    for number, panel in enumerate(panels, 1):
        if not (_overlap(x, panel.x) and _overlap(y, panel.y)):
            warn(f"plot {number} lies outside the data coordinates of the first (check its transp=)")
    title = next((panel.title for panel in panels if panel.title), "")
    note = next((panel.note for panel in panels if panel.note), "")
    bar = next((panel.bar for panel in panels if panel.bar), None)
    return replace(panels[0], x=x, y=y, layers=layers, title=title, note=note, bar=bar)


def _shared(scales: Sequence[Scale]) -> Scale:
    """The range of the first scale, widened if it may be, with the lettering of the first that is shown."""
    first = scales[0]
    ends = [end for scale in (scales if first.elastic else [first]) for end in (scale.start, scale.end)]
    ends = sorted((end for end in ends if end > 0 or not first.log), reverse=first.start > first.end)
    shown = next((scale for scale in scales if scale.shown), first)
    return replace(shown, start=ends[0], end=ends[-1], log=first.log, elastic=first.elastic)


def _overlap(one: Scale, other: Scale) -> bool:
    (low, high), (other_low, other_high) = sorted([one.start, one.end]), sorted([other.start, other.end])
    return low <= other_high and other_low <= high
