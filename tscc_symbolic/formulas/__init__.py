"""The paper's model and derivations. Each formula is derived when it is first used.

>>> from tscc_symbolic.formulas import discrimination_gain
>>> discrimination_gain(beta=1, u=2, v=1)
1.0
"""

from importlib import import_module
from typing import Any

from tscc_symbolic.symbolic.formula import Formula

_TOPICS = "model complete identical incentives counts earliest_n termination open_termination weight exponent reward nature".split()


def catalog() -> dict[str, Formula]:
    """Every formula by its name, in the order of the paper's topics."""
    modules = [import_module(f"{__name__}.{topic}") for topic in _TOPICS]
    return {k: v for m in modules for k, v in vars(m).items() if k in m.__all__}


def __getattr__(name: str) -> Any:
    if (
        name not in _TOPICS
        and name not in ("laplace", "shares", "notation", "two_players")
        and name[0] != "_"
        and name in catalog()
    ):
        return catalog()[name]
    raise AttributeError(name)
