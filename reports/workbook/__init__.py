"""compliance.xlsx: the summary, the matrix, the evidence and the provenance of a result."""

from io import BytesIO

from ...specs.result import Result
from .. import views
from ..text import one_line
from .evidence import write_evidence
from .matrix import write_standard, write_topics
from .records import write_files, write_provenance
from .sheets import Book
from .summary import write_summary


def render(result: Result) -> bytes:
    book = Book(footer=f"{result.created:%Y-%m-%d}  {result.name}")
    book.workbook.properties.title = one_line(result.name)[:255]
    book.workbook.properties.creator = "lidarcheck"

    # Sheets are added in reading order and filled in the reverse, since a link needs its target's row.
    summary = book.add("Summary")
    matrices = [book.add(f"{s.id} {s.profile or s.version}") for s in result.standards]
    topics = book.add("Side by side") if len(matrices) > 1 and views.topics(result) else None
    evidence = write_evidence(book, result)
    files = write_files(book.add("Files"), result) if result.files else {}
    write_provenance(book.add("Provenance"), result)
    rule_rows = [
        write_standard(sheet, standard, evidence, files)
        for sheet, standard in zip(matrices, result.standards, strict=True)
    ]
    if topics:
        write_topics(topics, result, rule_rows)
    write_summary(summary, result, [sheet.name for sheet in matrices], rule_rows)

    content = BytesIO()
    book.workbook.save(content)
    return content.getvalue()
