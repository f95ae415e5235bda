"""Equilibria in which all who take part play for the whole reward, and so exert the same."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.contests.crowds import ClosedCrowd, Crowd
from tscc_symbolic.contests.weights import Weight
from tscc_symbolic.errors import InputError
from tscc_symbolic.formulas import counts, open_termination, termination
from tscc_symbolic.formulas.earliest_n import marginal_share
from tscc_symbolic.formulas.model import standard_success
from tscc_symbolic.solvers.bayesian.compiled import compiled
from tscc_symbolic.solvers.bayesian.integrals import weighted_integral
from tscc_symbolic.solvers.bayesian.opponents import opponents_in
from tscc_symbolic.solvers.bayesian.panels import Fit, Mesh

_FEWEST, _MOST = 1e-100, 1e15  # limits on the mass in time
_LEAST = 1e-130  # an effort that is as good as none


@dataclass(frozen=True)
class Flat:
    """The types up to `mass`, who join by `threshold`, exert `level`. With no mass, nobody does."""

    crowd: Crowd
    nature: float
    threshold: float = 0.0
    mass: float = 0.0
    level: float = 0.0
    payment: float = 0.0
    error = 1e-13  # rounding, in one sum and its root

    def effort(self, t: Floats) -> Floats:
        return np.where(t <= self.threshold, self.level, 0.0)

    def utility(self, weight: Weight) -> float:
        if not self.mass:
            return 0.0
        if isinstance(self.crowd, ClosedCrowd):
            utility = termination.termination_utility._unchecked
        else:
            utility = open_termination.open_termination_utility._unchecked
        return float(utility(self.level, *self._count, self._mean(weight)))

    def efficiency(self, weight: Weight) -> float:
        if not self.mass:
            return 0.0
        if isinstance(self.crowd, ClosedCrowd):
            efficiency = termination.termination_efficiency._unchecked
        else:
            efficiency = open_termination.open_termination_efficiency._unchecked
        return float(efficiency(self.level, *self._count, 1.0, self.nature, self._mean(weight)))

    @cached_property
    def regret(self) -> float:
        if not self.mass:
            return 0.0
        rivals, chances = _rivals(self.crowd, self.mass)
        others = rivals * self.level

        def payoff(e: float) -> float:
            return float(chances @ compiled(standard_success)(e, self.nature, others)) - e

        best = _balance(lambda e: others, chances, self.nature)
        return max(payoff(best) - payoff(self.level), 0.0)

    @property
    def _count(self) -> tuple[float, float]:
        """The formulas' N and p, or their rate and T."""
        return float(opponents_in(self.crowd).density), self.mass

    def _mean(self, weight: Weight) -> float:
        uniform = Fit(Mesh(np.array([0, self.mass]), 1), np.ones(1), np.zeros(1))
        return weighted_integral(self.crowd, weight, uniform) / self.mass


def solve_flat(crowd: Crowd, nature: float, deadline: float, *, exact: bool) -> Flat:
    mass = min(float(crowd.mass(deadline)), crowd.total_mass)
    if mass < _FEWEST:
        return Flat(crowd, nature)
    if mass > _MOST:
        raise InputError(f"deadline must admit at most {_MOST:g} arrivals, not {mass:.3g}")
    rivals, chances = _rivals(crowd, mass)
    if exact or isinstance(crowd, ClosedCrowd):
        believed = chances
    else:
        believed = counts.paper_opponent_count._unchecked(rivals, 1.0, mass)
        believed = believed / believed.sum()
    level = _balance(lambda e: rivals * e, believed, nature)
    share = float(chances @ compiled(standard_success)(level, nature, rivals * level))
    return Flat(crowd, nature, deadline, mass, level, opponents_in(crowd).density * mass * share)


def _rivals(crowd: Crowd, mass: float) -> tuple[Floats, Floats]:
    """The numbers of opponents that have any chance, and their chances.

    A wide law is so smooth that a few counts per standard deviation stand for all.
    """
    opponents = opponents_in(crowd)
    most = crowd.size - 1 if isinstance(crowd, ClosedCrowd) else math.inf
    mean = mass * (most if isinstance(crowd, ClosedCrowd) else 1)
    spread = math.sqrt(mean * (1 - mean / most)) if mean else 0.0
    reach = 10 * spread + 30
    first, last = max(0, math.floor(mean - reach)), min(most, math.ceil(mean + reach))
    rivals = np.arange(first, last + 1, max(1, spread // 10), dtype=float)
    chances = opponents.ranked(rivals + 1, mass)
    return rivals, chances / chances.sum()


def _balance(others: Callable[[float], Floats], chances: Floats, nature: float) -> float:
    """The effort e at which the expected marginal reward against `others(e)` is 1."""

    def surplus(effort: float) -> float:
        # In units of e0 + e, squares neither overflow nor vanish.
        unit = nature + effort
        marginal = compiled(marginal_share)(effort / unit, nature / unit, others(effort) / unit)
        return float(chances @ marginal) - unit

    if surplus(_LEAST) <= 0:
        return _LEAST
    return float(brentq(surplus, _LEAST, 1, xtol=_LEAST, rtol=1e-15, maxiter=2000))
