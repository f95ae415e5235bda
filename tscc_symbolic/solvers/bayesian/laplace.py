"""The integral over s that stands in for an expectation over the opponents' efforts."""

import math
from functools import cache

import numpy as np

from tscc_symbolic.contests.checks import Floats

_STEP = 0.25
_DECAY = 40  # exp(-40) is below rounding
_HEAD_NODES = 10


def laplace_rule(least: float, scale: float) -> tuple[Floats, Floats]:
    """Nodes and weights that integrate exp(-s y) over s > 0 to rounding, for every y from `least`
    to several times `scale`."""
    nodes, weights = _unit_rule(math.ceil(math.log(_DECAY * scale / least) / _STEP))
    return nodes / scale, weights / scale


@cache
def _unit_rule(steps: int) -> tuple[Floats, Floats]:
    """The trapezoid rule in log s, with its endless run of nodes below 1 folded into ten."""
    head_nodes, head_weights = _head()
    tail = np.exp(_STEP * np.arange(1, steps + 1))
    return np.concatenate([head_nodes, tail]), np.concatenate([head_weights, _STEP * tail])


@cache
def _head() -> tuple[Floats, Floats]:
    """The Gauss rule for the trapezoid nodes up to s = 1, by Lanczos iteration."""
    s = np.exp(-_STEP * np.arange(_DECAY / _STEP))
    basis = np.sqrt(s / s.sum())[:, None]
    while basis.shape[1] < _HEAD_NODES:
        basis = np.linalg.qr(np.column_stack([basis, s * basis[:, -1]]))[0]
    nodes, vectors = np.linalg.eigh(basis.T @ (s[:, None] * basis))
    return nodes, _STEP * s.sum() * vectors[0] ** 2
