"""Newton's method for the equilibrium among the types of one mesh."""

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import SolverError
from tscc_symbolic.formulas.laplace import marginal_kernel, rival_loss
from tscc_symbolic.solvers.bayesian.compiled import slope, with_slopes
from tscc_symbolic.solvers.bayesian.games import RankGame
from tscc_symbolic.solvers.bayesian.profile import ROUNDING, TINY, Profile

_MAX_STEPS = 50
_NEAR = 0.05


def settle(profile: Profile) -> tuple[Profile, float]:
    """Step until the equilibrium is near. Also gives the largest relative step that was taken."""
    game, mesh = profile.game, profile.mesh
    rewards = None if game.exact else game.reward(mesh.nodes)
    largest = 0.0
    for _ in range(_MAX_STEPS):
        old, floor = profile.efforts, profile.least_rivalry
        step = _step(profile, rewards)
        # A fall is taken in the logarithm, since efforts can span many orders of magnitude.
        size = old + floor
        fall = size * np.expm1(np.minimum(step / size, 0))
        new = np.maximum(old + np.where(step < 0, fall, step), 0)
        change = np.abs(new - old) - ROUNDING * game.top
        relative = float((change / np.minimum(size, new.max() + TINY)).max())
        if not np.isfinite(relative):
            break
        profile, largest = Profile(game, profile.e0, mesh, new), max(largest, relative)
        if relative < _NEAR:
            return profile, largest
    raise SolverError("Newton's method did not converge")


def _step(profile: Profile, rewards: Floats | None) -> Floats:
    """Newton's step for (marginal reward)^(-1/2) = 1. Types that are content with 0 stay there."""
    efforts, s = profile.efforts, profile.s
    if rewards is None:
        prospects, by_psi, by_before = _real_prospects(profile)
    else:
        prospects = rewards[:, None] * profile.discount
        by_psi, by_before = rewards[:, None] * profile.discount_slope, None
    kernel, kernel_slope = with_slopes(marginal_kernel, "e")(s, efforts[:, None], profile.e0)
    marginal = np.maximum(np.vecdot(kernel, prospects), 0)
    own_slope = np.minimum(np.vecdot(kernel_slope, prospects), -TINY)
    scale = ((efforts > 0) | (marginal > 1)) / own_slope
    alone = scale * 2 * marginal * (1 - np.sqrt(marginal))
    kernel = kernel * scale[:, None]
    loss_slopes = slope(rival_loss, "e")(s, efforts[:, None])
    feels, causes = kernel * by_psi, loss_slopes.T * profile.mesh.weights
    if by_before is None:
        # Types meet only through psi, so the system has the size of s however many they are.
        return alone - feels @ _solve_shifted(causes @ feels, causes @ alone)
    earlier = profile.mesh.running(np.eye(efforts.size))
    return _solve_shifted(feels @ causes + earlier * ((kernel * by_before) @ loss_slopes.T), alone)


def _real_prospects(profile: Profile) -> tuple[Floats, Floats, Floats]:
    """The nodes' prospects, and their slopes in psi and in the part of it due to earlier types."""
    game, mesh = profile.game, profile.mesh
    assert isinstance(game, RankGame)
    before = mesh.running(profile.losses)
    tilted, by_before, by_psi = game.opponents.tilt(mesh.nodes[:, None], before, profile.psi)
    chance = game.reward(tilted)
    by_tilted = -game.opponents.nth_density(game.n, tilted) * profile.discount
    by_psi = chance * profile.discount_slope + by_tilted * by_psi
    return chance * profile.discount, by_psi, by_tilted * by_before


def _solve_shifted(matrix: Floats, right: Floats) -> Floats:
    """Solve (1 + matrix) x = right."""
    matrix.flat[:: right.size + 1] += 1
    return np.linalg.solve(matrix, right)
