import numpy as np

from rsfpy import Dataset, Natural, program
from rsfpy.signal.adaptive_median import MedianScope, MedianWindow, adaptive_medians, strength_class


@program
def tvmf(
    data: Dataset,
    *,
    window: MedianWindow,
    alpha: Natural = 2,
    beta: Natural = 0,
    gamma: Natural = 2,
    delta: Natural = 4,
) -> Dataset:
    """Time-varying median filter along axis 1, which removes spikes and spares strong events.

    A first filter of length nfw leaves amplitudes Y, whose mean over the slice is T. The input is then
    filtered with a longer window where Y is weak, and a shorter one where it is strong.

    Parameters
    ----------
    alpha : lengthen the window by this where Y < T/2; each of these four is raised by one if it is odd
    beta : lengthen it by this where Y is from T/2 to T
    gamma : shorten it by this where Y is from T to 2T
    delta : shorten it by this where Y is at least 2T

    Examples
    --------
    sfspike n1=100 n2=8 k1=30 | sfsmooth rect1=9 | sfsaltpepper inten=2 seed=1 | sftvmf nfw=7 > out.rsf

    References
    ----------
    Liu, Liu and Wang, 2009, A 1D time-varying median filter for seismic random, spike-like noise
    elimination: Geophysics, 74, V17-V24.
    """
    lengths = window.lengths({"alpha": alpha, "beta": beta, "gamma": gamma, "delta": delta})

    def lengths_of(_: int, traces: np.ndarray) -> np.ndarray:
        strength = window.strength(traces)
        return lengths[strength_class(strength, strength.mean(dtype=float))]

    return adaptive_medians(data, window, MedianScope(), lengths_of)
