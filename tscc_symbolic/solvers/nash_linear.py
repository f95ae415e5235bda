"""The equilibrium when every exponent is 1: Algorithm 1, by one sort and prefix sums.

A player of weight a acts like one of weight 1 whose reward is a b, their strength. Shares are
measured from the weakest participant, since 1 - X/b would lose its digits in a close contest.
"""

from bisect import bisect_left
from fractions import Fraction
from typing import Any

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.formulas.complete import aggregate_effort
from tscc_symbolic.formulas.shares import participant_share, unit_payment
from tscc_symbolic.solvers.nash_equilibrium import Contest, check_contested, in_any_precision

# A slack this small beside its terms has lost too many digits, and is computed again.
_CANCELLED = 1e-4
# Up to this many participants, exact fractions are quick enough for that.
_FEW = 100
# Up to this many players, extended precision costs little, and keeps the digits of a b and e0 / a.
_SMALL = 10_000


def solve_linear(contest: Contest) -> tuple[Floats, Floats, Floats]:
    """Each player's effort, payment and payoff."""
    b, e0, a, _ = contest
    precision = np.longdouble if b.size <= _SMALL else np.float64
    weights, strengths = a.astype(precision) / a.max(), b.astype(precision, copy=False)
    with np.errstate(over="ignore"):
        nature = precision(e0) / a.max()
    if weights.ndim:
        strengths = strengths * weights
    ranked = _contenders(strengths, nature)
    if ranked.size == 0:
        return np.zeros_like(b), np.zeros_like(b), np.zeros_like(b)
    check_contested(ranked[1:2].max(initial=nature) / ranked[0])

    inside = ranked[: _count_participants(ranked, nature)]
    least = inside[-1]
    in_units_of_least = inside.size, (least / inside).sum(), nature / least
    total = least * aggregate_effort._unchecked(*in_units_of_least)
    least_payment = least * unit_payment._unchecked(*in_units_of_least, _slack(inside, nature))

    shares, taking_part = strengths - least, strengths >= least
    shares += least_payment
    shares *= taking_part
    shares /= np.maximum(strengths, least)
    np.abs(shares, out=shares)  # Those who stay out would show as -0.
    efforts = (shares * total / weights).astype(float, copy=False)
    shares = shares.astype(float, copy=False)
    payments = b * shares
    return efforts, payments, payments * shares


def _contenders(strengths: np.ndarray, nature: Any) -> np.ndarray:
    """The strengths that could take part, largest first.

    The strongest two alone make a total effort of half the second's strength or more.
    """
    rising = np.sort(strengths)
    floor = max(nature, rising[-2] / 2) if rising.size > 1 else nature
    return rising[np.searchsorted(rising, floor, side="right") :][::-1]


def _count_participants(ranked: np.ndarray, nature: Any) -> int:
    """How many take part: those who find room left when the total effort is their strength."""
    # From one strength down to the next, the stronger players' shares grow by the gap times H.
    taken = ranked[-1] / ranked[:-1]
    np.cumsum(taken, out=taken)
    taken *= ranked[:-1] - ranked[1:]
    taken /= ranked[-1]
    np.cumsum(taken, out=taken)
    taken += nature / ranked[1:]
    # Running sums gather rounding errors, so the slack decides the close cases.
    doubt = 4 * (ranked.size + 1) * np.finfo(float).eps
    sure, possible = 1 + np.searchsorted(taken, [1 - doubt, 1 + doubt])
    close = range(sure + 1, possible + 1)
    return sure + bisect_left(close, True, key=lambda n: _slack(ranked[:n], nature) <= 0)


def _slack(ranked: np.ndarray, nature: Any) -> float:
    """What these players' shares and nature's lack of 1, at a total equal to the last strength."""
    room, taken = _room_and_taken(ranked, nature)
    if abs(room - taken) < _CANCELLED * room:
        if ranked.size <= _FEW:
            *exact, exact_nature = (Fraction(*x.as_integer_ratio()) for x in (*ranked, nature))
            room, taken = _room_and_taken(np.array(exact), exact_nature)
        else:
            room, taken = _room_and_taken(ranked.astype(np.longdouble), np.longdouble(nature))
    return float(room - taken)


def _room_and_taken(ranked: np.ndarray, nature: Any) -> tuple[Any, Any]:
    """What the largest share leaves, and the sum of the other shares, in the type of the input."""
    least = ranked[-1]
    shares = in_any_precision(participant_share)(ranked, least)
    if nature / least > shares[0]:
        return (least - nature) / least, shares.sum()
    return least / ranked[0], shares[1:].sum() + nature / least
