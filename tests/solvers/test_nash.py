import pickle
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.solvers.precise_nash import algorithm_1, polished
from tscc_symbolic import InputError, SolverError, nash


@pytest.mark.parametrize(
    ("b", "options", "efforts"),
    [
        ([10, 8, 2], {}, [2.4691358025, 1.975308642, 0]),
        ([1, 0.1], {"e0": 0.001}, [0.083453024048, 0.0074453024048]),
        ([2, 2], {"v": [1, 0.75]}, [0.49977574328, 0.37483180746]),
        (
            [3, 2, 1],
            {"e0": 0.4, "a": [1, 2, 0.5], "v": [1, 0.5, 0.8]},
            [0.64927673933, 0.24984943244, 0.00028254096806],
        ),
    ],
)
def test_values_from_an_independent_solver(b, options, efforts):
    assert_allclose(nash(b, **options).efforts, efforts, rtol=1e-10)


REWARDS = {
    "any scale": lambda random, n: 10 ** random.uniform(-150, 150) * random.random(n),
    "widely different": lambda random, n: 10 ** random.uniform(-150, 150, n),
    "nearly tied": lambda random, n: 1 + 1e-12 * random.random(n),
    "tied and zero": lambda random, n: np.append(random.integers(0, 5, n), [2, 2]),
    "on the verge": lambda random, n: np.append(0.5 + 10 ** random.uniform(-16, -3, n), [1, 1]),
}


@pytest.mark.parametrize("kind", REWARDS)
def test_every_effort_is_that_of_algorithm_1(kind):
    random = np.random.default_rng(0)
    for fraction in [0, 1e-100, 1e-9, 0.3, 1 - 1e-15, 1, 2] * 4:
        b = REWARDS[kind](random, random.integers(2, 8))
        e0 = fraction * b.max()
        result = nash(b, e0=e0)
        assert_allclose(result.efforts, algorithm_1(b, e0), rtol=1e-11, atol=1e-300)
        assert result.regret <= 1e-14 * b.max()


@pytest.mark.parametrize(("size", "spread"), [(300, 1e-2), (12_000, 3e-4)])
def test_a_close_crowd_matches_algorithm_1(size, spread):
    b = 1 + spread * np.random.default_rng(1).random(size)
    result = nash(b, e0=0.25)
    assert size / 2 < np.count_nonzero(result.efforts) < size
    contenders = b >= np.sort(b[result.efforts == 0])[-2]
    assert_allclose(result.efforts[contenders], algorithm_1(b[contenders], 0.25), rtol=1e-10)


@pytest.mark.parametrize(
    ("b", "e0", "a", "v"),
    [
        ([3, 2, 1], 0.1, [1, 2, 3], 1),
        ([3, 2, 1], 0.1, 5, 1),
        ([3], 0.5, 2, 0.5),
        ([1, 2, 3], 1e30, 1, 0.5),
        ([1, 2, 3], 0, 1, 1e-12),
        ([1, 2, 3], 0, [1, 1e-40, 1e-20], 1e-3),
        ([1, 1, 0.6], 0, 1, 1 - 1e-12),
        ([1, 1e-20], 0, 1, [1 - 1e-9, 1]),
        ([1e150, 1e-150], 0, 1, 0.5),
        ([1e150, 2e150, 3e150], 1e140, 1, [1, 0.99, 0.2]),
        ([1e-150, 2e-150, 3e-150], 1e-150, 1, [1, 0.999, 1]),
        ([1, 1e-3], 1 - 1e-12, 1, [1, 0.9]),
        ([2, 2, 2], 0.3, 1, [1e-9, 0.5, 1]),
    ],
)
def test_the_general_contest_meets_its_first_order_conditions(b, e0, a, v):
    result = nash(b, e0=e0, a=a, v=v)
    assert result.efforts.any()
    assert_allclose(result.efforts, polished(result.efforts, b, e0, a, v), rtol=1e-10)
    assert result.regret <= 1e-14 * max(b)
    impacts = np.multiply(a, result.efforts**v)
    assert_allclose(result.payments, b * (impacts / (e0 + impacts.sum())), rtol=1e-10)
    assert_allclose(result.payoffs + result.efforts, result.payments, rtol=1e-10)


def test_random_general_contests():
    random = np.random.default_rng(2)
    for _ in range(40):
        n = random.integers(2, 6)
        b, a = 10 ** random.uniform(-2, 2, (2, n))
        v, e0 = np.minimum(random.uniform(0.1, 1.4, n), 1), random.choice([0, 0.01, 3])
        result = nash(b, e0=e0, a=a, v=v)
        assert_allclose(result.efforts, polished(result.efforts, b, e0, a, v), rtol=1e-10)
        assert result.regret <= 1e-14 * b.max()


@pytest.mark.parametrize(("size", "v"), [(10**6, 1), (10**4, 1 - 1e-9), (10**4, 0.3)])
def test_a_large_crowd_of_equals(size, v):
    result = nash(np.full(size, 3.0), v=v)
    assert_allclose(result.efforts, 3 * v * (size - 1) / size**2, rtol=1e-12)
    assert_allclose(result.payoffs, 3 * (1 - v + v / size) / size, rtol=1e-12)


@pytest.mark.parametrize("options", [{"b": [1, 2, 0], "e0": 2}, {"b": [0, 0], "v": 0.5}])
def test_nobody_takes_part(options):
    result = nash(**options)
    assert not np.any([result.efforts, result.payments, result.payoffs])
    assert (result.regret, result.efficiency(1)) == (0, 0)


def test_efficiency_weighs_efforts_in_the_callers_order():
    assert nash([2, 8, 10]).efficiency([0.2, 0.6, 1]) == pytest.approx(296 / 738, rel=1e-13)


def test_regret_measures_a_profile_that_is_no_equilibrium():
    # Against 1/16 the best response 3/16 earns 9/16, and the effort 1/16 earns 7/16.
    timid = replace(nash([1, 1]), efforts=np.full(2, 1 / 16))
    assert timid.regret == pytest.approx(1 / 8, rel=1e-12)
    left_out = replace(nash([1, 1, 2]), efforts=np.array([0.25, 0.25, 0]))
    assert left_out.regret == pytest.approx(0.5, rel=1e-12)


def test_the_result_is_frozen_and_apart_from_its_input():
    b = np.array([10.0, 8, 2])
    result = nash(b)
    b[2] = 100
    assert result.regret < 1e-14
    assert_array_equal(pickle.loads(pickle.dumps(result)).efforts, result.efforts)
    with pytest.raises(ValueError, match="read-only"):
        result.efforts[0] = 0


def test_a_long_result_shows_its_ends():
    result = nash(np.arange(1000))
    lines = repr(result).splitlines()
    assert len(lines) == result._repr_html_().count("<tr>") + 1 == 15
    assert lines[-1].split()[:2] == ["999", "999"]


@pytest.mark.parametrize(
    ("b", "options", "message"),
    [
        ([1], {}, "no equilibrium"),
        ([1, 0], {"v": 0.5}, "no equilibrium"),
        ([1, 1], {"v": [1, 1.5]}, "v must be at most 1"),
        ([1, 1], {"v": 0}, "v must be above 0"),
        ([1, 1], {"a": 0}, "a must be above 0"),
        ([1, 1], {"a": [1e-200, 1e200]}, "a must have"),
        ([1, 1], {"a": [1, 2, 3]}, "a must be one number, or a list of 2"),
        ([1, 1], {"e0": -1}, "e0 must be at least 0"),
        ([1, -1], {}, "b must be at least 0"),
        ([1, np.nan], {}, "b must be a number"),
        ([], {}, "b must be a flat list"),
        ([[1, 2]], {}, "b must be a flat list"),
        ("12", {}, "b must be numeric"),
    ],
)
def test_bad_input_is_named(b, options, message):
    with pytest.raises(InputError, match=message):
        nash(b, **options)


@pytest.mark.parametrize(
    ("b", "v"), [([1e200, 1e-200], 1), ([1, 0.1], [1e-3, 1]), ([1e-150, 1e-150], [0.45, 1])]
)
def test_an_equilibrium_beyond_floats_is_refused(b, v):
    with pytest.raises(SolverError, match="float"):
        nash(b, v=v)
