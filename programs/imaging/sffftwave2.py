from collections.abc import Iterator
from pathlib import Path

import numpy as np

from rsfpy import Count, Dataset, Natural, Operator, program, require, say, write
from rsfpy.errors import given
from rsfpy.imaging.lowrank import Extrapolator, SourceWaves


@program(if_zero="check that the wavelet and ref= are not zero")
def fftwave2(
    wavelet: Dataset,
    *,
    ref: Dataset,
    left: Dataset,
    right: Dataset,
    cmplx: bool = False,
    pad1: Count = 1,
    snap: Natural = 0,
    snaps: Path | None = None,
    verb: bool = False,
) -> Dataset | Operator:
    """2-D waves from a source, by lowrank extrapolation.

    The input is the source's wavelet, sampled at the dt= that the factors were made for. Each of its
    samples is a time step, u(t + dt) = 2u(t) - u(t - dt) + Wu(t) + wavelet(t) ref. The output is the
    last field, on the axes of ref=. Waves that leave one edge return at the opposite one.

    Parameters
    ----------
    ref : the source's strength at each point, on the grid of the velocity
    left, right : the factors of W, from isolr2 or anisolr2
    cmplx : the factors are for a complex Fourier transform along axis 1
    pad1 : the factor by which axis 1 was padded for that transform
    snap : time steps between snapshots, from the first step on; 0 for none
    snaps : the file for snapshots, with time on axis 3
    verb : say how much is to be modelled

    References
    ----------
    Fomel, Ying and Song, Seismic wave extrapolation using lowrank symbol approximation.

    Examples
    --------
    sfmath n1=40 n2=30 d1=0.01 d2=0.01 output="1+x2" > vel.rsf
    sffft1 < vel.rsf | sffft3 axis=2 pad=1 > fft.rsf
    sfisolr2 < vel.rsf fft=fft.rsf dt=0.002 left=left.rsf > right.rsf
    sfspike n1=40 n2=30 d1=0.01 d2=0.01 k1=20 k2=15 > point.rsf
    sfspike n1=60 d1=0.002 k1=20 | sfricker1 frequency=25 > wavelet.rsf
    sffftwave2 < wavelet.rsf ref=point.rsf left=left.rsf right=right.rsf > field.rsf
    """
    require(ref.expect("float").ndim <= 2, f"{ref.name} has {ref.sizes}; need two axes")
    time, (first, second) = wavelet.axis(1), ref.leading(2)
    operator = SourceWaves(Extrapolator(left, right, second.n, first.n, cmplx, pad1), ref, time)
    if verb:
        say(f"{time.n} steps of rank {left.count(1)}, on a grid of {first.n} by {second.n}")
    if not snap:
        return operator
    require(snap <= time.n, f"snap={snap} exceeds the {time.n} time steps")
    require(wavelet.expect("float").ndim == 1, f"{wavelet.name} has {wavelet.sizes}; snap= needs one trace")
    last = np.empty((second.n, first.n), np.float32)
    frames = time.replace(n=time.n // snap, o=0.0, d=snap * time.d)

    def movie() -> Iterator[np.ndarray]:
        for step, field in enumerate(operator.movie(wavelet.array.reshape(-1), last)):
            if step % snap == 0 and step // snap < frames.n:
                yield field.copy()

    write(given(snaps, "snaps"), wavelet.derive(movie, [first, second, frames]))
    return wavelet.derive(last, operator.data_axes)
