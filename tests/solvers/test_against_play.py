"""The paper's identities and theorems, against contests that are really played."""

import numpy as np
import pytest
from scipy import stats

import tscc_symbolic as tscc
from tscc_symbolic import formulas

ROUNDS = 100_000
CLOSED = tscc.ClosedCrowd(20, stats.uniform(0, 6))
OPEN = tscc.OpenCrowd(9)
WEIGHT = tscc.PowerWeight(2, 2)


def mean_weight(deadline):
    return 2 / (2 + deadline)


def opponents(crowd, rounds=ROUNDS):
    """The joining times that one contributor is up against, a row per round."""
    rng = np.random.default_rng(5)
    if crowd is OPEN:
        return rng.exponential(1 / 9, (rounds, 25)).cumsum(axis=1)
    return rng.uniform(0, 6, (rounds, 19))


def assert_mean(samples, expected):
    assert samples.mean() == pytest.approx(expected, abs=4 * stats.sem(samples))


def assert_estimate(estimate, expected):
    assert estimate.mean == pytest.approx(expected, abs=4 * estimate.stderr)


@pytest.mark.parametrize(("n", "t"), [(1, 0.2), (4, 0.6), (8, 1.2)])
def test_rank_probabilities_16_and_40(n, t):
    assert_mean(
        (opponents(CLOSED) < t).sum(axis=1) < n, formulas.earliest_n_probability(20, n, t / 6)
    )
    assert_mean(
        (opponents(OPEN) < t).sum(axis=1) < n, formulas.open_earliest_n_probability(n, 9, t)
    )


def test_closed_termination_time_30_31_and_35():
    equilibrium = tscc.solve(CLOSED, tscc.TerminationTime(0.9), nature=0.4, reward=3)
    played = tscc.simulate(equilibrium, WEIGHT, rounds=ROUNDS)
    crowd = {"effort": equilibrium.effort(0), "N": 20, "p": 0.15}
    prize = {"b": 3, "e0": 1.2}
    assert_estimate(played.utility, formulas.termination_utility(**crowd, w=mean_weight(0.9)))
    assert_estimate(played.payment, formulas.termination_payment(**crowd, **prize))
    assert_estimate(
        played.efficiency, formulas.termination_efficiency(**crowd, **prize, w=mean_weight(0.9))
    )


@pytest.mark.parametrize("m", [1, 3, 6])
def test_lemma_2(m):
    arrivals = opponents(OPEN)
    times = arrivals[(arrivals <= 0.4).sum(axis=1) == m, :m]
    effort, b, e0 = 0.2, 3, 1.2
    efficiency = WEIGHT(times).sum(axis=1) * effort / (b * m * effort / (e0 + m * effort))
    expected = formulas.conditional_efficiency(effort=effort, m=m, b=b, e0=e0, w=mean_weight(0.4))
    assert_mean(efficiency, expected)


def test_open_termination_time_54():
    equilibrium = tscc.solve(OPEN, tscc.TerminationTime(0.4), nature=0.4, reward=3)
    expected = formulas.open_termination_efficiency(
        effort=equilibrium.effort(0), rate=9, T=0.4, b=3, e0=1.2, w=mean_weight(0.4)
    )
    assert_estimate(tscc.simulate(equilibrium, WEIGHT, rounds=ROUNDS).efficiency, expected)


@pytest.mark.parametrize("nature", [0.05, 0.2, 0.8])
def test_theorem_2(nature):
    equilibrium = tscc.solve(CLOSED, tscc.EarliestN(4), nature=nature, reward=1)
    t = np.linspace(0, equilibrium.threshold, 40)
    efforts, rewards = equilibrium.effort(t), formulas.earliest_n_probability(20, 4, t / 6)
    assert (np.diff(efforts) < 0).all()
    assert equilibrium.effort(equilibrium.threshold * 1.0001) == 0
    assert rewards[-1] >= nature
    assert (efforts <= formulas.effort_bound(b=rewards, e0=nature)).all()
    # At the threshold a first unit of effort just pays for itself.
    rivals = equilibrium.effort(opponents(CLOSED)).sum(axis=1)
    assert_mean(rewards[-1] / (nature + rivals), 1)


def best_deviations(equilibrium):
    """For a range of types, the largest gain from another effort, less four standard errors."""
    times = opponents(equilibrium.crowd, 40_000)
    rivals = equilibrium.e0 + equilibrium.effort(times).sum(axis=1)
    rule = equilibrium.rule
    for t in equilibrium.threshold * np.array([0, 0.3, 0.6, 0.9, 1, 1.1]):
        paid = (times < t).sum(axis=1) < rule.n if hasattr(rule, "n") else t <= rule.deadline
        changes = np.array([0, -0.04, -0.02, -0.01, 0.01, 0.02, 0.04])[:, None]
        efforts = np.maximum(equilibrium.effort(t) + changes, 0)
        payoffs = paid * efforts / (efforts + rivals) - efforts
        gains = payoffs[1:] - payoffs[0]
        yield (gains.mean(axis=1) - 4 * gains.std(axis=1) / np.sqrt(len(times))).max()


@pytest.mark.parametrize(
    ("crowd", "rule"),
    [(CLOSED, tscc.EarliestN(2)), (OPEN, tscc.EarliestN(3)), (OPEN, tscc.TerminationTime(0.3))],
)
def test_only_the_exact_model_leaves_no_gain_from_deviating(crowd, rule):
    exact, paper = (
        tscc.solve(crowd, rule, nature=0.2, reward=1, model=model) for model in ("exact", "paper")
    )
    assert max(best_deviations(exact)) <= 0
    assert 1e-4 < max(best_deviations(paper)) <= paper.regret
