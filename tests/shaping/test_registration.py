import numpy as np
import pytest
from helpers import error

from rsfpy import Axis, Dataset, RsfError, read, sf

TIME = Axis(250, 0.1, 0.004)


def trace(t):
    return np.sin(70 * t) + np.cos(113 * t + 1) + 0.7 * np.sin(41 * t)


def section(values, time=TIME):
    return Dataset(np.tile(values, (3, 1)), [time, Axis(3)])


def best_trials(scan):
    return scan.axis(2).values[scan.array[1, :, 30:-50].argmax(axis=0)]


BASE = section(trace(TIME.values))


def test_the_scan_peaks_at_the_true_shift_on_another_sampling():
    fine = Axis(600, 0, 0.002)
    late = section(trace(fine.values - 0.012), fine)
    scan = sf.warpscan(late, other=BASE, shift=True, g0=-0.02, dg=0.004, ng=11, rect1=15, rect3=2)
    assert scan.shape == (3, 11, 250)
    assert np.allclose(best_trials(scan), 0.012)


def test_the_scan_peaks_at_the_true_stretch():
    scan = sf.warpscan(section(trace(TIME.values / 1.04)), other=BASE, g0=0.96, dg=0.02, ng=7, rect1=15)
    assert np.allclose(best_trials(scan), 1.04)


def test_the_signed_scan_tells_polarity_and_chebyshev_trials_descend():
    flipped = section(-trace(TIME.values))
    scan = sf.warpscan(flipped, other=BASE, shift=True, sign=True, cheb=True, g0=0, dg=0.01, ng=4, rect1=15)
    assert np.allclose(scan.array[:, -1], -1, atol=0.02)
    assert (scan.axis(2).d, scan.attrs["cmax"]) == (60, "0.03")


@pytest.mark.parametrize(("accuracy", "limit"), [(1, 0.03), (2, 2e-4), (4, 2e-5)])
def test_warp1_applies_a_given_shift(accuracy, limit):
    shift = 0.01 * np.sin(9 * TIME.values)
    moved = sf.warp1(BASE, other=BASE, warpin=section(shift), nliter=0, accuracy=accuracy).array
    assert error(moved[0, 30:-30], trace(TIME.values + shift)[30:-30]) < limit


@pytest.mark.parametrize("gain", [1, 2.5])
def test_warp1_finds_a_smooth_shift_and_gain(gain, tmp_path):
    shift, files = 0.008 * np.sin(5 * TIME.values), {k: tmp_path / f"{k}.rsf" for k in ("warpout", "amplout")}
    fine = Axis(700, 0, 0.002)
    target = section(gain * trace(TIME.values + shift))
    moving = section(trace(fine.values), fine)
    moved = sf.warp1(moving, other=target, rect1=15, arect1=40, noamp=gain == 1, **files)
    assert error(moved.array, target.array) < 0.02
    assert error(read(files["warpout"]).array[0], shift) < 0.05
    assert error(read(files["amplout"]).array[0], np.full(250, gain)) < 0.02


def test_the_images_must_pair_up():
    with pytest.raises(RsfError, match="each of 3 traces"):
        sf.warpscan(BASE, other=Dataset(np.arange(500.0).reshape(2, 250)), g0=1)
