"""The paper's way to an earliest-n equilibrium, vectorised: the yardstick for `solve`.

Types lie on a grid, the expectation over opponents is an average over sampled crowds, and damped
best responses repeat until they move by less than the sampling noise.
"""

import numpy as np
from scipy import special

DAMPING = 0.3
TOLERANCE = 1e-5


def paper_method(
    size: int, n: int, nature: float, *, types: int = 100, crowds: int = 10_000, seed: int = 0
) -> tuple[np.ndarray, np.ndarray, float]:
    """The types, as values of F, their efforts, and the expected payment, for a reward of 1."""
    masses = (np.arange(types) + 0.5) / types
    rewards = special.bdtr(n - 1, size - 1, masses)
    drawn = np.random.default_rng(seed).integers(types, size=(crowds, size))
    efforts = np.zeros(types)
    for _ in range(1000):
        rivalry = nature + efforts[drawn[:, 1:]].sum(axis=1)
        best = best_responses(rewards, rivalry, efforts)
        if np.abs(best - efforts).max() < TOLERANCE:
            exerted = efforts[np.sort(drawn)]
            payments = exerted[:, :n].sum(axis=1) / (nature + exerted.sum(axis=1))
            return masses, efforts, float(payments.mean())
        efforts += DAMPING * (best - efforts)
    raise RuntimeError("the best responses did not settle")


def best_responses(rewards: np.ndarray, rivalry: np.ndarray, start: np.ndarray) -> np.ndarray:
    """Newton's method on eq. (20), for the types that take part and all sampled crowds at once."""
    takes_part = rewards * np.mean(1 / rivalry) > 1
    efforts, rewards = start[takes_part], rewards[takes_part]
    step = np.inf
    while np.abs(step).max(initial=0) > TOLERANCE:
        inverse = 1 / (rivalry + efforts[:, None])
        square = inverse * inverse
        marginal, slope = square @ rivalry, -2 * (square * inverse) @ rivalry
        step = (rivalry.size / rewards - marginal) / slope
        efforts = np.maximum(efforts + step, 0)
    best = np.zeros(start.size)
    best[takes_part] = efforts
    return best
