"""The paper's model and derivations. Each formula is derived when it is first used.

>>> from tscc_symbolic.formulas import discrimination_gain
>>> discrimination_gain(beta=1, u=2, v=1)
1.0
"""

from importlib.util import find_spec as _find_spec
from typing import Any

from tscc_symbolic.errors import InputError as _InputError
from tscc_symbolic.formulas.topics import catalog
from tscc_symbolic.formulas.topics import find as _find


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return __dir__()
    # Topics import one another through this package, and must not need the whole catalogue.
    if name.startswith("_") or not name.isidentifier() or _find_spec(f"{__name__}.{name}"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return globals().setdefault(name, _find(name))
    except _InputError as error:
        raise AttributeError(str(error)) from None


def __dir__() -> list[str]:
    return ["catalog", *catalog()]
