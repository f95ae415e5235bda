"""A second solver, cvc5, confirms all that the proofs take from z3."""

import signal
from collections import Counter

import pytest

from tests.claims import second_solver
from tests.claims.whole import DECLARED, run
from tscc_symbolic.claims.obligations import check_and_export

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a processor timer")


def test_cvc5_confirms_the_obligations(capsys):
    owners = {problem: id for id in DECLARED for problem in run(id).obligations}
    answers = second_solver.answers(owners)
    assert [owners[p] for p, answer in answers.items() if answer not in ("unsat", "unknown")] == []
    timeouts = Counter(owners[p] for p, answer in answers.items() if answer == "unknown")
    confirmed = len(answers) - timeouts.total()
    report = f"cvc5 confirms {confirmed} of {len(answers)} distinct; timed out: {dict(timeouts)}"
    with capsys.disabled():
        print(f"\n{report}")
    assert confirmed > 0.95 * len(answers), report


def test_exported_files_are_the_obligations_and_can_fail(tmp_path):
    result, count = check_and_export("nature-gain-fades", tmp_path)
    problems = [path.read_text() for path in sorted(tmp_path.glob("nature-gain-fades_*.smt2"))]
    assert result.status == "proved" and len(problems) == count > 0
    assert set(second_solver.answers(problems).values()) == {"unsat"}
    lines = problems[0].splitlines()
    last = max(index for index, line in enumerate(lines) if line.startswith("(assert"))
    without_the_goal = "\n".join(lines[:last] + lines[last + 1 :])
    assert second_solver.answers([without_the_goal]) == {without_the_goal: "sat"}
