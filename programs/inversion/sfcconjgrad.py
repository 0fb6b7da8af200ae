from typing import Any

from rsfpy import Dataset, program
from rsfpy.options.inversion import LeastSquares


@program
def cconjgrad(data: Dataset, operator: Any, /, *, inversion: LeastSquares, **options: Any) -> Dataset:
    """Least-squares inversion of complex data: conjgrad, under Madagascar's name for that case."""
    return inversion.run(data.expect("complex"), operator, options)
