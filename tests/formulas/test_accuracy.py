"""Every formula's numbers, against its displayed expression in mpmath."""

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

from tests.formulas.points import FORMULAS, points
from tests.formulas.reference import TooLong, agrees
from tscc_symbolic import formulas
from tscc_symbolic.symbolic.root import Root

MILLION = 10**6
JUST_BELOW_ONE = 1 - 2.0**-53


def check(formula, candidates, count):
    """Check `count` points, one by one and as one array. Those out of mpmath's reach are passed."""
    checked = []
    for point in candidates:
        value = formula(**point)
        try:
            assert agrees(formula, point, value), (point, value)
        except TooLong:
            continue
        checked.append((point, value))
        if len(checked) == count:
            break
    assert len(checked) == count
    together = formula(**{name: [point[name] for point, _ in checked] for name in formula.symbols})
    assert_allclose(together, [value for _, value in checked], rtol=1e-10, atol=2.3e-308)


@pytest.mark.parametrize("extreme", [False, True], ids=["ordinary", "edges"])
@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_is_right_across_its_domain(name, extreme):
    formula = FORMULAS[name]
    slow = formula.expr.has(sp.Sum, Root)
    count = (4 if slow else 20) if extreme else (2 if slow else 4)
    check(formula, points(formula, 4 * count if slow else count, extreme=extreme), count)


def test_the_reference_tells_a_wrong_tenth_digit():
    for formula, point in [
        (formulas.identical_effort, {"n": 3, "b": 1.0, "e0": JUST_BELOW_ONE}),
        (formulas.nature_effort, {"b": 2.0, "e0": 0.5, "v": 0.5}),
    ]:
        for factor in (1 - 3e-10, 1 + 3e-10):
            assert not agrees(formula, point, formula(**point) * factor)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("identical_effort", (MILLION, 1, JUST_BELOW_ONE)),
        ("identical_effort", (1, 1, 1e-300)),
        ("identical_payment", (MILLION, 3e200, 2.9999999999e200)),
        ("best_response", (0.3, 0.1, 0.19999999999999)),
        ("earliest_two_gain", (MILLION, 1, 1e-17)),
        ("discrimination_gain", (1e300, 1e300, 1)),
        ("discrimination_gain", (1e308, 2, 1e-3)),
        ("reward_efficiency", (1e160, 2, 1, 1e200)),
        ("exponent_late_effort", (2, 1, 1e-9)),
        ("exponent_early_effort", (1e-30, 0.9, 0.1)),
        ("nature_effort", (1, JUST_BELOW_ONE, 1)),
        ("nature_effort", (1, 1e30, 0.5)),
        ("nature_efficiency", (1, 2, 3, JUST_BELOW_ONE, 1)),
        ("binomial_count", (MILLION, 500_300, 0.5)),
        ("binomial_count", (200, 3, 0.01)),
        ("poisson_count", (MILLION, 1000, 1001)),
        ("earliest_n_probability", (MILLION, 100, 1e-4)),
        ("earliest_n_probability", (MILLION, 1, 0)),
        ("earliest_n_probability", (20, 8, 1)),
        ("earliest_n_probability", (20, 20, 1)),
        ("earliest_n_probability", (20, 8, JUST_BELOW_ONE)),
        ("earliest_n_probability", (457_851, 38, 0.001644265460744437)),  # SciPy gives 2e-275
        ("earliest_n_probability", (568, 33, 0.7516576907003929)),  # and here 0
        ("open_earliest_n_probability", (100, 1, 900)),
        ("termination_efficiency", (0.1, MILLION, 1e-17, 1, 0.5, 1)),
        ("termination_effort", (20, 0.3, 1, JUST_BELOW_ONE)),
        ("termination_effort", (MILLION, 1e-5, 1, 0.5)),
        ("termination_payment", (0.1, 390, 0.5, 1, 0.5)),
        ("termination_payoff", (1e-300, 1, 399, 0.5, 1, 0)),  # all but the unlikeliest count is 0
        ("open_termination_effort", (1e-9, 1, 1, 0)),
    ],
)
def test_edges(name, arguments):
    formula = FORMULAS[name]
    assert agrees(formula, dict(zip(formula.symbols, arguments, strict=True)), formula(*arguments))


def mean_over(mean, ratio, function):
    """The mean of `function` of a large count, in which mass(k + 1) / mass(k) is `ratio(k)`."""
    reach = int(9 * mean**0.5)
    mass, masses, total = mp.mpf(1), 0, 0
    for k in range(mean - reach, mean + reach):
        masses, total, mass = masses + mass, total + mass * function(k), mass * ratio(k)
    return total / masses


@pytest.mark.parametrize("crowd", ["closed", "open"])
def test_the_effort_of_a_million_meets_its_condition(crowd):
    mean = MILLION // 4
    if crowd == "closed":
        effort = formulas.termination_effort(MILLION, 0.25, 1, 0.5)
    else:
        effort = formulas.open_termination_effort(MILLION, 0.25, 1, 0.5)
    with mp.workdps(25):
        marginal = mean_over(
            mean,
            lambda k: mp.mpf((MILLION - 1 - k) / 3 if crowd == "closed" else mean) / (k + 1),
            lambda k: (0.5 + k * mp.mpf(effort)) / (0.5 + (k + 1) * mp.mpf(effort)) ** 2,
        )
    assert abs(marginal - 1) < 4e-11  # it falls by half the effort's relative rise


def test_an_array_may_mix_easy_and_hard_points_over_many_chunks():
    b = np.full(300_000, 2.0)
    b[[0, 140_000, -1]] = [1e-200, 1 + 2.0**-40, 1e200]
    payoffs = formulas.standard_payoff(b, 0.1, 0.4, 0.5)
    for i in (0, 1, 140_000, -2, -1):
        point = {"b": b[i], "e": 0.1, "e0": 0.4, "others": 0.5}
        assert agrees(formulas.standard_payoff, point, payoffs[i])
