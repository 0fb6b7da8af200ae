"""Post-stack depth migration with the exact tables of a constant velocity."""

import numpy as np
import pytest
from helpers import error, peak, wavelet

from rsfpy import Axis, Dataset, sf

Z, X, TABLES = Axis(41, 0, 0.02), Axis(61, 0, 0.02), Axis(7, 0, 0.2)
T, S = Axis(300, 0, 0.004), Axis(70, 0.01, 0.017)  # more traces than are taken at once
TIMES = np.hypot(0.5, S.values - 0.6)


def tables():
    y, x, z = np.ix_(TABLES.values, X.values, Z.values)
    distance = np.hypot(z, x - y) + 1e-9
    table, deriv = (Dataset(each / 2, [Z, X, TABLES]) for each in (distance, (y - x) / distance))
    return {"table": table, "deriv": deriv}


def modelled(**options):
    image = np.zeros((X.n, Z.n))
    image[30, 25] = 1
    survey = {"nt": T.n, "dt": T.d, "ns": S.n, "s0": S.o, "ds": S.d}
    return sf.kirmig0(Dataset(image, [Z, X]), adj=False, **survey, **tables(), **options).array


def test_a_diffraction_collapses_to_its_point():
    data = Dataset(wavelet(T.values - TIMES[:, None]), [T, S])
    assert peak(sf.kirmig0(data, **tables())) == pytest.approx((0.5, 0.6))


def test_a_point_is_modelled_at_its_time_within_the_aperture():
    data = modelled(antialias=0, aperture=30)
    live = np.abs(S.values - 0.6) <= 0.5 * np.tan(np.radians(30))
    assert np.array_equal(data.any(axis=1), live)
    assert error(data[live] @ T.values / data[live].sum(axis=1), TIMES[live]) < 2e-4


def test_triangles_span_the_moveout_between_traces():
    data, moveout = modelled()[-1], S.d * (S.last - 0.6) / TIMES[-1]
    assert np.count_nonzero(data > 1e-6) == pytest.approx(2 * (1 + moveout / T.d), abs=1)
