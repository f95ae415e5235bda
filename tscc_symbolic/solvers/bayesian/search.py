"""The search for an equilibrium: mesh the best responses, settle them, and mesh again."""

import math
from dataclasses import dataclass

import numpy as np

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import InputError, SolverError
from tscc_symbolic.solvers.bayesian.games import Game
from tscc_symbolic.solvers.bayesian.newton import settle
from tscc_symbolic.solvers.bayesian.panels import Fit, Mesh, fit, order_for, roughness
from tscc_symbolic.solvers.bayesian.profile import ROUNDING, TINY, Profile

_MAX_ROUNDS = 60
_MAX_SPLITS = 60
_MAX_CONTRIBUTORS = 1e11
_FIRST_NATURE = 0.05
_NATURE_STEP = 1e-3
_FINE, _COARSE = 1e-10, 1e-5


@dataclass(frozen=True)
class Found:
    """An equilibrium, its last participant, and an estimate of the error in the total effort."""

    profile: Profile
    last_mass: float
    error: float


def search(game: Game, e0: float, peak: float) -> Found:
    """The equilibrium against nature's effort e0, given that the first type plays for `peak`.

    Against a weak nature, efforts span many orders of magnitude. Those equilibria are reached
    through a run of stronger natures.
    """
    stage = max(e0, _FIRST_NATURE * peak)
    profile = _first_guess(game, stage)
    while stage > e0:
        profile = _converge(profile, _COARSE).profile
        stage = max(e0, stage * _NATURE_STEP)
        profile, _ = settle(Profile(game, stage, profile.mesh, profile.efforts))
    return _converge(profile, _FINE)


def _first_guess(game: Game, e0: float) -> Profile:
    mesh = Mesh(np.array([0, min(game.first_reach, game.crowd.total_mass)]), 32)
    return Profile(game, e0, mesh, np.zeros(32))


def _converge(profile: Profile, tolerance: float) -> Found:
    game = profile.game
    last = _last_mass(profile)
    for _ in range(_MAX_ROUNDS):
        responses = _mesh_responses(profile, last, tolerance)
        mesh, efforts = responses.mesh, responses.values
        # Best responses overshoot in a large crowd, where each ignores that all others move too.
        total = game.opponents.density * float(mesh.weights @ efforts)
        efforts = efforts * min(1, (2 * profile.total_effort or game.top / 2) / (total + TINY))
        profile, step = settle(Profile(game, profile.e0, mesh, efforts))
        last = _last_mass(profile)
        shift = abs(last - mesh.end)
        missed = shift * min(1, shift / mesh.widths[-1]) * profile.efforts[-mesh.order :].max()
        errors = game.opponents.density * missed + step**2 * profile.total_effort
        if DEBUG:
            print(
                f"e0={profile.e0:.1e} end={mesh.end:.12g} panels={mesh.widths.size} step={step:.1e} shift={shift / mesh.end:.1e} X={profile.total_effort:.12g}"
            )
        if errors <= tolerance / 10 * profile.total_effort and last < _reach(profile) * 1.0000001:
            return Found(profile, last, errors + game.opponents.density * responses.errors.sum())
    raise SolverError("the threshold did not converge")


DEBUG = False


def _reach(profile: Profile) -> float:
    game = profile.game
    return min(max(8 * profile.mesh.end, game.first_reach), game.crowd.total_mass)


def _last_mass(profile: Profile) -> float:
    game = profile.game
    last = profile.last_mass(_reach(profile))
    if math.isinf(game.crowd.total_mass) and last > _MAX_CONTRIBUTORS:
        raise InputError(
            f"there is no equilibrium with fewer than {_MAX_CONTRIBUTORS:g} participants: in an "
            "open crowd, the rule must lower the reward until late arrivals stay out"
        )
    # If opponents overshoot so far that nobody would take part, look at the earliest types.
    return last or profile.mesh.end / 8


def _mesh_responses(profile: Profile, end: float, tolerance: float) -> Fit:
    game, floor = profile.game, profile.least_rivalry
    density, mean = game.opponents.density, 0.0

    def judge(efforts: Floats, widths: Floats) -> Floats:
        nonlocal mean
        mean = max(mean, efforts.mean(axis=1) @ widths / end)
        # Opponents feel an effort through a function that levels off, as this one does.
        middle = np.sqrt((efforts[:, :1] + floor) * (efforts[:, -1:] + floor))
        felt = np.maximum(roughness(efforts), roughness(efforts * middle / (efforts + middle)))
        felt -= ROUNDING * game.top
        absolute = felt * widths / (tolerance * end * mean + TINY)
        relative = felt / middle[:, 0] * np.minimum(1, density * widths) / math.sqrt(tolerance)
        return np.maximum(absolute, relative)

    edges = game.edges(end)
    return fit(profile.respond, edges, order_for(edges), judge, splits=_MAX_SPLITS + edges.size)
