"""The rewards that make chosen efforts an equilibrium, and the best of them (Appendix I-B).

A contributor's odds are their effort over that of everyone else, nature included.
"""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import larger_root, linear_root
from tscc_symbolic.formulas.complete import own_payment
from tscc_symbolic.formulas.notation import b, e, e0, formula, others, payment, symbol, utility
from tscc_symbolic.symbolic.derivation import Derivation

__all__ = ["budget_lagrangian", "inducing_payment", "inducing_reward"]

own_odds = symbol("own_odds", "o_i")
rival_squares = symbol("rival_squares", "Q_{-i}")
marginal_cost = symbol("marginal_cost", r"\partial R / \partial e_i")
premium = symbol("premium", r"\rho_i")
budget = symbol("budget", "B")
multiplier = symbol("multiplier", r"\lambda")
lagrangian = symbol("lagrangian", r"\mathcal{L}")

_OPPOSED = [e >= 0, e0 >= 0, others >= 0, e0 + others > 0]


@formula(
    utility,
    payment,
    budget,
    multiplier,
    lhs=lagrangian,
    source="eq. (57)",
    given=[utility >= 0, payment >= 0, budget > 0],
)
def budget_lagrangian(work: Derivation) -> sp.Expr:
    """The Lagrangian of the greatest utility for a payment that meets the budget."""
    return work.step(
        "Add a multiple of the budget constraint to the utility",
        lagrangian,
        utility + multiplier * (payment - budget),
    )


@formula(e, e0, others, lhs=b, source="eq. (9), (55)", given=_OPPOSED)
def inducing_reward(work: Derivation) -> sp.Expr:
    """The maximum reward that makes the effort `e` a best response to `others`."""
    slope = work.step("The marginal payoff must vanish", model.slope, model.marginal_payoff.expr)
    return work.step("Solve for the maximum reward", b, sp.factor(linear_root(slope, b)))


@formula(e, e0, others, lhs=own_payment, source="eq. (13), (55)", given=_OPPOSED)
def inducing_payment(work: Derivation) -> sp.Expr:
    """What the requester pays for the effort `e` in an equilibrium against `others`."""
    offered = work.step("Offer the reward that induces the effort", b, inducing_reward.expr)
    return work.step("The contributor is paid", own_payment, model.standard_reward.at(b=offered))


def _in_odds(expr: sp.Expr) -> sp.Expr:
    return sp.expand(sp.cancel(expr.subs(e, own_odds * (e0 + others))))


@formula(
    own_odds,
    rival_squares,
    lhs=marginal_cost,
    source="eq. (55)",
    given=[own_odds >= 0, rival_squares >= 0],
)
def marginal_payment(work: Derivation) -> sp.Expr:
    """What one more unit of a contributor's effort costs; the others' squared odds add to Q."""
    own, crowding = (_in_odds(inducing_payment.expr.diff(x)) for x in (e, others))
    return work.step(
        "Their own payment rises, and each of the others' falls by the square of their odds",
        marginal_cost,
        own + crowding.subs(own_odds**2, rival_squares),
    )


@formula(premium, lhs=own_odds, source="eq. (55)", given=[premium >= 0])
def optimal_odds(work: Derivation) -> sp.Expr:
    """The odds at which effort costs `premium` more, at the margin, than an outsider's does."""
    work.stable = premium / (1 + sp.sqrt(1 + premium))
    insider = marginal_payment.at(rival_squares=rival_squares - own_odds**2)
    extra = sp.expand(insider - marginal_payment.at(own_odds=0))
    work.step("Subtract the outsider's marginal cost", premium, extra)
    return work.step("Take the positive root", own_odds, larger_root(extra - premium, own_odds))
