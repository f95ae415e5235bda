"""Piecewise polynomials on Gauss-Legendre panels, and how to fit one to a function."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.polynomial import chebyshev, legendre

from tscc_symbolic.contests.checks import Floats

# Probes sit this far inside a panel's ends, so that a jump exactly at an end is not seen.
_PROBE_INSET = 1e-13
_PROBE_ULPS = 8
_NARROWEST_ULPS = 128
_NARROWEST = 1e-280

# Maps samples (a row per panel, the probes first and last) and widths to the error over its limit.
Judge: TypeAlias = Callable[[Floats, Floats], Floats]


class _Rule:
    """The matrices that act on values at the Gauss nodes of [0, 1]."""

    def __init__(self, order: int) -> None:
        x, weights = legendre.leggauss(order)
        self.nodes, self.weights = (x + 1) / 2, weights / 2
        self.series = np.linalg.inv(chebyshev.chebvander(x, order - 1))
        self.last_two = self.series[-2:].T
        self.antiderivative = chebyshev.chebint(self.series, lbnd=-1, scl=0.5)
        self.running = chebyshev.chebvander(x, order) @ self.antiderivative
        # Rows: the first and second derivatives at the nodes, then the value and both at x = 1.
        first, second = (chebyshev.chebder(self.series, m, scl=2) for m in (1, 2))
        at_nodes = [chebyshev.chebval(x, series).T for series in (first, second)]
        self.taylor = np.vstack([*at_nodes, *(s.sum(axis=0) for s in (self.series, first, second))])
        self.sampled = np.concatenate([[0], self.nodes, [1]])
        # Columns: the misses at the two probes, then the last two coefficients.
        probes = np.array([-1, 1]) * (1 - 2 * _PROBE_INSET)
        self.defects = np.zeros((order + 2, 4))
        self.defects[1:-1, :2] = (chebyshev.chebvander(probes, order - 1) @ self.series).T
        self.defects[1:-1, 2:] = self.last_two
        self.defects[0, 0] = self.defects[-1, 1] = -1


_rule = cache(_Rule)


@cache
def _resampling(order: int, new_order: int) -> Floats:
    return (chebyshev.chebvander(2 * _rule(new_order).nodes - 1, order - 1) @ _rule(order).series).T


class Mesh:
    """Panels between `edges`, with `order` nodes on each. Values at the nodes are flat arrays."""

    def __init__(self, edges: Floats, order: int) -> None:
        self.edges, self.order = edges, order
        self.end = float(edges[-1])
        self.widths = edges[1:] - edges[:-1]
        rule = _rule(order)
        if edges.size == 2:  # the usual case, in which broadcasting would be most of the cost
            start, width = edges[0], self.widths[0]
            self.nodes, self.weights = start + width * rule.nodes, width * rule.weights
        else:
            self.nodes = (edges[:-1, None] + self.widths[:, None] * rule.nodes).ravel()
            self.weights = (self.widths[:, None] * rule.weights).ravel()

    def with_order(self, order: int, values: Floats) -> tuple["Mesh", Floats]:
        """The same panels with `order` nodes on each, and the `values` at those."""
        resampled = values.reshape(-1, self.order) @ _resampling(self.order, order)
        return Mesh(self.edges, order), resampled.ravel()

    def running(self, values: Floats) -> Floats:
        """The integral of each column of `values` from the start to each node."""
        rule = _rule(self.order)
        scaled = values.reshape(self.widths.size, self.order, -1) * self.widths[:, None, None]
        within = rule.running @ scaled
        if self.widths.size > 1:
            within[1:] += np.cumsum(rule.weights @ scaled[:-1], axis=0)[:, None]
        return within.reshape(values.shape)

    def remaining(self, values: Floats) -> Floats:
        """The integral of each column of `values` from each node to the end."""
        return Mesh(-self.edges[::-1], self.order).running(values[::-1])[::-1]

    def tails(self, values: Floats) -> Floats:
        """For each panel, the larger of the last two coefficients of `values`."""
        return np.abs(values.reshape(-1, self.order) @ _rule(self.order).last_two).max(axis=1)

    def ending_at_zero(self, values: Floats, limit: float) -> tuple["Mesh", Floats]:
        """The mesh stretched towards where the falling `values` reach 0, and the values on it.

        Only the last panel changes, by at most a quarter, and not past `limit`.
        """
        rule, order, width = _rule(self.order), self.order, float(self.widths[-1])
        taylor = rule.taylor @ values[-order:]
        value, slope, bend = taylor[-3:].tolist()
        slope = min(slope - value * bend / (2 * slope), slope / 2) if slope < 0 else 0
        stretch = -value / slope if abs(value) < -slope / 4 else math.copysign(0.25, value)
        edges = self.edges.copy()
        edges[-1] = min(self.end + stretch * width, limit)
        moves = (edges[-1] - self.end) / width * rule.nodes
        values = values.copy()
        values[-order:] += moves * (taylor[:order] + moves / 2 * taylor[order:-3])
        return Mesh(edges, order), values

    def weights_up_to(self, x: Floats) -> Floats:
        """A row for each x, of the weights that integrate from the start to x."""
        panel, local = self.locate(x)
        basis = np.cos(np.arccos(local)[:, None] * np.arange(self.order + 1))
        earlier = np.arange(self.widths.size) < panel[:, None]
        rows = earlier[:, :, None] * self.weights.reshape(-1, self.order)
        partial = basis @ _rule(self.order).antiderivative
        rows[np.arange(x.size), panel] = partial * self.widths[panel, None]
        return rows.reshape(x.size, -1)

    def interpolate(self, values: Floats, x: Floats) -> Floats:
        """The piecewise polynomial through `values` at x, held constant outside the mesh."""
        series = _rule(self.order).series @ values.reshape(-1, self.order).T
        panel, local = self.locate(x)
        twice, current, previous = 2 * local, np.zeros(x.shape), np.zeros(x.shape)
        for coefficients in series[:0:-1]:
            current, previous = coefficients[panel] + twice * current - previous, current
        return series[0][panel] + local * current - previous

    def locate(self, x: Floats) -> tuple[np.ndarray, Floats]:
        """Each point's panel, and its place there from -1 to 1."""
        panel = self.edges[1:-1].searchsorted(x)
        part = (x - self.edges[panel]) / self.widths[panel]
        return panel, 2 * np.minimum(np.maximum(part, 0), 1) - 1


@dataclass(frozen=True)
class Fit:
    """A function's values on a mesh, and for each panel the integral of |function - fit|."""

    mesh: Mesh
    values: Floats
    errors: Floats

    @classmethod
    def through(cls, mesh: Mesh, values: Floats) -> "Fit":
        """A fit whose errors are judged by its last coefficients alone."""
        return cls(mesh, values, mesh.tails(values) * mesh.widths)

    @property
    def integral(self) -> float:
        return float(self.values @ self.mesh.weights)

    def __call__(self, x: Floats) -> Floats:
        return self.mesh.interpolate(self.values, x)


def roughness(samples: Floats) -> Floats:
    """For each panel, an estimate of how far its polynomial is from the function."""
    return _defects(samples).max(axis=1)


def sample(function: Callable[[Floats], Floats], left: Floats, right: Floats, order: int) -> Floats:
    """The function at the probes and nodes of each panel."""
    widths = right - left
    points = left[:, None] + widths[:, None] * _rule(order).sampled
    for column, end, inward in ((0, left, 1), (-1, right, -1)):
        inset = np.maximum(_PROBE_INSET * widths, _PROBE_ULPS * np.spacing(np.abs(end)))
        points[:, column] = end + inward * np.minimum(inset, widths / 2)
    return function(points.ravel()).reshape(points.shape)


def fit(
    function: Callable[[Floats], Floats], edges: Floats, order: int, judge: Judge, *, splits: int
) -> Fit:
    """Split panels until `judge` passes them, floats run out or `splits` are used up."""
    left, right = edges[:-1], edges[1:]
    kept_edges, kept_samples = [], []
    while True:
        samples = sample(function, left, right, order)
        widths = right - left
        rough = judge(samples, widths) > 1
        if rough.any():
            ulps = np.spacing(np.abs(right))
            rough &= widths > _NARROWEST_ULPS * ulps + _NARROWEST
            # Rounding the nodes makes a steep function look rough.
            rough &= roughness(samples) * widths > 4 * _PROBE_ULPS * ulps * np.ptp(samples, axis=1)
        if not 0 < np.count_nonzero(rough) <= splits:
            break
        splits -= int(np.count_nonzero(rough))
        kept_edges.append(left[~rough])
        kept_samples.append(samples[~rough])
        cuts = left[rough] + widths[rough] * _where_to_cut(samples[rough])
        left, right = np.concatenate([left[rough], cuts]), np.concatenate([cuts, right[rough]])
    if kept_edges:
        left = np.concatenate([*kept_edges, left])
        in_order = left.argsort()
        edges = np.append(left[in_order], edges[-1])
        samples = np.concatenate([*kept_samples, samples])[in_order]
    mesh = Mesh(edges, order)
    return Fit(mesh, samples[:, 1:-1].ravel(), roughness(samples) * mesh.widths)


def edges_up_to(end: float, *cuts: Floats) -> Floats:
    """Edges from 0 to `end`, through those of the `cuts` that lie between."""
    inner = np.concatenate(cuts)
    inner = inner[(inner > 0) & (inner < end * (1 - 1e-14))]
    return np.concatenate([[0], np.unique(inner) if inner.size > 1 else inner, [end]])


def order_for(edges: Floats) -> int:
    """Many given edges mean short panels, which need fewer nodes each."""
    return 32 if edges.size <= 5 else 16 if edges.size <= 40 else 8 if edges.size <= 400 else 6


def _defects(samples: Floats) -> Floats:
    return np.abs(samples @ _rule(samples.shape[1] - 2).defects)


def _where_to_cut(samples: Floats) -> Floats:
    """Near an end that looks singular, and otherwise in the middle."""
    at_left, at_right = _defects(samples).T[:2]
    return 0.5 + 0.3 * (at_right > 10 * at_left) - 0.3 * (at_left > 10 * at_right)
