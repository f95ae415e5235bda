import numpy as np
import pytest
from scipy import stats

import tscc_symbolic as tscc

CROWD, RULE = tscc.OpenCrowd(9), tscc.EarliestN(3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tscc.nash(np.ma.array([1, 2, 3], mask=[0, 0, 1])), "b must have no masked"),
        (lambda: tscc.nash({"a": 1}.values()), "make a list of it"),
        (lambda: tscc.ClosedCrowd(5, stats.gaussian_kde([1, 2])), "of type gaussian_kde$"),
        (lambda: tscc.solve(CROWD, tscc.EarliestN), "not the class EarliestN$"),
        (lambda: tscc.solve(CROWD, lambda t: 1 - t), "wrap it in RewardSchedule"),
        (lambda: tscc.solve(CROWD, RULE).efficiency("exp(-t)"), "such as lambda t"),
        (lambda: tscc.solve(tscc.read_arrivals(tscc.example_log()), RULE), "its closed_crowd"),
    ],
)
def test_a_near_miss_is_told_what_to_do(call, message):
    with pytest.raises(tscc.InputError, match=message):
        call()
