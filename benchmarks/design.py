"""A whole design at N = 20, against one solve by the paper's method."""

from functools import partial

from paper_method import paper_method
from scipy import stats
from timing import best_times, report

import tscc_symbolic as tscc


def main() -> None:
    crowd, weight = tscc.ClosedCrowd(20, stats.uniform(0, 6)), tscc.PowerWeight(6, 2)
    for model in ("paper", "exact"):
        design = partial(tscc.design, crowd, weight, model=model)
        ours, theirs = best_times(design, partial(paper_method, 20, 8, 0.5), repeats=3)
        solves = sum(curve.parameters.size for curve in design().curves.values())
        note = f"{solves} solves in {ours:.2f} s"
        report(
            f"design, {model} model / one solve by the paper's method", ours / theirs, 1, note=note
        )


if __name__ == "__main__":
    main()
