"""The rewards that buy the most utility with a budget, when joining times are known.

The requester in effect chooses efforts. Utility is linear in them and the payment is convex, so
the optimum is the point where each participant's marginal cost is one multiple of their weight.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tscc_symbolic.contests.checks import Floats, real
from tscc_symbolic.errors import InputError, SolverError
from tscc_symbolic.formulas.incentives import (
    inducing_payment,
    inducing_reward,
    marginal_payment,
    optimal_odds,
)
from tscc_symbolic.solvers.nash_equilibrium import Contest, NashEquilibrium, bracketed_root, players
from tscc_symbolic.solvers.player_table import PlayerTable

# With two or more players, the top weight's marginal cost at the optimum is below this.
_DEAREST = 5.0


@dataclass(frozen=True, eq=False, repr=False)
class OptimalRewards(PlayerTable):
    """Each player's best maximum reward, the efficiency reached, and the equilibrium played."""

    rewards: Floats
    efficiency: float
    equilibrium: NashEquilibrium

    def _title(self) -> str:
        return f"Optimal rewards, efficiency {self.efficiency:.6g}. {self.equilibrium._title()}"

    def _columns(self) -> dict[str, Floats]:
        return self.equilibrium._columns()


def optimal_rewards(w: ArrayLike, *, budget: float = 1, e0: float = 0) -> OptimalRewards:
    """The maximum rewards whose equilibrium pays `budget` and has the greatest efficiency.

    This is the global optimum of eq. (55). `w` weighs each player's effort, in any order. Players
    who should stay out get the reward 0. One of weight 0 may still be paid, to push the others.

    >>> round(optimal_rewards([1, 1, 1], budget=1).efficiency, 4)
    0.6667

    With `e0 = 0` a lone player has no equilibrium, which is an `InputError`.
    """
    weights = players("w", w)
    budget, e0 = real("budget", budget, above=0), real("e0", e0, at_least=0)
    if weights.max() == 0:
        raise InputError("w must have a positive weight, or no rewards are better than any others")
    if weights.size == 1 and e0 == 0:
        raise InputError(
            "there is no equilibrium, and so no optimum: w must have two players, or e0 must be "
            "positive, because a lone player wins everything with any effort, however small"
        )
    nature = e0 / budget
    if nature > 1e300 or (weights.size == 1 and nature < 1e-300):
        raise InputError("e0 must be within a factor of 1e300 of the budget")

    odds = _best_odds((weights.max() - weights) / weights.max(), nature)
    equilibrium = _equilibrium(odds, budget, e0)
    return OptimalRewards(equilibrium._contest.b, equilibrium.efficiency(weights), equilibrium)


def _best_odds(shortfalls: Floats, nature: float) -> Floats:
    """Each player's optimal odds, from how far their weight falls short of the top one."""
    ranked = np.sort(shortfalls)

    def surplus(cost: float) -> float:
        odds = _odds(ranked, _top_premium(ranked, cost, nature), cost)
        return marginal_payment._unchecked(odds[0], odds[1:] @ odds[1:]) - cost

    cost = bracketed_root(surplus, 0, _DEAREST) if ranked[-1] > 0 else 0.0
    premiums = _top_premium(ranked, cost, nature) - cost * shortfalls
    return optimal_odds._unchecked(np.maximum(premiums, 0))


def _odds(ranked: Floats, premium: float, cost: float) -> Floats:
    """The participants' odds, when the top weight has this premium and this marginal cost."""
    inside = ranked[: np.searchsorted(ranked, premium / cost, side="right")] if cost else ranked
    return optimal_odds._unchecked(np.maximum(premium - cost * inside, 0))


def _top_premium(ranked: Floats, cost: float, nature: float) -> float:
    """The premium at which the shares, nature's included, add to 1 and the budget is spent."""

    def excess(log_premium: float) -> float:
        odds = _odds(ranked, np.exp(log_premium), cost)
        others = (odds[1:] / (1 + odds[1:])).sum() + nature * odds.sum()
        return np.tanh(np.log(max(others * (1 + odds[0]), 1e-300)) / 8)

    # The top odds are at least an equal split, and at most what nature or a runner-up allows.
    least = -np.log(ranked.size) - np.log1p(nature)
    most = np.log(8) - np.log(nature + (ranked.size > 1) / 4)
    return np.exp(bracketed_root(excess, least, most))


def _equilibrium(odds: Floats, budget: float, e0: float) -> NashEquilibrium:
    """The equilibrium with these odds, scaled to the budget.

    Solving again from the rounded rewards would lose digits when e0 dwarfs the budget.
    """
    shares, rest = odds / (1 + odds), 1 / (1 + odds)
    paid = inducing_payment._unchecked(shares, 0, rest)
    with np.errstate(all="ignore"):
        total = budget / paid.sum()
        rewards = np.where(odds > 0, total * inducing_reward._unchecked(shares, 0, rest), 0)
    if not np.isfinite(rewards).all() or total < np.finfo(float).tiny:
        raise SolverError("the optimal rewards do not fit in floats")
    rewards.setflags(write=False)
    payments, contest = total * paid, Contest(rewards, e0, np.array(1.0), np.array(1.0))
    return NashEquilibrium(total * shares, payments, payments * shares, _contest=contest)
