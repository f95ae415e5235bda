"""The equilibrium of the standard contest when joining times are known (Section III-A)."""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import larger_root, linear_root
from tscc_symbolic.formulas.notation import b, e, e0, formula, n, others, symbol
from tscc_symbolic.symbolic.derivation import Derivation

__all__ = ["aggregate_effort", "best_response", "individual_effort", "individual_payment"]

total = symbol("total", "X")
inverse_sum = symbol("inverse_sum", "H")
own_effort = symbol("own_effort", "e_i^*")
own_payment = symbol("own_payment", "r_i^*")

# A lone contributor has no best effort unless nature competes.
CONTESTED = [n >= 1, e0 >= 0, sp.Or(n > 1, e0 > 0)]

# n - 1 as one term, so that floats cannot add a tiny root to n before they subtract the 1.
OPPONENTS = sp.Abs(n - 1)


def unclipped(expr: sp.Expr) -> sp.Expr:
    """`max(x, 0)` as `x`: an equilibrium quantity, for a contributor who takes part."""
    return expr.replace(sp.Max, lambda *choices: sp.Add(*choices))


def _clipped(expr: sp.Expr) -> sp.Expr:
    # Left to itself, SymPy spends long on trying to decide which is the larger.
    return sp.Max(expr, 0, evaluate=False)


@formula(
    b, e0, others, lhs=e, source="eq. (10)", given=[b >= 0, e0 >= 0, others >= 0, e0 + others > 0]
)
def best_response(work: Derivation) -> sp.Expr:
    """The effort that maximises a contributor's payoff; `others` is the others' total effort."""
    rest = e0 + others
    work.stable = _clipped(b - rest) * (sp.sqrt(rest) / (sp.sqrt(b) + sp.sqrt(rest)))
    slope = work.step("Differentiate the payoff", model.slope, model.marginal_payoff.expr)
    square = sp.factor(linear_root(slope.subs(e, sp.sqrt(total) - rest), total))
    work.step("Where that vanishes", (e + rest) ** 2, square)
    return work.step(
        "The payoff is concave, so take the positive root, or no effort if that is too small",
        e,
        _clipped(sp.sqrt(square) - rest),
    )


@formula(b, total, lhs=own_effort, source="eq. (12)", given=[b > 0, total > 0])
def individual_effort(work: Derivation) -> sp.Expr:
    """A contributor's equilibrium effort; `total` is everyone's effort, nature's included."""
    work.stable = total * (_clipped(b - total) / b)
    slope = model.marginal_payoff.at(others=total - e0 - e)
    work.step("Write the marginal payoff with $X = e_0 + E$", model.slope, slope)
    inside = work.step("It vanishes if the effort is positive", e, sp.expand(linear_root(slope, e)))
    return work.step("Anyone else stays out", own_effort, _clipped(inside))


@formula(
    n,
    inverse_sum,
    e0,
    lhs=total,
    source="eq. (11)",
    given=[*CONTESTED, inverse_sum > 0, e0 * inverse_sum <= n],
)
def aggregate_effort(work: Derivation) -> sp.Expr:
    """The total effort, nature's included, of `n` participants whose 1/b add to `inverse_sum`."""
    work.stable = (OPPONENTS + sp.sqrt(OPPONENTS**2 + 4 * e0 * inverse_sum)) / (2 * inverse_sum)
    one = work.step("Each participant exerts", own_effort, unclipped(individual_effort.expr))
    # The effort is linear in 1/b, so n participants exert n times the effort at its mean.
    summed = e0 + sp.expand(n * one.subs(b, n / inverse_sum))
    work.step(r"Add these and nature's effort, with $H = \sum_{j=1}^{n} 1/b_j$", total, summed)
    return work.step("Take the positive root", total, larger_root(total - summed, total))


@formula(b, total, lhs=own_payment, source="eq. (13)", given=[b >= 0, total > 0])
def individual_payment(work: Derivation) -> sp.Expr:
    """A contributor's equilibrium payment; `total` is everyone's effort, nature's included."""
    work.printed = b - total
    reward = model.standard_reward.at(others=total - e0 - e)
    work.step("Write the reward with $X = e_0 + E$", model.earned, reward)
    inside = sp.expand(reward.subs(e, unclipped(individual_effort.expr)))
    work.step("Put in a participant's effort", model.earned, inside)
    return work.step("Anyone else gets nothing", own_payment, _clipped(inside))
