import numpy as np

from rsfpy import Count, Dataset, Natural, PerAxis, program, say
from rsfpy.shaping.datasets import finite
from rsfpy.shaping.division import local_similarity, unit_scales


@program
def focus(
    data: Dataset,
    *,
    dim: Count | None = None,
    rect_: PerAxis[Natural],
    niter: Natural = 100,
    verb: bool = False,
) -> Dataset:
    """A local measure of focusing: the similarity of the squared input to a constant.

    It is the local form of 1/varimax, scaled as by `similarity`: 1 where the energy is even, and down to
    1/16 where it is gathered in a few samples. So the best focus is its minimum.

    Parameters
    ----------
    dim : this many axes make a record, and each record is measured alone (default: all)
    rect# : smoothing radius in samples (default: 1)
    niter : the most iterations of each of the two divisions
    verb : report the number of records

    References
    ----------
    Fomel, Landa and Taner, 2007, Poststack velocity analysis by separation and imaging of seismic
    diffractions.

    Examples
    --------
    sfspike n1=100 n2=8 k1=50 | sfsmooth rect1=4 | sffocus rect1=20 dim=1 > out.rsf
    """
    rank = min(dim or data.ndim, data.ndim)
    if verb:
        say(f"{data.count(rank)} record{'s' * (data.count(rank) > 1)}")

    def measure(records: np.ndarray) -> np.ndarray:
        energy = np.square(records * unit_scales(finite(records, data)))
        return local_similarity(np.broadcast_to(np.float32(1), energy.shape), energy, rect_, niter, rank=rank)

    return data.expect("float").map(measure, rank)
