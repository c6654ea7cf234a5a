"""What report.html and report.pdf both say, section by section, apart from how either sets it."""

import re
import weakref
from dataclasses import dataclass, replace

from ...specs.result import Result
from .. import evidence
from ..figures import draw_figures
from ..figures.drawing import Figure
from . import appendices, overview, printed_evidence
from .blocks import Prose, Section, section, texts
from .chapters import chapters
from .statement import statement
from .todo import what_to_do

TITLE = "LiDAR quality assessment report"
ABBREVIATED = re.compile(r"\b[NV]VA\b")
ABBREVIATIONS = "NVA is the non-vegetated vertical accuracy, and VVA the vegetated vertical accuracy."
_drawn: dict[int, list[Figure]] = {}


@dataclass(frozen=True)
class Assessment:
    """The sections that the HTML and PDF reports share. Each format adds its own matrix of rules."""

    opening: list[Section]
    chapters: list[Section]
    statement: Section
    annexes: list[Section]


def assess(result: Result, most_rows: int, on_paper: bool = False) -> Assessment:
    """Build the sections of the report from a result.

    Lists stop at `most_rows`, so that a large delivery gives a report of much the same size. A report
    `on_paper` cannot fold anything away, so it gets each kind of evidence once, and the standards side by
    side.
    """
    figures = _figures(result)
    keys = [key for group in evidence.tables_by_id(result).values() for key in group]
    if on_paper:
        figures, keys = (
            printed_evidence.printed_figures(result, figures),
            printed_evidence.printed_tables(result),
        )
    tables = [appendices.evidence_table(result, key, most_rows) for key in keys]
    subjects, long_tables = chapters(result, figures, tables, on_paper)
    opening = [
        overview.outcome(result),
        what_to_do(result, most_rows),
        overview.failures(result),
        *([] if on_paper else [overview.key_values(result)]),
        overview.unresolved(result),
    ]
    annexes = [
        section("evidence", "Evidence tables", _elsewhere(result, keys), *long_tables),
        appendices.files(result, figures, most_rows),
        appendices.provenance(result, most_rows),
    ]
    return Assessment(
        _spelt_out([part for part in opening if part.blocks]),
        subjects,
        statement(result),
        [part for part in annexes if part.blocks],
    )


def _elsewhere(result: Result, keys: list[str]) -> Prose:
    """Names the tables that are not printed."""
    groups = evidence.tables_by_id(result)
    unprinted = [own for own in groups.values() if any(t.rows and k not in keys for k, t in own.items())]
    titles = list(map(evidence.title_of, unprinted))
    lead = "A table stands here once, by the method that it names. The workbook and report.html have more"
    return Prose(f"{lead}: {', '.join(titles)}." if titles else "", minor=True)


def _spelt_out(parts: list[Section]) -> list[Section]:
    """Explain NVA and VVA above the first block that uses them."""
    for number, part in enumerate(parts):
        for index, block in enumerate(part.blocks):
            if any(map(ABBREVIATED.search, texts(block))):
                blocks = [*part.blocks[:index], Prose(ABBREVIATIONS, minor=True), *part.blocks[index:]]
                return [*parts[:number], replace(part, blocks=blocks), *parts[number + 1 :]]
    return parts


def rows_left_out(count: int) -> str:
    """Write the note under a table that was cut short."""
    return f"Not listed here: {count:,} more. See the workbook or result.json." if count else ""


def _figures(result: Result) -> list[Figure]:
    """Draw a result's figures once for both reports, and keep them no longer than the result."""
    if id(result) not in _drawn:
        _drawn[id(result)] = draw_figures(result)
        weakref.finalize(result, _drawn.pop, id(result))
    return _drawn[id(result)]
