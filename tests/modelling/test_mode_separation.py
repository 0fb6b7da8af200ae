"""Separators of P and S waves, against derivatives and plane waves."""

import numpy as np
import pytest
from helpers import error

from rsfpy import Axis, Dataset, read, sf

ISOTROPIC, TILTED = [9, 4.5, 0, 9, 0, 2.25], [11, 2.5, 1.5, 9, -0.3, 3.5]


@pytest.fixture
def separators(tmp_path):
    def make(media, shape=(32, 32), dx=1.0, **values):
        c = np.moveaxis(np.broadcast_to(media, (2, 2, 6)), -1, 0)
        files = {"zdel": tmp_path / "z.rsf", "xdel": tmp_path / "x.rsf"}
        sf.ederiv2d(Dataset(np.zeros(shape)), ccc=Dataset(c, [Axis(2), Axis(2, 0, dx)]), **files | values)
        return np.array([read(file).array for file in files.values()])

    return make


def test_in_an_isotropic_medium_they_are_centred_differences(separators):
    filters = separators(ISOTROPIC, (9, 16), domain="x", tapertype="sine", order=6) / 12
    wanted = np.zeros((2, 9, 16))
    wanted[0, 4, 5:12] = wanted[1, 1:8, 8] = np.array([1, -9, 45, 0, -45, 9, -1]) / 60
    assert error(filters, wanted) < 1e-5


@pytest.mark.parametrize("dx", [1, 1.5])
def test_each_plane_wave_goes_to_its_own_mode(separators, dx):
    (c11, c13, c15, c33, c35, c55), kz, kx = TILTED, 2 * np.pi * 3 / 32, -2 * np.pi * 4 / 32 / dx
    strain = np.array([[0, kx], [kz, 0], [kx, kz]])
    christoffel = strain.T @ [[c11, c13, c15], [c13, c33, c35], [c15, c35, c55]] @ strain
    lz, lx = separators(TILTED, dx=dx, domain="x", sig=1)[:, 1:, 1:]
    wave = np.cos(kz * np.arange(48) + kx * dx * np.arange(48)[:, None])
    by_z, by_x = (sf.convolve2(Dataset(wave), flt=Dataset(f)).array[16:-16, 16:-16] for f in (lz, lx))
    s, p = np.linalg.eigh(christoffel)[1].T
    assert np.std(by_z * s[0] + by_x * s[1]) < 0.01 * np.std(by_z * p[0] + by_x * p[1])
    assert np.std(by_z * p[1] - by_x * p[0]) < 0.01 * np.std(by_z * s[1] - by_x * s[0])


def test_each_point_gets_the_filters_of_its_own_medium(separators):
    filters = separators([[TILTED, ISOTROPIC], [ISOTROPIC, ISOTROPIC]], stat=False)
    assert error(filters[:, 0, 0], separators(TILTED)) < 1e-6
    assert error(filters[:, 1, 0], separators(ISOTROPIC)) < 1e-6
    assert error(filters[:, 0, 0], filters[:, 1, 0]) > 0.05
