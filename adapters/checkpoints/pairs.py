"""A table of positions as someone measured them in the data, and as they were surveyed."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...specs.errors import InputError
from ...specs.wording import listed
from ..plane import Floats, Plane
from ..tables import Heading, Row, Table, read_tables
from .column_layout import ColumnLayout
from .coordinates import ON_DATA_METRES, coordinate, readings
from .model import Extent
from .pair_columns import CURE, PairColumns, named_columns, usual_columns
from .rows import coordinate_count, is_summary, sort_rows

Position = tuple[float, float]
_FARTHEST_METRES = 1000
_NOT_MEASURED = ("", "-", "na", "n/a", "#n/a", "nan", "none", "not found", "not visible")


@dataclass(frozen=True)
class Pair:
    """A horizontal checkpoint: where it was surveyed, and where it was found in the data."""

    id: str
    surveyed: Position
    measured: Position | None


@dataclass(frozen=True)
class PairTable:
    """Pairs as the file gives them. `placed` settles their order and unit from the data's extent."""

    layout: ColumnLayout
    ids: list[str]
    numbers: Floats
    """A row for each pair: surveyed x and y, then measured x and y or NaN."""

    def placed(self, plane: Plane, extent: Extent) -> tuple[list[Pair], list[str]]:
        """The pairs in metres in the plane, and notes on how they were read."""
        known = np.isfinite(self.numbers[:, 2])
        x, y = np.concatenate([self.numbers[:, :2], self.numbers[known, 2:]]).T
        try:
            options = readings(self.layout, x, y, None, plane)
        except InputError as error:
            cure = "Give the positions in the CRS of the points."
            raise InputError(
                f"{self.layout.table.path}: they cannot be placed on the data. {cure}"
            ) from error
        chosen = max(options, key=lambda option: option.count_within(extent, ON_DATA_METRES))
        positions = list(zip(chosen.x.tolist(), chosen.y.tolist(), strict=True))
        measured = iter(positions[len(self.ids) :])
        pairs = [
            Pair(name, surveyed, next(measured) if has_partner else None)
            for name, surveyed, has_partner in zip(self.ids, positions, known, strict=False)
        ]
        for pair, row in zip(pairs, self.layout.rows, strict=True):
            if not np.hypot(*np.subtract(pair.measured or pair.surveyed, pair.surveyed)) < _FARTHEST_METRES:
                cause = "the two positions are not of one place"
                raise InputError(f"{self.layout.table.place(row)}: {cause}. Correct the row. {CURE}")
        swap = ["The coordinates were swapped, since only then do they lie on the data."] * chosen.swapped
        return pairs, [*self.layout.notes, *chosen.notes, *swap]


def read_pairs(path: Path) -> PairTable:
    """Read a table of surveyed and measured positions."""
    table, columns = _choose(read_tables(path))
    rows, notes = _rows(table, columns)
    if not columns.sides_stated:
        notes.append("The first position was taken as the surveyed one, which decides only the signs.")
    layout = ColumnLayout(table, rows, columns.id, *columns.surveyed, None, [], [], None, True, notes)
    numbers = [
        [
            *(coordinate(layout, row, each) for each in columns.surveyed),
            *_measured(layout, row, columns.measured),
        ]
        for row in rows
    ]
    ids = [(row.text(columns.id.column) if columns.id else "") or f"row {row.number}" for row in rows]
    return PairTable(layout, ids, np.array(numbers))


def _choose(tables: list[Table]) -> tuple[Table, PairColumns]:
    named = [(table, columns) for table in tables if (columns := named_columns(table))]
    if len(named) > 1:
        sheets = listed(table.sheet for table, _ in named)
        raise InputError(f"{tables[0].path}: the sheets {sheets} could each hold the pairs. Keep one.")
    return named[0] if named else (tables[0], usual_columns(tables[0]))


def _rows(table: Table, columns: PairColumns) -> tuple[list[Row], list[str]]:
    """An accuracy report ends in statistics of many names, which have no position."""
    header, every = columns.header, [each.column for each in (*columns.surveyed, *columns.measured)]
    footer = []
    if header:
        below = list(header.below)
        while below and _has_no_position(below[-1], every):
            footer.append(below.pop().number)
        header = replace(header, below=tuple(below))
    rows, notes = sort_rows(table, header, every[:2])
    return rows, notes + (
        [f"Rows without a position were skipped: {listed(footer[::-1])}."] if footer else []
    )


def _has_no_position(row: Row, columns: list[int]) -> bool:
    """A mistyped coordinate is still a position, and its row is refused."""
    if is_summary(row):
        return not coordinate_count(row, columns)
    return bool(row.filled[1:]) and not any(char.isdecimal() for each in columns for char in row.text(each))


def _measured(layout: ColumnLayout, row: Row, headings: tuple[Heading, Heading]) -> list[float]:
    if all(row.text(each.column).lower() in _NOT_MEASURED for each in headings):
        return [np.nan, np.nan]
    return [coordinate(layout, row, each) for each in headings]
