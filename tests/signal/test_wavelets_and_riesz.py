"""Wavelets are inverted and annihilate polynomials, and the Riesz transform turns plane waves."""

import numpy as np
import pytest
from helpers import error

from rsfpy import sf


def noise(*shape):
    return np.random.default_rng(1).normal(size=shape).astype(np.float32)


@pytest.mark.parametrize("unit", [False, True])
@pytest.mark.parametrize("wavelet", ["haar", "linear", "biorthogonal"])
def test_the_wavelet_transform_is_inverted(wavelet, unit):
    coefficients = sf.dwt(noise(3, 64), type=wavelet, unit=unit)
    assert error(sf.dwt(coefficients, type=wavelet, unit=unit, adj=True, inv=True).array, noise(3, 64)) < 1e-5


@pytest.mark.parametrize(("wavelet", "moments"), [("haar", 1), ("linear", 2), ("biorthogonal", 4)])
def test_fine_coefficients_vanish_for_polynomials_of_low_degree_only(wavelet, moments):
    powers = np.linspace(-2, 2, 16, dtype=np.float32) ** np.float32([[moments - 1], [moments]])
    low, high = np.abs(sf.dwt(powers, type=wavelet).array[:, 10:13])
    assert low.max() < 1e-5 < 1e-3 < high.min()


def test_haar_wavelets_of_unit_norm_keep_the_energy():
    found = sf.dwt(noise(128), type="haar", unit=True).array
    assert np.linalg.norm(found) == pytest.approx(np.linalg.norm(noise(128)), rel=1e-5)


def test_other_lengths_are_padded_and_their_inverse_warns():
    coefficients = sf.dwt(noise(21)).array
    assert error(coefficients, sf.dwt(np.pad(noise(21), (0, 11))).array[:21]) == 0
    with pytest.warns(match="pad the traces to 32"):
        sf.dwt(coefficients, adj=True, inv=True)


@pytest.mark.parametrize(("k1", "k2", "ref"), [(0.9, 0, 1), (0.7, -0.5, 1), (0.4, 0.6, 0.6)])
def test_riesz_turns_a_cosine_into_a_sine_along_its_direction(k1, k2, ref):
    phase = k1 * np.arange(60) + k2 * np.arange(56)[:, None]
    direction = np.sin([k1, k2]) / np.hypot(*np.sin([k1, k2]))
    found = sf.riesz(np.cos(phase).astype(np.float32), ref=ref).array
    inside = np.s_[:, 22:-22, 22:-22]
    assert error(found[inside], (direction[:, None, None] * np.sin(phase))[inside]) < 1e-3
