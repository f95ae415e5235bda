"""Weight discrimination (Appendix II-B): the early contributor's effort counts `a` times."""

import sympy as sp

from tscc_symbolic.formulas.algebra import tidy
from tscc_symbolic.formulas.notation import a, b, efficiency, effort, formula, payment, v, w1, w2
from tscc_symbolic.formulas.two_players import EXPONENT, Duel, late_effort
from tscc_symbolic.symbolic.derivation import Derivation

__all__ = ["weight_efficiency", "weight_effort"]

DUEL = Duel(weights=(a, sp.S.One))


@formula(a, b, v, lhs=effort, source="eq. (67)", given=[a > 0, b > 0, *EXPONENT])
def weight_effort(work: Derivation) -> sp.Expr:
    """The effort of either contributor under weight discrimination."""
    return late_effort(work, DUEL)


@formula(
    a,
    v,
    w1,
    w2,
    lhs=efficiency,
    source="after eq. (67)",
    given=[a > 0, *EXPONENT, w1 >= 0, w2 >= 0],
)
def weight_efficiency(work: Derivation) -> sp.Expr:
    """The requester's efficiency under weight discrimination."""
    work.printed = a * b * v * (w1 + w2) / (1 + a) ** 2
    work.step("The whole reward is paid", payment, tidy(DUEL.payment()))
    ratio = tidy(DUEL.efficiency((w1, w2), (effort, effort)))
    work.step("Divide utility by payment", efficiency, ratio)
    return work.step("Put in the effort", efficiency, ratio.subs(effort, weight_effort.expr))
