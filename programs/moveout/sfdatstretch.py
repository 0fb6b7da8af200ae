from rsfpy import Dataset, Operator, program
from rsfpy.data.dataset import shared_or_each
from rsfpy.moveout.stretching import Stretching, Warp


@program(if_zero="check that datum= is in the units of axis 1")
def datstretch(data: Dataset, *, datum: Dataset, v0: float | None = None, stretching: Stretching) -> Operator:
    """Shift each trace in time, as for a new datum.

    The output at time τ is the input at t = τ + h, where h is the trace's shift.

    Parameters
    ----------
    datum : the shift of each trace, in the units of axis 1; a positive one moves it earlier
    v0 : a velocity to note in the output's header; it moves no sample

    Examples
    --------
    sfmath n1=8 output=0.003*x1 > shifts.rsf
    sfspike n1=100 n2=8 d2=0.02 k1=60 | sfdatstretch datum=shifts.rsf > out.rsf
    """
    header = {} if v0 is None else {"v0": v0}
    warp = Warp(forward=lambda t, h: t - h, inverse=lambda tau, h: tau + h, header=header, either_way=True)
    shifts = shared_or_each(datum.expect("float"), 1, data.count(1), "traces")
    return stretching.operator(data, "dat", warp, shifts)
