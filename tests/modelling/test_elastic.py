"""Elastic finite differences, against the Green's function and the speeds of plane and surface waves."""

import re

import numpy as np
import pytest
from helpers import error, wavelet

from rsfpy import Axis, Dataset, RsfError, RsfWarning, read, sf
from rsfpy.compute import threads
from rsfpy.modelling.kernels import elastic

VP, VS, RHO, DT, DELAY = 3000.0, 1700.0, 2000.0, 0.0005, 0.07
GRID = [Axis(141, 0, 5.0), Axis(181, 0, 4.0)]
SOURCE = np.array([361.0, 352.0])
ISOTROPIC = RHO * np.array([VP**2, VP**2, VS**2, VP**2 - 2 * VS**2])
VTI = ISOTROPIC * [1.44, 1, 1, 1.1]
pytestmark = pytest.mark.filterwarnings("error::rsfpy.RsfWarning")


def shot(components=(1, 0), c=ISOTROPIC, nt=500, dt=DT, grid=GRID, frequency=20, **values):
    pulse = np.outer(wavelet(np.arange(nt) * dt - DELAY, frequency), components)
    panel = np.ones((grid[1].n, grid[0].n))
    usual = {"sou": [SOURCE], "rec": [SOURCE], "den": Dataset(RHO * panel, grid)}
    return (sf.ewefd2d if len(c) == 4 else sf.ewefd2dtti)(
        Dataset(pulse[..., None], [Axis(1), Axis(2), Axis(nt, 0, dt)]),
        ccc=Dataset(np.multiply.outer(c, panel), grid),
        **usual | values,
    )


def green(offset, nt=500):
    """[time, component] for a vertical force of one bell, of 2-D P and S waves with their near field."""
    from scipy.special import hankel2

    r, omega = np.hypot(*offset), 2 * np.pi * np.fft.rfftfreq(4096, DT)[1:, None]
    along = np.array(offset[::-1]) / r
    blur = np.sum((along * [5, 4]) ** 2) / 2 * omega**2  # the bell is a Gaussian of one sample
    p, s = (np.exp(-blur / v**2) * hankel2([[[0]], [[2]]], omega * r / v) / v**2 for v in (VP, VS))
    field = (p[0] + s[0]) * [1, 0] - (p[1] - s[1]) * (2 * along * along[0] - [1, 0])
    force = np.fft.rfft(wavelet((np.arange(4096) + 1) * DT - DELAY))[1:, None]
    area = 20 * np.exp(-2 * (np.arange(-2, 3) / 2) ** 2).sum() ** 2
    return np.fft.irfft(np.pad(field * force / 8j / RHO * area, [(1, 0), (0, 0)]), axis=0)[:nt]


def speed(traces, distance, dt=DT):
    """From the lag between two traces [time, 2]."""
    lag = np.correlate(*traces.astype(float).T[::-1], "full").argmax() - len(traces) + 1
    return distance / (lag * dt)


def tilted(c, degrees):
    """The six stiffnesses of a VTI medium whose axis leans from z towards x."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    bond = np.array(
        [
            [cos**2, sin**2, 2 * cos * sin],
            [sin**2, cos**2, -2 * cos * sin],
            [-cos * sin, cos * sin, cos**2 - sin**2],
        ]
    )
    return (bond @ [[c[0], c[3], 0], [c[3], c[1], 0], [0, 0, c[2]]] @ bond.T)[np.triu_indices(3)]


def test_a_force_gives_the_p_and_s_waves_of_the_greens_function():
    source, offsets = np.array([360.0, 350.0]), [(0, 150), (160, 0), (-120, 100)]
    traces = shot(sou=[source], rec=source + offsets, nbell=2, nb=40).array
    for number, offset in enumerate(offsets):
        assert error(traces[..., number], green(offset)) < 0.02


@pytest.mark.parametrize("tilt", [None, 30])
def test_speeds_along_the_axes_are_those_of_the_stiffnesses(tilt):
    cos, sin = np.cos(np.radians(tilt or 0)), np.sin(np.radians(tilt or 0))
    axis, plane = np.array([sin, cos]), np.array([cos, -sin])  # (x, z)
    c = VTI if tilt is None else tilted(VTI, tilt)
    for way, force, wanted in [(axis, axis, VP), (plane, plane, 1.2 * VP), (axis, plane, VS)]:
        rec = SOURCE + np.outer([130, 250], way)
        traces = shot(force[::-1], c, frequency=30, rec=rec, nbell=3, nb=50).array
        arrival = np.abs(np.arange(500)[:, None] * DT - DELAY - np.array([130, 250]) / wanted) < 0.03
        assert speed(force[::-1] @ traces * arrival, 120) == pytest.approx(wanted, rel=0.02)


def test_an_explosion_has_no_curl_and_traces_sample_the_snapshots(tmp_path):
    values = {"ssou": True, "opot": True, "rec": [(440, 400)], "nt": 301}
    window = {"oqz": 395, "nqz": 3, "oqx": 440, "nqx": 2}
    sparse = shot((1, 1), jdata=3, snap=True, jsnap=45, wfl=tmp_path / "w.rsf", **values | window)
    whole, movie = shot((1, 1), **values).array[..., 0], read(tmp_path / "w.rsf")
    assert np.abs(whole[:, 1]).max() < 1e-4 * np.abs(whole[:, 0]).max()
    assert np.array_equal(sparse.array[..., 0], whole[:300:3])
    assert error(movie.array[:, :, 0, 1], whole[::45]) < 1e-4
    assert [(a.n, a.o, a.d) for a in movie.axes] == [(3, 395, 5), (2, 440, 4), (2, 0, 1), (7, 0, 0.0225)]


def test_the_tilted_program_fires_a_pressure_with_its_first_component():
    values = {"ssou": True, "nbell": 1, "nt": 250, "rec": [SOURCE + 50], "c": VTI}
    upright = shot((1, 1), dabc=True, **values).array
    assert error(shot((-1, 5), **values | {"c": tilted(VTI, 0)}).array, upright) < 1e-5


def test_a_free_surface_carries_rayleigh_waves():
    grid, rec = [Axis(100, 0, 2.0), Axis(150, 0, 4.0)], [(300, 0), (450, 0)]
    traces = shot(grid=grid, dt=0.0004, nt=1100, sou=[(100, 12)], rec=rec, free=True, dabc=True).array
    assert speed(traces[:, 0], 150, 0.0004) == pytest.approx(0.921 * VS, rel=0.04)


def test_absorbing_edges_let_the_waves_out(tmp_path):
    shot(nt=1801, dabc=True, nb=30, snap=True, jsnap=200, wfl=tmp_path / "w.rsf")
    energy = (read(tmp_path / "w.rsf").array.astype(float) ** 2).sum(axis=(1, 2, 3))
    assert energy[-1] < 2e-3 * energy.max()


@pytest.mark.parametrize("ssou", [False, True])
def test_threads_and_passing_over_still_columns_change_nothing(ssou, monkeypatch):
    line = np.c_[np.arange(0, 2400, 28), np.full(86, 40)]
    values = {"grid": [Axis(24, 0, 5), Axis(600, 0, 4)], "rec": line, "ssou": ssou, "dabc": True, "nt": 900}
    results = []
    for count in (1, 4):
        monkeypatch.setattr(threads, "available", lambda count=count: count)
        results.append(shot((1, 2), sou=[(1100, 100)], **values).array)
    assert np.array_equal(*results) and results[0][..., [0, -1]].any(axis=(0, 1)).all()
    advance = elastic.advance
    monkeypatch.setattr(elastic, "advance", lambda u, now, _, *rest: advance(u, now, range(608), *rest))
    assert np.array_equal(shot((1, 2), sou=[(1100, 100)], **values).array, results[0])


def test_an_unstable_step_is_refused_and_the_step_advised_is_stable():
    with pytest.raises(RsfError, match="unstable") as refusal:
        shot(c=tilted(VTI, 30), dt=0.0012)
    advised = float(re.search(r"d3=(\S+)", str(refusal.value))[1])
    traces = shot(c=tilted(VTI, 30), dt=advised, nt=400, nb=40).array
    assert advised > 0.0009 and np.abs(traces[200:]).max() < np.abs(traces[:200]).max()


def test_noise_that_grows_at_the_edges_is_reported_and_a_wide_border_stops_it():
    values = {"grid": [Axis(40, 0, 5), Axis(40, 0, 5)], "sou": [(100, 100)], "rec": [(100, 0)], "nt": 1500}
    with pytest.warns(RsfWarning, match="growing at the absorbing edges"):
        shot(dabc=True, **values)
    trace = np.abs(shot(dabc=True, nb=40, **values).array)
    assert trace[-200:].max() < 0.05 * trace.max()


def test_doubtful_input_is_reported():
    with pytest.warns(RsfWarning, match="disperse at velocity 1700"):
        shot(frequency=80, nt=200)
    with pytest.warns(RsfWarning, match="1 of the 2 points"):
        shot(rec=[SOURCE, (-500, 0)], nt=200)
    with pytest.raises(RsfError, match="no stable medium"):
        shot(c=ISOTROPIC[[0, 3, 2, 1]])
    with pytest.raises(RsfError, match="need n1=2 for the sources"):
        shot(sou=[SOURCE, SOURCE])
