"""The equilibrium for any exponents in (0, 1].

A player's share depends on one number, their lead: the logarithm of their strength over the total
impact. Shares rise with leads and must add to 1, which leaves one unknown. Nature counts as a
player of strength e0 and exponent 0.
"""

from collections.abc import Callable

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import SolverError
from tscc_symbolic.formulas.shares import (
    general_lead,
    general_log_effort,
    general_margin,
    general_strength,
)
from tscc_symbolic.solvers.nash_equilibrium import (
    Contest,
    bracketed_root,
    check_contested,
    in_any_precision,
)

_TINY = np.finfo(float).tiny
# The first search places the leads to within this.
_ROUGH = 1e-9
_NEWTON_STEPS = 60


@np.errstate(all="ignore")
def solve_general(contest: Contest) -> tuple[Floats, Floats, Floats]:
    """Each player's effort, payment and payoff."""
    rewarded = contest.b > 0
    b, a, v = (
        np.broadcast_to(x, rewarded.shape)[rewarded] for x in (contest.b, contest.a, contest.v)
    )
    # Leads are differences of near-equal logarithms, so strengths get all the digits there are.
    strengths, exponents = in_any_precision(general_strength)(b.astype(np.longdouble), a, v), v
    if contest.e0 > 0:
        strengths, exponents = np.append(strengths, contest.e0), np.append(v, 0)
    log_shares, log_rests = _log_shares(_equilibrium_leads(strengths, exponents), exponents)
    log_shares, log_rests = log_shares[: b.size], log_rests[: b.size]
    check_contested(np.exp(log_rests.min()))

    shares, log_b = np.exp(log_shares), np.log(b)
    efforts = np.exp(general_log_effort._unchecked(log_b + np.log(v), log_shares, log_rests))
    if ((efforts < _TINY) & (shares > 1e-10)).any():
        raise SolverError("a player wins a share with an effort that is too small for a float")
    payments = np.exp(log_b + log_shares)
    outcome = np.zeros((3, rewarded.size))
    outcome[:, rewarded] = efforts, payments, payments * general_margin._unchecked(v, shares)
    return outcome[0], outcome[1], outcome[2]


def _equilibrium_leads(strengths: np.ndarray, v: Floats) -> Floats:
    """The leads at which the shares add to 1."""
    offsets = _log_ratios(strengths, strengths.max())
    # No share exceeds exp(lead). A lead of 1 gives a player over half, and nature over all.
    high = 1 - offsets[v == 0].max(initial=np.partition(offsets, -2)[-2])
    low = -1 - np.log(v.size)
    rough = offsets + bracketed_root(lambda x: _excess(offsets + x, v), low, high, _ROUGH / 10)

    # A share can hang on every digit of a lead near 0, so make the nearest one the unknown.
    pivot = np.abs(rough).argmin()
    near = _log_ratios(strengths, strengths[pivot])
    return near + _refined(lambda x: _excess(near + x, v), rough[pivot])


def _refined(rising: Callable[[float], float], rough: float) -> float:
    """The root of a rising function near `rough`, to full relative precision however small."""
    side = np.sign(rough if abs(rough) > _ROUGH else -rising(0))
    low, high = max(side * rough - _ROUGH, _TINY), abs(rough) + _ROUGH
    if low == _TINY and side * rising(side * low) >= 0:
        return 0.0
    size = bracketed_root(lambda x: rising(side * np.exp(x)), np.log(low), np.log(high))
    return side * np.exp(size)


def _log_ratios(values: np.ndarray, base: float) -> Floats:
    growth = (values - base) / base
    return np.where(growth > -0.5, np.log1p(growth), np.log(values / base)).astype(float)


def _excess(leads: Floats, v: Floats) -> float:
    """How far the shares exceed 1, relative to what the largest of them leaves to the others."""
    log_shares, log_rests = _log_shares(leads, v)
    top = log_shares.argmax()
    shares = np.exp(log_shares)
    shares[top] = 0
    others, room = shares.sum(), np.exp(log_rests[top]) if v[top] else -np.expm1(leads[top])
    return (others - room) / (others + abs(room) + _TINY)


def _log_shares(leads: Floats, v: Floats) -> tuple[Floats, Floats]:
    """log(s) and log(1 - s) for each player's share s."""
    log_rests = -np.maximum(leads, 0)
    log_shares = np.where(v == 0, leads, np.log(-np.expm1(log_rests)))
    curved = (v > 0) & (v < 1)
    log_shares[curved], log_rests[curved] = _curved_log_shares(leads[curved], v[curved])
    return log_shares, log_rests


def _curved_log_shares(leads: Floats, v: Floats) -> tuple[Floats, Floats]:
    """Newton's method on the log-odds, in which the lead is convex or concave, so it converges."""
    # Start from the solution for the exponent 0 or 1, whichever is nearer.
    side, far = np.where(v > 0.5, 1.0, -1.0), np.maximum(v, 1 - v)
    start = np.maximum(side * leads / far, np.minimum(v, 1 - v))
    odds = side * (start + np.log(-np.expm1(-start)))
    for _ in range(_NEWTON_STEPS):
        log_share, log_rest = _split(odds)
        # The lead is linear in the two logarithms, so its slope is the same sum of theirs.
        slope = general_lead._unchecked(v, np.exp(log_rest), -np.exp(log_share))
        step = (leads - general_lead._unchecked(v, log_share, log_rest)) / slope
        odds += step
        if (np.abs(step) <= 1e-9 * (1 + np.abs(odds))).all():
            return _split(odds)
    raise SolverError("the players' shares did not converge")


def _split(log_odds: Floats) -> tuple[Floats, Floats]:
    """log(s) and log(1 - s) from log(s / (1 - s))."""
    common = np.log1p(np.exp(-np.abs(log_odds)))
    return np.minimum(log_odds, 0) - common, -np.maximum(log_odds, 0) - common
