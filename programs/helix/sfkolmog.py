import numpy as np

from rsfpy import Dataset, Natural, program, require
from rsfpy.compute.device import CPU
from rsfpy.helix.factorisation import kolmogoroff
from rsfpy.signal.lengths import even_fast_length

_ROUNDING = 1e-16  # of the peak power; a deeper notch in the spectrum of floats would only add aliasing


@program
def kolmog(data: Dataset, *, spec: bool = False, lag: Natural = 0, shift: int = 0) -> Dataset:
    """Replace each trace with the wavelet of minimum phase that has its spectrum, by Kolmogoroff's method.

    The transforms are circular, and hardly longer than the trace: pad a short one with zeros first.

    Parameters
    ----------
    spec : the input is a power spectrum from zero to Nyquist's frequency, and gives 2(n1 - 1) samples
    lag : make the wavelet symmetric over about this many samples around time zero, as a Ricker wavelet is
    shift : advance the wavelet by this many samples, circularly; a negative one shows times before zero

    References
    ----------
    Claerbout, Geophysical Image Estimation by Example, "Kolmogoroff spectral factorization"; Claerbout and
    Guitton, 2015, Ricker-compliant deconvolution.

    Examples
    --------
    sfspike n1=64 nsp=2 k1=10,11 mag=1,2 | sfkolmog > minimum.rsf
    """
    time = data.expect("float").axis(1)
    require(time.n > 1 or not spec, f"{data.name} has n1=1; a spectrum needs at least two frequencies")
    length = 2 * (time.n - 1) if spec else even_fast_length(time.n)
    require(lag <= length // 2 + 1, f"lag={lag} must be at most {length // 2 + 1} for n1={time.n}")
    time = time.replace(n=length) if spec else time

    def wavelets(traces: np.ndarray) -> np.ndarray:
        if spec:
            require(not (traces < 0).any(), f"{data.name} has negative values, so it is no power spectrum")
            power = traces.astype(float)
        else:
            power = abs(CPU.fft("rfft", traces.astype(float), length)) ** 2
            power += _ROUNDING * power.max(axis=1, keepdims=True)
        return np.roll(kolmogoroff(power, lag), -shift % length, axis=1)[:, : time.n]

    return data.map(wavelets, 1, axes=[time])
