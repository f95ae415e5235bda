"""What holds for every formula: its place in the catalogue, its checks and its pickling."""

import inspect
import math
import pickle
import subprocess
import sys

import pytest

from tests.formulas.points import FORMULAS, inside, points
from tscc_symbolic import Formula, InputError, formulas
from tscc_symbolic.claims.paper.bayesian.computing_forms import computing_forms
from tscc_symbolic.prover.rules.basic import Identity
from tscc_symbolic.prover.statement import decide

CATALOG = formulas.catalog()


@pytest.mark.parametrize(
    "call",
    [
        "best_response(b, e0, others)",
        "identical_effort(n, b, e0)",
        "earliest_n_probability(N, n, p)",
        "weight_effort(a, b, v)",
        "weight_efficiency(a, v, w1, w2)",
        "reward_efficiency(beta, u, v, w)",
        "discrimination_gain(beta, u, v)",
    ],
)
def test_signatures(call):
    name = call.partition("(")[0]
    assert name + str(inspect.signature(getattr(formulas, name))) == call


def test_the_package_offers_the_catalogue_and_nothing_else():
    offered = {}
    exec("from tscc_symbolic.formulas import *", offered)
    assert set(offered) - {"__builtins__"} == set(dir(formulas)) == {"catalog", *CATALOG}
    assert all(offered[name] is formula for name, formula in CATALOG.items())


def test_a_mistyped_attribute_gets_the_nearest_names():
    with pytest.raises(AttributeError, match="Nearest: best_response"):
        formulas.best_responce  # noqa: B018


@pytest.mark.parametrize("name", CATALOG)
def test_a_formula_explains_itself(name):
    formula = CATALOG[name]
    assert formula.summary and formula.source and formula.derivation and formula.domain
    assert formula.expr.free_symbols == set(formula.symbols.values())
    assert formula.printed != formula.expr


@pytest.mark.parametrize("name", CATALOG)
def test_each_argument_is_checked_by_name(name):
    formula = CATALOG[name]
    (point,) = points(formula, 1, extreme=False)
    for argument, good in point.items():
        outside = [x for x in (-1, 0, 1000) if not inside(formula, point | {argument: x})]
        fractional = [good + 0.5] * bool(formula.symbols[argument].is_integer)
        for bad in (math.nan, math.inf, *outside, *fractional):
            with pytest.raises(InputError, match=rf"\b{argument} (=|must)"):
                formula(**point | {argument: [good, bad]})


def test_every_computing_form_is_proved_equal_to_the_displayed_one(monkeypatch):
    stable = {formula: formula._stable for formula in FORMULAS.values()}
    claimed = set()
    with monkeypatch.context() as patch:
        patch.setattr(Formula, "_stable", property(lambda f: claimed.add(f) or stable[f]))
        statement = computing_forms.statement()
    assert decide(statement).status == "proved"
    for formula, form in stable.items():
        if form is not None and formula not in claimed:
            identity = Identity(formula.expr, form, given=formula.domain)
            assert decide(identity).status == "proved", formula.name


def test_formulas_unpickle_in_a_fresh_process_which_derives_only_what_it_calls():
    own = Formula("x^lambda / (x + 1)", given=["x > 0"], name="own")
    rooted = Formula(2 * formulas.nature_effort.expr, given=formulas.nature_effort.domain)
    assert own(2, 3) == 2.25  # it pickles after it has been compiled, too
    script = (
        "import pickle, sys; known, own, rooted = pickle.load(sys.stdin.buffer);"
        "assert not any('_derived' in vars(formula) for formula in known.values());"
        "print(known['weight_effort'](1, 2, 1), own(2, 3), round(rooted(1, 0.375, 1), 12))"
    )
    pickled = pickle.dumps((CATALOG, own, rooted))
    output = subprocess.check_output([sys.executable, "-c", script], input=pickled)
    assert output.split() == [b"0.5", b"2.25", b"0.375"]
