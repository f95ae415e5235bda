"""Every record of a log as a moment and a user. A record that cannot be read is an error."""

import os
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from tscc_symbolic.contests.checks import shown
from tscc_symbolic.contests.logs.columns import Columns, choose_columns
from tscc_symbolic.contests.logs.doubts import about_times, about_users
from tscc_symbolic.contests.logs.files import grids
from tscc_symbolic.contests.logs.frames import frame_table
from tscc_symbolic.contests.logs.table import Table, find_table
from tscc_symbolic.contests.logs.timestamps import (
    NO_DATE,
    BadRows,
    Integers,
    Reading,
    date_text,
    readings,
    split,
)
from tscc_symbolic.errors import InputError

_BAD_TIME = "Correct the time, or delete the {} if it is no record, as with totals or units"
_NO_USER = "Delete any {} that is nobody's, or count every row with user=None (--no-user)"


@dataclass(frozen=True)
class Events:
    readings: list[Reading]
    users: Integers | None  # numbered from 0 in the order of their names
    notes: list[str]
    warnings: list[str]


def read_events(
    source: Any, time: Any, user: Any, dayfirst: bool | None, zone: ZoneInfo | None
) -> Events:
    table, columns = _open(source, time, user)
    parts, codes = [], []
    numbering: dict[str, int] = {}
    for _, stamps, names in _records(table, columns):
        parts.append(split(stamps))
        codes.append(np.array([numbering.setdefault(x, len(numbering)) for x in names], np.int64))
    written = np.concatenate(parts)
    parts.clear()
    try:
        if not written["readable"].all():
            raise BadRows(~written["readable"], "is not a date with a time of day")
        found = readings(written, dayfirst, zone)
    except BadRows as bad:
        raise InputError(_complaint(table, columns, bad, _BAD_TIME)) from None
    notes, warnings = table.notes + columns.notes, columns.warnings + about_times(found)
    if columns.user is None:
        return Events(found, None, notes, warnings)

    tidy = [unicodedata.normalize("NFC", x).strip() for x in numbering]
    distinct = sorted(set(tidy))
    renumbered = pd.Index(distinct, dtype=object).get_indexer(pd.Index(tidy, dtype=object))
    users = renumbered[np.concatenate(codes)]
    if distinct[0] == "":
        raise InputError(_complaint(table, columns, BadRows(users == 0, "has no user"), _NO_USER))
    return Events(found, users, notes, warnings + about_users(distinct, users))


def _open(source: Any, time: Any, user: Any) -> tuple[Table, Columns]:
    """The first way to read the source in which the columns can be found."""
    if isinstance(source, pd.DataFrame):
        table = frame_table(source)
        return table, choose_columns(table, time, user)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"source must be a path or a DataFrame, not {shown(source)}")
    given = [*time, user] if isinstance(time, tuple | list) else [time, user]
    wanted = [name for name in given if isinstance(name, str)]
    ways = grids(Path(source).expanduser(), wanted)
    errors = []
    for grid in ways:
        try:
            table = find_table(grid.rows, grid.unit, wanted)
            columns = choose_columns(table, time, user)
        except InputError as error:
            errors.append(error)
            continue
        if unread := [repr(other.sheet) for other in ways if other.sheet != grid.sheet]:
            columns.warnings.append(f"Read the sheet {grid.sheet!r}, and not {', '.join(unread)}.")
        return table, columns
    raise errors[0] if errors else InputError("the log is empty")


def _records(table: Table, columns: Columns) -> Iterator[tuple[Any, list[str], list[str]]]:
    """Line numbers, timestamps and users, a chunk at a time."""
    chosen = columns.time if columns.user is None else [*columns.time, columns.user]
    for lines, cells in table.chunks(chosen):
        names = [] if columns.user is None else cells.pop()
        if len(cells) > 1:
            dates = {date: date_text(date) for date in set(cells[0])}
            clocks = {clock: NO_DATE.sub("", clock) for clock in set(cells[1])}
            cells[1] = [clocks[clock] for clock in cells[1]]
            cells[0] = [" ".join([dates[date], *rest]) for date, *rest in zip(*cells, strict=True)]
        yield lines, cells[0], names


def _complaint(table: Table, columns: Columns, bad: BadRows, advice: str) -> str:
    """Name the first bad record, which takes a second pass since texts are not kept."""
    index, count = int(bad.where.argmax()), int(bad.where.sum())
    for lines, stamps, _ in _records(table, columns):  # noqa: B007
        if index < len(lines):
            break
        index -= len(lines)
    text = stamps[index].strip()
    problem = f"{text[:60]!r} {bad.problem}" if text else "the time is missing"
    more = f" ({count:,} {table.unit}s have this fault)" if count > 1 else ""
    return f"{table.unit} {lines[index]}: {problem}{more}. {advice.format(table.unit)}."
