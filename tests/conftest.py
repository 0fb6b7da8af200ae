"""Fixtures for every test: an empty working directory, and commands run as a user runs them."""

import compileall
import gc
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]
BUILT = shutil.ignore_patterns("*.rsf", "*.rsf@", "*.vpl", "axis.par", "*.HH", "Fig", ".*", "__pycache__")

os.environ["CUPY_PYLOPS"] = "0"  # or PyLops loads CUDA libraries wherever CuPy is installed
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


def pytest_configure():
    gc.set_threshold(200_000)  # Numba and the parsers make many objects and little garbage
    # As pip does for a wheel. Where Python may not write bytecode, every command would compile its imports.
    for folder in ("rsfpy", "programs"):
        compileall.compile_dir(ROOT / folder, rx=re.compile("templates"), quiet=2)


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    """Each test starts in an empty directory, with this Python's commands and no Madagascar.

    It must leave no two names that a Mac's file system would take for one.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.pathsep.join([str(Path(sys.executable).parent), os.defpath]))
    for name in (
        "DATAPATH",
        "RSFROOT",
        "DISPLAY",
        "WAYLAND_DISPLAY",
        "RSF_DATASERVER",
        "RSF_CHECKPAR",
        "RSF_DEVICE",
        "RSF_CLUSTER",
    ):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("SSH_CONNECTION", "none")  # or a Mac would have a display, and open a browser
    yield
    for _, folders, files in os.walk(tmp_path):
        names = [*folders, *files]
        assert len({name.casefold() for name in names}) == len(names), f"alike but for case: {sorted(names)}"


@pytest.fixture
def rng():
    return np.random.default_rng(2026)


@pytest.fixture
def checkout():
    return ROOT


@pytest.fixture
def shared():
    """The recorded results and field data that may lie beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("the reference data in ../shared are absent")
    return folder


@pytest.fixture
def shell():
    """Run a shell command, which must succeed, or with `fails=True` must fail without a traceback."""

    def run(command, fails=False, **options):
        options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(command, shell=True, capture_output=True, text=True, timeout=300, **options)
        assert bool(done.returncode) == fails, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture
def directory():
    """Copy the sources of an assignment or a paper into the working directory, and return their names."""

    def copy(name, to="."):
        shutil.copytree(ROOT / name, to, ignore=BUILT, dirs_exist_ok=True)
        return set(os.listdir(to))

    return copy
