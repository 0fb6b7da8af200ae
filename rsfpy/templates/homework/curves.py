"""The operator of the assignment. Edit it: `scons` rebuilds what depends on it."""

import numpy as np

from rsfpy import Dataset, Operator, program
from rsfpy.operators import CurveSum, RadonAxes


def traveltime(tau: np.ndarray, p: np.ndarray, x: float) -> np.ndarray:
    return np.sqrt(tau**2 + (p * x) ** 2)


@program
def curves(data: Dataset, *, adj: bool = False, axes: RadonAxes) -> Operator:
    """Model a gather as a sum of curves, or with adj=y sum a gather along them."""
    return axes.operator(data, adj, lambda grid: CurveSum(grid, traveltime))
