"""`tscc formulas`: list the catalogue."""

import json
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tscc_symbolic.formulas.topics import catalog, topics
from tscc_symbolic.symbolic.formula import Formula
from tscc_symbolic.symbolic.text import equation_text, text


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with expressions and domains.")
def command(as_json: bool) -> None:
    """List the formulas, with their arguments and where the paper has them."""
    if as_json:
        click.echo(json.dumps([_record(formula) for formula in catalog().values()], indent=2))
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("formula", min_width=max(map(len, catalog())), overflow="fold")
    table.add_column("source", overflow="fold")
    table.add_column("what it is", overflow="fold")
    for title, formulas in topics().items():
        table.add_row(Text(title, style="bold underline"))
        for formula in formulas:
            call = Text.assemble(formula.name, (f" ({', '.join(formula.symbols)})", "dim"))
            table.add_row(call, Text(formula.source), Text(formula.summary.replace("`", "")))
        table.add_section()
    Console().print(table)


def _record(formula: Formula) -> dict[str, Any]:
    printed = formula.printed
    return {
        "name": formula.name,
        "arguments": list(formula.symbols),
        "source": formula.source,
        "summary": formula.summary,
        "equation": equation_text(formula.lhs, formula.expr),
        "domain": [text(condition) for condition in formula.domain],
        "printed": None if printed is None else equation_text(formula.lhs, printed),
    }
