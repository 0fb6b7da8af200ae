import subprocess
import sys

import numpy as np
import pytest
import scipy.fft
from helpers import error

from rsfpy.compute import threads
from rsfpy.compute.device import CPU

KINDS = ["fft", "ifft", "rfft", "irfft"]


def noise(rng, kind, shape):
    return rng.standard_normal(shape) + (0 if kind == "rfft" else 1j * rng.standard_normal(shape))


def single(values):
    return values.astype(np.complex64 if np.iscomplexobj(values) else np.float32)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [1, 2, 7, 16, 77, 360])
def test_any_axis_is_padded_or_cut_and_keeps_its_precision(rng, kind, n):
    for shape, axis in [((n,), 0), ((35, n + 3), -1), ((2, n // 2 + 1, 37), 1), ((max(1, n - 1), 2, 16), 0)]:
        values = noise(rng, kind, shape)
        wanted = getattr(scipy.fft, kind)(values, n, axis)
        found = CPU.fft(kind, single(values), n, axis)
        assert found.dtype == single(wanted).dtype and error(found, wanted) < 1e-6
        assert error(CPU.fft(kind, values, n, axis), wanted) < 1e-13


@pytest.mark.parametrize("kind", KINDS)
def test_the_bits_do_not_depend_on_the_threads(rng, kind, monkeypatch):
    values, results = single(noise(rng, kind, (1001, 500))), set()
    for count in (1, 3):
        monkeypatch.setattr(threads, "available", lambda count=count: count)
        results.add(CPU.fft(kind, values, 540).tobytes())
    assert len(results) == 1
    assert error(CPU.fft(kind, values, 540), getattr(scipy.fft, kind)(values, 540)) < 1e-6


def test_a_bad_line_stays_alone_and_no_lines_give_none():
    assert not CPU.fft("rfft", np.float32([[np.nan] * 8, *[[0] * 8] * 7]), 8)[1:].any()
    assert CPU.fft("rfft", np.zeros((0, 8), np.float32), 8).shape == (0, 5)


def test_small_commands_do_not_import_scipy():
    script = """
import sys
from rsfpy import sf
sf.spectra(sf.bandpass(sf.fft1(sf.fft1(sf.spike(n1=100, k1=9)), inv=True), fhi=30))
assert "scipy.fft" not in sys.modules and "scipy.signal" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("kind", ["fft", "ifft", "rfft"])
@pytest.mark.parametrize("n", [6, 10])
def test_weights_multiply_the_input(rng, kind, n):
    array, weights = rng.normal(size=(2, 6, 3)).astype("f4"), rng.normal(size=6).astype("f4")
    wanted = getattr(np.fft, kind)(array * weights[:, None], n, 1)
    np.testing.assert_allclose(CPU.fft(kind, array, n, 1, weights), wanted, atol=1e-5)
