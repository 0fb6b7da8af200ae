"""t2warp and time2depthweak, against functions and image rays that are known."""

import numpy as np
import pytest
from helpers import error

from rsfpy import Axis, Dataset, RsfError, read, sf


def test_t2warp_makes_a_chirp_a_sine_and_goes_back():
    time = Axis(201, 0.2, 0.004)
    chirps = Dataset(np.outer(np.arange(1, 19), np.sin(40 * time.values**2) * np.hanning(time.n)), [time])
    warped = sf.t2warp(chirps, pad=500)
    sigma = warped.axis(1).values
    assert (sigma[0], sigma[-1]) == pytest.approx((0.04, 1))
    assert error(warped.array[0], np.sin(40 * sigma) * np.sin(np.pi * (sigma**0.5 - 0.2) / 0.8) ** 2) < 1e-4
    back = sf.t2warp(warped, inv=True)
    assert back.axis(1).matches(time) and error(back, chirps.array) < 2e-3


def test_t2warp_refuses_negative_times():
    with pytest.raises(RsfError, match="from zero or later"):
        sf.t2warp(sf.spike(n1=10, o1=-0.01))


DEPTH, LINE, MIDDLE = Axis(51, 0, 0.02), Axis(201, -2, 0.02), slice(90, 111)


def converted(w, reference, dvdt0, dvdx0, **options):
    fields = {"refvelocity": reference, "dvdt0": dvdt0, "dvdx0": dvdx0}
    files = {key: Dataset(values + 0 * w, [DEPTH, LINE]) for key, values in fields.items()}
    return sf.time2depthweak(Dataset(w, [DEPTH, LINE]), **files, **options)


def test_time2depthweak_bends_image_rays_as_a_lateral_gradient_does():
    """For v = v₀ + gx, image rays are circles about the line where v is zero, and the Dix velocity is
    v(x₀)/cosh(gt₀). The method is of first order, so its relative errors are in proportion to g."""
    v0, g = 2.0, 0.02
    z, v = DEPTH.values, v0 + g * LINE.values[:, None]
    t = np.arcsinh(np.tan(g * z / v)) / g  # at which the Dix velocity reaches z
    w = (v / np.cosh(g * t)) ** 2
    converted(w, v0**2, -2 * g * w * np.tanh(g * t), 2 * g * w / v, outdx0="dx0.rsf", outdt0="dt0.rsf")
    assert error(read("dx0.rsf").array[MIDDLE], ((np.hypot(v, g * z) - v) / g)[MIDDLE]) < 0.03
    assert error(read("dt0.rsf").array[MIDDLE], (np.arcsinh(g * z / v) / g - z / v0)[MIDDLE]) < 0.03


def test_time2depthweak_takes_the_spreading_of_image_rays_out_of_the_dix_velocity():
    """For w = 4 + ε·cos x, the spreading is Q = 1 + ε·z²·cos x/16, and Dix's formula gives w/Q²."""
    z, x = DEPTH.values, LINE.values[:, None]
    change, lost = 0.01 * np.cos(x) + 0 * z, z * z / 2
    w = 4 + change * (1 - lost)
    found = converted(w, 4, -2 * z * change, -0.01 * np.sin(x) * (1 - lost), nsmooth=3).array - 4
    assert error(found[MIDDLE], change[MIDDLE]) < 0.03 < 0.2 < error(w[MIDDLE] - 4, change[MIDDLE])
