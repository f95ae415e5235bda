"""Real arithmetic as SMT-LIB text. z3 reads the very text that is exported for other solvers."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal

import z3
from flint import fmpq

from tscc_symbolic.prover.ratio import Polynomial

TRUE, FALSE = "true", "false"

Answer = Literal["sat", "unsat", "unknown"]

_recorded: ContextVar[list[str] | None] = ContextVar("recorded", default=None)
_local = threading.local()  # a z3 context serves one thread


def number(value: fmpq) -> str:
    size = f"{abs(value.p)}.0" if value.q == 1 else f"(/ {abs(value.p)}.0 {value.q}.0)"
    return f"(- {size})" if value < 0 else size


def term(polynomial: Polynomial) -> str:
    products = []
    for powers, coefficient in polynomial.terms():
        factors = [f"x{index}" for index, n in enumerate(powers) if n for _ in range(n)]
        if coefficient != 1 or not factors:
            factors.insert(0, number(coefficient))
        products.append(_apply("*", factors))
    return _apply("+", products or ["0.0"])


def negation(formula: str) -> str:
    if formula.startswith("(not "):
        return formula[5:-1]
    return {TRUE: FALSE, FALSE: TRUE}.get(formula) or f"(not {formula})"


def conjunction(formulas: Iterable[str]) -> str:
    return _join("and", formulas, TRUE, FALSE)


def disjunction(formulas: Iterable[str]) -> str:
    return _join("or", formulas, FALSE, TRUE)


def parity(formulas: list[str]) -> str:
    """An odd number of the formulas hold."""
    return _apply("xor", formulas) if formulas else FALSE


def _join(operator: str, formulas: Iterable[str], neutral: str, decisive: str) -> str:
    kept = {}
    for formula in formulas:  # lazily, so that nothing after a decisive one is translated
        if formula == decisive:
            return decisive
        if formula != neutral:
            kept[formula] = None
    return _apply(operator, list(kept) or [neutral])


def _apply(operator: str, operands: list[str]) -> str:
    return f"({operator} {' '.join(operands)})" if operands[1:] else operands[0]


@contextmanager
def recording() -> Iterator[list[str]]:
    """Collect each problem that z3 finds unsatisfiable, which is all that proofs take from it."""
    problems: list[str] = []
    token = _recorded.set(problems)
    try:
        yield problems
    finally:
        _recorded.reset(token)


def solve(problem: str, seconds: float, attempt: int = 0) -> tuple[Answer, Any]:
    """Ask a fresh solver; a model comes with "sat". Each `attempt` orders the variables anew."""
    if not hasattr(_local, "context"):
        _local.context = z3.Context()
    solver = z3.Tactic("qfnra-nlsat", _local.context).solver()
    solver.set(timeout=max(1, int(1000 * seconds)), ctrl_c=False)
    if attempt > 2:
        solver.set(shuffle_vars=True, seed=attempt)
    elif attempt:
        solver.set(variable_ordering_strategy=attempt)
    solver.from_string(problem)
    result = solver.check()
    if result == z3.sat:
        return "sat", solver.model()
    if result != z3.unsat:
        return "unknown", None
    if (problems := _recorded.get()) is not None:
        problems.append(f"(set-logic QF_NRA)\n(set-info :status unsat)\n{problem}\n(check-sat)\n")
    return "unsat", None


def approximately(model: Any) -> dict[int, fmpq]:
    """A model's values by the index of their variable, with irrational ones rounded."""
    values = {int(x.name()[1:]): model[x] for x in model.decls() if not x.arity()}
    return {
        index: fmpq((value if z3.is_rational_value(value) else value.approx(30)).as_string())
        for index, value in values.items()
    }
