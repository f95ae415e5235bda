import pickle

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from tests.solvers.precise_nash import optimal_efforts
from tscc_symbolic import InputError, SolverError, nash, optimal_rewards

FALLING = [1, 0.8, 0.6, 0.4, 0.2]


@pytest.mark.parametrize(("e0", "efficiency"), [(0, 0.55350652051), (0.5, 0.6584417073)])
def test_values_from_an_independent_solver(e0, efficiency):
    assert optimal_rewards(FALLING, e0=e0).efficiency == pytest.approx(efficiency, rel=1e-10)


@pytest.mark.parametrize("seed", range(8))
def test_the_rewards_induce_the_equilibrium_and_nothing_does_better(seed):
    random = np.random.default_rng(seed)
    w, e0 = random.random(4).round(1) + np.eye(4)[seed % 4] / 10, [0, 0.01, 1, 30][seed // 2]
    best = optimal_rewards(w, budget=2, e0=e0)
    played = nash(best.rewards, e0=e0)
    assert_allclose(played.efforts, best.equilibrium.efforts, rtol=1e-10)
    assert_allclose(played.payoffs, best.equilibrium.payoffs, rtol=1e-10)
    assert played.payments.sum() == pytest.approx(2, rel=1e-10)
    assert best.equilibrium.regret < 1e-13

    def unspent(e):
        return 2 - np.sum(e + e**2 / (e0 + e.sum() - e))

    search = minimize(
        lambda e: -w @ e / 2,
        np.full(4, 0.1),
        bounds=[(1e-12, 2)] * 4,
        constraints={"type": "ineq", "fun": unspent},
        tol=1e-12,
    )
    assert best.efficiency == pytest.approx(-search.fun, rel=1e-7)


@pytest.mark.parametrize("e0", [0, 1e-9, 0.5, 1e7])
@pytest.mark.parametrize("w", [FALLING, [1, 1e-9, 1e-4], [1 - 3e-8, 1, 1 - 1e-9]])
def test_the_efforts_are_right_to_ten_digits(w, e0):
    efforts = optimal_rewards(w, budget=3, e0=e0).equilibrium.efforts
    assert_allclose(efforts, optimal_efforts(efforts, w, 3, e0), rtol=1e-10)


def test_a_worthless_player_is_paid_to_push_the_other():
    late, early = optimal_rewards([0, 1]).rewards
    assert early / late == pytest.approx(float(mp.findroot(lambda x: x**3 - x - 2, 1.5)), rel=1e-12)


@pytest.mark.parametrize("n", [2, 3, 10**5])
def test_equal_weights_get_equal_rewards(n):
    best = optimal_rewards(np.full(n, 2), budget=5)
    assert_allclose(best.rewards, 5, rtol=1e-11)
    assert best.efficiency == pytest.approx(2 * (n - 1) / n, rel=1e-11)


@pytest.mark.parametrize("e0", [1e-200, 1e-6, 1, 1e12, 1e200])
def test_one_player_against_nature(e0):
    effort = 2 / (1 + np.sqrt(1 + 4 / e0))
    assert_allclose(optimal_rewards([3], e0=e0).efficiency, 3 * effort, rtol=1e-11)


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_the_optimum_scales(scale):
    unit = optimal_rewards(FALLING, e0=0.5)
    scaled = optimal_rewards(np.divide(FALLING, scale), budget=scale, e0=scale / 2)
    assert_allclose(scaled.rewards, scale * unit.rewards, rtol=1e-12)
    assert_allclose(scaled.efficiency * scale, unit.efficiency, rtol=1e-12)


def test_a_vast_nature_leaves_only_the_top_weights():
    best = optimal_rewards([1, 0.99, 1], e0=1e30)
    assert_allclose(best.equilibrium.efforts, [0.5, 0, 0.5], rtol=1e-11)


def test_the_result_pickles_and_shows():
    best = pickle.loads(pickle.dumps(optimal_rewards(FALLING)))
    assert "efficiency 0.553507" in repr(best)
    assert "<td>1.10256</td>" in best._repr_html_()


@pytest.mark.parametrize(
    ("w", "options", "message"),
    [
        ([1], {}, "no optimum"),
        ([0, 0], {}, "w must have a positive weight"),
        ([1, -1], {}, "w must be at least 0"),
        ([], {}, "w must be a flat list"),
        ([1, 1], {"budget": 0}, "budget must be above 0"),
        ([1, 1], {"e0": np.nan}, "e0 must be a number"),
        ([1, 1], {"e0": 1e200, "budget": 1e-200}, "e0 must be within"),
    ],
)
def test_bad_input_is_named(w, options, message):
    with pytest.raises(InputError, match=message):
        optimal_rewards(w, **options)


def test_rewards_beyond_floats_are_refused():
    with pytest.raises(SolverError, match="floats"):
        optimal_rewards([1, 0], budget=1.7e308)
