"""The equilibrium against a nature player: eqs. (73) to (76) (Appendix II-E)."""

import sympy as sp

from tscc_symbolic.claims.claim import Fault, Topic
from tscc_symbolic.claims.two_players import at_root, printed, stationary
from tscc_symbolic.formulas.model import (
    general_marginal_payoff,
    general_payoff,
    rivals,
    standard_payoff,
)
from tscc_symbolic.formulas.nature import (
    BOTH,
    DUEL,
    TAKE_PART,
    nature_efficiency,
    nature_effort,
    nature_impact,
    nature_payment,
    positive_effort,
)
from tscc_symbolic.formulas.notation import N, a, b, e, e0, effort, others, symbol, v, w
from tscc_symbolic.formulas.reward import WORTH
from tscc_symbolic.formulas.two_players import EXPONENT, u
from tscc_symbolic.prover.proof import principle
from tscc_symbolic.prover.rules.basic import All, Follows, Holds, Identity
from tscc_symbolic.prover.rules.limit import Limit
from tscc_symbolic.prover.rules.monotone import Decreasing
from tscc_symbolic.prover.rules.regular import Continuous
from tscc_symbolic.prover.rules.unique_root import UniqueRoot
from tscc_symbolic.prover.statement import Statement

topic = Topic("The nature player", order=73)

CONCAVE_MAXIMUM = principle(
    "first-order condition of a concave function",
    "A function that is continuous from 0 on, and has a falling derivative beyond 0, is greatest"
    " exactly where that derivative vanishes, or at 0 if the derivative is negative throughout.",
)

b_j = symbol("b_j", "b_j")
powers = symbol("powers", r"\sum_{j \ne i} e_j^{v}")

EXACT = {"b": 2, "e0": "3/4", "v": 1, "effort": "3/8"}

_OPPOSED = [b > 0, a > 0, *EXPONENT, e0 >= 0, rivals >= 0, e0 + rivals > 0]
_ALIKE = [b > 0, a > 0, *EXPONENT, e0 >= 0, powers >= 0, e > 0]


def equations() -> tuple[UniqueRoot, UniqueRoot]:
    """Eq. (74) wherever the contributors take part: for v < 1, and for v = 1 with e0 < b."""
    root = positive_effort()
    return _cases(root.left, root.right, 1, 2, [])


def crowd_slope() -> sp.Expr:
    """The marginal payoff where N contributors of the weight `a` exert the same effort."""
    return general_marginal_payoff.at(e=effort, rivals=(N - 1) * a * effort**v)


def crowd_equations() -> tuple[UniqueRoot, UniqueRoot]:
    """The same two cases for N contributors of any common weight."""
    return _cases(*sp.fraction(crowd_slope() + 1), a, N, [N >= 2, a > 0])


def _cases(
    left: sp.Expr, right: sp.Expr, weight: sp.Expr, size: sp.Expr, given: list[sp.Basic]
) -> tuple[UniqueRoot, UniqueRoot]:
    given = [*given, e0 >= 0, effort > 0]
    margin = weight * b * v - effort ** (1 - v) * (e0 + 2 * size * weight * effort**v)
    near_zero, small = Limit(margin, effort, 0, weight * b * v), (b - e0 / weight) / (2 * size)
    linear = left.subs(v, 1), right.subs(v, 1)
    return (
        UniqueRoot(
            left, right, effort, between=(near_zero, b), given=[b > 0, v > 0, v < 1, *given]
        ),
        UniqueRoot(*linear, effort, between=(small, b), given=[e0 < weight * b, *given]),
    )


def in_equilibrium() -> list[sp.Basic]:
    """The conditions that make `effort` the positive solution of eq. (74)."""
    return [*nature_effort.domain, effort > 0, positive_effort().equation]


def _marginal_reward(nature: sp.Expr) -> sp.Expr:
    """The left side of eq. (73), as printed."""
    return v * b * e ** (v - 1) * (nature + powers) / (nature + e**v + powers) ** 2


@topic.claim(
    "eq-73",
    "The first-order condition with a nature player",
    fault=Fault(
        "missing condition",
        "The contributors have a common weight a, which cancels only when e0 = 0. Eqs. (73) to "
        "(77) hold for a = 1; for another weight, read e0 / a in place of e0.",
        survives=True,
        weight=2,
    ),
    witness={"a": 2, "b": 1, "v": 1, "e0": 1, "e": 1, "powers": 1},
)
def condition() -> Statement:
    """With a common weight a, the marginal reward is the left side of eq. (73)."""
    marginal = general_marginal_payoff.at(rivals=a * powers) + 1
    return Identity(marginal, _marginal_reward(e0), given=_ALIKE)


@condition.corrected("The first-order condition with a nature player, for any weight")
def condition_with_weight() -> Statement:
    """The marginal reward is the left side of eq. (73) with e0 / a in place of e0.

    A positive effort is a best response exactly where it is 1, and 0 is if it stays below 1.
    """
    payoff, marginal, given = general_payoff.expr, general_marginal_payoff.expr, [*_OPPOSED, e > 0]
    return All(
        Identity(marginal.subs(rivals, a * powers) + 1, _marginal_reward(e0 / a), given=_ALIKE),
        Follows(
            "The payoff is greatest where the marginal payoff vanishes, or at 0 if that is negative",
            [
                Continuous(payoff, [e], given=[*_OPPOSED, e >= 0]),
                Identity(sp.diff(payoff, e), marginal, given=given),
                Decreasing(marginal, e, given=given),
            ],
            by=[CONCAVE_MAXIMUM],
        ),
    )


@topic.claim("concave-participation", "Everyone takes part when v < 1", source="after eq. (73)")
def everyone_takes_part() -> Statement:
    """For v < 1 the marginal reward of the first effort is infinite, so nobody stays out."""
    return Limit(general_marginal_payoff.expr + 1, e, 0, sp.oo, given=[*_OPPOSED, v < 1, e > 0])


def _loses(rank: sp.Basic) -> Statement:
    given = [b > 0, b_j > 0, rank, e0 >= b, e > 0, others >= 0]
    return Holds(standard_payoff.at(b=b_j) < 0, given=given)


@topic.claim(
    "nature-excludes",
    "Whom nature keeps out",
    source="after eq. (73)",
    fault=Fault(
        "misprint",
        "Rewards fall with the index, so those kept out are contributors i to N, not 1 to i. With "
        "equal rewards, as in the rest of the section, the two are the same.",
        survives=True,
    ),
    witness={"b": "1/4", "b_j": 1, "e0": "1/2", "e": "1/4", "others": 0},
)
def earlier_lose() -> Statement:
    """At v = 1, if e0 covers contributor i's reward b, any effort loses for contributors 1 to i."""
    return _loses(b_j >= b)


@earlier_lose.corrected("Nature keeps out the later contributors")
def later_lose() -> Statement:
    """At v = 1, if e0 covers contributor i's reward b, any effort loses for contributors i to N."""
    return _loses(b_j <= b)


@topic.claim("eq-74", "The symmetric equilibrium with a nature player")
def equilibrium() -> Statement:
    """For a = 1, eq. (74) has one positive solution, which is the only symmetric equilibrium.

    The exception is v = 1 with e0 >= b, where nobody takes part.
    """
    value, positive = at_root(nature_effort), [*nature_effort.domain, effort > 0]
    as_printed = sp.Eq((e0 + 2 * effort**v) ** 2, v * b * effort ** (v - 1) * (e0 + effort**v))
    slope, out = DUEL.slopes(BOTH)[0], [*positive, sp.Not(TAKE_PART)]
    alone = standard_payoff.at(e=(b - e0) / 2, others=0)
    return All(
        *equations(),
        Holds(
            sp.Equivalent(as_printed, positive_effort().equation)
            & sp.Equivalent(as_printed, sp.Eq(slope, 0)),
            given=positive,
            text="It says that the marginal payoff vanishes",
        ),
        Holds(sp.And(*stationary(DUEL, (value, value))), given=in_equilibrium(), example=EXACT),
        Holds(
            alone > 0, given=[e0 >= 0, e0 < b], text="At v = 1 too, staying out is no equilibrium"
        ),
        Holds((slope < 0) & sp.Eq(value, 0), given=out, text="In the exception, no effort pays"),
    )


@topic.claim(
    "eq-75",
    "The equilibrium impact in terms of the effort",
    fault=Fault(
        "misprint",
        "A square root is missing over b v / (b v - 4 e). Nothing later depends on it: eq. (76) "
        "follows from eq. (74) alone.",
        survives=True,
        weight=4,
    ),
    witness={"b": 1, "v": 1, "e0": "3/8", "effort": "3/16"},
)
def impact() -> Statement:
    """At the solution e of eq. (74), e^v is (e0 / 2) (b v / (b v - 4 e) - 1)."""
    return Identity(effort**v, printed(nature_impact), given=[*in_equilibrium(), e0 > 0])


@impact.corrected("The equilibrium impact, with the square root")
def impact_with_root() -> Statement:
    """At the solution e of eq. (74), e^v is (e0 / 2) (sqrt(b v / (b v - 4 e)) - 1), if e0 > 0."""
    given = [*in_equilibrium(), e0 > 0]
    return Identity(effort**v, nature_impact.expr, given=given, example=EXACT)


@topic.claim("nature-payment", "The payment with a nature player", source=nature_payment.source)
def payment() -> Statement:
    """For a = 1 the two rewards add up to 2 b e^v / (e0 + 2 e^v), and to 0 if nobody takes part."""
    paid, given = at_root(nature_payment), [*nature_payment.domain, effort > 0]
    return All(
        Identity(paid, DUEL.payment(BOTH), given=[*given, TAKE_PART]),
        Identity(paid, 2 * b * effort**v / (e0 + 2 * effort**v), given=[*given, TAKE_PART]),
        Identity(paid, 0, given=[*given, sp.Not(TAKE_PART)]),
    )


def _three_forms(middle: sp.Expr) -> Statement:
    """The utility divided by the payment equals each form of eq. (76)."""
    total, given = e0 + 2 * effort**v, [*in_equilibrium(), u >= 1, w >= 0]
    first = w * (1 + u) / (2 * u * b) * effort ** (1 - v) * total
    third = v * w * (1 + u) / (4 * u) * (1 + e0 / total)
    ratio = DUEL.efficiency(WORTH, BOTH)
    return All(
        *(Identity(ratio, form, given=given, example=EXACT) for form in (middle, first, third))
    )


@topic.claim(
    "eq-76",
    "The efficiency with a nature player",
    fault=Fault(
        "misprint",
        "The middle form has a stray b in its denominator. The first and third forms are right, "
        "and Lemma 7 uses the third.",
        survives=True,
        weight=3,
    ),
    witness={**EXACT, "u": 1, "w": 1},
)
def efficiency() -> Statement:
    """For a = 1, the utility divided by the payment equals each of the three forms of eq. (76)."""
    return _three_forms(printed(nature_efficiency))


@efficiency.corrected("The efficiency with a nature player, without the stray b")
def efficiency_without_b() -> Statement:
    """The three forms are right once the middle one has 2 u, not 2 u b, in its denominator."""
    return _three_forms(at_root(nature_efficiency))
