"""The sample of cells as a sheet to fill in. It is CSV, so that a GIS opens it as well as a spreadsheet."""

import csv
import io

from ..specs.base import Scalar
from ..specs.evidence import Column
from ..specs.evidence_ids import ColumnId, EvidenceId
from ..specs.result import Result
from . import evidence
from .safe_text import one_line


def render(result: Result) -> bytes | None:
    """Return one CSV for all the standards of a run, or None if no cell awaits an answer."""
    cells: dict[Scalar | None, list[list[Scalar | None]]] = {}
    columns: list[Column] = []
    for table in evidence.tables(result, EvidenceId.CLASSIFICATION_SAMPLE).values():
        columns = table.columns
        known = set(cells)
        for row in table.rows:
            if row[0] not in known:
                cells.setdefault(row[0], []).append(row)
    rows = [row for answers in cells.values() for row in answers]
    ids, names = [column.id for column in columns], [column.name for column in columns]
    if all(row[ids.index(ColumnId.WRONG_POINTS)] is not None for row in rows):
        return None
    text = io.StringIO()
    csv.writer(text).writerows([names, *([_inert(value) for value in row] for row in rows)])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes the local code page


def _inert(value: Scalar | None) -> Scalar | None:
    """A note that is carried over from an earlier sheet must not become a formula."""
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + one_line(value)
