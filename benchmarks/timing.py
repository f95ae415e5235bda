"""Timing and reporting shared by the benchmarks."""

import time
from collections.abc import Callable


def best_times(*jobs: Callable[[], object], repeats: int = 7) -> list[float]:
    """Each job's best time in seconds. The jobs take turns, so that they share any load."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def report(
    what: str, value: float, target: float, *, at_least: bool = False, note: str = ""
) -> None:
    """Print a measurement beside its target, which is a ceiling unless `at_least`."""
    met = value >= target if at_least else value <= target
    goal = f"{'>=' if at_least else '<='} {target:g}"
    print(f"{'ok  ' if met else 'MISS'} {what}: {value:.4g} (target {goal})  {note}".rstrip())
