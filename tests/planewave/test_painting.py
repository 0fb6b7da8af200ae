"""Direct slopes, painting and spraying in cubes, on events whose shape is known."""

import numpy as np
import pytest
from helpers import dot_error, error

from rsfpy import RsfError, sf

T = np.arange(80, dtype=np.float32)
Y, X = np.indices((6, 19), np.float32)
DELAYS = 0.04 * (X - 7) ** 2 - 0.5 * Y + 0.03 * X * Y  # of a warped horizon, in samples
SLOPES = np.stack([np.diff(DELAYS, axis=k, append=DELAYS.take([-1], k)) for k in (1, 0)])[..., None] + 0 * T
DISTANCE = np.hypot(X - 7, Y - 2)


def event(delays):
    phase = (0.25 * (T - 40 - delays[..., None])) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


def waves(p, q):
    return np.sin(0.4 * (T - (p * X + q * Y)[..., None]))


@pytest.mark.parametrize(("p", "q", "gain"), [(0.3, -0.8, 1), (-1.5, 0, 1e-20)])
def test_fdip_finds_both_slopes_of_a_plane(p, q, gain):
    found = sf.fdip(gain * waves(p, q), rect1=5, rect2=3, rect3=3).array
    assert abs(found - np.float32([p, q])[:, None, None, None]).max() < 0.01


def test_fdip_ignores_missing_traces_even_at_the_edge():
    data, known = waves(0.6, 0)[0], np.ones((19, 80), np.float32)
    data[[5, 15]], known[[5, 15]] = np.nan, 0
    assert abs(sf.fdip(data, mask=known, rect1=5, rect2=5, liter=50).array - 0.6).max() < 0.01


def test_fdip_of_silence_is_zero():
    assert not sf.fdip(0 * waves(0, 0), rect1=3).array.any()


@pytest.mark.parametrize("i0", [0, 7, 18])
def test_painted_age_is_the_time_at_the_reference_trace(i0):
    age = sf.pwpaint(SLOPES[0], i0=i0, order=2).array
    assert abs(age - (T - (DELAYS - DELAYS[:, [i0]])[..., None]))[..., 30:50].max() < 0.01


def test_each_section_spreads_its_own_seed():
    found = sf.pwpaint(SLOPES[0], seed=event(DELAYS[:, 4]), i0=4, order=2).array
    assert error(found, event(DELAYS)) < 2e-3


def test_paint_follows_a_horizon_through_a_cube():
    found = sf.pwpaint2(SLOPES, cost=DISTANCE, seed=event(DELAYS[2, 7]), order=2).array
    assert error(found, event(DELAYS)) < 2e-3


def test_paint_goes_around_a_costly_fault():
    cost, slopes = X + Y, np.zeros_like(SLOPES)
    cost[2, 5], slopes[:, 2, 5] = 100, 1  # its false slopes lead to the traces after it
    age = sf.pwpaint2(slopes, cost=cost).array
    assert abs(age - T)[cost < 100].max() < 0.05


@pytest.mark.parametrize("whole", [False, True])
def test_each_minimum_of_the_cost_has_its_seed(whole):
    cost, seeds = np.minimum(X + Y + 0.5, 23 - X - Y), np.float32([[1], [2]]) + 0 * T
    seed = np.where(X < 9, *seeds[::-1, 0])[..., None] + 0 * T if whole else seeds
    found = sf.pwpaint2(0 * SLOPES, cost=cost, seed=seed, data=whole).array
    assert found[[0, 1, -1, -2], [0, 2, -1, -3], 40] == pytest.approx([2, 2, 1, 1], rel=1e-3)


def test_unstable_painting_warns():
    slopes = np.stack([0 * SLOPES[0] + 1, 0 * SLOPES[1]])
    with pytest.warns(match="unstable; raise eps=0.01"):
        sf.pwpaint2(slopes, cost=X + Y)


def test_too_few_seeds_are_refused():
    with pytest.raises(RsfError, match="one for each of 114 minima"):
        sf.pwpaint2(SLOPES, cost=0 * X, seed=event(DELAYS[0]))


@pytest.mark.parametrize(("ns2", "ns3"), [(2, 1), (0, 7)])
def test_every_neighbour_in_a_cube_predicts_a_horizon(ns2, ns3):
    found = sf.pwspray2(event(DELAYS), dip=SLOPES, ns2=ns2, ns3=ns3, order=2).array
    k3, k2 = np.mgrid[-ns3 : ns3 + 1, -ns2 : ns2 + 1].reshape(2, -1)
    y, x = Y[..., None] - k3, X[..., None] - k2
    exists = (y >= 0) & (y < 6) & (x >= 0) & (x < 19)
    assert error(found, event(DELAYS)[:, :, None] * exists[..., None]) < 2e-3


def test_spraying_a_cube_has_an_exact_adjoint_and_streams_the_same():
    spray = sf.pwspray2.operator(event(DELAYS), dip=SLOPES, ns2=1, ns3=2, eps=0.1)
    assert dot_error(spray, count=2) < 1e-4
    streamed = sf.pwspray2(event(DELAYS), dip=SLOPES, ns2=1, ns3=2, eps=0.1).array
    assert error(streamed, spray.forward(event(DELAYS))) == 0
