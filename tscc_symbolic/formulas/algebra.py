"""The steps of algebra that derivations take, where `solve` and `simplify` would be slow."""

import sympy as sp

from tscc_symbolic.formulas.notation import e0


def linear_root(expr: sp.Expr, unknown: sp.Symbol) -> sp.Expr:
    """The zero of a fraction whose numerator is linear in `unknown`."""
    slope, constant = sp.Poly(sp.numer(sp.together(expr)), unknown).all_coeffs()
    return -constant / slope


def larger_root(expr: sp.Expr, unknown: sp.Symbol) -> sp.Expr:
    """The larger zero of a quadratic in `unknown` that opens upwards."""
    square, linear, constant = sp.Poly(expr, unknown).all_coeffs()
    middle, discriminant = (
        sp.collect(sp.expand(x), e0, sp.factor)
        for x in (-linear, linear**2 - 4 * square * constant)
    )
    return (middle + sp.sqrt(discriminant)) / (2 * square)


def tidy(expr: sp.Expr) -> sp.Expr:
    """One fraction in lowest terms, for an expression whose symbols are all positive."""
    positive = {x: sp.Dummy(x.name, positive=True) for x in expr.free_symbols}
    split = sp.expand_power_base(sp.expand_power_exp(expr.xreplace(positive)))
    joined = sp.powsimp(sp.factor(split), deep=True, combine="exp")
    return joined.xreplace({dummy: x for x, dummy in positive.items()})
