"""Showing a result that has a row for each player, in a terminal and in Jupyter."""

from abc import ABC, abstractmethod

from tscc_symbolic.contests.checks import Floats

# A long table keeps this many rows at each end.
_EDGE = 6


class PlayerTable(ABC):
    """A result that shows as a title over columns of numbers."""

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _columns(self) -> dict[str, Floats]: ...

    def _cells(self) -> list[list[str]]:
        columns = self._columns()
        size = len(next(iter(columns.values())))

        def rows(start: int, stop: int) -> list[list[str]]:
            return [
                [str(i), *(f"{x[i]:.6g}" for x in columns.values())] for i in range(start, stop)
            ]

        header = ["player", *columns]
        if size <= 2 * _EDGE + 1:
            return [header, *rows(0, size)]
        return [header, *rows(0, _EDGE), ["..."] * len(header), *rows(size - _EDGE, size)]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ("  ".join(map(str.rjust, row, widths)) for row in cells)
        return "\n".join([self._title(), *lines])

    def _repr_html_(self) -> str:
        header, *body = self._cells()
        rows = [_html_row("th", header), *(_html_row("td", row) for row in body)]
        return f"<p>{self._title()}</p><table>{''.join(rows)}</table>"


def _html_row(tag: str, cells: list[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells)}</tr>"
