"""`tscc verify`: decide the paper's claims."""

import click

from tscc_symbolic.claims.verify import check, chosen


@click.command()
@click.argument("ids", nargs=-1)
def command(ids: tuple[str, ...]) -> None:
    """Decide the paper's claims."""
    results = [check(id) for id in chosen(ids)]
    for r in results:
        click.echo(
            repr(r) if ids else f"{r.id:32}{r.status:10}{'' if r.as_expected else 'UNEXPECTED'}"
        )
    raise SystemExit(not all(r.as_expected for r in results))
