"""A contributor's rank, and the payoff and payment when the earliest n are paid (Section IV-A)."""

import sympy as sp

from tscc_symbolic.claims.claim import Fault, Topic
from tscc_symbolic.formulas.counts import T, earliest_n_probability, t
from tscc_symbolic.formulas.earliest_n import (
    earliest_n_payoff,
    paid_effort,
    realised_efficiency,
    realised_payment,
    unpaid_effort,
)
from tscc_symbolic.formulas.model import (
    requester_efficiency,
    requester_utility,
    standard_payoff,
    standard_reward,
    standard_success,
    term,
)
from tscc_symbolic.formulas.notation import N, b, e, e0, k, n, p, payment, symbol, utility
from tscc_symbolic.prover.rules.antiderivatives import Tail
from tscc_symbolic.prover.rules.averages import Mean, Termwise
from tscc_symbolic.prover.rules.basic import All, Follows, Holds, Identity
from tscc_symbolic.prover.rules.factorials import Combinatorial
from tscc_symbolic.prover.rules.integrals import Integrates, OrderedVolume
from tscc_symbolic.prover.rules.monotone import MEAN_VALUES
from tscc_symbolic.prover.rules.series import Telescopes
from tscc_symbolic.prover.rules.terms import equal
from tscc_symbolic.prover.rules.totals import Totals
from tscc_symbolic.prover.statement import Statement, View

topic = Topic("Rewarding the earliest n", order=16)

j = symbol("j", integer=True)
all_effort = symbol("all_effort", "E")
early = symbol("early", r"e_{\mathrm{early}}")
late = symbol("late", r"e_{\mathrm{late}}")
switch = symbol("switch", r"\tau")
t1, t2 = symbol("t1", "t_1"), symbol("t2", "t_2")

SOME_UNPAID = [n >= 1, n < N]
# Two contributors join at uniform times in [0, 1], and exert `early` up to `switch`, then nothing.
_STEP = [b > 0, e0 > 0, early > 0, switch > 0, switch < 1]


@topic.claim("eq-16", "The chance of being among the earliest n")
def rank_chance() -> Statement:
    """Eq. (16) is the chance that fewer than n of the N - 1 rivals join earlier."""
    printed = sp.Sum(sp.binomial(N - 1, N - j) * p ** (j - 1) * (1 - p) ** (N - j), (j, 1, n))
    chance = earliest_n_probability
    return Termwise(equal(chance.expr, printed), given=chance.domain)


def _rank_tail() -> Tail:
    """The chance of a paid rank is the tail of a beta law, if some rank is unpaid."""
    tail = sp.betainc_regularized(n, N - n, p, 1)
    return Tail(earliest_n_probability.expr, tail, p, n, end=sp.S.One, given=SOME_UNPAID)


@topic.claim("rank-chance-falls", "A later contributor expects less", source="after eq. (16)")
def rank_chance_falls() -> Statement:
    """If n < N, the chance of a paid rank falls strictly from 1 to 0 as p = F(t) goes from 0 to 1.

    So b(t) is strictly decreasing wherever F is strictly increasing.
    """
    tail, chance = _rank_tail(), earliest_n_probability
    return Follows(
        "The chance of a paid rank falls strictly from 1 to 0",
        [
            tail,
            Combinatorial(tail.slope < 0, given=tail.inside, text="That derivative is negative"),
            Termwise(equal(chance.at(p=1), 0), given=SOME_UNPAID, text="At p = 1 the sum is 0"),
        ],
        by=[MEAN_VALUES],
        view=View({"chance of a paid rank": chance.expr}, p, [*SOME_UNPAID, p >= 0, p <= 1]),
    )


def _payoffs(before: sp.Expr, after: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The real payoff and the paper's, for one paid rank and one rival, who is earlier by chance p.

    The rival exerts `before` if earlier, and `after` if later.
    """
    outcomes = [(p, 0, before), (1 - p, b, after)]
    real = sp.Add(*(q * standard_payoff.at(b=prize, others=x) for q, prize, x in outcomes))
    paper = sp.Add(*(q * earliest_n_payoff.at(N=2, n=1, others=x) for q, _, x in outcomes))
    return real, paper.doit()


_ONE_RIVAL = [b > 0, e0 > 0, e > 0, p > 0, p < 1, late >= 0, early > late]


@topic.claim(
    "eq-17",
    "The payoff when the earliest n are paid",
    source="eq. (17), (18), (41)",
    fault=Fault(
        "modelling approximation",
        "The payoff multiplies the chance of a paid rank by the expected share, as if the two were "
        "independent. They are not: a contributor is paid when the rivals are late, and late "
        "rivals exert less. Theorems 1 and 2 hold for the game as written, but under the real "
        "rules some types that it keeps out gain by taking part.",
        survives=True,
        weight=8,
    ),
    witness={"b": 1, "e0": "1/4", "e": "1/8", "p": "1/2", "early": "1/4", "late": 0},
)
def rank_payoff() -> Statement:
    """The mean of eq. (17) is the expected payoff.

    Here N = 2 and n = 1, and the rival exerts one effort if earlier and another if later.
    """
    real, paper = _payoffs(early, late)
    view = View({"real payoff": real, "eq. (17)": paper}, e, [*_ONE_RIVAL, e <= b / 2])
    return Identity(real, paper, given=_ONE_RIVAL, view=view)


@rank_payoff.corrected("The payoff that eq. (17) leaves out")
def rank_payoff_gap() -> Statement:
    """With one rival and one paid rank, eq. (17) understates the payoff by a covariance.

    The chance of a paid rank belongs inside the expectation; exact-rank does that for any N and n.
    """
    real, paper = _payoffs(early, late)
    gap = p * (1 - p) * b * (standard_success.at(others=late) - standard_success.at(others=early))
    return All(Identity(real, paper + gap, given=_ONE_RIVAL), Holds(gap > 0, given=_ONE_RIVAL))


topic.alias("eq-18", "eq-17")
_weight, _strategy, _density = (sp.Function(name)(t) for name in "wef")
topic.definition(
    "eq-21",
    "The mean worth of one contribution",
    requester_utility,
    equal(Mean(term), sp.Integral(_weight * _strategy * _density, (t, 0, sp.oo))),
)


@topic.claim("eq-22", "The expected utility")
def expected_utility() -> Statement:
    """N contributors with one law of joining times are worth N times eq. (21), up to any time."""
    one = sp.Integral(requester_utility.at(w=_weight, e=_strategy) * _density, (t, 0, T))
    printed = N * sp.Integral(_weight * _strategy * _density, (t, 0, T))
    return Telescopes(sp.Sum(one, (k, 1, N)), printed, N, 1, given=[N >= 1])


@topic.claim("eq-23", "The payment of one contest")
def payment_of_a_contest() -> Statement:
    """Numbered in order of joining, the first n have rewards that sum to eq. (23)."""
    printed = b * paid_effort / (e0 + paid_effort + unpaid_effort)
    return All(
        Identity(realised_payment.expr, printed, given=realised_payment.domain),
        Totals(
            equal(payment, realised_payment.at(unpaid_effort=all_effort - paid_effort)),
            sums={paid_effort: e, payment: standard_reward.at(others=all_effort - e)},
            own=[e],
            each=[e >= 0],
            invariant=equal(payment * (e0 + all_effort), b * paid_effort),
            given=[b > 0, e0 >= 0, all_effort > 0, paid_effort <= all_effort],
        ),
    )


def _step_payment() -> sp.Expr:
    """Twice the mean reward of one contributor, who is paid if the rival is later."""
    opposed, alone = (standard_reward.at(e=early, others=x) for x in (early, 0))
    return 2 * sp.Integral((switch - t1) * opposed + (1 - switch) * alone, (t1, 0, switch))


def _first_is_paid(start: sp.Expr) -> sp.Expr:
    """The integral of eq. (23) with contributor 1 paid, and contributor 2 joining after `start`."""
    opposed, alone = (realised_payment.at(paid_effort=early, unpaid_effort=x) for x in (early, 0))
    second = sp.Integral(opposed, (t2, start, switch)) + sp.Integral(alone, (t2, switch, 1))
    return sp.Integral(second, (t1, 0, switch))


@topic.claim(
    "eq-24",
    "The expected payment and efficiency",
    source="eq. (24), (26)",
    fault=Fault(
        "misprint",
        "The sum over i <= n must take the n earliest joining times, but the integrals run over "
        "unsorted times, so they pay contributors 1 to n whenever these join. Integrate over "
        "t_1 < ... < t_N and multiply by N!. Count the efficiency as 0 if nobody takes part.",
        survives=True,
        weight=3,
    ),
    witness={"b": 1, "e0": "1/4", "early": "1/4", "switch": "1/2"},
)
def expected_payment() -> Statement:
    """The expected payment is the integral of eq. (23) over all joining times.

    Here N = 2, n = 1, times are uniform on [0, 1], and only those who join early exert effort.
    """
    return Integrates(_step_payment(), _first_is_paid(sp.S.Zero), given=_STEP)


@expected_payment.corrected("The expected payment, over sorted times")
def expected_payment_sorted() -> Statement:
    """N! times the density of eq. (24) is a density on sorted times, and mends the example."""
    return All(
        Integrates(sp.factorial(N) * OrderedVolume(N, 1), 1, given=[N >= 1]),
        Integrates(_step_payment(), 2 * _first_is_paid(t1), given=_STEP),
    )


@topic.claim("eq-25", "The efficiency of one contest", source="eq. (25), (44)")
def efficiency_of_a_contest() -> Statement:
    """If one of the earliest n exerts effort, the utility over eq. (23) is eq. (25)."""
    printed = utility * (e0 + paid_effort + unpaid_effort) / (b * paid_effort)
    ratio, given = (
        requester_efficiency.at(payment=realised_payment.expr),
        realised_efficiency.domain,
    )
    return All(*(Identity(realised_efficiency.expr, x, given=given) for x in (ratio, printed)))


topic.alias("eq-26", "eq-24")
