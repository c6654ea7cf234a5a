"""Standards side by side, in the terminal."""

import textwrap
from collections.abc import Sequence

from rich.table import Column, Table

from ...specs.planning import Conflict, Difference, TopicRow
from ...specs.wording import sentences
from ..console import Piece, Printer
from . import words

_TOPIC_WIDTH = 20


def print_difference(printer: Printer, difference: Difference, show_all: bool) -> None:
    """Print the output of `diff`."""
    for standard in difference.standards:
        printer.paragraph(
            sentences(f"{standard.title}.", standard.caution, words.choose_level(standard)),
            lead=(f"{standard.name}  ", "bold"),
        )
    for revision in difference.revisions:
        printer.heading(f"What {revision.after} changes in {revision.before}")
        for edit in revision.edits:
            printer.paragraph(
                f"{edit.part} {edit.name}: {edit.detail}".removesuffix(": "), lead=f"  {edit.kind:9}"
            )
        if not revision.edits:
            printer.paragraph("Nothing.", lead="  ")
    _print_conflicts(printer, difference.conflicts)
    shown = [
        row
        for row in difference.rows
        if show_all or (not row.same and _holders(row) > 1 and not _attested(row))
    ]
    for category, title in words.CATEGORIES.items():
        if rows := [row for row in shown if row.category == category]:
            printer.heading(title)
            _print_rows(printer, [standard.name for standard in difference.standards], rows)
    _print_rest(printer, difference, [row for row in difference.rows if row not in shown])
    printer.console.print()
    printer.paragraph(f"{words.STRICTER} {words.ELSE_REVIEW}", lead="* ")
    if not show_all:
        printer.paragraph("--all gives the limits of every topic.")


def _holders(row: TopicRow) -> int:
    return sum(cell is not None for cell in row.cells)


def _attested(row: TopicRow) -> bool:
    return all(cell.to_confirm for cell in row.cells if cell)


def _print_conflicts(printer: Printer, conflicts: Sequence[Conflict]) -> None:
    printer.heading("Conflicts: no single delivery can meet both rules" if conflicts else "Conflicts")
    for conflict in conflicts:
        printer.paragraph((conflict.subject, "bold red" if conflict.binding else "bold"), lead="  ")
        for side in conflict.sides:
            printer.paragraph(words.side(side), lead="    - ")
        terms = f"A contract can set {', '.join(conflict.terms)}." if conflict.terms else ""
        if said := sentences(*conflict.because, *words.gravity(conflict), terms):
            printer.paragraph((said, "dim"), lead="      ")
    if not conflicts:
        printer.paragraph(words.NO_CONFLICT, lead="  ")


def _print_rows(printer: Printer, names: Sequence[str], rows: Sequence[TopicRow]) -> None:
    """Not a table, since a note on methods runs under the whole row."""
    width = max((printer.console.width - _TOPIC_WIDTH) // len(names), 12)
    _print_columns(printer, [("Topic", "bold"), *((name, "bold") for name in names)], width)
    printer.line("-" * min(printer.console.width, _TOPIC_WIDTH + width * len(names)))
    for row in rows:
        cells = [
            (f"* {words.brief(cell)}", "bold") if index in row.strictest else (words.brief(cell), "")
            for index, cell in enumerate(row.cells)
        ]
        _print_columns(printer, [" ".join(textwrap.wrap(row.topic, _TOPIC_WIDTH - 1)), *cells], width)
        if not row.comparable:
            printer.paragraph((f"Not measured alike. {words.with_ranges(row.methods)}", "dim"), lead="    ")


def _print_columns(printer: Printer, cells: Sequence[Piece], width: int) -> None:
    widths = [_TOPIC_WIDTH, *[width] * (len(cells) - 1)]
    grid = Table.grid(*(Column(width=each - 1, overflow="fold") for each in widths), padding=(0, 1, 0, 0))
    grid.add_row(*map(printer.text, cells))
    printer.console.print(grid)


def _print_rest(printer: Printer, difference: Difference, rows: Sequence[TopicRow]) -> None:
    for index, standard in enumerate(difference.standards):
        if own := [row.topic for row in rows if _holders(row) == 1 and row.cells[index]]:
            printer.heading(f"Only in {standard.name}")
            printer.paragraph(", ".join(own), lead="  ")
    shared = [row for row in rows if _holders(row) > 1]
    lists = {
        "The same in all that have the rule": [row.topic for row in shared if row.same],
        "Attested, each on its own terms": [row.topic for row in shared if not row.same],
    }
    for title, topics in lists.items():
        if topics:
            printer.heading(title)
            printer.paragraph(", ".join(topics), lead="  ")
