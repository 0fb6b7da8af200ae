"""Results recorded from Madagascar, where they lie beside the checkout."""

import re
import sys

import numpy as np

import rsfpy

# These two record faults of Madagascar: it cuts a label at its first space, and misreads 2^-1.
FAULTY = ["put_axes", "math_precedence"]


def test_recorded_cases(shared, shell):
    report = shell(f"{sys.executable} {shared}/reference/check.py --keep built", fails=True).stdout
    assert re.findall(r"^(\w+): ", report, re.MULTILINE) == FAULTY
    assert rsfpy.read("built/put_axes.rsf").axis(2).label == "Source position"
    x = rsfpy.read("built/other.rsf").array
    assert np.allclose(rsfpy.read("built/math_precedence.rsf"), -(x**2) + x / 2 - 0.1, atol=1e-6)


def test_published_homework(shared, shell, checkout):
    command = f"{sys.executable} {shared}/reference/homework.py {checkout}/hw_hradon/hradon.py"
    assert "primaries at" in shell(command).stdout
