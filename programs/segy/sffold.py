import math

import numpy as np

from rsfpy import Axis, Count, Dataset, Natural, program, require, say
from rsfpy.segy import keys
from rsfpy.segy.binning import MOST_BINS
from rsfpy.segy.tables import table_of


@program(if_zero="no trace falls in the bins; headerattr shows the range of each key")
def fold(
    data: Dataset,
    *,
    n1: Count,
    o1: float,
    d1: float,
    n2: Count,
    o2: float,
    d2: float,
    n3: Count,
    o3: float,
    d3: float,
    label1: str = "offset",
    label2: str = "cdp",
    label3: str = "iline",
    verbose: Natural = 1,
) -> Dataset:
    """Count the traces in the bins of three header keys, for a fold map or a stacking chart.

    The input is a file of trace headers, or traces that carry theirs. A trace goes to the nearest bin
    of each key, whose value is taken as it stands, without scalco.

    Parameters
    ----------
    n1 : bins of the first key
    o1 : centre of its first bin
    d1 : width of its bins
    n2 : bins of the second key
    o2 : centre of its first bin
    d2 : width of its bins
    n3 : bins of the third key
    o3 : centre of its first bin
    d3 : width of its bins
    label1 : the first key
    label2 : the second key
    label3 : the third key
    verbose : above 0, say how many traces lie outside the bins

    Examples
    --------
    sfmath n1=91 n2=12 output="x2%3" | sffold n1=3 o1=0 d1=1 n2=2 o2=0 d2=2 n3=1 o3=0 d3=9 > fold.rsf
    """
    table = table_of(data) or data.expect("int", "float")
    axes = [Axis(n1, o1, d1, label1), Axis(n2, o2, d2, label2), Axis(n3, o3, d3, label3)]
    names, sizes = keys.names_of(table), [n1, n2, n3]
    rows = [keys.row_of(axis.label, names, f"label{k}") for k, axis in enumerate(axes, 1)]
    require(d1 and d2 and d3, "d1=, d2= and d3= are widths of bins, and cannot be 0")
    require(math.prod(sizes) <= MOST_BINS, f"{n1} x {n2} x {n3} bins are too many; widen them")
    counts, outside = np.zeros(sizes[::-1], np.float32), 0
    for block in table.blocks(1):
        place = (block[:, rows] - np.array([o1, o2, o3])) / [d1, d2, d3]
        inside = ((place > -0.5) & (place + 0.5 < sizes)).all(axis=1)
        np.add.at(counts, tuple((place[inside] + 0.5).astype(int).T[::-1]), np.float32(1))
        outside += int(np.count_nonzero(~inside))
    if verbose and outside:
        say(f"{outside} of {table.count(1)} traces lie outside the bins")
    return Dataset(counts, axes)
