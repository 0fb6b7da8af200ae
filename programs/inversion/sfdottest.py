from typing import Any

from rsfpy import Dataset, program
from rsfpy.runner.linear import linear_operator
from rsfpy.runner.parameters import Natural
from rsfpy.solvers.dot_test import dot_products


@program
def dottest(
    operator: Any, *, dat: Dataset, mod: Dataset | None = None, seed: Natural | None = None, **options: Any
) -> str:
    """Test a linear program's adjoint: for random m and d, the two products printed must agree.

    OPERATOR gets all other parameters, as in conjgrad. Single precision gives about six digits.

    Parameters
    ----------
    dat, mod : files with the axes of the data and of the model; their values are not used
    seed : for the random numbers (default: new ones each time)
    """
    linear = linear_operator(operator, options, dat.expect("float", "complex"), mod)
    products = dot_products(linear, dat.count(len(linear.data_axes)), seed)
    forward, adjoint = (f"{p if dat.kind == 'complex' else p.real:.7g}" for p in products)
    return f" L[m]*d={forward}\nL'[d]*m={adjoint}\n"
