"""Enclose the point where a function falls through zero, however small or large it is."""

from collections.abc import Callable

from flint import arb

# Roots as small as 2**-(2**1100) arise from exponents near the smallest float.
_MOST_DOUBLINGS = 1100


def enclose_root(gap: Callable[[arb], arb], low: arb, high: arb, bits: int) -> arb:
    """A ball around the root in `[low, high]`, or NaN if the working precision is too low."""
    if low.is_nan() or high.is_nan() or not high > 0:
        return arb.nan()
    low, high = low.lower().max(0), high.upper() if high.is_finite() else high
    root = _approach(gap, low, high, bits)
    for accuracy in (bits - 4, bits * 3 // 4):
        slack = root * arb(2) ** -accuracy
        below, above = (root - slack).mid(), (root + slack).mid()
        if (below <= low or gap(below) > 0) and (above >= high or gap(above) < 0):
            return below.union(above)
    return arb.nan()


def _approach(gap: Callable[[arb], arb], below: arb, above: arb, bits: int) -> arb:
    """Find the magnitude by squaring and halving in logarithms, then use the Illinois rule."""
    at_below = at_above = arb.nan()
    leap, was_positive = arb(2), None
    for step in range(3 * _MOST_DOUBLINGS + 2 * bits):
        share = at_below / (at_below - at_above)
        if below.is_zero() or not above.is_finite():
            if step > _MOST_DOUBLINGS:
                break
            trial = above / leap if above.is_finite() else below.max(1) * leap
            leap *= leap
        elif above - below < below * arb(2) ** -bits:
            return below
        elif above < 2 * below and share.is_finite() and step % 8 != 7:
            margin = below * arb(2) ** -(bits + 2)
            trial = (below + share.mid() * (above - below)).max(below + margin).min(above - margin)
        else:
            trial = (below * above).sqrt()
        trial = trial.mid()
        value = gap(trial)
        positive = value > 0
        if not (positive or value < 0):
            return trial
        damping = 2 if positive == was_positive else 1
        if positive:
            below, at_below, at_above = trial, value, at_above / damping
        else:
            above, at_above, at_below = trial, value, at_below / damping
        was_positive = positive
    return arb.nan()
