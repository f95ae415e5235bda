"""Formulas as LaTeX source: snippets to paste, or a document that needs amsmath and amssymb."""

import re
from collections.abc import Sequence

from tscc_symbolic.formulas.topics import topics
from tscc_symbolic.reports.formula_entry import printed_latex, remarks, signature
from tscc_symbolic.symbolic.formula import Formula

_OPENING = r"""\documentclass{article}
\usepackage{amsmath}
\usepackage{amssymb}
\setlength{\parindent}{0pt}
\setlength{\emergencystretch}{4em}
\raggedbottom

\begin{document}

\begin{center}
{\Large Formulas of timeliness-sensitive crowdsensing contests}\\[1ex]
Derived by \texttt{tscc-symbolic}. Equation numbers are those of arXiv:1710.01918.
\end{center}"""
_SPECIAL = {
    **{character: "\\" + character for character in "#%&_"},
    **{character: f"${character}$" for character in "<>"},
    "^": r"\^{}",
}


def snippet(formula: Formula, *, derivation: bool) -> str:
    """A numbered equation, under a comment that says where it is from."""
    return f"% {formula.name}, {formula.source}\n{_equations(formula, derivation, 'equation')}"


def document(formulas: Sequence[Formula], *, derivation: bool) -> str:
    """A whole document, with the formulas under the headings of their topics."""
    blocks = [_OPENING]
    for title, members in topics().items():
        if chosen := [formula for formula in members if formula in formulas]:
            blocks.append(rf"\section{{{title}}}")
            blocks += [_entry(formula, derivation) for formula in chosen]
    return "\n\n".join([*blocks, r"\end{document}"])


def _entry(formula: Formula, derivation: bool) -> str:
    heading = _prose(f"`{signature(formula)}`")
    lines = [
        rf"\subsubsection*{{\raggedright\mdseries {heading}}}",
        _prose(f"{formula.summary} Source: {formula.source}."),
        *[""] * derivation,
        _equations(formula, derivation, "equation*"),
        _prose(remarks(formula)),
    ]
    if printed := printed_latex(formula):
        lines += ["The paper prints", _displayed(printed, "equation*")]
    return "\n".join(lines)


def _equations(formula: Formula, derivation: bool, environment: str) -> str:
    """The formula, after the steps that lead to it if they are wanted."""
    result = formula.latex()
    steps = [(step.text, step.latex()) for step in formula.derivation] if derivation else []
    if not steps:
        return _displayed(result, environment)
    if steps[-1][1] != result:
        steps.append(("In sum", result))
    environments = ["equation*"] * (len(steps) - 1) + [environment]
    return "\n".join(
        f"{_prose(text)}:\n{_displayed(math, around)}"
        for (text, math), around in zip(steps, environments, strict=True)
    )


def _displayed(math: str, environment: str) -> str:
    return f"\\begin{{{environment}}}\n{math}\n\\end{{{environment}}}"


def _prose(text: str) -> str:
    """Words as LaTeX: `$...$` stays mathematics, and backticks enclose code."""

    def typeset(match: re.Match) -> str:
        if match["code"]:
            code = re.sub("[_^]", lambda special: rf"\char{ord(special[0])}{{}}", match["code"])
            return rf"\texttt{{{code}}}"
        return _SPECIAL.get(match[0], match[0])

    typeset_text = re.sub(r"\$[^$]*\$|`(?P<code>[^`]+)`|.", typeset, text)
    return re.sub(r"\b(eqs?\.) ", r"\1~", typeset_text)
