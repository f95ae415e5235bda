import pickle
import tracemalloc

import numpy as np
import pytest
from scipy import stats

import tscc_symbolic as tscc
from tscc_symbolic.contests.crowds import ArrivalCurve

CLOSED = tscc.ClosedCrowd(20, stats.uniform(0, 6))
OPEN = tscc.OpenCrowd(9)
WITH_GAP_AND_ABSENCES = tscc.ClosedCrowd(8, ArrivalCurve([0, 0.3, 1, 2], [0, 0.2, 0.2, 0.7]))
WEIGHT = tscc.StepWeight([0, 0.5, 1, 1.5], [1, 0.6, 0.2, 0.1])
RULES = [
    tscc.EarliestN(1),
    tscc.EarliestN(5),
    tscc.TerminationTime(0.7),
    tscc.LinearDecay(2),
    tscc.RewardSchedule(lambda t: 1 if t < 0.2 else 0.8 - t / 3),
]


@pytest.fixture(scope="module")
def equilibrium():
    return tscc.solve(CLOSED, tscc.EarliestN(8), nature=0.5, budget=1)


def assert_agrees(equilibrium, rounds=20_000):
    played = tscc.simulate(equilibrium, WEIGHT, rounds=rounds)
    for estimate, solved in [
        (played.payment, equilibrium.payment),
        (played.utility, equilibrium.utility(WEIGHT)),
        (played.efficiency, equilibrium.efficiency(WEIGHT)),
    ]:
        assert estimate.stderr < 0.02 * solved
        assert estimate.mean == pytest.approx(solved, abs=4 * estimate.stderr + 1e-6)


@pytest.mark.parametrize("model", ["paper", "exact"])
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("crowd", [CLOSED, OPEN, WITH_GAP_AND_ABSENCES])
def test_the_solver_agrees_with_play(crowd, rule, model):
    assert_agrees(tscc.solve(crowd, rule, nature=0.3, budget=7, model=model))


@pytest.mark.parametrize("rule", RULES[1:4])
@pytest.mark.parametrize("crowd", [CLOSED, OPEN])
def test_the_solver_agrees_with_play_without_nature(crowd, rule):
    assert_agrees(tscc.solve(crowd, rule, nature=0, reward=1, model="exact"))


def test_a_million_contributors_can_be_played():
    crowd = tscc.ClosedCrowd(10**6, stats.uniform(0, 6))
    assert_agrees(tscc.solve(crowd, tscc.EarliestN(100), nature=0.5, budget=1), rounds=2000)


def test_a_lone_contributor_is_paid_by_a_coin_toss():
    # He exerts sqrt(b e0) - e0 = 1/4 and gets half of b, on the 30% of days that he is in time.
    lone = tscc.ClosedCrowd(1, stats.uniform(0, 1))
    equilibrium = tscc.solve(lone, tscc.TerminationTime(0.3), nature=0.25, reward=1)
    payment = tscc.simulate(equilibrium, WEIGHT, rounds=300_000).payment
    assert payment.quantile([0.69, 0.71]) == pytest.approx([0, 0.5])
    assert payment.std == pytest.approx(0.5 * np.sqrt(0.3 * 0.7), rel=0.01)
    assert payment.stderr == pytest.approx(payment.std / np.sqrt(300_000))


def test_the_seed_fixes_the_result(equilibrium):
    first, again, other = (
        tscc.simulate(equilibrium, WEIGHT, rounds=500, seed=seed) for seed in (1, 1, 2)
    )
    assert pickle.loads(pickle.dumps(first)) == again != other
    assert f"{first.payment.mean:.6g}" in repr(first)
    assert f"{first.payment.mean:.6g}" in first._repr_markdown_()


def test_a_generator_or_none_is_a_seed(equilibrium):
    seeds = (1, np.random.default_rng(1), None, None)
    runs = [tscc.simulate(equilibrium, WEIGHT, rounds=500, seed=seed) for seed in seeds]
    assert runs[0] == runs[1] != runs[2] != runs[3]


def test_memory_is_flat_in_the_rounds(equilibrium):
    def peak(rounds):
        tracemalloc.start()
        tscc.simulate(equilibrium, WEIGHT, rounds=rounds)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(600_000) < 1.3 * peak(100_000)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rounds": 1}, "rounds must be at least 2"),
        ({"rounds": 10**12}, "rounds must be at most"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"weight": 3}, "weight must be a function"),
        ({"equilibrium": CLOSED}, "equilibrium must come from solve"),
    ],
)
def test_bad_input_is_named(equilibrium, options, message):
    with pytest.raises(tscc.InputError, match=message):
        tscc.simulate(**{"equilibrium": equilibrium, "weight": WEIGHT, **options})
