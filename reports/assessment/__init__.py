"""What report.html and report.pdf both say, section by section, apart from how either sets it."""

import weakref
from dataclasses import dataclass

from ...specs.result import Result
from ..figures import draw_figures
from ..figures.drawing import Figure
from . import overview, records
from .blocks import Section, section
from .chapters import chapters
from .statement import statement

TITLE = "LiDAR quality assessment report"
_drawn: dict[int, list[Figure]] = {}


@dataclass(frozen=True)
class Assessment:
    """Each format puts its own matrix of rules between these."""

    opening: list[Section]
    chapters: list[Section]
    statement: Section
    annexes: list[Section]


def assess(result: Result, most_rows: int) -> Assessment:
    """Lists stop at `most_rows`, so that a large delivery gives a report of much the same size."""
    figures = _figures(result)
    subjects, long_tables = chapters(result, figures, most_rows)
    opening = [overview.outcome, overview.failures, overview.key_figures, overview.open_points]
    annexes = [
        section("evidence", "Evidence tables", *long_tables),
        records.files(result, figures, most_rows),
        records.provenance(result, most_rows),
    ]
    return Assessment(
        [part for make in opening if (part := make(result)).blocks],
        subjects,
        statement(result),
        [part for part in annexes if part.blocks],
    )


def rows_left_out(count: int) -> str:
    return f"Not listed here: {count:,} more. See the workbook or result.json." if count else ""


def _figures(result: Result) -> list[Figure]:
    """Drawn once for both reports, and kept no longer than the result."""
    if id(result) not in _drawn:
        _drawn[id(result)] = draw_figures(result)
        weakref.finalize(result, _drawn.pop, id(result))
    return _drawn[id(result)]
