"""A gather as the fast transform sees it. This only draws the idea; lpradon has grids of its own."""

from typing import Literal

import numpy as np
from scipy.ndimage import map_coordinates

from rsfpy import Axis, Dataset, program

SIZE = 400
OPENING = 0.6  # radians; wider than lpradon's, so that the curvature shows


@program
def geometry(data: Dataset, *, domain: Literal["squares", "polar"]) -> Dataset:
    """Resample a gather in (t², x²), or in log-polar coordinates around a point above those."""
    time, offset = data.leading(2)
    first, length, width = time.o**2, time.last**2 - time.o**2, offset.last**2
    if domain == "squares":
        axes = [Axis(SIZE, first, length / SIZE, "t²", "s²"), Axis(SIZE, 0, width / SIZE, "x²", "km²")]
        s, y = np.meshgrid(axes[0].values, axes[1].values)
    else:
        axes = [Axis(SIZE, -0.25, 0.5 / SIZE, "ρ"), Axis(SIZE, -0.4, 0.8 / SIZE, "θ", "rad")]
        rho, theta = np.meshgrid(axes[0].values, axes[1].values)
        u, v = np.exp(rho) * np.cos(theta), np.exp(rho) * np.sin(theta)
        s, y = first + length * (u - 0.8) / 0.4, width * (0.5 + v / (2 * np.tan(OPENING / 2)))
    t, x = (np.sign(square) * np.sqrt(np.abs(square)) for square in (s, y))
    return Dataset(map_coordinates(data.array, [(x - offset.o) / offset.d, (t - time.o) / time.d]), axes)
