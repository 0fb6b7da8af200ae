import numpy as np

from rsfpy import Axis, Dataset, program, require
from rsfpy.params.types import stretched
from rsfpy.signal.interpolation.curves import NewAxis, cubic_spline, in_order


@program(if_zero="check that the new axis overlaps the old, in the same units")
def spline(data: Dataset, *, output: NewAxis, fp: list[float] | None = None, sort: bool = False) -> Dataset:
    """Interpolate by a cubic spline onto a regular axis.

    An input with n1=2 is a table: each of its n2 rows is a coordinate and a value, and each table gives one
    trace. Any other input is resampled along axis 1. Beyond the ends the last cubic is continued.

    Parameters
    ----------
    fp : the slopes at the first and last point (default: a natural spline, with no curvature there)
    sort : y if the rows of the table are in no order

    Examples
    --------
    sfmath n1=11 output="sin(x1)" | sfspline n1=41 o1=0 d1=0.25 > out.rsf
    sfmath n1=2 n2=5 output="x2^(2-x1)" | sfspline n1=17 o1=0 d1=1 fp=1,0 > out.rsf
    """
    old = data.expect("float").axis(1)
    new = output.replacing(old)
    ends = None if fp is None else stretched(fp, 2, 0.0, "fp")

    def curve(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """y has a column for each trace."""
        if len(x) == 1:
            return np.repeat(y.T, new.n, axis=1).astype(np.float32)
        return cubic_spline(x, y, ends, new.values).T.astype(np.float32)

    def from_traces(traces: np.ndarray) -> np.ndarray:
        require(np.isfinite(traces).all(), f"{data.name} holds NaN or infinite values")
        rising = slice(None, None, 1 if old.d > 0 else -1)
        return curve(old.values[rising], traces.T[rising])

    def from_table(table: np.ndarray) -> np.ndarray:
        x, y = in_order(table[:, 0], table[:, 1], data.name, sort)
        repeated = np.diff(x, prepend=np.nan) == 0
        for at in x[repeated & (np.diff(y, prepend=0) != 0)]:
            require(False, f"{data.name} has two values at the coordinate {at:g}")
        return curve(x[~repeated], y[~repeated, None])

    if old.n == 2:
        return data.map(lambda tables: np.stack([from_table(t) for t in tables]), 2, axes=[new, Axis()])
    require(old.d, f"{data.name} has d1=0")
    return data.map(from_traces, 1, axes=[new])
