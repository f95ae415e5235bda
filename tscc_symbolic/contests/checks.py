"""Argument checks whose errors name the argument and what it must be."""

import math
import operator
import reprlib
from collections.abc import Callable, Iterator, ValuesView
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tscc_symbolic.errors import InputError

Floats: TypeAlias = NDArray[np.float64]

_BOUNDS = {
    "above": operator.gt,
    "at_least": operator.ge,
    "below": operator.lt,
    "at_most": operator.le,
}


def shown(value: Any) -> str:
    """A wrong argument, for a message: a short value as it is, and anything else by its type."""
    if isinstance(value, str | int | list | tuple | dict):
        return reprlib.repr(value)
    if isinstance(value, type):
        return f"the class {value.__name__}"
    text = repr(value)
    is_short = len(text) <= 50 and "\n" not in text and not text.startswith("<")
    return text if is_short else f"a value of type {type(value).__name__}"


def reals(name: str, values: Any, **bounds: float) -> Floats:
    """Finite floats within `bounds`, which are any of above, at_least, below and at_most."""
    array = floats(name, values)
    if array.size == 0:
        return array
    for extreme in (float(array.min()), float(array.max())):
        if not math.isfinite(extreme):
            raise InputError(f"{name} must be finite, not {extreme}")
        if not all(_BOUNDS[kind](extreme, bound) for kind, bound in bounds.items()):
            limits = " and ".join(f"{kind.replace('_', ' ')} {x}" for kind, x in bounds.items())
            raise InputError(f"{name} must be {limits}, not {str(extreme).removesuffix('.0')}")
    return array


def real(name: str, value: Any, **bounds: float) -> float:
    """One finite float within `bounds`."""
    array = reals(name, value, **bounds)
    if array.ndim:
        raise InputError(f"{name} must be a single number, not {shown(value)}")
    return float(array)


def whole(name: str, value: Any, **bounds: float) -> int:
    """One integer within `bounds`. A float such as 1e6 counts."""
    number = real(name, value, **bounds)
    if not number.is_integer():
        raise InputError(f"{name} must be a whole number, not {number}")
    return int(value)


def floats(name: str, values: Any) -> Floats:
    """Numbers as floats, infinite or not. Text, booleans, NaN and masked entries are refused."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} must have no masked entries")
    try:
        array = np.asarray(values)
        numeric = array.dtype.kind in "iuf" or (
            array.dtype.kind == "O" and all(isinstance(x, Real | Decimal) for x in array.flat)
        )
        if numeric:
            array = array.astype(float, copy=False)
    except (ValueError, OverflowError):
        numeric = False
    if not numeric:
        advice = "; make a list of it" if isinstance(values, Iterator | ValuesView) else ""
        raise InputError(f"{name} must be numeric, not {shown(values)}{advice}")
    if np.isnan(array).any():
        raise InputError(f"{name} must be a number, not NaN")
    return array


def function_of_time(name: str, function: Any) -> Callable[[Any], Any]:
    if not callable(function) or isinstance(function, type):
        wanted = "a function of time, such as lambda t: 1 / (1 + t)"
        raise InputError(f"{name} must be {wanted}, not {shown(function)}")
    return function


def evaluate(name: str, function: Callable[[Any], Any], times: ArrayLike) -> Floats:
    """A user's function at each time, whether it takes arrays or only one number at a time."""
    t = np.asarray(times, dtype=float)
    with np.errstate(all="ignore"):
        values = _all_at_once(function, t.flatten())
        if values is None:
            values = np.array([_at_one_time(name, function, x) for x in t.flat], dtype=float)
    if not np.isfinite(values).all():
        first = np.flatnonzero(~np.isfinite(values))[0]
        raise InputError(f"{name} must be finite, but is {values[first]} at t = {t.flat[first]:g}")
    return values.reshape(t.shape)


def _all_at_once(function: Callable[[Any], Any], t: Floats) -> Floats | None:
    if t.size == 1:
        return None
    try:
        values = np.asarray(function(t))
    except Exception:
        return None
    # One number for many times may be a reduction, such as np.max, and not a constant.
    usable = values.shape == t.shape and values.dtype.kind in "biuf"
    return values.astype(float, copy=False) if usable else None


def _at_one_time(name: str, function: Callable[[Any], Any], t: np.float64) -> float:
    try:
        value = np.asarray(function(t)).item()
        if isinstance(value, str):
            raise TypeError(f"it returned {value!r}")
        return float(value)
    except Exception as error:
        raise InputError(f"{name} must give a number at t = {t:g}: {error}") from error
