"""Equilibria in which effort falls with the joining time."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.contests.weights import Weight, weigh
from tscc_symbolic.errors import SolverError
from tscc_symbolic.solvers.bayesian.efficiency import efficiency_density
from tscc_symbolic.solvers.bayesian.flat import Flat
from tscc_symbolic.solvers.bayesian.games import Game, RankGame, ScheduleGame
from tscc_symbolic.solvers.bayesian.integrals import times_at, weighted_integral
from tscc_symbolic.solvers.bayesian.panels import Fit, fit, roughness
from tscc_symbolic.solvers.bayesian.profile import Profile, Prospects
from tscc_symbolic.solvers.bayesian.search import search

_WEAK_NATURES = (1e-16, 1e-24, 1e-32, 1e-40)
_LEAST_REWARD = 1e-80
_CURVE_ERROR = 1e-12
_CURVE_SPLITS = 400


class Faded(NamedTuple):
    """Types whose rewards are too small to resolve, and a bound on their part of the efficiency."""

    mass: Floats
    bound: float


@dataclass(frozen=True)
class Falling:
    """The equilibrium `profile`, whose last participant is `last_mass`."""

    profile: Profile
    last_mass: float
    threshold: float
    payment: float
    error: float
    faded: Faded | None

    def effort(self, t: Floats) -> Floats:
        game = self.profile.game
        if isinstance(game, RankGame):
            mass = game.crowd.mass(t)
            takes_part = (mass < self.last_mass) | math.isinf(self.threshold) & (
                mass == self.last_mass
            )
            return self._curve(mass, takes_part & (t < self.threshold))
        takes_part = t <= self.threshold
        rewards = np.zeros(t.shape)
        rewards[takes_part] = game.rule.fraction(t[takes_part])
        takes_part &= rewards > self.profile.entry_reward
        return self._curve(np.log(np.maximum(rewards, self.profile.entry_reward)), takes_part)

    def utility(self, weight: Weight) -> float:
        profile = self.profile
        efforts = Fit.through(profile.mesh, profile.game.opponents.density * profile.efforts)
        return weighted_integral(profile.game.crowd, weight, efforts)

    def efficiency(self, weight: Weight) -> float:
        crowd = self.profile.game.crowd
        if self.faded is not None:
            error = self.faded.bound * weigh(weight, times_at(crowd, self.faded.mass)).max()
            if error > 1e-6 * weigh(weight, times_at(crowd, self.profile.mesh.nodes)).max():
                raise SolverError(
                    f"the efficiency is off by up to {error:.1g}: too often, all who join play for "
                    "less than 1e-36 of the reward. Give a nature above 0, or end the schedule"
                )
        return weighted_integral(crowd, weight, self._efficiency_density)

    @cached_property
    def regret(self) -> float:
        """Types after the last participant gain less than that one, so the search ends there."""
        profile = self.profile
        mass = np.append(profile.mesh.nodes, [0, self.last_mass])
        regret = 0.0
        for _ in range(6):
            mass.sort()
            efforts = self.effort(times_at(profile.game.crowd, mass))
            gains = profile.gains(profile.prospects(mass, real=True), efforts)
            best = int(gains.argmax())
            regret = max(regret, float(gains[best]))
            mass = np.linspace(mass[max(best - 1, 0)], mass[min(best + 1, mass.size - 1)], 17)
        return regret

    @cached_property
    def _efficiency_density(self) -> Fit:
        return efficiency_density(self.profile, self.last_mass)

    def _curve(self, standing: Floats, takes_part: np.ndarray) -> Floats:
        efforts = np.zeros(standing.shape)
        logs = self._log_curve(standing[takes_part])
        efforts[takes_part] = self.profile.least_rivalry * np.expm1(np.maximum(logs, 0))
        return efforts

    @cached_property
    def _log_curve(self) -> Fit:
        """Best responses by mass, or by the logarithm of a schedule's reward.

        Both are free of the jumps and gaps that time has. They are fitted on a logarithmic scale,
        on which small efforts keep their sign.
        """
        profile, game, floor = self.profile, self.profile.game, self.profile.least_rivalry
        prospects: Callable[[Floats], Prospects]
        if isinstance(game, RankGame):
            edges, prospects = game.edges(self.last_mass), profile.prospects
        else:
            edges = np.log([profile.entry_reward, 1.001 * game.top])
            prospects = lambda logs: Prospects(np.exp(logs)[:, None] * profile.discount)  # noqa: E731

        def judge(logs: Floats, widths: Floats) -> Floats:
            allowed = _CURVE_ERROR * game.top / (floor * np.exp(logs.max(axis=1)))
            return roughness(logs) / np.minimum(allowed, 1e-3 if game.exact else 1e-8)

        curve = fit(
            lambda x: np.log1p(profile.best_efforts(prospects(x)) / floor),
            edges,
            16,
            judge,
            splits=_CURVE_SPLITS,
        )
        sizes = floor * np.exp(curve.values.reshape(-1, 16).max(axis=1))
        if (sizes * curve.errors > max(self.error, 1e-9 * game.top) * curve.mesh.widths).any():
            raise SolverError("the effort curve could not be resolved")
        return curve


def solve_falling(game: Game, nature: float) -> Falling | Flat:
    crowd, peak = game.crowd, game.peak
    e0, faded = (nature, None) if nature > _WEAK_NATURES[-1] * peak else _stand_in(game)
    if isinstance(game, ScheduleGame):
        reach = min(game.first_reach, crowd.total_mass)
        if peak <= max(nature, _LEAST_REWARD) or not game.mass_above(e0, reach):
            game.threshold(nature, reach)  # refuses a rise
            return Flat(crowd, nature)
    found = search(game, e0, 5e-11 if nature >= 1e-4 else 5e-9)
    profile, last_mass, classical = found.profile, found.last_mass, e0 > nature
    if isinstance(game, RankGame):
        # Without nature, all who have a chance of being paid take part.
        mass = crowd.total_mass if classical else last_mass
        is_last = mass == crowd.total_mass and (math.isinf(mass) or game.reward(np.array(mass)) > 0)
        threshold = math.inf if is_last else float(crowd.time_at(mass))
    else:
        threshold = game.threshold(0 if classical else profile.entry_reward, last_mass)
    error = found.error + _CURVE_ERROR * game.top + (10 * math.sqrt(e0 * peak) if classical else 0)
    tolerance = (1e-9 if nature >= 0.01 else 1e-6) * max(game.top, 1)
    if not error <= tolerance:
        raise SolverError(f"the equilibrium is off by up to {error:.1g}, not within {tolerance:g}")
    return Falling(profile, last_mass, threshold, profile.payment(), error, faded)


def _stand_in(game: Game) -> tuple[float, Faded | None]:
    """A weak nature that stands in for none at all, whose limit it is, and whom it keeps out.

    Under a schedule, a contest among only tiny rewards has an efficiency like any other, so nature
    must be weak enough to make such contests rare.
    """
    if isinstance(game, RankGame):
        return _WEAK_NATURES[0], None
    reach, opponents = min(4 * game.first_reach, game.crowd.total_mass), game.opponents
    last = game.mass_above(0, reach)
    for nature in _WEAK_NATURES:
        first = game.mass_above(1e4 * nature * game.peak, reach)
        none_earlier = float(opponents.transform(np.array(first))[0])
        bound = none_earlier**2 * min(1, opponents.density * (last - first)) / 4
        if bound < 1e-8:
            return nature * game.peak, None
    return nature * game.peak, Faded(np.linspace(first, last, 65), bound)
