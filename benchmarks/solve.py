"""`solve` against the paper's method, and a crowd of a million against one of twenty."""

from functools import partial

import numpy as np
from paper_method import paper_method
from scipy import stats
from timing import best_times, report

import tscc_symbolic as tscc

JOINING = stats.uniform(0, 6)
SOLVES = 20  # timed together; they share only compiled formulas and quadrature rules

# From an independent solver, to 1e-10: the effort at t = 0, and the payment.
KNOWN = {
    (20, "paper"): (0.076745557413, 0.40972923272),
    (20, "exact"): (0.074461517527, 0.412233237),
    (10**6, "paper"): (0.0064365947748, 0.49333959506),
    (10**6, "exact"): (0.0064007999594, 0.49336017482),
}


def solves(crowd: tscc.ClosedCrowd, n: int, model: str, count: int = SOLVES):
    """Like the paper's method, a solve ends with the payment and the efforts on a grid of F."""
    rule = tscc.EarliestN(n)
    for _ in range(count):
        equilibrium = tscc.solve(crowd, rule, nature=0.5, model=model)
    return equilibrium


def solves_in_time(crowd: tscc.ClosedCrowd, n: int) -> None:
    """What comes on demand: the threshold as a time, and the efforts at any joining times."""
    for _ in range(SOLVES):
        equilibrium = solves(crowd, n, "paper", 1)
        equilibrium.effort(np.linspace(0, equilibrium.threshold, 100))


def error(equilibrium) -> float:
    known = KNOWN[equilibrium.crowd.size, equilibrium.model]
    return float(np.abs(np.subtract(known, (equilibrium.effort(0), equilibrium.payment))).max())


def main() -> None:
    few, many = tscc.ClosedCrowd(20, JOINING), tscc.ClosedCrowd(10**6, JOINING)
    jobs = {
        (crowd.size, model): partial(solves, crowd, n, model)
        for model in ("paper", "exact")
        for crowd, n in ((few, 8), (many, 100))
    }
    sampling, in_time, *totals = best_times(
        partial(paper_method, 20, 8, 0.5),
        partial(solves_in_time, few, 8),
        *jobs.values(),
        repeats=15,
    )
    seconds = {key: total / SOLVES for key, total in zip(jobs, totals, strict=True)}
    notes = {
        key: f"{1e3 * seconds[key]:.2f} ms, off by {error(job(1)):.0e}" for key, job in jobs.items()
    }

    masses, efforts, payment = paper_method(20, 8, 0.5)
    ours = jobs[20, "paper"](1)
    missed = np.abs(efforts - ours.effort(JOINING.ppf(masses))).max()
    missed = max(missed, abs(payment - ours.payment))
    report(
        "the paper's method / solve, N = 20, n = 8",
        sampling / seconds[20, "paper"],
        250,
        at_least=True,
        note=f"{1e3 * sampling:.0f} ms, off by {missed:.0e}, against {notes[20, 'paper']}",
    )
    print(f"     with the threshold and 100 efforts by time: {1e3 * in_time / SOLVES:.2f} ms")
    for model in ("paper", "exact"):
        report(
            f"solve, N = 10^6, n = 100 / N = 20, n = 8, {model} model",
            seconds[10**6, model] / seconds[20, model],
            4,
            note=f"{notes[10**6, model]}, against {notes[20, model]}",
        )


if __name__ == "__main__":
    main()
