"""Functions of joining time, seen as functions of mass: their breaks and their integrals."""

from collections.abc import Callable

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.contests.crowds import Crowd
from tscc_symbolic.contests.weights import Weight, known_kinks, weigh
from tscc_symbolic.errors import SolverError
from tscc_symbolic.solvers.bayesian.panels import Fit, edges_up_to, fit, order_for, roughness

_PANEL_TOLERANCE = 1e-11
_INTEGRAL_TOLERANCE = 1e-9
_SCAN = np.linspace(0, 1, 65)  # first cuts for a weight that may hide a narrow feature
_MAX_SPLITS = 500_000


def times_at(crowd: Crowd, mass: Floats) -> Floats:
    """Finite joining times, even for the last type of an unbounded law."""
    return crowd.time_at(np.minimum(mass, crowd.total_mass * (1 - 2.0**-53)))


def find_breaks(
    function: Callable[[Floats], Floats], edges: Floats, size: float, noise: float
) -> Floats:
    """Where a function of magnitude `size` jumps or kinks, apart from the `edges`.

    Splitting closes in on each such point, and leaves there a panel far narrower than the rest.
    """

    def judge(samples: Floats, widths: Floats) -> Floats:
        return (roughness(samples) - 8 * noise) * np.sqrt(widths / edges[-1]) / (4e-15 * size)

    mesh = fit(function, edges, 8, judge, splits=_MAX_SPLITS).mesh
    widths = np.pad(mesh.widths, 1)
    narrowest = (mesh.widths <= widths[:-2]) & (mesh.widths <= widths[2:])
    found = narrowest & (mesh.widths < 1e-6 * mesh.edges[1:])
    return np.concatenate([mesh.edges[:-1][found], mesh.edges[1:][found]])


def weighted_integral(crowd: Crowd, weight: Weight, density: Fit) -> float:
    """The integral over types of the weight at their joining time, times `density`."""
    end, kinks = density.mesh.end, known_kinks(weight)
    cuts = end * _SCAN if kinks is None else np.empty(0)
    times = crowd._kinks if kinks is None else np.concatenate([crowd._kinks, kinks])
    edges = edges_up_to(end, density.mesh.edges, cuts, crowd.mass(times))
    size = 0.0

    def judge(samples: Floats, widths: Floats) -> Floats:
        nonlocal size
        size = max(size, np.abs(samples[:, 1:-1]).mean(axis=1) @ widths, 1e-200)
        return roughness(samples) * widths / _PANEL_TOLERANCE / size

    def integrand(mass: Floats) -> Floats:
        return weigh(weight, times_at(crowd, mass)) * density(mass)

    result = fit(integrand, edges, min(2 * order_for(edges), 32), judge, splits=_MAX_SPLITS)
    if not result.errors.sum() <= _INTEGRAL_TOLERANCE * max(
        result.integral, density.integral, 1e-6
    ):
        time = float(times_at(crowd, result.mesh.edges[result.errors.argmax()]))
        raise SolverError(
            f"the expected weight does not converge near t = {time:.6g}: it is infinite, or the "
            "weight is too irregular there to integrate"
        )
    return max(result.integral, 0.0)
