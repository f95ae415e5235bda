"""The numbers of formulas that nobody has tuned, against mpmath."""

import math
import random

import mpmath as mp
import pytest
import sympy as sp

from tests.formulas.points import points
from tests.formulas.reference import agrees
from tests.symbolic.expressions import random_text
from tscc_symbolic import Formula, InputError, SolverError

x, p = sp.symbols("x p", real=True)
k, n = sp.symbols("k n", integer=True)
BINOMIAL = sp.binomial(n, k) * p**k * (1 - p) ** (n - k)


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [
        ("(1 - (1 - x)^5) / x", 1e-17, 5),
        ("(exp(x) - 1) / x", 1e-300, 1),
        ("log(1 + x) / x", 1e-20, 1),
        ("sqrt(x^2 + 1) - x", 1e200, 5e-201),
        ("exp(x) / (1 + exp(x))", 1e4, 1),
        ("log(exp(-x) + exp(-2*x))", 1e3, -1e3),
        ("(x + 1)^2 - x^2 - 2*x", 1e100, 1),
        ("(x + 1)^2 - x^2 - 2*x - 1", 0.1, 0),
        ("(1 + 1/x)^x", 1e18, math.e),
        ("x^2", 1e200, math.inf),
        ("x^2", 1e-200, 0),
    ],
)
def test_cancellation_overflow_and_underflow(text, at, expected):
    assert Formula(text)([at, 1])[0] == pytest.approx(expected, rel=1e-10, abs=0)


def check_random_formula(seed):
    """Check it wherever it has a value, and count those points."""
    try:
        formula = Formula(random_text(random.Random(seed), 4))
    except InputError:
        return 0
    checked = 0
    for point in points(formula, 4, extreme=True, seed=seed):
        if any(value and not 1e-45 < abs(value) < 1e45 for value in point.values()):
            continue
        try:
            value = formula(**point)
        except InputError:
            continue
        assert agrees(formula, point, value, bits=4000), (formula, point, value)
        checked += 1
    return checked


def test_random_formulas():
    assert sum(map(check_random_formula, range(60))) > 100


@pytest.mark.parametrize(
    "name",
    [
        "sin",
        "cos",
        "tan",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "erf",
        "erfc",
        "gamma",
        "factorial",
        "floor",
        "sign",
    ],
)
def test_functions_of_an_inexact_argument(name):
    formula = Formula(getattr(sp, name)(x / 3))
    for at in (1e-9, 1.0, 3.0, 3 * math.pi, 1.5 * math.pi, -8.9999999, 60.0):
        with mp.workdps(60):
            expected = float(getattr(mp, name)(mp.mpf(at) / 3))
        assert formula(at) == pytest.approx(expected, rel=1e-10, abs=0)


def test_a_case_that_does_not_hold_is_not_evaluated():
    sinc = Formula(sp.Piecewise((1, sp.Eq(x, 0)), (sp.sin(x) / x, x > -1)))
    assert sinc([0, 1]).tolist() == [1, math.sin(1)]
    with pytest.raises(InputError, match="x = -2"):
        sinc(-2)


def test_an_unknown_function_is_left_to_sympy():
    assert Formula(sp.besselj(0, x))([0, 2]) == pytest.approx([1, float(mp.besselj(0, 2))])
    assert Formula(sp.Integral(sp.exp(-(p**2)), (p, 0, x)))(1) == pytest.approx(0.746824132812427)


@pytest.mark.parametrize(
    "rest", [k * (n - k), 1 / (k + x), 1 / (k - x), 1 / ((k - x) ** 2 + 1), (k / x) ** 900]
)
def test_a_binomial_mean_of_any_function(rest):
    formula, point = Formula(sp.Sum(BINOMIAL * rest, (k, 0, n))), {"n": 380, "p": 0.5}
    point |= {"x": 190.25} if rest.has(x) else {}
    assert agrees(formula, point, formula(**point))


def test_nested_sums_broadcast():
    j = sp.Symbol("j", integer=True)
    formula = Formula(sp.Sum(x, (j, 1, k), (k, 1, n)))
    assert formula([[0], [3], [4]], [1, 2]).tolist() == [[0, 0], [6, 12], [10, 20]]
    assert formula([3, 3], 1).tolist() == [6, 6]


def test_sums_of_any_length():
    assert Formula(sp.Sum(BINOMIAL * k, (k, 0, n)))(10**15, 0.25) == pytest.approx(0.25e15, 1e-10)
    squares = Formula(sp.Sum(k**2, (k, 1, n)))
    assert squares([0, 3, 1000]).tolist() == [0, 14, 333_833_500]
    with pytest.raises(SolverError, match="2,000,000 terms"):
        squares(10**9)
    assert Formula(sp.Sum(x**k, (k, 0, sp.oo)))(0.5) == pytest.approx(2)
