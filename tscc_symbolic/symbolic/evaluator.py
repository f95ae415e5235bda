"""Evaluate one expression or condition: in floats where they suffice, and in Arb elsewhere.

Floats carry a running bound on their error. A quick pass keeps one bound for all points and sets
aside those that exceed it; a second pass bounds these one by one. What is still in doubt, through
cancellation, overflow or underflow, is computed again in ball arithmetic.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from tscc_symbolic.errors import SolverError
from tscc_symbolic.symbolic.floats import QuickTracker, Tracker
from tscc_symbolic.symbolic.operations import ROUNDING, Tracked
from tscc_symbolic.symbolic.program import Program
from tscc_symbolic.symbolic.text import text
from tscc_symbolic.symbolic.translation import Unsupported, translate

_TOLERANCE = 2.0**19  # roundings, or 6e-11
_UNDERFLOW = 2.0**-1060 / ROUNDING  # an absolute error that no normal float can show
_FLOAT_BITS = 60
_CHUNK = 2**16  # points at a time, so that intermediate arrays stay in the cache


class Evaluator:
    """`stable`, an equal form, stands in for `expr` in floats. A condition's value is 1 or 0."""

    def __init__(
        self, expr: sp.Basic, symbols: Sequence[sp.Symbol], stable: sp.Basic | None = None
    ) -> None:
        self._expr, self._symbols, self._stable = expr, symbols, stable

    def _translated(self, expr: sp.Basic) -> Program | None:
        try:
            return translate([expr], self._symbols)
        except Unsupported:
            return None

    @cached_property
    def _exact_program(self) -> Program | None:
        return self._translated(self._expr)

    @cached_property
    def float_program(self) -> Program | None:
        return self._exact_program if self._stable is None else self._translated(self._stable)

    def precise(
        self, point: Sequence[Fraction | float], bits: int = _FLOAT_BITS, *, floor: bool = False
    ) -> mpmath.mpf | None:
        """The value to `bits`, or None where there is no real one."""
        if self._exact_program is not None:
            from tscc_symbolic.symbolic import balls  # loads flint

            return balls.evaluate(self._exact_program, point, bits, floor=floor)
        exact = self._expr.subs(dict(zip(self._symbols, map(sp.Rational, point), strict=True)))
        if isinstance(exact, sp.logic.boolalg.BooleanAtom):
            return mpmath.mpf(bool(exact))
        try:
            value = exact.evalf(bits // 3 + 5, strict=True, maxn=bits + 2000)
        except (ArithmeticError, AttributeError, ValueError) as error:
            raise SolverError(f"SymPy cannot evaluate {text(exact)} accurately") from error
        return mpmath.mp.make_mpf(sp.Float(value)._mpf_) if value.is_Float or value == 0 else None

    def fill(self, out: np.ndarray, columns: Sequence[Tracked]) -> int | None:
        """Write the values to the flat `out`, unless there is a place with none: return that."""
        program = self.float_program
        places = np.arange(out.size) if program is None else self._in_floats(program, out, columns)
        for place in places:
            value = self.precise(point_at(columns, place), floor=True)
            if value is None:
                return int(place)
            out[place] = float(value)
        return None

    def _in_floats(
        self, program: Program, out: np.ndarray, columns: Sequence[Tracked]
    ) -> np.ndarray:
        """Fill `out` in floats, and return the places that are in doubt."""
        doubt = np.zeros(out.size, bool)
        for part in _chunks(out.size):
            quick = QuickTracker()
            ((out[part], error, _),) = quick.run(program, _rows(columns, part))
            if not (error <= _TOLERANCE and quick.set_aside is None):
                doubt[part] = quick.set_aside if error <= _TOLERANCE else True
        places = np.flatnonzero(doubt)
        sure = np.empty(places.size, bool)
        for part in _chunks(places.size):
            ((value, error, _),) = Tracker().run(program, _rows(columns, places[part]))
            underflowed = np.abs(value) * error <= _UNDERFLOW
            out[places[part]] = np.where(underflowed & (error * ROUNDING >= 1), 0.0, value)
            sure[part] = underflowed | (error <= _TOLERANCE)
        return places[~sure]


def point_at(columns: Sequence[Tracked], place: int) -> list[float]:
    return [float(column.value) for column in _rows(columns, place)]


def _chunks(size: int) -> list[slice]:
    return [slice(start, start + _CHUNK) for start in range(0, size, _CHUNK)]


def _rows(columns: Sequence[Tracked], places: Any) -> list[Tracked]:
    """The columns at `places`, as floats. A column that is one number stays one number."""
    return [
        Tracked((value[places] if value.ndim else value).astype(float, copy=False), 0.0, unsigned)
        for value, _, unsigned in columns
    ]
