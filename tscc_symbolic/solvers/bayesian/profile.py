"""A strategy that all opponents follow, and what a contributor can do against it."""

import math
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import SolverError
from tscc_symbolic.formulas.laplace import marginal_kernel, rival_loss, share_kernel
from tscc_symbolic.solvers.bayesian.compiled import compiled, with_slopes
from tscc_symbolic.solvers.bayesian.games import Game, RankGame, ScheduleGame
from tscc_symbolic.solvers.bayesian.laplace import laplace_rule
from tscc_symbolic.solvers.bayesian.panels import Mesh

TINY = 1e-300
ROUNDING = 2e-15  # of an effort, as a part of the largest reward
WEAKEST_NATURE = 1e-16  # stands in for no nature at all, whose limit it is


class Profile:
    """Types on the `mesh` exert `efforts`, and later ones nothing.

    A *prospect* is a row over the nodes s. Its product with a kernel of one's own effort is the
    expected reward, or the expected marginal reward.
    """

    def __init__(self, game: Game, e0: float, mesh: Mesh, efforts: Floats) -> None:
        self.game, self.e0, self.mesh, self.efforts = game, e0, mesh, efforts
        self.s, s_weights = laplace_rule(e0, game.top)
        self.losses = compiled(rival_loss)(self.s, efforts[:, None])
        self.psi = mesh.weights @ self.losses
        transform, slope = game.opponents.transform(self.psi)
        self.discount, self.discount_slope = s_weights * transform, s_weights * slope

    @property
    def total_effort(self) -> float:
        return self.game.opponents.density * float(self.mesh.weights @ self.efforts)

    @cached_property
    def at_zero(self) -> tuple[Floats, Floats]:
        """The marginal kernel at no effort, and its slope."""
        return tuple(with_slopes(marginal_kernel, "e")(self.s, 0.0, self.e0))

    @cached_property
    def entry_reward(self) -> float:
        """The reward above which it pays to take part, if it does not depend on the opponents."""
        return 1 / float(self.at_zero[0] @ self.discount)

    @cached_property
    def least_rivalry(self) -> float:
        """The size of e0 + X where it matters to the smallest efforts."""
        return -2 / (self.entry_reward * float(self.at_zero[1] @ self.discount))

    def prospects(self, mass: Floats) -> Floats:
        """The prospects of these types in the game's own model."""
        if self.game.exact:
            return self.real_prospects(mass)
        return self.game.reward(mass)[:, None] * self.discount

    def real_prospects(self, mass: Floats) -> Floats:
        """The prospects under the real rules, where rank and rivalry are not independent."""
        game = self.game
        if isinstance(game, ScheduleGame):
            return self.prospects(mass)
        before = self.mesh.weights_up_to(mass) @ self.losses
        tilted, _, _ = game.opponents.tilt(mass[:, None], before, self.psi)
        return game.reward(tilted) * self.discount

    def best_efforts(self, prospects: Floats) -> Floats:
        """The best effort for each prospect.

        The marginal reward to the power -1/2 is concave, and linear against a sure opponent, so
        Newton's method climbs to its root from 0 in a few steps.
        """
        kernels = with_slopes(marginal_kernel, "e")
        kernel, kernel_slope = self.at_zero
        efforts = np.zeros(len(prospects))
        for _ in range(60):
            marginal = np.maximum(np.vecdot(kernel, prospects), 0)
            rivalry = 2 * marginal / np.maximum(-np.vecdot(kernel_slope, prospects), TINY)
            step = np.maximum(rivalry * (np.sqrt(marginal) - 1), -efforts)
            efforts += step
            if (step <= 1e-7 * rivalry).all():
                return efforts
            kernel, kernel_slope = kernels(self.s, efforts[:, None], self.e0)
        raise SolverError("a best response did not converge")

    def respond(self, mass: Floats) -> Floats:
        return self.best_efforts(self.prospects(mass))

    def earnings(self, prospects: Floats, efforts: Floats) -> Floats:
        """The expected reward of each prospect's holder."""
        return np.vecdot(compiled(share_kernel)(self.s, efforts[:, None], self.e0), prospects)

    def gains(self, prospects: Floats, efforts: Floats) -> Floats:
        """What each holder gains by leaving `efforts` for the best response."""
        best = self.best_efforts(prospects)
        gains = self.earnings(prospects, best) - self.earnings(prospects, efforts)
        return np.maximum(gains - (best - efforts), 0)

    def payment(self) -> float:
        earnings = self.earnings(self.real_prospects(self.mesh.nodes), self.efforts)
        return self.game.opponents.density * float(self.mesh.weights @ earnings)

    def last_mass(self, reach: float) -> float:
        """The last type, up to `reach`, that would take part against this profile."""
        game = self.game
        if not isinstance(game, RankGame):
            return game.mass_above(self.entry_reward, reach)

        def margin(mass: float) -> float:
            if game.exact:
                return math.log(self.real_prospects(np.array([mass]))[0] @ self.at_zero[0] + TINY)
            return math.log(game.opponents.among_first(game.n, mass) / self.entry_reward + TINY)

        if self.entry_reward >= 1:
            return 0.0
        end = min(self.mesh.end, reach)
        low, high = (0.0, end) if margin(end) < 0 else (end, reach)
        if margin(high) >= 0 or margin(low) <= 0:
            return high if margin(high) >= 0 else low
        return float(brentq(margin, low, high, xtol=TINY, rtol=1e-14, maxiter=500))
