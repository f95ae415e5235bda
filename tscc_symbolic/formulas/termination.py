"""A closed crowd in which all who join before a deadline are paid (Section IV-B).

Each contributor is in time with probability `p`, and `w` is the mean weight of those who are: the
integral of w(t) f(t) up to the deadline, divided by `p`. The steps here take any law of the count,
and the open crowd reuses them.
"""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.counts import CLOSED, binomial_count
from tscc_symbolic.formulas.earliest_n import marginal_share
from tscc_symbolic.formulas.notation import (
    N,
    b,
    e,
    e0,
    efficiency,
    effort,
    formula,
    k,
    p,
    payment,
    symbol,
    w,
)
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.root import Root
from tscc_symbolic.symbolic.special import expm1, log1p

__all__ = [
    "classical_termination_effort",
    "count_efficiency",
    "termination_condition",
    "termination_efficiency",
    "termination_effort",
    "termination_payment",
    "termination_payoff",
    "termination_utility",
]

mean_payoff = symbol("mean_payoff", r"\mathbb{E}[\pi_i]")
mean_marginal = symbol("mean_marginal", r"\mathbb{E}[r_i']")
mean_payment = symbol("mean_payment", r"\mathbb{E}[R]")
mean_utility = symbol("mean_utility", r"\mathbb{E}[\mathcal{U}]")
mean_efficiency = symbol("mean_efficiency", r"\mathbb{E}[\mathcal{E}]")
reward_slope = symbol("reward_slope", "r_i'")

STAKES = [b > 0, e0 >= 0]
PLAYED = [*STAKES, effort >= 0, e0 + effort > 0]
WEIGHED = [*STAKES, effort > 0, w >= 0]


def marginal_reward(work: Derivation) -> sp.Expr:
    """The marginal reward of one of k + 1 contributors who all exert the same effort."""
    equal = marginal_share.at(e=effort, others=k * effort)
    return work.step(
        "Differentiate the reward against $k$ rivals, and let all exert $e^*$",
        reward_slope,
        b * equal.subs(effort + k * effort, (k + 1) * effort),
    )


def equilibrium_effort(work: Derivation, condition: sp.Expr) -> sp.Expr:
    """The effort at which the expected marginal reward, `condition`, meets the unit cost."""
    root = Root(effort, condition, sp.S.One, sp.S.Zero, b)
    return work.step(
        "The marginal reward falls from $b / e_0$, so it meets the unit cost just if $b > e_0$",
        effort,
        sp.Piecewise((root, b > e0), (0, True)),
    )


def count_payment(work: Derivation) -> sp.Expr:
    """The payment to k contributors who all exert the same effort."""
    each = model.standard_reward.at(e=effort, others=(k - 1) * effort)
    return work.step("Add the rewards of $k$ contributors", payment, sp.factor(k * each))


def averaged_efficiency(work: Derivation, anybody: sp.Expr, mean: sp.Expr) -> sp.Expr:
    """The expected efficiency, from the chance that `anybody` is in time and the `mean` count."""
    line = sp.Poly(count_efficiency.expr, k)
    work.step(
        "Start from the efficiency of $k > 0$ contributors", efficiency, count_efficiency.expr
    )
    average = line.nth(0) * anybody + line.nth(1) * mean
    return work.step(
        "Average over $k$, with 0 if nobody comes",
        mean_efficiency,
        w * sp.Add(*(term * b / w for term in average.args)) / b,
    )


@formula(
    e,
    effort,
    N,
    p,
    b,
    e0,
    lhs=mean_payoff,
    source="eq. (28)",
    given=[*CLOSED, *STAKES, e >= 0, effort >= 0, e0 + e > 0],
)
def termination_payoff(work: Derivation) -> sp.Expr:
    """The expected payoff of effort `e` before the deadline, if rivals in time exert `effort`."""
    reward = work.step(
        "Take the reward against $k$ rivals",
        model.earned,
        model.standard_reward.at(others=k * effort),
    )
    mean = sp.Sum(binomial_count.at(N=N - 1) * reward, (k, 0, N - 1))
    return work.step("Average over $k$, and subtract the cost", mean_payoff, mean - e)


@formula(effort, N, p, b, e0, lhs=mean_marginal, source="eq. (29)", given=[*CLOSED, *PLAYED])
def termination_condition(work: Derivation) -> sp.Expr:
    """The expected marginal reward when all in time exert `effort`: 1 at a positive equilibrium."""
    mean = sp.Sum(binomial_count.at(N=N - 1) * marginal_reward(work), (k, 0, N - 1))
    return work.step("Average over the number of rivals in time", mean_marginal, mean)


@formula(N, p, b, e0, lhs=effort, source="eq. (29)", given=[*CLOSED, *STAKES, e0 + p * (N - 1) > 0])
def termination_effort(work: Derivation) -> sp.Expr:
    """The equilibrium effort before a deadline that each of `N` meets with probability `p`."""
    return equilibrium_effort(work, termination_condition.expr)


@formula(N, p, b, lhs=effort, source="after eq. (29)", given=[*CLOSED, N >= 2, p > 0, b > 0])
def classical_termination_effort(work: Derivation) -> sp.Expr:
    """The equilibrium effort before the deadline when there is no nature player."""
    classical = work.step("Set $e_0 = 0$", mean_marginal, termination_condition.at(e0=0))
    solved = sp.Sum(classical.function * effort, *classical.limits)
    return work.step("Set that to 1, and multiply by $e^*$", effort, solved)


@formula(effort, N, p, w, lhs=mean_utility, source="eq. (30)", given=[*CLOSED, effort >= 0, w >= 0])
def termination_utility(work: Derivation) -> sp.Expr:
    """The requester's expected utility; `w` is the mean weight of those who are in time."""
    each = model.requester_utility.at(e=effort)
    return work.step("On average $N p$ contributors are in time", mean_utility, N * p * each)


@formula(effort, N, p, b, e0, lhs=mean_payment, source="eq. (31)", given=[*CLOSED, *PLAYED])
def termination_payment(work: Derivation) -> sp.Expr:
    """The requester's expected payment when all who are in time exert `effort`."""
    mean = sp.Sum(binomial_count.expr * count_payment(work), (k, 1, N))
    return work.step("Average over the number in time", mean_payment, mean)


@formula(effort, k, b, e0, w, lhs=efficiency, source="eq. (34), (51)", given=[k >= 1, *WEIGHED])
def count_efficiency(work: Derivation) -> sp.Expr:
    """The efficiency when `k` contributors of mean weight `w` all exert `effort`."""
    worth = k * model.requester_utility.at(e=effort)
    ratio = model.requester_efficiency.at(utility=worth, payment=count_payment(work))
    return work.step("Divide their utility by that", efficiency, ratio)


@formula(effort, N, p, b, e0, w, lhs=mean_efficiency, source="eq. (35)", given=[*CLOSED, *WEIGHED])
def termination_efficiency(work: Derivation) -> sp.Expr:
    """The requester's expected efficiency; `w` is the mean weight of those who are in time."""
    anybody = 1 - binomial_count.at(k=0)
    mean = averaged_efficiency(work, anybody, N * p)
    work.stable = mean.subs(anybody, sp.Piecewise((-expm1(N * log1p(-p)), p < 1), (1, True)))
    return mean
