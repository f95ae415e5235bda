"""The earliest n contributors can each win b, and the rest nothing (Section III-A)."""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import larger_root
from tscc_symbolic.formulas.complete import (
    CONTESTED,
    OPPONENTS,
    aggregate_effort,
    individual_payment,
    own_effort,
    own_payment,
    total,
    unclipped,
)
from tscc_symbolic.formulas.notation import (
    N,
    b,
    e0,
    efficiency,
    formula,
    gain,
    n,
    payment,
    symbol,
    utility,
    w,
)
from tscc_symbolic.symbolic.derivation import Derivation

__all__ = [
    "earliest_two_gain",
    "efficiency_lower_bound",
    "efficiency_upper_bound",
    "equal_weights_efficiency",
    "identical_efficiency",
    "identical_effort",
    "identical_payment",
]

total_weight = symbol("total_weight", "W")
least_efficiency = symbol("least_efficiency", r"\mathcal{E}_{\min}")
most_efficiency = symbol("most_efficiency", r"\mathcal{E}_{\sup}")

_PLAYED = [*CONTESTED, b > 0, e0 <= b]
_PAID = [*CONTESTED, e0 < b]
_BOUNDED = [n >= 1, total_weight >= 0]


def _root() -> sp.Expr:
    """The square root of eq. (14), in units of b so that it cannot overflow."""
    return sp.sqrt((n - 1) ** 2 + 4 * n * e0 / b)


def _total() -> sp.Expr:
    return aggregate_effort.at(inverse_sum=n / b)


@formula(n, b, e0, lhs=own_effort, source="eq. (14)", given=_PLAYED)
def identical_effort(work: Derivation) -> sp.Expr:
    """The equilibrium effort of each of `n` contributors who can all win `b`."""
    work.stable = (b - e0) * (OPPONENTS + _root()) / (n * (n + 1 + _root()))
    slope = model.marginal_payoff.at(e=own_effort, others=(n - 1) * own_effort)
    work.step("Let everyone exert the same effort", model.slope, slope)
    quadratic = -sp.numer(sp.together(slope))
    work.step("The marginal payoff must vanish", quadratic, sp.S.Zero)
    return work.step("Take the larger root", own_effort, larger_root(quadratic, own_effort))


@formula(n, b, e0, lhs=payment, source="before eq. (15)", given=_PLAYED)
def identical_payment(work: Derivation) -> sp.Expr:
    """The requester's payment to `n` contributors who can all win `b`."""
    work.stable = 2 * n * (b - e0) / (n + 1 + _root())
    rewards = n * model.standard_reward.at(e=own_effort, others=(n - 1) * own_effort)
    work.step("Add the $n$ rewards", payment, sp.factor(rewards))
    each = work.step("Each of them is", own_payment, unclipped(individual_payment.expr))
    paid = sp.collect(sp.expand_mul(n * each.subs(total, _total())), b, sp.factor_terms)
    return work.step("Put in the aggregate effort", payment, paid)


@formula(
    n, b, e0, total_weight, lhs=efficiency, source="eq. (15)", given=[*_PAID, total_weight >= 0]
)
def identical_efficiency(work: Derivation) -> sp.Expr:
    """The efficiency of `n` contributors who can all win `b` and weigh `total_weight` in all."""
    worth = model.requester_utility.at(w=total_weight, e=own_effort)
    work.step(r"Weigh the equal efforts, with $W = \sum_{i=1}^{n} w_i$", utility, worth)
    paid = n * model.standard_reward.at(e=own_effort, others=total - e0 - own_effort)
    work.step("Add the rewards, with $X = e_0 + E$", payment, paid)
    ratio = model.requester_efficiency.at(utility=worth, payment=paid)
    work.step("The effort cancels in the ratio", efficiency, ratio)
    return work.step("Put in the aggregate effort", efficiency, ratio.subs(total, _total()))


@formula(n, total_weight, lhs=least_efficiency, source="after eq. (15)", given=_BOUNDED)
def efficiency_lower_bound(work: Derivation) -> sp.Expr:
    """The least efficiency of `n` identical contributors, which they reach without nature."""
    return work.step("The efficiency rises with $e_0$, so set $e_0 = 0$", least_efficiency, _end(0))


@formula(n, total_weight, lhs=most_efficiency, source="after eq. (15)", given=_BOUNDED)
def efficiency_upper_bound(work: Derivation) -> sp.Expr:
    """The efficiency that `n` identical contributors approach as `e0` rises to `b`."""
    return work.step("The efficiency rises with $e_0$, so set $e_0 = b$", most_efficiency, _end(b))


def _end(nature: sp.Expr | int) -> sp.Expr:
    """The efficiency at an end of the range of e0, where its root is that of a square."""
    root = _root().subs(e0, nature)
    exact = sp.powdenest(sp.sqrt(sp.factor(root**2)), force=True).replace(sp.Abs, sp.Id)
    return sp.factor(identical_efficiency.expr.subs(_root(), exact))


@formula(
    n, b, e0, w, lhs=efficiency, source="Section III-A, special case 1", given=[*_PAID, w >= 0]
)
def equal_weights_efficiency(work: Derivation) -> sp.Expr:
    """The efficiency of `n` identical contributors when every contribution has the weight `w`."""
    return work.step("Set $W = n w$", efficiency, identical_efficiency.at(total_weight=n * w))


@formula(
    N, b, e0, lhs=gain, source="Section III-A, special case 2", given=[N >= 2, e0 >= 0, e0 < b]
)
def earliest_two_gain(work: Derivation) -> sp.Expr:
    """The gain from rewarding just the earliest two of `N`, when only they are worth anything."""
    two, everyone = (identical_efficiency.at(n=paid, total_weight=2 * w) for paid in (2, N))
    ratio = model.efficiency_gain.at(
        discriminating=work.step("Reward the two", model.discriminating, two),
        baseline=work.step("Reward everyone", model.baseline, everyone),
    )
    return work.step("Divide one by the other", gain, ratio)
