from pathlib import Path
from typing import Annotated

from rsfpy import Count, Dataset, Positive, program, require, write
from rsfpy.errors import given
from rsfpy.imaging.acoustic_symbols import LITHOLOGIES, anelliptic, exact, plane_wavenumbers, tilted_step
from rsfpy.imaging.symbol_factors import as_matrix, factorise, media_of
from rsfpy.params.types import Bounds


@program(unit_axes=2)
def anisolr2(
    velocity: Dataset,
    *,
    velx: Dataset,
    eta: Dataset,
    theta: Dataset,
    vels: Dataset | None = None,
    fft: Dataset,
    left: Path,
    dt: Positive,
    eps: Positive = 1e-4,
    npk: Count = 20,
    approx: Annotated[int, Bounds(0, 2)] = 2,
    relation: Annotated[int, Bounds(0, 3)] = 3,
    fftexp0: bool = False,
    xtaper: bool = False,
    xtap: Dataset | None = None,
    ktaper: bool = False,
    ktap: Dataset | None = None,
    seed: int | None = None,
) -> Dataset:
    """Lowrank factors of a time step of 2-D qP waves in tilted, transversely isotropic media.

    It is isolr2 for anisotropy, and its factors are for fftwave2 and fftexp0. The input is the velocity
    along the axis of symmetry, with depth on axis 1 and distance on axis 2. There are no shear artefacts.

    Parameters
    ----------
    velx : the velocity across the axis of symmetry
    eta : the anellipticity
    theta : the tilt, in degrees; the axis of symmetry goes down towards smaller x if it is positive
    vels : the S velocity along that axis, for approx=0 and approx=1
    fft : the velocity's Fourier transform, of which only the axes are used
    left : the file for the left factor; the right one is the output
    dt : the time step
    eps : the largest relative error
    npk : the most terms
    approx : the phase velocity: 0, exact; 1, Sripanich and Fomel's approximation; 2, the acoustic one
    relation : the rock that approx=1 assumes: 0, shale; 1, sandstone; 2, carbonate; 3, the best at each point
    fftexp0 : distance is on axis 1 and depth on axis 2, as fftexp0 needs; a positive tilt is then towards
        larger x
    xtaper, xtap : multiply the symbol by this file, which has a value for each position
    ktaper, ktap : likewise, with a value for each sample of fft=
    seed : has no effect, since the factors are not chosen at random

    References
    ----------
    Fomel, Ying and Song, Seismic wave extrapolation using lowrank symbol approximation; Alkhalifah, An
    acoustic wave equation for anisotropic media; Sripanich and Fomel, On anelliptic approximations for qP
    velocities in transversely isotropic and orthorhombic media.

    Examples
    --------
    sfmath n1=20 n2=16 d1=0.01 d2=0.01 output="1+x1" > vz.rsf
    sfmath < vz.rsf output="1.2*input" > vx.rsf
    sfmath < vz.rsf output=0.2 > eta.rsf
    sfmath < vz.rsf output=30 > tilt.rsf
    sffft1 < vz.rsf | sffft3 axis=2 pad=1 > fft.rsf
    sfanisolr2 < vz.rsf velx=vx.rsf eta=eta.rsf theta=tilt.rsf fft=fft.rsf dt=0.002 left=left.rsf > right.rsf
    """
    shear = given(vels, "vels") if approx < 2 else None
    media, wavenumbers = media_of(velocity, velx, shear, eta, theta), plane_wavenumbers(velocity, fft)
    for model, least in zip((velocity, velx), media[:, :2].min(axis=0), strict=True):
        require(least > 0, f"{model.name} has a velocity of {least:g}; need more than 0")
    require(media[:, 3].min() > -0.5, f"{eta.name} falls to {media[:, 3].min():g}; need more than -0.5")
    if shear:
        slower = abs(media[:, 2]) < media[:, :2].min(axis=1)
        require(slower.all(), f"{shear.name} must be below both P velocities everywhere")
    if fftexp0:
        wavenumbers = wavenumbers[:, ::-1] * [1, -1]
    lithologies = LITHOLOGIES if relation == 3 else LITHOLOGIES[[relation]]
    symbol = tilted_step(dt, anelliptic(lithologies) if approx == 1 else exact)
    in_space, in_wavenumber, _ = factorise(symbol, media, wavenumbers, eps, npk)
    for factor, wanted, taper, name in (
        (in_space, xtaper, xtap, "xtap"),
        (in_wavenumber, ktaper, ktap, "ktap"),
    ):
        if wanted:
            taper, count = given(taper, name), factor.shape[1]
            require(taper.size == count, f"{taper.name} has {taper.sizes}; {name}= needs {count} values")
            factor *= media_of(taper)[:, 0]
    write(left, as_matrix(velocity, in_space))
    return as_matrix(velocity, in_wavenumber.T)
