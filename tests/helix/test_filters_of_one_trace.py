import numpy as np
import pytest
from helpers import dot_error, error

from rsfpy import Axis, Dataset, RsfError, sf
from rsfpy.helix.trace_convolution import TraceConvolution

TRACES, FILTERS = np.split(np.random.default_rng(0).normal(size=(2, 23)), [20], axis=1)


def test_conv_is_numpys_convolution():
    each = sf.conv(Dataset(TRACES), filt=Dataset(FILTERS), each=True, trans=True).array
    assert error(each, np.array([np.convolve(*pair) for pair in zip(TRACES, FILTERS, strict=True)])) < 1e-6
    internal = sf.conv(Dataset(TRACES), filt=Dataset(FILTERS[0]), lag=2).array
    assert error(internal, np.array([np.pad(np.convolve(x, FILTERS[0], "valid"), 1) for x in TRACES])) < 1e-6


@pytest.mark.parametrize("lag", [None, -2, 1, 6])
def test_conv_has_an_adjoint_at_any_lag(lag):
    assert dot_error(TraceConvolution(Axis(20), FILTERS[0], lag)) < 1e-5


def test_autocorr_takes_lags_in_any_order():
    auto = sf.autocorr(Dataset([3.0, 2], attrs={"a0": 5, "lags": "4,1"}))
    assert dict(zip(auto.attrs["lags"].split(","), auto.array, strict=True)) == {"4": 15, "1": 10, "3": 6}
    assert auto.attrs["a0"] == "19"


def test_both_factorisations_reflect_a_zero_out_of_the_unit_circle():
    factor = sf.wilson(sf.autocorr(Dataset([2.0])), verb=False)
    assert [float(factor.attrs["a0"]), *factor.array] == pytest.approx([2, 1], abs=1e-3)
    wavelets, expected = np.zeros((2, 2, 64))
    wavelets[0, 10:12], expected[0, :2] = (1, 2), (2, 1)
    assert error(sf.kolmog(Dataset(wavelets)).array, expected) < 1e-6
    power = Dataset(5 + 4 * np.cos(np.linspace(0, np.pi, 33)))
    assert error(sf.kolmog(power, spec=True, shift=-3).array, np.roll(expected[0], 3)) < 1e-6
    with pytest.raises(RsfError, match="negative"):
        sf.kolmog(Dataset([1.0, -1, 1]), spec=True)


def test_a_long_lag_gives_zero_phase_with_the_same_spectrum():
    wavelet = np.r_[2.0, 1, np.zeros(254)]
    found = sf.kolmog(Dataset(wavelet), lag=120).array
    assert error(abs(np.fft.fft(found)), abs(np.fft.fft(wavelet))) < 1e-6
    assert found[1:] == pytest.approx(found[:0:-1], abs=2e-3)


@pytest.mark.parametrize("step", ["cg", "cd"])
def test_miss1_draws_straight_lines_in_every_trace(step):
    holed = Dataset([[0, 2.0, 0, 0, 8, 0], [0, 0, 0, 0, 0, 6], [0] * 6])
    filled = sf.miss1(holed, filtin=Dataset([1.0, -1]), step=step, niter=100).array
    assert error(filled, np.array([[1, 2, 4, 6, 8, 4], [1, 2, 3, 4, 5, 6], [0] * 6])) < 1e-5


def test_conjugate_directions_need_an_iteration_for_each_unknown_and_then_stay():
    spike, options = Dataset(np.eye(61)[25]), {"filtin": Dataset([-0.5, 1, -0.5])}
    matrix = np.array([np.convolve(row, [-0.5, 1, -0.5]) for row in np.eye(61)]).T
    exact = np.insert(np.linalg.lstsq(np.delete(matrix, 25, 1), -matrix[:, 25])[0], 25, 1)
    frames = sf.miss1(spike, step="cd", niter=180, diter=60, **options).array
    assert np.array_equal(frames[0], spike.array)
    assert error(frames[1:], np.stack([exact, exact])) < 1e-3
    assert error(sf.miss1(spike, niter=60, **options).array, exact) > 0.1
