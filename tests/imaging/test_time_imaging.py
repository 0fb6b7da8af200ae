"""mig2, tmigda, fourvc, fourvc2 and finstack, against diffractions and reflections whose times are known."""

import numpy as np
import pytest
from helpers import dot_error, error, peak, wavelet

from rsfpy import Axis, Dataset, RsfError, RsfWarning, read, sf

TIME, X = Axis(151, 0, 0.004, "Time", "s"), Axis(61, 0, 0.01, "Distance", "km")
HALF = Axis(3, 0, 0.06, "Offset", "km")
T0, X0, V = 0.3, 0.28, 2.0
VELOCITY = Dataset(np.full(TIME.n, V), [TIME])


def arrival(x, h, y=0.0):
    return sum(np.sqrt((V * T0 / 2) ** 2 + (x - X0 + side) ** 2 + y**2) for side in (-h, h)) / V


def diffraction(offsets=HALF):
    times = arrival(X.values[:, None], offsets.values[:, None, None])
    return Dataset(wavelet(TIME.values - times), [TIME, X, offsets])


def test_mig2_focuses_every_offset_at_the_diffractor():
    faster_aside = Dataset(np.outer(V + 3 * abs(X.values - X0), np.ones(TIME.n)), [TIME, X])
    image = sf.mig2(diffraction(), vel=faster_aside, gather="gathers.rsf")
    gathers = read("gathers.rsf")
    assert error(image, gathers.array.mean(axis=0)) < 1e-6
    for section in gathers.array:
        t, x = peak(Dataset(section, [TIME, X]))
        assert abs(t - T0) < 1.5 * TIME.d and x == pytest.approx(X0)
    assert (
        abs(sf.mig2(diffraction(), vel=Dataset(0.8 * VELOCITY.array)).array).max() < 0.6 * image.array.max()
    )


def test_mig2_models_the_double_square_root_within_its_aperture():
    point = sf.spike(n1=TIME.n, n2=X.n, d2=X.d, k1=76, k2=29)
    options = {"vel": VELOCITY, "adj": False, "nh": 3, "h0": 0.04, "dh": 0.1, "half": False, "rho": 0}
    data = sf.mig2(point, **options, apt=20).array[:, 8:49]
    centres = (data * TIME.values).sum(axis=-1) / data.sum(axis=-1)
    assert np.allclose(centres, arrival(X.values[8:49], np.c_[[0.02, 0.07, 0.12]]), atol=0.1 * TIME.d)
    for limit in ({"apt": 20}, {"angle": np.degrees(np.arctan(0.205 / (V * T0)))}):
        live = abs(sf.mig2(point, **options, **limit).array[0]).max(axis=1) > 1e-6
        assert np.flatnonzero(live).tolist() == list(range(8, 49))


def test_mig2_takes_offsets_by_trace_and_leaves_dead_ones_out_of_the_fold():
    data, order = diffraction(), (np.arange(3)[:, None] + np.arange(X.n)) % 3
    shuffled = np.concatenate([data.array[order, np.arange(X.n)], np.zeros((1, X.n, TIME.n))])
    offsets = Dataset(np.append(HALF.values[order], np.zeros(X.n)))
    image = sf.mig2(Dataset(shuffled, [TIME, X]), vel=VELOCITY, offset=offsets)
    assert error(image, sf.mig2(data, vel=VELOCITY).array) < 1e-5


def test_mig2_is_its_own_adjoint_on_long_traces(rng):
    """Double integrals in single precision would lose three digits here."""
    data = Dataset(rng.normal(size=(2, 5, 4000)), [TIME.replace(n=4000), X.replace(n=5), HALF.replace(n=2)])
    operator = sf.mig2.operator(data, vel=Dataset(np.full(4000, V)), normalize=False)
    assert dot_error(operator) < 1e-5


@pytest.mark.parametrize(
    ("label", "place"), [(0, -1), (1, 0), (2, 1)], ids=["source", "midpoint", "receiver"]
)
def test_tmigda_makes_a_diffraction_flat_over_dips_and_offsets(label, place):
    h = HALF.values[:, None, None, None]
    traces = wavelet(TIME.values - arrival(X.values[:, None] - place * h, h))
    data = Dataset(traces, [TIME, X, Axis(), HALF.replace(d=2 * HALF.d)])
    files = {"dag": "dag.rsf", "cig": "cig.rsf", "semb": "semb.rsf"}
    dips = {"dipn": 21, "dipo": -20, "dipd": 2, "edgeTaper": 0, "isAA": False}
    image = sf.tmigda(data, vel=VELOCITY, axis2label=label, ixo=240, ixn=9, **dips, **files)
    assert peak(image) == pytest.approx((1000 * T0, 1000 * X0))
    assert np.allclose(read("dag.rsf").array[4, 0, :, 75], HALF.n, rtol=0.1)
    assert np.allclose(read("cig.rsf").array[4, :, 75], 21, rtol=0.1)
    assert read("semb.rsf").array[4, 75] > 0.98 > 0.7 > read("semb.rsf").array[0, 75]


@pytest.mark.parametrize(
    "dips",
    [
        {"isDipAz": False, "dipn": 9, "dipo": -20, "dipd": 5, "sdipn": 9, "sdipo": -20, "sdipd": 5},
        {"dipn": 9, "dipo": -20, "dipd": 5, "sdipn": 6, "sdipo": 0, "sdipd": 30},
    ],
    ids=["slopes", "azimuths"],
)
def test_tmigda_focuses_in_3d_at_an_offset(dips):
    y, offset = Axis(25, -0.24, 0.02, unit="km"), Axis(1, 0.2, 1, unit="km")
    times = arrival(X.values[:, None], 0.1, y.values[:, None, None])
    data = Dataset(wavelet(TIME.values - times), [TIME, X, y, offset])
    near = {"ito": 260, "itn": 21, "ixo": 260, "ixn": 5, "iyo": -40, "iyn": 5}
    options = {"vel": VELOCITY, "is3d": True, "axis2label": 1, **near, **dips}
    assert peak(sf.tmigda(data, **options)) == pytest.approx((1000 * T0, 1000 * X0, 0))
    assert dot_error(sf.tmigda.operator(data, **options | {"ixn": 1, "iyn": 2})) < 1e-4


def test_tmigda_cuts_the_image_to_the_velocity_and_needs_units():
    section = sf.window(diffraction(), n3=1)
    with pytest.warns(RsfWarning, match="cut to the velocity"):
        assert sf.tmigda(section, vel=sf.window(VELOCITY, n1=100)).axis(1).last < 400
    with pytest.raises(RsfError, match="need a unit of length"):
        sf.tmigda(section.with_axes([TIME, X.replace(unit="")]), vel=VELOCITY)


def test_fourvc_focuses_images_from_a_wrong_velocity_at_the_true_one():
    sf.mig2(diffraction(), vel=Dataset(0.85 * VELOCITY.array), gather="images.rsf")
    spectra = sf.cosft(sf.transp(read("images.rsf"), plane=23), sign3=1)
    images = sf.fourvc(spectra, v0=0.85 * V, dv=0.1, nv=7, pad=300, pad2=600)
    assert images.axis(2) == Axis(7, 1.8, 0.1, "Velocity", "km/s")
    t, v, x = peak(sf.cosft(images, sign3=-1))
    assert abs(t - T0) < 1.5 * TIME.d and (v, x) == pytest.approx((V, X0))


def test_fourvc2_finds_the_velocity_that_flattens_a_reflector():
    offsets = Axis(5, 0, 0.06)
    times = np.sqrt(0.4**2 + 4 * offsets.values**2 * (V**-2 - 1.7**-2))
    images = Dataset(
        wavelet(TIME.values - times[:, None, None] + np.zeros((9, 1))), [TIME, X.replace(n=9), offsets]
    )
    options = {"v0": 1.7, "dv": 0.1, "nv": 6, "pad": 300, "pad2": 600}
    semblance = sf.fourvc2(images, **options).array[:, 4, 100]
    assert semblance.argmax() == 2 and 0.99 < semblance[2] <= 1 and semblance[5] < 0.8
    stack = sf.fourvc2(images, **options, semblance=False, nb=0).array[2, 4] / 600
    assert error(stack, wavelet(TIME.values - 0.4)) < 0.05


def test_fourvc_moves_a_flat_event_by_its_residual_moveout():
    event = Dataset(wavelet(TIME.values - 0.4), [TIME, Axis(1, 0.2, 1)])
    moved = sf.fourvc(event, v0=1.5, dv=1, nv=1, pad=300, pad2=600)
    assert peak(moved)[0] == pytest.approx(np.sqrt(0.4**2 + 0.4**2 * (1.5**-2 - 2.5**-2)), abs=TIME.d / 2)
    with pytest.raises(RsfError, match="need positive"):
        sf.fourvc(event, v0=0, dv=1, nv=1)


@pytest.mark.parametrize("offsets", [Axis(1, 0.2, 0.01), Axis(21, 0, 0.01), Axis(41, -0.2, 0.01)])
def test_finstack_takes_a_dipping_reflector_to_its_zero_offset_time(offsets):
    """After NMO, t² = t₀² - (hp)² for a reflector whose zero-offset time has the slope p."""
    line, logs, p = Axis(121, -0.6, 0.01), Axis(256, -1.5, 0.008), 0.6
    t0, taper = 0.6 + p * line.values[:, None], np.hanning(line.n)[:, None] ** 0.5
    times = np.sqrt(np.maximum(t0**2 - (p * offsets.values[:, None, None]) ** 2, 1e-4))
    sections = Dataset(taper * wavelet((logs.values - np.log(times)) / 3), [logs, line, offsets])
    spectra = sf.transp(sf.transp(sf.fft1(sections), plane=12), plane=23)
    trace = sf.fft1(sf.transp(sf.finstack(spectra)), inv=True).array[60] / offsets.n
    assert error(trace, wavelet((logs.values - np.log(0.6)) / 3)) < 0.1


def test_finstack_keeps_a_zero_offset_section(rng):
    spectra = rng.normal(size=(3, 1, 8)) + 1j
    stack = sf.finstack(Dataset(spectra, [Axis(8), Axis(1), Axis(3, 0, 2)])).array
    assert not stack[0].any() and np.allclose(stack[1:], spectra[1:, 0])
