"""A first guess: the equilibrium if the opponents' total effort were certain."""

from typing import NamedTuple

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.formulas.complete import best_response
from tscc_symbolic.solvers.bayesian.games import Game
from tscc_symbolic.solvers.bayesian.panels import Mesh

MAX_CONTRIBUTORS = 1e10
_ORDER = 32


class Guess(NamedTuple):
    """Each type on the `mesh` faces `rivalry`, which is e0 + X. Those up to `end` take part."""

    mesh: Mesh
    rewards: Floats
    rivalry: float
    end: float

    def efforts(self, rewards: Floats) -> Floats:
        return best_response._unchecked(rewards, self.rivalry, 0.0)


def first_guess(game: Game, e0: float) -> Guess:
    """The mesh grows or shrinks until the types that take part fill a good part of it."""
    most = min(game.crowd.total_mass, MAX_CONTRIBUTORS)
    guess = _guess_within(game, e0, min(game.first_reach, most))
    while guess.end == guess.mesh.end < most:
        guess = _guess_within(game, e0, min(8 * guess.end, most))
    while 0 < guess.end < guess.mesh.end / 16:
        guess = _guess_within(game, e0, 4 * guess.end)
    return guess


def _guess_within(game: Game, e0: float, reach: float) -> Guess:
    edges = game.known_edges(reach)
    mesh = Mesh(edges if edges.size <= 3 else edges[[0, -1]], _ORDER)
    rewards = game.reward(mesh.nodes)
    # The total effort falls as the rivalry rises, and has a kink at each type's reward.
    levels = np.maximum(np.append(rewards, 0), e0)[::-1]
    totals = best_response._unchecked(rewards, levels[:, None], 0.0) @ mesh.weights
    rivals = max(game.opponents.density - 1, 1)
    rivalry = float(np.interp(0, levels - e0 - rivals * totals, levels))
    if rewards[0] <= e0:
        return Guess(mesh, rewards, e0, float(mesh.nodes[0]))
    end = float(np.interp(-rivalry, -rewards, mesh.nodes, right=reach))
    return Guess(mesh, rewards, rivalry, end)
