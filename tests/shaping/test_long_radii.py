"""Smoothing radii far beyond the length of the data."""

import numpy as np
import pytest
from helpers import error

from rsfpy import sf


@pytest.mark.parametrize(("radius", "repeat"), [(15, 1), (28, 1), (33, 2)])
def test_a_long_triangle_goes_round_the_mirrored_trace(radius, repeat):
    wanted = trace = np.random.default_rng(1).normal(size=7).astype(np.float32)
    weights = (radius - abs(np.arange(1 - radius, radius))) / radius**2
    for _ in range(repeat):
        wanted = np.convolve(np.pad(wanted, radius - 1, "symmetric"), weights, "valid")
    assert error(sf.smooth(trace, rect1=radius, repeat=repeat).array, wanted) < 1e-6


def test_regression_with_a_huge_radius_fits_a_straight_line():
    x = np.arange(100, dtype=np.float32)
    basis, data = np.stack([np.ones_like(x), x / 2900]), 1 + x / 50 + np.sin(x) / 10
    wanted = np.linalg.lstsq(basis.T.astype(float), data, rcond=None)[0]
    assert sf.lpf(basis, match=data, rect1=5000).array[:, 50] == pytest.approx(wanted, rel=0.01)
