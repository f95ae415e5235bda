"""How many opponents a contributor has: binomial in a closed crowd, Poisson in an open one.

`psi` is the integral of 1 - exp(-s e) over all types, and `before` the same over the earlier ones.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.contests.crowds import ClosedCrowd, Crowd
from tscc_symbolic.formulas import counts, laplace
from tscc_symbolic.solvers.bayesian.compiled import compiled, complement, with_slopes

_BELOW_ONE = 1 - 2.0**-53


@dataclass(frozen=True)
class Binomial:
    """`density` is the expected number of contributors per unit of mass."""

    density: int

    def transform(self, psi: Floats) -> tuple[Floats, Floats]:
        """E[exp(-s X)] for the opponents' total effort X, and its derivative in psi."""
        transform = with_slopes(laplace.closed_transform, "psi")
        return transform(self.density, np.minimum(psi, _BELOW_ONE))

    def loss(self, psi: Floats) -> Floats:
        """1 - E[exp(-s X)]."""
        return complement(laplace.closed_transform)(self.density, np.minimum(psi, _BELOW_ONE))

    def tilt(self, mass: Floats, before: Floats, psi: Floats) -> tuple[Floats, Floats, Floats]:
        """A type's mass when crowds are weighted by exp(-s X); its slopes in `before` and `psi`."""
        tilt = with_slopes(laplace.tilted_mass, "psi_before", "psi")
        tilted, by_before, by_psi = tilt(mass, before, np.minimum(psi, _BELOW_ONE))
        return np.minimum(np.maximum(tilted, 0), 1), by_before, by_psi

    def among_first(self, n: int, mass: Floats | float) -> Floats:
        """The chance that fewer than n opponents come before `mass`."""
        return compiled(counts.earliest_n_probability)(self.density, n, mass)

    def too_late(self, n: int, mass: Floats) -> Floats:
        """The chance that n or more do."""
        return complement(counts.earliest_n_probability)(self.density, n, mass)

    def ranked(self, rank: Floats | int, mass: Floats | float) -> Floats:
        """The chance that exactly `rank` - 1 opponents come before `mass`."""
        return counts.binomial_count._unchecked(self.density - 1, rank - 1, mass)

    def nth_density(self, n: int, mass: Floats) -> Floats:
        """The density of the n-th opponent's mass, which is minus the slope of `among_first`."""
        return (self.density - 1) * counts.binomial_count._unchecked(self.density - 2, n - 1, mass)

    def density_after(self, seen: int, mass: Floats) -> Floats:
        """Opponents per unit of mass after `mass`, given that `seen` of them have come by then."""
        return (self.density - 1 - seen) / (1 - np.minimum(mass, _BELOW_ONE))


@dataclass(frozen=True)
class Poisson:
    """The same for an open crowd, whose mass already counts contributors."""

    density: int = 1

    def transform(self, psi: Floats) -> tuple[Floats, Floats]:
        return with_slopes(laplace.open_transform, "psi")(psi)

    def loss(self, psi: Floats) -> Floats:
        return complement(laplace.open_transform)(psi)

    def tilt(self, mass: Floats, before: Floats, psi: Floats) -> tuple[Floats, Floats, Floats]:
        tilted, by_before = with_slopes(laplace.open_tilted_mass, "psi_before")(mass, before)
        return np.maximum(tilted, 0), by_before, np.zeros_like(psi)

    def among_first(self, n: int, mass: Floats | float) -> Floats:
        return compiled(counts.open_earliest_n_probability)(n, 1.0, mass)

    def too_late(self, n: int, mass: Floats) -> Floats:
        return complement(counts.open_earliest_n_probability)(n, 1.0, mass)

    def ranked(self, rank: Floats | int, mass: Floats | float) -> Floats:
        return counts.poisson_count._unchecked(rank - 1, 1.0, mass)

    def nth_density(self, n: int, mass: Floats) -> Floats:
        return self.ranked(n, mass)

    def density_after(self, seen: int, mass: Floats) -> Floats:
        return np.ones_like(mass)


Opponents: TypeAlias = Binomial | Poisson


def opponents_in(crowd: Crowd) -> Opponents:
    return Binomial(crowd.size) if isinstance(crowd, ClosedCrowd) else Poisson()
