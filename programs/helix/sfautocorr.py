from pathlib import Path

from rsfpy import Dataset, program
from rsfpy.helix.factorisation import half_autocorrelation
from rsfpy.helix.files import read_filter, write_filter
from rsfpy.machine import require_memory


@program
def autocorr(data: Dataset, *, lag: Dataset | None = None, lagout: Path | None = None) -> Dataset:
    """The autocorrelation of a filter on a helix, in the form that wilson factors.

    The result holds the values at positive lags, without those that are zero. In its header, a0= is half
    of the value at lag zero.

    Parameters
    ----------
    lag : the input's lags, as integers (default: lag= in its header, or else 1, 2, 3, ...)
    lagout : write the result's lags to this file (default: they go in its header, which only rsfpy reads)

    References
    ----------
    Claerbout, 1998, Multidimensional recursive filters via a helix.

    Examples
    --------
    sfspike n1=2 nsp=2 k1=1,2 mag=-2.5,1 | sfautocorr lagout=lag.rsf > auto.rsf
    sfwilson verb=n < auto.rsf > factor.rsf
    """
    filter = read_filter(data, lag)
    require_memory(40 * len(filter.lags) ** 2, f"all pairs of {len(filter.lags)} coefficients")
    return write_filter(half_autocorrelation(filter), data, lagout)
