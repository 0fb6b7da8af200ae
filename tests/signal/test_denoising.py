"""Adaptive medians, eigenimages, thresholds by slice and empirical modes."""

import numpy as np
import pytest
from helpers import TIME, error, wavelet

from rsfpy import Dataset, RsfError, read, sf


def medians_by_hand(traces, lengths, mode="constant"):
    padded = np.pad(traces, [(0, 0), (20, 20)], mode)
    out = np.empty_like(traces)
    for (j, i), length in np.ndenumerate(np.broadcast_to(lengths, traces.shape).astype(int)):
        out[j, i] = np.median(padded[j, 20 + i - length // 2 : 21 + i + length // 2])
    return out


@pytest.mark.parametrize("boundary", [False, True])
def test_tvmf_is_the_published_rule(rng, boundary):
    traces, mode = rng.normal(size=(3, 60)).astype("f4"), "edge" if boundary else "constant"
    left = np.abs(medians_by_hand(traces, 7, mode))
    lengths = np.select([left < left.mean() * k for k in (0.5, 1, 2)], [11, 9, 5], 3)
    found = sf.tvmf(traces, nfw=7, alpha=4, beta=2, boundary=boundary)
    np.testing.assert_array_equal(found.array, medians_by_hand(traces, lengths, mode))


def test_tvmf_spares_more_of_an_event_than_mf():
    clean = np.tile(wavelet(TIME.values - 0.5, 15), (20, 1)).astype("f4")
    spiky = sf.saltpepper(clean, den=3, inten=2, seed=1)
    assert error(sf.tvmf(spiky, nfw=7), clean) < 0.8 * error(sf.mf(spiky, nfw=7), clean) < error(spiky, clean)


def test_tsmf_takes_a_given_level_and_leaves_the_other_traces(rng):
    traces = np.repeat([0.1, 0.7, 1.5, 3], 20) + 0.01 * rng.normal(size=(4, 80))
    found = sf.tsmf(traces, nfw=7, ael=1, ns=1, ne=2, L="lengths.rsf").array
    lengths = read("lengths.rsf").array
    assert lengths[:, 10::20].tolist() == [[0] * 4, [9, 7, 5, 3], [9, 7, 5, 3], [0] * 4]
    np.testing.assert_array_equal(found, medians_by_hand(traces.astype("f4"), np.maximum(lengths, 1)))


def test_svmf_shortens_its_window_by_the_quantiles_of_the_similarity(rng):
    traces, similarity = rng.normal(size=(2, 100)).astype("f4"), rng.permutation(200).reshape(2, 100) ** 3.0
    found = sf.svmf(traces, nfw=7, similarity=similarity, L="lengths.rsf")
    lengths = read("lengths.rsf").array
    ordered = lengths.ravel()[np.argsort(similarity, axis=None)]
    assert ordered[[0, 29, 31, 49, 51, 149, 151, 169, 171]].tolist() == [11, 11, 9, 9, 7, 7, 5, 5, 3]
    np.testing.assert_array_equal(found.array, medians_by_hand(traces, lengths))


def test_a_window_cannot_shrink_to_nothing():
    with pytest.raises(RsfError, match="nfw=3 must exceed 4"):
        sf.tvmf(np.ones((2, 9)), nfw=3)


@pytest.mark.parametrize("shape", [(10, 30), (30, 10)])
def test_svddenoise_keeps_the_greatest_singular_values(rng, shape):
    left, right = (np.linalg.qr(rng.normal(size=(n, 10)))[0] for n in shape)
    values = np.arange(10.0, 0, -1)
    found = sf.svddenoise(left * values @ right.T, pclip=300 / shape[0])
    assert error(found, left[:, :3] * values[:3] @ right[:, :3].T) < 1e-5


def test_threshold2_has_a_level_for_each_slice():
    amplitudes = np.arange(1.0, 21).reshape(4, 5) * [[[1]], [[10]]]
    found = sf.threshold2(1j * amplitudes, thr=np.array([25.0, 50])).array
    np.testing.assert_allclose(found, 1j * np.maximum(amplitudes - [[[16]], [[110]]], 0), atol=1e-4)


def test_emd_separates_two_tones_and_a_trend():
    t = np.arange(4000) / 4  # finely enough that the samples find the peaks
    fast, slow, trend = np.sin(0.5 * t), 2 * np.sin(0.1 * t), t / 500
    modes = sf.emd(Dataset(fast + slow + trend, [TIME.replace(n=4000)]))
    assert error(modes.array.sum(axis=0), fast + slow + trend) < 1e-6
    middle = slice(1000, 3000)  # the errors of the ends reach some periods inward
    assert error(modes.array[0, middle], fast[middle]) < 0.05  # the threshold
    assert error(modes.array[1, middle], slow[middle]) < 0.05


def test_emd_takes_every_trace_whether_dead_constant_or_muted(rng):
    live = rng.normal(size=128)
    traces = np.array([live, 0 * live, 0 * live + 3, live * (np.arange(128) > 40)])
    modes = sf.emd(traces, mimf=3).array
    np.testing.assert_array_equal(modes[0], sf.emd(live, mimf=3).array)
    assert error(modes.sum(axis=1), traces) < 1e-5
    assert not modes[1:3, :3].any()
    assert not modes[3, :, :41].any()
    assert sf.emd(traces[2]).shape == (128,)
    assert error(sf.emd(live, miter=1).array[0], modes[0, 0]) > 0.01
