from rsfpy import Dataset, Operator, program, require, warn
from rsfpy.helix.files import finite_samples
from rsfpy.helix.trace_convolution import TraceConvolution


@program
def conv(
    data: Dataset, *, filt: Dataset, trans: bool = False, each: bool = False, adj: bool = False, lag: int = 1
) -> Operator:
    """Convolve each trace with a filter: out[i] = Σ filt[k]·in[i - k].

    The transient convolution takes the input as zero beyond its ends, and is longer than it by all of the
    filter's samples but one. The internal one keeps the input's length, and is zero wherever the filter
    would reach over an end.

    Parameters
    ----------
    filt : the filter
    trans : y for the transient convolution, n for the internal one
    each : filt= has a filter for each trace
    adj : apply the adjoint, which is correlation
    lag : with trans=n, the sample of the filter that lies at time zero, from 1

    References
    ----------
    Claerbout, Geophysical Image Estimation by Example, "Basic operators and adjoints".

    Examples
    --------
    sfspike n1=3 nsp=3 k1=1,2,3 mag=1,-2,0.5 > filter.rsf
    sfspike n1=40 n2=3 k1=20 | sfconv filt=filter.rsf lag=2 > internal.rsf
    sfspike n1=40 n2=3 k1=20 | sfconv filt=filter.rsf trans=y > transient.rsf
    """
    time, length, count = data.axis(1), filt.axis(1).n, filt.count(1)
    filters = finite_samples(filt).reshape(count, length)
    if each:
        require(count == data.count(1), f"{filt.name} has {count} filters for {data.count(1)} traces")
    elif count > 1:
        warn(f"{filt.name} has {count} filters, and only the first is used; each=y uses them all")
    if adj or not trans:
        require(length <= time.n, f"{filt.name} has n1={length}, but {data.name} has only n1={time.n}")
    model = time.replace(n=time.n - length + 1) if trans and adj else time
    return TraceConvolution(model, filters if each else filters[0], None if trans else lag)
