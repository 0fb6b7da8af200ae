import numpy as np
import pytest
from helpers import dot_error, error

from rsfpy import Axis, Dataset, RsfError, read, sf
from rsfpy.linear.conjugate_gradients import least_squares
from rsfpy.linear.problem import Problem
from rsfpy.operators import FromFunctions, Smoother
from rsfpy.shaping.regression import prediction_error, regress
from rsfpy.shaping.time_frequency import fourier_basis

TIME = Axis(200, 0, 0.004)
TONES = Dataset(np.cos(2 * np.pi * np.where(TIME.values < 0.4, 20, 60) * TIME.values), [TIME])


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape).astype(np.float32)


def test_lpf_recovers_a_varying_filter(tmp_path):
    signals, taps = noise(2, 400), np.array([np.linspace(1, 2, 400), np.linspace(0, -1, 400)])
    match = (signals * taps).sum(axis=0)
    found = sf.lpf(Dataset(signals), match=Dataset(match), rect1=10, pred=tmp_path / "fit.rsf")
    assert error(found.array, taps) < 0.02
    assert error(read(tmp_path / "fit.rsf").array, match) < 0.02


def test_a_pef_hides_the_signal_that_it_predicts():
    signal = noise(400)
    options = {"match": Dataset(2 * signal + 50), "rect1": 10}
    with_pef = sf.lpf(Dataset(signal), pef=Dataset([-2.0], attrs={"a0": 2}), **options).array
    assert np.abs(with_pef[100:] - 2).max() < 0.05
    assert np.abs(sf.lpf(Dataset(signal), **options).array[100:] - 2).max() > 1
    assert dot_error(prediction_error([Axis(7), Axis(3)], [1, 7, 30], np.float32([-1, 0.5, 2]))) < 1e-5


def test_clpf_recovers_complex_coefficients():
    signals, taps = noise(2, 8, 50) + 1j * noise(2, 8, 50, seed=1), np.array([1 + 2j, -1j])[:, None, None]
    found = sf.clpf(Dataset(signals), match=Dataset((signals * taps).sum(axis=0)), rect1=5, rect2=3)
    assert np.abs(found.array - taps).max() < 0.02


def test_lpf_refuses_unlike_sizes():
    with pytest.raises(RsfError, match="must begin with"):
        sf.lpf(Dataset(noise(2, 30)), match=Dataset(noise(20)))


@pytest.mark.parametrize("options", [{}, {"alpha": 2}])
def test_ltft_is_inverted(options):
    data = Dataset(noise(3, 60), [Axis(60, 0, 0.004)])
    assert error(sf.ltft(sf.ltft(data, rect=4, **options), inv=True).array, data.array) < 0.02


@pytest.mark.parametrize("rect", [1, 6, 500])
def test_ltft_is_the_regression_on_its_basis(rect):
    basis = fourier_basis(TIME, Axis(11, 0, 7))
    a, b = np.split(regress(np.vstack([basis.real, basis.imag]), TONES.array, {1: rect}, 4), 2)
    assert error(sf.ltft(TONES, nw=11, dw=7, rect=rect, niter=4).array, a + 1j * b) < 1e-3


def test_ltft_fills_a_gap():
    tone, known = np.sin(2 * np.pi * 20 * TIME.values), np.ones(200)
    known[95:105] = 0
    fit = sf.ltft(Dataset(tone * known, [TIME]), mask=Dataset(known), nw=4, dw=10, rect=30)
    assert np.abs(sf.ltft(fit, inv=True).array - tone).max() < 0.05


@pytest.mark.parametrize("name", ["ltft", "timefreq"])
def test_maps_follow_a_change_of_frequency(name):
    found = getattr(sf, name)(TONES, nw=10, dw=10, rect=15)
    assert found.axis(2).values[np.abs(found.array).argmax(axis=0)][[40, 160]].tolist() == [20, 60]


def test_timefreq_gives_amplitude_and_phase_up_to_nyquist():
    data = Dataset(3 * np.cos(2 * np.pi * 25 * TIME.values - 0.7), [TIME])
    assert sf.timefreq(data, rect=20).array[20, 100] == pytest.approx(3, rel=0.02)
    assert sf.timefreq(data, rect=20, phase=True).array[20, 100] == pytest.approx(0.7, abs=0.02)
    assert sf.timefreq(data, rect=20).array[-1].max() < 0.2


@pytest.mark.parametrize("shape", [(1100,), (3, 18, 21), (70, 1, 3)])
def test_regression_takes_the_steps_of_shaping(shape):
    basis, data, radii = noise(20, *shape), noise(*shape, seed=1), {1: 4, 2: 2, 3: 3}
    basis /= np.sqrt(np.mean(basis**2))
    axes = [Axis(n) for n in basis.shape[::-1]]
    combination = FromFunctions(
        lambda x: (basis * x).sum(axis=1), lambda y: basis * y[:, None], axes, axes[:-1]
    )
    shaper = Smoother(axes, {k: radii[k] for k in range(1, data.ndim + 1)})
    expected = least_squares(Problem(combination, data[None], 5), eps=1, shaping=shaper)[0]
    assert error(regress(basis, data, radii, 5), expected) < 1e-4
