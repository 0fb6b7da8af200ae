from rsfpy import Dataset, program
from rsfpy.options.stretching import Stretching


@program
def lmostretch(data: Dataset, *, stretching: Stretching) -> Dataset:
    """Linear moveout: stretch rule=lmo."""
    return stretching.run(data, "lmo")
