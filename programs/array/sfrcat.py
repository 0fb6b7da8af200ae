from rsfpy import Dataset, program
from rsfpy.options.joining import Joining


@program
def rcat(*files: Dataset, joining: Joining) -> Dataset:
    """Another name for cat."""
    return joining.apply(files)
