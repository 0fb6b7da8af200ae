"""Kirchhoff modelling over surfaces, against mirror images and the 2.5-D integral."""

import numpy as np
import pytest
from helpers import error, wavelet

from rsfpy import Axis, Dataset, RsfError, sf

EAST, NORTH = Axis(161, -0.8, 0.01), Axis(201, -0.8, 0.008)
X, Y = np.meshgrid(EAST.values, NORTH.values)
T = 0.002 * np.arange(220)
TIME = {"nt": len(T), "dt": 0.002, "freq": 25}
SHOT = TIME | {"nsx": 1, "nsy": 1, "s0x": 0, "s0y": 0, "nhx": 2, "dhx": 0.2, "nhy": 2, "dhy": -0.15, "vel": 2}
RECEIVERS = np.array([[0, 0, 0], [0.2, 0, 0], [0, -0.15, 0], [0.2, -0.15, 0]])


def over(values):
    return Dataset(values + 0 * X, [EAST, NORTH])


def plane(**options):
    return sf.kirmod3(over(0.3 + 0.2 * X - 0.1 * Y), dipx=over(0.2), dipy=over(-0.1), **SHOT | options).array


def test_a_plane_reflects_as_from_the_mirror_image_of_the_source_and_with_its_avo():
    normal = np.array([-0.2, 0.1, 1]) / np.sqrt(1.05)
    rays = 0.6 * normal[2] * normal - RECEIVERS
    distance = np.linalg.norm(rays, axis=1, keepdims=True)
    scale = np.sqrt(2 * np.pi * 0.002) * np.e * np.sqrt(np.pi) * 25 * 0.002 / 2  # as in kirmod
    found = plane(trueamp=True).reshape(4, -1)
    assert error(found, scale * wavelet(T - distance / 2, 25) / distance) < 0.08
    gradient = plane(trueamp=True, r0=0, rgrad=over(1)).reshape(4, -1)
    sines = 1 - (rays @ normal / distance[:, 0]) ** 2
    assert gradient.max(axis=1) / found.max(axis=1) == pytest.approx(sines, abs=0.004)


@pytest.mark.parametrize("kind", ["v", "s"])
def test_in_a_gradient_a_cylinder_along_either_axis_reflects_as_its_section_does(kind):
    common = TIME | {"vel": 2, "gradz": 0.8, "type": kind, "trueamp": True}
    curve, dip = (Dataset(v + 0 * EAST.values, [EAST]) for v in (0.3 + 0.2 * EAST.values, 0.2))
    section = sf.kirmod(curve, dip=dip, gradx=0.3, refx=0, ns=1, s0=0, nh=2, dh=0.2, **common | {"nt": 400})
    east = sf.kirmod3(over(0.3 + 0.2 * X), dipx=over(0.2), gradx=0.3, refx=0, **SHOT | common | {"nhy": 1})
    turned = SHOT | common | {"nhx": 1, "dhy": 0.2}
    north = sf.kirmod3(over(0.3 + 0.2 * Y), dipy=over(0.2), grady=0.3, refy=0, **turned)
    for found in east, north:
        assert error(found.array.reshape(2, -1), section.array.reshape(2, -1)[:, : len(T)]) < 0.04


def test_a_listed_survey_equals_the_regular_one():
    head = Dataset(np.vstack([RECEIVERS[:, :2], [0, 0]]))
    assert error(plane(head=head).ravel(), plane().ravel()) < 1e-6


def test_the_aperture_is_measured_from_both_ends():
    point = Dataset([[0.3]], [Axis(1, 0.3, 0.01), Axis(1, 0, 0.01)])
    traces = sf.kirmod3(point, aper=0.32, **SHOT).array.reshape(4, -1)
    assert list(traces.any(axis=1)) == [True, True, False, True]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"grady": -2}, "velocity falls to"), ({"head": Dataset(np.ones((4, 3)))}, "need n1=2")],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(RsfError, match=message):
        plane(**options)
