"""Standards side by side, on the screen."""

import textwrap
from collections.abc import Sequence

from rich.table import Column, Table

from ...specs.planning import Conflict, Difference, TopicRow
from ...specs.wording import sentences
from ..console import Piece, Screen
from . import words

_TOPIC_WIDTH = 20


def print_difference(screen: Screen, difference: Difference, show_all: bool) -> None:
    for standard in difference.standards:
        screen.paragraph(
            sentences(f"{standard.title}.", standard.caution, words.choose_level(standard)),
            lead=(f"{standard.name}  ", "bold"),
        )
    for revision in difference.revisions:
        screen.heading(f"What {revision.after} changes in {revision.before}")
        for edit in revision.edits:
            screen.paragraph(
                f"{edit.part} {edit.name}: {edit.detail}".removesuffix(": "), lead=f"  {edit.kind:9}"
            )
        if not revision.edits:
            screen.paragraph("Nothing.", lead="  ")
    _print_conflicts(screen, difference.conflicts)
    shown = [
        row
        for row in difference.rows
        if show_all or (not row.same and _holders(row) > 1 and not _attested(row))
    ]
    for category, title in words.CATEGORIES.items():
        if rows := [row for row in shown if row.category == category]:
            screen.heading(title)
            _print_rows(screen, [standard.name for standard in difference.standards], rows)
    _print_rest(screen, difference, [row for row in difference.rows if row not in shown])
    screen.console.print()
    screen.paragraph(f"{words.STRICTER} {words.ELSE_REVIEW}", lead="* ")
    if not show_all:
        screen.paragraph("--all gives the limits of every topic.")


def _holders(row: TopicRow) -> int:
    return sum(cell is not None for cell in row.cells)


def _attested(row: TopicRow) -> bool:
    return all(cell.to_confirm for cell in row.cells if cell)


def _print_conflicts(screen: Screen, conflicts: Sequence[Conflict]) -> None:
    screen.heading("Conflicts: no single delivery can meet both rules" if conflicts else "Conflicts")
    for conflict in conflicts:
        screen.paragraph((conflict.subject, "bold red" if conflict.binding else "bold"), lead="  ")
        for side in conflict.sides:
            screen.paragraph(words.side(side), lead="    - ")
        terms = f"A contract can set {', '.join(conflict.terms)}." if conflict.terms else ""
        if said := sentences(*conflict.because, *words.gravity(conflict), terms):
            screen.paragraph((said, "dim"), lead="      ")
    if not conflicts:
        screen.paragraph(words.NO_CONFLICT, lead="  ")


def _print_rows(screen: Screen, names: Sequence[str], rows: Sequence[TopicRow]) -> None:
    """Not a table, since a note on methods runs under the whole row."""
    width = max((screen.console.width - _TOPIC_WIDTH) // len(names), 12)
    _print_columns(screen, [("Topic", "bold"), *((name, "bold") for name in names)], width)
    screen.line("-" * min(screen.console.width, _TOPIC_WIDTH + width * len(names)))
    for row in rows:
        cells = [
            (f"* {words.brief(cell)}", "bold") if index in row.strictest else (words.brief(cell), "")
            for index, cell in enumerate(row.cells)
        ]
        _print_columns(screen, [" ".join(textwrap.wrap(row.topic, _TOPIC_WIDTH - 1)), *cells], width)
        if not row.comparable:
            screen.paragraph((f"Not measured alike. {words.with_ranges(row.methods)}", "dim"), lead="    ")


def _print_columns(screen: Screen, cells: Sequence[Piece], width: int) -> None:
    widths = [_TOPIC_WIDTH, *[width] * (len(cells) - 1)]
    grid = Table.grid(*(Column(width=each - 1, overflow="fold") for each in widths), padding=(0, 1, 0, 0))
    grid.add_row(*map(screen.text, cells))
    screen.console.print(grid)


def _print_rest(screen: Screen, difference: Difference, rows: Sequence[TopicRow]) -> None:
    for index, standard in enumerate(difference.standards):
        if own := [row.topic for row in rows if _holders(row) == 1 and row.cells[index]]:
            screen.heading(f"Only in {standard.name}")
            screen.paragraph(", ".join(own), lead="  ")
    shared = [row for row in rows if _holders(row) > 1]
    lists = {
        "The same in all that have the rule": [row.topic for row in shared if row.same],
        "Attested, each on its own terms": [row.topic for row in shared if not row.same],
    }
    for title, topics in lists.items():
        if topics:
            screen.heading(title)
            screen.paragraph(", ".join(topics), lead="  ")
