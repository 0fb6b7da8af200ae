from pathlib import Path

from rsfpy import Dataset, Natural, NonNegative, PerAxis, program, require, say, write
from rsfpy.shaping.datasets import finite
from rsfpy.shaping.division import divide


@program
def ortho(
    data: Dataset,
    *,
    sig: Dataset,
    sig2: Path | None = None,
    rect_: PerAxis[Natural],
    niter: Natural = 100,
    eps: NonNegative = 0.0,
    verb: bool = False,
) -> Dataset:
    """Give back to a signal what a filter left of it in the noise, so that the two are locally orthogonal.

    The input is the removed noise. With w the smooth ratio noise/signal, the output is noise - w·signal.

    Parameters
    ----------
    sig : the estimated signal, as large as the input
    sig2 : write the better signal, signal + w·signal, to this file
    rect# : smoothing radius in samples (default: 1)
    niter : the most iterations
    eps : if above 0, weigh the division as divn does, so that weak samples count too
    verb : report the range of w

    References
    ----------
    Chen and Fomel, 2015, Random noise attenuation using local signal-and-noise orthogonalization.

    Examples
    --------
    sfspike n1=100 n2=8 k1=50 | sfsmooth rect1=4 > signal.rsf
    sfnoise < signal.rsf var=0.001 seed=1 | sfortho sig=signal.rsf sig2=more.rsf rect1=9 rect2=3 > less.rsf
    """
    require(sig.size == data.size, f"{sig.name} has {sig.sizes}; need {data.sizes}, as {data.name} has")
    noise = finite(data.expect("float").array, data)
    signal = finite(sig.expect("float").array, sig).reshape(noise.shape)
    leaked = divide(noise, signal, rect_, niter, eps)
    if verb:
        say(f"the weights are from {leaked.min():.3g} to {leaked.max():.3g}")
    leaked *= signal
    if sig2:
        write(sig2, data.derive(signal + leaked))
    return data.derive(noise - leaked)
