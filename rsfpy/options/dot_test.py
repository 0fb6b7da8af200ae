"""What dottest and cdottest share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rsfpy.data.dataset import Dataset
from rsfpy.runner.linear import linear_operator
from rsfpy.runner.parameters import Natural
from rsfpy.solvers.dot_test import dot_products


@dataclass(frozen=True)
class DotTest:
    """
    Parameters
    ----------
    dat, mod : files with the axes of the data and of the model; their values are not used
    seed : for the random numbers (default: new ones each time)
    """

    dat: Dataset
    mod: Dataset | None = None
    seed: Natural | None = None

    def run(self, source: Any, options: Mapping[str, Any], *kinds: str) -> str:
        operator = linear_operator(source, options, self.dat.expect(*kinds), self.mod)
        products = dot_products(operator, self.dat.count(len(operator.data_axes)), self.seed)
        forward, adjoint = (
            f"({p.real:.7g},{p.imag:.7g})" if self.dat.kind == "complex" else f"{p.real:.7g}"
            for p in products
        )
        return f" L[m]*d={forward}\nL'[d]*m={adjoint}\n"
