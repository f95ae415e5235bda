"""Opening a log: compression, spreadsheets, text encodings and separators."""

import codecs
import csv
import datetime as dt
import gzip
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from tscc_symbolic.contests.logs.shapes import kind_of
from tscc_symbolic.contests.logs.table import MAX_ROWS, SAMPLE_ROWS, Row, first_rows
from tscc_symbolic.errors import InputError

MAX_BYTES = 2**31

TOO_LARGE = (
    f"the log is past the limit of {MAX_ROWS:,} rows or {MAX_BYTES // 2**30} GiB; "
    "keep fewer days, or only the time and user columns"
)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 936, 949, 950)
]
_DOCUMENT = re.compile(
    rb'(?:\xef\xbb\xbf)?\s*(?:<(?:html|!doctype|\?xml|table)|%PDF|\[?\s*\{\s*")', re.I
)
_EMPTY = ' \t\n;|,"'
_TAIL = r"(?:\s[AaPp]\.?[Mm]\b\.?)?(?:\s(?:[-+]\d\d:?\d\d|UTC|GMT)(?!\S))?"
_WORDS = re.compile(rf'"[^"]*"|\S*:\d\S*{_TAIL}|\S+')
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = rf"\d[\d./-]{{5,}}|(?:\d\d?\s+{_MONTH}|{_MONTH}\s+\d\d?),?\s+\d{{4}},?"
_WORDS_AND_STAMPS = re.compile(rf'"[^"]*"|(?:{_DATE})\s+\d\d?:\d\S*{_TAIL}|\S+')
_ALIGNED = re.compile(r"\S+(?: \S+)*")
_WHOLE_LINE = re.compile(r"\S(?:.*\S)?")


@dataclass(frozen=True)
class Grid:
    """One way to cut a file into rows of cells."""

    rows: Callable[[], Iterator[Row]]
    unit: str = "line"
    sheet: str | None = None


def grids(path: Path, wanted: Sequence[str]) -> list[Grid]:
    """The ways to read a file, the likeliest first. `wanted` names help to tell the code page."""
    data = _contents(path)
    if data.startswith(b"PK\x03\x04"):
        return _sheets(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("the log is an old or protected workbook; save it as xlsx or CSV")
    if _DOCUMENT.match(data[:200]):
        raise InputError("the log is a web page, XML, JSON or PDF; save its table as xlsx or CSV")
    if data.endswith((b"\n\x1a", b"\n\x1a\n", b"\n\x1a\r\n")):  # DOS marks a file's end so
        data = data[: data.rindex(b"\x1a")]
    encoding = _encoding(data, wanted)
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_ROWS + 1:
        raise InputError(TOO_LARGE)

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(data), encoding)

    head = list(islice((line[:10_000] for line in lines() if line.strip(_EMPTY)), SAMPLE_ROWS))
    return [
        Grid(partial(_separated, lines, way))
        if isinstance(way, str)
        else Grid(partial(_spaced, lines, way))
        for way in _separators(head)
    ]


def _separators(head: list[str]) -> Sequence[str | re.Pattern[str]]:
    """The mark between these lines' cells, or else the patterns that a cell may have."""
    header = "".join(line for line in head[:1] if not re.search(r"\d", line))
    head = head[len(head) // 2 :]  # past any titles
    marks = {
        mark: _fitness(next(csv.reader([x], delimiter=mark, skipinitialspace=True)) for x in head)
        for mark in "\t;|,"
        if 4 * sum(mark in line for line in head) > len(head)
    }
    cuts = {
        cell: _fitness(_cut(line, cell) for line in head)
        for cell in (_WHOLE_LINE, _WORDS, _WORDS_AND_STAMPS, _ALIGNED)
    }
    best = max([*marks.values(), *cuts.values()])
    fitting = [mark for mark, fitness in marks.items() if fitness == best]
    # Dates in an unknown style fall apart into numbers at their spaces, which is no better.
    fitting += [mark for mark in marks if best < 2 and all(mark in x for x in (header, *head))]
    return fitting[:1] or sorted(
        (cell for cell, fitness in cuts.items() if fitness == best),
        key=lambda cell: all(len(_cut(header, cell)) != len(_cut(line, cell)) for line in head),
    )


def cell_text(value: Any) -> str:
    """A spreadsheet's cell as it would be typed."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, dt.timedelta):
        return str(value).removeprefix("0 days ")
    return str(value)


def _contents(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(TOO_LARGE)
        with path.open("rb") as file:
            stream = gzip.open(file) if file.peek(2).startswith(b"\x1f\x8b") else file  # noqa: SIM115
            data = io.BytesIO()
            while block := stream.read(2**24):
                data.write(block)
                if data.tell() > MAX_BYTES:
                    raise InputError(TOO_LARGE)
            return data.getvalue()
    except (OSError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read the log {path}: {reason}") from None


def _encoding(data: bytes, wanted: Sequence[str]) -> str:
    start = data[:4096]
    if marked := next((name for mark, name in _MARKS.items() if data.startswith(mark)), None):
        encodings = [marked]
    elif start.count(0) > len(start) // 8:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    elif 0 in start:
        encodings = []
    else:
        # Any code page keeps users apart, so the choice matters only for the columns' names.
        def names_found(page: str) -> int:
            return sum(x.casefold() in start.decode(page, "replace").casefold() for x in wanted)

        encodings = ["utf-8-sig", *sorted(_CODE_PAGES, key=names_found, reverse=True), "latin-1"]
    for encoding in encodings:
        text = io.TextIOWrapper(io.BytesIO(data), encoding)
        try:
            while text.read(2**24):
                pass
        except UnicodeError:
            continue
        return encoding
    raise InputError("the log is damaged, or is neither text nor an xlsx workbook")


def _separated(lines: Callable[[], Iterator[str]], mark: str) -> Iterator[Row]:
    reader = csv.reader(lines(), delimiter=mark, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _holds_a_record(cells, mark):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line} opens a quote that it does not close") from None


def _holds_a_record(cells: Sequence[str], mark: str) -> bool:
    """Whether a stray quote has swallowed later records into one of these cells."""
    swallowed = (line.split(mark) for cell in cells for line in cell.split("\n")[1:])
    return any(len(parts) > 1 and _rank(parts) for parts in swallowed)


def _spaced(lines: Callable[[], Iterator[str]], cell: re.Pattern[str]) -> Iterator[Row]:
    return ((line, _cut(text, cell)) for line, text in enumerate(lines(), 1))


def _cut(text: str, cell: re.Pattern[str]) -> list[str]:
    cells = cell.findall("#" + text[1:].lstrip() if text.startswith("#") else text)
    return [x.strip('"') for x in cells] if '"' in text else cells


def _rank(cells: Sequence[str]) -> int:
    """2 if the cells hold a date, 1 if they hold a number, which may be a time, and otherwise 0."""
    kinds = set(map(kind_of, cells))
    return 2 if kinds & {"stamp", "date"} else int("number" in kinds)


def _fitness(samples: Iterable[Sequence[str]]) -> int:
    """The rank that a quarter of these rows reach, since a record may span several lines."""
    ranks = sorted(map(_rank, samples), reverse=True)
    return ranks[len(ranks) // 4] if ranks else 0


def _sheets(data: bytes) -> list[Grid]:
    import openpyxl

    # openpyxl raises errors of many types on a damaged file, and warns of styles that it drops.
    damaged = "the log is not a readable xlsx workbook"
    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if size <= MAX_BYTES:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except KeyError:
        raise InputError(f"{damaged}; unpack a zip archive, and save ods as xlsx") from None
    except Exception as error:
        raise InputError(f"{damaged}: {error}") from None
    if size > MAX_BYTES:
        raise InputError(TOO_LARGE)

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some writers state a size that leaves rows out
        try:
            for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
                yield line, [cell_text(value) for value in values]
        except Exception as error:
            raise InputError(f"{damaged}: {error}") from None

    sheets = [Grid(partial(rows, sheet), "row", sheet.title) for sheet in book.worksheets]
    return [sheet for sheet in sheets if first_rows(sheet.rows())]
