"""Equilibrium conditions in terms of shares, in the forms that keep their digits in `nash`."""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.complete import (
    CONTESTED,
    aggregate_effort,
    individual_effort,
    inverse_sum,
    own_payment,
    total,
    unclipped,
)
from tscc_symbolic.formulas.notation import a, b, e0, formula, n, symbol, v
from tscc_symbolic.symbolic.derivation import Derivation

slack = symbol("slack", "D")
log_share = symbol("log_share", r"\ln s_i")
log_rest = symbol("log_rest", r"\ln (1 - s_i)")
log_stake = symbol("log_stake", r"\ln (b v)")
log_effort = symbol("log_effort", r"\ln e_i")
strength = symbol("strength", "c_i")
kept = symbol("kept", r"\pi_i / r_i")
lead = symbol("lead", r"\ln (c_i / Y)")

_EXPONENT = [v > 0, v <= 1]
_SHARES = [log_share <= 0, log_rest <= 0]


@formula(b, total, lhs=model.share, source="eq. (12)", given=[total > 0, total <= b])
def participant_share(work: Derivation) -> sp.Expr:
    """A participant's share of the total effort in the standard contest."""
    share = sp.factor(unclipped(individual_effort.expr) / total)
    return work.step("Divide their effort by the total", model.share, share)


@formula(
    n,
    inverse_sum,
    e0,
    slack,
    lhs=own_payment,
    source="eq. (11), (13)",
    given=[*CONTESTED, inverse_sum > 0],
)
def unit_payment(work: Derivation) -> sp.Expr:
    """The payment to a participant with b = 1; all shares add to 1 - `slack` at a total of 1.

    This is 1 - X, without the subtraction that loses its digits in a close contest.
    """
    paid = slack / (inverse_sum + e0 / total)
    work.stable = paid.subs(total, aggregate_effort._stable)
    work.step("From a total of 1 to the equilibrium, shares grow by the slack", own_payment, paid)
    return paid.subs(total, aggregate_effort.expr)


@formula(log_stake, log_share, log_rest, lhs=log_effort, source="eq. (73)", given=_SHARES)
def general_log_effort(work: Derivation) -> sp.Expr:
    """The logarithm of a participant's effort b v s (1 - s) in the general contest."""
    return work.step("The marginal reward is 1", log_effort, log_stake + log_share + log_rest)


@formula(b, a, v, lhs=strength, source="eq. (73)", given=[b > 0, a > 0, *_EXPONENT])
def general_strength(work: Derivation) -> sp.Expr:
    """The one number through which `a` and `b` bear on a contributor's share."""
    return work.step("Take the impact of the effort $b v$", strength, a * (b * v) ** v)


@formula(v, log_share, log_rest, lhs=lead, source="eq. (73)", given=[*_EXPONENT, *_SHARES])
def general_lead(work: Derivation) -> sp.Expr:
    """The logarithm of strength over total impact Y at which a participant has this share."""
    work.stable = (1 - v) * log_share - v * log_rest
    impact = v * general_log_effort.at(log_stake=0)
    return work.step("The share is the impact over the total", lead, log_share - impact)


@formula(
    v,
    model.share,
    lhs=kept,
    source="eq. (73)",
    given=[*_EXPONENT, model.share > 0, model.share < 1],
)
def general_margin(work: Derivation) -> sp.Expr:
    """The part of a participant's payment that is left after the cost of their effort."""
    work.stable = (1 - v) * (1 - model.share) + model.share
    logs = {"log_share": sp.log(model.share), "log_rest": sp.log(1 - model.share)}
    cost = sp.exp(general_log_effort.at(log_stake=sp.log(v), **logs))
    return work.step("Subtract the effort from the payment", kept, 1 - cost / model.share)
