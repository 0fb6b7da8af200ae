import numpy as np

from rsfpy import Dataset, Operator, Positive, program, require
from rsfpy.signal.fourier_filter import FourierFilter
from rsfpy.signal.lengths import even_fast_length


@program(if_zero="check that frequency= is in the units of 1/d1")
def imagsrc(
    data: Dataset, *, frequency: Positive | None = None, freq: Positive = 0.2, adj: bool = False
) -> Operator:
    """Convolve traces with π times the time integral of the wavelet of ricker1.

    One-step wave extrapolation, which is of first order in time, takes this as its source where the
    second-order wave equation takes a Ricker wavelet. The spectrum is that of ricker1 divided by 2if,
    with f in the units of 1/d1. The convolution is circular.

    Parameters
    ----------
    frequency : peak frequency of the Ricker wavelet, in Hz
    freq : its peak frequency as a fraction of Nyquist, if frequency= is not given
    adj : correlate with the wavelet, which changes the sign

    References
    ----------
    Sun, Fomel and Ying, 2016, Low-rank one-step wave extrapolation for reverse time migration:
    Geophysics, 81, S39-S54.

    Examples
    --------
    sfspike n1=100 n2=8 k1=30 | sfimagsrc frequency=20 > out.rsf
    """
    time = data.expect("float").axis(1)
    require(time.d, f"{data.name} has d1=0")
    peak = frequency or freq / (2 * time.d)
    f = np.fft.rfftfreq(even_fast_length(time.n), time.d)
    return FourierFilter([time], f / (2j * peak**2) * np.exp(1 - (f / peak) ** 2))
