"""Exponent discrimination (Appendix II-C): effort `e` has impact `e**v1` early, `e**v2` late."""

import sympy as sp

from tscc_symbolic.formulas.algebra import tidy
from tscc_symbolic.formulas.notation import b, formula, symbol
from tscc_symbolic.formulas.two_players import Duel, e1, e2, effort_ratio
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.root import Root

__all__ = ["exponent_early_effort", "exponent_late_effort"]

v1 = symbol("v1", "v_1")
v2 = symbol("v2", "v_2")

DUEL = Duel(exponents=(v1, v2))

_CONTEST = [b > 0, v2 > 0, v2 <= v1, v1 <= 1]


@formula(b, v1, v2, lhs=e2, source="eq. (68)", given=_CONTEST)
def exponent_late_effort(work: Derivation) -> sp.Expr:
    """The late contributor's effort under exponent discrimination."""
    ratio, k = effort_ratio(work, DUEL), sp.Dummy("k", positive=True)
    _, late = DUEL.slopes((k * e2, e2))
    top = b * v2 * k**v1
    bottom = sp.powsimp(sp.expand(tidy(top / (late + 1)), force=True), combine="exp")
    top, bottom = top.subs(k, ratio), bottom.subs(k, ratio)
    work.step("Put that ratio in the second condition, and clear the fraction", bottom, top)
    return Root(e2, top, bottom, sp.S.Zero, b)


@formula(b, v1, v2, lhs=e1, source="before eq. (68)", given=_CONTEST)
def exponent_early_effort(work: Derivation) -> sp.Expr:
    """The early contributor's effort under exponent discrimination."""
    early = effort_ratio(work, DUEL) * exponent_late_effort.expr
    return work.step("Multiply the late contributor's effort by that ratio", e1, early)
