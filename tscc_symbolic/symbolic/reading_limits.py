"""The sizes past which text is refused, before any arithmetic is done on it."""

import math
from fractions import Fraction

import sympy as sp

from tscc_symbolic.errors import InputError

MAX_LENGTH = 4000
MAX_DEPTH = 30
MAX_DIGITS = 1000
MAX_POWER = 1000


def exact_number(text: str) -> sp.Rational:
    """The exact value of a decimal such as 0.1 or 2.5e-3."""
    digits, _, exponent = text.lower().partition("e")
    if len(text) > MAX_DIGITS or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"a number is too long: at most {MAX_DIGITS} digits are read")
    return sp.Rational(*Fraction(text).as_integer_ratio())


def check_size(tree: sp.Basic) -> None:
    """Refuse a tree whose powers are too large to work with, such as 9^9^9."""
    _size(tree)


def _size(tree: sp.Basic) -> tuple[float, float]:
    """Estimates of the digits in a tree's numbers, and of the power to which it raises a symbol."""
    if tree.is_Rational:
        return math.log10(max(abs(tree.p), tree.q)), 0
    if not tree.args:
        return 0, 1
    sizes = [_size(part) for part in tree.args]
    digits, power = (max(column) for column in zip(*sizes, strict=True))
    if tree.is_Mul:
        digits = sum(size[0] for size in sizes)
    elif tree.is_Pow:
        times = _magnitude(tree.exp, sizes[1][0])
        digits, power = sizes[0][0] * times, max(sizes[0][1] * times, sizes[1][1])
    elif isinstance(tree, sp.exp) and tree.has(sp.log):  # SymPy turns exp(n*log(x)) into x**n
        times = _magnitude(tree.exp, digits)
        digits, power = digits * times, power * times
    if power > MAX_POWER or digits > 4 * MAX_DIGITS:
        raise InputError(
            f"a power is too large: exponents may reach {MAX_POWER}, "
            f"and the numbers that they give {4 * MAX_DIGITS} digits"
        )
    return digits, power


def _magnitude(exponent: sp.Basic, digits: float) -> float:
    """How large an exponent can be with its symbols at 1; never less than 1."""
    if exponent.is_Rational:
        return float(min(max(abs(exponent), 1), 10**9))
    if isinstance(exponent, sp.log):
        return 1
    if exponent.is_Add or exponent.is_Mul:
        parts = [_magnitude(part, _size(part)[0]) for part in exponent.args]
        return min(sum(parts) if exponent.is_Add else math.prod(parts), 1e9)
    return 10 ** min(digits, 9)
