"""imagsrc, against the integral of a Ricker wavelet."""

import numpy as np
from helpers import error

from rsfpy import sf


def test_a_spike_becomes_the_integral_of_a_ricker_wavelet():
    spike = sf.spike(n1=200, d1=0.002, k1=101)
    t, height = spike.axis(1).values - 0.2, sf.ricker1(spike, frequency=20).array.max()
    integral = np.pi * height * t * np.exp(-((np.pi * 20 * t) ** 2))
    assert error(sf.imagsrc(spike, frequency=20), integral) < 1e-5
    assert error(sf.imagsrc(spike, freq=0.08), integral) < 1e-5
