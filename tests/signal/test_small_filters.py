"""mean, expand, diff, spectra2, ricker2, saltpepper and lsfit."""

import numpy as np
import pytest
from helpers import error, peak, wavelet

from rsfpy import Axis, Dataset, RsfError, read, sf
from rsfpy.signal.random_numbers import LaggedFibonacci


@pytest.mark.parametrize("nfw", [4, 31])
@pytest.mark.parametrize("mode", ["constant", "edge"])
def test_mean_is_a_box(rng, nfw, mode):
    trace, width = rng.uniform(size=12), nfw | 1
    wanted = np.convolve(np.pad(trace, width // 2, mode), np.ones(width) / width, "valid")
    assert error(sf.mean(trace, nfw=nfw, boundary=mode == "edge"), wanted) < 1e-6


def test_expand_repeats_the_edges():
    assert sf.expand([[1.0, 2], [3, 4]], top=1, right=0).array.tolist() == [[1, 1, 2], [1, 1, 2], [3, 3, 4]]


def test_diff_is_the_squared_distance():
    assert sf.diff([[1.0, 2], [3, 4]], match=[[1.0, 5], [7, 4]]).array.tolist() == [25]


@pytest.mark.parametrize("traces", [16, 15])
def test_spectra2_puts_a_plane_wave_at_its_frequency_and_wavenumber(traces):
    time, space = Axis(50, 0, 0.004), Axis(traces, 0, 0.01)
    k = -50 + 3 / (traces * 0.01)
    wave = Dataset(np.cos(2 * np.pi * (20 * time.values + k * space.values[:, None])), [time, space])
    spectrum = sf.spectra2(wave)
    assert peak(spectrum) == pytest.approx((20, k))
    assert spectrum.array.max() == pytest.approx((50 * traces) ** 0.5 / 2, rel=1e-5)
    assert error(sf.spectra2(wave.array * [[[1]], [[3]]], all=True), 2 * spectrum.array) < 1e-6


def test_ricker2_gives_each_spike_the_wavelet_of_its_time():
    from scipy.signal import hilbert

    time = Axis(600, 0, 0.002)
    t, spikes = time.values, np.isin(np.arange(600), [250, 500]) * 1.0
    found = sf.ricker2(Dataset(spikes, [time]), tfreq=80 - 40 * t, tphase=180 * (t - 0.5), hiborder=400)
    assert error(found, wavelet(t - 0.5, 60) + hilbert(wavelet(t - 1, 40)).imag) < 0.005
    assert sf.ricker2(spikes, tphase=0 * t + 60, norm=True).array.max() == pytest.approx(1, rel=1e-3)
    with pytest.raises(RsfError, match="differ"):
        sf.ricker2(spikes, tfreq=[t, 2 * t])


def test_the_generator_of_spikes_is_that_of_the_c_library():
    numbers = LaggedFibonacci(1)
    assert [*numbers.draw(1), *numbers.draw(2)] == [1804289383, 846930886, 1681692777]


def test_saltpepper_has_its_density_and_intensity():
    data = np.full((200, 100), -2.0)
    spikes = sf.saltpepper(data, den=5, inten=3, noise=True, seed=7).array
    assert np.count_nonzero(spikes, axis=1).max() == 5
    assert (spikes.min(), spikes.max()) == pytest.approx((-6, 5.88))
    replaced = sf.saltpepper(data, den=5, inten=3, rep=True, seed=7).array
    np.testing.assert_array_equal(replaced[spikes != 0], spikes[spikes != 0])
    assert sf.saltpepper(data, allpos=True).array.min() == -2


def test_lsfit_finds_the_coefficients_past_an_outlier_of_no_weight():
    x = np.arange(1000.0, 2000, 50)
    basis, wanted = np.array([x**0, x]), np.array([[300, 0.5], [-100, 2]])
    data = wanted @ basis + 1e4 * (x == 1500)
    found = sf.lsfit(data, fit=basis, dim=1, weight=1.0 * (x != 1500), coef="c.rsf")
    assert error(found, wanted @ basis) < 1e-6
    np.testing.assert_allclose(read("c.rsf").array, wanted, rtol=1e-5)


def test_lsfit_takes_a_basis_for_each_fit_and_dependent_functions():
    x = np.linspace(0, 1, 9)
    found = sf.lsfit([x, x**2], fit=[[x, 2 * x], [x**2, 0 * x]], dim=1, linear=False)
    assert error(found, [x, x**2]) < 1e-6
