"""An expression as a checked numeric function.

Floats do the work, with a running bound on their error. The few points at which the bound is too
large, through cancellation, overflow or underflow, are computed again in ball arithmetic.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from tscc_symbolic.errors import InputError, SolverError
from tscc_symbolic.symbolic.arguments import as_floats, as_fraction, bind
from tscc_symbolic.symbolic.floats import Tracker, bare
from tscc_symbolic.symbolic.operations import ROUNDING, Tracked
from tscc_symbolic.symbolic.program import Program, Unsupported, translate
from tscc_symbolic.symbolic.text import text

_TOLERANCE = 2.0**18  # roundings, or 3e-11
_COARSE = 2.0**14
_UNDERFLOW = 2.0**-1060 / ROUNDING  # an absolute error that no normal float can show
_CHUNK = 2**15  # points at a time, so that intermediate arrays stay in the cache
_MOST_DIGITS = 10_000

Point = Sequence[Fraction | float]


class _Evaluator:
    """One expression or condition. `stable`, an equal form, stands in for it in floats."""

    def __init__(
        self, expr: sp.Basic, symbols: Sequence[sp.Symbol], stable: sp.Basic | None = None
    ) -> None:
        self.expr, self._symbols, self._stable = expr, symbols, stable

    def _translated(self, expr: sp.Basic) -> Program | None:
        try:
            return translate([expr], self._symbols)
        except Unsupported:
            return None

    @cached_property
    def _exact_program(self) -> Program | None:
        return self._translated(self.expr)

    @cached_property
    def float_program(self) -> Program | None:
        return self._exact_program if self._stable is None else self._translated(self._stable)

    def precise(self, point: Point, bits: int, *, floor: bool = False) -> Any:
        """The value to `bits`, or None where there is no real one. A condition gives 1 or 0."""
        if self._exact_program is not None:
            from tscc_symbolic.symbolic import balls  # loads flint

            return balls.evaluate(self._exact_program, point, bits, floor=floor)
        exact = self.expr.subs(dict(zip(self._symbols, map(sp.Rational, point), strict=True)))
        if exact in (sp.true, sp.false):
            return mpmath.mpf(bool(exact))
        try:
            value = exact.evalf(bits // 3 + 5, strict=True, maxn=bits + 2000)
        except (sp.PrecisionExhausted, ValueError) as error:
            raise SolverError(f"SymPy cannot evaluate {text(exact)} accurately") from error
        return mpmath.mp.make_mpf(sp.Float(value)._mpf_) if value.is_Float or value == 0 else None

    def floats(self, columns: Sequence[Tracked], size: int) -> Any:
        """The values at `size` points, NaN where there is none. A column may be one number."""
        value, doubt = self._attempt(columns, _COARSE)
        if not doubt.any():
            return value
        value = np.array(np.broadcast_to(value, size), float)
        places = np.flatnonzero(np.broadcast_to(doubt, size))
        if size > 1:
            value[places], doubt = self._attempt(_rows(columns, places), 0)
            places = places[np.broadcast_to(doubt, places.shape)]
        for place in places:
            precise = self.precise(_point(columns, place), 60, floor=True)
            value[place] = np.nan if precise is None else float(precise)
        return value

    def _attempt(self, columns: Sequence[Tracked], coarse: float) -> tuple[Any, Any]:
        """The values in floats, and which of them are in doubt."""
        if self.float_program is None:
            return np.nan, np.True_
        ((value, error, _),) = Tracker(coarse).run(self.float_program, columns)
        if isinstance(error, float) and error <= _TOLERANCE:
            return value, np.False_
        underflowed = np.abs(value) * error <= _UNDERFLOW
        value = np.where(underflowed & (error * ROUNDING >= 1), 0.0, value)
        return value, ~(underflowed | (error <= _TOLERANCE))


class NumericFunction:
    """The numbers of the formula called `name`, whose arguments are `symbols`."""

    def __init__(
        self,
        name: str,
        symbols: Sequence[sp.Symbol],
        expr: sp.Expr,
        stable: sp.Expr | None,
        domain: Sequence[sp.Basic],
    ) -> None:
        self._name, self._symbols = name, symbols
        self._names = [symbol.name for symbol in symbols]
        self._value = _Evaluator(expr, symbols, stable)
        self._exact_domain = [_Evaluator(condition, symbols) for condition in domain]
        self._float_domain = [_Evaluator(_rounded(condition), symbols) for condition in domain]

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        arguments = bind(self._name, self._names, args, kwargs)
        arrays = {name: as_floats(name, value) for name, value in arguments.items()}
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
            raise InputError(f"the arguments' shapes must broadcast together: {shapes}") from None
        result = np.empty(shape)
        with np.errstate(all="ignore"):
            for part, values in _chunks(result, list(arrays.values())):
                columns = list(map(_column, self._symbols, values))
                self._check_domain(columns, part.size)
                part[:] = self._value.floats(columns, part.size)
                if np.isnan(part.min()):
                    raise self._undefined(_point(columns, np.isnan(part).argmax()))
        return result if shape else float(result)

    def unchecked(self, /, *values: Any, **named: Any) -> Any:
        if named or len(values) != len(self._names):
            values = tuple(bind(self._name, self._names, values, named).values())
        program = self._value.float_program
        if program is None:
            return self(*values)
        with np.errstate(all="ignore"):
            return bare(program, [np.asarray(value, float) for value in values])[0]

    def precise(self, digits: int, args: Sequence[Any], kwargs: Mapping[str, Any]) -> mpmath.mpf:
        if (
            isinstance(digits, bool)
            or not isinstance(digits, Integral)
            or not 1 <= digits <= _MOST_DIGITS
        ):
            raise InputError(
                f"digits must be a whole number from 1 to {_MOST_DIGITS}, not {digits!r}"
            )
        arguments = bind(self._name, self._names, args, kwargs)
        point = [as_fraction(name, value) for name, value in arguments.items()]
        for symbol, value in zip(self._symbols, point, strict=True):
            if symbol.is_integer and value.denominator != 1:
                raise InputError(f"{symbol} must be a whole number, not {arguments[symbol.name]}")
        as_typed = list(arguments.values())
        for condition in self._exact_domain:
            if not condition.precise(point, 60):
                raise self._outside(condition.expr, as_typed)
        bits = mpmath.libmp.dps_to_prec(int(digits))
        value = self._value.precise(point, bits + 8)
        if value is None:
            raise self._undefined(as_typed)
        return mpmath.mpf(value, prec=bits)

    def _check_domain(self, columns: Sequence[Tracked], size: int) -> None:
        for exact, condition in zip(self._exact_domain, self._float_domain, strict=True):
            holds = condition.floats(columns, size)
            if not holds.min() > 0:
                raise self._outside(exact.expr, _point(columns, np.argmin(holds > 0)))

    def _outside(self, condition: sp.Basic, point: Sequence[Any]) -> InputError:
        values = self._describe(point, condition.free_symbols)
        return InputError(f"{self._name} needs {text(condition)}, but {values}")

    def _undefined(self, point: Sequence[Any]) -> InputError:
        values = self._describe(point, set(self._symbols))
        return InputError(f"{self._name} has no finite real value at {values}")

    def _describe(self, point: Sequence[Any], symbols: set[sp.Symbol]) -> str:
        pairs = zip(self._symbols, point, strict=True)
        return ", ".join(f"{s} = {x}".removesuffix(".0") for s, x in pairs if s in symbols)


def _rounded(condition: sp.Basic) -> sp.Basic:
    """`condition` with its bounds as floats, so that 0.1 meets x <= 1/10."""

    def rounded(side: sp.Expr) -> sp.Expr:
        return sp.Rational(float(side)) if side.is_number and 1e-300 < abs(side) < 1e300 else side

    return condition.replace(
        lambda part: part.is_Relational,
        lambda relation: relation.func(*map(rounded, relation.args), evaluate=False),
    )


def _chunks(result: np.ndarray, arrays: Sequence[np.ndarray]) -> Iterator[tuple[np.ndarray, list]]:
    """Flat parts of `result` with the matching arguments. One number stays one number."""
    flat = result.reshape(-1)
    pickers: list[Callable[[slice], Any]] = []
    for array in arrays:
        if array.size == 1:
            pickers.append(lambda _, number=array.reshape(-1)[0]: number)  # type: ignore[misc]
        else:
            pickers.append(np.broadcast_to(array, result.shape).reshape(-1).__getitem__)
    for start in range(0, flat.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        yield flat[part], [pick(part) for pick in pickers]


def _column(symbol: sp.Symbol, values: Any) -> Tracked:
    least, most = values.min(), values.max()
    if not -np.inf < least <= most < np.inf:
        raise InputError(
            f"{symbol} must be a finite number, not {most if least > -np.inf else least}"
        )
    if symbol.is_integer and (fractional := values != np.floor(values)).any():
        raise InputError(
            f"{symbol} must be a whole number, not {np.extract(fractional, values)[0]}"
        )
    return Tracked(values, 0.0, least >= 0)


def _rows(columns: Sequence[Tracked], places: Any) -> list[Tracked]:
    return [c._replace(value=c.value[places]) if c.value.ndim else c for c in columns]


def _point(columns: Sequence[Tracked], place: Any) -> list[float]:
    return [float(column.value) for column in _rows(columns, place)]
