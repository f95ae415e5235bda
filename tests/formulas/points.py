"""Seeded points in a formula's domain: ordinary ones, and ones at its edges."""

import math
import random

import sympy as sp

MAGNITUDES = [0, 1e-300, 1e-160, 1e-40, 1e-17, 1e-9, 0.5, 1, 2, 1e9, 1e17, 1e160, 1e300]
COUNTS = [0, 1, 2, 3, 20, 200]


def points(formula, count, *, extreme, counts=COUNTS, seed=0):
    rng = random.Random(f"{formula.name} {extreme} {seed}")
    symbols = list(formula.symbols.values())
    inside = sp.lambdify(symbols, list(formula.domain), "math", dummify=True)
    found = []
    for _ in range(20_000 * count):
        point = {}
        for symbol in rng.sample(symbols, len(symbols)):
            if symbol.is_integer:
                point[symbol] = rng.choice([*counts, rng.randint(0, max(counts))])
            else:
                reals = [x for s, x in point.items() if not s.is_integer]
                point[symbol] = _extreme(rng, reals) if extreme else 10 ** rng.uniform(-1.5, 1)
        if all(inside(*(sp.Rational(point[s]) if extreme else point[s] for s in symbols))):
            found.append({s.name: point[s] for s in symbols})
        if len(found) == count:
            return found
    raise AssertionError(f"too few points in the domain of {formula.name}")


def _extreme(rng, others):
    anchor = rng.choice([1.0, *others])
    return rng.choice(
        [
            float(rng.choice(MAGNITUDES)),
            float(rng.choice([0, 1])),
            10 ** rng.uniform(-300, 300),
            10 ** rng.uniform(-2, 2),
            rng.random(),
            math.nextafter(anchor, rng.choice([0, math.inf])) if anchor else 0.0,
            anchor * (1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-15, -2)),
        ]
    )
