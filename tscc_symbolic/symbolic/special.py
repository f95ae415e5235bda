"""Functions that SymPy lacks, for the forms that floats compute well."""

from typing import Any

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

__all__ = ["binomial_mass", "expm1", "gamma_above", "log1p", "poisson_mass"]


class binomial_mass(sp.Function):
    """The chance of `k` successes in `n` trials of chance `p`."""

    def _eval_rewrite_as_exp(self, k: sp.Expr, n: sp.Expr, p: sp.Expr, **_: Any) -> sp.Expr:
        return sp.binomial(n, k) * p**k * (1 - p) ** (n - k)


class poisson_mass(sp.Function):
    """The chance that a Poisson count with this `mean` is `k`."""

    def _eval_rewrite_as_exp(self, k: sp.Expr, mean: sp.Expr, **_: Any) -> sp.Expr:
        return sp.exp(-mean) * mean**k / sp.factorial(k)


class gamma_above(sp.Function):
    """The regularised upper incomplete gamma function Q(a, x)."""
