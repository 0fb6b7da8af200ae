import numpy as np
import pytest
from helpers import error

from rsfpy import Axis, Dataset, RsfError, read, sf

TIME = Axis(400, 0, 0.004)
T = TIME.values


def test_ortho_returns_leaked_signal_and_keeps_the_sum(tmp_path):
    rng = np.random.default_rng(0)
    signal, noise = rng.normal(size=(2, 30, 100))
    removed, kept = 0.3 * signal + 0.1 * noise, 0.7 * signal
    left = sf.ortho(Dataset(removed), sig=Dataset(kept), sig2=tmp_path / "s.rsf", rect1=10, rect2=10).array
    better = read(tmp_path / "s.rsf").array
    assert error(better, signal) < 0.02
    assert error(better + left, removed + kept) < 1e-6


@pytest.mark.parametrize("joint", [False, True])
def test_iphase_follows_a_chirp_and_its_decay(joint):
    chirp = Dataset(np.exp(-T) * np.cos(2 * np.pi * (40 * T + 10 * T * T)), [TIME])
    options = {"rect1": 5, "order": 20, "complex": joint}
    assert error(sf.iphase(chirp, hertz=True, **options).array[40:-40], (40 + 20 * T)[40:-40]) < 0.01
    assert error(sf.iphase(chirp, band=True, **options).array[40:-40], np.full(320, -TIME.d)) < 0.03


def test_iphase_takes_a_complex_trace_as_analytic():
    wave = Dataset(1e-20 * np.exp(-0.3j * np.arange(100)))
    assert error(sf.iphase(wave, order=6, rect1=10).array, np.full(100, -0.3)) < 0.01
    with pytest.raises(RsfError, match="order=100 leaves none"):
        sf.iphase(wave)


def test_focus_over_a_whole_record_follows_from_varimax():
    x = np.random.default_rng(0).normal(size=(2, 60)) ** np.array([[1], [3]])
    varimax = 60 * np.sum(x**4, axis=1) / np.sum(x**2, axis=1) ** 2
    found = sf.focus(Dataset(1e25 * x), dim=1, rect1=10**9).array
    assert error(found, np.repeat(((1 + varimax[:, None] ** -0.5) / 2) ** 4, 60, axis=1)) < 1e-4


def test_cltft_finds_when_each_signed_frequency_sounds():
    t = T[:100]
    data = Dataset(np.exp(2j * np.pi * np.where(t < 0.2, -50, 25) * t), [TIME.replace(n=100)])
    local = sf.cltft(data, nw=10, rect=5)
    assert local.axis(2).values[np.abs(local.array[:, [20, 80]]).argmax(axis=0)] == pytest.approx([-50, 25])
    assert error(sf.cltft(local, inv=True).array, data.array) < 0.05


def test_cltft_finds_a_slope_at_every_frequency():
    x, f = Axis(40, 0, 0.025), Axis(3, 10, 5)
    data = Dataset(np.exp(-2j * np.pi * 0.2 * np.outer(f.values, x.values)), [x, f])
    local = sf.cltft(data, dip=True, np=5, p0=-0.4, dp=0.2, rect=20)
    assert (np.abs(local.array).argmax(axis=1) == 3).all()
    assert error(sf.cltft(local, inv=True, dip=True).array, data.array) < 0.01


@pytest.mark.parametrize("decompose", [False, True])
def test_cltft_finds_the_time_of_a_spectrum(decompose):
    spectrum = sf.fft1(sf.spike(n1=32, k1=11))
    local = sf.cltft(spectrum, time=True, decompose=decompose)
    assert np.abs(local.array).sum(axis=1).argmax() == 10
    assert error(sf.cltft(local, inv=True, time=True, decompose=decompose).array, spectrum.array) < 0.01
