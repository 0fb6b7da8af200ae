"""Elastic lowrank factors, against plane waves and the Christoffel equation."""

import numpy as np
import pytest
from helpers import error
from scipy.spatial.transform import Rotation

from rsfpy import Axis, Dataset, RsfError, read, sf

AXES = [Axis(8, 0, 0.01), Axis(6, 0, 0.02), Axis(4, 0, 0.015)]  # z, x, y
Y, X, Z = np.meshgrid(*(axis.values for axis in AXES[::-1]), indexing="ij")
KY, KX, KZ = np.meshgrid(*(np.fft.fftshift(np.fft.fftfreq(a.n, a.d)) for a in AXES[::-1]), indexing="ij")
K = 2 * np.pi * np.stack([KX, KY, KZ], axis=-1).reshape(-1, 3)
VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
ORTHORHOMBIC = np.diag([9, 9.84, 5.94, 2, 1.6, 2.18])
ORTHORHOMBIC[:3, :3] += [[0, 3.6, 2.25], [3.6, 0, 2.4], [2.25, 2.4, 0]]


def cube(values):
    return Dataset(values + 0 * Z, AXES)


def isotropic(vp, vs):
    c = np.diag([2.0, 2, 2, 1, 1, 1]) * vs**2
    c[:3, :3] += vp**2 - 2 * vs**2
    return c


def symbol(c, **values):
    """The factors' product, as [position, wavenumber, 3, 3]."""
    files = {f"c{i + 1}{j + 1}": cube(c[..., i, j]) for i in range(6) for j in range(i, 6)}
    ranks = sf.ewelr3(files.pop("c11"), tric=True, left="l.rsf", right="r.rsf", **files, **values).array
    left, right = (np.split(read(name).array, ranks.cumsum()[:-1]) for name in ("l.rsf", "r.rsf"))
    products = np.stack([a.T @ b for a, b in zip(left, right, strict=True)], axis=-1)
    return products[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]


def christoffel(c, k=K):
    return np.einsum("...ijkl,nj,nl->...nik", c[..., VOIGT[:, :, None, None], VOIGT], k, k)


def exact(gamma, modes=slice(None)):
    values, vectors = np.linalg.eigh(gamma)
    phases, vectors = np.exp(1e-3j * np.sqrt(values[..., modes].clip(0))), vectors[..., modes]
    return (vectors * phases[..., None, :]) @ vectors.swapaxes(-1, -2)


@pytest.mark.parametrize("vs", [1.25, 0])
def test_p_and_s_pulses_arrive_at_their_velocities(vs, rng):
    step = np.linalg.matrix_power(symbol(isotropic(3.75, vs))[0].reshape(4, 6, 8, 3, 3), 8)
    spectrum = np.zeros((4, 6, 8, 3), complex)
    spectrum[2, 3, 1:4] = rng.standard_normal((3, 3))  # plane waves that go down
    before, after = (
        np.fft.ifftn(np.fft.ifftshift(u, (0, 1, 2)), axes=(0, 1, 2))
        for u in (spectrum, (step @ spectrum[..., None])[..., 0])
    )
    assert error(after[..., 2], np.roll(before[..., 2], 3, axis=2)) < 1e-5
    assert error(after[..., :2], np.roll(before[..., :2], 1 if vs else 0, axis=2)) < 1e-5


@pytest.mark.parametrize(("mode", "modes"), [(0, slice(None)), (1, slice(2, 3)), (2, slice(2))])
def test_a_varying_triclinic_medium_has_its_modes(mode, modes, rng):
    change = 0.1 * rng.standard_normal((6, 6))
    c = ORTHORHOMBIC * (1 + 3 * Z)[..., None, None] + (change + change.T) * (1 + 5 * X)[..., None, None]
    wanted, moving = exact(christoffel(c.reshape(-1, 6, 6)), modes), K.any(axis=1)
    assert np.abs(symbol(c, mode=mode, eps=1e-4) - wanted)[:, moving].max() < 2e-4


def test_the_schemes_of_two_steps():
    gamma = christoffel(ORTHORHOMBIC)
    assert error(symbol(ORTHORHOMBIC, tstp=True)[0], 2 * exact(gamma).real - 2 * np.eye(3)) < 1e-6
    assert error(symbol(ORTHORHOMBIC, tstp=True, pseu=True)[0], -1e-6 * gamma) < 1e-6


def test_a_tilt_turns_the_polarisations_with_the_velocities():
    turn = Rotation.from_euler("xz", [40, 25], degrees=True).as_matrix()
    wanted = turn @ exact(christoffel(ORTHORHOMBIC, K @ turn)) @ turn.T
    assert error(symbol(ORTHORHOMBIC, tilt=True, theta=cube(40), phi=cube(25))[0], wanted) < 1e-6


def test_padding_repeats_the_edges():
    found = symbol(ORTHORHOMBIC * (1 + Z + X + Y)[..., None, None], nb=1).reshape(6, 8, 10, 480, 9)
    assert np.array_equal(found[0, 0, -1], found[1, 1, -2])
    assert not np.array_equal(found[2, 1, -2], found[1, 1, -2])


def test_a_negative_stiffness_is_refused():
    with pytest.raises(RsfError, match="c44 falls to -2"):
        symbol(ORTHORHOMBIC * [1, 1, 1, -1, 1, 1])
