import numpy as np
import pytest
from helpers import dot_error, error

from rsfpy import Dataset, RsfError, read, sf
from rsfpy.helix.adaptive import AdaptiveConvolution
from rsfpy.shaping.regression import autoregress, regress


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape).astype(np.float32)


def wavelets(arrivals, n=100):
    phase = (0.25 * (np.arange(n) - arrivals[:, None])) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


def test_autoregression_is_regression_on_shifted_copies():
    data, shifts = noise(4, 5, 18), np.array([[1, 0, 0], [-2, 1, 1]])
    padded, radii = np.pad(data, 2), {1: 3, 3: 2}
    copies = np.stack([np.roll(padded, -shift[::-1], (0, 1, 2))[2:-2, 2:-2, 2:-2] for shift in shifts])
    found, prediction = autoregress(data, shifts, np.ones(data.shape, bool), radii, 5, 2)
    assert error(found, regress(copies, data, radii, 5)) < 1e-4
    assert error(prediction, (found * copies).sum(axis=0)) < 1e-5


def test_apef_follows_a_chirp(tmp_path):
    rate = np.linspace(0.8, 1.6, 400)  # x[t] = 2 cos(rate) x[t + 1] - x[t + 2]
    chirp, known = np.sin(rate.cumsum()), np.ones(400)
    chirp[200], known[200] = np.nan, 0
    files = {"pred": tmp_path / "pred.rsf", "maskout": tmp_path / "used.rsf"}
    filters = sf.apef(Dataset(chirp), a=[5], jump=1, rect1=20, maskin=Dataset(known), **files).array
    expected = np.stack([*np.zeros((2, 400)), np.ones(400), -2 * np.cos(rate), np.ones(400)], axis=1)
    assert np.abs(filters - expected)[30:-30].max() < 0.03
    used = read(files["maskout"]).array
    assert np.flatnonzero(used == 0).tolist() == [0, 1, *range(198, 203), 398, 399]
    assert error(read(files["pred"]).array, np.nan_to_num(chirp) * used) < 0.01


@pytest.mark.parametrize("scale", [1, 1e-25])
def test_a_curved_aliased_event_is_interpolated(scale):
    fine = wavelets(20 + 0.1 * (np.arange(41) - 20) ** 2)
    known = np.zeros_like(fine)
    known[::2] = 1
    laced, everywhere = Dataset(scale * fine * known), Dataset(np.ones_like(fine))
    filters = sf.apef(laced, a=[12, 2], rect1=20, rect2=4, niter=50, maskin=everywhere)
    filled = sf.miss4(laced, filt=filters, mask=Dataset(known), niter=50).array
    assert np.array_equal(filled[::2], laced.array[::2])
    assert error(filled[1::2] / scale, fine[1::2]) < 0.2
    assert error((fine[:-1:2] + fine[2::2]) / 2, fine[1::2]) > 0.5


def test_miss4_takes_a_filter_for_each_trace_and_damps():
    filters = Dataset(np.broadcast_to([0, 1.0, -1], (2, 5, 3)))
    holed = Dataset([[1.0, 0, 0, 0, 5], [4, 0, 2, 0, 6]])
    assert error(sf.miss4(holed, filt=filters).array, np.array([[1, 2, 3, 4, 5], [4, 3, 2, 4, 6]])) < 1e-5
    assert sf.miss4(holed, filt=filters, eps=1).array[1, 1] == pytest.approx(2)
    with pytest.raises(RsfError, match="need a box"):
        sf.miss4(Dataset(np.ones((2, 6))), filt=filters)


def test_adaptive_convolution_has_an_adjoint_and_does_not_wrap():
    assert dot_error(AdaptiveConvolution(noise(3, 40, 50, 16), [4, 2, 2])) < 1e-5
    counts = AdaptiveConvolution(np.ones((2, 3, 6)), [3, 2]).forward(np.ones((2, 3)))
    assert counts.tolist() == [[4, 6, 4], [2, 3, 2]]


def test_a_dead_panel_gets_a_filter_that_passes_all():
    filters = sf.apef(Dataset(np.zeros((2, 9))), a=[3], dim=1).array
    assert np.array_equal(filters, np.broadcast_to([0, 1, 0], (2, 9, 3)))


def test_lpef_finds_the_dip_of_the_finer_grid():
    trace = noise(80)
    coarse = np.stack([np.roll(trace, 3 * k) for k in range(6)])
    found = sf.lpef(Dataset(coarse), a=[3, 2], jump=3)
    assert (found.attrs["lags"], found.attrs["lags_n"]) == ("81", "80,18")
    assert found.array == pytest.approx([-1], abs=1e-5)


def test_lopef_finds_the_tone_of_each_patch_and_passes_over_a_hole():
    rates, known = np.array([0.7, 1.2, 2.0]), np.ones(90)
    tones, known[[5, *range(60, 88)]] = np.sin(rates[:, None] * np.arange(30)).ravel(), 0
    found = sf.lopef(Dataset(tones * known), a=[3], w=[30], k=[3], mask=Dataset(known)).array
    assert error(found, np.stack([-2 * np.cos(rates[[0, 1, 1]]), np.ones(3)], axis=1)) < 1e-3


def test_local_filters_remove_a_curved_event_better_than_one_filter():
    data = Dataset(wavelets(20 + 0.05 * (np.arange(40) - 20) ** 2, 60))
    local, single = (
        np.linalg.norm(sf.decon(data, filt=sf.lopef(data, a=[3, 2], w=w), rect1=1).array)
        for w in ([60, 6], [60, 40])
    )
    assert local < single / 3


def test_steep_dips_lie_in_a_cone():
    options = {"a": [5, 4], "w": [10, 12], "steepdip": True, "vel": 0.9, "tgap": 2}
    lags = sf.lopef(Dataset(noise(12, 10)), **options).attrs["lags"]
    assert lags == "19,20,21,28,29,30,31,32"
