import functools
import math
import pickle

import numpy as np
import pytest
from scipy import stats

import tscc_symbolic as tscc
from tscc_symbolic.contests.crowds import ArrivalCurve

STEP = tscc.StepWeight([0, 0.5, 1, 1.5], [1, 0.6, 0.2, 0])
FLAT = tscc.StepWeight([0], [1])
TWENTY = tscc.ClosedCrowd(20, stats.uniform(0, 6))

# From an independent solver, for 9 arrivals an hour and STEP: (nature, model) -> best n and its
# efficiency, the efficiency at the deadline 0.5, and the best horizon and its efficiency.
BEST_OPEN = {
    (0.2, "paper"): (7, 0.77886568773, 0.87651725159, 2.163, 0.77412160355),
    (0.2, "exact"): (6, 0.79865888417, 0.77892932477, 2.163, 0.77412160355),
    (0.5, "paper"): (7, 0.84413717553, 0.91873450381, 2.442, 0.84927796203),
    (0.5, "exact"): (7, 0.85150138763, 0.85372215209, 2.442, 0.84927796203),
    (0.8, "paper"): (8, 0.92356670676, 0.95662814119, 5.59, 0.93274965536),
    (0.8, "exact"): (8, 0.92661323057, 0.93180978035, 5.59, 0.93274965536),
}


@functools.cache
def open_plan(nature=0.5, model="exact"):
    return tscc.design(tscc.OpenCrowd(9), STEP, nature=nature, budget=7, model=model)


def optima(plan):
    return [plan.curves[name] for name in ("EarliestN", "TerminationTime", "LinearDecay")]


@pytest.mark.parametrize(("nature", "model"), BEST_OPEN)
def test_reference_optima(nature, model):
    n, at_n, at_deadline, horizon, at_horizon = BEST_OPEN[nature, model]
    plan = open_plan(nature, model)
    ranks, deadlines, horizons = optima(plan)
    assert (ranks.best.rule.n, deadlines.best.rule.deadline) == (n, 0.5)
    assert horizons.best.rule.horizon == pytest.approx(horizon, abs=2e-3)
    found = [each.efficiency(STEP) for each in plan.candidates]
    assert found == pytest.approx(sorted([at_n, at_deadline, at_horizon], reverse=True), abs=1e-7)
    assert [each.payment for each in plan.candidates] == pytest.approx([7] * 3)
    assert plan.best is plan.candidates[0]
    assert plan.gain is None


@pytest.mark.parametrize(
    ("crowd", "weight"),
    [
        (TWENTY, tscc.PowerWeight(6, 2)),
        (TWENTY, tscc.StepWeight([0, 0.7, 2.9], [1, 0.72, 0])),
        (TWENTY, lambda t: 1 + 0.9 * np.cos(3 * t)),
        (tscc.ClosedCrowd(12, stats.uniform(5, 1)), lambda t: math.exp(5 - t)),
        (
            tscc.ClosedCrowd(12, ArrivalCurve([0, 1, 3, 4], [0, 0.1, 0.1, 0.8])),
            tscc.PowerWeight(9, 2),
        ),
    ],
)
def test_no_grid_point_beats_the_plan(crowd, weight):
    plan = tscc.design(crowd, weight, model="exact")
    grids = [
        map(tscc.EarliestN, range(1, crowd.size + 1)),
        map(tscc.TerminationTime, np.linspace(0.02, 6, 150)),
        map(tscc.LinearDecay, np.geomspace(0.5, 500, 30)),
    ]
    for curve, rules in zip(optima(plan), grids, strict=True):
        brute = max(tscc.solve(crowd, rule, model="exact").efficiency(weight) for rule in rules)
        assert brute - 1e-9 <= curve.efficiency <= brute + 0.02


def test_a_horizon_may_peak_at_a_corner():
    crowd, weight = tscc.ClosedCrowd(2, stats.uniform(0, 6)), tscc.StepWeight([0, 2.455], [1, 0])
    curve = tscc.design(crowd, weight, nature=0.8).curves["LinearDecay"]
    # The best horizon is the one whose last participant joins as the weight drops.
    assert curve.best.threshold == pytest.approx(2.455, rel=1e-6)


def test_a_plain_functions_jump_is_found():
    plan = tscc.design(tscc.OpenCrowd(9), lambda t: 1 if t < 0.613 else 0.1)
    assert plan.curves["TerminationTime"].best.rule.deadline == 0.613


def test_a_weight_may_overflow_once_it_no_longer_matters():
    careless = tscc.design(tscc.OpenCrowd(9), lambda t: 1 / (1 + math.exp(t - 2)))
    careful = tscc.design(tscc.OpenCrowd(9), lambda t: 1 / (1 + np.exp(t - 2)))
    assert careless.efficiency == pytest.approx(careful.efficiency, abs=1e-8)


@pytest.mark.parametrize("unit", [1e-6, 3.6e6])
def test_the_unit_of_time_does_not_matter(unit):
    weight = tscc.StepWeight(np.array(STEP.times) * unit, STEP.values)
    plan = tscc.design(tscc.OpenCrowd(9 / unit), weight, model="exact")
    for scaled, curve in zip(optima(plan), optima(open_plan()), strict=True):
        assert scaled.efficiency == pytest.approx(curve.efficiency, abs=1e-8)


def test_a_million_contributors_take_few_solves():
    crowd, weight = tscc.ClosedCrowd(10**6, stats.uniform(0, 6)), tscc.PowerWeight(6, 2)
    plan = tscc.design(crowd, weight)
    assert max(curve.parameters.size for curve in optima(plan)) < 60
    ranks = plan.curves["EarliestN"]
    for factor in (0.95, 1.05):
        rule = tscc.EarliestN(round(factor * ranks.best.rule.n))
        assert tscc.solve(crowd, rule).efficiency(weight) < ranks.efficiency


def test_the_gain_is_over_paying_everybody():
    weight = tscc.PowerWeight(6, 2)
    plan = tscc.design(TWENTY, weight)
    everybody = tscc.solve(TWENTY, tscc.EarliestN(20)).efficiency(weight)
    assert plan.gain == pytest.approx(plan.best.efficiency(weight) / everybody)


def test_valuing_late_effort_leaves_only_the_horizon_without_an_optimum():
    plan = tscc.design(TWENTY, lambda t: 1 + t)
    assert {each.rule for each in plan.candidates} == {tscc.EarliestN(20), tscc.TerminationTime(6)}
    assert plan.gain == pytest.approx(1)
    assert "no finite optimum" in plan.curves["LinearDecay"].note


@pytest.mark.parametrize("weight", [FLAT, tscc.StepWeight([0, 0.05], [1, 0.95])])
def test_an_endless_crowd_may_have_no_optimum_at_all(weight):
    plan = tscc.design(tscc.OpenCrowd(9), weight, model="exact")
    assert plan.candidates == ()
    assert plan.efficiency == pytest.approx(weight.values[-1])
    with pytest.raises(tscc.InputError, match="no finite optimum"):
        _ = plan.best


def test_an_unbounded_weight_gives_an_unbounded_efficiency():
    assert tscc.design(tscc.OpenCrowd(9), lambda t: 1 + t).efficiency == math.inf


def test_a_plan_pickles_and_prints():
    plan = pickle.loads(pickle.dumps(open_plan()))
    assert "TerminationTime(deadline=0.5)" in repr(plan).splitlines()[1]
    assert "EarliestN(n=7)" in plan._repr_markdown_()


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("crowd", 20),
        *[("weight", x) for x in (3, lambda t: 0 * t, lambda t: 1 - t)],
        *[("nature", x) for x in (1, math.nan)],
        ("budget", 0),
        ("model", "real"),
    ],
)
def test_bad_arguments_are_named(argument, value):
    with pytest.raises(tscc.InputError, match=argument):
        tscc.design(**{"crowd": TWENTY, "weight": STEP, argument: value})
