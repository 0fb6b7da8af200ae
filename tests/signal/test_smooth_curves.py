import numpy as np
import pytest
from helpers import error
from scipy.interpolate import CubicSpline

from rsfpy import Axis, Dataset, sf
from rsfpy.signal.interpolation.curves import cubic_spline


def test_smoothder_has_the_response_of_its_penalty():
    omega, i = 0.9, np.arange(200)
    found = sf.smoothder(Dataset(np.sin(omega * i), [Axis(200, 0, 0.5)]), eps=3).array
    chord = 2 * np.sin(omega / 2)
    assert error(found[40:-40], (chord / (1 + 3 * chord**4) * np.cos(omega * (i + 0.5)) / 0.5)[40:-40]) < 1e-4


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_smoothder_gives_the_slope_of_the_shortest_lines(n):
    assert np.allclose(sf.smoothder(Dataset(3.0 * np.arange(n))).array, 3 * (n > 1))


@pytest.mark.parametrize("n", [2, 3, 9, 150])
@pytest.mark.parametrize("ends", [None, [1.0, -2.0]])
def test_the_cubic_spline_is_scipys(n, ends):
    rng = np.random.default_rng(0)
    x, y = np.cumsum(rng.uniform(0.2, 1, n)), rng.normal(size=(n, 2))
    at = np.linspace(-1, x[-1] + 1, 300)
    rule = "natural" if ends is None else [(1, np.full(2, slope)) for slope in ends]
    assert np.allclose(cubic_spline(x, y, ends, at), CubicSpline(x, y, bc_type=rule)(at))
