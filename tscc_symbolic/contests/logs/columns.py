"""Choosing a table's time and user columns, from what the caller said or from what is obvious."""

import re
import reprlib
from dataclasses import dataclass
from numbers import Integral
from types import EllipsisType
from typing import Any

from tscc_symbolic.contests.logs.table import Table, plain, usual_kind
from tscc_symbolic.contests.logs.timestamps import MIDNIGHT, NO_DATE
from tscc_symbolic.errors import InputError

_EPOCH = re.compile(r"\s*1\d{9}(?:\d{3}){0,3}(?:[.,]\d*)?\s*")
_HALF_DAY = re.compile(r"\s*[ap]\.?m\.?\s*", re.IGNORECASE)
_TIME_NAME = re.compile(r"^(?:t|ts|when|seconds)$|time|epoch|unix|date")
_ARRIVAL_NAME = re.compile(
    r"start|begin|arriv|join|creat|entry|enter|(?:check|log|sign|clock|punch|time).?in|^in\b"
)
_ID = r"[ _.-]?(?:id|name|no|number|address|hash)?"
_USER_NAMES = [
    re.compile(f"user{_ID}|uid"),
    re.compile(
        "(?:person|participant|contributor|worker|employee|staff|member|student|customer|client"
        f"|visitor|badge|card(?: ?holder)?|device|mac|account|e-?mail|(?:full )?name|who){_ID}"
    ),
]


@dataclass(frozen=True)
class Columns:
    time: list[int]  # joined with spaces, they give the timestamp
    user: int | None
    notes: list[str]
    warnings: list[str]


def choose_columns(table: Table, time: Any, user: Any) -> Columns:
    """A `time` of None and a `user` of ... are to be guessed."""
    kinds = [_kind(column) for column in table.sample]
    notes, warnings = [], []
    if time is None:
        at = _guess_time(table, kinds)
    else:
        parts = time if isinstance(time, tuple | list) else [time]
        if len(parts) not in (1, 2):
            raise InputError(f"time must be a column or a (date, time) pair, not {time!r}")
        at = [_locate(table, "time", part) for part in parts]
    if len(at) == 1 and kinds[at[0]] in ("date", "clock"):
        lacking = "time of day" if kinds[at[0]] == "date" else "date"
        raise InputError(
            f"column {_label(table, at[0])} has no {lacking}; time must be a column with both, or "
            "a (date, time) pair of columns"
        )
    if at[-1] + 1 < len(kinds) and all(map(_HALF_DAY.fullmatch, table.sample[at[-1] + 1])):
        at.append(at[-1] + 1)
    verb = "Guessed" if time is None else "Took"
    notes.append(f"{verb} the time from column {' and '.join(_label(table, i) for i in at)}.")

    others = [
        i
        for i, name in enumerate(table.names or [""] * len(kinds))
        if i not in at and (name or kinds[i] != "blank")
    ]
    if isinstance(user, EllipsisType):
        who = _guess_user(table, others)
        if who is None and others:
            warnings.append(
                "No column is plainly the user, so every row counts as an arrival. Name the user "
                f"column if there is one: {_listing(table, others)}."
            )
    else:
        who = None if user is None else _locate(table, "user", user)
    if who in at:
        raise InputError(f"user and time must differ, but both are column {_label(table, who)}")
    if who is None:
        notes.append("Every row is an arrival.")
    else:
        verb = "Guessed" if user is ... else "Took"
        notes.append(f"{verb} the user from column {_label(table, who)}.")
    return Columns(at, who, notes, warnings)


def _kind(cells: Any) -> str:
    """As `usual_kind`, but spreadsheets write a date as its midnight, and a time on a day 0."""
    kind = usual_kind(cells)
    if kind == "stamp" and all(NO_DATE.search(cell) for cell in cells if cell):
        return "clock"
    only_midnights = all(MIDNIGHT.search(cell) for cell in cells if cell)
    return "date" if kind == "stamp" and only_midnights else kind


def _label(table: Table, index: int) -> str:
    """The column's name, or its number if no name singles it out."""
    name = table.names[index] if table.names else ""
    is_unique = name and table.names and table.names.count(name) == 1
    return reprlib.repr(name) if is_unique else str(index + 1)


def _listing(table: Table, indices: Any) -> str:
    return ", ".join(_label(table, i) for i in indices[:40])


def _locate(table: Table, argument: str, column: Any) -> int:
    if isinstance(column, bool) or not isinstance(column, str | Integral):
        raise InputError(f"{argument} must be a column's name or number, not {column!r}")
    everything = range(len(table.sample))
    if isinstance(column, str):
        names = table.names or []
        matches = (
            [i for i, name in enumerate(names) if spelling(name) == spelling(column)]
            for spelling in (str, plain, _run_together)
        )
        found = next(filter(None, matches), [])
        if len(found) > 1:
            numbers = " or ".join(str(i + 1) for i in found)
            raise InputError(f"{argument}: several columns are named {column!r}; give {numbers}")
        if found:
            return found[0]
        if not column.strip().isdecimal():
            known = f"the columns are {_listing(table, everything)}"
            advice = known if table.names else "the log has no header, so give a number"
            raise InputError(f"{argument}: no column is named {column!r}; {advice}")
    if int(column) - 1 not in everything:
        raise InputError(
            f"{argument} must be a column number from 1 to {len(everything)}, not {column}"
        )
    return int(column) - 1


def _run_together(name: str) -> str:
    """So that "User ID" answers to user_id."""
    return re.sub(r"(?<=\w)[ _-](?=\w)", "", plain(name))


def _named(table: Table, index: int, pattern: re.Pattern[str]) -> bool:
    return table.names is not None and pattern.search(plain(table.names[index])) is not None


def _guess_time(table: Table, kinds: list[str]) -> list[int]:
    stamps, dates, clocks, numbers = (
        [i for i, kind in enumerate(kinds) if kind == wanted]
        for wanted in ("stamp", "date", "clock", "number")
    )
    dates += [i for i in numbers if clocks and _named(table, i, _TIME_NAME)]
    pairs = [[d, c] for d in dates for c in clocks if len(dates) == 1 or c == d + 1]
    epochs = [i for i in numbers if _EPOCH.fullmatch(table.sample[i][0]) or len(kinds) == 1]
    named = [i for i in numbers if _named(table, i, _TIME_NAME)]
    counts = [i for i in epochs if i in named] or epochs or named
    options = [[i] for i in stamps] + pairs or [[i] for i in counts]
    if len(options) > 1:
        options = [at for at in options if _named(table, at[-1], _ARRIVAL_NAME)] or options
    if len(options) == 1:
        return options[0]
    if options:
        likely = _listing(table, [at[-1] for at in options])
        raise InputError(f"time must be given, since several columns hold times: {likely}")
    first = ", ".join(
        f"{_label(table, i)} ({reprlib.repr(table.sample[i][0])})" for i in range(len(kinds))[:40]
    )
    raise InputError(
        "time must be given, since no column plainly holds a date with a time of day, such as "
        f"2024-03-05 14:30: {first}"
    )


def _guess_user(table: Table, others: list[int]) -> int | None:
    if table.names is None:
        return others[0] if len(others) == 1 else None
    for pattern in _USER_NAMES:
        found = [i for i in others if pattern.fullmatch(plain(table.names[i]))]
        if len(found) > 1:
            raise InputError(f"user must be given, since it could be {_listing(table, found)}")
        if found:
            return found[0]
    return None
