"""compliance.xlsx: the summary, the matrix, the evidence and the provenance of a result."""

from ...specs.result import Result
from .. import actions, queries
from ..safe_text import one_line
from .changes import write_changes
from .chart_data import plots
from .charts import write_charts
from .defects import write_defects, write_tasks
from .evidence import write_evidence
from .matrix import write_standard, write_topics
from .places import DetailLinks, has_places, write_places
from .provenance import write_delivery, write_files, write_provenance
from .sheets import Book
from .summary import write_summary


def render(result: Result) -> bytes:
    """Return the bytes of compliance.xlsx."""
    book = Book(footer=f"{result.created:%Y-%m-%d}  {result.name}")
    book.workbook.properties.title = one_line(result.name)[:255]
    book.workbook.properties.creator = "lidarcheck"

    # Sheets are added in reading order and filled in the reverse, since a link needs its target's row.
    summary = book.add("Summary")
    if result.mode == "check" and actions.tasks(result):
        write_tasks(book.add("To do"), result)
    if result.defects:
        write_defects(book.add("Defects"), result)
    changes = book.add("Changes") if result.comparison else None
    matrices = [book.add(f"{s.id} {s.profile or s.version}") for s in result.standards]
    topics = book.add("Side by side") if len(matrices) > 1 and queries.topics(result) else None
    charts = book.add("Charts") if (figures := plots(result)) else None
    places = write_places(book.add("Places"), result) if has_places(result) else {}
    evidence = write_evidence(book, result)
    files = write_files(book.add("Files"), result) if result.files else {}
    if result.delivered:
        write_delivery(book.add("Delivery"), result)
    if charts:
        write_charts(charts, book.add("Chart data"), figures)
    write_provenance(book.add("Provenance"), result)
    details = DetailLinks(evidence, places, files)
    rule_rows = [
        write_standard(sheet, s, details) for sheet, s in zip(matrices, result.standards, strict=True)
    ]
    if topics:
        write_topics(topics, result, rule_rows)
    if changes:
        write_changes(
            changes, result, {s.label: rows for s, rows in zip(result.standards, rule_rows, strict=True)}
        )
    write_summary(summary, result, [sheet.name for sheet in matrices], rule_rows, details)
    return book.content()
