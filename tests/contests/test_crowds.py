import pickle

import numpy as np
import pytest
from scipy import stats

from tscc_symbolic import ClosedCrowd, InputError, OpenCrowd
from tscc_symbolic.contests.crowds import ArrivalCurve

WITH_GAPS = ArrivalCurve([0, 1, 2, 3, 4, 5], [0, 0, 0.25, 0.25, 0.75, 0.75])


@pytest.mark.parametrize("joining", [stats.uniform(2, 3), stats.Uniform(a=2, b=5)])
def test_old_and_new_distributions_describe_the_same_crowd(joining):
    crowd = pickle.loads(pickle.dumps(ClosedCrowd(20, joining)))
    assert crowd.mass([0, 3.5, 9]).tolist() == [0, 0.5, 1]
    assert crowd.time_at([0, 0.5, 1, 2]).tolist() == [2, 3.5, 5, np.inf]
    assert crowd._kinks.tolist() == [2, 5]


def test_a_mixture_knows_its_gap():
    joining = stats.Mixture([stats.Uniform(a=0, b=1), stats.Uniform(a=2, b=3)])
    assert ClosedCrowd(3, joining)._kinks.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("crowd", [ClosedCrowd(5, WITH_GAPS), OpenCrowd(WITH_GAPS)])
def test_a_curve_is_inverted_across_its_gaps(crowd):
    assert crowd.total_mass == 0.75
    assert crowd.mass([0.5, 2.5, 3.5, 99]).tolist() == [0, 0.25, 0.5, 0.75]
    assert crowd.time_at([0, 0.25, 0.5, 0.75, 0.8]).tolist() == [1, 2, 3.5, 4, np.inf]
    assert pickle.loads(pickle.dumps(crowd)) == crowd


def test_an_open_crowd_counts_expected_arrivals():
    assert OpenCrowd(9).mass(2) == 18
    assert OpenCrowd(9).time_at(18) == 2


def test_a_crowd_shows_its_distribution():
    assert repr(ClosedCrowd(1e3, stats.expon(scale=2))) == "ClosedCrowd(1000, expon(scale=2))"


@pytest.mark.parametrize(
    ("size", "joining", "message"),
    [
        (0, stats.expon(), "size must be at least 1"),
        (2.5, stats.expon(), "size must be a whole number"),
        (True, stats.expon(), "size must be numeric"),
        ("20", stats.expon(), "size must be numeric"),
        (10**400, stats.expon(), "size must be numeric"),
        (5, stats.norm(3, 1), "joining times must not be negative"),
        (5, stats.poisson(3), "discrete"),
        (5, stats.Binomial(n=3, p=0.5), "discrete"),
        (5, stats.uniform(0, -1), "invalid parameters"),
        (5, stats.uniform([0, 1], 2), "one continuous SciPy distribution"),
        (5, stats.gamma, "one continuous SciPy distribution"),
        (5, [1, 2, 3], "one continuous SciPy distribution"),
    ],
)
def test_a_bad_closed_crowd_is_refused(size, joining, message):
    with pytest.raises(InputError, match=message):
        ClosedCrowd(size, joining)


@pytest.mark.parametrize("rate", [0, -1, np.nan, np.inf, None, [1, 2]])
def test_a_bad_rate_is_refused(rate):
    with pytest.raises(InputError, match="rate must be"):
        OpenCrowd(rate)
