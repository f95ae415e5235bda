"""The formulas of the inner loops and their derivatives, as straight-line NumPy code.

Their arrays are so small that the calls between the operations cost more than the arithmetic.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import sympy as sp
from scipy import special

from tscc_symbolic.symbolic.formula import Formula


@cache
def compiled(formula: Formula) -> Callable[..., Any]:
    """The formula's main case, which is the first if it has several."""
    form = formula.expr if formula.stable is None else formula.stable
    if isinstance(form, sp.Piecewise):
        form = form.args[0].expr
    return _compile(formula, form)


@cache
def with_slopes(formula: Formula, *names: str) -> Callable[..., Any]:
    """A function that gives the formula's value and then its derivatives."""
    slopes = [sp.factor(sp.diff(formula.expr, formula.symbols[name])) for name in names]
    return _compile(formula, [formula.expr, *slopes])


@cache
def slope(formula: Formula, name: str, *, relative: bool = False) -> Callable[..., Any]:
    """The formula's derivative, or that of its logarithm."""
    derivative = sp.diff(formula.expr, formula.symbols[name])
    return _compile(formula, sp.powsimp(derivative / formula.expr) if relative else derivative)


def _compile(formula: Formula, expressions: Any) -> Callable[..., Any]:
    functions = {"betainc_regularized": _beta_above, "gamma_above": special.gammaincc}
    return sp.lambdify(list(formula.symbols.values()), expressions, [functions, np], cse=True)


def _beta_above(a: float, b: float, x: Any, one: int) -> Any:
    """The upper tail of the beta law, some fifteen times faster than `special.betaincc`."""
    above = one - special.betainc(a, b, x)
    small = above < 1e-3
    if isinstance(above, float):
        return special.betainc(b, a, one - x) if small else above
    if small.any():
        above[small] = special.betainc(b, a, one - x[small])
    return above
