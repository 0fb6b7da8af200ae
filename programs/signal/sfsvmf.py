import numpy as np

from rsfpy import Dataset, Fraction, Natural, program, require
from rsfpy.signal.adaptive_median import MedianScope, MedianWindow, adaptive_medians


@program
def svmf(
    data: Dataset,
    *,
    similarity: Dataset,
    window: MedianWindow,
    l1: Natural = 4,
    l2: Natural = 2,
    l3: Natural = 2,
    l4: Natural = 4,
    lambda1: Fraction = 0.15,
    lambda2: Fraction = 0.25,
    lambda3: Fraction = 0.75,
    lambda4: Fraction = 0.85,
    scope: MedianScope,
) -> Dataset:
    """Space-varying median filter along axis 1, which is shorter where the signal is more reliable.

    The lambdas are quantiles of the similarity within a slice. Between the middle two the length is nfw.

    Parameters
    ----------
    similarity : the reliability of each sample, such as its local similarity to the result of mf
    l1 : lengthen the window by this up to lambda1
    l2 : lengthen it by this up to lambda2
    l3 : shorten it by this above lambda3
    l4 : shorten it by this above lambda4
    lambda1 : the first quantile
    lambda2 : the second
    lambda3 : the third
    lambda4 : the fourth

    Examples
    --------
    sfspike n1=100 n2=8 k1=30 | sfsmooth rect1=9 > signal.rsf
    sfsaltpepper < signal.rsf inten=2 seed=1 | sfsvmf nfw=7 similarity=signal.rsf > out.rsf

    References
    ----------
    Chen, 2014, Deblending using a space-varying median filter: Exploration Geophysics, doi:10.1071/EG14051.
    """
    fits = similarity.expect("float").size == data.size
    require(fits, f"{similarity.name} has {similarity.sizes}, but {data.name} has {data.sizes}")
    require(lambda1 <= lambda2 <= lambda3 <= lambda4, "lambda1= to lambda4= must be in ascending order")
    longest, longer, shorter, shortest = window.lengths({"l1": l1, "l2": l2, "l3": l3, "l4": l4})
    n1, n2 = data.axis(1).n, data.axis(2).n
    ranks = np.array([lambda1, lambda2, lambda3, lambda4], np.float32) * np.float32(n1) * np.float32(n2)

    def lengths_of(number: int, _: np.ndarray) -> np.ndarray:
        plane = similarity.samples(number * n1 * n2, n1 * n2)
        lowest, low, high, highest = np.sort(plane)[np.minimum(ranks.astype(int), plane.size - 1)]
        s = plane.reshape(n2, n1)[scope.traces(data)]
        classes = [(s < low) & (s <= lowest), s < low, s > highest, s > high]
        return np.select(classes, [longest, longer, shortest, shorter], window.nfw | 1)

    return adaptive_medians(data, window, scope, lengths_of)
