"""Exact common-offset cubes, after NMO, of a dipping plane and a point in a medium of constant velocity."""

import numpy as np

from rsfpy import Axis, Dataset, program

VELOCITY, FREQUENCY = 2.0, 14.0  # km/s, Hz
DEPTH = 0.65  # km, of the point, below the middle of the cube
PLANE = 1.15, np.array([0.3, 0.1])  # its zero-offset time in the middle, and the gradient of that time
AXES = (
    Axis(200, 0, 0.008, "Time", "s"),
    Axis(97, -1.2, 0.025, "Midpoint x", "km"),
    Axis(65, -0.8, 0.025, "Midpoint y", "km"),
)


@program
def model(*, h: float, azimuth: float, times: bool = False) -> Dataset:
    """Model the cube of one offset.

    Parameters
    ----------
    h, azimuth : the half-offset in km, and its direction in degrees from x toward y
    times : give the arrival times of the two events, and not the cube
    """
    half = h * np.array([np.cos(np.radians(azimuth)), np.sin(np.radians(azimuth))])
    midpoints = np.stack(np.meshgrid(AXES[1].values, AXES[2].values), axis=-1)
    path = sum(np.hypot(DEPTH, np.linalg.norm(midpoints + side * half, axis=-1)) for side in (-1, 1))
    point = np.sqrt(path**2 - 4 * h**2) / VELOCITY
    plane = np.sqrt((PLANE[0] + midpoints @ PLANE[1]) ** 2 - (half @ PLANE[1]) ** 2)
    if times:
        return Dataset([point, plane], AXES[1:], {"origin": "modelled"})
    phases = ((np.pi * FREQUENCY * (AXES[0].values - t[..., None])) ** 2 for t in (point, plane))
    return Dataset(sum((1 - 2 * phase) * np.exp(-phase) for phase in phases), AXES, {"origin": "modelled"})
