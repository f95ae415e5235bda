"""Finding the table among a file's rows: its titles, its header and its records."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import TypeAlias

from tscc_symbolic.contests.logs.shapes import kind_of
from tscc_symbolic.errors import InputError

Row: TypeAlias = tuple[int, Sequence[str]]  # the line's number and its cells
Chunk: TypeAlias = tuple[Sequence[int], list[list[str]]]  # line numbers, and the chosen columns

MAX_ROWS = 20_000_000
SAMPLE_ROWS = 200
CHUNK_ROWS = 50_000

_MAX_TITLES = 50
_TIME_KINDS = ("stamp", "date", "clock")
_RULER = re.compile(r"[-=+ ]*(?:---|===)[-=+ ]*")
_HEADER_WORDS = re.compile(r"time|date|stamp|user|name|id\b")


@dataclass(frozen=True)
class Table:
    names: list[str] | None  # the header, if there is one
    sample: list[Sequence[str]]  # the first records, by column
    chunks: Callable[[Sequence[int]], Iterator[Chunk]]  # all records, for the given columns
    unit: str  # what a record is called in a message
    notes: list[str]


def plain(name: str) -> str:
    """A column's name as it is compared: in any letter case, with any spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().strip("#\ufeff").split())


def usual_kind(cells: Sequence[str]) -> str:
    kinds = Counter(kind for kind in map(kind_of, cells) if kind != "blank")
    return kinds.most_common(1)[0][0] if kinds else "blank"


def first_rows(rows: Iterator[Row]) -> list[Row]:
    return list(islice((row for row in rows if _extent(row[1])), SAMPLE_ROWS))


def find_table(rows: Callable[[], Iterator[Row]], unit: str, wanted: Sequence[str]) -> Table:
    """`wanted` are the names that the caller asked for, which help to tell the header."""
    head = first_rows(rows())
    if not head:
        raise InputError("the log is empty")
    later = list(zip_longest(*(cells for _, cells in head[len(head) // 2 :]), fillvalue=""))
    kinds = [usual_kind(column) for column in later]
    start, has_header = _top_of_table([cells for _, cells in head], kinds, wanted)
    titles, body = head[:start], head[start + has_header :]
    if has_header and body and _RULER.fullmatch("".join(body[0][1])):
        titles.append(body.pop(0))
    if not body:
        raise InputError("the log has no records")
    header = head[start][1] if has_header else None
    notes = []
    if titles:
        notes.append(f"Skipped as titles: {unit} {', '.join(str(line) for line, _ in titles)}.")
    if header is None:
        width = Counter(_extent(cells) for _, cells in body).most_common(1)[0][0]
        width = max(width, Counter(len(cells) for _, cells in body).most_common(1)[0][0])
    else:
        width = len(header)

    def fit(line: int, cells: Sequence[str]) -> list[str]:
        if _extent(cells) > width:
            raise InputError(
                f"{unit} {line} has {_extent(cells)} fields where the table has {width}; "
                "put quotes around a field that holds the separator"
            )
        return [*cells, *[""] * (width - len(cells))][:width]

    def chunks(columns: Sequence[int]) -> Iterator[Chunk]:
        first_line, key = body[0][0], columns[0]
        lines, records = [], []
        for line, cells in rows():
            if line < first_line:
                continue
            if len(cells) != width:
                cells = fit(line, cells)
            if (not cells[key].strip() and not _extent(cells)) or cells == header:
                continue
            lines.append(line)
            records.append(tuple(cells))  # the garbage collector stops tracking a tuple of text
            if len(lines) == CHUNK_ROWS:
                yield lines, [[record[i] for record in records] for i in columns]
                lines, records = [], []
        if lines:
            yield lines, [[record[i] for record in records] for i in columns]

    sample: list[Sequence[str]] = list(zip(*(fit(*row) for row in body), strict=True))
    names = None if header is None else [name.strip() for name in header]
    return Table(names, sample, chunks, unit, notes)


def _extent(cells: Sequence[str]) -> int:
    """The number of cells up to the last that holds something."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1].strip()), 0)


def _top_of_table(
    head: list[Sequence[str]], kinds: list[str], wanted: Sequence[str]
) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""
    filled = sum(kind != "blank" for kind in kinds)
    keys = [i for i, kind in enumerate(kinds) if kind in _TIME_KINDS]
    keys = keys or [i for i, kind in enumerate(kinds) if kind == "number"]
    wanted = [plain(name) for name in wanted if not name.strip().isdecimal()]

    headers, records = [], []
    for index, cells in enumerate(head[:_MAX_TITLES]):
        own = [kind_of(cell) for cell in cells]
        at_keys = [own[i] for i in keys if i < len(own)]
        names = [plain(cell) for cell in cells if cell.strip()]
        asked = sum(name in names for name in wanted)
        is_record = bool(at_keys) and not {"text", "blank"} >= set(at_keys)
        if is_record and "text" not in at_keys[:1]:
            records.append(index)
            continue
        familiar = sum(len(name) < 30 and bool(_HEADER_WORDS.search(name)) for name in names)
        is_wordy = ("text" in at_keys or not keys) and not set(own) & set(_TIME_KINDS)
        # A title such as "Exported,2024-03-05 09:00" looks like a record, so a header may follow
        # one. It must then be unmistakable, or it could be a damaged record.
        in_place = not records or (len(records) <= 2 and (asked or familiar >= min(2, filled)))
        if is_wordy and in_place and (asked or 2 * len(names) > filled):
            # Where no column holds times, a later wordy row is more likely a record.
            place = index if keys else -index
            fit = (asked, len(cells) >= filled, familiar, len(names), -len(records), place)
            headers.append((fit, index))
    if headers:
        return max(headers)[-1], True

    def is_title(cells: Sequence[str]) -> bool:
        is_short = sum(bool(cell.strip()) for cell in cells) < filled
        return cells[0].startswith("#") or (is_short and kind_of(cells[0]) == "text")

    first_record = records[0] if records else 0
    return next((i for i in range(first_record) if not is_title(head[i])), first_record), False
