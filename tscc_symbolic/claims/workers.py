"""Share a long list of claims among the processor's cores."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Outcome = TypeVar("Outcome")

_PER_WORKER = 20  # claims that repay starting a process
_CHUNK = 2  # neighbours share formulas, but Ctrl-C waits for the chunks in hand


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def shared(job: Callable[[str], Outcome], ids: Sequence[str]) -> Iterator[Iterator[Outcome]]:
    """The job's outcome for each id, in order. Leaving the block stops the work."""
    pool = _pool(min(cores(), len(ids) // _PER_WORKER))
    if pool is None:
        yield map(job, ids)
        return
    gc.freeze()  # collecting the imported modules would make each worker copy their memory
    try:
        yield pool.map(job, ids, chunksize=_CHUNK)
    finally:
        pool.shutdown(cancel_futures=True)


def _pool(workers: int) -> ProcessPoolExecutor | None:
    try:
        return ProcessPoolExecutor(workers, initializer=_follow_parent) if workers > 1 else None
    except (OSError, NotImplementedError):  # some sandboxes have no semaphores
        return None


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
