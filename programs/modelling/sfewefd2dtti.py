from typing import Annotated

import numpy as np

from rsfpy import Bounds, Count, Dataset, program
from rsfpy.modelling.elastic_shot import ElasticShot
from rsfpy.modelling.grid import window_nodes
from rsfpy.modelling.stiffness import TILTED


@program(if_zero="nothing arrives within the record, so check its length and the units")
def ewefd2dtti(
    wavelet: Dataset,
    *,
    ccc: Dataset,
    shot: ElasticShot,
    ssou: bool = False,
    nbell: Annotated[int, Bounds(0, 100)] = 1,
    nq1: Count | None = None,
    nq2: Count | None = None,
    oq1: float | None = None,
    oq2: float | None = None,
    ompchunk: int = 1,
    ompnth: int = 0,
) -> Dataset:
    """Model 2-D elastic waves in a medium with a tilted axis of symmetry, by finite differences.

    The scheme, the input and the output are those of ewefd2d. But sources have the opposite sign,
    the edges always absorb, and snapshots include the border unless a window is given.

    Parameters
    ----------
    ccc : stiffness, with depth on axis 1, distance on axis 2, and c11, c13, c15, c33, c35 and c55 on axis 3
    ssou : take the first component for a pressure, and do not use the second
    nbell : spread each source by exp(-2 r²/nbell), with r in samples. A narrow bell also excites
        the grid's false waves of two samples
    nq1, nq2 : the size of a snapshot in depth and distance (default: to the end of the border)
    oq1, oq2 : its origin, which is moved back to a node (default: the border's)
    ompchunk, ompnth : have no effect; RSF_THREADS sets the number of threads

    References
    ----------
    Yan and Sava, 2009, Geophysics 74, WB19. The edges: Clayton and Engquist, 1977; Cerjan and others, 1985.

    Examples
    --------
    sfspike n1=40 n2=50 d1=10 d2=10 mag=2 unit1=m unit2=m > den.rsf
    sfspike n1=6 nsp=6 k1=1,2,3,4,5,6 mag=20e6,9e6,1e6,18e6,1e6,4e6 > point.rsf
    sfspray < point.rsf axis=1 n=50 d=10 o=0 | sfspray axis=1 n=40 d=10 o=0 > ccc.rsf
    sfspike n1=2 mag=200 > sou.rsf
    sfspike n1=200 n2=2 d1=0.001 k1=80 | sfricker1 frequency=12 | sftransp plane=13 > wav.rsf
    sfewefd2dtti < wav.rsf ccc=ccc.rsf den=den.rsf sou=sou.rsf rec=sou.rsf nbell=5 > traces.rsf
    """
    grid, wavelets = shot.grid(wavelet, ccc, TILTED, absorbing=True), -shot.wavelets(wavelet)
    if ssou:
        wavelets[:, 1] = wavelets[:, 0]
    window = window_nodes("1", grid.z, 0, nq1, oq1), window_nodes("2", grid.x, 0, nq2, oq2)
    bell = np.exp(-2 * np.arange(-nbell, nbell + 1) ** 2 / max(nbell, 1))
    return shot.record(wavelet, grid, wavelets, bell, ssou, window)
