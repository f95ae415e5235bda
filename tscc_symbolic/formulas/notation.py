"""The paper's symbols, and how it typesets them.

Symbols are real or integer and nothing more. Signs belong in a formula's domain, where the prover
sees them and SymPy cannot simplify them away.
"""

from collections.abc import Callable, Sequence

import sympy as sp

from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.formula import Formula, derived

NOTATION: dict[str, str] = {}


def symbol(name: str, latex: str | None = None, *, integer: bool = False) -> sp.Symbol:
    """A symbol under its Python name, typeset as `latex`."""
    if latex is not None and NOTATION.setdefault(name, latex) != latex:
        raise ValueError(f"{name} is already typeset as {NOTATION[name]}")
    return sp.Symbol(name, integer=True) if integer else sp.Symbol(name, real=True)


def formula(
    *symbols: sp.Symbol, lhs: sp.Basic, source: str, given: Sequence[sp.Basic]
) -> Callable[[Callable[[Derivation], sp.Expr]], Formula]:
    """Declare a formula in the paper's notation. `symbols` are its arguments, in order."""
    return derived(*symbols, lhs=lhs, source=source, given=given, notation=NOTATION)


b = symbol("b")
e = symbol("e", "e_i")
e0 = symbol("e0", "e_0")
b_j = symbol("b_j", "b_j")
e_j = symbol("e_j", "e_j")
others = symbol("others", "E_{-i}")
a = symbol("a")
v = symbol("v")
w = symbol("w")
w1 = symbol("w1", "w_1")
w2 = symbol("w2", "w_2")
p = symbol("p")
N = symbol("N", integer=True)
n = symbol("n", integer=True)
k = symbol("k", integer=True)

effort = symbol("effort", "e^*")
payment = symbol("payment", "R")
utility = symbol("utility", r"\mathcal{U}")
efficiency = symbol("efficiency", r"\mathcal{E}")
gain = symbol("gain", r"\mathcal{G}")
