"""A continuous arrival curve from recorded times, which are rounded and often tied."""

import heapq

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.contests.crowds import ArrivalCurve

_MAX_KNOTS = 200
_TOLERANCE = 0.002  # as a share of all arrivals
_BELOW_A_MICROSECOND = 1e-10  # in hours: lifts a time on a tick's edge clear of rounding


def tick_numbers(times: Floats, tick: float) -> Floats:
    """The clock tick in which each time falls."""
    return np.floor((times + _BELOW_A_MICROSECOND) / tick)


def empirical_curve(times: Floats, tick: float, end: float, chances: int) -> ArrivalCurve:
    """The count of arrivals over `chances`, each spread over the clock tick that it fell in."""
    ticks, counts = np.unique(tick_numbers(times, tick), return_counts=True)
    edges = np.union1d(ticks, ticks + 1)
    arrived = np.concatenate([[0], np.cumsum(counts)])[np.searchsorted(ticks, edges)]
    knots = np.minimum(edges * tick, end)
    shares = arrived / times.size
    # A good rule may admit only the first few of many, so the start is followed more closely.
    allowed = np.clip(1 / times.size, _TOLERANCE * np.sqrt(shares), _TOLERANCE)
    kept = _simplify(knots, shares, allowed)
    return ArrivalCurve(knots[kept], arrived[kept] / chances)


def _simplify(x: Floats, y: Floats, allowed: Floats) -> list[int]:
    """The points to join by straight lines, adding the worst missed one at each step."""

    def worst_between(first: int, last: int) -> tuple[float, int, int, int]:
        ends = [first, last]
        misses = np.abs(np.interp(x[first:last], x[ends], y[ends]) - y[first:last])
        misses /= allowed[first:last]
        return -float(misses.max()), first, first + int(misses.argmax()), last

    kept = [0, x.size - 1]
    segments = [worst_between(*kept)]
    while len(kept) < _MAX_KNOTS and -segments[0][0] > 1:
        _, first, middle, last = heapq.heappop(segments)
        kept.append(middle)
        heapq.heappush(segments, worst_between(first, middle))
        heapq.heappush(segments, worst_between(middle, last))
    return sorted(kept)
