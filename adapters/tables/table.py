"""Rows that know their place in the file, and numbers read as the table writes them."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from ...specs.errors import InputError
from ..text import parse_number

Cell = str | float | bool | datetime.date | None
MAX_ROWS = 100_000
MAX_CELLS = 2_000_000


@dataclass(frozen=True)
class Row:
    """One row of cells."""

    number: int
    """As an editor or a spreadsheet counts it, from 1."""
    cells: tuple[Cell, ...]
    """Text is trimmed, and an empty cell is None. A text file gives only text."""

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None

    def text(self, column: int) -> str:
        cell = self.cell(column)
        if isinstance(cell, float):
            return repr(cell).removesuffix(".0")
        return "" if cell is None else str(cell)

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell is not None]

    def is_number(self, column: int) -> bool:
        """Whether the cell is a number under either decimal mark."""
        cell = self.cell(column)
        return isinstance(cell, float) or (isinstance(cell, str) and _readings(cell) != (None, None))


@dataclass(frozen=True)
class Table:
    """The rows of a text file, sheet or layer. Blank rows are left out. Columns are counted from 0."""

    path: Path
    rows: tuple[Row, ...]
    form: Literal["delimited", "spaced", "sheet", "layer"]
    sheet: str | None = None
    notes: tuple[str, ...] = ()

    def place(self, row: Row, column: int | None = None, name: str = "") -> str:
        """The start of a message, such as `points.csv, row 7, column 4 ('Elevation')`."""
        parts = [str(self.path)]
        if self.form == "sheet":
            parts.append(f"sheet '{self.sheet}'")
        parts.append(f"{'feature' if self.form == 'layer' else 'row'} {row.number}")
        if column is not None:
            parts.append(f"column {column + 1}" + (f" ('{name}')" if name else ""))
        return ", ".join(parts)

    def number(self, row: Row, column: int, name: str = "") -> float | None:
        """Read a number, or None from an empty cell. Raises InputError for other or ambiguous text."""
        cell = row.cell(column)
        if cell is None or isinstance(cell, float):
            return cell
        text = row.text(column)
        with_point, with_comma = _readings(text)
        if with_point is None and with_comma is None:
            raise InputError(
                f"{self.place(row, column, name)}: {text[:40]!r} is not a number. Correct the cell."
            )
        if with_point is None or with_comma is None or with_point == with_comma:
            return with_comma if with_point is None else with_point
        if mark := self._decimal_mark(column, "," if "," in text else "."):
            return with_point if mark == "." else with_comma
        raise InputError(
            f"{self.place(row, column, name)}: '{text}' could be {with_point:g} or {with_comma:g}. "
            "Write it with no thousands separator, or with one more decimal."
        )

    def _decimal_mark(self, column: int, written: str) -> str | None:
        """The decimal mark to use for `1,234` or `1.234`, going by the cells that leave no doubt."""
        anywhere = set().union(*self._habits.values())
        marks = self._habits[column] & {".", ","} or anywhere & {".", ","}
        if marks == {written} or (not marks and written == "." and "grouped by ." not in anywhere):
            return written
        if written not in marks and f"grouped by {written}" in anywhere:
            return "." if written == "," else ","
        return None

    @cached_property
    def _habits(self) -> defaultdict[int, set[str]]:
        habits: defaultdict[int, set[str]] = defaultdict(set)
        for row in self.rows:
            for column, cell in enumerate(row.cells):
                if isinstance(cell, str):
                    habits[column] |= _habits_of(cell)
        return habits


def _readings(text: str) -> tuple[float | None, float | None]:
    return parse_number(text, "."), parse_number(text, ",")


def _habits_of(text: str) -> set[str]:
    with_point, with_comma = _readings(text)
    if (with_point is None) == (with_comma is None):
        return set()
    decimal, group = ".," if with_comma is None else ",."
    return {decimal, f"grouped by {group}"} if group in text else {decimal}


def too_large(path: Path) -> InputError:
    """Make the error for a table beyond the size limits."""
    return InputError(
        f"{path} has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells, the limit for a table. "
        "Check that it is the right file."
    )


def gather_rows(path: Path, numbered: Iterable[tuple[int, Iterable[object]]]) -> tuple[Row, ...]:
    """Turn numbered lines of values into rows, dropping blank ones and keeping to the size limits."""
    rows: list[Row] = []
    cells = 0
    for number, values in numbered:
        row = Row(number, tuple(map(_cell, values)))
        cells += len(row.cells)
        if row.filled:
            rows.append(row)
        if len(rows) > MAX_ROWS or cells > MAX_CELLS:
            raise too_large(path)
    return tuple(rows)


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime):
        return value.date()
    if value is None or isinstance(value, bool | datetime.date):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    if isinstance(value, int) and abs(value) < 2**53:
        return float(value)
    return str(value).replace("\u200b", "").strip() or None
