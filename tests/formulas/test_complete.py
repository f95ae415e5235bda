"""The model and the complete-information formulas, against searches of the payoff."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq, minimize_scalar

from tscc_symbolic import InputError
from tscc_symbolic.formulas import complete, identical, incentives, model, shares
from tscc_symbolic.prover.rules.basic import Identity
from tscc_symbolic.prover.statement import decide
from tscc_symbolic.symbolic.formula import Formula

FORMULAS = {
    name: formula
    for module in (model, complete, identical, incentives, shares)
    for name, formula in vars(module).items()
    if isinstance(formula, Formula)
}


def searched_response(b, rest):
    def loss(e):
        return e - b * e / (rest + e)

    return minimize_scalar(loss, bounds=(0, b), method="bounded", options={"xatol": 1e-12}).x


@pytest.mark.parametrize(("b", "e0", "others"), [(1, 0, 0.1), (5, 1, 2), (1, 2, 0), (3, 0.01, 0)])
def test_the_best_response_maximises_the_payoff(b, e0, others):
    effort = complete.best_response(b, e0, others)
    assert effort == pytest.approx(searched_response(b, e0 + others), abs=1e-7)


@pytest.mark.parametrize(("n", "b", "e0"), [(1, 2, 0.5), (2, 1, 0), (7, 3, 1)])
def test_identical_contributors_answer_each_other(n, b, e0):
    effort = brentq(lambda e: searched_response(b, e0 + (n - 1) * e) - e, 1e-3, b)
    paid = n * b * effort / (e0 + n * effort)
    assert identical.identical_effort(n, b, e0) == pytest.approx(effort, rel=1e-6)
    assert identical.identical_payment(n, b, e0) == pytest.approx(paid, rel=1e-6)
    assert identical.identical_efficiency(n, b, e0, 4) == pytest.approx(4 * effort / paid, rel=1e-6)


def test_unequal_contributors_answer_each_other():
    b, e0 = np.array([5, 4, 3.5, 1]), 0.3
    total = complete.aggregate_effort(3, (1 / b[:3]).sum(), e0)
    efforts = complete.individual_effort(b, total)
    rests = e0 + efforts.sum() - efforts
    assert_allclose(efforts, list(map(searched_response, b, rests)), atol=1e-7)
    assert_allclose(complete.individual_payment(b, total), b * efforts / (efforts + rests))


def test_the_inducing_reward_makes_the_effort_a_best_response():
    b = incentives.inducing_reward(e=0.7, e0=0.2, others=1)
    assert searched_response(b, 1.2) == pytest.approx(0.7, abs=1e-7)
    assert incentives.inducing_payment(0.7, 0.2, 1) == pytest.approx(b * 0.7 / 1.9)


@pytest.mark.parametrize("name", FORMULAS)
def test_the_computing_form_is_proved_equal_and_defined(name):
    formula = FORMULAS[name]
    computed = formula.expr if formula._stable is None else formula._stable
    assert decide(Identity(formula.expr, computed, given=formula.domain)).status == "proved"


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("best_response", (1, 0, 0)),
        ("identical_effort", (2, 1, 3)),
        ("identical_effort", (1, 1, 0)),
        ("identical_efficiency", (2, 1, 1, 1)),
    ],
)
def test_a_contest_outside_the_domain_is_refused(name, arguments):
    with pytest.raises(InputError, match="e0"):
        FORMULAS[name](*arguments)
