"""`solve` against closed forms, exact sums and a second quadrature, in its hardest regimes."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, special, stats

import tscc_symbolic as tscc
from tests.solvers.random_contests import misses, random_curve
from tests.solvers.recheck import Check
from tscc_symbolic.solvers.bayesian import classical

UNIFORM = stats.uniform(0, 6)
CLOSED = tscc.ClosedCrowd(20, UNIFORM)
OPEN = tscc.OpenCrowd(9)
FLAT = tscc.StepWeight([0], [1])
WEIGHT = tscc.PowerWeight(6, 2)


def assert_rechecks(equilibrium, weight=WEIGHT, breaks=()):
    check = Check(equilibrium, weight, breaks)
    allowed = equilibrium.error + check.rounding
    assert equilibrium.error <= (1e-9 if equilibrium.nature >= 0.01 else 1e-6)
    assert check.effort_error() <= allowed
    assert equilibrium.payment == pytest.approx(check.payment(), abs=allowed)
    assert equilibrium.utility(weight) == pytest.approx(check.utility(), abs=allowed)
    assert equilibrium.efficiency(weight) == pytest.approx(check.efficiency(), abs=1e-7)


@pytest.mark.parametrize("seed", range(16, 36))
def test_random_contests(seed):
    errors, promised, is_within_estimate = misses(seed)
    assert (errors <= promised).all()
    assert is_within_estimate


def test_the_recheck_sees_a_wrong_strategy():
    class Mistaken:
        def __getattr__(self, name):
            return "exact" if name == "model" else getattr(paper, name)

    paper = tscc.solve(CLOSED, tscc.EarliestN(8))
    assert Check(Mistaken(), WEIGHT).effort_error() > 1e-3


@pytest.mark.parametrize("nature", [1e-12, 1e-3, 0.5, 1 - 1e-9])
@pytest.mark.parametrize("size", [2, 20, 10**6])
def test_threshold_when_only_the_first_is_paid(size, nature):
    rule, options = tscc.EarliestN(1), {"nature": nature, "model": "exact"}
    closed = tscc.solve(tscc.ClosedCrowd(size, UNIFORM), rule, **options)
    assert closed.threshold / 6 == pytest.approx(
        -math.expm1(math.log(nature) / (size - 1)), 1e-8, 0
    )
    arriving = tscc.solve(tscc.OpenCrowd(size), rule, **options)
    assert arriving.threshold * size == pytest.approx(-math.log(nature), 1e-8, 0)


def test_classical_duel():
    """Effort is c (1 - F), and the first-order condition makes c the integral of x / (1 + x)^2."""
    crowd, c = tscc.ClosedCrowd(2, stats.expon()), math.log(2) - 0.5
    equilibrium = tscc.solve(crowd, tscc.EarliestN(1), nature=0, model="exact")
    t = np.linspace(0, 20, 41)
    assert equilibrium.effort(t) == pytest.approx(c * np.exp(-t), abs=equilibrium.error)
    assert equilibrium.payment == pytest.approx(math.log(2), abs=equilibrium.error)
    assert equilibrium.efficiency(FLAT) == pytest.approx(14 / 9 * c, abs=1e-7)
    assert equilibrium.threshold == math.inf


def test_classical_open_race():
    """Effort is c exp(-rate t), so the later efforts add up to one's own times a Dickman law."""

    def marginal(s):
        return (1 - s) * math.exp(-s - special.exp1(s) - np.euler_gamma) / s

    c = integrate.quad(marginal, 0, np.inf, epsabs=1e-12)[0]
    equilibrium = tscc.solve(OPEN, tscc.EarliestN(1), nature=0, model="exact")
    t = np.linspace(0, 3, 31)
    assert equilibrium.effort(t) == pytest.approx(c * np.exp(-9 * t), abs=equilibrium.error)


@pytest.mark.parametrize("size", [2, 20, 10**6])
@pytest.mark.parametrize("rule", [tscc.EarliestN, lambda _: tscc.RewardSchedule(lambda t: 1)])
def test_classical_contest_for_all(size, rule):
    equilibrium = tscc.solve(tscc.ClosedCrowd(size, UNIFORM), rule(size), nature=0)
    assert equilibrium.effort([0, 6]) == pytest.approx((size - 1) / size**2, rel=1e-7)
    assert equilibrium.efficiency(WEIGHT) == pytest.approx((size - 1) / size / 2, abs=1e-7)


@pytest.mark.parametrize("nature", [0.3, 0.01, 0])
def test_a_staircase_against_every_outcome(nature):
    """Three contributors, each in one of three steps; the last step pays nothing."""
    rewards, chances, weights = [1, 0.8, 0], [0.2, 0.3, 0.5], [1, 0.5, 0.1]

    def outcomes(count):
        for steps in itertools.product(range(3), repeat=count):
            yield steps, math.prod(chances[i] for i in steps)

    def surplus(own, efforts):
        rivalries = ((nature + sum(efforts[i] for i in steps), p) for steps, p in outcomes(2))
        return rewards[own] * sum(p * y / (y + efforts[own]) ** 2 for y, p in rivalries) - 1

    root = mpmath.findroot(lambda x, y: [surplus(i, [x, y, 0]) for i in (0, 1)], (0.17, 0.12))
    efforts, payment, efficiency = [*map(float, root), 0], 0, 0
    for steps, p in outcomes(3):
        if total := sum(efforts[i] for i in steps):
            paid = sum(rewards[i] * efforts[i] for i in steps) / (nature + total)
            payment += p * paid
            efficiency += p * sum(weights[i] * efforts[i] for i in steps) / paid

    rule = tscc.RewardSchedule(lambda t: 1 if t <= 1.2 else 0.8 if t <= 3 else 0)
    equilibrium = tscc.solve(tscc.ClosedCrowd(3, UNIFORM), rule, nature=nature)
    assert equilibrium.effort([1.2, 3, 3.001]) == pytest.approx(efforts, abs=equilibrium.error)
    assert equilibrium.payment == pytest.approx(payment, abs=equilibrium.error)
    step = tscc.StepWeight([0, 1.2, 3], weights)
    assert equilibrium.efficiency(step) == pytest.approx(efficiency, abs=1e-7)
    assert equilibrium.threshold == 3


def test_nature_near_1_keeps_its_digits():
    """The contest turns linear: with a slack of d, effort is (d - t / horizon - X) / 2.

    So it falls in a straight line, and the m expected participants have m + m^2 / 4 = 9 d horizon.
    """
    slack = 2.0**-30
    equilibrium = tscc.solve(OPEN, tscc.LinearDecay(120 / 9 / slack), nature=1 - slack)
    first_half = tscc.StepWeight([0, 10 / 9], [1, 0])
    assert equilibrium.utility(first_half) / equilibrium.payment == pytest.approx(0.75, rel=1e-8)
    assert equilibrium.payment == pytest.approx(slack * 100 / 120, rel=1e-8, abs=0)


@pytest.mark.parametrize("model", ["paper", "exact"])
@pytest.mark.parametrize(
    ("crowd", "n", "nature"),
    [
        (OPEN, 184, 0.5),
        (OPEN, 10**5, 0),
        (tscc.ClosedCrowd(10**6, UNIFORM), 999_999, 1 - 1e-9),
        (tscc.ClosedCrowd(20, stats.lomax(0.5)), 19, 0.01),
    ],
)
def test_many_paid(crowd, n, nature, model):
    assert_rechecks(tscc.solve(crowd, tscc.EarliestN(n), nature=nature, model=model))


@pytest.mark.parametrize("model", ["paper", "exact"])
@pytest.mark.parametrize("n, nature", [(2, 0.05), (8, 0.01), (8, 0.95)])
def test_the_largest_crowd_is_as_good_as_open(n, nature, model):
    closed, endless = (
        tscc.solve(crowd, tscc.EarliestN(n), nature=nature, model=model)
        for crowd in (tscc.ClosedCrowd(10**9, stats.uniform(0, 1)), tscc.OpenCrowd(1e9))
    )
    assert closed.payment == pytest.approx(endless.payment, abs=2e-9)
    assert closed.efficiency(FLAT) == pytest.approx(endless.efficiency(FLAT), abs=1e-8)


@pytest.mark.parametrize("rule", [tscc.EarliestN(20), tscc.LinearDecay(6)])
def test_a_nature_with_no_share_stands_in_for_none(rule):
    none, weakest = (tscc.solve(OPEN, rule, nature=nature) for nature in (0, 1e-15))
    assert none._unit.profile.e0 > 1e-12  # the search did stop early
    times = np.linspace(0, 6, 200)
    assert np.abs(none.effort(times) - weakest.effort(times)).max() <= none.error / 4
    assert abs(none.payment - weakest.payment) <= none.error / 4
    assert none.efficiency(WEIGHT) == pytest.approx(weakest.efficiency(WEIGHT), abs=1e-7)


def test_a_long_horizon_without_nature():
    equilibrium = tscc.solve(OPEN, tscc.LinearDecay(1e14), nature=0)
    # Effort falls from about 2 / m to 0, as the reward does over the m participants.
    assert equilibrium.effort(0) == pytest.approx(math.sqrt(1 / 9e14), rel=1e-6)


@pytest.mark.parametrize("is_open", [False, True])
def test_a_crowd_with_thousands_of_kinks(is_open):
    curve = random_curve(np.random.default_rng(0), 6, 12 if is_open else 0.6)
    assert curve.times.size > 2000
    crowd = tscc.OpenCrowd(curve) if is_open else tscc.ClosedCrowd(20, curve)
    assert_rechecks(tscc.solve(crowd, tscc.LinearDecay(20), nature=0.3))


def test_gaps_that_the_law_does_not_announce():
    counts, edges = np.random.default_rng(0).integers(0, 3, 20), np.linspace(0, 6, 21)
    crowd = tscc.ClosedCrowd(20, stats.rv_histogram((counts, edges), density=False))
    assert_rechecks(tscc.solve(crowd, tscc.LinearDecay(20)), breaks=edges)


def test_a_schedule_that_never_reaches_0():
    rule = tscc.RewardSchedule(lambda t: 1 / np.log(np.e + t))
    equilibrium = tscc.solve(OPEN, rule, nature=0)
    assert_rechecks(equilibrium)
    assert equilibrium.threshold == math.inf


def test_tiny_rewards_count_for_efficiency_without_nature(monkeypatch):
    def duel(joining):
        rule = tscc.RewardSchedule(lambda t: np.exp(-t))
        return tscc.solve(tscc.ClosedCrowd(2, joining), rule, nature=0)

    resolved = duel(stats.expon(scale=12))
    assert_rechecks(resolved, FLAT)
    # This nature alone would be off by 4e-6, so the late types' limiting form has to do the rest.
    monkeypatch.setattr(classical, "WEAK_NATURES", (1e-22,))
    continued = duel(stats.expon(scale=12))
    assert continued.efficiency(FLAT) == pytest.approx(resolved.efficiency(FLAT), abs=2e-7)
    with pytest.raises(tscc.SolverError, match="efficiency is off"):
        duel(stats.uniform(0, 200)).efficiency(FLAT)


def test_weights_that_jump_or_are_unbounded():
    equilibrium = tscc.solve(CLOSED, tscc.TerminationTime(2))
    per_time = equilibrium.utility(FLAT) / 2
    assert equilibrium.utility(lambda t: 0.7 < t < 0.71) == pytest.approx(per_time / 100, abs=1e-10)
    assert equilibrium.utility(lambda t: t**-0.5) == pytest.approx(per_time * 8**0.5, abs=1e-9)
    with pytest.raises(tscc.SolverError, match="infinite"):
        equilibrium.utility(lambda t: 1 / t)


@pytest.mark.parametrize("model", ["paper", "exact"])
def test_regret_against_a_direct_search(model):
    """In a duel, a type's payoff is one integral over the opponents who come later."""
    crowd = tscc.ClosedCrowd(2, stats.uniform())
    equilibrium = tscc.solve(crowd, tscc.EarliestN(1), nature=0.2, model=model)
    nodes, weights = special.roots_sh_legendre(40)
    gains, last = [], equilibrium.threshold
    for t in np.linspace(0, last, 60):
        efforts = equilibrium.effort(t) + np.linspace(0, 0.06, 601)
        rivals = 0.2 + equilibrium.effort(t + (last - t) * nodes)
        shares = (last - t) * (efforts[:, None] / (efforts[:, None] + rivals)) @ weights
        payoffs = shares + (1 - last) * efforts / (efforts + 0.2) - efforts
        gains.append(payoffs.max() - payoffs[0])
    assert equilibrium.regret == pytest.approx(max(gains), rel=1e-3, abs=1e-14)
    assert (equilibrium.regret > 1e-4) == (model == "paper")
