import numpy as np
import pytest
from helpers import OFFSET, error, wavelet

from rsfpy import Axis, Dataset, RsfError, sf

TIME = Axis(201, 0.2, 0.004, "Time", "s")
GATHER = Dataset(wavelet(TIME.values - 0.6, 12) * np.ones((OFFSET.n, 1)), [TIME, OFFSET])
H = OFFSET.values[:, None] / 4
RULES = {
    "logstretch": ({}, lambda t: 0.2 * np.exp(t)),
    "t2stretch": ({}, np.sqrt),
    "t2chebstretch": ({}, lambda t: np.sqrt(0.52 - 0.48 * np.cos(t))),
    "nmostretch": ({"v0": 8}, lambda t: np.hypot(t, H)),
    "lmostretch": ({"v0": 4, "half": False, "delay": 0}, lambda t: t + H),
    "radstretch": ({"v0": 8, "tdelay": 0.1, "hdelay": 2}, lambda t: (t - 0.1) * (H + 2) / 2),
    "datstretch": ({"datum": H / 2}, lambda t: t + H / 2),
    "scalestretch": ({"scale": 1.1}, lambda t: 1.1 * t),
}


@pytest.mark.parametrize("name", RULES)
def test_each_rule_reads_where_it_should_and_inverts(name):
    program, (values, source) = getattr(sf, name), RULES[name]
    stretched = program(GATHER, dens=3, **values)
    assert stretched.axis(1).n == 603
    assert error(stretched, wavelet(source(stretched.axis(1).values) - 0.6, 12) + 0 * H) < 1e-3
    back = program(stretched, inv=True, **values)
    assert back.axis(1).matches(TIME)
    assert error(back, GATHER) < 2e-3


@pytest.mark.parametrize("origin", [0.1, 0.2, 0.3, 0.4, 0.7])
def test_the_first_sample_survives_the_way_back(origin):
    ones = Dataset(np.ones(50), [Axis(50, origin, 0.004)])
    assert np.allclose(sf.stretch(sf.stretch(ones, rule="L", dens=4), rule="L", inv=True), 1, atol=1e-3)


def test_a_program_lists_its_own_parameters_and_accepts_those_of_the_others():
    assert set(sf.logstretch.parameters) == {"t1", "inv", "dens", "nout", "maxstr", "mute", "extend"}
    given = sf.logstretch(GATHER, v0=2, half=False, delay=1, scale=3, verb=True)
    np.testing.assert_array_equal(given, sf.stretch(GATHER, rule="Log"))
    assert sf.scalestretch(GATHER, scale=2, v0=3).attrs["v0"] == "3.0"


def test_refusals():
    for values, message in [
        ({}, "need v0="),
        ({"rule": "c", "inv": True}, "no dt="),
        ({"rule": "x"}, "one of"),
    ]:
        with pytest.raises(RsfError, match=message):
            sf.stretch(GATHER, **values)


def test_datstretch_shifts_along_an_axis_that_descends():
    spike = sf.spike(n1=20, o1=1, d1=-0.05, k1=10)
    shifted = sf.datstretch(spike, datum=[0.1])
    assert shifted.axis(1).d == pytest.approx(-0.05)
    np.testing.assert_allclose(shifted.array, np.roll(spike.array, 2), atol=1e-5)
