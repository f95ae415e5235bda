"""The two ways in which a call can fail, and a hint for a mistyped name."""

from collections.abc import Collection
from difflib import get_close_matches


class InputError(ValueError):
    """An argument or a file is not acceptable. The message names it and says what it must be."""


class SolverError(RuntimeError):
    """A numerical method missed its tolerance, so there is no number to return."""


def suggestion(typed: str, known: Collection[str], command: str) -> str:
    """A sentence that names the nearest of `known`, or else the `command` that lists them."""
    containing = [name for name in known if typed and typed in name]
    nearest = list(dict.fromkeys(get_close_matches(typed, known) + containing))[:5]
    return f"Nearest: {', '.join(nearest)}." if nearest else f"`{command}` lists them all."
