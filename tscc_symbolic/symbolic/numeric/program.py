"""A list of instructions, which floats and Arb balls both run."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple


class Instruction(NamedTuple):
    """An operation on the results in the numbered slots. The inputs fill the first slots."""

    operation: str
    operands: tuple[int, ...]
    detail: Any = None  # a constant, or the inner program of a sum or a root
    whole: bool = False


@dataclass(frozen=True, eq=False)
class Program:
    inputs: int
    instructions: tuple[Instruction, ...]
    outputs: tuple[int, ...]

    @cached_property
    def _schedule(self) -> list[tuple[Instruction, list[int]]]:
        """Each instruction, and the slots that nothing needs after it."""
        last = {slot: i for i, step in enumerate(self.instructions) for slot in step.operands}
        return [
            (step, [s for s in set(step.operands) if last[s] == i and s not in self.outputs])
            for i, step in enumerate(self.instructions)
        ]

    def run(self, apply: Callable[[Instruction, list], Any], inputs: Sequence[Any]) -> list[Any]:
        slots = list(inputs)
        for instruction, spent in self._schedule:
            slots.append(apply(instruction, [slots[slot] for slot in instruction.operands]))
            for slot in spent:
                slots[slot] = None  # a freed array is reused while it is still in the cache
        return [slots[slot] for slot in self.outputs]

    def straight_line(self, function: Callable[[Instruction], Callable]) -> Callable[..., tuple]:
        """As `run` with each instruction's `function`, but with no loop to pay for.

        The source holds slot numbers and nothing that came from an expression.
        """
        functions = {}
        lines = [f"def run({_slots(range(self.inputs))}):"]
        for slot, (instruction, spent) in enumerate(self._schedule, self.inputs):
            functions[f"f{slot}"] = function(instruction)
            lines.append(f"s{slot} = f{slot}({_slots(instruction.operands)})")
            lines += [f"del {_slots(spent)}"] * bool(spent)
        exec("\n ".join([*lines, f"return ({_slots(self.outputs)})"]), functions)
        return functions["run"]

    def run_lazily(
        self, apply: Callable[[Instruction, list], Any], inputs: Sequence[Any]
    ) -> list[Any]:
        """As `run`, at one point, but a case that does not hold is never computed."""
        slots = dict(enumerate(inputs))
        wanted = list(self.outputs)
        while wanted:
            if wanted[-1] in slots:
                wanted.pop()
                continue
            instruction = self.instructions[wanted[-1] - self.inputs]
            needed = instruction.operands
            if instruction.operation == "choose":
                test, yes, no = needed
                case = test if test not in slots else yes if slots[test] == 1 else no
                needed = (test, case, case)
            if missing := [slot for slot in needed if slot not in slots]:
                wanted += missing
            else:
                slots[wanted[-1]] = apply(instruction, [slots[slot] for slot in needed])
        return [slots[slot] for slot in self.outputs]


def _slots(slots: Iterable[int]) -> str:
    return "".join(f"s{slot}, " for slot in slots)
