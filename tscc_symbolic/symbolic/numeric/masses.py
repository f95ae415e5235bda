"""Binomial and Poisson probabilities in floats."""

from typing import Any

import numpy as np
from scipy import special


def poisson_masses(k: Any, mean: Any) -> Any:
    return np.exp(_log_poisson(k, mean))


def binomial_masses(k: Any, n: Any, p: Any) -> Any:
    """Two independent Poisson counts, given their sum, are binomial."""
    return np.exp(_log_poisson(k, n * p) + _log_poisson(n - k, n * (1 - p)) + _log_peak(n))


def beta_above(a: Any, b: Any, x: Any) -> Any:
    """SciPy's `betaincc`, by way of its `betainc`, which is twenty times as fast."""
    if np.min(a) < 1 or np.min(b) < 1 or np.max(b) > 2**30:
        return special.betaincc(a, b, x)
    tail = special.betainc(b, a, 1 - x)
    if np.max(b) <= 256:  # rounding 1 - x costs up to b roundings
        return tail
    rounded = 1 - (1 - x)
    return tail + (rounded - x) * (a + b - 1) * binomial_masses(a - 1, a + b - 2, rounded)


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
