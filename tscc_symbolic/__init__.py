"""Derive, prove and solve timeliness-sensitive crowdsensing contests (arXiv:1710.01918)."""

from importlib import import_module
from typing import Any

# Each public name and its module, which is imported on first use.
_HOMES = {
    "InputError": "errors",
    "SolverError": "errors",
    "Formula": "symbolic.formula",
    "prove": "claims.conjecture",
    "verify": "claims.verify",
    "ClosedCrowd": "contests.crowds",
    "OpenCrowd": "contests.crowds",
    "EarliestN": "contests.rules",
    "LinearDecay": "contests.rules",
    "RewardSchedule": "contests.rules",
    "TerminationTime": "contests.rules",
    "PowerWeight": "contests.weights",
    "StepWeight": "contests.weights",
    "read_arrivals": "contests.arrivals",
    "example_log": "contests.example",
    "nash": "solvers.nash",
    "optimal_rewards": "solvers.optimal_rewards",
    "solve": "solvers.solve",
    "design": "solvers.design",
    "simulate": "solvers.simulate",
    "sweep": "solvers.sweep",
    "explore": "reports.explore",
}
_MODULES = {"formulas": "formulas", "plots": "reports.plots"}

__all__ = [*_HOMES, *_MODULES]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"{__name__}.{_MODULES[name]}")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
