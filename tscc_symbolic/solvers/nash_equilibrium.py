"""A contest with complete information, and its equilibrium."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from tscc_symbolic.contests.checks import Floats, reals
from tscc_symbolic.errors import InputError, SolverError
from tscc_symbolic.formulas.model import (
    general_marginal_payoff,
    general_payoff,
    requester_efficiency,
    requester_utility,
)
from tscc_symbolic.formulas.notation import Formula
from tscc_symbolic.solvers.player_table import PlayerTable

# Efforts this far below b cost less than rounding does, so no deviation needs to go lower.
_LEAST_DEVIATION = 1e-18
_HALVINGS = 36


class Contest(NamedTuple):
    """The parameters of eq. (66). `a` and `v` hold one number, or one for each player."""

    b: Floats
    e0: float
    a: Floats
    v: Floats


@dataclass(frozen=True, eq=False, repr=False)
class NashEquilibrium(PlayerTable):
    """What each player exerts, is paid and keeps, in the order in which they were given."""

    efforts: Floats
    payments: Floats
    payoffs: Floats
    _contest: Contest = field(kw_only=True)

    def __post_init__(self) -> None:
        for values in (self.efforts, self.payments, self.payoffs):
            values.setflags(write=False)

    @cached_property
    def regret(self) -> float:
        """The most that any player gains by deviating, found by a search of their payoff."""
        return float(deviation_gains(self._contest, self.efforts).max(initial=0))

    def efficiency(self, w: ArrayLike) -> float:
        """Utility for each unit paid, where `w` weighs each player's effort. 0 if none is paid."""
        weights = per_player("w", w, self.efforts.size, at_least=0)
        unit = self.payments.max()
        if unit == 0:
            return 0.0
        utility = requester_utility._unchecked(weights, self.efforts / unit).sum()
        return float(requester_efficiency._unchecked(utility, (self.payments / unit).sum()))

    def _title(self) -> str:
        taking_part = np.count_nonzero(self.efforts)
        return (
            f"Nash equilibrium: {taking_part:,} of {self.efforts.size:,} take part, "
            f"e0 = {self._contest.e0:.6g}, payment {self.payments.sum():.6g}"
        )

    def _columns(self) -> dict[str, Floats]:
        b, _, a, v = self._contest
        given = {name: x for name, x in {"a": a, "v": v}.items() if (x != 1).any()}
        return {
            "b": b,
            **{name: np.broadcast_to(x, b.shape) for name, x in given.items()},
            "effort": self.efforts,
            "payment": self.payments,
            "payoff": self.payoffs,
        }


def players(name: str, values: ArrayLike) -> Floats:
    """A copy of a list with one non-negative number for each player."""
    array = reals(name, values, at_least=0)
    if array.ndim != 1 or array.size == 0:
        raise InputError(
            f"{name} must be a flat list with a number for each of at least one player"
        )
    return array + 0.0


def per_player(name: str, values: ArrayLike, size: int, **bounds: float) -> Floats:
    """A copy of one number for all players, or of a list with one for each."""
    array = reals(name, values, **bounds)
    if array.shape not in ((), (size,)):
        raise InputError(
            f"{name} must be one number, or a list of {size} with one for each player, "
            f"not of shape {array.shape}"
        )
    return array.copy()


@cache
def in_any_precision(formula: Formula) -> Callable[..., Any]:
    """A formula as a function that keeps the type of its arguments, where floats would not do."""
    return sp.lambdify(list(formula.symbols.values()), formula.expr)


def check_contested(rest: float) -> None:
    """Refuse a contest whose leader leaves the others a share, `rest`, that floats cannot hold."""
    if not rest > 1e-305:
        raise SolverError("one player is so far ahead that the equilibrium does not fit in floats")


def bracketed_root(
    function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-16
) -> float:
    """The root of a continuous function that changes sign between `low` and `high`."""
    from scipy.optimize import brentq

    try:
        return brentq(function, low, high, xtol=tolerance, maxiter=500)
    except (ValueError, RuntimeError) as error:
        raise SolverError(f"the search for the equilibrium failed: {error}") from error


def deviation_gains(contest: Contest, efforts: Floats) -> Floats:
    """What each player with a reward would gain by a best response to the others' efforts."""
    rewarded = contest.b > 0
    b, a, v, own = (
        np.broadcast_to(x, rewarded.shape)[rewarded]
        for x in (contest.b, contest.a, contest.v, efforts)
    )
    # Measure each player's effort in units of their own b, and impact in units of their a b**v.
    with np.errstate(all="ignore"):
        rivals = contest.e0 + _sums_of_the_rest(a * own.astype(np.longdouble) ** v)
        against = np.minimum(rivals / a / b**v, 1e100).astype(float)
    low, high = np.full(b.shape, _LEAST_DEVIATION), np.ones(b.shape)
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        rising = general_marginal_payoff._unchecked(1, middle, 0, against, 1, v) > 0
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    best = np.maximum(general_payoff._unchecked(1, low, 0, against, 1, v), 0)
    return b * (best - general_payoff._unchecked(1, own / b, 0, against, 1, v))


def _sums_of_the_rest(values: Floats) -> Floats:
    """The sum without each value in turn, with no subtraction that could cancel."""
    sums = np.zeros_like(values)
    sums[1:] = np.cumsum(values[:-1])
    sums[:-1] += np.cumsum(values[:0:-1])[::-1]
    return sums
