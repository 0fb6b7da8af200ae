from pathlib import Path

import numpy as np

from rsfpy import Axis, AxisNumber, Dataset, NonNegative, Operator, program, require, write
from rsfpy.data.dataset import shape_of, shared_or_each
from rsfpy.linear.basis_fit import BasisFit


@program
def lsfit(
    data: Dataset,
    *,
    fit: Dataset,
    coef: Path | None = None,
    weight: Dataset | None = None,
    dim: AxisNumber | None = None,
    linear: bool = True,
    eps: NonNegative = 0,
) -> Operator:
    """Least-squares regression: the sum of given functions that best fits the data.

    The coefficients c minimise ‖W(Fc - d)‖² + eps·‖c‖², and the output is Fc.

    Parameters
    ----------
    fit : the functions F: each on the first dim axes, one after another on the next
    coef : write the coefficients to this file
    weight : the weight W of each sample
    dim : how many axes make one fit; the others count separate fits (default: all)
    linear : one set of functions serves every fit; with n, fit= has a set for each
    eps : damping of the coefficients

    Examples
    --------
    sfmath n1=20 o1=1 n2=3 output="x1^x2" > powers.rsf
    sfmath n1=20 o1=1 n2=2 output="sqrt(x1+x2)" | sflsfit fit=powers.rsf dim=1 coef=c.rsf > parabolas.rsf
    """
    rank = dim or data.ndim
    axes, fits = data.expect("float").leading(rank), data.count(rank)
    length, functions = data.size // fits, fit.expect("float").axis(rank + 1).n
    alike = shape_of(fit.leading(rank)) == shape_of(axes)
    require(alike, f"{fit.name} has {fit.sizes}; its first {rank} axes must be those of {data.sizes}")
    require(linear or fit.count(rank + 1) == fits, f"linear=n needs {fits} sets of functions in {fit.name}")
    size = functions * length

    def basis(which: slice) -> np.ndarray:
        first, count = (0, 1) if linear else (which.start, which.stop - which.start)
        return fit.samples(first * size, count * size).reshape(count, functions, length)

    weights = None if weight is None else shared_or_each(weight.expect("float"), length, fits, "fits")
    operator = BasisFit(axes, basis, weights, eps)
    if coef is not None:
        found = data.kept().map(
            lambda block, which: operator.for_gathers(which).coefficients(block),
            rank,
            lambda which: which,
            axes=[Axis(functions, axes[0].o, axes[0].d)],
        )
        write(coef, found)
    return operator
