"""The sample of cells as a sheet to fill in. It is CSV, so that a GIS opens it as well as a spreadsheet."""

import csv
import io

from ..specs import review_sheet as layout
from ..specs.base import Scalar
from ..specs.result import Result
from . import evidence
from .safe_text import one_line


def render(result: Result) -> bytes | None:
    """One sheet serves all the standards of a run. None is written when no cell awaits an answer."""
    cells: dict[Scalar | None, list[list[Scalar | None]]] = {}
    names: list[str] = []
    for table in evidence.tables(result, layout.TITLE).values():
        names = [column.name for column in table.columns]
        known = set(cells)
        for row in table.rows:
            if row[0] not in known:
                cells.setdefault(row[0], []).append(row)
    rows = [row for answers in cells.values() for row in answers]
    if all(row[names.index(layout.WRONG)] is not None for row in rows):
        return None
    text = io.StringIO()
    csv.writer(text).writerows([names, *([_inert(value) for value in row] for row in rows)])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes the local code page


def _inert(value: Scalar | None) -> Scalar | None:
    """A note that is carried over from an earlier sheet must not become a formula."""
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + one_line(value)
