"""Kirchhoff sums that are sorted by the dip of the reflector that each trace would image.

Lengths are in metres, times in samples of the data, and angles in degrees.
"""

import math
from typing import NamedTuple

import numpy as np

from rsfpy.compute.jit import inner, kernel


class Recording(NamedTuple):
    origin: float  # the time of the first sample
    dx: float
    dy: float
    shift: float  # from a trace's place to its midpoint, in half-offsets
    antialias: bool


class Cells(NamedTuple):
    """The ranges of the first angle, and of the second, each as origin, step and count."""

    first: tuple[float, float, int]
    second: tuple[float, float, int]
    polar: bool  # whether they are dip and azimuth, and not the angles along x and y
    sign: float  # of the first angle, for a trace at larger x
    limits: tuple[float, float]  # the largest tangents along x and y
    middles: np.ndarray  # [cell, 2]: the tangents at the middle of each cell
    weights: np.ndarray


@inner
def _midpoint(z: float, h: float, tan_x: float, tan_y: float) -> tuple[float, float]:
    """From above a reflecting point to the midpoint that records it."""
    if h == 0:
        return z * tan_x, z * tan_y
    slant = math.sqrt(1 + tan_y * tan_y)  # the rays lie in a plane that leans so
    depth, t = z * slant, tan_x / slant
    secant2, ratio = 1 + t * t, 2 * h / depth
    q = ratio / (secant2 + math.hypot(secant2, ratio * t))  # the tangent of the angle of reflection
    return depth * t * (1 + q * q) / max(1 - (t * q) ** 2, 1e-30), z * tan_y


@inner
def _bin(angle: float, axis: tuple[float, float, int], circular: bool) -> int:
    origin, step, count = axis
    at = (angle - origin) / step + 0.5
    at = at % (360 / abs(step)) if circular else at
    return int(at) if 0 <= at < count else -1


@inner
def _cell(tan_x: float, tan_y: float, cells: Cells) -> int:
    """The cell that holds a dip, or -1."""
    if cells.polar:
        dip, azimuth = math.atan(math.hypot(tan_x, tan_y)), math.atan2(tan_x, tan_y)
    else:
        dip, azimuth = math.atan(cells.sign * tan_x), math.atan(tan_y)
    dip, azimuth = math.degrees(dip), math.degrees(azimuth)
    i, j = _bin(dip, cells.first, False), _bin(azimuth, cells.second, cells.polar)
    if cells.polar and min(i, j) < 0:
        i, j = _bin(-dip, cells.first, False), _bin(azimuth + 180, cells.second, True)
    return j * cells.first[2] + i if min(i, j) >= 0 else -1


@inner
def _triangle(trace: np.ndarray, centre: float, width: float, value: float) -> float:
    """The sum under a triangle, of which `value` times as much is also added to the trace."""
    total = 0.0
    for k in range(int(centre - width) + 1, int(centre + width) + 1):
        tap = width - abs(k - centre)
        total += tap * trace[k]
        if value:
            trace[k] += tap * value
    return total


@inner
def _span(middle: float, reach: float, step: float, count: int) -> tuple[int, int]:
    """The traces within reach of a place, and one more at each end."""
    low, high = (middle - reach) / step - 1, (middle + reach) / step + 2
    return int(min(max(low, 0.0), count)), int(min(max(high, 0.0), count))


@kernel
def sum_by_dip(
    start: int,
    stop: int,
    adjoint: bool,
    x: float,
    y: float,
    times: np.ndarray,
    speeds: np.ndarray,
    offsets: np.ndarray,
    recording: Recording,
    cells: Cells,
    nodes: np.ndarray,
    bins: np.ndarray,
    data: np.ndarray,
    by_dip: np.ndarray,
    by_offset: np.ndarray,
    energy: np.ndarray,
) -> None:
    """Add to by_dip[time, cell], by_offset[offset, time] and energy[time], for the image trace at x, y.

    A cell takes the mean of its traces of data[offset, y, x, time], or if it has none interpolates
    among the three around its middle. The `adjoint` spreads `by_offset` over the data.
    `nodes`[y, x, 5] and `bins`[cell, 2] are scratch.
    """
    _, lines, traces, length = data.shape
    dx, dy = recording.dx, recording.dy
    for i in range(start, stop):
        v = speeds[i]
        z = max(v * times[i] / 2, 1e-6 * dx)
        for number in range(len(offsets) if times[i] >= 0 else 0):
            h = offsets[number]
            above = x - recording.shift * h
            reach = z * cells.limits[0] + abs(h)
            (x0, x1), (y0, y1) = _span(above, reach, dx, traces), _span(y, z * cells.limits[1], dy, lines)
            for cell in range(len(bins)):
                bins[cell, 0] = bins[cell, 1] = 0.0
            for iy in range(y0, y1):
                for ix in range(x0, x1):
                    along, across = ix * dx - above, iy * dy - y
                    down, up = (
                        math.sqrt(z * z + across * across + (along - h) ** 2),
                        math.sqrt(z * z + across * across + (along + h) ** 2),
                    )
                    px, steep = (along - h) / down + (along + h) / up, 1 / down + 1 / up
                    centre, width, gain = (down + up) / v - recording.origin, 1.0, 1.0
                    if recording.antialias:
                        width += math.hypot(px, across * steep) * dx / v
                        gain = 1 / (1 + 2 * width) ** 2
                    spare = 0 if recording.antialias else 1  # interpolation may come up to the ends
                    if not (centre - width > -spare - 1e-6 and centre + width < length - 1 + spare - 1e-6):
                        centre, width, gain = 1.0, 0.0, 0.0
                    value = gain * _triangle(data[number, iy, ix], centre, width, 0.0) if not adjoint else 0.0
                    cell, node = _cell(px / (z * steep), across / z, cells), nodes[iy, ix]
                    node[0], node[1], node[2], node[3], node[4] = value, centre, width, gain, cell
                    if cell >= 0:
                        bins[cell, 0] += value
                        bins[cell, 1] += 1
            for cell in range(len(bins)):
                weight, value = cells.weights[cell], 0.0
                if bins[cell, 1]:
                    value = weight * bins[cell, 0] / bins[cell, 1]
                elif weight:
                    along, across = _midpoint(z, h, cells.middles[cell, 0], cells.middles[cell, 1])
                    fx, fy = (above + along) / dx, (y + across) / dy
                    if not (x0 <= fx <= x1 - 1 and y0 <= fy <= y1 - 1):
                        continue
                    ix, iy, toward = int(fx), int(fy), 1
                    fx, fy = fx - ix, fy - iy
                    if fx + fy > 1:  # the other half of the square
                        ix, iy, fx, fy, toward = ix + 1, iy + 1, 1 - fx, 1 - fy, -1
                    for jy, jx, part in ((iy, ix, 1 - fx - fy), (iy, ix + toward, fx), (iy + toward, ix, fy)):
                        if part and adjoint:
                            nodes[jy, jx, 0] += weight * part
                        elif part:
                            value += weight * part * nodes[jy, jx, 0]
                if not adjoint:
                    by_dip[i, cell] += value
                    by_offset[number, i] += value
                    energy[i] += value * value
            for iy in range(y0, y1 if adjoint else 0):
                for ix in range(x0, x1):
                    node = nodes[iy, ix]
                    cell = int(node[4])
                    weight = node[0] + (cells.weights[cell] / bins[cell, 1] if cell >= 0 else 0.0)
                    _triangle(data[number, iy, ix], node[1], node[2], weight * node[3] * by_offset[number, i])
