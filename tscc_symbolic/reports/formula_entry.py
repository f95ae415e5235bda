"""What the LaTeX document and the reference page both say about a formula."""

import sympy as sp

from tscc_symbolic.formulas.notation import NOTATION
from tscc_symbolic.symbolic.formula import Formula
from tscc_symbolic.symbolic.latex import conditions_latex, display, latex
from tscc_symbolic.symbolic.latex_names import name_latex


def signature(formula: Formula) -> str:
    return f"{formula.name}({', '.join(formula.symbols)})"


def remarks(formula: Formula) -> str:
    """The domain, and the symbols that their arguments' names do not give away.

    As in summaries and steps, `$...$` is mathematics and backticks enclose code.
    """
    symbols = formula.symbols.items()
    conditions = [f"${condition}$" for condition in conditions_latex(formula.domain, NOTATION)]
    conditions += [rf"${latex(s, NOTATION)} \in \mathbb{{Z}}$" for _, s in symbols if s.is_integer]
    renamed = [
        f"`{name}` is ${latex(symbol, NOTATION)}$"
        for name, symbol in symbols
        if not latex(symbol, NOTATION).startswith(name_latex(name))
    ]
    sentences = {"Domain:": "; ".join(conditions), "Here": ", ".join(renamed)}
    return " ".join(f"{lead} {rest}." for lead, rest in sentences.items() if rest)


def printed_latex(formula: Formula) -> str | None:
    """The equation as the paper prints it, where that differs."""
    if formula.printed is None:
        return None
    return display(sp.Eq(formula.lhs, formula.printed, evaluate=False), NOTATION, define=False)
