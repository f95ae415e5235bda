"""How many have joined by a given time, and a contributor's rank (Sections IV and V).

A closed crowd has `N` members, each of whom has joined with probability `p`. An open crowd
arrives as a Poisson process.
"""

import sympy as sp

from tscc_symbolic.formulas.notation import N, formula, k, n, p, symbol
from tscc_symbolic.symbolic.derivation import Derivation
from tscc_symbolic.symbolic.special import binomial_mass, expm1, gamma_above, poisson_mass

__all__ = [
    "arrival_density",
    "arrival_epoch",
    "binomial_count",
    "conditional_arrival_density",
    "earliest_n_probability",
    "open_earliest_n_probability",
    "opponent_count",
    "poisson_count",
]

rate = symbol("rate", r"\lambda")
t = symbol("t")
T = symbol("T")
m = symbol("m", integer=True)
last = symbol("last", "s_m")
gap = symbol("gap", "X_{m+1}")

paid_rank = symbol("paid_rank", r"P_{i \in \{n\}}")
closed_chance = symbol("closed_chance", r"\mathbb{P}(k, N)")
open_chance = symbol("open_chance", r"\mathbb{P}_{N(t)}(k)")
meeting_chance = symbol("meeting_chance", r"\mathbb{P}(k, \infty)")
one_set = symbol("one_set", r"\mathbb{P}(\text{a given set})")
next_epoch = symbol("next_epoch", "S_{m+1}")
epoch_density = symbol("epoch_density", r"f_{\mathbf{S}^{(m)}}")
given_density = symbol("given_density", r"f_{\mathbf{S}^{(m)} \mid N(t)}")

CLOSED = [N >= 1, p >= 0, p <= 1]


@formula(N, k, p, lhs=closed_chance, source="eq. (27)", given=[k >= 0, k <= N, p >= 0, p <= 1])
def binomial_count(work: Derivation) -> sp.Expr:
    """The chance that exactly `k` of `N` have joined, if each has with probability `p`."""
    work.stable = binomial_mass(k, N, p)
    each = work.step("Joining times are independent", one_set, p**k * (1 - p) ** (N - k))
    return work.step("Count the sets of $k$", closed_chance, sp.binomial(N, k) * each)


@formula(N, n, p, lhs=paid_rank, source="eq. (16)", given=[n >= 1, n <= N, p >= 0, p <= 1])
def earliest_n_probability(work: Derivation) -> sp.Expr:
    """The chance of being among the first `n` of `N`, if each rival is earlier with chance `p`."""
    work.stable = sp.Piecewise((sp.betainc_regularized(n, N - n, p, 1), n < N), (1, True))
    fewer = sp.Sum(binomial_count.at(N=N - 1), (k, 0, n - 1))
    return work.step("At most $n - 1$ of the $N - 1$ rivals may be earlier", paid_rank, fewer)


@formula(last, gap, lhs=next_epoch, source="eq. (36)", given=[last >= 0, gap >= 0])
def arrival_epoch(work: Derivation) -> sp.Expr:
    """The time of the next arrival. From 0 on, the gaps between arrivals add up."""
    return work.step("Add the gap to the last arrival", next_epoch, last + gap)


@formula(m, rate, last, lhs=epoch_density, source="eq. (37)", given=[m >= 1, rate > 0, last >= 0])
def arrival_density(work: Derivation) -> sp.Expr:
    """The joint density of the first `m` arrival times, of which the latest is `last`."""
    return work.step(
        "Multiply the exponential densities of the $m$ gaps, which add up to $s_m$",
        epoch_density,
        rate**m * sp.exp(-rate * last),
    )


@formula(k, rate, t, lhs=open_chance, source="eq. (39)", given=[k >= 0, rate > 0, t >= 0])
def poisson_count(work: Derivation) -> sp.Expr:
    """The chance of exactly `k` arrivals by time `t`."""
    work.stable = poisson_mass(k, rate * t)
    return work.step(
        r"Integrate the density of $k$ arrivals, and none after, over $0 < s_1 < \dots < s_k < t$",
        open_chance,
        sp.exp(-rate * t) * (rate * t) ** k / sp.factorial(k),
    )


@formula(m, t, lhs=given_density, source="eq. (38)", given=[m >= 1, t > 0])
def conditional_arrival_density(work: Derivation) -> sp.Expr:
    """The joint density of the arrival times, given that there are `m` by time `t`."""
    none_after = poisson_count.at(k=0, t=t - last)
    ratio = arrival_density.expr * none_after / poisson_count.at(k=m)
    work.step("Ask for no arrival after $s_m$, and condition on the count", given_density, ratio)
    return work.step("The rate cancels", given_density, sp.expand(ratio))


@formula(n, rate, t, lhs=paid_rank, source="eq. (40)", given=[n >= 1, rate > 0, t >= 0])
def open_earliest_n_probability(work: Derivation) -> sp.Expr:
    """The chance that an arrival at time `t` is among the first `n` of an open crowd."""
    work.stable = gamma_above(n, rate * t)
    fewer = sp.Sum(poisson_count.expr, (k, 0, n - 1))
    return work.step("At most $n - 1$ may arrive earlier", paid_rank, fewer)


@formula(k, rate, T, lhs=meeting_chance, source="eq. (46)", given=[k >= 0, rate > 0, T > 0])
def paper_opponent_count(work: Derivation) -> sp.Expr:
    """The paper's chance that a contributor meets `k` others before the deadline `T`."""
    work.stable = -poisson_mass(k + 1, rate * T) / expm1(-rate * T)
    return work.step(
        "Ask for $k + 1$ arrivals, given that there is at least one",
        meeting_chance,
        poisson_count.at(k=k + 1, t=T) / (1 - poisson_count.at(k=0, t=T)),
    )


@formula(k, rate, T, lhs=meeting_chance, source="eq. (46)", given=[k >= 0, rate > 0, T >= 0])
def opponent_count(work: Derivation) -> sp.Expr:
    """The chance that a contributor in an open crowd meets `k` others before the deadline `T`."""
    work.printed = paper_opponent_count.expr
    work.stable = poisson_mass(k, rate * T)
    work.step(
        r"Of $\lambda T$ contributors on average, count those in a contest of $k + 1$",
        meeting_chance,
        (k + 1) * poisson_count.at(k=k + 1, t=T) / (rate * T),
    )
    return work.step("That is the Poisson law again", meeting_chance, poisson_count.at(t=T))
