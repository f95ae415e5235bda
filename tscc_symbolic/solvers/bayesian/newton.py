"""Newton's method for the equilibrium among the types of one mesh."""

import math

import numpy as np
from scipy.linalg.lapack import dgesv

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import SolverError
from tscc_symbolic.solvers.bayesian.games import RankGame
from tscc_symbolic.solvers.bayesian.profile import TINY, Profile

_MAX_STEPS = 100


def settle(profile: Profile, tolerance: float) -> tuple[Profile, float]:
    """The equilibrium on the profile's mesh, and the `distance` of the last step towards it."""
    for _ in range(_MAX_STEPS):
        old, step = profile.efforts, newton_step(profile)
        # A fall is taken in the logarithm, since efforts can span many orders of magnitude.
        size = old + profile.least_rivalry
        fall = size * np.expm1(np.minimum(step / size, 0))
        new = np.clip(old + np.where(step < 0, fall, step), 0, profile.game.peak)
        entry, profile = profile.entry_reward, profile.with_efforts(new)
        moved = distance(profile, old)
        # The threshold can hang on efforts that are too small to count in the distance.
        if max(moved, math.log(profile.entry_reward / entry) ** 2) <= tolerance:
            return profile, moved
    raise SolverError("Newton's method did not converge")


def distance(profile: Profile, efforts: Floats) -> float:
    """The total change from `efforts` over the total effort, each in the profile's `units`.

    An effort that grew many times over is still on its way, and counts for its next step.
    """
    new, units = profile.efforts, profile.units(profile.rewards)
    weights = profile.mesh.weights / units
    change = np.maximum(np.abs(new - efforts) - profile.noise * units, 0)
    change *= np.maximum(change / (efforts + profile.least_rivalry), 1)
    return float(weights @ change) / (float(weights @ new) + TINY)


def newton_step(profile: Profile, *, signed: bool = False) -> Floats:
    """The change in all efforts. Unless they are `signed`, types that are content with 0 stay."""
    game, mesh, efforts = profile.game, profile.mesh, profile.efforts
    standing = mesh.nodes[:, None]
    if game.exact:
        assert isinstance(game, RankGame)
        before = mesh.running(profile.losses)
        standing, by_before, by_psi = game.opponents.tilt(standing, before, profile.psi)
        column = game.reward(standing)
    else:
        column = profile.rewards[:, None]
    alone, slope, kernel = profile.climb(profile.prospects_at(standing, column), efforts)
    if not signed:
        stays = (efforts == 0) & (alone <= 0)
        alone[stays], kernel[stays] = 0, 0
    kernel /= slope[:, None]
    # How a type's response moves with psi, and how psi moves with each type's effort.
    feels, causes = kernel * (column * profile.discount_slope), profile.loss_slopes.T * mesh.weights
    if not isinstance(game, RankGame) or not game.exact:
        # Types meet only through psi, so the system has the size of s however many they are.
        return alone - feels @ _solve_shifted(causes @ feels, causes @ alone)
    by_standing = kernel * game.opponents.nth_density(game.n, standing) * -profile.discount
    earlier = mesh.running(np.eye(efforts.size))
    coupling = (feels + by_standing * by_psi) @ causes
    coupling += earlier * ((by_standing * by_before) @ profile.loss_slopes.T)
    return _solve_shifted(coupling, alone)


def _solve_shifted(matrix: Floats, right: Floats) -> Floats:
    """Solve (1 + matrix) x = right. A failure shows as steps that do not converge."""
    matrix.flat[:: right.size + 1] += 1
    return dgesv(matrix, right)[2]
