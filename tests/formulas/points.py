"""Every formula, and seeded points in its domain: ordinary ones, and ones at its edges."""

import math
import pkgutil
import random
from fractions import Fraction
from functools import cache
from importlib import import_module

import sympy as sp

from tscc_symbolic import Formula, formulas

# The catalogue, and the formulas that only solvers and claims use.
FORMULAS = {
    formula.name: formula
    for module in pkgutil.iter_modules(formulas.__path__)
    for formula in vars(import_module(f"{formulas.__name__}.{module.name}")).values()
    if isinstance(formula, Formula)
}
MAGNITUDES = [0, 1e-300, 1e-160, 1e-40, 1e-17, 1e-9, 0.5, 1, 2, 1e9, 1e17, 1e160, 1e300]
COUNTS = [0, 1, 2, 3, 20]


def points(formula, count, *, extreme, counts=COUNTS, seed=0):
    rng = random.Random(f"{formula.name} {extreme} {seed}")
    found = []
    for _ in range(20_000 * count):
        point = _point(rng, formula, extreme, counts)
        if inside(formula, point):
            found.append(point)
        if len(found) == count:
            return found
    raise AssertionError(f"too few points in the domain of {formula.name}")


def inside(formula, point):
    return all(_conditions(formula)(*(Fraction(point[name]) for name in formula.symbols)))


@cache
def _conditions(formula):
    return sp.lambdify(list(formula.symbols.values()), list(formula.domain), "math", dummify=True)


def _point(rng, formula, extreme, counts):
    whole, real = {}, {}
    for name in rng.sample(list(formula.symbols), len(formula.symbols)):
        if formula.symbols[name].is_integer:
            whole[name] = rng.choice([*counts, rng.randint(0, max(counts))])
        else:
            size = _extreme(rng, real.values()) if extreme else 10 ** rng.uniform(-1.5, 1)
            real[name] = -size if size and rng.random() < 0.1 else size
    return {name: (whole | real)[name] for name in formula.symbols}


def _extreme(rng, others):
    """Tiny, huge, 0 or 1, or at or next to another argument."""
    anchor = abs(rng.choice([1.0, *others]))
    return rng.choice(
        [
            float(rng.choice(MAGNITUDES)),
            float(rng.choice([0, 1, anchor])),
            10 ** rng.uniform(-300, 300),
            10 ** rng.uniform(-2, 2),
            rng.random(),
            math.nextafter(anchor, rng.choice([0, math.inf])) if anchor else 0.0,
            anchor * (1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-15, -2)),
        ]
    )
