"""The indices that a sum must visit, in floats."""

from collections.abc import Iterator
from typing import Any

import numpy as np

MOST_TERMS = 2_000_000
_BLOCK = 2**15


class Window:
    """The part of `first..last` in which a count with this mean and variance has any mass.

    Where the whole bell lies inside the range, a stride of a third of a deviation gives the same
    mean of a rational function, as the trapezoid rule does, so the cost has a fixed bound.
    """

    def __init__(self, first: Any, last: Any, mean: Any, variance: Any, *fixed: Any) -> None:
        first, last, mean, variance, *_ = np.broadcast_arrays(first, last, mean, variance, *fixed)
        deviation = np.sqrt(variance)
        reach = np.ceil(10 * deviation + 30)
        centre = np.clip(np.round(mean), first, last)
        self.strided = (deviation >= 6) & (centre - reach > first) & (centre + reach < last)
        self._stride = np.where(self.strided, np.floor(deviation / 3), 1)
        self._start = np.maximum(centre - reach, first)
        end = np.minimum(centre + reach, last)
        terms = np.where(self.strided, 2 * reach // self._stride, end - self._start) + 1
        countable = self.strided | (np.maximum(np.abs(self._start), np.abs(end)) < 2.0**53)
        whole = (first == np.floor(first)) & (last == np.floor(last)) & (last >= first - 1)
        self._feasible = (terms <= MOST_TERMS) & countable & whole
        self._terms = np.where(self._feasible, terms, 0)

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        """Blocks of indices along a new first axis, and which of them count."""
        longest = max(int(self._terms.max(initial=0)), 1)
        rows = max(_BLOCK // max(self._terms.size, 1), 1)
        for row in range(0, longest, rows):
            steps = np.arange(row, min(row + rows, longest)).reshape(-1, *[1] * self._terms.ndim)
            counted = steps < self._terms
            yield self._start + np.where(counted, steps, 0) * self._stride, counted

    def scale(self, visited_mass: Any) -> Any:
        """What turns the total of the visited terms into the sum; NaN where floats cannot tell."""
        return np.where(self._feasible, np.where(self.strided, 1 / visited_mass, 1), np.nan)
