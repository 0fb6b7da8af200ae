import numpy as np

from rsfpy import Axis, Count, Dataset, Fraction, Natural, program, say
from rsfpy.compute.threads import each
from rsfpy.signal.kernels.sifting import sift

_MOST_MODES = 64  # each has about half the extrema of the one before, so only rounding could make more


def _live(trace: np.ndarray) -> slice:
    """The samples between the mutes, in which splines would swing without bound. A lone zero is no mute."""
    first, last = (int(np.argmax(end != 0)) for end in (trace, trace[::-1]))
    return slice(first * (first > 1), len(trace) - last * (last > 1))


@program
def emd(
    data: Dataset,
    *,
    mimf: Natural = 0,
    threshold: Fraction = 0.05,
    tolerance: Fraction = 0.05,
    miter: Count = 1000,
) -> Dataset:
    """Empirical mode decomposition: split a trace into oscillations, the fastest first, and a residual.

    They lie on axis 2, and their sum is the trace. A mode is sifted out by taking away, again and again,
    the mean of the splines through the maxima and through the minima. Several traces go on from axis 3;
    each then has mimf modes, or log2(n1), of which the last may be zeros.
    Muted ends stay zero. As in Madagascar, the output's time counts from the first sample.

    Parameters
    ----------
    mimf : the greatest number of modes; 0 for as many as there are
    threshold : a mode is found when that mean is below this share of the amplitude
    tolerance : the share of the samples at which it may still be greater
    miter : the greatest number of siftings for a mode

    Examples
    --------
    sfmath n1=200 output="sin(x1)+sin(0.2*x1)" | sfemd > modes.rsf

    References
    ----------
    Huang et al., 1998, The empirical mode decomposition and the Hilbert spectrum for nonlinear and
    non-stationary time series analysis: Proceedings of the Royal Society of London A, 454, 903-995.
    Rilling, Flandrin and Gonçalvès, 2003, On empirical mode decomposition and its algorithms.
    """
    time, single = data.expect("float").axis(1), data.count(1) == 1
    if time.o:
        say(f"the modes start at o1=0; `put o1={time.o:g}` gives them the input's times")
        time = time.replace(o=0)
    most = mimf or (_MOST_MODES if single else time.n.bit_length() - 1)

    def decomposed(trace: np.ndarray) -> np.ndarray:
        residual, work = trace.astype(float), np.empty((4, 2, time.n + 4))
        modes: list[np.ndarray] = []
        live = _live(trace)
        while len(modes) < most:
            mode = residual.copy()
            if not (sift(mode[live], threshold, tolerance, miter, work) and mode.any()):
                break
            modes.append(mode)
            residual -= mode
        return np.vstack([*modes, np.zeros((0 if single else most - len(modes), time.n)), residual])

    if single:
        modes = decomposed(data.array)
        return data.derive(modes, [time, Axis(len(modes))])
    axes = [time, Axis(most + 1)]
    return data.map(lambda traces: np.stack(each(decomposed, traces)), 1, axes=axes)
