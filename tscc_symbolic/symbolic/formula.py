"""A formula is written once; its LaTeX, its numbers and the claims about it come from that."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy as sp

from tscc_symbolic.symbolic.derivation import Derivation, Step


class Formula:
    """An expression with its domain."""

    def __init__(self, expr: sp.Expr, *, given: Sequence[sp.Basic] = ()) -> None:
        self.name, self.summary, self.source, self.lhs = "f", "", "", sp.Symbol("f")
        self.notation: Mapping[str, str] = {}
        self.symbols = {s.name: s for s in sorted(expr.free_symbols, key=str)}
        self.domain = tuple(given)
        self._derive: Callable[[Derivation], sp.Expr] = lambda _: expr

    @cached_property
    def _derived(self) -> tuple[sp.Expr, Derivation]:
        work = Derivation()
        return self._derive(work), work

    @cached_property
    def expr(self) -> sp.Expr:
        return self._derived[0]

    @property
    def printed(self) -> sp.Expr | None:
        """The paper's form where it differs, else None."""
        return self._derived[1].printed

    @property
    def stable(self) -> sp.Expr | None:
        """The form used with floats, where `expr` would cancel or overflow."""
        return self._derived[1].stable

    @property
    def derivation(self) -> Sequence[Step]:
        return tuple(self._derived[1].steps)

    def at(self, **values: Any) -> sp.Expr:
        """The expression with the named symbols replaced, all at once."""
        return self.expr.subs({self.symbols[k]: v for k, v in values.items()}, simultaneous=True)

    @cached_property
    def unchecked(self) -> Callable[..., Any]:
        """The bare NumPy function of positional floats, for inner loops."""
        form = self.expr if self.stable is None else self.stable
        return sp.lambdify(list(self.symbols.values()), form, ["scipy", "numpy"], cse=True)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.unchecked(*args, **kwargs)


def derived(
    *symbols: sp.Symbol,
    lhs: sp.Basic,
    source: str,
    given: Sequence[sp.Basic],
    notation: Mapping[str, str],
) -> Callable[[Callable[[Derivation], sp.Expr]], Formula]:
    """Make a Formula of the function that derives it, which runs on first use."""

    def define(derive: Callable[[Derivation], sp.Expr]) -> Formula:
        formula = Formula(sp.S.Zero, given=given)
        formula.name, formula.summary = derive.__name__, derive.__doc__ or ""
        formula.lhs, formula.source, formula.notation = lhs, source, notation
        formula.symbols = {s.name: s for s in symbols}
        formula._derive = derive
        return formula

    return define
