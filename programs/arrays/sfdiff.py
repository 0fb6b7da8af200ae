import numpy as np

from rsfpy import Dataset, program, require, say


@program
def diff(data: Dataset, *, match: Dataset) -> Dataset:
    """Measure how far two datasets lie apart: the sum of their squared differences, as one sample.

    Parameters
    ----------
    match : the other dataset, with as many samples

    Examples
    --------
    sfspike n1=10 n2=3 k1=4 > other.rsf
    sfspike n1=10 n2=3 k1=5 | sfdiff match=other.rsf > energy.rsf
    """
    require(match.size == data.size, f"{match.name} has {match.sizes}, but {data.name} has {data.sizes}")
    pairs = zip(data.expect("float").blocks(0), match.expect("float").blocks(0), strict=True)
    total = sum(np.square(np.subtract(ours, other, dtype=float)).sum() for ours, other in pairs)
    say(f"the squared difference is {total:g}")
    return data.derive([total], [axis.replace(n=1) for axis in data.axes])
