"""Ask cvc5, in a process of its own: deep in its algebra it overlooks its own time limit."""

import json
import signal
import subprocess
import sys

import cvc5

SECONDS = 0.5  # of processor time, so that a busy machine changes no answer
# cvc5's own choice of methods, and then cylindrical coverings alone.
STRATEGIES = ({}, {"nl-ext": "none", "nl-cov": "true"})


def answers(problems):
    """For each problem: "sat", "unsat", or "unknown" if every strategy runs out of time."""
    found = dict.fromkeys(problems, "unknown")
    for options in STRATEGIES:
        waiting = [problem for problem, answer in found.items() if answer == "unknown"]
        while waiting:
            request = json.dumps([options, waiting])
            child = subprocess.run(
                [sys.executable, __file__], input=request, capture_output=True, text=True
            )
            assert child.returncode in (0, -signal.SIGPROF), child.stderr
            said = child.stdout.splitlines()
            found.update(zip(waiting, said, strict=False))
            waiting = waiting[len(said) + 1 :]
    return found


def _answer(problem, options):
    solver = cvc5.Solver(cvc5.TermManager())
    for option in options.items():
        solver.setOption(*option)
    parser = cvc5.InputParser(solver)
    untold = problem.replace("(set-info :status unsat)", "")
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, untold, "obligation")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.split()[0]


if __name__ == "__main__":
    options, problems = json.load(sys.stdin)
    for problem in problems:
        signal.setitimer(signal.ITIMER_PROF, SECONDS)  # its signal ends this process
        print(_answer(problem, options), flush=True)
    signal.setitimer(signal.ITIMER_PROF, 0)
