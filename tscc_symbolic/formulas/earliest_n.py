"""The Bayesian game in which the earliest n are paid (Section IV-A and Appendix I-D)."""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import linear_root
from tscc_symbolic.formulas.counts import earliest_n_probability, paid_rank
from tscc_symbolic.formulas.notation import (
    N,
    b,
    e,
    e0,
    efficiency,
    formula,
    n,
    others,
    p,
    payment,
    symbol,
    utility,
)
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.special import expm1

__all__ = [
    "earliest_n_payoff",
    "effort_bound",
    "exact_threshold",
    "marginal_share",
    "open_exact_threshold",
    "realised_efficiency",
    "realised_payment",
]

share_slope = symbol("share_slope", "s_i'")
omega = symbol("omega", r"\Omega")
greatest_effort = symbol("greatest_effort", r"e_{\max}")
paid_effort = symbol("paid_effort", r"E_{\le n}")
unpaid_effort = symbol("unpaid_effort", "E_{> n}")
closed_threshold = symbol("closed_threshold", r"F(\bar{t})")
open_threshold = symbol("open_threshold", r"\lambda \bar{t}")

_RANKED = [n >= 1, n <= N, p >= 0, p <= 1, b >= 0, *model.STANDARD]
_PLAYED = [b > 0, e0 >= 0, paid_effort > 0, unpaid_effort >= 0]
_WORTHWHILE = [e0 > 0, e0 <= b]


@formula(N, n, p, b, e, e0, others, lhs=model.profit, source="eq. (17)", given=_RANKED)
def earliest_n_payoff(work: Derivation) -> sp.Expr:
    """The paper's payoff, which takes a contributor's rank as independent of the rivals' effort."""
    chance = work.step("Find the chance of a paid rank", paid_rank, earliest_n_probability.expr)
    return work.step("Scale the reward by it", model.profit, model.standard_payoff.at(b=b * chance))


@formula(e, e0, others, lhs=share_slope, source="eq. (20)", given=model.STANDARD)
def marginal_share(work: Derivation) -> sp.Expr:
    """What one more unit of effort adds to a contributor's share of the reward."""
    raw = work.step("Differentiate the share", share_slope, sp.diff(model.standard_success.expr, e))
    return work.step("Collect the terms", share_slope, sp.factor(raw))


@formula(b, e0, lhs=greatest_effort, source="Theorem 2", given=[b >= 0, e0 >= 0])
def effort_bound(work: Derivation) -> sp.Expr:
    """An upper bound on the equilibrium effort of a type whose expected maximum reward is `b`."""
    product = work.step(
        r"By eq. (59) the effort is $b$ times the mean of", omega, e * marginal_share.expr
    )
    peak = sp.cancel(linear_root(sp.factor(sp.diff(product, others)), others))
    loose = b * work.step(
        r"$\Omega$ peaks where $e_i = e_0 + E_{-i}$", omega, product.subs(others, peak)
    )
    tight = b * work.step(
        r"If $e_0$ exceeds $b / 4$, $\Omega$ is greatest at $E_{-i} = 0$ and $e_i = b / 4$",
        omega,
        sp.factor(product.subs({others: 0, e: loose})),
    )
    bound = sp.Piecewise((loose, e0 <= loose), (tight, True))
    return work.step("Multiply by $b$", greatest_effort, bound)


@formula(b, e0, paid_effort, unpaid_effort, lhs=payment, source="eq. (23)", given=_PLAYED)
def realised_payment(work: Derivation) -> sp.Expr:
    """The payment of one contest, from the total efforts of the earliest n and of the rest."""
    return work.step(
        "The rewards have one denominator, so the earliest $n$ are paid as if they were one",
        payment,
        model.standard_reward.at(e=paid_effort, others=unpaid_effort),
    )


@formula(
    b,
    e0,
    paid_effort,
    unpaid_effort,
    utility,
    lhs=efficiency,
    source="eq. (25), (44)",
    given=[*_PLAYED, utility >= 0],
)
def realised_efficiency(work: Derivation) -> sp.Expr:
    """The efficiency of one contest, from the total efforts of the earliest n and of the rest."""
    ratio = model.requester_efficiency.at(payment=realised_payment.expr)
    return work.step("Divide the utility by the payment", efficiency, ratio)


def _break_even(work: Derivation) -> sp.Expr:
    """The chance of being first at which the last type to take part gains nothing by effort."""
    marginal = work.step(
        "The threshold type is paid only if all rivals are later, and then they exert nothing",
        model.slope,
        model.marginal_payoff.at(b=b * paid_rank, e=0, others=0),
    )
    chance = linear_root(marginal, paid_rank)
    return work.step("Set that to 0", paid_rank, chance)


@formula(N, b, e0, lhs=closed_threshold, source="exact model, n = 1", given=[N >= 2, *_WORTHWHILE])
def exact_threshold(work: Derivation) -> sp.Expr:
    """The fraction of a closed crowd that takes part, if only the first to join is paid."""
    chance = _break_even(work)
    work.stable = -expm1(sp.log(chance) / (N - 1))
    return work.step(
        r"All rivals are later with chance $(1 - F(\bar{t}))^{N - 1}$",
        closed_threshold,
        1 - chance ** (1 / (N - 1)),
    )


@formula(b, e0, lhs=open_threshold, source="exact model, n = 1", given=_WORTHWHILE)
def open_exact_threshold(work: Derivation) -> sp.Expr:
    """The mean number in an open crowd who take part, if only the first to join is paid."""
    return work.step(
        r"All rivals are later with chance $\exp(-\lambda \bar{t})$",
        open_threshold,
        sp.log(1 / _break_even(work)),
    )
