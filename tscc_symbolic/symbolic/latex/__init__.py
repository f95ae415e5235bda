"""LaTeX that needs only amsmath and amssymb, and that MathJax renders too.

A notation maps a symbol's name to its LaTeX. Other names are typeset by their spelling.
"""

import re
from collections.abc import Mapping, Sequence

import sympy as sp

from tscc_symbolic.symbolic import layout
from tscc_symbolic.symbolic.latex.arithmetic import fill
from tscc_symbolic.symbolic.latex.statements import RELATIONS, Printer
from tscc_symbolic.symbolic.latex.width import width
from tscc_symbolic.symbolic.root import Root, roots

Notation = Mapping[str, str] | None

_LINE = 310.0  # points: the article class's 345, less an equation number
_NARROW = 60.0  # a left-hand side up to this wide has the later lines aligned after it
_INDENT = 22.0


def latex(expr: sp.Basic, notation: Notation = None) -> str:
    """Any expression or condition, on one line. A root shows as its unknown."""
    return Printer(notation or {}).doprint(expr)


def display(expr: sp.Basic, notation: Notation = None, *, define: bool = True) -> str:
    """The body of a displayed equation: broken to fit the page, with its roots defined if asked."""
    notation = notation or {}
    defined = roots(expr)
    rows = [_broken(expr, notation)]
    if isinstance(expr, sp.Eq):
        cases = expr.rhs.args if isinstance(expr.rhs, sp.Piecewise) else [(expr.rhs, sp.true)]
        own = [value for value, _ in cases if isinstance(value, Root) and value.unknown == expr.lhs]
        if own:
            defined.remove(own[0])
            rows = [_implicit(expr.lhs, cases, notation)]
    for root in reversed(defined) if define else ():
        where = rf"\text{{where }} {latex(root.unknown, notation)} \text{{ solves}}"
        rows.append(_beside(where, _broken(root.equation, notation)))
    body = rows[0] if len(rows) == 1 else _environment("gathered", rows)
    return re.sub(r"(\\begin\{cases\}|\\\\(?:\[2ex\])?) | (?=\\end\{cases\})", "\\1\n", body)


def conditions_latex(conditions: Sequence[sp.Basic], notation: Notation = None) -> list[str]:
    """A domain's conditions, with bounds on one quantity chained."""
    return list(map(Printer(notation or {}).chain, layout.chains(conditions)))


def _implicit(left: sp.Expr, cases: Sequence[tuple], notation: Mapping[str, str]) -> str:
    """A quantity that is defined by its own equation, in one of its cases at least."""
    equations = [
        (value.equation if isinstance(value, Root) else sp.Eq(left, value, evaluate=False), test)
        for value, test in cases
    ]
    if len(equations) == 1:
        return _broken(equations[0][0], notation)
    return Printer(notation, _LINE - _INDENT).cases(equations)


def _beside(first: str, second: str) -> str:
    fits = "\n" not in first + second and width(first + second) + 10 <= _LINE
    return rf"{first} \quad {second}" if fits else f"{first} \\\\\n{second}"


def _broken(expr: sp.Basic, notation: Mapping[str, str]) -> str:
    whole = latex(expr, notation)
    if width(whole) <= _LINE:
        return whole
    left = latex(expr.lhs, notation) if expr.is_Relational else ""
    if left and width(left) <= _NARROW:
        room = _LINE - width(left) - _INDENT
        right = Printer(notation, room - _INDENT).doprint(expr.rhs)
        first, *later = fill(right, room)
        first = f"{left} &{RELATIONS[expr.rel_op]} {first}"
    else:
        first, *later = fill(Printer(notation, _LINE - 3 * _INDENT).doprint(expr), _LINE - _INDENT)
        first = f"&{first}"
    if not later:
        return first.replace("&", "", 1)
    return _environment("aligned", [first, *(rf"&\quad {line}" for line in later)])


def _environment(name: str, rows: Sequence[str]) -> str:
    body = " \\\\\n".join(rows)
    return f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"
