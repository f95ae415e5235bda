"""What `design` returns."""

from dataclasses import dataclass

from tscc_symbolic.contests.checks import Floats
from tscc_symbolic.errors import InputError
from tscc_symbolic.solvers.equilibrium import Equilibrium


@dataclass(frozen=True, eq=False)
class Curve:
    """One family's efficiency against its n, deadline or horizon, at every value that was tried."""

    parameters: Floats
    efficiencies: Floats
    best: Equilibrium | None  # None if the family has no finite optimum
    efficiency: float  # that of the best, or else the bound that the family approaches
    note: str  # why there is no finite optimum, or ""

    def __repr__(self) -> str:
        best = self.note if self.best is None else f"best {self.best.rule!r}"
        return f"<Curve of {self.parameters.size} points: efficiency {self.efficiency:.6f}, {best}>"


@dataclass(frozen=True, eq=False)
class Plan:
    """The best rule of each family. `curves` goes by the rule's class name, the best first."""

    curves: dict[str, Curve]
    baseline: float | None  # efficiency with no discrimination; None for an endless crowd

    @property
    def candidates(self) -> tuple[Equilibrium, ...]:
        """The best equilibrium of each family that has one, the best first."""
        return tuple(curve.best for curve in self.curves.values() if curve.best is not None)

    @property
    def best(self) -> Equilibrium:
        if not self.candidates:
            raise InputError(
                "there is no finite optimum for this crowd and weight: under every rule, admitting "
                f"more contributors brings efficiency nearer to {self.efficiency:.6g}"
            )
        return self.candidates[0]

    @property
    def efficiency(self) -> float:
        return next(iter(self.curves.values())).efficiency

    @property
    def gain(self) -> float | None:
        """The best efficiency over the baseline, where that is defined."""
        return self.efficiency / self.baseline if self.baseline else None

    def _rows(self) -> list[tuple[str, str, str]]:
        return [
            (_label(name, curve), f"{curve.efficiency:.6f}", _detail(curve))
            for name, curve in self.curves.items()
        ]

    def _gain_text(self) -> str:
        if self.gain is None:
            return "No gain is defined: without discrimination the contest never ends."
        return (
            f"Gain {self.gain:.4f} over no discrimination, whose efficiency is {self.baseline:.6f}."
        )

    def __repr__(self) -> str:
        rows = [("rule", "efficiency", ""), *self._rows()]
        width = max(len(label) for label, _, _ in rows)
        lines = (f"{label:<{width}}  {value:>10}  {note}".rstrip() for label, value, note in rows)
        return "\n".join([*lines, self._gain_text()])

    def _repr_markdown_(self) -> str:
        rows = ("| {} | {} | {} |".format(*row) for row in self._rows())
        return "\n".join(["| rule | efficiency | |\n|---|--:|---|", *rows, "", self._gain_text()])


def _label(name: str, curve: Curve) -> str:
    if curve.best is None:
        return name
    ((parameter, value),) = vars(curve.best.rule).items()
    return f"{name}({parameter}={value if isinstance(value, int) else format(value, '.6g')})"


def _detail(curve: Curve) -> str:
    return (
        curve.note
        if curve.best is None
        else f"b = {curve.best.reward:.6g}, e0 = {curve.best.e0:.6g}"
    )
