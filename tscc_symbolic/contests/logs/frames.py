"""A pandas DataFrame as a table of text, so that it is read exactly as a file is."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from tscc_symbolic.contests.logs.files import TOO_LARGE, cell_text
from tscc_symbolic.contests.logs.table import CHUNK_ROWS, MAX_ROWS, SAMPLE_ROWS, Chunk, Table
from tscc_symbolic.errors import InputError


def frame_table(frame: pd.DataFrame) -> Table:
    """An index that has a name or holds times counts as a last column."""
    if len(frame) > MAX_ROWS:
        raise InputError(TOO_LARGE)
    columns = [column for _, column in frame.items()]
    levels = (frame.index.get_level_values(i) for i in range(frame.index.nlevels))
    columns += [
        pd.Series(level, name=level.name or "index")
        for level in levels
        if (level.name or isinstance(level, pd.DatetimeIndex)) and level.name not in frame.columns
    ]
    rows = np.flatnonzero(np.any([column.notna().to_numpy() for column in columns] or [[]], axis=0))
    if rows.size == 0:
        raise InputError("the log has no records")

    def chunks(chosen: Sequence[int]) -> Iterator[Chunk]:
        for start in range(0, rows.size, CHUNK_ROWS):
            part = rows[start : start + CHUNK_ROWS]
            yield (part + 1).tolist(), [_texts(columns[i].iloc[part]) for i in chosen]

    sample: list[Sequence[str]] = [_texts(column.iloc[rows[:SAMPLE_ROWS]]) for column in columns]
    return Table([str(column.name) for column in columns], sample, chunks, "row", [])


def _texts(column: pd.Series) -> list[str]:
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        local = column.dt.tz_localize(None)
        minutes = (local - column.dt.tz_convert(None)).dt.total_seconds().fillna(0) // 60
        offsets = {x: f"{100 * int(x / 60) + int(np.fmod(x, 60)):+05}" for x in minutes.unique()}
        return [text and text + offsets[x] for text, x in zip(_texts(local), minutes, strict=True)]
    if pd.api.types.is_datetime64_dtype(column):
        texts = np.datetime_as_string(column.to_numpy()).tolist()
    else:
        texts = [cell_text(value) for value in column.tolist()]
    for missing in np.flatnonzero(column.isna()):
        texts[missing] = ""
    return texts
