import math

import numpy as np
import pytest

from tscc_symbolic import EarliestN, InputError, LinearDecay, RewardSchedule, TerminationTime


def test_a_deadline_includes_its_last_moment():
    assert TerminationTime(1).fraction([0, 1, 1.001]).tolist() == [1, 1, 0]


@pytest.mark.parametrize(
    "rule",
    [
        LinearDecay(2),
        RewardSchedule(lambda t: 1 - t / 2),
        RewardSchedule(lambda t: 1 - t / 2 if t < 2 else 0),
        RewardSchedule(lambda t: np.max([1 - t / 2, 0])),
    ],
)
def test_ways_to_write_a_linear_decay_agree(rule):
    assert rule.fraction([[0, 1], [2, 3]]).tolist() == [[1, 0.5], [0, 0]]


@pytest.mark.parametrize(
    ("schedule", "message"),
    [
        (math.cos, "schedule must be non-increasing"),
        (lambda t: np.sqrt(1 - t), "schedule must be finite"),
        (lambda t: None, "schedule must give a number"),
        (lambda t: "1", "schedule must give a number"),
        (0.5, "schedule must be a function"),
    ],
)
def test_a_bad_schedule_is_refused(schedule, message):
    with pytest.raises(InputError, match=message):
        RewardSchedule(schedule).fraction([6, 0, 3])


@pytest.mark.parametrize("value", [0, -1, np.nan, np.inf, "1"])
@pytest.mark.parametrize(
    ("rule", "name"), [(EarliestN, "n"), (TerminationTime, "deadline"), (LinearDecay, "horizon")]
)
def test_a_bad_parameter_is_named(rule, name, value):
    with pytest.raises(InputError, match=f"^{name} must be"):
        rule(value)
