"""The top and the side of a cube, and the lines along which its three slices cross."""

import math
from dataclasses import replace

import numpy as np

from rsfpy.figures.model import Cube, Panel
from rsfpy.figures.render.canvas import Box, Canvas
from rsfpy.figures.render.colors import line_color, pixels
from rsfpy.figures.render.lettering import typeset
from rsfpy.figures.render.ticks import labelled_ticks

_PIXELS_PER_POINT = 4  # of a slanting face, which has to be resampled


def draw_cube(canvas: Canvas, panel: Panel, cube: Cube, front: Box, plot: Box) -> None:
    corner, across, up = np.array(front[:2]), np.array([front.width, 0]), np.array([0, front.height])
    back = np.array([plot.right - front.right, plot.top - front.top])
    # Each face is a parallelogram: a corner, and the edges along the columns and the rows of its image.
    top = corner + up, across, back * (not cube.flat, 1)
    side = corner + across, back * (1, not cube.flat), up
    for image, face in ((pixels(cube.top), top), (pixels(cube.side)[::-1], side)):
        outline = face[0] + np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) @ face[1:]
        box = Box(*outline.min(axis=0).tolist(), *outline.max(axis=0).tolist())
        canvas.image(image if cube.flat else _sheared(image, box, *face), box, box)
        canvas.line(outline, "black", 0.7)
    x, y, z = (
        scale.fraction(np.array(at))
        for scale, at in zip((panel.x, panel.y, cube.depth), cube.cuts, strict=True)
    )
    for (start, columns, rows), (column, row) in (
        ((corner, across, up), (x, y)),
        (top, (x, z)),
        (side, (z, y)),
    ):
        starts = start + np.array([column * columns, row * rows])
        canvas.segments(starts, starts + np.array([rows, columns]), line_color(1, 0, on_image=True), 0.7)
    if cube.depth.shown and not cube.flat:
        _draw_slanting_axis(canvas, cube, corner + across, back, panel.style.label_size)


def _sheared(
    image: np.ndarray, box: Box, start: np.ndarray, columns: np.ndarray, rows: np.ndarray
) -> np.ndarray:
    """The face inside its bounding box, with the rest transparent."""
    counts = (math.ceil(_PIXELS_PER_POINT * length) for length in (box.width, box.height))
    x, y = np.meshgrid(*((np.arange(n) + 0.5) / n for n in counts))
    places = (box.points(x.ravel(), y.ravel()) - start) @ np.linalg.inv([columns, rows])
    column, row = (places.clip(0, 1 - 1e-9) * image.shape[1::-1]).astype(int).T
    result = image[row, column]
    result[(np.abs(places - 0.5) > 0.5).any(axis=1)] = (255, 255, 255, 0)
    return result.reshape(*x.shape, 4)


def _draw_slanting_axis(canvas: Canvas, cube: Cube, start: np.ndarray, edge: np.ndarray, size: float) -> None:
    length = math.hypot(*edge)
    outward, reach = np.array([edge[1], -edge[0]]) / length, 0.0
    for place, text in labelled_ticks(replace(cube.depth, side="bottom"), length, size):
        if place * length > size:  # the corner belongs to the front face
            at, depth = start + place * edge, np.abs(outward) @ (text.width, 0.8 * text.height)
            canvas.line([at, at + 3 * outward], "black", 0.7)
            canvas.text(text, *(at + (5 + depth / 2) * outward))
            reach = max(reach, depth)
    label = typeset(cube.depth.label, size, length)
    middle = start + edge / 2 + (8 + reach + label.height / 2) * outward
    canvas.text(label, middle[0], middle[1], math.degrees(math.atan2(edge[1], edge[0])))
