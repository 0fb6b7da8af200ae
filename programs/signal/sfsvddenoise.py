from typing import Annotated

import numpy as np

from rsfpy import Bounds, Dataset, program, warn


@program(if_zero="pclip= keeps no singular value; raise it")
def svddenoise(data: Dataset, *, pclip: Annotated[float, Bounds(0, 100, open=True)] = 99) -> Dataset:
    """Keep the strongest eigenimages of each gather, which hold its flat, coherent events.

    The result is the nearest matrix of that rank, by the singular value decomposition.

    Parameters
    ----------
    pclip : how many singular values to keep, as a percentage of n2

    Examples
    --------
    sfspike n1=50 n2=10 k1=20 | sfnoise seed=1 var=0.01 | sfsvddenoise pclip=10 > clean.rsf

    References
    ----------
    Freire and Ulrych, 1988, Application of singular value decomposition to vertical seismic profiling:
    Geophysics, 53, 778-785.
    """
    time, space = data.expect("float").leading(2)
    rank = int(space.n * pclip / 100 + 0.5)
    if time.n <= rank < space.n:
        warn(f"pclip={pclip:g} asks for {rank} singular values, and n1={time.n} has no more: nothing changes")

    def truncated(gathers: np.ndarray) -> np.ndarray:
        # The eigenvectors of the smaller Gram matrix are the singular vectors on that side.
        wide = (gathers if space.n <= time.n else gathers.swapaxes(1, 2)).astype(float)
        strongest = np.linalg.eigh(wide @ wide.swapaxes(1, 2))[1][..., ::-1][..., :rank].copy()
        kept = strongest @ (strongest.swapaxes(1, 2) @ wide)
        return kept if space.n <= time.n else kept.swapaxes(1, 2)

    return data.map(truncated, 2)
