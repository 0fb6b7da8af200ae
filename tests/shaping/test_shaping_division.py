import numpy as np
import pytest
from helpers import error, matrix_of

from rsfpy import Axis, Dataset, RsfError, machine, sf
from rsfpy.compute import threads
from rsfpy.linear.conjugate_gradients import least_squares
from rsfpy.linear.elementary import Diagonal
from rsfpy.linear.problem import Problem
from rsfpy.shaping.division import divide
from rsfpy.signal.smoothing import Smoother, TriangleShaper, triangle


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape).astype(np.float32)


@pytest.mark.parametrize("shape", [(5,), (19, 33), (7, 18, 21)])
def test_the_shaper_is_triangle_smoothing_also_in_place(shape):
    values, radii = noise(2, *shape), dict(zip(range(1, len(shape) + 1), (8, 3, 4), strict=False))
    wanted = triangle(values, radii)
    assert error(TriangleShaper(values, radii).on_device(values), wanted) < 2e-6


def test_divn_solves_the_shaping_equation():
    above, below = noise(6, 11), noise(6, 11, seed=1)
    h = matrix_of(Smoother([Axis(11), Axis(6)], {1: 3, 2: 2}))
    s, weights, one = h @ h.T, below.ravel() / np.mean(below**2), np.eye(66)
    wanted = np.linalg.solve(
        one + s @ (np.diag(weights * below.ravel()) - one), s @ (weights * above.ravel())
    )
    assert error(sf.divn(Dataset(above), den=Dataset(below), rect1=3, rect2=2).array.ravel(), wanted) < 5e-3


def test_eps_lets_weak_samples_count():
    below = np.repeat([1, 1e-3], 100).astype(np.float32)
    above = below * np.repeat([1, 3], 100)
    assert divide(above, below, {1: 5})[150] < 2
    assert divide(above, below, {1: 5}, eps=1e-4)[150] == pytest.approx(3, abs=0.02)


def test_records_are_independent_whatever_their_size():
    above, below = noise(4, 70), noise(4, 70, seed=1)
    above[1] *= 1e20
    below[2] = 0
    together = divide(above, below, {1: 4}, rank=1)
    assert not together[2].any()
    for k in (0, 1, 3):
        assert error(together[k].astype(float), divide(above[k], below[k], {1: 4}).astype(float)) < 1e-4


def test_separate_problems_take_their_own_steps():
    weights, data = np.float32([[1, 1, 1], [5, 5, 5]]), np.ones((2, 3), np.float32)
    model = least_squares(Problem(Diagonal(weights, [Axis(3)]), data, 1), separate=True)
    assert error(model, 1 / weights) < 1e-6


def test_similarity_tells_proportional_from_unrelated():
    one = noise(40, 200)
    other = np.hstack([-2 * one[:, :100], noise(40, 100, seed=1)])
    found = sf.similarity(Dataset(one), other=Dataset(other), rect1=8, rect2=8).array
    assert found[:, :50].min() > 0.95
    assert found[:, 150:].max() < 0.15


def test_a_longer_second_input_gives_its_start():
    one = noise(3, 50)
    with pytest.warns(Warning, match="its start is used"):
        found = sf.divn(Dataset(2 * one[:2]), den=Dataset(one), rect1=4).array
    assert error(found, np.full((2, 50), 2)) < 0.01


def test_bad_input_is_refused(monkeypatch):
    good = Dataset(noise(3, 50))
    with pytest.raises(RsfError, match="NaN"):
        np.asarray(sf.divn(good, den=Dataset(good.array * np.nan), rect1=3))
    with pytest.raises(RsfError, match="need 50"):
        sf.similarity(good, other=Dataset(noise(49)), rect1=3)
    monkeypatch.setattr(machine, "memory", lambda: 1000)
    with pytest.raises(RsfError, match="memory"):
        sf.similarity(good, other=good, rect1=3)


@pytest.mark.parametrize(
    ("shape", "radii"),
    [((37,), {1: 50}), ((19, 67), {1: 4}), ((50, 3), {1: 2, 2: 5}), ((5, 1, 7, 256), {2: 9, 3: 2, 4: 3})],
)
def test_division_takes_the_steps_of_the_general_solver(shape, radii):
    above, below = noise(1, *shape), noise(1, *shape, seed=1)
    below /= np.sqrt(np.mean(below**2))
    weighting = Diagonal(below, [Axis(n) for n in shape[::-1]])
    shaper = TriangleShaper(np.empty_like(above), radii)
    wanted = least_squares(Problem(weighting, above, 4, 1e-6), eps=1.0, shaping=shaper)
    assert error(divide(above[0], below[0], radii, 4), wanted[0]) < 1e-4


def test_division_ignores_the_number_of_threads(monkeypatch):
    above, below, found = noise(300, 450), noise(300, 450, seed=1), []
    for count in 1, 3:
        monkeypatch.setattr(threads, "free_cores", lambda count=count: count)
        found.append(divide(above, below, {1: 9, 2: 9}, 30))
    assert np.array_equal(*found)
    assert error(divide(2 * below, below, {1: 9, 2: 9}), np.full(below.shape, 2)) < 1e-3
