"""What `verify` returns."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from tscc_symbolic.claims.claim import Fault
from tscc_symbolic.claims.steps import step_markdown, step_text
from tscc_symbolic.prover.proof import Point, Status, Step
from tscc_symbolic.symbolic.formula import Formula


@dataclass(frozen=True, repr=False)
class Result:
    id: str
    source: str
    title: str
    statement: str
    status: Status | Literal["definition"]
    _: KW_ONLY
    counterexample: Point | None = None
    correction: "Result | None" = None
    rests_on: tuple[str, ...] = ()
    fault: Fault | None = None
    reason: str = ""
    formula: Formula | None = None
    checked_by: str | None = None
    _proof: Step | None = None

    @property
    def as_expected(self) -> bool:
        if self.fault:
            return self.status == "refuted" and bool(
                self.correction and self.correction.as_expected
            )
        return self.status in ("proved", "definition")

    def __repr__(self) -> str:
        parts = [
            f"{self.id}: {self.status} {self.reason}",
            self.statement,
            self._proof and step_text(self._proof),
            self.correction and repr(self.correction),
        ]
        return "\n".join(filter(None, parts))

    def _repr_markdown_(self) -> str:
        return step_markdown(self._proof)


class Results(tuple[Result, ...]):
    pass
