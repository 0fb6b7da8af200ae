"""Kirchhoff modelling with bent rays, against Snell's law and rays in closed form."""

import numpy as np
import pytest
from helpers import error

from rsfpy import Axis, Dataset, RsfError, RsfWarning, read, sf

LINE = Axis(401, -1, 0.005)
X = LINE.values
SHOT = {"nt": 500, "dt": 0.002, "freq": 25, "ns": 1, "s0": -0.1, "nh": 3, "dh": 0.2}


def curves(*depths):
    return Dataset(np.array([z + 0 * X for z in depths]), [LINE, Axis(len(depths))])


def deepest(depths, **options):
    """The traces from the last reflector alone, and its times."""
    refl = curves(*[0] * (len(depths) - 1), 1)
    traces = sf.kirmod_newton(curves(*depths), refl=refl, picks="t.rsf", **SHOT | options).array
    return traces.reshape(-1, SHOT["nt"]), read("t.rsf").array[..., -1].ravel()


@pytest.mark.parametrize("fwdxini", [False, True])
def test_flat_layers_have_the_times_and_the_spreading_of_snells_law(fwdxini):
    v, h, p = np.array([1.5, 3, 2]), np.array([0.2, 0.1, 0.3]), 0.2
    cosine = np.sqrt(1 - (p * v) ** 2)
    offset, widening = (2 * h * p * v / cosine).sum(), (2 * h * v / cosine**3).sum()
    options = {"vstatus": 0, "velocity": list(v), "fwdxini": fwdxini, "trueamp": True, "twod": False}
    traces, times = deepest(h.cumsum(), s0=-offset / 2, nh=2, dh=offset, **options)
    assert times == pytest.approx([(2 * h / v).sum(), (2 * h / (v * cosine)).sum()], rel=1e-5)
    spreading = cosine[0] * np.sqrt(offset / p * widening) / (2 * h * v).sum()  # over that at zero offset
    assert np.divide(*np.linalg.norm(traces, axis=1)) == pytest.approx(spreading, rel=0.02)


def test_a_curved_interface_refracts_and_focuses_by_fermats_principle():
    def upper(x):
        return 0.3 - 0.1 * x + 0.1 * np.sin(2 * x + 1)

    def time(surface, x):
        at = np.linspace(-1, 1, 20001)
        return (np.hypot(at - surface, upper(at)) / 1.5 + np.hypot(x - at, 0.8 - upper(at)) / 3).min()

    point = curves(0, X[220] == X)
    shot = SHOT | {"nh": 1, "freq": 10, "trueamp": True}  # so low that antialiasing does not matter
    found = sf.kirmod_newton(curves(upper(X), 0.8), vstatus=0, velocity=[1.5, 3], refl=point, **shot).array
    # In a constant medium, put a point where it has the same time, and scale it by the rays' convergence.
    d, t = 0.01, time(-0.1, 0.1)
    mixed = (
        time(-0.1 + d, 0.1 + d) - time(-0.1 + d, 0.1 - d) - time(-0.1 - d, 0.1 + d) + time(-0.1 - d, 0.1 - d)
    ) / (4 * d * d)
    upward = np.sqrt(1.5**-2 - ((time(-0.1 + d, 0.1) - time(-0.1 - d, 0.1)) / (2 * d)) ** 2)
    below = sf.kirmod(Dataset([t], [LINE.replace(n=1, o=-0.1)]), vel=1, twod=True, **shot)
    assert error(found, below.array * t * abs(mixed) / upward) < 0.01


@pytest.mark.parametrize("twod", [False, True])
def test_interfaces_within_one_gradient_change_nothing(twod):
    depths, common = (0.2 + 0.05 * np.sin(4 * X), 0.4 - 0.1 * X, 0.7 + 0.1 * X), {"twod": twod, "cmp": True}
    found, _ = deepest(depths, vstatus=1, velocity=[2], xgradient=[0.2], zgradient=[0.7], **common)
    medium = {"vel": 2, "gradx": 0.2, "gradz": 0.7, "refx": 0}
    wanted = sf.kirmod(curves(depths[2]), dip=curves(0.1), **SHOT | medium | common)
    assert error(found, wanted.array.reshape(3, -1)) < 5e-3


def test_vti_has_the_times_of_its_group_velocity():
    c11, c33, c13, c55 = 14.47, 9.57, 4.51, 2.28  # Greenhorn shale
    q1, q3 = ((c55 * (a - c55) + (c55 + c13) ** 2) / (b * (a - c55)) for a, b in ((c11, c33), (c33, c11)))
    aniso = Dataset([[c11, c33, 1 / q1, 1 / q3]] * 2)
    _, times = deepest((0.2 + 0.1 * X, 0.5), vstatus=2, aniso=aniso, cmp=True, s0=0, dh=0.6)
    sin, cos = np.sin(angle := np.linspace(0, np.pi / 2, 999)), np.cos(angle)
    xx, zz = c11 * sin**2 + c55 * cos**2, c55 * sin**2 + c33 * cos**2
    phase = np.sqrt((xx + zz + np.hypot(xx - zz, 2 * (c13 + c55) * sin * cos)) / 2)
    assert times == pytest.approx([((h * sin + cos) / phase).max() for h in (0, 0.6, 1.2)], rel=1e-3)


def test_the_unit_the_origin_and_the_direction_of_x_do_not_matter():
    depths = curves(0.3 + 0.05 * np.sin(3 * X), 0.7)
    options = SHOT | {"vstatus": 1, "zgradient": [0.3], "s0": -1.1}  # the source is off the line
    wanted = sf.kirmod_newton(depths, velocity=[1.5, 2], **options).array
    turned = Dataset(1000 * depths.array[:, ::-1], [Axis(LINE.n, 501000, -5), Axis(2)])
    found = sf.kirmod_newton(turned, velocity=[1500, 2000], **options | {"s0": 498900, "dh": 200}).array
    assert error(found, wanted) < 2e-3


def test_a_layer_that_has_pinched_out_is_not_there():
    upper, options = 0.3 + 0.1 * X, {"vstatus": 0, "trueamp": True}
    with pytest.warns(RsfWarning, match="rises above"):
        found, _ = deepest((upper, upper - 0.05, 0.7), velocity=[1.5, 6, 2], **options)
    assert error(found, deepest((upper, 0.7), velocity=[1.5, 2], **options)[0]) < 5e-3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vstatus": 1, "velocity": [2], "zgradient": [0, -4]}, "in layer 2"),
        ({"vstatus": 2, "aniso": Dataset(np.ones((1, 4)))}, "need n1=4 n2=2"),
        ({"vstatus": 0}, "need velocity="),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(RsfError, match=message):
        deepest((0.3, 0.7), **options)
