"""Two crossing sets of events: a cascade of two destruction filters, and the slopes that make it vanish.

Fomel, 2002, Applications of plane-wave destruction filters.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from rsfpy.linear.elementary import Diagonal
from rsfpy.linear.operator import Operator
from rsfpy.linear.vectors import energy
from rsfpy.messages import progress
from rsfpy.planewave.destruction import Destruction, Stencil
from rsfpy.planewave.slopes import in_range
from rsfpy.shaping.regression import regress

TWO_SLOPE_ARRAYS = 36  # how many arrays of a section's size an estimate holds
_ITERATIONS, _HALVINGS = 100, 8


def margin(first: Stencil, second: Stencil) -> int:
    """How many samples at each end of a trace a cascade leaves out."""
    return 2 * max(each.order * each.stretch for each in (first, second))


def interior(shape: tuple[int, ...], first: Stencil, second: Stencil) -> np.ndarray:
    """One where both filters of a cascade lie within the section, and zero elsewhere."""
    inside, ends = np.zeros(shape, np.float32), margin(first, second)
    inside[:-2, ends:-ends] = 1
    return inside


def cascade(slopes: np.ndarray, first: Stencil, second: Stencil) -> Operator:
    """C(slopes[1])·C(slopes[0]), which destroys the events of both slopes."""
    inner, outer = Destruction(slopes[0], first), Destruction(slopes[1], second)
    return Diagonal(interior(slopes[0].shape, first, second), outer.data_axes) @ outer @ inner


def two_slopes(
    values: np.ndarray,
    start: np.ndarray,
    stencils: tuple[Stencil, Stencil],
    radii: Mapping[int, int],
    niter: int = 5,
    *,
    missing: np.ndarray | None = None,
    both: bool = True,
    keep_signs: bool = False,
    report: Callable[[int, float], None] | None = None,
) -> np.ndarray:
    """slopes[2, n2, n1] of a section, after `niter` Gauss-Newton steps from `start`.

    Parameters
    ----------
    radii : the smoothing radius of each step on axes 1 and 2
    missing : true at the samples that are to be ignored
    both : if false, the second slope stays as it starts
    keep_signs : no slope crosses zero
    report : is given the number of each step, and the RMS residual after it
    """
    (values, gain), (first, second) = in_range(values, missing), stencils
    inside = interior(values.shape, first, second)
    slopes, free = start.astype(np.float32), 2 if both else 1
    usable = np.ones_like(inside) if missing is None else ~second.touches(first.touches(missing))
    weighting = Diagonal(usable / np.float32(math.sqrt(free)))  # the rates together have unit RMS

    def destroyed(slopes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        once = first.residual(values, slopes[0])
        return once, second.residual(once, slopes[1]) * inside

    once, residual = destroyed(slopes)
    for iteration in progress(niter):
        rates = [second.residual(first.residual(values, slopes[0], derivative=True), slopes[1])]
        if both:
            rates.append(second.residual(once, slopes[1], derivative=True))
        step = regress(np.stack(rates) * inside, -residual, radii, _ITERATIONS, weighting)
        before, trial = energy(residual), slopes.copy()
        for halving in range(_HALVINGS):
            trial[:free] = slopes[:free] + 0.5**halving * step
            if keep_signs:
                np.copyto(trial, slopes, where=np.sign(trial) != np.sign(slopes))
            once, residual = destroyed(trial)
            if energy(residual) < before:
                break
        slopes = trial
        if report:
            report(iteration + 1, math.sqrt(energy(residual) / values.size) / gain)
    return slopes
