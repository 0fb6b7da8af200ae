import numpy as np

from rsfpy import Count, Dataset, Natural, NonNegative, program, say
from rsfpy.signal.adaptive_median import MedianScope, MedianWindow, adaptive_medians, strength_class


@program
def tsmf(
    data: Dataset,
    *,
    window: MedianWindow,
    l1: Natural = 2,
    l2: Natural = 0,
    l3: Natural = 2,
    l4: Natural = 4,
    ael: NonNegative = 0,
    N: Count | None = None,
    scope: MedianScope,
    verb: bool = False,
) -> Dataset:
    """Two-step median filter along axis 1: tvmf, with control of its level T. It is used to deblend.

    Parameters
    ----------
    l1 : lengthen the window by this where the first filter leaves less than T/2
    l2 : lengthen it by this from T/2 to T
    l3 : shorten it by this from T to 2T
    l4 : shorten it by this from 2T on
    ael : the level T; 0 takes the mean amplitude that the first filter leaves
    N : the number of samples to count in that mean (default: all that are filtered)
    verb : print the level of each slice

    Examples
    --------
    sfspike n1=100 n2=8 k1=30 | sfsmooth rect1=9 | sfsaltpepper inten=2 seed=1 | sftsmf nfw=7 > out.rsf

    References
    ----------
    Liu, Liu and Wang, 2009, Geophysics, 74, V17-V24. Chen, 2014, Deblending using a space-varying median
    filter: Exploration Geophysics, doi:10.1071/EG14051.
    """
    lengths = window.lengths({"l1": l1, "l2": l2, "l3": l3, "l4": l4})

    def lengths_of(_: int, traces: np.ndarray) -> np.ndarray:
        strength = window.strength(traces)
        level = ael or strength.sum(dtype=float) / (N or strength.size)
        if verb:
            say(f"level {level:g}")
        return lengths[strength_class(strength, level)]

    return adaptive_medians(data, window, scope, lengths_of)
