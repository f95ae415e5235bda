"""What a unit of effort is worth to the requester, by the time at which it comes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tscc_symbolic.contests.checks import Floats, evaluate, floats, function_of_time, real, reals
from tscc_symbolic.errors import InputError

Weight: TypeAlias = Callable[[Any], Any]


@dataclass(frozen=True)
class StepWeight:
    """`values[i]` from `times[i]` until the next time. The times start at 0."""

    times: Sequence[float]
    values: Sequence[float]

    def __post_init__(self) -> None:
        times = reals("times", self.times, at_least=0)
        values = reals("values", self.values, at_least=0)
        if times.ndim != 1 or times.size == 0 or times.shape != values.shape:
            raise InputError("times and values must be two lists of the same length")
        if times[0] != 0 or (np.diff(times) <= 0).any():
            raise InputError(f"times must start at 0 and increase, not {times.tolist()}")
        object.__setattr__(self, "times", tuple(times.tolist()))
        object.__setattr__(self, "values", tuple(values.tolist()))

    def __call__(self, t: ArrayLike) -> Floats:
        return np.take(self.values, np.searchsorted(self.times[1:], _times(t), side="right"))


@dataclass(frozen=True)
class PowerWeight:
    """(1 + t/scale) ** -power."""

    scale: float
    power: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "scale", real("scale", self.scale, above=0))
        object.__setattr__(self, "power", real("power", self.power, at_least=0))

    def __call__(self, t: ArrayLike) -> Floats:
        return (1 + _times(t) / self.scale) ** -self.power


def weigh(weight: Weight, t: ArrayLike) -> Floats:
    """Any weight at the times `t`, checked."""
    if isinstance(weight, StepWeight | PowerWeight):
        return np.asarray(weight(t))
    values = evaluate("weight", function_of_time("weight", weight), t)
    if (values < 0).any():
        at = np.asarray(t).flat[values.argmin()]
        raise InputError(f"weight must not be negative, but is {values.min():g} at t = {at:g}")
    return values


def known_kinks(weight: Weight) -> Floats | None:
    """All times at which a weight is not smooth, or None for a function that does not say."""
    if isinstance(weight, StepWeight):
        return np.array(weight.times[1:])
    return np.empty(0) if isinstance(weight, PowerWeight) else None


def _times(t: ArrayLike) -> Floats:
    times = floats("t", t)
    if (times < 0).any():
        raise InputError(f"t must be at least 0, not {times.min():g}")
    return times
