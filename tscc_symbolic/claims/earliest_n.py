"""The equilibrium when the earliest n are paid: Theorems 1 and 2, and Appendices I-C and I-D.

A type's stake is b(t), the maximum reward times the chance of a paid rank. The statements hold
for every law of the rivals' total effort, and so for any N and any law of the joining times.
"""

import sympy as sp

from tscc_symbolic.claims.claim import Fault, Topic
from tscc_symbolic.claims.ranks import SOME_UNPAID, rank_chance_falls
from tscc_symbolic.formulas.complete import best_response
from tscc_symbolic.formulas.counts import earliest_n_probability
from tscc_symbolic.formulas.earliest_n import earliest_n_payoff, effort_bound, marginal_share
from tscc_symbolic.formulas.identical import identical_effort
from tscc_symbolic.formulas.model import marginal_payoff, standard_payoff, standard_success
from tscc_symbolic.formulas.notation import N, b, e, e0, n, others, p, symbol
from tscc_symbolic.prover.rules.averages import Expected, Mean
from tscc_symbolic.prover.rules.basic import All, Follows, Holds, Identity
from tscc_symbolic.prover.rules.games import UniqueEquilibrium
from tscc_symbolic.prover.rules.series import Series
from tscc_symbolic.prover.rules.terms import equal
from tscc_symbolic.prover.rules.unique_root import INTERMEDIATE_VALUES
from tscc_symbolic.prover.statement import Statement, View

topic = Topic("Rewarding the earliest n", order=19)

stake = symbol("stake", "b(t_i)")
stake_later = symbol("stake_later", "b(t_j)")
e_later = symbol("e_later", "e_j")
move = symbol("move", "d")
c = symbol("c")
c_own = symbol("c_own", "c_i")

_SUPPORT = [others >= 0]
_TYPE = [stake > 0, e0 > 0, e >= 0]


def expected(goal: sp.Basic, *bounds: sp.Basic, **options) -> Expected:  # type: ignore[no-untyped-def]
    """A statement for every law of the rivals' total effort, from bounds on each outcome."""
    return Expected(goal, others, support=_SUPPORT, bounds=bounds, **options)


def mean_share(effort: sp.Expr | int) -> sp.Expr:
    """The expected marginal share at this effort."""
    return Mean(marginal_share.at(e=effort))


def optimal(stake: sp.Expr, effort: sp.Symbol) -> list[sp.Basic]:
    """The conditions of eq. (20) for a type with this stake."""
    marginal = stake * mean_share(effort)
    return [effort >= 0, marginal <= 1, equal(effort, 0) | equal(marginal, 1)]


topic.definition("eq-19", "A type's best effort maximises its mean payoff", earliest_n_payoff)
topic.slip("eq. (19)", "The payoff already subtracts the effort, so the final - e_i should go.")
topic.slip(
    "eq. (20), (60), (73)",
    "Equality holds if the effort is positive, not if it is at least 0. At 0 it is an inequality.",
)
topic.slip("Theorem 1", "The statement omits e0 > 0, which its proof assumes.")
topic.slip("Appendix I-C", "The expected payoff has x_i for the effort e_i.")
topic.slip(
    "Appendix I-D, part ii",
    "The effort is positive before the threshold, not after it, and it is the threshold, not t, "
    "that is at most the inverse of b at e0.",
)


@topic.claim("eq-20", "The equilibrium condition")
def first_order() -> Statement:
    """An effort is best exactly if eq. (20) holds, with equality where the effort is positive.

    If it holds, no move d gains. If not, every small move in the direction of the slope does.
    """
    slope, payoff = stake * mean_share(e) - 1, standard_payoff.at(b=stake)
    gained, given = Mean(payoff.subs(e, e + move)) - Mean(payoff), [*_TYPE, e + move >= 0]
    bend = stake * move**2 / e0**2
    printed = (e0 + others) / (e0 + e + others) ** 2
    return All(
        Identity(marginal_share.expr, printed, given=marginal_share.domain),
        expected(gained <= 0, gained <= move * slope, given=[*given, *optimal(stake, e)[1:]]),
        expected(gained > 0, gained >= move * slope - bend, given=[*given, move * slope > bend]),
    )


def one_equilibrium() -> UniqueEquilibrium:
    return UniqueEquilibrium(standard_payoff.at(b=stake), e, others, stake, given=[e0 > 0])


@topic.claim("theorem-1", "The earliest-n contest has one equilibrium")
def unique_equilibrium() -> Statement:
    """For e0 > 0, any N and n, and any law of joining times, there is one Bayesian equilibrium.

    The game is that of eq. (17).
    """
    scaled = standard_payoff.at(b=b * earliest_n_probability.expr)
    return All(
        Identity(
            earliest_n_payoff.expr,
            scaled,
            given=[n >= 1, n <= N, p >= 0, p <= 1, b > 0, e0 > 0, e >= 0, others >= 0],
            text="A type matters only through its stake b(t), a polynomial in p = F(t)",
        ),
        one_equilibrium(),
        view=View(
            {"best effort": best_response.at(b=stake)}, others, [stake > e0, e0 > 0, others >= 0]
        ),
    )


@topic.claim("theorem-2.1", "If all are paid, all take part")
def all_take_part() -> Statement:
    """If n = N and b > e0 > 0, every type exerts the positive effort of eq. (14)."""
    effort, given = identical_effort.at(n=N), [N >= 1, e0 > 0, e0 < b]
    payoff, slope = (f.at(others=(N - 1) * e) for f in (standard_payoff, marginal_payoff))
    moved = standard_payoff.at(e=e + move, others=(N - 1) * e)
    return All(
        Series(
            earliest_n_probability.at(n=N),
            1,
            given=[N >= 1, p >= 0, p <= 1],
            text="Every rank is paid, so every stake is b",
        ),
        Holds(
            (e > 0) & equal(slope, 0),
            given=[*given, equal(e, effort)],
            text="The effort of eq. (14) is positive, and has no marginal payoff if all exert it",
        ),
        Holds(
            moved <= payoff + move * slope,
            given=[*given, e > 0, e + move >= 0],
            text="So no move gains, and this is an equilibrium",
        ),
        one_equilibrium(),
        view=View({"everyone's effort": effort}, e0, given),
    )


@topic.claim("theorem-2.2", "Only the early take part, and the earliest exert most")
def threshold() -> Statement:
    """If n < N and b > e0 > 0, effort is positive and falls strictly up to a threshold, then is 0.

    At the threshold b(t) is at least e0. The distribution F is taken to increase strictly.
    """
    entry, later = mean_share(0), mean_share(e_later)
    own = mean_share(e)
    b_of_t = b * earliest_n_probability.expr
    return Follows(
        "There is a threshold, where b(t) is at least e0, up to which effort is positive and falls",
        [
            rank_chance_falls.statement(),
            expected(
                sp.Equivalent(e > 0, stake * entry > 1) & (entry > 0) & (e0 * entry <= 1),
                entry > 0,
                e0 * entry <= 1,
                sp.Implies(e > 0, own < entry),
                sp.Implies(e <= 0, equal(own, entry)),
                given=[stake >= 0, e0 > 0, *optimal(stake, e)],
                text="A type takes part exactly if its stake exceeds one level, which is at least "
                "e0, whatever the law of {0}",
            ),
            Holds(
                marginal_payoff.at(e=0, others=0) > 0,
                given=[e0 > 0, e0 < b],
                text="That level is below b: if nobody took part, the earliest would gain by it",
            ),
            expected(
                e > e_later,
                later > 0,
                sp.Implies(e <= e_later, own >= later),
                given=[
                    *[e0 > 0, stake_later >= 0, stake > stake_later, e_later > 0],
                    *[e >= 0, stake * own <= 1, equal(stake_later * later, 1)],
                ],
                text="A larger stake than a participant's brings more effort, whatever the law of {0}",
            ),
        ],
        by=[INTERMEDIATE_VALUES],
        view=View(
            {
                "stake b(t)": b_of_t,
                "e0": e0,
                "best effort against a known total": best_response.at(b=b_of_t),
            },
            p,
            [*SOME_UNPAID, p >= 0, p <= 1, e0 > 0, e0 < b, others >= 0],
        ),
    )


@topic.claim("theorem-2.3", "Upper bounds on the effort")
def upper_bounds() -> Statement:
    """The effort is at most b(t)/4; if e0 is larger, at most b(t)^2 e0 / (4 (e0 + b(t)/4)^2)."""
    bound, omega, quarter = effort_bound.at(b=stake), e * mean_share(e), stake / 4
    tight = quarter * stake * e0 / (e0 + quarter) ** 2
    printed, given = sp.Piecewise((quarter, e0 <= quarter), (tight, True)), [stake > 0, e0 >= 0]
    return All(
        Identity(bound, printed, given=given),
        expected(
            e <= bound,
            4 * omega <= 1,
            sp.Implies((e <= quarter) & (e0 > quarter), stake * omega <= tight),
            given=[*given, e > 0, equal(stake * mean_share(e), 1)],
            text="A positive effort that meets eq. (20) keeps to the bound, whatever the law of {0}",
        ),
        view=View(
            {"bound": bound, "best effort against a known total": best_response.at(b=stake)},
            stake,
            [stake > 0, e0 > 0, others >= 0],
        ),
    )


@topic.claim("eq-58", "The payoff in terms of a marginal cost")
def change_of_variable() -> Statement:
    """With c_i = -1/b(t) the payoff is eq. (58), and c_i <= c exactly if b(t) <= -1/c."""
    printed = stake * (e / (e0 + e + others) + c_own * e)
    cost = [stake > 0, equal(c_own, -1 / stake)]
    return All(
        Identity(standard_payoff.at(b=stake), printed, given=[*cost, *standard_success.domain]),
        Holds(sp.Equivalent(c_own <= c, stake <= -1 / c), given=[*cost, c < 0]),
    )


_CROSSING = [c_own < 0, e0 > 0, e >= 0, others >= 0]


@topic.claim(
    "single-crossing",
    "The mixed derivative of the payoff",
    source="Appendix I-C",
    fault=Fault(
        "misprint",
        "The mixed derivative is 1 for the payoff divided by b(t). For the payoff itself it is "
        "b(t)^2 times the marginal share. That is positive too, which is all the proof needs.",
        survives=True,
    ),
    witness={"c_own": -1, "e0": 1, "e": 1, "others": 0},
)
def single_crossing() -> Statement:
    """The derivative of the payoff in e_i and c_i is 1, here against a known total effort."""
    return Identity(standard_payoff.at(b=-1 / c_own).diff(e, c_own), 1, given=_CROSSING)


@single_crossing.corrected("The mixed derivative is positive")
def single_crossing_sign() -> Statement:
    """The mixed derivative is b(t)^2 times the marginal share, and 1 for the payoff over b(t)."""
    payoff, mixed = standard_payoff.at(b=-1 / c_own), marginal_share.expr / c_own**2
    return All(
        Holds(equal(payoff.diff(e, c_own), mixed) & (mixed > 0), given=_CROSSING),
        Identity((-c_own * payoff).diff(e, c_own), 1, given=_CROSSING),
    )


@topic.claim("marginal-share-bounds", "Where the marginal share is largest", source="Appendix I-D")
def marginal_share_bounds() -> Statement:
    """The left side of eq. (20) is at most b/e0, which it reaches if nobody exerts effort.

    For an effort up to e0, it is largest when the rivals exert nothing.
    """
    share, given = marginal_share.expr, [e0 > 0, e >= 0, others >= 0]
    return All(
        Holds((share <= 1 / e0) & equal(marginal_share.at(e=0, others=0), 1 / e0), given=given),
        Holds(share <= marginal_share.at(others=0), given=[*given, e <= e0]),
    )


@topic.claim("eq-59", "The effort as a mean")
def effort_as_a_mean() -> Statement:
    """The effort is b(t) times the mean of Omega = s (1 - s), where s is the share.

    Omega has the printed derivatives, with the printed signs where the effort is at most e0.
    """
    omega, share = e * marginal_share.expr, standard_success.expr
    given, total = [e > 0, e0 >= 0, others >= 0], e0 + e + others
    across, along = e * (e - e0 - others) / total**3, e0 * (e0 - e) / (e0 + e) ** 3
    return All(
        expected(
            equal(stake * Mean(share * (1 - share)), e),
            equal(Mean(share * (1 - share)), e * mean_share(e)),
            given=[e > 0, e0 >= 0, equal(stake * mean_share(e), 1)],
        ),
        Identity(omega.diff(others), across, given=given),
        Identity(omega.subs(others, 0).diff(e), along, given=given),
        Holds((across <= 0) & (along >= 0), given=[*given, e <= e0]),
    )
