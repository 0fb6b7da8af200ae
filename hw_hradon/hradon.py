"""The hyperbolic Radon transform of the assignment. Edit it: `scons` rebuilds what depends on it."""

import numpy as np

from rsfpy import Dataset, Operator, program
from rsfpy.operators import CurveSum, HalfDerivative, RadonAxes, RadonGrid


def traveltime(tau: np.ndarray, p: np.ndarray, x: float) -> np.ndarray:
    """When the event with zero-offset time tau and slowness p reaches the offset x."""
    return np.sqrt(tau**2 + (p * x) ** 2)


def modelling(grid: RadonGrid) -> Operator:
    """Panel to gather: draw every curve, then take the half derivative. `A @ B` applies B first.

    Each operator knows its adjoint, so their product does too.
    """
    return HalfDerivative(grid.data_axes, grid.device) @ CurveSum(grid, traveltime)


@program
def hradon(data: Dataset, *, adj: bool = False, axes: RadonAxes) -> Operator:
    """Hyperbolic Radon transform.

    Parameters
    ----------
    adj : y takes a gather to its panel; n models a gather
    """
    return axes.operator(data, adj, modelling)


if __name__ == "__main__":
    hradon.main()
