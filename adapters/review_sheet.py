"""The classification review sheet, as it comes back from a spreadsheet or a GIS."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..specs import review_sheet as layout
from ..specs.errors import InputError
from .class_codes import class_in
from .tables import Row, TableHeader, find_header, read_tables

_NAMES = {name: [name] for name in (layout.CELL, *layout.ANSWERS.values())}
STEERED = "_SCREEN"
"""Ends the name of a cell that a screen chose, so that it is never taken for a random one."""
_CELL = re.compile(rf"E(-?\d{{1,10}})_N(-?\d{{1,10}})_[0-9A-F]{{8}}(?:{STEERED})?")


@dataclass(frozen=True)
class Answer:
    """One row of the sheet: how many points of a sampled cell are in the wrong class."""

    cell: str
    corner: tuple[int, int]
    """South-west, in whole metres on the plane."""
    wrong: int | None
    """None until it is filled in."""
    found: int | None = None
    right: int | None = None
    note: str = ""


def cell_name(west: float, south: float, digest: int) -> str:
    """Name a sampled cell. The digest of its points ties an answer to the data that was looked at."""
    return f"E{round(west)}_N{round(south)}_{digest % 2**32:08X}"


def read_review_sheet(path: Path) -> list[Answer]:
    """Read the answers. A cell may have several rows, one for each kind of error."""
    for table in read_tables(path):
        header = find_header(table, _NAMES)
        if header and header.matches[layout.CELL] and header.matches[layout.WRONG]:
            columns = {name: header.column(name) for name in _NAMES}
            return [_answer(header, row, columns) for row in header.body()]
    raise InputError(
        f"{path} lacks the columns '{layout.CELL}' and '{layout.WRONG}'. Give the {layout.FILE_NAME} that "
        "a check wrote, with its header."
    )


def _answer(header: TableHeader, row: Row, columns: dict[str, int | None]) -> Answer:
    table, cell, count, note = header.table, columns[layout.CELL], columns[layout.WRONG], columns[layout.NOTE]
    assert cell is not None
    assert count is not None
    if not (named := _CELL.fullmatch(row.text(cell).upper())):
        raise InputError(
            f"{table.place(row, cell, layout.CELL)}: {row.text(cell)[:40]!r} is not a cell of the sample. "
            "Restore the name that the check wrote, or remove the row."
        )
    wrong = table.number(row, count, layout.WRONG)
    if wrong is not None and (wrong < 0 or wrong % 1):
        raise InputError(
            f"{table.place(row, count, layout.WRONG)}: {row.text(count)} is not a count. Give a whole "
            "number, or 0 if all are right."
        )
    found, right = (class_in(header, row, columns[name]) for name in (layout.FOUND, layout.RIGHT))
    if wrong and found is not None and found == right:
        raise InputError(f"{table.place(row)}: wrong points cannot be in their right class. Correct the row.")
    corner = int(named[1]), int(named[2])
    text = "" if note is None else row.text(note)
    return Answer(named[0], corner, None if wrong is None else int(wrong), found, right, text)
