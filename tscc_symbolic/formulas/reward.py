"""Reward discrimination (Appendix II-D).

The early contributor can win `b`, and their effort is worth `w`. For the late one these are
`b/beta` and `w/u`.
"""

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import tidy
from tscc_symbolic.formulas.notation import (
    b,
    efficiency,
    formula,
    gain,
    payment,
    symbol,
    utility,
    v,
    w,
)
from tscc_symbolic.formulas.two_players import (
    EXPONENT,
    Duel,
    beta,
    e1,
    e2,
    effort_ratio,
    late_effort,
    u,
)
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.root import Root

__all__ = [
    "asymptotic_best_ratio",
    "asymptotic_gain",
    "discrimination_gain",
    "reward_early_effort",
    "reward_efficiency",
    "reward_late_effort",
    "reward_payment",
    "undiscriminated_efficiency",
]

limit_gain = symbol("limit_gain", r"\mathcal{G}_{\infty}")
best_ratio = symbol("best_ratio", r"\hat{\beta}_3")

DUEL = Duel(rewards=(b, b / beta))
WORTH = (w, w / u)

_CONTEST = [b > 0, beta >= 1, *EXPONENT]
_GAIN = [beta >= 1, u >= 1, *EXPONENT]


@formula(b, beta, v, lhs=e2, source="eq. (69)", given=_CONTEST)
def reward_late_effort(work: Derivation) -> sp.Expr:
    """The late contributor's effort under reward discrimination."""
    return late_effort(work, DUEL)


@formula(b, beta, v, lhs=e1, source="eq. (69)", given=_CONTEST)
def reward_early_effort(work: Derivation) -> sp.Expr:
    """The early contributor's effort under reward discrimination."""
    early = effort_ratio(work, DUEL) * reward_late_effort.expr
    return work.step("Multiply the late contributor's effort by that ratio", e1, tidy(early))


@formula(b, beta, v, lhs=payment, source="eq. (70)", given=_CONTEST)
def reward_payment(work: Derivation) -> sp.Expr:
    """The requester's payment under reward discrimination."""
    work.step("Add the two rewards", payment, DUEL.payment())
    ratio = tidy(reward_early_effort.expr / reward_late_effort.expr)
    work.step("Only the ratio of the efforts matters", e1 / e2, ratio)
    return work.step("Put it in", payment, tidy(DUEL.payment((ratio * e2, e2))))


@formula(beta, u, v, w, lhs=efficiency, source="eq. (71)", given=[*_GAIN, w >= 0])
def reward_efficiency(work: Derivation) -> sp.Expr:
    """The requester's efficiency under reward discrimination."""
    early = model.requester_utility.at(w=WORTH[0], e=reward_early_effort.expr)
    late = model.requester_utility.at(w=WORTH[1], e=reward_late_effort.expr)
    total = work.step("Weigh the two efforts", utility, tidy(early + late))
    ratio = model.requester_efficiency.at(utility=total, payment=reward_payment.expr)
    return work.step("Divide by the payment", efficiency, tidy(ratio))


@formula(
    u, v, w, lhs=model.baseline, source="before eq. (72), (78)", given=[u >= 1, *EXPONENT, w >= 0]
)
def undiscriminated_efficiency(work: Derivation) -> sp.Expr:
    """The requester's efficiency when the two contributors are treated alike."""
    work.printed = v * w * (u + 1) / (4 * b * u)
    return work.step("Offer both the same reward", model.baseline, reward_efficiency.at(beta=1))


@formula(beta, u, v, lhs=gain, source="eq. (72)", given=_GAIN)
def discrimination_gain(work: Derivation) -> sp.Expr:
    """The factor by which reward discrimination multiplies the requester's efficiency."""
    ratio = model.efficiency_gain.at(
        discriminating=work.step(
            "With discrimination", model.discriminating, reward_efficiency.expr
        ),
        baseline=work.step("Without it", model.baseline, undiscriminated_efficiency.expr),
    )
    return work.step("Divide one by the other", gain, tidy(ratio))


@formula(beta, v, lhs=limit_gain, source="after eq. (88)", given=[beta >= 1, *EXPONENT])
def asymptotic_gain(work: Derivation) -> sp.Expr:
    """The discrimination gain as late effort becomes worthless, that is as `u` grows."""
    top, bottom = sp.fraction(work.step("Start from the gain", gain, discrimination_gain.expr))
    return work.step(
        "Numerator and denominator are linear in the ratio of worths, so divide their slopes",
        limit_gain,
        tidy(top.diff(u) / bottom.diff(u)),
    )


@formula(v, lhs=best_ratio, source="eq. (89)", given=EXPONENT)
def asymptotic_best_ratio(work: Derivation) -> sp.Expr:
    """The reward ratio `beta` that maximises the discrimination gain as `u` grows."""
    slope = work.step(
        "Differentiate the limit of the gain. Only one factor changes sign",
        sp.Derivative(limit_gain, beta),
        tidy(asymptotic_gain.expr.diff(beta)),
    )
    terms = max(slope.args, key=sp.count_ops).subs(beta, best_ratio).args
    falling = sp.Add(*(term for term in terms if not term.could_extract_minus_sign()))
    rising = -sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return Root(best_ratio, rising, falling, sp.S.One, sp.oo)
