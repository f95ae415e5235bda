"""The contest: who wins what, and what the requester gets (Section II and Appendix II-A).

A contributor's impact is `a e**v`. In the standard contest `a = v = 1`, so impact is effort.
"""

import sympy as sp

from tscc_symbolic.formulas.notation import (
    a,
    b,
    e,
    e0,
    efficiency,
    formula,
    gain,
    others,
    payment,
    symbol,
    utility,
    v,
    w,
)
from tscc_symbolic.symbolic.derivation import Derivation

__all__ = [
    "efficiency_gain",
    "general_marginal_payoff",
    "general_payoff",
    "general_reward",
    "general_success",
    "marginal_payoff",
    "requester_efficiency",
    "requester_utility",
    "standard_payoff",
    "standard_reward",
    "standard_success",
]

rivals = symbol("rivals", "Y_{-i}")
share = symbol("share", "s_i")
earned = symbol("earned", "r_i")
profit = symbol("profit", r"\pi_i")
slope = symbol("slope", r"\pi_i'")
term = symbol("term", r"\mathcal{U}_i")
discriminating = symbol("discriminating", r"\mathcal{E}_{d}")
baseline = symbol("baseline", r"\mathcal{E}_{nd}")

_IMPACT = [e0 >= 0, rivals >= 0, a > 0, v > 0, v <= 1]
_GENERAL = [e >= 0, *_IMPACT, e0 + e + rivals > 0]
STANDARD = [e >= 0, e0 >= 0, others >= 0, e0 + e + others > 0]


@formula(e, e0, rivals, a, v, lhs=share, source="eq. (66)", given=_GENERAL)
def general_success(work: Derivation) -> sp.Expr:
    """The general contest success function; `rivals` is the others' total impact."""
    impact = a * e**v
    return work.step(
        "A contributor's share is their part of all impact, nature's included",
        share,
        impact / (e0 + impact + rivals),
    )


@formula(b, e, e0, rivals, a, v, lhs=earned, source="eq. (66)", given=[b >= 0, *_GENERAL])
def general_reward(work: Derivation) -> sp.Expr:
    """A contributor's reward in the general contest."""
    return work.step("Pay that share of the maximum reward", earned, b * general_success.expr)


@formula(b, e, e0, rivals, a, v, lhs=profit, source="eq. (3), (66)", given=[b >= 0, *_GENERAL])
def general_payoff(work: Derivation) -> sp.Expr:
    """A contributor's payoff in the general contest."""
    return work.step("Each unit of effort costs 1", profit, general_reward.expr - e)


@formula(b, e, e0, rivals, a, v, lhs=slope, source="eq. (73)", given=[b >= 0, e > 0, *_IMPACT])
def general_marginal_payoff(work: Derivation) -> sp.Expr:
    """What one more unit of effort adds to the payoff in the general contest."""
    raw = work.step("Differentiate the payoff", slope, sp.diff(general_payoff.expr, e))
    return work.step("Collect the marginal reward", slope, sp.powsimp(sp.factor(raw + 1)) - 1)


@formula(e, e0, others, lhs=share, source="eq. (1), (79)", given=STANDARD)
def standard_success(work: Derivation) -> sp.Expr:
    """The standard contest success function; `others` is the others' total effort."""
    return work.step(
        "Give everyone the weight 1 and the exponent 1 in the general function",
        share,
        general_success.at(a=1, v=1, rivals=others),
    )


@formula(b, e, e0, others, lhs=earned, source="eq. (1), (79)", given=[b >= 0, *STANDARD])
def standard_reward(work: Derivation) -> sp.Expr:
    """A contributor's reward. The requester's payment, eq. (2), is the sum of these."""
    return work.step("Pay that share of the maximum reward", earned, b * standard_success.expr)


@formula(b, e, e0, others, lhs=profit, source="eq. (3)", given=[b >= 0, *STANDARD])
def standard_payoff(work: Derivation) -> sp.Expr:
    """A contributor's reward less the cost of their effort."""
    return work.step("Each unit of effort costs 1", profit, standard_reward.expr - e)


@formula(b, e, e0, others, lhs=slope, source="eq. (9)", given=[b >= 0, *STANDARD])
def marginal_payoff(work: Derivation) -> sp.Expr:
    """The first-order condition: at most 0 at a best response, and 0 if the effort is positive."""
    raw = work.step("Differentiate the payoff", slope, sp.diff(standard_payoff.expr, e))
    return work.step("Collect the marginal reward", slope, sp.factor(raw + 1) - 1)


@formula(w, e, lhs=term, source="eq. (4)", given=[w >= 0, e >= 0])
def requester_utility(work: Derivation) -> sp.Expr:
    """What one contribution is worth to the requester, whose utility is the sum of these."""
    return work.step("Weigh the effort by its timeliness", term, w * e)


@formula(utility, payment, lhs=efficiency, source="eq. (5)", given=[utility >= 0, payment > 0])
def requester_efficiency(work: Derivation) -> sp.Expr:
    """The requester's utility for each unit paid."""
    return work.step("Divide utility by payment", efficiency, utility / payment)


@formula(
    discriminating,
    baseline,
    lhs=gain,
    source="after eq. (5)",
    given=[discriminating >= 0, baseline > 0],
)
def efficiency_gain(work: Derivation) -> sp.Expr:
    """The discrimination gain: the efficiency with discrimination over that without."""
    return work.step("Divide the two efficiencies", gain, discriminating / baseline)
