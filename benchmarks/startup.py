"""The time to import the package, and its formulas, against the time to import SymPy."""

import subprocess
import sys
from functools import partial

from timing import best_times, report

MODULES = ("tscc_symbolic", "tscc_symbolic.formulas")


def start(module: str) -> None:
    subprocess.run([sys.executable, "-c", f"import {module}"], check=True)


def main() -> None:
    sympy, *ours = best_times(*(partial(start, module) for module in ("sympy", *MODULES)))
    for module, time in zip(MODULES, ours, strict=True):
        note = f"{time * 1e3:.0f} ms and {sympy * 1e3:.0f} ms"
        report(f"import {module}, against import sympy", time / sympy, 1.3, note=note)


if __name__ == "__main__":
    main()
