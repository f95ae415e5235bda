"""The formulas of the inner loops and their derivatives, as straight-line NumPy code.

Their arrays are so small that the calls between the operations cost more than the arithmetic.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import sympy as sp
from scipy import special
from sympy.codegen.cfunctions import expm1

from tscc_symbolic.formulas.notation import Formula


@cache
def compiled(formula: Formula) -> Callable[..., Any]:
    """The formula's main case, which is the first if it has several."""
    return _compile(formula, _main_case(formula))


@cache
def complement(formula: Formula) -> Callable[..., Any]:
    """1 minus a formula that is a chance, without cancellation where the chance is near 1."""
    form = _main_case(formula)
    if isinstance(form, sp.exp):
        return _compile(formula, -expm1(form.exp))
    if form.func.__name__ == "gamma_above":
        return _compile(formula, sp.Function("gamma_below")(*form.args))
    a, b, start, _ = form.args
    return _compile(formula, sp.Function("beta_below")(a, b, start))


@cache
def with_slopes(formula: Formula, *names: str) -> Callable[..., Any]:
    """A function that gives the formula's value and then its derivatives."""
    form = _main_case(formula)
    slopes = [sp.diff(form, formula.symbols[name]) for name in names]
    return _compile(formula, [form, *map(sp.factor_terms, slopes)])


def _main_case(formula: Formula) -> sp.Expr:
    form = formula.expr if formula._stable is None else formula._stable
    return form.args[0].expr if isinstance(form, sp.Piecewise) else form


def _compile(formula: Formula, expressions: Any) -> Callable[..., Any]:
    functions = {
        "betainc_regularized": _beta_above,
        "beta_below": special.betainc,
        "gamma_above": special.gammaincc,
        "gamma_below": special.gammainc,
    }
    return sp.lambdify(list(formula.symbols.values()), expressions, [functions, np], cse=True)


def _beta_above(a: float, b: float, x: Any, one: int) -> Any:
    """The upper tail of the beta law, some fifteen times faster than `special.betaincc`."""
    above = one - special.betainc(a, b, x)
    small = above < 1e-3
    if isinstance(above, float):
        return special.betainc(b, a, one - x) if small else above
    if np.count_nonzero(small):
        above[small] = special.betainc(b, a, one - x[small])
    return above
