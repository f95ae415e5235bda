"""Relations that hold by the laws of factorials, and identities that need a value worked out."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from tscc_symbolic.prover.domain import Unsupported
from tscc_symbolic.prover.entailment import entails
from tscc_symbolic.prover.proof import Point, Principle, Step, Verdict
from tscc_symbolic.prover.rules.basic import Holds
from tscc_symbolic.prover.statement import Statement, View
from tscc_symbolic.symbolic.reading_trees import substitute

Proof = Iterator[Statement | Principle | Step | Verdict]
Obligations = list[Statement | Principle]


def equal(left: sp.Expr | int, right: sp.Expr | int) -> sp.Eq:
    return sp.Eq(left, right, evaluate=False)


def outermost(tree: sp.Basic, *kinds: type) -> list[sp.Basic]:
    """The subtrees of these kinds that stand inside no other, in reading order."""
    if isinstance(tree, kinds):
        return [tree]
    return list(dict.fromkeys(found for part in tree.args for found in outermost(part, *kinds)))


class Combinatorial(Holds):
    """`Holds`, knowing that (m + 1)! = (m + 1) m! and how factorials make a binomial."""

    def _check(self, known: Sequence[sp.Basic]) -> Verdict:
        atoms = outermost(sp.Tuple(self.goal), sp.Sum, sp.factorial, sp.binomial)
        counts = [count for atom in atoms for count in _counts(atom)]
        if not all(count.is_integer for count in counts):
            return super()._check(known)
        least: dict[sp.Expr, sp.Expr] = {}
        for offset, rest in (count.as_coeff_Add() for count in counts):
            least[rest] = min(least.get(rest, offset + rest), offset + rest, key=_offset)
        natural = [sp.Ge(count, 0, evaluate=False) for count in least.values()]
        if (verdict := entails(self.given, known, sp.And(*natural))).status != "proved":
            return verdict
        values = {atom: _written_out(atom, least) for atom in atoms}
        return entails(self.given, known, substitute(self.goal, values))


def _offset(count: sp.Expr) -> sp.Expr:
    return count.as_coeff_Add()[0]


def _counts(atom: sp.Expr) -> list[sp.Expr]:
    """The numbers whose factorials make up `atom`."""
    if isinstance(atom, sp.binomial):
        top, chosen = atom.args
        return [sp.expand(count) for count in (top, chosen, top - chosen)]
    return [sp.expand(atom.args[0])] if isinstance(atom, sp.factorial) else []


def _written_out(atom: sp.Expr, least: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """`atom` in terms of the least factorial of each family m!, (m + 1)!, (m + 2)!, ..."""
    factorials = []
    for count in _counts(atom):
        base = least[count.as_coeff_Add()[1]]
        factorials.append(sp.factorial(base) * sp.prod(base + 1 + j for j in range(count - base)))
    return factorials[0] / sp.Mul(*factorials[1:]) if factorials else atom


@dataclass(frozen=True, eq=False)
class Evaluation(Statement):
    """An identity, which holds once the sums or integrals in it are replaced by their values."""

    left: sp.Expr
    right: sp.Expr | int

    @abstractmethod
    def _value(self, expr: sp.Expr, proof: Obligations) -> sp.Expr:
        """`expr` worked out. What that needs is added to `proof`; failing, raise Unsupported."""

    def says(self) -> Step:
        return Step("It holds that", (equal(self.left, self.right),))

    def conclusion(self) -> sp.Basic:
        return sp.Implies(sp.And(*self.given), equal(self.left, self.right))

    def _worked_out(self) -> tuple[Obligations, Combinatorial]:
        proof: Obligations = []
        sides = [self._value(sp.sympify(side), proof) for side in (self.left, self.right)]
        rest = Combinatorial(equal(*sides), given=self.given, text="With those values put in")
        return list(dict.fromkeys(proof)), rest

    def rule(self) -> Proof:
        try:
            proof, rest = self._worked_out()
        except Unsupported as error:
            yield self.undecided(str(error))
        else:
            yield from (*proof, rest)

    def refute(self, witness: Point | None) -> Verdict | None:
        try:
            _, rest = self._worked_out()
        except Unsupported:
            return None
        # A symbol that stands for an integral cannot be given a value at will.
        own = sp.Tuple(self.left, self.right, *self.given).free_symbols
        if rest.goal.free_symbols - own or not (verdict := rest.refute(witness)):
            return None
        *values, last = self.prove().proof.steps
        if last.math != (rest.goal,):  # the proof stopped before every value was established
            return None
        return Verdict("refuted", self.heading(*values, verdict.proof), verdict.counterexample)

    def drawn(self) -> Sequence[View]:
        try:
            return self._worked_out()[1].drawn()
        except Unsupported:
            return ()
