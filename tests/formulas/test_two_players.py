"""The two-contributor formulas against a numeric maximisation of the payoff, and against mpmath."""

import mpmath as mp
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from tscc_symbolic.errors import InputError
from tscc_symbolic.formulas import exponent, nature, reward, weight


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


EXPONENTS = st.floats(0.1, 1) | st.just(1.0)
REWARDS = powers_of_ten(-1, 2)
ANY_EXPONENT = powers_of_ten(-30, 0) | powers_of_ten(-16, -1).map(lambda gap: 1 - gap)
ANY_RATIO = powers_of_ten(0, 300) | powers_of_ten(-16, 0).map(lambda gap: 1 + gap)
ANY_REWARD = powers_of_ten(-100, 100)


def earned(e, b, v, rest, a=1):
    return b * a * e**v / (rest + a * e**v)


def assert_best_response(effort, b, v, rest, a=1):
    found = minimize_scalar(
        lambda e: e - earned(e, b, v, rest, a), bounds=(0, b), options={"xatol": 1e-13}
    )
    assert effort == pytest.approx(found.x, rel=1e-5, abs=1e-7 * b)


def assert_close(value, exact):
    assert value == pytest.approx(float(exact), rel=1e-10, abs=1e-300)


def bisect_log(excess, high):
    """Where `excess` turns negative below `high`, or next to nothing if it is never positive."""
    low, high = mp.mpf(-10) ** 41, mp.log(high)
    for _ in range(220):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(mp.exp(middle)) > 0 else (low, middle)
    return mp.exp(low)


@given(a=powers_of_ten(-1, 1), b=REWARDS, v=EXPONENTS)
def test_weight_equilibrium(a, b, v):
    e = weight.weight_effort(a=a, b=b, v=v)
    assert_best_response(e, b, v, e**v, a)
    assert_best_response(e, b, v, a * e**v)
    assert weight.weight_efficiency(a=a, v=v, w1=3, w2=2) == pytest.approx(5 * e / b)


@given(b=REWARDS, one=EXPONENTS, other=EXPONENTS)
def test_exponent_equilibrium(b, one, other):
    v2, v1 = sorted([one, other])
    e1, e2 = exponent.exponent_early_effort(b, v1, v2), exponent.exponent_late_effort(b, v1, v2)
    assert_best_response(e1, b, v1, e2**v2)
    assert_best_response(e2, b, v2, e1**v1)


@given(b=REWARDS, beta=st.floats(1, 10), u=st.floats(1, 10), v=EXPONENTS)
def test_reward_equilibrium(b, beta, u, v):
    e1, e2 = reward.reward_early_effort(b, beta, v), reward.reward_late_effort(b, beta, v)
    assert_best_response(e1, b, v, e2**v)
    assert_best_response(e2, b / beta, v, e1**v)
    paid = earned(e1, b, v, e2**v) + earned(e2, b / beta, v, e1**v)
    efficiency = 3 * (e1 + e2 / u) / paid
    assert reward.reward_payment(b, beta, v) == pytest.approx(paid)
    assert reward.reward_efficiency(beta, u, v, 3) == pytest.approx(efficiency)
    plain = reward.undiscriminated_efficiency(u, v, 3)
    assert plain == pytest.approx(3 * (1 + 1 / u) * weight.weight_effort(1, b, v) / b)
    assert reward.discrimination_gain(beta, u, v) == pytest.approx(efficiency / plain)


@given(b=REWARDS, e0=st.floats(0, 3), v=EXPONENTS)
@example(b=1, e0=2, v=1)
def test_nature_equilibrium(b, e0, v):
    e = nature.nature_effort(b, e0, v)
    assert_best_response(e, b, v, e0 + e**v)
    paid = 2 * earned(e, b, v, e0 + e**v)
    assert nature.nature_payment(b, e0, v) == pytest.approx(paid)
    if e > 1e-100:
        assert nature.nature_efficiency(b, e0, 2, v, 3) == pytest.approx(4.5 * e / paid)
    if e0 > 0.01:
        assert nature.nature_impact(e, b, e0, v) == pytest.approx(e**v)


@given(v=EXPONENTS)
def test_asymptotic_best_ratio_maximises_the_gain_for_huge_u(v):
    found = minimize_scalar(lambda x: -reward.discrimination_gain(x, 1e12, v), bounds=(1, 100))
    assert reward.asymptotic_best_ratio(v) == pytest.approx(found.x, rel=1e-4)


@given(b=ANY_REWARD, beta=ANY_RATIO, u=ANY_RATIO, v=ANY_EXPONENT)
def test_closed_forms_over_the_whole_domain(b, beta, u, v):
    with mp.workdps(60):
        odds = mp.mpf(beta) ** v
        e1 = odds / (1 + odds) ** 2 * v * b
        paid = (odds + 1 / mp.mpf(beta)) / (1 + odds) * b
        efficiency = (e1 + e1 / beta / u) / paid
        assert_close(reward.reward_early_effort(b, beta, v), e1)
        assert_close(reward.reward_late_effort(b, beta, v), e1 / beta)
        assert_close(reward.reward_payment(b, beta, v), paid)
        assert_close(reward.reward_efficiency(beta, u, v, 1), efficiency)
        assert_close(reward.discrimination_gain(beta, u, v), 4 * efficiency / (v + v / u))
        assert_close(reward.asymptotic_gain(beta, v), 4 * e1 / paid / v)
        for a in (beta, 1 / beta):
            assert_close(weight.weight_effort(a, b, v), a / (1 + mp.mpf(a)) ** 2 * b * v)


@given(b=ANY_REWARD, one=ANY_EXPONENT, other=ANY_EXPONENT)
@example(b=1.0, one=1.0, other=1e-12)
def test_exponent_efforts_over_the_whole_domain(b, one, other):
    v2, v1 = sorted([one, other])
    with mp.workdps(120):
        ratio = mp.mpf(v1) / v2

        def excess(e):
            odds = (ratio * e) ** v1 / e**v2
            return odds / (1 + odds) ** 2 * b * v2 - e

        e2 = bisect_log(excess, b)
        assert_close(exponent.exponent_late_effort(b, v1, v2), e2)
        assert_close(exponent.exponent_early_effort(b, v1, v2), ratio * e2)


@given(b=ANY_REWARD, part=powers_of_ten(-30, 30) | ANY_EXPONENT, v=ANY_EXPONENT | st.just(1.0))
@example(b=1.0, part=1 - 2**-53, v=1.0)
@example(b=1.0, part=1.0, v=1 - 1e-12)
@example(b=1.0, part=3.0, v=0.999)
@example(b=2.0, part=0.0, v=0.5)
def test_nature_over_the_whole_domain(b, part, v):
    e0 = b * part
    with mp.workdps(120):
        e = bisect_log(lambda e: e**v * v * b * (e0 + e**v) - e * (e0 + 2 * e**v) ** 2, b)
        paid = 2 * earned(e, b, v, e0 + e**v)
        assert_close(nature.nature_effort(b, e0, v), e)
        assert_close(nature.nature_payment(b, e0, v), paid)
        if v < 1 or e0 < b:
            assert_close(nature.nature_efficiency(b, e0, 1, v, 1), 2 * e / paid)


@pytest.mark.parametrize(
    ("formula", "arguments", "name"),
    [
        (weight.weight_effort, (0, 1, 1), "a"),
        (exponent.exponent_late_effort, (1, 0.5, 0.75), "v2"),
        (reward.discrimination_gain, (0.5, 2, 1), "beta"),
        (nature.nature_efficiency, (1, 2, 1, 1, 1), "e0"),
    ],
)
def test_values_outside_the_domain_are_refused_by_name(formula, arguments, name):
    with pytest.raises(InputError, match=rf"\b{name}\b"):
        formula(*arguments)
