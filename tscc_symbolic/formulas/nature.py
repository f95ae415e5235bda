"""The nature player (Appendix II-E): two equal contributors, and a rival of fixed impact `e0`.

Both contributors have the weight 1. For a common weight `a`, pass `e0/a` as `e0`.
"""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import tidy
from tscc_symbolic.formulas.notation import (
    b,
    e0,
    efficiency,
    effort,
    formula,
    payment,
    symbol,
    v,
    w,
)
from tscc_symbolic.formulas.reward import WORTH
from tscc_symbolic.formulas.two_players import EXPONENT, Duel, u
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.root import Root, roots

__all__ = [
    "nature_efficiency",
    "nature_efficiency_limit",
    "nature_effort",
    "nature_impact",
    "nature_payment",
]

impact = symbol("impact", "y^*")
limit_efficiency = symbol("limit_efficiency", r"\mathcal{E}_{\infty}")

DUEL = Duel(nature=e0)
BOTH = (effort, effort)
TAKE_PART = sp.Or(v < 1, e0 < b)

_CONTEST = [b > 0, e0 >= 0, *EXPONENT]
_WORTH = [u >= 1, w >= 0]


def positive_effort() -> Root:
    """The equilibrium effort where the contributors take part."""
    (root,) = roots(nature_effort.expr)
    return root


@formula(b, e0, v, lhs=effort, source="eq. (74)", given=_CONTEST)
def nature_effort(work: Derivation) -> sp.Expr:
    """The effort of either contributor against nature. It is 0 if `v = 1` and `e0 >= b`."""
    slope, _ = DUEL.slopes(BOTH)
    work.step("Take the marginal payoff at equal efforts", model.slope, slope)
    top, bottom = sp.fraction(slope + 1)
    work.step("It vanishes if the effort is positive", bottom, top)
    root = Root(effort, top, bottom, sp.S.Zero, b)
    return sp.Piecewise((root, TAKE_PART), (0, True))


@formula(
    effort,
    b,
    e0,
    v,
    lhs=impact,
    source="eq. (75)",
    given=[b > 0, e0 > 0, *EXPONENT, effort >= 0, 4 * effort < b * v],
)
def nature_impact(work: Derivation) -> sp.Expr:
    """The impact `effort**v` in terms of the equilibrium effort."""
    work.printed = e0 * (b * v / (b * v - 4 * effort) - 1) / 2
    root, total = positive_effort(), sp.Dummy(positive=True)
    top, bottom = (
        sp.powsimp(effort * side).subs(effort**v, impact) for side in (root.left, root.right)
    )
    work.step("Multiply the equilibrium condition by the effort", bottom, top)
    gap = sp.expand((top - bottom).subs(impact, (total - e0) / 2))
    square = sp.cancel(-gap.subs(total, 0) / gap.coeff(total, 2))
    work.step("Solve for the square of all impact", (e0 + 2 * impact) ** 2, square)
    return work.step("Take the positive root", impact, e0 * (sp.sqrt(square / e0**2) - 1) / 2)


@formula(b, e0, v, lhs=payment, source="before eq. (76)", given=_CONTEST)
def nature_payment(work: Derivation) -> sp.Expr:
    """The requester's payment with a nature player."""
    paid = work.step("Add the two rewards", payment, DUEL.payment(BOTH))
    return sp.Piecewise((paid.subs(effort, positive_effort()), TAKE_PART), (0, True))


@formula(b, e0, u, v, w, lhs=efficiency, source="eq. (76)", given=[*_CONTEST, *_WORTH, TAKE_PART])
def nature_efficiency(work: Derivation) -> sp.Expr:
    """The requester's efficiency with a nature player, where the contributors take part."""
    root = positive_effort()
    work.printed = v * w * (1 + u) * (e0 + root**v) / (2 * u * b * (e0 + 2 * root**v))
    ratio = work.step("Divide utility by payment", efficiency, tidy(DUEL.efficiency(WORTH, BOTH)))
    reduced = work.step(
        "Multiply by the marginal reward, which is 1 at the equilibrium",
        efficiency,
        tidy(ratio * root.left / root.right),
    )
    return reduced.subs(effort, root)


@formula(u, v, w, lhs=limit_efficiency, source="eq. (77)", given=[*_WORTH, *EXPONENT])
def nature_efficiency_limit(work: Derivation) -> sp.Expr:
    """The efficiency that the requester approaches as nature crowds the contributors out."""
    general = nature_efficiency.expr.subs(positive_effort() ** v, impact)
    work.step("Write the efficiency in terms of each one's impact", efficiency, general)
    return work.step("Let the impact vanish", limit_efficiency, general.subs(impact, 0))
