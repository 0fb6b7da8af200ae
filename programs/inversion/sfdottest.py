from typing import Any

from rsfpy import program
from rsfpy.options.dot_test import DotTest


@program
def dottest(operator: Any, /, *, test: DotTest, **options: Any) -> str:
    """Test a linear program's adjoint: for random m and d, the two products printed must agree.

    OPERATOR gets all other parameters, as in conjgrad. Single precision gives about six digits.
    """
    return test.run(operator, options, "float", "complex")
