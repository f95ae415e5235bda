"""The contest without nature, as the limit of contests with a very weak one."""

from typing import NamedTuple

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.contests.weights import Weight, weigh
from tscc_symbolic.errors import SolverError
from tscc_symbolic.solvers.bayesian.games import Game, RankGame
from tscc_symbolic.solvers.bayesian.integrals import times_at

WEAK_NATURES = (1e-16, 1e-24, 1e-32, 1e-40)  # as parts of the first type's reward
_SWAYED = 1e4  # nature sways the types whose reward is below this multiple of her effort


class StandIn(NamedTuple):
    """Nature's effort `e0`, and the efficiency that it misstates among those joining at `times`."""

    e0: float
    times: Floats = np.empty(0)
    errors: Floats = np.empty(0)

    def check_efficiency(self, weight: Weight, efficiency: float) -> None:
        error = float(self.errors @ weigh(weight, self.times)) if self.times.size else 0.0
        if error > 1e-6 * max(efficiency, 1):
            raise SolverError(
                f"the efficiency is off by up to {error:.1g}: too often, all who join play for "
                "less than 1e-36 of the reward. Give a nature above 0, or let the schedule reach 0"
            )


def stand_in(game: Game) -> StandIn:
    """A nature that is weak enough to stand in for none at all.

    Under a schedule, a contest among only tiny rewards has an efficiency like any other, so nature
    must be weak enough to sway such a contest only rarely.
    """
    if isinstance(game, RankGame):
        return StandIn(WEAK_NATURES[0])
    reach, opponents = min(2 * game.first_reach, game.crowd.total_mass), game.opponents
    last = game.mass_above(0, reach)
    for nature in WEAK_NATURES:
        e0 = nature * game.peak
        mass = np.linspace(game.mass_above(_SWAYED * e0, reach), last, 257)
        falls = -np.diff(np.log(np.maximum(game.reward(mass), 1e-320)))
        # The first to join has an efficiency of about its effort over its reward, which is about
        # the chance that the next rival plays for a like reward, and at most a quarter.
        first, slope = opponents.transform(mass[:-1])
        alike = np.minimum(first / 4, -slope * np.diff(mass) / np.maximum(falls, 1e-9))
        errors = 4 * opponents.density * first * alike * np.diff(mass)
        if errors.sum() < 1e-8:
            return StandIn(e0)
    return StandIn(e0, times_at(game.crowd, mass[:-1]), errors)
