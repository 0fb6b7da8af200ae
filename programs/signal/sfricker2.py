from typing import Annotated

import numpy as np

from rsfpy import Bounds, Dataset, Natural, NonNegative, Operator, Positive, program, require
from rsfpy.programs.signal.sfricker1 import ricker1
from rsfpy.signal.varying_wavelet import VaryingRicker


def _along_time(side: Dataset, length: int) -> np.ndarray:
    require(side.axis(1).n == length, f"{side.name} has n1={side.axis(1).n}; need the input's {length}")
    first = side.expect("float").samples(0, length)
    alike = all((traces == first).all() for traces in side.blocks(1))
    require(alike, f"the traces of {side.name} differ; need one that serves every trace of the input")
    return first.astype(float)


@program(if_zero="check that the frequency is in the units of 1/d1")
def ricker2(
    data: Dataset,
    *,
    tfreq: Dataset | None = None,
    tphase: Dataset | None = None,
    frequency: Positive | None = None,
    freq: Positive = 0.2,
    norm: bool = False,
    esp: NonNegative = 0,
    hiborder: Natural = 6,
    hibref: Annotated[float, Bounds(0.5, 1)] = 1,
    adj: bool = False,
) -> Operator:
    """Convolve traces with a Ricker wavelet whose frequency and phase change with time.

    Each input sample sends out the wavelet of its own time, whose peak at zero phase is one.
    Without tfreq= and tphase= this is ricker1, whose wavelet is one at the peak of its spectrum instead.

    Parameters
    ----------
    tfreq : peak frequency in Hz, for each sample of a trace
    tphase : phase in degrees, for each sample of a trace (default: 0)
    frequency : peak frequency in Hz, without tfreq=
    freq : peak frequency as a fraction of Nyquist, without either of those
    norm : divide each wavelet by its greatest value, which changes with the phase
    esp : with norm=y, add this to that divisor
    hiborder : order of the Hilbert transform that turns the phase
    hibref : the value of sin²ω at which that transform is exact
    adj : apply the adjoint

    Examples
    --------
    sfmath n1=300 d1=0.004 output="40-20*x1" > frequency.rsf
    sfmath n1=300 d1=0.004 output="60*x1" > phase.rsf
    sfspike n1=300 n2=3 nsp=2 k1=50,250 | sfricker2 tfreq=frequency.rsf tphase=phase.rsf > out.rsf

    References
    ----------
    Margrave, 1998, Theory of nonstationary linear filtering in the Fourier domain with application to
    time-variant filtering: Geophysics, 63, 244-259.
    """
    time = data.expect("float").axis(1)
    if tfreq is None and tphase is None:
        return ricker1.operator(data, frequency=frequency, freq=freq)
    require(time.d != 0, f"{data.name} has d1=0")
    frequencies = (
        np.full(time.n, frequency or freq / (2 * time.d)) if tfreq is None else _along_time(tfreq, time.n)
    )
    phases = np.zeros(time.n) if tphase is None else _along_time(tphase, time.n)
    return VaryingRicker(time, frequencies, phases, hiborder, hibref, esp if norm else None)
