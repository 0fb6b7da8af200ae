"""Split-step imaging, against the exact traveltimes of simple media."""

import numpy as np
import pytest
from helpers import dot_error, error, peak

import rsfpy
from rsfpy import Axis, Dataset, RsfError, RsfWarning, sf
from rsfpy.compute import threads
from rsfpy.imaging.oneway import medium, wavefield

X, Y, Z, W = Axis(75, 0, 0.02), Axis(1), Axis(31, 0, 0.02), Axis(44, 1, 1)
ROUGH = {"nrmax": 4, "dtmax": 1e-4, "tmx": 3, "pmx": 5, "eps": 0.2}


def slowness(values, x=X, y=Y, z=Z):
    return Dataset(np.broadcast_to(values, (z.n, y.n, x.n)), [x, y, z])


def arrivals(times, *axes, degrees=0):
    """Spectra of a wavelet at `times` [..., y, x]. Spreading turns its phase by 45° in each dimension."""
    f = W.values[:, None, None]
    spectra = (f / 18) ** 2 * np.exp(-((f / 18) ** 2) - 2j * np.pi * f * times[..., None, :, :])
    return Dataset(spectra * np.exp(1j * np.radians(degrees)), axes or [X, Y, W])


def noise(*axes):
    shape = [axis.n for axis in axes[::-1]]
    return Dataset(np.random.default_rng(len(axes)).normal(size=[*shape, 2]) @ [1, 1j], axes)


def sloping(x=X, y=Y, z=Z):
    return slowness(1 / (1.5 + x.values + y.values[:, None] + z.values[:, None, None] / 2), x, y, z)


def test_several_references_focus_a_diffractor_under_a_lateral_gradient():
    g, x = np.hypot(1, 0.5), X.values[None]
    times = 2 / g * np.arccosh(1 + g**2 * ((x - 1) ** 2 + 0.4**2) / (2 * (1.5 + x) * 2.7))
    data = arrivals(times, degrees=45)
    one, many = (sf.zomig3(data, slo=sloping(), nrmax=n, dtmax=1e-4, pmx=21) for n in (1, 12))
    assert peak(many) == pytest.approx((1, 0, 0.4))
    assert many.array.max() > 1.05 * one.array.max()


def test_a_diffractor_focuses_in_three_dimensions():
    x, y, z = Axis(20, 0, 0.02), Axis(15, 1, 0.025), Axis(16, 0, 0.02)
    distance = np.sqrt((x.values - 0.22) ** 2 + (y.values[:, None] - 1.15) ** 2 + 0.2**2)
    data = arrivals(distance, x, y, W, degrees=90)
    image = sf.zomig3(data, slo=slowness(0.5, Axis(), Axis(), z), pmx=4, pmy=5)
    assert peak(image) == pytest.approx((0.22, 1.15, 0.2))


@pytest.mark.parametrize("causal", [False, True])
@pytest.mark.parametrize("inv", [False, True])
def test_plane_waves_get_their_exact_phase_on_a_grid_of_odd_length(causal, inv):
    k, omega = 2 * np.pi * 6 / (X.n * X.d), 2 * np.pi * W.values[:, None, None]
    data = Dataset(np.cos(k * X.values) + 0j * omega, [X, Y, W])
    options = {"slo": slowness(0.5), "causal": causal, "inv": inv, "twoway": False, "eps": 0}
    kz = np.sqrt((0.5 * omega) ** 2 - k**2 + 0j)
    factor = np.exp((-1j if causal != inv else 1j) * kz.real * Z.last - kz.imag * Z.last)
    assert error(sf.zomig3(data, mode="d", **options), data.array * factor) < 1e-4
    volumes = sf.zomig3(data, mode="w", **options).array
    assert error(volumes[:, 0 if inv else -1], data.array * factor) < 1e-4
    assert np.array_equal(volumes[:, -1 if inv else 0], data.array)


def test_modelling_is_the_adjoint_of_migration_with_one_reference():
    data, image = noise(X, Y, W), sf.real(noise(X, Y, Z))
    modelled = sf.zomig3(image, slo=sloping(), inv=True, nw=W.n, dw=W.d, ow=W.o)
    migrated = sf.zomig3(data, slo=sloping())
    assert np.vdot(modelled, data).real == pytest.approx(np.vdot(image, migrated), rel=1e-4)


@pytest.mark.parametrize(("mode", "inv"), [("m", False), ("m", True), ("d", False), ("w", True)])
def test_adjoints_are_exact_with_references_and_tapers(mode, inv):
    x, y, z, w = Axis(9, 0, 0.1), Axis(4, 0, 0.1), Axis(5, 0, 0.02), Axis(3, 5, 4)
    axes = (x, y, z, w) if mode == "w" else (x, y, w) if inv or mode == "d" else (x, y, z)
    data = sf.real(noise(*axes)) if mode == "m" and not inv else noise(*axes)
    options = {"slo": sloping(x, y, z), "mode": mode, "inv": inv, "nw": 3, "ow": 5, "dw": 4, "tmy": 1}
    assert dot_error(sf.zomig3.operator(data, **options, **ROUGH)) < 1e-4


def test_results_ignore_batches_slabs_and_threads(monkeypatch):
    def run():
        data = noise(X, Y, W)
        options = {"slo": sloping(z=Axis(7, 0, 0.02)), **ROUGH}
        return [sf.zomig3(data, mode=mode, inv=mode == "w", **options).array for mode in "mdw"]

    whole = run()
    monkeypatch.setattr(wavefield, "_BATCH", 700)
    monkeypatch.setattr(medium, "_SLAB", 250)
    found = []
    for count in (1, 3):
        monkeypatch.setattr(threads, "available", lambda count=count: count)
        found.append(run())
    assert all(map(np.array_equal, *found))
    assert max(map(error, found[0], whole)) < 1e-5


def flat_reflection(slow_down=0.5, slow_up=0.5):
    """A vertical plane wave, and its reflection from a depth of 0.4."""
    delays = np.zeros((1, X.n)), np.full((1, X.n), 0.4 * (slow_down + slow_up))
    return map(arrivals, delays)


def test_a_reflector_is_at_its_depth_also_for_converted_waves():
    source, receivers = flat_reflection(0.5, 0.9)
    assert peak(sf.srmig3(source, rwf=receivers, slo=slowness(0.5), sls=slowness(0.9)))[2] == pytest.approx(
        0.4
    )
    image = sf.srmig3(source, rwf=receivers, slo=slowness(0.25), sls=slowness(0.45), twoway=True)
    assert peak(image)[2] == pytest.approx(0.4)


def test_shot_gathers_focus_a_diffractor():
    offsets, shots = Axis(41, -0.4, 0.02), Axis(3, 0.6, 0.1)
    s = shots.values[:, None, None]
    times = (np.hypot(0.4, s - 0.7) + np.hypot(0.4, s + offsets.values - 0.7)) / 2
    spectra = arrivals(times, offsets, Y, W, shots, degrees=90).array
    gathers = Dataset(spectra.transpose(0, 2, 3, 1), [W, offsets, Y, shots])
    receivers = sf.srsyn(gathers, wav=Dataset(np.ones(W.n, complex), [W]), swf="s.rsf", nx=X.n, dx=X.d, ox=0)
    source, receivers = (sf.transp(sf.transp(each), plane=23) for each in (rsfpy.read("s.rsf"), receivers))
    image = sf.srmig3(source, rwf=receivers, slo=slowness(0.5), tmx=8)
    assert peak(image) == pytest.approx((0.7, 0, 0.4))


def test_a_wrong_slowness_focuses_at_a_time_lag():
    source, receivers = flat_reflection()
    sf.srmig3(source, rwf=receivers, slo=slowness(0.4), cig="c.rsf", itype="t", nht=9, oht=-0.08, dht=0.02)
    gathers = rsfpy.read("c.rsf")
    assert gathers.axis(4).values[gathers.array[:, 20, 0, 30].argmax()] == pytest.approx(0.4 * (0.4 - 0.5))


def test_gathers_are_correlations_of_the_two_wavefields():
    x, y, z, w = Axis(9, 0, 0.02), Axis(5, 0, 0.02), Axis(8, 0, 0.02), Axis(3, 5, 4)
    source, options = noise(x, y, w, Axis(2)), {"slo": sloping(x, y, z), "twoway": False, **ROUGH}
    receivers = source.derive(source.array[::-1, ::-1])
    s, r = (sf.zomig3(d, mode="w", causal=d is source, **options).array for d in (source, receivers))

    def gathers(**condition):
        image = sf.srmig3(source, rwf=receivers, cig="c.rsf", **condition, **options)
        assert error(image, (s.conj() * r).real.sum(axis=(0, 1))) < 1e-5
        return rsfpy.read("c.rsf").array

    def lagged(hz, hy, hx, tau=0.0, mode="constant"):
        a, b = (np.pad(each, [(0, 0)] * 2 + [(2, 2)] * 3, mode) for each in (s, r))
        product = np.roll(a, (hz, hy, hx), (2, 3, 4)).conj() * np.roll(b, (-hz, -hy, -hx), (2, 3, 4))
        delay = np.exp(-4j * np.pi * w.values * tau)[:, None, None, None]
        return (product * delay).real.sum(axis=(0, 1))[2:-2, 2:-2, 2:-2]

    assert error(gathers(jcx=2, jcz=3), lagged(0, 0, 0)[:6:3, :, :8:2]) < 1e-5
    extended = gathers(itype="e", nhx=2, nhy=2, nhz=2, hsym=True, nht=2, dht=0.01, jcz=2)
    assert error(extended[1, 0, 3, 1], lagged(-2, 1, -1, 0.01)[::2]) < 1e-5
    assert error(gathers(itype="x", nhz=3)[2, 0, 0], lagged(2, 0, 0)) < 1e-5
    lengths = gathers(itype="h", nhh=2, dhh=0.04, nha=2, dha=90, nhb=1)
    assert (
        error(lengths[1], (lagged(0, 0, 2, mode="edge") + lagged(2, 0, 0, mode="edge")) * 0.04 * np.pi) < 1e-5
    )


def test_traces_go_to_the_nearest_point_and_none_from_outside():
    w, offsets = Axis(2), Axis(4, -0.022, 0.02)
    gathers, spectrum = noise(w, offsets, Axis(), Axis(2, 0, 0.04), Axis(2, 0, 1)), noise(w)
    grid = {"wav": spectrum, "swf": "s.rsf", "nx": 4, "dx": 0.02, "ox": 0, "ny": 2}
    found, wanted = sf.srsyn(gathers, **grid).array, np.zeros((4, 2, 4, 2), complex)
    for line in (0, 1):
        wanted[2 * line, line, :3] = gathers.array[line, 0, 0, 1:]
        wanted[2 * line + 1, line, 1:] = gathers.array[line, 1, 0, :3]
    assert np.array_equal(found, wanted)
    assert np.argwhere(rsfpy.read("s.rsf").array[..., 0]).tolist() == [
        [0, 0, 0],
        [1, 0, 2],
        [2, 1, 0],
        [3, 1, 2],
    ]
    with pytest.warns(RsfWarning, match="1 of 2 shot positions are off the grid"):
        sf.srsyn(gathers, **grid | {"nx": 2})


def test_unfit_inputs_are_named():
    data = noise(X, Y, W)
    with pytest.raises(RsfError, match="with n2=1 in 2-D"):
        sf.zomig3(data, slo=Dataset(np.ones((Z.n, X.n)), [X, Z]))
    with pytest.raises(RsfError, match="no negative ones"):
        sf.zomig3(data, slo=slowness(-1.0))
    with pytest.raises(RsfError, match="o3=2"):
        sf.srmig3(data, rwf=data.with_axes([X, Y, W.replace(o=2)]), slo=slowness(0.5))
    with pytest.warns(RsfWarning, match="its edge is continued"):
        sf.zomig3(data, slo=slowness(0.5, x=X.replace(n=20)))
