"""Local slopes: Gauss-Newton iteration on the residual of plane-wave destruction.

Each step solves C'(p)u·Δp ≈ -C(p)u for a smooth Δp (Fomel, 2002, Applications of plane-wave destruction
filters), and is halved until the residual falls. For the shortest filter there is also a direct solution.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from rsfpy.compute import threads
from rsfpy.errors import require
from rsfpy.linear.vectors import energy, plus
from rsfpy.messages import progress
from rsfpy.planewave.destruction import Stencil
from rsfpy.planewave.kernels.quadratic import roots
from rsfpy.shaping.division import DIVISION_ARRAYS, divide, unit_scales
from rsfpy.signal.division import SmoothDivision

SLOPE_ARRAYS = DIVISION_ARRAYS + 4  # how many arrays of the data's size an estimate holds
_HALVINGS = 8


def local_slopes(
    values: np.ndarray,
    start: np.ndarray | float,
    stencil: Stencil,
    radii: Mapping[int, int],
    niter: int = 5,
    liter: int = 20,
    *,
    missing: np.ndarray | None = None,
    bounds: tuple[float, float] = (-math.inf, math.inf),
    eps: float = 0.0,
    report: Callable[[int, float], None] | None = None,
) -> np.ndarray:
    """The slope at each sample of a section or cube, after `niter` steps from `start`.

    Parameters
    ----------
    radii, liter, eps : the smoothing radii, iterations and balancing of each step's smooth division
    missing : true at the samples that are to be ignored
    bounds : the least and the greatest slope
    report : is given the number of each step, and the RMS residual after it
    """
    values, gain = in_range(values, missing)
    ignored = None if missing is None else stencil.touches(missing)
    slopes = np.full(values.shape, start, np.float32)
    residual = stencil.residual(values, slopes)
    misfit = energy(residual)
    for iteration in progress(niter):
        rates = stencil.residual(values, slopes, derivative=True)
        if ignored is not None:
            residual[ignored] = rates[ignored] = 0
        step = divide(residual, rates, radii, liter, eps * gain)
        before, trial = misfit, rates  # whose memory is free again
        for halving in range(_HALVINGS):
            plus(slopes, -(0.5**halving), step, trial)
            if bounds != (-math.inf, math.inf):
                np.clip(trial, *bounds, out=trial)
            misfit = energy(stencil.residual(values, trial, out=residual))
            if misfit < before:
                break
        slopes = trial
        del step
        if report:
            report(iteration + 1, math.sqrt(misfit / values.size) / gain)
    return slopes


def direct_slopes(
    values: np.ndarray, axis: int, radii: Mapping[int, int], liter: int, missing: np.ndarray | None = None
) -> np.ndarray:
    """The slopes of a cube along an axis, as the smooth ratio that solves each sample's quadratic equation.

    Chen, Fomel and Lu, 2013, Accelerated plane-wave destruction: Geophysics, 78, V1-V9.
    """
    shape, n1 = values.shape, values.shape[-1]
    traces = np.ascontiguousarray(in_range(values, missing)[0]).reshape(-1, n1)
    above, below = np.empty((1, *shape), np.float32), np.empty((1, *shape), np.float32)
    along = math.prod(shape[1 - axis : -1]), shape[-axis]
    threads.share(roots, len(traces), traces, *along, above.reshape(-1, n1), below.reshape(-1, n1))
    scales = unit_scales(_completed(below, axis))
    if missing is not None:
        ignored = _completed(Stencil(axis=axis).touches(missing), axis)
        above[0, ignored] = below[0, ignored] = 0
    return SmoothDivision(shape, radii, liter)(_completed(above, axis), below, scales, scales)[0]


def _completed(equations: np.ndarray, axis: int) -> np.ndarray:
    """The last trace has no neighbour. As in Madagascar, it borrows the equations of the third before it."""
    lines = np.moveaxis(equations, -axis, 0)
    lines[-1] = lines[max(0, len(lines) - 4)]
    return equations


def in_range(values: np.ndarray, missing: np.ndarray | None = None) -> tuple[np.ndarray, float]:
    """The values, scaled by a power of two if their squares would leave the range of floats, and that gain.

    Missing samples may hold NaN, which becomes zero.
    """
    if missing is not None:
        values = np.where(missing & ~np.isfinite(values), np.float32(0), values)
    peak = max(float(values.max()), -float(values.min()))
    require(math.isfinite(peak), "the data hold NaN or infinite values")
    if peak == 0 or 1e-8 < peak < 1e8:
        return values, 1.0
    exponent = -math.frexp(peak)[1]
    return np.ldexp(values, exponent), 2.0**exponent
