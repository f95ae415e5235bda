"""The formulas of the Bayesian games, against enumeration, simulation and direct maximisation."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tscc_symbolic.formulas import counts, earliest_n, laplace
from tscc_symbolic.formulas import open_termination as opened
from tscc_symbolic.formulas import termination as closed


def best_effort(chances, totals, b, e0):
    """The effort that does best against rivals whose total effort has this law."""

    def loss(e):
        return e - b * np.dot(chances, e / (e0 + e + np.asarray(totals)))

    options = {"xatol": 1e-11}
    return optimize.minimize_scalar(loss, bounds=(0, b), method="bounded", options=options).x


def outcomes(size, kinds):
    """Every way to give each member a kind, with its chance; `kinds` is kind -> chance."""
    for members in itertools.product(kinds, repeat=size):
        yield math.prod(kinds[kind] for kind in members), members


@pytest.mark.parametrize("n", range(1, 7))
def test_the_chance_of_a_paid_rank_by_enumeration(n):
    expected = sum(c for c, earlier in outcomes(5, {1: 0.3, 0: 0.7}) if sum(earlier) < n)
    assert counts.earliest_n_probability(6, n, 0.3) == pytest.approx(expected, rel=1e-12)


def test_open_counts_are_the_limit_of_closed_ones():
    size, k = 10**8, np.arange(8)
    assert counts.opponent_count(k, 2, 1.5) == pytest.approx(
        stats.binom.pmf(k, size - 1, 3 / size), rel=1e-6
    )
    assert counts.open_earliest_n_probability(k + 1, 2, 1.5) == pytest.approx(
        stats.binom.cdf(k, size - 1, 3 / size), rel=1e-6
    )


def test_an_arrival_meets_a_poisson_number_and_not_the_papers():
    sizes = np.random.default_rng(0).poisson(1.0, 400_000)
    alone = np.mean(np.repeat(sizes, sizes) == 1)
    assert counts.opponent_count(0, 1, 1) == pytest.approx(alone, abs=3e-3)
    assert counts.paper_opponent_count(0, 1, 1) == pytest.approx(0.581976706869)


@pytest.mark.parametrize(
    ("N", "p", "b", "e0"),
    [(1, 0.5, 2, 0.5), (2, 1, 1, 0), (5, 0.3, 3, 0), (20, 0.25, 1, 0.8), (4, 0.5, 1, 1.5)],
)
def test_the_deadline_effort_is_a_best_response_to_itself(N, p, b, e0):
    effort, k = closed.termination_effort(N, p, b, e0), np.arange(N)
    reply = best_effort(stats.binom.pmf(k, N - 1, p), k * effort, b, e0)
    assert effort == pytest.approx(reply, abs=1e-7)
    if e0 == 0:
        assert closed.classical_termination_effort(N, p, b) == pytest.approx(reply, abs=1e-7)


@pytest.mark.parametrize(("mean", "e0"), [(1, 0), (0.2, 0.3), (4.5, 0.2), (30, 0.9), (2, 1)])
def test_the_open_efforts_are_best_responses_under_their_laws(mean, e0):
    k = np.arange(150)
    laws = {
        opened.open_termination_effort: stats.poisson.pmf(k, mean),
        opened.paper_open_termination_effort: stats.poisson.pmf(k + 1, mean) / -np.expm1(-mean),
    }
    for formula, chances in laws.items():
        effort = formula(2 * mean, 0.5, 1, e0)
        assert effort == pytest.approx(best_effort(chances, k * effort, 1, e0), abs=1e-7)


def test_what_a_deadline_brings_by_enumeration():
    N, b, e0, effort = 5, 2, 0.3, 0.15
    weights = {1.0: 0.1, 0.4: 0.3, None: 0.6}  # None is too late
    totals = np.zeros(3)
    for chance, members in outcomes(N, weights):
        if present := [weight for weight in members if weight]:
            utility, paid = effort * sum(present), b * len(present) / (e0 / effort + len(present))
            totals += chance * np.array([utility, paid, utility / paid])
    p, w = 0.4, (0.1 + 0.4 * 0.3) / 0.4
    assert totals == pytest.approx(
        [
            closed.termination_utility(effort, N, p, w),
            closed.termination_payment(effort, N, p, b, e0),
            closed.termination_efficiency(effort, N, p, b, e0, w),
        ],
        rel=1e-12,
    )


def test_what_an_open_deadline_brings_by_summing():
    rate, T, b, e0, effort, w = 3, 0.7, 2, 0.3, 0.15, 0.6
    m = np.arange(1, 60)
    utility, paid = m * w * effort, b * m * effort / (e0 + m * effort)
    assert np.array([utility, paid, utility / paid]) @ stats.poisson.pmf(
        m, rate * T
    ) == pytest.approx(
        [
            opened.open_termination_utility(effort, rate, T, w),
            opened.open_termination_payment(effort, rate, T, b, e0),
            opened.open_termination_efficiency(effort, rate, T, b, e0, w),
        ],
        rel=1e-12,
    )


def test_the_efficiency_of_three_arrivals_is_the_triple_integral():
    T, b, e0, effort = 2, 1.5, 0.4, 0.1
    summed, _ = integrate.tplquad(
        lambda *times: sum(1 / (1 + s) for s in times), 0, T, 0, lambda s: s, 0, lambda _, s: s
    )
    expected = (e0 + 3 * effort) / (3 * b) * 6 / T**3 * summed
    value = opened.conditional_efficiency(effort, 3, b, e0, math.log(1 + T) / T)
    assert value == pytest.approx(expected, rel=1e-9)


def test_no_best_effort_passes_the_bound_and_one_reaches_it():
    rng = np.random.default_rng(1)
    for _ in range(100):
        b, e0 = rng.uniform(0.1, 2), rng.uniform(0, 1)
        reply = best_effort(rng.dirichlet(np.ones(3)), rng.exponential(0.1, 3), b, e0)
        assert reply <= earliest_n.effort_bound(b, e0) + 1e-7
    assert earliest_n.effort_bound(2, 0.2) == pytest.approx(best_effort([1], [0.3], 2, 0.2))


def test_the_exact_marginal_reward_is_one_integral():
    N, n, e, e0 = 5, 2, 0.1, 0.2
    # A rival's kind is whether they are earlier, and their effort.
    kinds = {(True, 0.3): 0.1, (True, 0.2): 0.25, (False, 0.05): 0.4, (False, 0.0): 0.25}
    expected = 0
    for chance, rivals in outcomes(N - 1, kinds):
        earlier, total = map(sum, zip(*rivals, strict=True))
        expected += chance * (earlier < n) * (e0 + total) / (e0 + e + total) ** 2

    def integrand(s):
        losses = [chance * laplace.rival_loss(s, x) for (_, x), chance in kinds.items()]
        tilted = laplace.tilted_mass(0.35, sum(losses[:2]), sum(losses))
        paid = laplace.closed_transform(N, sum(losses)) * counts.earliest_n_probability(
            N, n, tilted
        )
        return laplace.marginal_kernel(s, e, e0) * paid

    assert integrate.quad(integrand, 0, 100)[0] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("step", "takes_part"), [(-0.01, True), (0.01, False)])
def test_the_first_only_thresholds_separate_the_types(step, takes_part):
    b, e0 = 2, 0.5
    firsts = (
        (1 - earliest_n.exact_threshold(7, b, e0) - step) ** 6,
        math.exp(-earliest_n.open_exact_threshold(b, e0) - step),
    )
    assert [best_effort([1], [0], b * first, e0) > 1e-6 for first in firsts] == [takes_part] * 2
