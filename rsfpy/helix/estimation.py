"""Filling gaps, and separating signal from noise, with prediction-error filters.

The methods are from Claerbout, Geophysical Image Estimation by Example, and Spitz, 1999, Pattern
recognition, spatial predictability, and subtraction of multiple events. Arrays have the shape
(..., n2, n1).
"""

from collections.abc import Callable

import numpy as np

from rsfpy.data.axis import Axis
from rsfpy.helix.convolution import HelixConvolution, HelixDivision
from rsfpy.helix.filter import HelixFilter, interior
from rsfpy.linear.conjugate_gradients import least_squares
from rsfpy.linear.elementary import Diagonal, Identity, Mask
from rsfpy.linear.operator import Operator
from rsfpy.linear.problem import Problem
from rsfpy.linear.stacks import hstack

Report = Callable[[float], None] | None


def fill(
    values: np.ndarray,
    known: np.ndarray,
    error: Operator,
    niter: int,
    eps: float = 0.0,
    report: Report = None,
) -> np.ndarray:
    """Minimise |E m|² + ε²|m|², changing only the unknown samples of m, which starts as `values`."""
    problem = Problem(error, np.zeros_like(values)[None], niter, report=report, trusted=True)
    return least_squares(problem, values[None], eps, weight=(~known).astype(np.float32))[0]


def fill_by_convolution(values: np.ndarray, known: np.ndarray, filter: HelixFilter, niter: int) -> np.ndarray:
    """`fill` with a filter A. Where it would reach over an edge, the sample itself stands for A m."""
    axes, grid = _axes(values), values.shape[::-1]
    filter = filter.on(grid)
    inside = interior(filter.offsets(len(grid)), grid)
    error = Mask(inside, axes) @ HelixConvolution(axes, filter) + Mask(~inside, axes)
    return fill(values, known, error, niter)


def fill_by_division(
    values: np.ndarray, known: np.ndarray, filter: HelixFilter, niter: int, eps: float
) -> np.ndarray:
    """m = p/A, where p minimises |K(m - d)|² + ε²|p|², and K keeps the known samples."""
    axes = _axes(values)
    keep = Diagonal(known.astype(np.float32), axes)
    return _preconditioned(keep, HelixDivision(axes, filter), keep.forward(values), niter, eps)


def separate(
    values: np.ndarray, signal: HelixFilter, noise: HelixFilter, niter: int, eps: float, report: Report = None
) -> np.ndarray:
    """The signal s that minimises |N(s - d)|² + ε²|S s|², for the filters S and N of signal and noise."""
    axes = _axes(values)
    whiten = HelixConvolution(axes, noise)
    return _preconditioned(whiten, HelixDivision(axes, signal), whiten.forward(values), niter, eps, report)


def separate_by_spitz(
    values: np.ndarray,
    data: HelixFilter,
    noise: HelixFilter,
    niter: int,
    eps: float,
    precondition: bool,
    report: Report = None,
) -> np.ndarray:
    """As `separate`, with S = D/N from the filter D of the data.

    Without preconditioning both terms are multiplied by N, so that nothing is divided:
    |N N(s - d)|² + ε²|D s|².
    """
    axes = _axes(values)
    whiten = HelixConvolution(axes, noise)
    if precondition:
        colour = whiten @ HelixDivision(axes, data)
        return _preconditioned(whiten, colour, whiten.forward(values), niter, eps, report)
    twice = whiten @ whiten
    problem = Problem(twice, twice.forward(values)[None], niter, report=report, trusted=True)
    return least_squares(problem, eps=eps, regulariser=HelixConvolution(axes, data) if eps else None)[0]


def _preconditioned(
    operator: Operator, colour: Operator, data: np.ndarray, niter: int, eps: float, report: Report = None
) -> np.ndarray:
    """m = P p, from the least solution of L P p + ε q = d.

    That is the minimum of |L m - d|² + ε²|p|², by the path that Claerbout's iterations take.
    """
    chain = operator @ colour
    if not eps:
        return colour.forward(
            least_squares(Problem(chain, data[None], niter, report=report, trusted=True))[0]
        )
    both = hstack([chain, eps * Identity(chain.data_axes)])
    solution = least_squares(Problem(both, data[None], niter, report=report, trusted=True))
    return colour.forward(both.model.separated(solution)[0][0])


def _axes(values: np.ndarray) -> list[Axis]:
    return [Axis(n) for n in values.shape[::-1]]
