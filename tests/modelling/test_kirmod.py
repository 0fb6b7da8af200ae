import numpy as np
import pytest
from helpers import dot_error, error, wavelet

from rsfpy import Axis, Dataset, RsfError, RsfWarning, read, sf

LINE = Axis(1601, -3, 0.005, "Distance", "km")
X, DT = LINE.values, 0.002
T = DT * np.arange(800)
SHOT = {"nt": len(T), "dt": DT, "freq": 15, "ns": 1, "s0": 0.5, "nh": 4, "dh": 0.3, "vel": 2}
H = 0.3 * np.arange(4)


def along(values, line=LINE):
    return Dataset(values + np.zeros(line.n), [line])


def plane(slope=0.0, **options):
    return sf.kirmod(along(1 + slope * (X - 0.5)), dip=along(slope), **SHOT | options).array


def heights(traces):
    return traces.max(axis=-1)


def one_ray(x, z, **medium):
    """The time from (0, 0) to (x, z)."""
    sf.kirmod(Dataset([z], [Axis(1, x)]), nt=10, s0=0, picks="t.rsf", **medium)
    return read("t.rsf").array[0] / 2


@pytest.mark.parametrize("slope", [0, 0.2, -0.4])
def test_a_plane_reflects_as_from_the_mirror_image_of_the_source(slope):
    image = 2 / (1 + slope**2) * np.array([-slope, 1])
    distance = np.hypot(H - image[0], image[1])[:, None]
    wanted = np.sqrt(2 * np.pi * DT) * wavelet(T - distance / 2, 15) / distance
    wanted *= np.e * np.sqrt(np.pi) * 15 * DT / 2  # the wavelet's spectrum has a peak of 1
    found = plane(slope, trueamp=True)
    assert np.abs(T[found.argmax(axis=1)] - distance[:, 0] / 2).max() <= DT
    assert error(found, wanted) < 0.06  # ray theory holds only at high frequency
    assert np.ptp(heights(found) / heights(wanted)) < 0.03


def test_by_default_a_dip_weakens_a_reflector_by_its_cosine():
    line = Axis(20001, -1, 1e-4)  # so fine that antialiasing changes nothing
    curve, options = along(1 + 0.5 * (line.values - 0.5), line), SHOT | {"nh": 1, "dip": along(0.5, line)}
    usual, true = (heights(sf.kirmod(curve, trueamp=choice, **options).array) for choice in (False, True))
    assert usual / true == pytest.approx(np.cos(np.arctan(0.5)), rel=0.02)


def test_line_sources_spread_as_the_root_of_distance():
    scaled = heights(plane(twod=True, trueamp=True, dh=0.6)) * np.hypot(2 * H, 2) ** 0.5
    assert np.ptp(scaled) < 0.03 * scaled.mean()


@pytest.mark.parametrize("medium", [{"gradz": 1}, {"gradz": 0.3, "type": "s"}])
def test_vertical_spreading_in_a_gradient_is_the_integral_of_velocity(medium):
    z = np.linspace(0, 1, 1001)
    v = 2 / np.sqrt(1 - 0.3 * z) if "type" in medium else 2 + z
    ratio = heights(plane(nh=1, **medium)) / heights(plane(nh=1))
    assert ratio == pytest.approx(2 / v.mean(), rel=0.03)


@pytest.mark.parametrize("gradient", [1e-5, 0.5, 40])
def test_times_in_a_gradient_of_velocity(gradient):
    found = one_ray(1.5, 1.0, vel=2, gradx=0.6 * gradient, gradz=0.8 * gradient, refx=0)
    wanted = np.arccosh(1 + gradient**2 * 3.25 / (4 * (2 + 1.7 * gradient))) / gradient
    assert found == pytest.approx(wanted, rel=1e-5)


def test_times_in_a_gradient_of_sloth():
    z, p = (np.arange(2000) + 0.5) / 2000, 0.2
    sloth = 0.25 * (1 - 0.5 * z)
    x, time = (np.mean(top / np.sqrt(sloth - p * p)) for top in (p, sloth))
    assert one_ray(x, 1.0, vel=2, gradz=0.5, type="s") == pytest.approx(time, rel=1e-5)


def test_vti_has_its_vertical_horizontal_and_moveout_velocities():
    medium = {"vel": 2, "velz": 1.6, "eta": 0.2, "type": "a"}
    assert one_ray(0, 1.0, **medium) == pytest.approx(1 / 1.6, rel=1e-5)
    assert one_ray(1, 0.0, **medium) == pytest.approx(0.5 / np.sqrt(1.4), rel=1e-5)
    assert one_ray(0.05, 1.0, **medium) ** 2 - 1.6**-2 == pytest.approx(0.025**2, rel=0.01)


def test_the_avo_gradient_goes_with_the_squared_sine():
    ratio = heights(plane(rgrad=along(1.0))) / heights(plane())
    assert ratio == pytest.approx(1 + H**2 / (H**2 + 4), abs=0.01)


def test_a_converted_wave_obeys_snell_and_changes_sign_with_offset():
    found = plane(vel2=1.2, nh=2, h0=-0.8, dh=1.6, picks="t.rsf", slopes="p.rsf")
    x = np.linspace(0, 0.8, 8001)
    times = np.hypot(x, 1) / 2 + np.hypot(0.8 - x, 1) / 1.2
    at = x[times.argmin()]
    assert read("t.rsf").array.ravel() == pytest.approx(times.min(), rel=1e-5)
    assert read("p.rsf").array.ravel() == pytest.approx(at / np.hypot(at, 1) / 2, rel=0.02)
    assert error(found[0], -found[1]) < 1e-3


@pytest.mark.filterwarnings("ignore:the output is all zeros")
def test_the_way_up_has_its_own_reference_point():
    medium = {"vel": 2, "gradz": 0.5, "refx": 1, "refz": 0.2, "gradx2": 0.3, "gradz2": 0.8}
    moved = one_ray(0.4, 1.0, vel2=1.2 + 0.3 * 2 + 0.8 * 0.5, refx2=3, refz2=0.7, **medium)
    assert moved == pytest.approx(one_ray(0.4, 1.0, vel2=1.2, **medium), rel=1e-6)


def test_geometries_agree_and_map_coordinates_lose_nothing():
    shot = plane(0.2, gradz=0.5)
    assert error(plane(0.2, gradz=0.5, absoff=True, h0=0.5), shot) < 1e-4
    assert error(plane(0.2, gradz=0.5, cmp=True, s0=0.8)[2], shot[2]) < 1e-4
    far = along(1 + 0.2 * (X - 0.5), Axis(LINE.n, 5e6 - 3, LINE.d))
    assert error(sf.kirmod(far, dip=along(0.2), gradz=0.5, **SHOT | {"s0": 5e6 + 0.5}).array, shot) < 1e-4


@pytest.mark.parametrize("medium", [{}, {"gradz": 0.5, "vel2": 1.5}])
def test_the_operator_is_the_program_and_streams_in_both_directions(medium, rng, monkeypatch):
    monkeypatch.setattr("rsfpy.modelling.kirchhoff.BLOCK_BYTES", 1)
    line = Axis(50, 0, 0.02)
    curves, model = (Dataset(v, [line]) for v in (rng.uniform(0.1, 0.5, (2, 50)), rng.normal(size=(2, 50))))
    options = {"nt": 120, "ns": 5, "nh": 7, "vel": 2, **medium}
    gathers = sf.kirmod(curves, refl=model, **options)
    operator = sf.kirmod.operator(gathers, lin=True, curv=curves, **options)
    assert dot_error(operator) < 1e-4
    assert error(operator.forward(model), gathers) < 1e-6
    assert (
        error(sf.kirmod(gathers, lin=True, adj=True, curv=curves, **options), operator.adjoint(gathers))
        < 1e-6
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gradz": -3}, "velocity falls to -1 at a reflector"),
        ({"gradx": -1, "refx": 5, "s0": 8}, "at a source"),
        ({"type": "c", "gradz": 1}, "takes no gradient"),
        ({"refl": Dataset([1.0, 2.0])}, "the reflectors have n1=1601"),
        ({"refl": along(np.nan)}, "not finite"),
        ({"lin": True}, "need curv="),
        ({"adj": True}, "need lin=y"),
        ({"nt": None}, "need nt="),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(RsfError, match=message):
        plane(**options)


def test_a_reflector_may_run_on_to_where_the_velocity_is_negative():
    medium = {"gradx": 1, "refx": 0}
    with pytest.warns(RsfWarning, match="no ray reaches"):
        whole = sf.kirmod(along(1.0), **SHOT | medium)
    assert error(whole, sf.kirmod(along(1.0, LINE.select(range(208, LINE.n))), **SHOT | medium)) < 1e-4
