"""A formula on a million points, domain checks included, against hand-written NumPy."""

import math

import numpy as np
from scipy import special
from timing import best_times, report

from tscc_symbolic import Formula, formulas

POINTS = 1_000_000


def gain(beta, u, v):
    power = beta**v
    return 4 * power * (u * beta + 1) / ((u + 1) * (1 + power) * (1 + beta * power))


def identical_effort(n, b, e0):
    return ((n - 1) * b - 2 * e0 * n + np.sqrt((n - 1) ** 2 * b**2 + 4 * e0 * b * n)) / (2 * n**2)


def best_response(b, e0, others):
    rest = e0 + others
    return np.maximum(np.sqrt(b * rest) - rest, 0)


def termination_payment(effort, N, p, b, e0):
    masses = ((k, math.comb(N, k) * p**k * (1 - p) ** (N - k)) for k in range(1, N + 1))
    return sum(mass * k * b * effort / (e0 + k * effort) for k, mass in masses)


def main() -> None:
    rng = np.random.default_rng(0)
    unit, other_unit = rng.uniform(0.01, 1, (2, POINTS))
    large, other_large = rng.uniform(1, 10, (2, POINTS))
    counts = rng.integers(2, 100, POINTS)
    cases = [
        (formulas.discrimination_gain, gain, (large, other_large, unit)),
        (formulas.discrimination_gain, gain, (large, 2.0, 0.5)),
        (formulas.best_response, best_response, (large, unit, other_large)),
        (formulas.best_response, best_response, (4.0, 0.5, large)),
        (formulas.identical_effort, identical_effort, (counts, large, unit)),
        (formulas.identical_effort, identical_effort, (20, 1.0, unit)),
        (
            formulas.weight_effort,
            lambda a, b, v: a * b * v / (1 + a) ** 2,
            (large, other_large, unit),
        ),
        (formulas.weight_effort, lambda a, b, v: a * (b * v) / (1 + a) ** 2, (large, 1.0, 0.5)),
        (
            formulas.standard_payoff,
            lambda b, e, e0, others: b * e / (e0 + e + others) - e,
            (large, unit, other_unit, other_large),
        ),
        (
            formulas.earliest_n_probability,
            lambda N, n, p: special.betainc(N - n, n, 1 - p),
            (20, 8, unit),
        ),
        (
            formulas.standard_success,
            lambda e, e0, others: e / (e0 + e + others),
            (unit, other_unit, large),
        ),
        (formulas.termination_payment, termination_payment, (unit, 20, 0.3, 1.0, 0.5)),
        (formulas.termination_payment, termination_payment, (0.1, 20, unit, 1.0, 0.5)),
        (
            Formula("sqrt(x^2 + y) - x", given=["y > 0"], name="a user's formula"),
            lambda x, y: np.sqrt(x**2 + y) - x,
            (large, unit),
        ),
    ]
    for formula, by_hand, arguments in cases:
        np.testing.assert_allclose(formula(*arguments), by_hand(*arguments), rtol=1e-6, atol=1e-12)
        ours, theirs = best_times(
            lambda: formula(*arguments),  # noqa: B023
            lambda: by_hand(*arguments),  # noqa: B023
        )
        arrays = sum(np.ndim(argument) for argument in arguments)
        what = f"{formula.name}, {arrays} of {len(arguments)} arguments arrays, against NumPy"
        report(what, ours / theirs, 2, note=f"{ours * 1e3:.1f} ms and {theirs * 1e3:.1f} ms")


if __name__ == "__main__":
    main()
