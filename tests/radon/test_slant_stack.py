"""The slant stack focuses a line, and its triangles keep steep lines from aliasing."""

import numpy as np
import pytest
from helpers import OFFSET, TIME, error, peak, wavelet

from rsfpy import Axis, Dataset, sf


def line(tau, p, frequency=20):
    return Dataset(wavelet(TIME.values - tau - p * OFFSET.values[:, None], frequency), [TIME, OFFSET])


def test_a_line_stacks_to_its_intercept_and_slope():
    panel = sf.slant(line(0.3, 0.2), adj=True, np=21, p0=-0.5, dp=0.05, p1=0.2, rho=False)
    assert peak(panel) == pytest.approx((0.3, 0.2))
    assert error(panel.array[14], OFFSET.n * wavelet(TIME.values - 0.3)) < 0.03


@pytest.mark.parametrize("step", [0.7, -0.7])
def test_a_spike_spreads_into_triangles(step):
    spike = Dataset(np.eye(40, dtype=np.float32)[20:21], [Axis(40), Axis(1, 2.5)])
    gather = sf.slant(spike, nx=5, x0=0.1, dx=step, rho=False).array
    centres, width = 20 + 2.5 * (0.1 + step * np.arange(5))[:, None], 2.5 * 0.7
    assert error(gather, np.maximum(0, 1 + width - abs(np.arange(40) - centres)) / (1 + width**2)) < 1e-6


def test_antialiasing_removes_what_a_flat_event_leaves_on_steep_lines():
    def ripple(anti):
        panel = sf.slant(line(0.8, 0, 30), adj=True, np=1, p0=0.56, dp=1, anti=anti, rho=False)
        return np.abs(panel.array.ravel()[70:150]).max()

    assert ripple(1) < ripple(0) / 20


def test_the_rho_filter_restores_the_wavelet():
    def likeness(rho):
        panel = sf.slant(line(0.5, 0), adj=True, np=161, p0=-0.4, dp=0.005, anti=0, rho=rho)
        back = sf.slant(panel, nx=OFFSET.n, x0=OFFSET.o, dx=OFFSET.d, anti=0, rho=rho)
        return np.corrcoef(back.array[12], line(0.5, 0).array[12])[0, 1]

    assert likeness(False) < 0.95 < 0.99 < likeness(True)


def test_the_new_axis_is_named_for_what_it_holds():
    panel = sf.slant(line(0.5, 0), adj=True, np=3, p0=0, dp=0.1)
    gather = sf.slant(panel, nx=3, x0=0, dx=0.1)
    assert [(d.axis(2).label, d.axis(2).unit) for d in (panel, gather)] == [
        ("Slowness", "s/km"),
        ("Offset", "km"),
    ]
