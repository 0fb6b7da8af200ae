from typing import Annotated

import numpy as np

from rsfpy import Bounds, Count, Dataset, program
from rsfpy.modelling.elastic_shot import ElasticShot
from rsfpy.modelling.grid import window_nodes
from rsfpy.modelling.stiffness import UPRIGHT


@program(if_zero="nothing arrives within the record, so check its length and the units")
def ewefd2d(
    wavelet: Dataset,
    *,
    ccc: Dataset,
    shot: ElasticShot,
    ssou: bool = False,
    nbell: Annotated[int, Bounds(0, 100)] = 5,
    dabc: bool = False,
    nqz: Count | None = None,
    nqx: Count | None = None,
    oqz: float | None = None,
    oqx: float | None = None,
) -> Dataset:
    """Model 2-D elastic waves in an isotropic or VTI medium, by finite differences.

    It solves ρ u_tt = ∇·σ + f for the displacement u, with σ = c ε, to second order in time and eighth in
    space. The input has sources on axis 1, the z and x components on axis 2, and time on axis 3, whose
    sampling is the time step. The output is alike, with receivers. A sample is taken after its step, so
    arrivals are one step early. For a tilted axis of symmetry, see ewefd2dtti.

    An unstable time step is refused. A grid that makes the wavelet's phase velocity wrong by over 1%
    gets a warning. Both messages give the step that would do. In a long record, noise grows at absorbing
    edges unless their border is wide; that gets a warning too.

    Parameters
    ----------
    ccc : stiffness, with depth on axis 1, distance on axis 2, and c11, c33, c55 and c13 on axis 3
    ssou : add the two components to the stresses σzz and σxx, not to the force; equal ones make only P waves
    nbell : spread each source by exp(-2 r²/nbell²), with r in samples. A narrow bell also excites
        the grid's false waves of two samples
    dabc : absorb waves at the edges, by a one-way equation and a sponge; otherwise they are reflected
    nqz, nqx : the size of a snapshot (default: to the end of the model)
    oqz, oqx : its origin, which is moved back to a node (default: the model's)

    References
    ----------
    The scheme, after Sava: Weiss and Shragge, 2013, Geophysics 78, F7.
    The edges: Clayton and Engquist, 1977; Cerjan and others, 1985.

    Examples
    --------
    sfspike n1=40 n2=50 d1=0.01 d2=0.01 mag=2 label1=z unit1=km > den.rsf
    sfspike n1=40 n2=50 n3=4 d1=0.01 d2=0.01 nsp=4 k3=1,2,3,4 mag=20,18,4,9 label1=z unit1=km > ccc.rsf
    sfspike n1=2 mag=0.2 > sou.rsf
    sfspike n1=200 n2=2 d1=0.001 k1=80 | sfricker1 frequency=12 | sftransp plane=13 > wav.rsf
    sfewefd2d < wav.rsf ccc=ccc.rsf den=den.rsf sou=sou.rsf rec=sou.rsf dabc=y > traces.rsf
    """
    grid, (z, x) = shot.grid(wavelet, ccc, UPRIGHT, dabc), ccc.leading(2)
    window = window_nodes("z", z, grid.border, nqz, oqz), window_nodes("x", x, grid.border, nqx, oqx)
    bell = np.exp(-2 * (np.arange(-nbell, nbell + 1) / max(nbell, 1)) ** 2)
    return shot.record(wavelet, grid, shot.wavelets(wavelet), bell, ssou, window)
