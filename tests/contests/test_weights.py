import math

import pytest

from tscc_symbolic import InputError, PowerWeight, StepWeight
from tscc_symbolic.contests.weights import weigh


def test_a_step_takes_its_new_value_at_the_jump():
    weight = StepWeight([0, 0.5, 1], [1, 0.6, 0])
    assert weight([0, 0.49, 0.5, 1, math.inf]).tolist() == [1, 1, 0.6, 0, 0]
    assert weight(0.7) == 0.6


def test_a_power_weight():
    assert PowerWeight(3, 3)([0, 3]).tolist() == [1, 0.125]


def test_any_function_is_a_weight():
    assert weigh(lambda t: 1, [0, 5]).tolist() == [1, 1]
    assert weigh(lambda t: t < 1, [0, 5]).tolist() == [1, 0]
    assert weigh(lambda t: math.exp(-t), [0, 1]).tolist() == [1, math.exp(-1)]


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: StepWeight([0, 1], [1]), "same length"),
        (lambda: StepWeight([1, 2], [1, 0]), "times must start at 0"),
        (lambda: StepWeight([0, 1], [1, -1]), "values must be at least 0"),
        (lambda: PowerWeight(0, 2), "scale must be above 0"),
        (lambda: PowerWeight(1, 2)(-1), "t must be at least 0"),
        (lambda: weigh(lambda t: 1 - t, [0, 2]), "weight must not be negative"),
        (lambda: weigh([1, 0.5], [0, 2]), "weight must be a function"),
    ],
)
def test_a_bad_weight_is_refused(use, message):
    with pytest.raises(InputError, match=message):
        use()
