"""Waves from a point source by lowrank extrapolation, against analytic arrivals."""

import numpy as np
import pytest
from helpers import error, wavelet

from rsfpy import Axis, Dataset, RsfError, read, sf

Z, X, TIME = Axis(80, -0.4, 0.01), Axis(90, -0.45, 0.01), Axis(70, 0, 0.003)
DEPTH, DISTANCE = np.meshgrid(Z.values, X.values)
RADIUS = np.hypot(DEPTH, DISTANCE)


def grid(values):
    return Dataset(values + 0 * DEPTH, [Z, X])


def factors(program, velocity, **values):
    fft = sf.fft3(sf.fft1(grid(0)), axis=2, pad=1)
    right = program(grid(velocity), fft=fft, dt=TIME.d, left="left.rsf", **values)
    return {"left": read("left.rsf"), "right": right}


def waves(found, **values):
    return sf.fftwave2(
        Dataset(wavelet(TIME.values - 0.06), [TIME]), ref=grid(RADIUS < 1e-6), **found, **values
    )


def greens(time, velocities):
    """The last field at these traveltimes, for the product of two principal velocities."""
    delayed = wavelet(TIME.last + TIME.d - 0.06 - time[..., None] * np.cosh(np.arange(0.005, 4, 0.01)))
    return 0.01 * delayed.sum(axis=-1) * Z.d * X.d / (2 * np.pi * velocities * TIME.d**2)


def test_a_point_source_gives_the_greens_function():
    away = RADIUS > 0.05
    assert error(waves(factors(sf.isolr2, 2)).array[away], greens(RADIUS[away] / 2, 4)) < 0.04


@pytest.mark.parametrize("approx", [0, 1, 2])
def test_a_tilted_elliptic_medium_stretches_it(approx):
    models = {"velx": grid(2.2), "vels": grid(1), "eta": grid(0), "theta": grid(30)}
    cos, sin, away = np.sqrt(0.75), 0.5, RADIUS > 0.05
    time = np.hypot((DEPTH * cos - DISTANCE * sin) / 1.7, (DISTANCE * cos + DEPTH * sin) / 2.2)
    found = waves(factors(sf.anisolr2, 1.7, approx=approx, **models))
    assert error(found.array[away], greens(time[away], 1.7 * 2.2)) < 0.04


@pytest.mark.parametrize(("approx", "tolerance"), [(0, 1e-5), (1, 3e-3), (2, 1e-2)])
def test_the_symbol_has_the_phase_velocity_of_a_shale(approx, tolerance):
    c11, c33, c13, c55 = 14.47, 9.57, 4.51, 2.28
    eta = (c11 * (c33 - c55) / ((c13 + c55) ** 2 + c55 * (c33 - c55)) - 1) / 2
    models = {"velx": grid(c11**0.5), "vels": grid(c55**0.5), "eta": grid(eta), "theta": grid(0)}
    found = factors(sf.anisolr2, c33**0.5, approx=approx, **models)
    kz, kx = (k.ravel() for k in np.meshgrid(np.arange(41) / 0.8, np.arange(-45, 45) / 0.9))
    xx, zz = c11 * kx**2 + c55 * kz**2, c55 * kx**2 + c33 * kz**2
    frequency = np.sqrt((xx + zz + np.hypot(xx - zz, 2 * (c13 + c55) * kx * kz)) / 2)
    wanted = 2 * np.cos(2 * np.pi * TIME.d * frequency) - 2
    assert error(found["right"].array.ravel() * found["left"].array.ravel()[0], wanted) < tolerance


def test_a_body_of_one_sample_is_not_missed(rng):
    velocity = 2 + 0.01 * rng.random(DEPTH.shape)
    velocity[7, 9], velocity[50, 3] = 3, 4
    found, k = factors(sf.isolr2, velocity), 25 / 0.8
    product = found["right"].array[45 * 41 + 25] @ found["left"].array
    assert product == pytest.approx(2 * np.cos(2 * np.pi * TIME.d * k * velocity.ravel()) - 2, abs=1e-3)


def test_snapshots_start_at_the_first_step():
    found = factors(sf.isolr2, 2 + DEPTH)
    last = waves(found, snap=1, snaps="all.rsf")
    waves(found, snap=30, snaps="some.rsf")
    assert np.array_equal(read("all.rsf").array[-1], last.array)
    assert np.array_equal(read("some.rsf").array, read("all.rsf").array[[0, 30]])
    assert error(last, waves(found)) == 0


def test_models_on_different_grids_are_refused():
    with pytest.raises(RsfError, match="has n1=90 n2=80"):
        factors(sf.anisolr2, 2, velx=Dataset(np.ones((80, 90))), eta=grid(0), theta=grid(0))
