"""The shifts of phase in velocity continuation."""

import numpy as np

from rsfpy.compute.functions import cos_sin, times
from rsfpy.compute.jit import kernel
from rsfpy.compute.simd import LANES, load, load_pairs, store_pairs


@kernel
def shift_phases(
    first: int,
    adjoint: bool,
    migration: np.ndarray,
    moveout: np.ndarray,
    frequencies: np.ndarray,
    periods: np.ndarray,
    spectra: np.ndarray,
    images: np.ndarray,
) -> None:
    """Add Σₕ spectra[k, h]·exp(2πi(migration[k, v]/f + moveout[v, h]·f)) to images[k, v], or the adjoint.

    `images` has a row for each k and v from number `first` on. Complex numbers are pairs of floats.
    """
    velocities, offsets = moveout.shape
    sign = -1.0 if adjoint else 1.0
    for row in range(len(images)):
        k, v = (first + row) // velocities, (first + row) % velocities
        for h in range(offsets):
            source, target = (images[row], spectra[k, h]) if adjoint else (spectra[k, h], images[row])
            by_period, by_frequency = sign * migration[k, v], sign * moveout[v, h]
            for j in range(0, len(frequencies), LANES):
                turns = load(periods, j) * by_period + load(frequencies, j) * by_frequency
                re, im = times(load_pairs(source, 2 * j), cos_sin(turns))
                old_re, old_im = load_pairs(target, 2 * j)
                store_pairs(target, 2 * j, old_re + re, old_im + im)
