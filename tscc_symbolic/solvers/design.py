"""Stage I: the rule that gives the requester the most utility per unit of payment."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tscc_symbolic.contests.checks import real
from tscc_symbolic.contests.crowds import ClosedCrowd, Crowd, check_crowd
from tscc_symbolic.contests.rules import EarliestN, LinearDecay, TerminationTime
from tscc_symbolic.contests.weights import Weight
from tscc_symbolic.solvers.equilibrium import Equilibrium
from tscc_symbolic.solvers.solve import solve
from tscc_symbolic.solvers.stage_one.plan import Curve, Plan
from tscc_symbolic.solvers.stage_one.searches import (
    NOISE,
    Trials,
    search_deadline,
    search_horizon,
    search_n,
)
from tscc_symbolic.solvers.stage_one.timeline import tabulate

_PARAMETERS = {EarliestN: "n", TerminationTime: "the deadline", LinearDecay: "the horizon"}


def design(
    crowd: Crowd, weight: Weight, *, nature: float = 0.5, budget: float = 1, model: str = "paper"
) -> Plan:
    """The best n, deadline and horizon, each with its reward set to meet the budget on average.

    `nature` is e0/b and `model` is "paper" or "exact", as in `solve`. A family whose efficiency
    only approaches its bound, as its parameter grows, has no finite optimum: its curve says so, and
    it is left out of the plan's candidates.
    """
    return _plan(crowd, weight, nature, budget, model)


def design_in_both_models(
    crowd: Crowd, weight: Weight, *, nature: float, budget: float
) -> dict[str, Plan]:
    """The models agree on linear decay, so its search, which is the longest, is done once."""
    paper = _plan(crowd, weight, nature, budget, "paper")
    decay = paper.curves[LinearDecay.__name__]
    if decay.best:
        decay = replace(decay, best=replace(decay.best, model="exact"))
    return {"paper": paper, "exact": _plan(crowd, weight, nature, budget, "exact", decay)}


def _plan(
    crowd: Crowd,
    weight: Weight,
    nature: float,
    budget: float,
    model: str,
    decay: Curve | None = None,
) -> Plan:
    check_crowd(crowd)
    nature = real("nature", nature, at_least=0, below=1)
    budget = real("budget", budget, above=0)
    timeline = tabulate(crowd, weight)

    def play(family: Any, value: float, model: str = model) -> Equilibrium:
        return solve(crowd, family(value), nature=nature, reward=1, model=model)

    trials = {family: Trials(partial(play, family), weight) for family in _PARAMETERS}
    # The parameters that pay everybody alike, where a family has one.
    for_all: dict[type, float] = {}
    if math.isinf(crowd.total_mass):
        # Among endlessly many contributors, competition leaves them no surplus.
        baseline, limit = None, timeline.final_weight()
    else:
        last = float(timeline.times[-1])
        baseline = trials[TerminationTime](last)
        limit = play(TerminationTime, last, "exact").efficiency(weight)
        if np.isfinite(crowd.time_at(crowd.total_mass)):
            for_all[TerminationTime] = last
        if isinstance(crowd, ClosedCrowd):
            for_all[EarliestN] = crowd.size

    seeds = search_deadline(trials[TerminationTime], timeline)
    search_n(trials[EarliestN], timeline, seeds)
    if decay is None:
        search_horizon(trials[LinearDecay], timeline, seeds, nature, limit)

    def curve(family: Any) -> Curve:
        if family is LinearDecay and decay:
            return decay
        tried = trials[family]
        values, efficiencies = tried.curve()
        value = tried.best
        bound = tried(for_all[family]) if family in for_all else limit
        if tried(value) <= bound * (1 + 10 * NOISE):
            if family not in for_all:
                note = f"no finite optimum: approached as {_PARAMETERS[family]} grows"
                return Curve(values, efficiencies, None, limit, note)
            value = for_all[family]
        unit = tried.equilibria[value]
        best = replace(unit, reward=budget / unit.payment)
        return Curve(values, efficiencies, best, tried(value), "")

    curves = {family.__name__: curve(family) for family in _PARAMETERS}
    ranked = sorted(curves, key=lambda name: (curves[name].best is None, -curves[name].efficiency))
    return Plan({name: curves[name] for name in ranked}, baseline)
