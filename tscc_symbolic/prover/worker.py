"""Run a function in another process, which ends when its time is up.

Nothing else stops SymPy, FLINT and z3 from any thread, on any system. A worker that answers in
time is kept for the next call.
"""

import atexit
import faulthandler
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pkgutil import resolve_name
from time import monotonic
from typing import Any

_MEMORY = 4 * 2**30  # bytes
_LONGEST = 1e6  # seconds that the watchdog can count on every system

_idle: dict[int, list[subprocess.Popen]] = {}  # by owner, so that a fork starts its own


def within(seconds: float, function: str, *arguments: Any) -> Any:
    """The value of `function` ("module:name"), whose time starts once its module is loaded.

    Raises TimeoutError if the time runs out, and ChildProcessError if the worker dies sooner.
    """
    request = pickle.dumps((min(seconds, _LONGEST), function, pickle.dumps(arguments)))
    worker, start = _worker(), monotonic()
    assert worker.stdin and worker.stdout
    try:
        worker.stdin.write(request)
        worker.stdin.flush()
        failed, value = pickle.load(worker.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        _stop(worker)
        raise (TimeoutError if monotonic() - start >= seconds else ChildProcessError) from None
    except BaseException:  # such as an interrupt from the keyboard
        _stop(worker)
        raise
    _idle.setdefault(os.getpid(), []).append(worker)
    if failed:
        raise value
    return value


def _worker() -> subprocess.Popen:
    with suppress(KeyError, IndexError):
        while (worker := _idle[os.getpid()].pop()).poll() is not None:
            _stop(worker)
        return worker
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        start_new_session=True,  # Ctrl-C is for the caller, who then stops the worker
    )


def _stop(worker: subprocess.Popen) -> None:
    worker.kill()
    with suppress(OSError), worker:  # closes the pipes and waits
        pass


@atexit.register
def _stop_idle() -> None:
    for worker in _idle.pop(os.getpid(), []):
        _stop(worker)


def _serve() -> None:
    answers, nowhere = os.fdopen(os.dup(1), "wb"), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    while True:
        seconds, name, arguments = pickle.load(sys.stdin.buffer)  # raises once the caller is gone
        try:
            function = resolve_name(name)
            # The watchdog is a C thread, so it fires even while a library holds the interpreter.
            faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
            answer = pickle.dumps((False, function(*pickle.loads(arguments))))
        except Exception as error:
            answer = pickle.dumps((True, error))
        faulthandler.cancel_dump_traceback_later()
        answers.write(answer)
        answers.flush()


if __name__ == "__main__":
    _serve()
