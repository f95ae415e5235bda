"""A progress bar that appears only once work turns out to be long."""

import time
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

Item = TypeVar("Item")

_PATIENCE = 1.0  # seconds
_COUNTING = ContextVar("counting", default=False)


def with_progress(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    """Yield the items, and count them on standard error unless an outer loop is being counted."""
    if _COUNTING.get():
        yield from items
        return
    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        redirect_stdout=False,
    )
    task = bar.add_task(label, total=total)
    start = time.monotonic()
    _COUNTING.set(True)
    try:
        for item in items:
            yield item
            bar.advance(task)
            if time.monotonic() - start > _PATIENCE:
                bar.start()
    finally:
        _COUNTING.set(False)
        if bar.live.is_started:
            bar.stop()
