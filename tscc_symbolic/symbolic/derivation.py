"""The steps that lead to a formula, kept for display."""

from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class Step:
    """A sentence, and the mathematics that it introduces."""

    text: str
    math: sp.Basic


class Derivation:
    """What a formula's function records while it works."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.printed: sp.Expr | None = None
        self.stable: sp.Expr | None = None

    def step(self, text: str, left: sp.Expr, right: sp.Expr) -> sp.Expr:
        """Record `left = right` under a sentence, and return `right`."""
        self.steps.append(Step(text, sp.Eq(left, right, evaluate=False)))
        return right
