"""Where the parts of a timestamp lie in its text.

That depends only on the text's *shape*, which is the text with every digit turned to 0. A million
timestamps have a handful of shapes, so each shape is examined once.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

Span: TypeAlias = tuple[int, int]

DIGITS_TO_ZERO = str.maketrans("123456789", "0" * 9)

_LONGEST = 100
# English, German, Dutch, Scandinavian, French, Spanish, Portuguese and Italian.
_MONTHS = (
    "january januari janvier enero janeiro gennaio jänner",
    "february februari février fevrier febrero fevereiro febbraio",
    "march märz mrz maart mrt mars marts marzo março",
    "aprile avril abril",
    "mayo maio mei maj maggio",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "augustus augusti août aout agosto",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember desember décembre decembre diciembre dezembro dicembre",
)
_NUMBER = re.compile(r"\s*(?P<number>0{1,19})(?:[.,](?P<fraction>0*))?\s*")
_SUFFIX = r"""
    (?:\s*(?P<half>[ap])\.?\s?m\b\.?)?
    (?:\s*(?P<zone>z|utc|gmt|(?!oct|sat)[a-z]{2,4}t|msk)(?![a-z]))?
    (?:\s*(?P<sign>[-+\u2212])(?P<offset_hour>00?):?(?P<offset_minute>00)?(?!0))?
    (?:\s*(?:utc|[a-z]{2,4}t|\([a-z ]+\)|\[[\w/]+\])\s*$)?
"""
_CLOCKS = [
    re.compile(clock + _SUFFIX, re.IGNORECASE | re.VERBOSE)
    for clock in (
        # 20240305T103000, then 10:30:00, then 10.30.00 or 10h30 after a date, then 10 am.
        r"(?<=0{8}[t _])(?P<hour>00)(?P<minute>00)(?:(?P<second>00)(?:[.,](?P<fraction>0+))?)?",
        r"(?<!0)(?P<hour>00?):(?P<minute>00)(?::(?P<second>00)(?:[.,](?P<fraction>0+))?)?(?![0:])",
        r"(?<=[0,]\s)(?P<hour>00?)[.h](?P<minute>00)"
        r"(?:\.(?P<second>00)(?:\.(?P<fraction>0+))?)?(?![0.])",
        r"(?<![0:.])(?P<hour>00?)(?=\s*[ap]\.?m\b)",
    )
]
_FILLER = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|t|at|of|de|st|nd|rd|th|[年月日]")


@dataclass(frozen=True)
class Shape:
    """`kind` is stamp (a date and a time of day), date, clock, number, text or blank."""

    kind: str
    spans: tuple[tuple[str, Span], ...] = ()  # year, month, day, hour, ...: where each is written
    month: int = 0  # of a month written as a name
    open_order: bool = False  # the "day" and the "month" may be each other
    may_start_with_year: bool = False  # as 24-03-05 may
    half: str = ""  # a or p
    zone: str = ""  # + or - before an offset, or the zone's abbreviation


def kind_of(cell: str) -> str:
    return examine(cell[: _LONGEST + 1].translate(DIGITS_TO_ZERO)).kind


@lru_cache(maxsize=4096)
def examine(shape: str) -> Shape:
    if not shape.strip():
        return Shape("blank")
    if len(shape) > _LONGEST:
        return Shape("text")
    if number := _NUMBER.fullmatch(shape):
        return Shape("number", tuple(_digit_spans(number).items()))
    clock = next(filter(None, (pattern.search(shape) for pattern in _CLOCKS)), None)
    spans, half, zone = {}, "", ""
    if clock:
        spans, half = _digit_spans(clock), (clock["half"] or "").lower()
        zone = (clock["sign"] or clock["zone"] or "").lower().replace("\u2212", "-")
        shape = shape[: clock.start()] + " " * len(clock[0]) + shape[clock.end() :]
    if not shape.strip():
        return Shape("clock", tuple(spans.items()), half=half, zone=zone)

    words = [
        word for word in re.findall(r"[^\W\d_]+", shape.lower()) if not _FILLER.fullmatch(word)
    ]
    months = [_month_number(word) for word in words]
    numbers = [match.span() for match in re.finditer("0+", shape)]
    date = _date_spans(numbers, len(months)) if all(months) else None
    if date is None:
        return Shape("text")
    open_order = not months and date["year"] > date["day"]
    return Shape(
        "stamp" if clock else "date",
        tuple((spans | date).items()),
        month=sum(months),
        open_order=open_order,
        may_start_with_year=open_order and re.search("(?<!0)00-00-00(?!0)", shape) is not None,
        half=half,
        zone=zone,
    )


def _digit_spans(match: re.Match[str]) -> dict[str, Span]:
    return {name: match.span(name) for name, text in match.groupdict("").items() if "0" in text}


def _month_number(word: str) -> int:
    """1 to 12 for a name, or three letters or more that start only one month; otherwise 0."""
    found = [i for i, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return found[0] if len(word) >= 3 and len(found) == 1 else 0


def _date_spans(numbers: list[Span], named_months: int) -> dict[str, Span] | None:
    match [end - start for start, end in numbers], named_months:
        case [8], 0:
            at = numbers[0][0]
            return {"year": (at, at + 4), "month": (at + 4, at + 6), "day": (at + 6, at + 8)}
        case [4, 1 | 2, 1 | 2], 0:
            order = ["year", "month", "day"]
        case [1 | 2, 1 | 2, 2 | 4], 0:
            order = ["day", "month", "year"]
        case [4, 1 | 2], 1:
            order = ["year", "day"]
        case [1 | 2, 2 | 4], 1:
            order = ["day", "year"]
        case _:
            return None
    return dict(zip(order, numbers, strict=True))
