import numpy as np

from rsfpy import Dataset, program
from rsfpy.arrays.join import join
from rsfpy.errors import require
from rsfpy.runner.parameters import AxisNumber, Natural


@program
def cat(
    *files: Dataset,
    axis: AxisNumber = 3,
    o: float | None = None,
    d: float | None = None,
    order: list[Natural] | None = None,
    space: bool = False,
    nspace: Natural | None = None,
) -> Dataset:
    """Join datasets along an axis: standard input, if there is one, and then the files named.

    Parameters
    ----------
    axis : the axis that grows
    o, d : its origin and step (default: those of the first dataset)
    order : take the inputs in this order, counting them from 0
    space, nspace : put zeros between the inputs, and how many (default: about 5% of their length)
    """
    require(files, "need an input: use < file.rsf, a pipe, or name the files")
    order = order or list(range(len(files)))
    require(
        sorted(order) == list(range(len(files))), f"order= must name each of the {len(files)} inputs once"
    )
    parts, own = [files[k] for k in order], files[0].axis(axis)
    total = sum(part.axis(axis).n for part in parts)
    if gap := space and (total // (20 * len(parts)) + 1 if nspace is None else nspace):
        rows = parts[0].count(axis) * gap
        blank = np.zeros(parts[0].size // parts[0].count(axis - 1), parts[0].dtype)
        zeros = parts[0].derive(
            lambda: (blank for _ in range(rows)), parts[0].axes_with(axis, own.replace(n=gap))
        )
        parts, total = [item for part in parts for item in (zeros, part)][1:], total + gap * (len(parts) - 1)
    return join(parts, axis, own.replace(n=total, o=own.o if o is None else o, d=own.d if d is None else d))
