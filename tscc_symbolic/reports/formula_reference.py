"""The formula reference, docs/formulas.md, written from the catalogue."""

import re

from tscc_symbolic.formulas.topics import topics
from tscc_symbolic.reports.formula_entry import printed_latex, remarks, signature
from tscc_symbolic.symbolic.formula import Formula

_INTRODUCTION = """\
# Formula reference

This page is generated from the formulas themselves. Sources are the equation numbers of the paper,
and [the model](model.md) explains the notation.

```pycon
>>> from tscc_symbolic.formulas import discrimination_gain as gain
>>> gain(beta=[1, 1.5, 2], u=2, v=1)
array([1.        , 0.98461538, 0.88888889])
>>> import mpmath
>>> mpmath.nstr(gain.evalf(30, beta="3/2", u=2, v=1), 30)
'0.984615384615384615384615384615'
>>> print(gain.latex())
\\mathcal{G} = \\frac{4 \\beta^v (\\beta u + 1)}{(u + 1) (1 + \\beta^v) (1 + \\beta^{v + 1})}

```

| a formula's | gives |
|---|---|
| call | a float, or an array if an argument is a list or an array. NaN, or a value outside the domain, raises `InputError` |
| `evalf(digits, ...)` | an mpmath number at one point, to at most 10,000 digits. Text such as `"3/2"` is exact |
| `unchecked(...)` | the value in bare floats, for inner loops: neither domain nor accuracy is checked |
| `latex()` | the equation, broken to fit a page |
| `expr`, `at(...)` | the SymPy expression, and that with values or expressions for some symbols |
| `name`, `summary`, `source`, `lhs`, `symbols`, `domain` | what the entries below show |
| `derivation` | the steps, each with `text`, `math` and `latex()` |
| `printed` | the paper's form where it differs, else `None` |
| `stable` | the equal form that floats compute, where there is one, else `None` |

`tscc.formulas.catalog()` maps each name to its formula. `tscc.Formula(expr, given=[...], name="f")`
makes one of your own from text or SymPy, with its arguments in alphabetical order.

**Accuracy.** A call is right to 1e-10 relative, across the whole domain. It carries a first-order
bound on its rounding error through every operation, and computes again in Arb ball arithmetic any
point whose bound exceeds 6e-11. That takes care of cancellation, overflow and underflow, in your
own formulas too, though such points are far slower. A value beyond the range of floats comes back
as 0 or infinity; `evalf` gives it in full. A function that the package does not know, such as a
Bessel function, is left to SymPy, one point at a time. A sum may have two million terms that matter;
binomial and Poisson sums visit only the counts that have any mass."""


def formula_reference() -> str:
    """The page, as Markdown whose mathematics GitHub renders."""
    grouped = topics()
    contents = "\n".join(f"- [{title}](#{_anchor(title)})" for title in grouped)
    blocks = [_INTRODUCTION, contents]
    for title, formulas in grouped.items():
        blocks += [f"## {title}", *map(_entry, formulas)]
    return "\n\n".join(blocks) + "\n"


def _entry(formula: Formula) -> str:
    blocks = [
        f"### `{signature(formula)}`",
        _prose(f"{formula.summary} Source: {formula.source}."),
        _fenced(formula.latex()),
        _prose(remarks(formula)),
    ]
    if printed := printed_latex(formula):
        blocks += ["The paper prints", _fenced(printed)]
    return "\n\n".join(blocks)


def _fenced(math: str) -> str:
    return f"```math\n{math}\n```"


def _prose(text: str) -> str:
    return re.sub(r"\$([^$]+)\$", r"$`\1`$", text)


def _anchor(title: str) -> str:
    return title.lower().replace(",", "").replace(" ", "-")
