"""What the claims about the two-contributor contests of Appendices II and III share."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from tscc_symbolic.formulas.two_players import Duel, Pair, e1, e2
from tscc_symbolic.prover.rules.basic import All, Holds
from tscc_symbolic.prover.statement import Statement
from tscc_symbolic.symbolic.formula import Formula
from tscc_symbolic.symbolic.root import unfold


def at_root(quantity: Formula | sp.Expr) -> sp.Expr:
    """A quantity with no closed form, in terms of the unknown of its defining equation."""
    return unfold(quantity.expr if isinstance(quantity, Formula) else quantity)[0]


def printed(formula: Formula) -> sp.Expr:
    """The paper's form of a formula that it misprints."""
    if formula.printed is None:
        raise ValueError(f"{formula.name} carries no printed form")
    return at_root(formula.printed)


def stationary(duel: Duel, efforts: Pair = (e1, e2)) -> list[sp.Basic]:
    """Positive efforts at which both marginal payoffs vanish: by eq. (73), an equilibrium."""
    vanish = (sp.Eq(slope, 0, evaluate=False) for slope in duel.slopes(efforts))
    return list(dict.fromkeys([*(effort > 0 for effort in efforts), *vanish]))


def only_equilibrium(
    duel: Duel,
    efforts: Pair,
    solution: sp.Basic,
    *,
    given: Sequence[sp.Basic],
    where: Sequence[sp.Basic] = (),
    hints: Sequence[Any] = (),
    example: Mapping[str, Any],
) -> Statement:
    """Without nature, `efforts` are an equilibrium, and every equilibrium meets `solution`.

    `where` defines any unknown that `efforts` hold.
    """
    zero = sp.S.Zero
    early = [duel.payoffs((own, zero))[0] for own in (e1, e1 / 2)]
    late = [duel.payoffs((zero, own))[1] for own in (e2, e2 / 2)]
    return All(
        Holds(
            sp.And(*stationary(duel, efforts)),
            given=[*given, *where],
            example=example,
            text="At these efforts both marginal payoffs vanish",
        ),
        Holds(
            solution,
            given=[*given, *stationary(duel)],
            hints=hints,
            example=example,
            text="They vanish nowhere else",
        ),
        Holds(
            (early[0] < early[1]) & (late[0] < late[1]),
            given=[*given, e1 > 0, e2 > 0],
            text="Nobody stays out, for the other would then do better with half the effort",
        ),
        text="There is exactly one equilibrium",
    )
