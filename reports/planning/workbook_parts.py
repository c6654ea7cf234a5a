"""What the annexes and the form share."""

from collections.abc import Sequence

from ...specs.planning import Specification
from ..safe_text import one_line
from ..workbook.cells import lines
from ..workbook.sheets import Book
from . import words


def new_book(title: str) -> Book:
    """Start a workbook with a title."""
    book = Book(footer=title)
    book.workbook.properties.title = one_line(title)[:255]
    book.workbook.properties.creator = "lidarcheck"
    return book


def add_sources(book: Book, standards: Sequence[Specification]) -> None:
    """Add the sheet that names the texts and rule sets."""
    sheet = book.add("Sources")
    sheet.columns([26, 44, 34, 40, 11, 38])
    sheet.title("The texts and rule sets behind this workbook")
    sheet.prose(
        "A rule set is an interpretation of its standard. Where the two differ, the standard's text governs."
    )
    rows = (
        (
            s.label,
            lines(s.title, s.publisher),
            lines(words.profiles(s), *words.contract(s)),
            lines(s.note, s.caution),
            s.revision,
            s.digest,
        )
        for s in standards
    )
    sheet.table(("Standard", "Text", "Profile and contract", "Note", "Revision", "Rule set's SHA-256"), rows)
