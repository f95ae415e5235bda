"""The whole of `tscc verify`, from a cold start."""

import subprocess
import sys
from functools import partial

from timing import best_times, report


def python(code: str, *arguments: str) -> None:
    subprocess.run([sys.executable, "-c", code, *arguments], check=True, capture_output=True)


def main() -> None:
    verify = partial(python, "from tscc_symbolic.cli import main; main()", "verify")
    sympy, whole, one = best_times(
        partial(python, "import sympy"), verify, partial(verify, "lemma-4.2"), repeats=3
    )
    for what, time in (("tscc verify", whole), ("tscc verify lemma-4.2", one)):
        report(f"{what}, in seconds", time, 20, note=f"{time / sympy:.1f} times import sympy")


if __name__ == "__main__":
    main()
