from rsfpy import Dataset, Natural, Operator, program, require
from rsfpy.data.header import MAX_AXIS_LENGTH
from rsfpy.signal.padding import EdgePadding


@program(keeps_nan=True)
def expand(
    data: Dataset,
    *,
    top: Natural = 0,
    bottom: Natural = 0,
    left: Natural | None = None,
    right: Natural | None = None,
) -> Operator:
    """Widen a model on axes 1 and 2 by repeating its edges, as for absorbing boundaries.

    As in Madagascar o1 and o2 stay, so the old samples get other coordinates; `put` can mend that.

    Parameters
    ----------
    top : samples to add before axis 1
    bottom : samples to add after axis 1
    left : traces to add before axis 2 (default: n2/2)
    right : traces to add after axis 2 (default: n2/2)

    Examples
    --------
    sfmath n1=10 n2=8 output="1.5+x1+x2" | sfexpand top=2 bottom=3 > wide.rsf
    """
    half = data.expect("float").axis(2).n // 2
    sides = (half if left is None else left, half if right is None else right)
    padding = EdgePadding(data.leading(2), [(top, bottom), sides])
    longest = max(axis.n for axis in padding.data_axes)
    require(
        longest <= MAX_AXIS_LENGTH, f"an axis would have {longest} samples; the limit is {MAX_AXIS_LENGTH}"
    )
    return padding
