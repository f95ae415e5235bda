"""An open crowd in which all who arrive before the deadline T are paid (Section V-C).

`w` is the mean of the weight up to the deadline. The paper caps the crowd at M contributors, which
these sums do not need.
"""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.counts import T, m, opponent_count, poisson_count, rate
from tscc_symbolic.formulas.notation import b, e0, effort, formula, k, symbol, w
from tscc_symbolic.formulas.termination import (
    PLAYED,
    STAKES,
    WEIGHED,
    averaged_efficiency,
    count_efficiency,
    count_payment,
    equilibrium_effort,
    marginal_reward,
    mean_efficiency,
    mean_marginal,
    mean_payment,
    mean_utility,
)
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.special import expm1

__all__ = [
    "conditional_efficiency",
    "open_termination_condition",
    "open_termination_efficiency",
    "open_termination_effort",
    "open_termination_payment",
    "open_termination_utility",
]

given_efficiency = symbol("given_efficiency", r"\mathbb{E}[\mathcal{E} \mid N(T) = m]")

OPEN = [rate > 0, T > 0]
_CORRECTED = "eq. (29), (46) corrected"
_PRINTED = "eq. (29), (46)"


def _anybody() -> sp.Expr:
    return 1 - poisson_count.at(k=0, t=T)


@formula(effort, rate, T, b, e0, lhs=mean_marginal, source=_PRINTED, given=[*OPEN, *PLAYED])
def paper_open_termination_condition(work: Derivation) -> sp.Expr:
    """The expected marginal reward under the paper's count of rivals."""
    among_k = marginal_reward(work).subs(k, k - 1)
    total = sp.Sum(poisson_count.at(t=T) * among_k, (k, 1, sp.oo))
    work.stable = -total / expm1(-rate * T)
    return work.step("Average over contests that are not empty", mean_marginal, total / _anybody())


@formula(rate, T, b, e0, lhs=effort, source=_PRINTED, given=[*OPEN, *STAKES])
def paper_open_termination_effort(work: Derivation) -> sp.Expr:
    """The equilibrium effort under the paper's count of rivals."""
    return equilibrium_effort(work, paper_open_termination_condition.expr)


@formula(effort, rate, T, b, e0, lhs=mean_marginal, source=_CORRECTED, given=[*OPEN, *PLAYED])
def open_termination_condition(work: Derivation) -> sp.Expr:
    """The expected marginal reward when all in time exert `effort`: 1 at a positive equilibrium."""
    work.printed = paper_open_termination_condition.expr
    mean = sp.Sum(opponent_count.expr * marginal_reward(work), (k, 0, sp.oo))
    return work.step("Average over the number of rivals in time", mean_marginal, mean)


@formula(rate, T, b, e0, lhs=effort, source=_CORRECTED, given=[*OPEN, *STAKES])
def open_termination_effort(work: Derivation) -> sp.Expr:
    """The equilibrium effort of those in an open crowd who arrive before the deadline `T`."""
    return equilibrium_effort(work, open_termination_condition.expr)


@formula(
    effort, rate, T, w, lhs=mean_utility, source="eq. (49)", given=[*OPEN, effort >= 0, w >= 0]
)
def open_termination_utility(work: Derivation) -> sp.Expr:
    """The requester's expected utility; `w` is the mean weight up to the deadline."""
    each = model.requester_utility.at(e=effort)
    return work.step(r"On average $\lambda T$ arrive in time", mean_utility, rate * T * each)


@formula(effort, rate, T, b, e0, lhs=mean_payment, source="eq. (50)", given=[*OPEN, *PLAYED])
def open_termination_payment(work: Derivation) -> sp.Expr:
    """The requester's expected payment when all who arrive in time exert `effort`."""
    mean = sp.Sum(poisson_count.at(t=T) * count_payment(work), (k, 1, sp.oo))
    return work.step("Average over the number in time", mean_payment, mean)


@formula(effort, m, b, e0, w, lhs=given_efficiency, source="eq. (53)", given=[m >= 1, *WEIGHED])
def conditional_efficiency(work: Derivation) -> sp.Expr:
    """The expected efficiency if `m` arrive in time; `w` is the mean weight up to the deadline."""
    return work.step(
        "Given their number, arrival times are uniform, so each weighs $w$ on average",
        given_efficiency,
        count_efficiency.at(k=m),
    )


@formula(effort, rate, T, b, e0, w, lhs=mean_efficiency, source="eq. (54)", given=[*OPEN, *WEIGHED])
def open_termination_efficiency(work: Derivation) -> sp.Expr:
    """The requester's expected efficiency; `w` is the mean weight up to the deadline."""
    mean = averaged_efficiency(work, _anybody(), rate * T)
    work.stable = mean.subs(_anybody(), -expm1(-rate * T))
    return mean
