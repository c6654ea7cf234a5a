"""Telling checkpoints from titles, comments and totals. Whatever is in doubt is a checkpoint."""

import re
from collections.abc import Iterable

from ...specs.errors import InputError
from ...specs.wording import listed
from ..tables import Row, Table, TableHeader, name_words
from .angles import parse_angle

_SUMMARY = re.compile(
    r"(grand |sub ?)?(totals?|totaux|sum|somme|count|nombre|number of|mean|average|avg|moyenne|median|"
    r"min|minimum|max|maximum|rmse ?z?|std ?dev|stdev|standard deviation|ecart type|summary|end)\b"
)
_REMARK = re.compile(r"(notes?|source|remarks?|remarque)\b")


def coordinate_count(row: Row, columns: Iterable[int]) -> int:
    """Count the cells among `columns` that hold a number or an angle."""
    return sum(row.is_number(column) or parse_angle(row.text(column)) is not None for column in columns)


def sort_rows(table: Table, header: TableHeader | None, position: list[int]) -> tuple[list[Row], list[str]]:
    """Return the rows that must be checkpoints, and notes on the rest.

    `position` lists the x and y columns.
    """
    if table.form == "layer":
        return list(table.rows[1:]), []
    if header:
        titles, rows = list(header.titles), [row for row in header.below if row.cells != header.row.cells]
    else:
        start = next((i for i, row in enumerate(table.rows) if _may_be_point(table, row, position)), 0)
        titles, rows = list(table.rows[:start]), list(table.rows[start:])
    for row in titles:
        if coordinate_count(row, position) == 2 and coordinate_count(row, row.filled) > 2:
            raise InputError(
                f"{table.place(row)}: a point lies above the header. Move the header to the top."
            )
    remarks = {row.number for row in rows if _is_comment(row, position)}
    for row in reversed(rows):
        if row.number not in remarks and not _is_footer(table, row, position):
            break
        remarks.add(row.number)
    points = [row for row in rows if row.number not in remarks]
    if not points:
        raise InputError(
            f"{table.path} holds no checkpoints below its header. Check that it is the right file."
        )
    notes = _skipped([row.number for row in titles], "titles") + _skipped(
        sorted(remarks), "totals or remarks"
    )
    return [header.fitted(row) for row in points] if header else points, notes


def _skipped(numbers: list[int], kind: str) -> list[str]:
    rows = f"Rows {listed(numbers)} of the checkpoint table were" if numbers[1:] else ""
    return (
        [f"{rows or f'Row {numbers[0]} of the checkpoint table was'} skipped as {kind}."] if numbers else []
    )


def _may_be_point(table: Table, row: Row, position: list[int]) -> bool:
    count = coordinate_count(row, position)
    return count == 2 or (count == 1 and len(row.filled) >= 3 and not _is_prose(table, row))


def _is_prose(table: Table, row: Row) -> bool:
    words = " ".join(map(row.text, row.filled)).split()
    numbers = sum(map(Row(0, tuple(words)).is_number, range(len(words))))
    loose = len(row.filled) == 1 or table.form == "spaced"
    # A row in another separator is one cell too, but it holds a point's digits.
    return loose and len(words) >= 3 and numbers < 2 and not re.search(r"\d{5}|\d[.,]\d{3}", " ".join(words))


def _opening(row: Row) -> str:
    return " ".join(name_words(row.text(row.filled[0])))


def is_summary(row: Row) -> bool:
    """Whether a row opens like a total, a statistic or a remark."""
    return bool(_SUMMARY.match(_opening(row)) or _REMARK.match(_opening(row)))


def _is_comment(row: Row, position: list[int]) -> bool:
    if coordinate_count(row, position):
        return False
    text = "".join(map(row.text, row.filled))
    return bool(re.match(r"#(?![A-Z/]{3})|//|[-=_* ]+$", text) or _SUMMARY.fullmatch(_opening(row)))


def _is_footer(table: Table, row: Row, position: list[int]) -> bool:
    if coordinate_count(row, position) and len(row.filled) > 2 and not _is_prose(table, row):
        return bool(_SUMMARY.fullmatch(_opening(row)))
    return is_summary(row) or _is_prose(table, row)
