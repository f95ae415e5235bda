"""Binomial and Poisson counts: their masses in floats, and finding them in a sum's term."""

from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from scipy import special

from tscc_symbolic.symbolic.special import binomial_mass, poisson_mass


class Law(NamedTuple):
    """A term as `mass * rest`. The variance is infinite when the mass is no known law's."""

    mass: sp.Expr
    rest: sp.Expr
    mean: sp.Expr
    variance: sp.Expr


def split_law(term: sp.Expr, index: sp.Symbol) -> Law:
    """Write `term` as a binomial or Poisson mass times a rational function of `index`."""
    factors = sp.Mul.make_args(_with_mass(term, index))
    masses, others = sp.sift(
        factors, lambda f: isinstance(f, binomial_mass | poisson_mass) and f.has(index), binary=True
    )
    rest = sp.Mul(*others)
    if len(masses) == 1 and rest.is_rational_function(index):
        count, *parameters = masses[0].args
        mean = sp.Mul(*parameters)
        variance = mean * (1 - parameters[1]) if len(parameters) == 2 else mean
        if not sp.Tuple(count - index, *parameters).has(index):
            return Law(masses[0], rest, mean - (count - index), variance)
    return Law(sp.S.One, term, sp.S.Zero, sp.oo)


def _with_mass(term: sp.Expr, index: sp.Symbol) -> sp.Expr:
    """`term` with a mass that is written out in powers and factorials gathered into one factor."""
    powers, others = sp.sift(
        sp.Mul.make_args(term), lambda f: bool(f.is_Pow and f.exp.has(index)), binary=True
    )
    slopes = [power.exp.diff(index) for power in powers]
    if not set(slopes) <= {1, -1}:
        return term
    rising = sp.Mul(*(f.base for f, slope in zip(powers, slopes, strict=True) if slope == 1))
    falling = sp.Mul(*(f.base for f, slope in zip(powers, slopes, strict=True) if slope == -1))
    for factor in (other for other in others if other.has(index)):
        if isinstance(factor, sp.binomial) and sp.expand(rising + falling) == 1:
            trials, count = factor.args
            mass, owed = binomial_mass(count, trials, rising), [falling**-trials]
        elif isinstance(1 / factor, sp.factorial):
            (count,) = (1 / factor).args
            mass, owed = poisson_mass(count, rising / falling), [sp.exp(rising / falling)]
        else:
            continue
        left = [f.base ** (f.exp - slope * count) for f, slope in zip(powers, slopes, strict=True)]
        return mass * sp.powsimp(sp.Mul(*others, *left, *owed) / factor, combine="exp")
    return term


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
