from rsfpy import Count, Dataset, Operator, program
from rsfpy.signal.running_sums import CentredBox


@program
def mean(data: Dataset, *, nfw: Count, boundary: bool = False, adj: bool = False) -> Operator:
    """Running mean along axis 1, the linear counterpart of mf.

    Parameters
    ----------
    nfw : length of the window in samples; an even number is raised by one
    boundary : continue each trace with its end samples, instead of with zeros
    adj : apply the adjoint, which differs only with boundary=y

    Examples
    --------
    sfspike n1=100 n2=8 k1=3 | sfmean nfw=9 boundary=y > out.rsf
    """
    return CentredBox(data.expect("float").axis(1), nfw // 2, boundary)
