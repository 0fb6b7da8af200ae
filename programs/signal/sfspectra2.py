from collections.abc import Iterator

import numpy as np

from rsfpy import CPU, Dataset, program
from rsfpy.signal.fourier import dual_axis, frequency_axis
from rsfpy.signal.lengths import fast_length


@program
def spectra2(data: Dataset, *, all: bool = False) -> Dataset:
    """The f-k amplitude spectrum of each gather, with zero wavenumber in the middle.

    Both axes are padded to fast lengths, and the spectrum is divided by the root of their product.

    Parameters
    ----------
    all : average the spectra of all gathers

    Examples
    --------
    sfspike n1=100 n2=20 k1=30 p2=1 | sfricker1 frequency=20 | sfspectra2 > fk.rsf
    """
    frequency, length = frequency_axis(data, fast=True)
    space = data.axis(2)
    wavenumber = dual_axis(data, 2, fast_length(space.n)).replace(o=-0.5 / space.d)
    # Alternating signs move the spectrum by the Nyquist wavenumber.
    weights = ((-1.0) ** np.arange(space.n) * (length * wavenumber.n) ** -0.5).astype(np.float32)[:, None]

    def amplitudes(gathers: np.ndarray) -> np.ndarray:
        return np.abs(CPU.fft("fft", CPU.fft("rfft", gathers * weights, length), wavenumber.n, axis=1))

    def average() -> Iterator[np.ndarray]:
        yield np.divide(sum(amplitudes(b).sum(axis=0, dtype=float) for b in data.blocks(2)), data.count(2))

    if all:
        return data.derive(average, [frequency, wavenumber, *(axis.replace(n=1) for axis in data.axes[2:])])
    return data.map(amplitudes, 2, axes=[frequency, wavenumber])
