"""Matching one image to another by a smooth shift in time.

Fomel and Backus, 2003, Multicomponent seismic data registration by least squares;
Fomel and Jin, 2009, Time-lapse image registration using the local similarity attribute.
"""

from collections.abc import Callable, Mapping

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.errors import require
from rsfpy.messages import progress
from rsfpy.moveout.kernels.curves import splines
from rsfpy.moveout.resampling import spline_pivots
from rsfpy.shaping.division import unit_scales
from rsfpy.signal.division import SmoothDivision
from rsfpy.signal.interpolation.stencils import NEAREST, Stencil
from rsfpy.signal.kernels.points import read_points


class SplineTraces:
    """Traces as B-splines of 2·accuracy points, which die away beyond their ends.

    Times are given as [trace, ...], or as [1, ...] for all traces.
    """

    def __init__(self, traces: np.ndarray, time: Axis, accuracy: int) -> None:
        require(time.d != 0, "the input has d1=0; need the time step")
        self.time, self._stencil = time, Stencil("spline", 2 * accuracy)
        traces = np.ascontiguousarray(traces, np.float32).reshape(-1, time.n)
        if accuracy == 2:  # the same coefficients, without SciPy's import
            self._coefficients = splines(traces, 0, spline_pivots(time.n).astype(np.float32))[:, : time.n]
        else:
            self._coefficients = self._stencil.prefilter(traces, 1) if accuracy > 1 else traces

    def at(self, times: np.ndarray) -> np.ndarray:
        return self._read(self._coefficients, self._stencil, times, 0)

    def slopes_at(self, times: np.ndarray) -> np.ndarray:
        """The derivative, per sample: a shorter spline of the differences, half a sample on."""
        differences = np.diff(np.pad(self._coefficients, [(0, 0), (1, 1)]))
        return self._read(differences, Stencil("spline", self._stencil.nw - 1), times, 0.5)

    def _read(self, rows: np.ndarray, stencil: Stencil, times: np.ndarray, delay: float) -> np.ndarray:
        values = np.empty((len(rows), times[0].size), np.float32)
        step = len(rows) if len(times) == 1 else max(1, (1 << 14) // times[0].size)  # weights stay in cache
        for first in range(0, len(rows), step):
            some = slice(first, first + step)
            places = (times[some].reshape(-1, times[0].size) - self.time.o) / self.time.d + delay
            places = np.clip(places, -stencil.nw, self.time.n + stencil.nw)
            tables = []
            for starts, weights in stencil.at(places), NEAREST.at(np.zeros_like(places)):
                tables += [starts, weights.astype(np.float32)]
            read_points(np.ascontiguousarray(rows[some, None]), *tables, values[some])
        return values.reshape(len(rows), *times.shape[1:])


def register(
    moving: SplineTraces,
    fixed: np.ndarray,
    times: np.ndarray,
    shifts: np.ndarray,
    radii: Mapping[int, int],
    gain_radii: Mapping[int, int] | None,
    nliter: int,
    niter: int,
    report: Callable[[int, float], None] | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The smooth shifts w and gains A with A·moving(times + w) ≈ fixed, by Gauss-Newton steps from `shifts`.

    Without `gain_radii` the gains are 1. `report` is given each step's number and the RMS misfit before it.
    """
    shifts, gains = shifts.astype(float), np.ones_like(fixed)
    for_shifts = SmoothDivision(fixed.shape, radii, niter)
    for_gains = None if gain_radii is None else SmoothDivision(fixed.shape, gain_radii, niter)
    for step in progress(nliter):
        read = (times + shifts).reshape(-1, len(times))
        warped, slopes = moving.at(read).reshape(fixed.shape), moving.slopes_at(read).reshape(fixed.shape)
        if for_gains:
            gains = _projection(for_gains, fixed, warped)
            # The best gain changes with the shift too.
            rates = _projection(for_gains, fixed - 2 * gains * warped, warped, slopes)
            slopes = gains * slopes + rates * warped
        misfit = gains * warped - fixed
        if report:
            report(step + 1, float(np.sqrt(np.mean(np.square(misfit, dtype=float)))))
        shifts -= moving.time.d * _projection(for_shifts, misfit, slopes)
    return shifts.astype(np.float32), gains


def _projection(
    division: SmoothDivision, values: np.ndarray, onto: np.ndarray, factor: np.ndarray | None = None
) -> np.ndarray:
    """The smooth ratio of values·factor to onto², where `onto` is the default factor."""
    scale = unit_scales(onto[None]).item()
    above = ((values * scale) * ((onto if factor is None else factor) * scale))[None]
    return division(above, np.square(onto * scale)[None], unit_scales(above))[0]
