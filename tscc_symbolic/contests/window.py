"""The part of each day in which a campaign runs."""

import datetime as dt
import re
from dataclasses import dataclass
from typing import Any

from tscc_symbolic.errors import InputError

DAY_SECONDS = 86_400

_CLOCK = re.compile(r"(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?m\.?)?", re.IGNORECASE)


@dataclass(frozen=True)
class Window:
    start: int  # seconds after midnight
    length: int  # seconds; it may run past midnight

    @property
    def hours(self) -> float:
        return self.length / 3600

    @property
    def ends(self) -> tuple[str, str]:
        end = self.start + self.length
        return clock_text(self.start), "24:00" if end == DAY_SECONDS else clock_text(end)


def read_window(window: Any) -> Window:
    """From a pair of clock times, or from text such as 10:00-16:00. None is the whole day."""
    if window is None:
        return Window(0, DAY_SECONDS)
    ends = re.split(r"[-\u2013]| to ", window) if isinstance(window, str) else window
    seconds = [clock_seconds(end) for end in ends] if isinstance(ends, tuple | list) else []
    match seconds:
        case [int(start), int(end)] if start != end and start < DAY_SECONDS:
            return Window(start, (end - start) % DAY_SECONDS or DAY_SECONDS)
    raise InputError(f"window must be two different clock times, as in 10:00-16:00, not {window!r}")


def clock_text(seconds: int) -> str:
    """The clock's face, so many seconds after a midnight."""
    minutes, second = divmod(seconds % DAY_SECONDS, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")


def clock_seconds(clock: Any) -> int | None:
    found = _CLOCK.fullmatch(str(clock).strip()) if isinstance(clock, str | int | dt.time) else None
    if found is None:
        return None
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (found[4].lower() == "p")
    seconds = (60 * hour + minute) * 60 + second
    return seconds if max(minute, second) < 60 and seconds <= DAY_SECONDS else None
