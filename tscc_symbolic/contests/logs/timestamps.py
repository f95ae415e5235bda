"""A column of timestamps, as microseconds on the local clock since 1970."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tscc_symbolic.contests.logs.shapes import DIGITS_TO_ZERO, Shape, examine

Integers: TypeAlias = NDArray[np.int64]
Parts: TypeAlias = NDArray[np.void]

SECOND = 10**6
HOUR = 3600 * SECOND
DAY = 24 * HOUR
MIDNIGHT = re.compile(r"[T ](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? AM)\s*$")
# The day on which spreadsheets, databases and Python put a bare time of day.
NO_DATE = re.compile(r"^\s*(?:1899-12-3[01]|1900-01-01|(?:12/3[01]|3[01][./]12)[./]1899)[T ]")

_PARTS = np.dtype(
    [
        ("readable", "?"),
        ("open_order", "?"),
        ("may_start_with_year", "?"),
        ("year", "i2"),
        ("month", "i2"),
        ("day", "i2"),
        ("clock", "i8"),  # microseconds since midnight, or a number's millionths
        ("offset", "f4"),  # minutes east of UTC: NaN if not stated, inf for a name such as CST
        ("number", "i8"),  # the whole part of a plain number, or -1
    ]
)
_ORDERS = {
    "day first": ("year", "month", "day"),
    "month first": ("year", "day", "month"),
    "year first": ("day", "month", "year"),
}
_EPOCH_UNITS = ("seconds", "milliseconds", "microseconds", "nanoseconds")
_SPREADSHEET_DAYS = range(36_526, 54_789)  # the years 2000 to 2049
_SPREADSHEET_ORIGIN = np.datetime64("1899-12-30")


class BadRows(Exception):
    """The rows marked in `where` cannot be read."""

    def __init__(self, where: NDArray[np.bool_], problem: str) -> None:
        self.where, self.problem = where, problem


@dataclass(frozen=True)
class Reading:
    """One way to understand the whole column."""

    moments: Integers
    manner: str


def split(texts: Sequence[str]) -> Parts:
    """The numbers written in each text."""
    joined = "".join(texts)
    digits = np.frombuffer(joined.encode("utf-32-le", "replace"), np.int32) - ord("0")
    ends = np.cumsum(np.fromiter(map(len, texts), np.int64, len(texts)))
    starts = np.concatenate([[0], ends[:-1]])
    zeroed = joined.translate(DIGITS_TO_ZERO)
    shapes = pd.Series(
        [zeroed[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)], dtype=object
    )
    parts = np.zeros(len(texts), _PARTS)
    for text, rows in shapes.groupby(shapes, sort=False).indices.items():
        shape = examine(text)
        if shape.kind in ("stamp", "number"):
            parts[rows] = _split_alike(shape, digits, starts[rows])
    return parts


def date_text(cell: str) -> str:
    """The date of a (date, time) pair, which a spreadsheet may give as a midnight or a count."""
    date = MIDNIGHT.sub("", cell).strip()
    is_count = len(date) == 5 and date.isdecimal() and int(date) in _SPREADSHEET_DAYS
    return str(_SPREADSHEET_ORIGIN + np.timedelta64(int(date), "D")) if is_count else date


def readings(parts: Parts, dayfirst: bool | None, zone: ZoneInfo | None) -> list[Reading]:
    """Every reading that fits all rows: more than one if no date settles the order of its parts."""
    is_number = parts["number"] >= 0
    if is_number.any() and not is_number.all():
        odd = is_number if is_number.mean() < 0.5 else ~is_number
        raise BadRows(odd, "is not written as the other times are")
    if is_number.all():
        return [_from_numbers(parts, zone)]
    if not parts["open_order"].any():
        orders = ["year first"]
    elif dayfirst is not None:
        orders = ["day first" if dayfirst else "month first"]
    else:
        year_may_lead = parts["may_start_with_year"][parts["open_order"]].all()
        orders = list(_ORDERS)[: 3 if year_may_lead else 2]

    found, failures = [], []
    for order in orders:
        try:
            found.append(_from_dates(parts, order, zone))
        except BadRows as failure:
            failures.append(failure)
    if not found:
        raise min(failures, key=lambda failure: int(failure.where.sum()))
    return found


def _split_alike(shape: Shape, digits: NDArray[np.int32], starts: Integers) -> Parts:
    spans = dict(shape.spans)

    def number(name: str, width: int | None = None) -> Integers:
        """A part's value; with a `width`, that of so many digits after a decimal point."""
        start, end = spans.get(name, (0, 0))
        value = np.zeros(len(starts), np.int64)
        for at in range(start, start + width if width else end):
            value = 10 * value + (digits[starts + at] if at < end else 0)
        return value

    hour, minute, second = number("hour"), number("minute"), number("second")
    sound_hour = hour <= {"a": 12, "p": 23, "": 24}[shape.half]
    if shape.half:
        hour = hour % 12 + 12 * (shape.half == "p")
    offset_hour, offset_minute = number("offset_hour"), number("offset_minute")

    parts = np.zeros(len(starts), _PARTS)
    parts["clock"] = ((60 * hour + minute) * 60 + second) * SECOND + number("fraction", 6)
    parts["readable"] = sound_hour & (minute < 60) & (second <= 60) & (parts["clock"] <= DAY)
    parts["readable"] &= (offset_hour <= 14) & (offset_minute < 60)
    parts["year"], parts["day"] = number("year"), number("day")
    parts["month"] = shape.month or number("month")
    parts["open_order"], parts["may_start_with_year"] = shape.open_order, shape.may_start_with_year
    parts["number"] = number("number") if shape.kind == "number" else -1
    if shape.zone in ("+", "-"):
        parts["offset"] = int(shape.zone + "1") * (60 * offset_hour + offset_minute)
    else:
        parts["offset"] = {"": np.nan, "z": 0, "utc": 0, "gmt": 0}.get(shape.zone, np.inf)
    return parts


def _from_dates(parts: Parts, order: str, zone: ZoneInfo | None) -> Reading:
    year, month, day = (
        np.where(parts["open_order"], parts[written], parts[meant]).astype(np.int64)
        for written, meant in zip(_ORDERS[order], ("year", "month", "day"), strict=True)
    )
    year += np.select([year < 69, year < 100], [2000, 1900])
    months = (12 * (year - 1970) + month - 1).astype("M8[M]")
    dates = months.astype("M8[D]") + (day - 1).astype("m8[D]")
    impossible = (month < 1) | (month > 12) | (dates.astype("M8[M]") != months)
    is_open = parts["open_order"].any()
    if impossible.any():
        reason = f" when the column is read {order}" if is_open else ""
        raise BadRows(impossible, f"is no date{reason}")
    moments = dates.astype(np.int64) * DAY + parts["clock"]

    manner = f"dates, {order}" if is_open else "dates"
    stated = ~np.isnan(parts["offset"])
    if zone and np.isinf(parts["offset"]).any():
        raise BadRows(np.isinf(parts["offset"]), "has no UTC offset by which to change its zone")
    if zone and stated.any():
        utc = moments[stated] - parts["offset"][stated].astype(np.int64) * 60 * SECOND
        moments[stated] = _local(utc, zone)
        manner += f", moved to the clock of {zone.key}"
    elif zone or stated.any():
        manner += ", with the clock time as written"
    return Reading(moments, manner)


def _from_numbers(parts: Parts, zone: ZoneInfo | None) -> Reading:
    number, millionths = parts["number"], parts["clock"]
    typical = int(np.median(number))
    if str(typical)[:2] in ("19", "20") and len(str(typical)) in (8, 12, 14):
        return _from_run_together(number, len(str(typical)), zone)

    # As seconds, such numbers would make the whole log five hours of one day at most.
    if millionths.any() and all(
        int(x) in _SPREADSHEET_DAYS for x in np.quantile(number, [0.02, 0.98])
    ):
        return _from_day_counts(number, millionths)
    unit = sum(typical >= 10**power for power in (11, 14, 17))
    per_second = 1000**unit
    seconds = number // per_second
    # Rows in another unit, or cut short, are out by a factor of ten or more.
    odd = (seconds >= 10**10) | ((seconds < 2 * 10**8) & (typical >= 10**9))
    if odd.any():
        raise BadRows(odd, f"is not a time in epoch {_EPOCH_UNITS[unit]}")
    utc = seconds * SECOND + (number % per_second * SECOND + millionths) // per_second
    manner = f"epoch {_EPOCH_UNITS[unit]}, on the clock of {zone.key if zone else 'UTC'}"
    return Reading(_local(utc, zone) if zone else utc, manner)


def _from_day_counts(days: Integers, millionths: Integers) -> Reading:
    """A spreadsheet's dates without their format, such as 45356.4375."""
    odd = (days < _SPREADSHEET_DAYS.start) | (days >= _SPREADSHEET_DAYS.stop)
    if odd.any():
        raise BadRows(odd, "is not a spreadsheet's count of days, which most times seem to be")
    seconds = np.rint(millionths * (DAY / SECOND) / 10**6).astype(np.int64)
    moments = (_SPREADSHEET_ORIGIN.astype(np.int64) + days) * DAY + seconds * SECOND
    return Reading(moments, "a spreadsheet's count of days")


def _from_run_together(number: Integers, width: int, zone: ZoneInfo | None) -> Reading:
    """Digits such as 20240305103000."""
    parts = split([f"{text[:8]} {text[8:]}" for text in map(str, number.tolist())])
    odd = ~parts["readable"] | (parts["number"] >= 0) | (number // 10 ** (width - 1) > 2)
    if odd.any():
        raise BadRows(odd, "is not a date with a time of day")
    return _from_dates(parts, "year first", zone)


def _local(utc: Integers, zone: ZoneInfo) -> Integers:
    local = pd.DatetimeIndex(utc.astype("M8[us]"), tz="UTC").tz_convert(zone).tz_localize(None)
    return np.asarray(local, dtype="M8[us]").astype(np.int64)
