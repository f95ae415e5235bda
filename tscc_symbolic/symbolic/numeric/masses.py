"""Binomial and Poisson probabilities in floats."""

from typing import Any

import numpy as np
from scipy import special

_DEEP = 1e-200
_FEW = 40


def poisson_masses(k: Any, mean: Any) -> Any:
    return np.exp(_log_poisson(k, mean))


def binomial_masses(k: Any, n: Any, p: Any) -> Any:
    if np.all(n <= _FEW):
        masses = special.binom(n, k) * p**k * (1 - p) ** (n - k)
        if np.all(masses > _DEEP):
            return masses
    # Two independent Poisson counts, given their sum, are binomial.
    return np.exp(_log_poisson(k, n * p) + _log_poisson(n - k, n * (1 - p)) + _log_peak(n))


def beta_above(a: Any, b: Any, x: Any) -> Any:
    """The upper tail of the beta law: for whole a and b, the chance of under `a` successes."""
    tail = _scipy_beta_above(a, b, x)
    # SciPy's sum of a few masses underflows too soon, and is wrong below about 1e-260.
    if np.any(tail < _DEEP) and np.any(a <= _FEW):
        tail, a, b, x = np.broadcast_arrays(tail, a, b, x)
        deep = (tail < _DEEP) & (a <= _FEW) & (a == np.floor(a)) & (x < 1)
        tail = tail.copy()
        tail[deep] = _few_successes(a[deep], b[deep], x[deep])
    return tail[()]


def _scipy_beta_above(a: Any, b: Any, x: Any) -> Any:
    """`betaincc`, where possible by way of `betainc`, which is twenty times as fast."""
    slow = (a < 1) | (b < 1) | (b > 2**30)
    tail = special.betainc(b, a, 1 - x)
    if np.any(b > 256):  # rounding 1 - x costs up to b roundings
        rounded = 1 - (1 - x)
        tail = tail + (rounded - x) * (a + b - 1) * binomial_masses(a - 1, a + b - 2, rounded)
    return np.where(slow, special.betaincc(a, b, x), tail) if np.any(slow) else tail


def _few_successes(a: Any, b: Any, x: Any) -> Any:
    """The masses of 0 to a - 1 successes, added by Horner's rule as multiples of the last."""
    odds, total = (1 - x) / x, np.ones_like(x)
    for k in range(1, int(a.max(initial=0))):
        total = np.where(k < a, 1 + total * odds * (k / (a + b - k)), total)
    return total * binomial_masses(a - 1, a + b - 1, x)


def _log_poisson(k: Any, mean: Any) -> Any:
    """Loader's saddle-point form, which subtracts no huge logarithms."""
    gap = k - mean
    log_ratio = np.where(2 * k < mean, np.log(k) - np.log(mean), np.log1p(gap / mean))
    deviance = np.where(k == 0, mean, np.maximum(k * log_ratio - gap, 0))
    return np.where(mean < 0, np.nan, np.where(k < 0, -np.inf, -deviance - _log_peak(k)))


def _log_peak(k: Any) -> Any:
    """log(k! e^k / k^k), by Stirling's series from 30 on."""
    x = 1 / (k * k)
    series = (1 / 12 - x * (1 / 360 - x * (1 / 1260 - x / 1680))) / k
    small = np.minimum(k, 30)
    direct = special.gammaln(small + 1) - special.xlogy(small, small) + small
    return np.where(k < 30, direct, np.log(2 * np.pi * k) / 2 + series)
