from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import numpy as np

from rsfpy import Bounds, Dataset, program, require, write
from rsfpy.messages import say
from rsfpy.modelling.separators import difference_taper, separators, wavenumbers
from rsfpy.modelling.stiffness import TILTED, Stiffness


@program(keeps_nan=True)
def ederiv2d(
    grid: Dataset,
    *,
    ccc: Dataset,
    zdel: Path,
    xdel: Path,
    stat: bool = True,
    domain: Literal["k", "x"] = "k",
    tapertype: Literal["gaussian", "sine", "no"] = "gaussian",
    sig: Annotated[float, Bounds(1e-3, 1e6)] = 1.5,
    order: Annotated[int, Bounds(2, 40)] = 8,
    verb: bool = False,
    ompnth: int = 0,
) -> None:
    """Make the filters that separate P from S waves in an anisotropic medium.

    U(k) is the polarization of P waves, from the Christoffel equation, and as long as the wavenumber k,
    which is in radians per depth sample. The filters Lz and Lx are the unitary inverse Fourier transforms
    of i Uz and i Ux. Applied by convolve2, Lz uz + Lx ux holds only P waves and Lz ux - Lx uz only S waves.
    In an isotropic medium they are derivatives. The input gives only their axes; the centre is at
    sample n/2, counted from 0.

    Parameters
    ----------
    ccc : stiffness, with depth on axis 1, distance on axis 2, and c11, c13, c15, c33, c35 and c55 on axis 3
    zdel, xdel : the files for the z and the x component
    stat : make one pair of filters, for the median of each stiffness; otherwise a pair for each point
        of the model, which lies on axes 3 and 4
    domain : k for U, or x for L
    tapertype : gaussian multiplies U by exp(-k²/2 sig²)/2. sine gives each component the response of a
        centred difference, and suits only a vertical axis of symmetry
    sig : the width of the Gaussian, in radians per sample
    order : the order of accuracy of that difference, an even number
    verb : report the size of the work
    ompnth : has no effect

    References
    ----------
    Dellinger and Etgen, 1990, Geophysics 55, 914. Yan and Sava, 2009, Geophysics 74, WB19.

    Examples
    --------
    sfspike n1=10 n2=10 n3=6 d1=1 d2=1 nsp=4 k3=1,2,4,6 mag=13.5,1,9,2.25 > ccc.rsf
    sfspike n1=32 n2=32 | sfederiv2d ccc=ccc.rsf domain=x tapertype=sine zdel=lz.rsf xdel=lx.rsf
    """
    require(order % 2 == 0 or tapertype != "sine", f"order={order} must be even")
    require(zdel.resolve() != xdel.resolve(), f"zdel= and xdel= both name {zdel}")
    media, axes, (z, x) = Stiffness.read(ccc, TILTED), grid.leading(2), ccc.leading(2)
    if stat:
        media = Stiffness._make(np.partition(c, c.size // 2, axis=None)[c.size // 2] for c in media)
    else:
        axes += z, x
    if verb:
        say(f"{media.c11.size} pairs of filters of {axes[0].n} by {axes[1].n} samples")
    aspect = z.d / x.d if min(z.n, x.n) > 1 else 1.0
    k = np.meshgrid(wavenumbers(axes[0].n), wavenumbers(axes[1].n))
    for component, path in enumerate([zdel, xdel]):
        if tapertype == "gaussian":
            taper = np.exp(-((np.hypot(*k) / sig) ** 2) / 2) / 2
        else:
            taper = difference_taper(k[component], order) if tapertype == "sine" else np.ones_like(k[0])
        filters = partial(separators, media, component, taper, aspect, domain == "x")
        write(path, grid.derive(filters, axes, np.float32))
