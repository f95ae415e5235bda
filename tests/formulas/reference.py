"""The displayed expression of a formula, evaluated naively in mpmath with very many digits.

It shares nothing with the package's numerics: no stable form, no error bound, no law of a count.
"""

import math
import operator
import sys

import mpmath as mp
import sympy as sp

from tscc_symbolic.symbolic.root import Root

TOLERANCE = 1e-10
_FUNCTIONS = {
    sp.Add: lambda *terms: mp.fsum(terms),
    sp.Mul: lambda *factors: mp.fprod(factors),
    sp.Pow: operator.pow,
    sp.exp: mp.exp,
    sp.log: mp.log,
    sp.Abs: abs,
    sp.tanh: mp.tanh,
    sp.sinh: mp.sinh,
    sp.cosh: mp.cosh,
    sp.Max: max,
    sp.Min: min,
    sp.factorial: lambda n: mp.mpf(math.factorial(int(n))) if n < 1000 else mp.factorial(n),
    sp.binomial: lambda n, k: mp.mpf(math.comb(int(n), int(k))) if n < 1000 else mp.binomial(n, k),
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
    sp.And: lambda *truths: all(truths),
    sp.Or: lambda *truths: any(truths),
}


class TooLong(Exception):
    """A sum has more terms than were allowed."""


def agrees(formula, point, number, *, most_terms=400, bits=200):
    """Whether `number` is the formula's value at `point`, to 1e-10 or the range of a float."""
    span = max((abs(math.frexp(x)[1]) for x in point.values()), default=0)
    zero = 1100 * (number == 0)  # the noise of an exact cancellation must underflow
    with mp.workprec(bits + 4 * span + zero):
        values = {formula.symbols[name]: mp.mpf(x) for name, x in point.items()}
        return _Reference(most_terms).agrees(formula.expr, values, mp.mpf(number))


class _Reference:
    def __init__(self, most_terms):
        self.most_terms = most_terms

    def agrees(self, expr, values, number):
        if isinstance(expr, sp.Piecewise):
            return self.agrees(self.case(expr, values), values, number)
        if mp.isinf(number):
            return self.value(expr, values) * mp.sign(number) > sys.float_info.max * (1 - TOLERANCE)
        slack = TOLERANCE * abs(number) if abs(number) > sys.float_info.min else sys.float_info.min
        low, high = number - slack, number + slack
        if isinstance(expr, Root):
            return (low <= 0 or self.gap(expr, values, low) > 0) and self.gap(
                expr, values, high
            ) < 0
        return low <= self.value(expr, values) <= high

    def value(self, expr, values):
        if expr in values:
            return values[expr]
        if expr.is_Rational:
            return mp.mpf(expr.p) / expr.q
        if expr.is_Atom:
            return bool(expr) if expr.is_Boolean else {sp.oo: mp.inf, sp.E: mp.e}[expr]
        if isinstance(expr, sp.Piecewise):
            return self.value(self.case(expr, values), values)
        if isinstance(expr, sp.Sum | Root):
            values[expr] = (self.root if isinstance(expr, Root) else self.sum)(expr, values)
            return values[expr]
        return _FUNCTIONS[expr.func](*(self.value(part, values) for part in expr.args))

    def case(self, expr, values):
        return next(case for case, test in expr.args if self.value(test, values))

    def gap(self, root, values, x):
        at_x = values | {root.unknown: x}
        return self.value(root.left, at_x) - self.value(root.right, at_x)

    def root(self, root, values):
        """Bisection, in a scale that reaches from exp(-1e320) to exp(1e320)."""
        least, most = (self.value(end, values) for end in (root.low, root.high))
        low, high = mp.mpf(-740), mp.mpf(740)
        for _ in range(64):
            middle = (low + high) / 2
            x = mp.exp(mp.sinh(middle))
            below = x <= least or (x < most and self.gap(root, values, x) > 0)
            low, high = (middle, high) if below else (low, middle)
        return x

    def sum(self, expr, values):
        """Every term, or in a long sum those from the largest outwards until they vanish."""
        ((index, first, last),) = expr.limits
        first, last = (self.value(end, values) for end in (first, last))

        def term(k):
            return self.value(expr.function, values | {index: mp.mpf(k)})

        if last - first < self.most_terms:
            return mp.fsum(map(term, range(int(first), int(last) + 1)))
        if mp.isinf(last) and term(self.most_terms**2) > term(self.most_terms**2 // 2):
            raise TooLong
        low, high = (
            int(first),
            int(min(last, first + self.most_terms**2 if mp.isinf(last) else last)),
        )
        if term(high) and not term(high - 1):  # all the mass is at the end
            low = high
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if term(middle + 1) > term(middle) else (low, middle)
        terms = [term(low)]
        for step in (-1, 1):
            k = low + step
            while first <= k <= last and (next_term := term(k)) > terms[0] * mp.eps:
                terms.append(next_term)
                k += step
                if len(terms) > self.most_terms:
                    raise TooLong
        return mp.fsum(terms)
