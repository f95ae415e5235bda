import pytest
import sympy as sp

from tscc_symbolic.prover.rules.totals import ONE_AT_A_TIME, Totals
from tscc_symbolic.prover.statement import decide

x, c, total, squares = sp.symbols("x c total squares", real=True)
count = sp.Symbol("count", integer=True)


def about_squares(goal, **changes):
    parts = {
        "sums": {total: x, squares: x**2},
        "own": [x],
        "each": [x >= 0],
        "invariant": (total >= 0) & (squares <= total**2),
    }
    return decide(Totals(goal, **parts | changes))


def test_a_property_of_all_sums_is_proved_by_induction():
    verdict = about_squares(squares <= total**2 + 1)
    assert (verdict.status, verdict.rests_on) == ("proved", (ONE_AT_A_TIME.name,))


def test_two_members_refute_a_false_goal():
    verdict = about_squares(squares <= total**2, each=[])
    assert verdict.status == "refuted"
    assert verdict.counterexample["x_1"] * verdict.counterexample["x_2"] < 0


def test_what_holds_only_for_two_members_is_not_proved():
    goal = total**2 <= 2 * squares
    assert about_squares(goal, invariant=goal).status == "undecided"


def test_the_invariant_must_hold_of_empty_sums():
    assert about_squares(total >= 1, each=[x >= 1], invariant=total >= 1).status == "undecided"


def test_a_hypothesis_on_the_whole_sum_is_not_assumed_of_its_parts():
    verdict = about_squares(squares <= 1, each=[], given=[total <= 1], invariant=squares <= 1)
    assert verdict.status == "refuted"


def test_hypotheses_that_no_members_can_meet_prove_nothing():
    assert about_squares(total >= 0, given=[squares < 0]).status == "undecided"


def test_every_term_must_be_defined():
    verdict = about_squares(total >= 0, sums={total: x, squares: 1 / x}, invariant=total >= 0)
    assert verdict.status == "undecided"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"given": [x <= c]}, "own symbols"),
        ({"each": [x >= 0, x <= total]}, "may not depend on a sum"),
        ({"sums": {total: x, squares: x**2, count: x}}, "sum of integers"),
        ({"sums": {total: x, squares: x**2, sp.Symbol("p", positive=True): x}}, "no other"),
    ],
)
def test_a_malformed_statement_is_undecided(changes, reason):
    assert reason in about_squares(total >= 0, **changes).reason
