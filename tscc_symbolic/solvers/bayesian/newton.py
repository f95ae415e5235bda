"""Newton's method for the equilibrium among the types of one mesh."""

import numpy as np
from scipy.linalg.lapack import dgesv

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import SolverError
from tscc_symbolic.solvers.bayesian.games import RankGame
from tscc_symbolic.solvers.bayesian.profile import TINY, Profile

_MAX_STEPS = 100


def settle(profile: Profile, tolerance: float) -> tuple[Profile, float]:
    """The equilibrium on the profile's mesh, and the error left, as a part of the total effort."""
    game, mesh = profile.game, profile.mesh
    rewards = game.reward(mesh.nodes)
    for _ in range(_MAX_STEPS):
        old, size = profile.efforts, profile.efforts + profile.least_rivalry
        step = newton_step(profile, rewards)
        # A fall is taken in the logarithm, since efforts can span many orders of magnitude.
        fall = size * np.expm1(np.minimum(step / size, 0))
        new = np.clip(old + np.where(step < 0, fall, step), 0, game.peak)
        profile = Profile(game, profile.e0, mesh, new)
        left = distance(profile, old) ** 2
        # A best response magnifies the error in the total by the number who take part.
        if left * max(1, profile.total_effort / (new.max() + TINY)) <= tolerance:
            return profile, left
    raise SolverError("Newton's method did not converge")


def distance(profile: Profile, efforts: Floats) -> float:
    """The root mean square of the relative changes from `efforts`, weighted by effort."""
    weights, new = profile.mesh.weights, profile.efforts
    change = np.maximum(np.abs(new - efforts) - profile.noise, 0)
    size = np.minimum(np.minimum(efforts, new) + profile.least_rivalry, max(new.max(), TINY))
    with np.errstate(over="ignore"):
        return float(np.sqrt(weights @ (change * (change / size)) / (weights @ new + TINY)))


def newton_step(profile: Profile, rewards: Floats | None, *, signed: bool = False) -> Floats:
    """The change in all efforts. Unless they are `signed`, types that are content with 0 stay."""
    game, mesh, efforts = profile.game, profile.mesh, profile.efforts
    standing = mesh.nodes[:, None]
    if game.exact:
        assert isinstance(game, RankGame)
        before = mesh.running(profile.losses)
        standing, by_before, by_psi = game.opponents.tilt(standing, before, profile.psi)
        column = game.reward(standing)
    else:
        column = (game.reward(mesh.nodes) if rewards is None else rewards)[:, None]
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
