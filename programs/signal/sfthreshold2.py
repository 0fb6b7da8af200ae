import numpy as np

from rsfpy import Dataset, Percent, program, require, say
from rsfpy.data.dataset import shared, shared_or_each
from rsfpy.signal.thresholds import place_keeping, thresholded


@program
def threshold2(
    data: Dataset, *, pclip: Percent = 99, thr: Dataset | None = None, verb: bool = False
) -> Dataset:
    """Soft thresholding of each slice (axes 1 and 2) at a percentile of its own amplitudes.

    Every amplitude is lowered by that level, but not below zero. Signs and phases are kept.

    Parameters
    ----------
    pclip : percentage of the samples that remain nonzero
    thr : that percentage for each slice, in place of pclip=
    verb : print the level of each slice

    Examples
    --------
    sfmath n1=20 n2=8 n3=2 output="sin(x1+x2)*(1+x3)" | sfthreshold2 pclip=25 > out.rsf

    References
    ----------
    Donoho, 1995, De-noising by soft-thresholding: IEEE Transactions on Information Theory, 41, 613-627.
    """
    percents = shared(np.array([pclip]))
    if thr is not None:
        valid = ((thr.expect("float").array >= 0) & (thr.array <= 100)).all()
        require(valid, f"{thr.name} must hold percentages, from 0 to 100")
        percents = shared_or_each(thr, 1, data.count(2), "slices")

    def shrunk(plane: np.ndarray, percent: float) -> np.ndarray:
        place = place_keeping(plane.size, percent)
        level = np.partition(np.abs(plane), place, axis=None)[place]
        if verb:
            say(f"threshold {level:g}")
        return thresholded(plane, level)

    return data.expect("float", "complex").map(
        lambda planes, kept: np.stack(list(map(shrunk, planes, kept[:, 0].tolist()))), 2, percents
    )
