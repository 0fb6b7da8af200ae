import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import error, hyperbolas

import rsfpy
from rsfpy import Axis, Dataset, Operator, RsfError, sf


class Matrix(Operator):
    def __init__(self, matrix):
        super().__init__([Axis(matrix.shape[1])], [Axis(len(matrix))], matrix.dtype)
        self.matrix = matrix

    def _forward(self, models):
        return models @ self.matrix.T

    def _adjoint(self, data):
        return data @ self.matrix.conj()


@pytest.fixture
def system(rng):
    return rng.standard_normal((12, 5), np.float32), rng.standard_normal(12, np.float32)


@pytest.mark.parametrize("scale", [1e-25, 1, 1e25])
@pytest.mark.parametrize("eps", [0, 2])
def test_conjgrad_reaches_the_damped_minimum_by_any_path(system, eps, scale):
    a, d = system
    wanted = np.linalg.solve(a.T @ a + eps**2 * np.eye(5), a.T @ d)
    for options in ({}, {"mwt": [1.0, 2, 3, 1, 2]}, {"mod0": np.full(5, scale, np.float32)}):
        found = sf.conjgrad(d * scale, Matrix(a), niter=200, eps=eps, **options)
        assert error(found.array / scale, wanted) < 1e-5


def test_known_values_stay_and_masked_data_are_ignored(system):
    a, d = system
    d[0] = np.nan
    found = sf.conjgrad(
        d, Matrix(a), niter=9, known=[1, 0, 0, 0, 0], mod0=[3.0, 0, 0, 0, 0], mask=np.arange(12) > 0
    )
    assert error(found, [3, *np.linalg.lstsq(a[1:, 1:], d[1:] - 3 * a[1:, 0])[0]]) < 1e-5
    with pytest.raises(RsfError, match="NaN"):
        sf.conjgrad(d, Matrix(a))


def test_history_is_the_relative_misfit(system):
    a, d = system
    model = sf.conjgrad(d, Matrix(a), niter=3, history="h.rsf").array
    misfits = rsfpy.read("h.rsf").array
    assert len(misfits) == 4 and np.all(np.diff(misfits) < 0)
    assert misfits[[0, -1]] == pytest.approx([1, error(a @ model, d)], 1e-5)


def test_each_solves_gathers_apart(system):
    a, d = system
    together = sf.conjgrad([d, d[::-1], 0 * d], Matrix(a), niter=2, each=True).array
    np.testing.assert_array_equal(together[1], sf.conjgrad(d[::-1], Matrix(a), niter=2))
    assert not together[2].any()


def test_any_executable_with_adj_is_an_operator(shell):
    Path("double").write_text(f"#!/bin/sh\nexec {sys.executable} -m rsfpy add scale=2\n")
    Path("double").chmod(0o755)
    rsfpy.write("d.rsf", Dataset([2.0, 6.0]))
    shell("sfconjgrad ./double mod=d.rsf niter=1 < d.rsf > m.rsf")
    assert rsfpy.read("m.rsf").array == pytest.approx([1, 3])


def test_dottest_tells_right_from_wrong(system):
    def products(operator):
        return [
            float(line.split("=")[1]) for line in sf.dottest(operator, dat=system[1], seed=1).splitlines()
        ]

    right, wrong = Matrix(system[0]), Matrix(system[0])
    wrong._adjoint = lambda data: data @ system[0][::-1]
    assert products(right)[0] == pytest.approx(products(right)[1], 1e-6)
    assert products(wrong)[0] != pytest.approx(products(wrong)[1], 1e-2)


def test_a_model_file_must_fit_the_operator():
    gather = hyperbolas((0.4, 0.5))
    with pytest.raises(RsfError, match="operator needs n2=5"):
        sf.conjgrad(gather, "hradon", np=5, dp=0.1, op=0, mod=gather)


def test_scipy_and_pylops_solvers_take_our_operators():
    from scipy.sparse.linalg import lsqr

    pylops = pytest.importorskip("pylops")
    gather = hyperbolas((0.4, 0.5))
    operator = sf.hradon.operator(gather, np=11, dp=0.08, op=0.1)
    ours, data = sf.conjgrad(gather, operator, niter=4).array.ravel(), gather.array.ravel()
    assert error(lsqr(operator, data, iter_lim=4)[0], ours) < 1e-3
    assert (
        error(
            pylops.optimization.basic.cgls(pylops.aslinearoperator(operator.to_scipy()), data, niter=4)[0],
            ours,
        )
        < 1e-3
    )


def test_complex_problems(system):
    a, d = system[0] + 1j * system[0][::-1], system[1] * np.complex64(2 - 1j)
    assert error(sf.cconjgrad(d, Matrix(a), niter=20), np.linalg.lstsq(a, d)[0]) < 1e-5
    forward, adjoint = (
        np.array(line.split("(")[1][:-1].split(","), float)
        for line in sf.cdottest(Matrix(a), dat=d, seed=1).splitlines()
    )
    assert error(forward, adjoint) < 1e-6
