"""A tree of steps as terminal text, and as Markdown for Jupyter and GitHub."""

import textwrap

from tscc_symbolic.formulas.notation import NOTATION
from tscc_symbolic.prover.proof import Point, Step
from tscc_symbolic.prover.witness import show_point
from tscc_symbolic.symbolic.latex import Notation, conditions_latex, latex
from tscc_symbolic.symbolic.text import conditions_text, text


def wrapped(words: str, width: int = 80, indent: int = 0) -> str:
    return textwrap.fill(
        words,
        width,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )


def point_text(point: Point) -> str:
    return ", ".join(map(text, show_point(point)))


def step_text(step: Step, width: int = 80, indent: int = 0) -> str:
    """The step and all below it, indented by depth and wrapped to `width`."""
    lines = []
    for depth, s in step.walk():
        given = f", given {conditions_text(s.given)}" if s.given else ""
        lines.append(
            wrapped(f"{s.text} {', '.join(map(text, s.math))}{given}", width, indent + 2 * depth)
        )
    return "\n".join(lines)


def step_markdown(step: Step, notation: Notation = NOTATION) -> str:
    """The step and all below it, as a nested list with `$...$` mathematics."""
    lines = []
    for depth, s in step.walk():
        given = ", ".join(f"${c}$" for c in conditions_latex(s.given, notation))
        math = ", ".join(f"${latex(m, notation)}$" for m in s.math)
        lines.append("  " * depth + f"- {s.text} {math}" + (f", given {given}" if given else ""))
    return "\n".join(lines)
