"""What the two-contributor contests of Appendix II share. Contributor 1 is the early one."""

from dataclasses import dataclass

import sympy as sp

from tscc_symbolic.formulas import model
from tscc_symbolic.formulas.algebra import tidy
from tscc_symbolic.formulas.notation import b, symbol, v
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.formula import Formula

beta = symbol("beta", r"\beta")
u = symbol("u")
e1 = symbol("e1", "e_1^*")
e2 = symbol("e2", "e_2^*")
slope1 = symbol("slope1", r"\pi_1'")
slope2 = symbol("slope2", r"\pi_2'")

Pair = tuple[sp.Expr, sp.Expr]

EXPONENT = [v > 0, v <= 1]


@dataclass(frozen=True)
class Duel:
    """The general contest, eq. (66), between two contributors. Each pair is (early, late)."""

    weights: Pair = (sp.S.One, sp.S.One)
    rewards: Pair = (b, b)
    exponents: Pair = (v, v)
    nature: sp.Expr = sp.S.Zero

    def each(self, quantity: Formula, efforts: Pair = (e1, e2)) -> Pair:
        """One of the general contest's formulas, for each contributor in turn."""
        early, late = (
            quantity.at(
                b=self.rewards[i],
                e=efforts[i],
                e0=self.nature,
                rivals=self.weights[j] * efforts[j] ** self.exponents[j],
                a=self.weights[i],
                v=self.exponents[i],
            )
            for i, j in ((0, 1), (1, 0))
        )
        return early, late

    def slopes(self, efforts: Pair = (e1, e2)) -> Pair:
        """The marginal payoffs, which vanish at an equilibrium with positive efforts."""
        return self.each(model.general_marginal_payoff, efforts)

    def payoffs(self, efforts: Pair = (e1, e2)) -> Pair:
        return self.each(model.general_payoff, efforts)

    def payment(self, efforts: Pair = (e1, e2)) -> sp.Expr:
        return sp.Add(*self.each(model.general_reward, efforts))

    def efficiency(self, worth: Pair, efforts: Pair = (e1, e2)) -> sp.Expr:
        """Utility for each unit paid, where a unit of each one's effort is worth `worth`."""
        terms = (model.requester_utility.at(w=w, e=e) for w, e in zip(worth, efforts, strict=True))
        return model.requester_efficiency.at(utility=sp.Add(*terms), payment=self.payment(efforts))


def effort_ratio(work: Derivation, duel: Duel) -> sp.Expr:
    """e1/e2 at the equilibrium without nature."""
    early, late = duel.slopes()
    work.step("The early contributor's marginal payoff must vanish", slope1, early)
    work.step("So must the late contributor's", slope2, late)
    ratio = tidy(e1 * (early + 1) / (e2 * (late + 1)))
    return work.step("Divide one marginal reward by the other", e1 / e2, ratio)


def late_effort(work: Derivation, duel: Duel) -> sp.Expr:
    """e2 at the equilibrium without nature. The exponents must be equal."""
    _, late = duel.slopes((effort_ratio(work, duel) * e2, e2))
    return work.step("Put that ratio in the second condition", e2, tidy(e2 * (late + 1)))
