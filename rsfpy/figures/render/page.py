"""The size of the page, and the place of each panel on it."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rsfpy.figures.model import Grid, Panel, Scene
from rsfpy.figures.render.canvas import Box
from rsfpy.figures.render.panel import SIDES, margins

_LEAST_CELL = 140.0  # points; the page grows rather than squeeze a panel further
_LEAST_PLOT = 0.3  # of its cell


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    plots: tuple[tuple[Panel, Box], ...]


def paginate(scene: Scene) -> Page:
    """Lay a scene out, on a page that is enlarged if the lettering would crowd out a plot."""
    width, height = _size(scene)
    while True:
        width, height = round(width), round(height)
        cells = list(_cells(scene, Box(0, 0, width, height)))
        if plots := _plots(cells):
            return Page(width, height, tuple(zip((panel for panel, _ in cells), plots, strict=True)))
        width, height = 1.25 * width, 1.25 * height


def _size(scene: Scene) -> tuple[float, float]:
    if isinstance(scene, Panel):
        return scene.style.width, scene.style.height
    widths, heights = _tracks(scene)
    if scene.keep_shape:
        across = down = max(0.6, max(len(widths), len(heights)) ** -0.6)
    else:  # the page grows, but more slowly than the number of panels
        across, down = len(widths) ** -0.65 * len(heights) ** 0.05, len(heights) ** -0.55 * len(widths) ** 0.1
    return max(across * sum(widths), _LEAST_CELL * len(widths)), max(
        down * sum(heights), _LEAST_CELL * len(heights)
    )


def _tracks(grid: Grid) -> tuple[list[float], list[float]]:
    """The natural widths of the columns and heights of the rows."""
    widths, heights = zip(*map(_size, grid.cells), strict=True)
    columns = [max(widths[first :: grid.columns]) for first in range(grid.columns)]
    return columns, [
        max(heights[first : first + grid.columns]) for first in range(0, len(heights), grid.columns)
    ]


def _cells(scene: Scene, box: Box) -> Iterator[tuple[Panel, Box]]:
    if isinstance(scene, Panel):
        yield scene, box
        return
    widths, heights = _tracks(scene)
    xs = [box.left + box.width * x / sum(widths) for x in itertools.accumulate(widths, initial=0.0)]
    ys = [box.top - box.height * y / sum(heights) for y in itertools.accumulate(heights, initial=0.0)]
    for index, cell in enumerate(scene.cells):
        row, column = divmod(index, scene.columns)
        yield from _cells(cell, Box(xs[column], ys[row + 1], xs[column + 1], ys[row]))


def _plots(cells: Sequence[tuple[Panel, Box]]) -> list[Box] | None:
    """The plot inside each cell, or None if one has too little room.

    Margins depend on the plot's size through its ticks and wrapped text, so they grow until they suffice.
    """
    room = [dict.fromkeys(SIDES, 0.0) for _ in cells]
    while True:
        plots = [
            Box(
                box.left + has["left"],
                box.bottom + has["bottom"],
                box.right - has["right"],
                box.top - has["top"],
            )
            for (_, box), has in zip(cells, room, strict=True)
        ]
        shared: dict[tuple[str, float, float], float] = {}
        for (panel, box), plot in zip(cells, plots, strict=True):
            if min(plot.width / box.width, plot.height / box.height) < _LEAST_PLOT:
                return None
            for side, needed in margins(panel, plot.width, plot.height).items():
                shared[_track(box, side)] = max(shared.get(_track(box, side), 0.0), needed)
        wanted = [{side: shared[_track(box, side)] for side in SIDES} for _, box in cells]
        pairs = list(zip(room, wanted, strict=True))
        if all(wants[side] <= has[side] + 1 for has, wants in pairs for side in SIDES):
            return plots
        room = [{side: max(has[side], wants[side]) for side in SIDES} for has, wants in pairs]


def _track(cell: Box, side: str) -> tuple[str, float, float]:
    """Panels of one row share their top and bottom margins, and of one column the others, so axes line up."""
    low, high = (cell.bottom, cell.top) if side in ("top", "bottom") else (cell.left, cell.right)
    return side, round(low, 1), round(high, 1)
