from pathlib import Path

import numpy as np

from rsfpy import Count, Dataset, Positive, program, write
from rsfpy.imaging.acoustic_symbols import isotropic_step, plane_wavenumbers
from rsfpy.imaging.symbol_factors import as_matrix, factorise, media_of


@program(unit_axes=2)
def isolr2(
    velocity: Dataset,
    *,
    fft: Dataset,
    left: Path,
    dt: Positive,
    eps: Positive = 1e-4,
    npk: Count = 20,
    seed: int | None = None,
) -> Dataset:
    """Lowrank factors of a time step of 2-D isotropic waves, for fftexp0 and fftwave2.

    It writes 2 (cos(2π v(x) |k| dt) - 1) as a short sum of left(x) right(k), after Fomel, Ying and Song
    (2013). The output is the right factor, with terms on axis 1 and all wavenumbers on axis 2.
    For fftexp0, give half the velocity, with distance on axis 1 and depth on axis 2.

    Parameters
    ----------
    fft : the velocity's Fourier transform, of which only the axes are used
    left : the file for the left factor, with all positions on axis 1 and terms on axis 2
    dt : the time step
    eps : the largest relative error
    npk : the most terms
    seed : has no effect, since the factors are not chosen at random

    Examples
    --------
    sfmath n1=40 n2=30 d1=0.01 d2=0.01 output="1+x2" > vel.rsf
    sffft1 < vel.rsf | sffft3 axis=2 pad=1 > fft.rsf
    sfisolr2 < vel.rsf fft=fft.rsf dt=0.002 left=left.rsf > right.rsf
    """
    speeds = media_of(velocity)
    lengths = np.linalg.norm(plane_wavenumbers(velocity, fft), axis=1, keepdims=True)
    factors = factorise(isotropic_step(dt), speeds, lengths, eps, npk)
    write(left, as_matrix(velocity, factors.left))
    return as_matrix(velocity, factors.right.T)
