import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np

from rsfpy import Count, Dataset, Natural, Positive, program, require, say, write
from rsfpy.errors import given, warn
from rsfpy.imaging import elastic_symbols
from rsfpy.imaging.symbol_factors import as_matrix, factorise, media_of
from rsfpy.machine import require_memory
from rsfpy.params.types import Bounds
from rsfpy.signal.lengths import fast_length


@dataclass(frozen=True, kw_only=True)
class Stiffnesses:
    """Those beside c11.

    Parameters
    ----------
    c12, c13, c22, c23, c33, c44, c55, c66 : the other stiffnesses of an orthorhombic medium
    tric : the medium is triclinic
    c14, c15, c16, c24, c25, c26, c34, c35, c36, c45, c46, c56 : its further stiffnesses
    tilt : turn the medium by theta= about x, from y towards z, and then by phi= about z, from x towards y
    theta, phi : those angles at each point, in degrees
    """

    c12: Dataset
    c13: Dataset
    c22: Dataset
    c23: Dataset
    c33: Dataset
    c44: Dataset
    c55: Dataset
    c66: Dataset
    tric: bool = False
    c14: Dataset | None = None
    c15: Dataset | None = None
    c16: Dataset | None = None
    c24: Dataset | None = None
    c25: Dataset | None = None
    c26: Dataset | None = None
    c34: Dataset | None = None
    c35: Dataset | None = None
    c36: Dataset | None = None
    c45: Dataset | None = None
    c46: Dataset | None = None
    c56: Dataset | None = None
    tilt: bool = False
    theta: Dataset | None = None
    phi: Dataset | None = None

    def media(self, c11: Dataset) -> np.ndarray:
        """As [position, parameter], in the order that the symbol takes."""
        models = [
            given(getattr(self, name), name) if self.tric or name in elastic_symbols.ORTHORHOMBIC else None
            for name in elastic_symbols.STIFFNESSES[1:]
        ]
        angles = [given(self.theta, "theta"), given(self.phi, "phi")] if self.tilt else []
        return media_of(c11, *models, *angles)


@program(unit_axes=3)
def ewelr3(
    c11: Dataset,
    *,
    stiffnesses: Stiffnesses,
    left: Path,
    right: Path,
    dt: Positive = 1e-3,
    mode: Annotated[int, Bounds(0, 2)] = 0,
    tstp: bool = False,
    pseu: bool = False,
    nb: Natural = 0,
    eps: Positive = 1e-6,
    npk: Count = 20,
    jump: Count = 1,
    seed: int | None = None,
    verb: bool = False,
) -> Dataset:
    """Lowrank factors of a time step of 3-D elastic waves, in media of any anisotropy.

    The input is c11, with axes z, x and y. All stiffnesses are divided by density, and their indices 1, 2
    and 3 are x, y and z. A step multiplies the displacement's spectrum by the matrix Σ exp(iω dt) a aᵀ,
    summed over the modes, whose polarisations are a. Each of its components xx, yy, zz, xy, xz and yz is
    written as a short sum of left(x) right(k), and the output lists how many terms each has.

    Parameters
    ----------
    left : the file for the left factors: all positions on axis 1, and the components' terms on axis 2
    right : likewise for all wavenumbers. Each axis is padded to a fast length, and starts at -π/d
    dt : the time step
    mode : the waves to keep: 0, all; 1, P; 2, both S
    tstp : use 2 (cos(ω dt) - 1) in place of exp(iω dt), for the scheme with two steps
    pseu : with tstp=y, use -(ω dt)², as the pseudospectral method does
    nb : extend the model by this many samples on each side
    eps : the largest relative error
    npk : the most terms of a component
    jump, seed : have no effect, since the factors are chosen from a small table, and not at random
    verb : say the ranks

    References
    ----------
    Sun, Fomel, Sripanich and Fowler, Recursive integral time extrapolation of elastic waves using low-rank
    symbol approximation.

    Examples
    --------
    sfmath n1=6 n2=4 n3=4 d1=0.01 d2=0.01 d3=0.01 output="9+10*x1" > p.rsf
    sfmath < p.rsf output="input/3" > s.rsf
    sfewelr3 < p.rsf c22=p.rsf c33=p.rsf c12=s.rsf c13=s.rsf c23=s.rsf c44=s.rsf c55=s.rsf c66=s.rsf \
    left=left.rsf right=right.rsf > ranks.rsf
    """
    require(c11.ndim <= 3, f"{c11.name} has {c11.sizes}; need three axes")
    axes = c11.leading(3)
    require(all(axis.d for axis in axes), f"{c11.name} has an axis with a step of 0")
    if pseu and not tstp:
        warn("pseu=y has no effect without tstp=y")
    media = stiffnesses.media(c11)
    elastic_symbols.check_stiffnesses(media)
    lengths = [fast_length(axis.n + 2 * nb) for axis in axes]
    require_memory(200 * math.prod(lengths), f"a grid of {' by '.join(map(str, lengths))}, with nb={nb},")
    kz, kx, ky = (np.pi * (2 * np.arange(n) - n) / (n * a.d) for n, a in zip(lengths, axes, strict=True))
    wavenumbers = np.stack(np.broadcast_arrays(kx[:, None], ky[:, None, None], kz), axis=-1).reshape(-1, 3)
    # A mode has no polarisation at k = 0, so take its limit along the diagonal of a cell.
    wavenumbers[~wavenumbers.any(axis=1)] = [1e-12 / (lengths[k] * axes[k].d) for k in (1, 2, 0)]
    scheme = elastic_symbols.pseudospectral if pseu else elastic_symbols.two_step
    symbol = elastic_symbols.elastic_step(dt, scheme if tstp else elastic_symbols.one_step, mode)
    factors = factorise(symbol, media, wavenumbers, eps, npk)
    if verb:
        say("the ranks of xx, yy, zz, xy, xz and yz are " + ", ".join(map(str, factors.ranks)))
    extended = np.pad(np.arange(c11.size).reshape([axis.n for axis in axes[::-1]]), nb, "edge").reshape(-1)
    for path, factor in (left, factors.left[:, extended]), (right, factors.right):
        write(path, as_matrix(c11, factor.astype(np.complex64, copy=False)))
    return as_matrix(c11, np.array(factors.ranks, np.int32))
