"""The compliance matrix in a terminal: the outcome, what fails, the key figures and what is awaited."""

from rich.console import Console

from ...specs.result import Result
from ..screen import Screen
from . import figures, findings, overview


def print_result(result: Result, console: Console, show_all: bool = False) -> None:
    screen = Screen(console)
    overview.outcomes(screen, result)
    overview.categories(screen, result)
    overview.levels(screen, result)
    overview.changes(screen, result)
    for standard in result.standards:
        findings.of_standard(screen, result, standard, show_all)
    if len(result.standards) > 1:
        figures.side_by_side(screen, result)
    if not show_all:
        figures.passes(screen, result)
    overview.awaited(screen, result, show_all)
    if result.notes:
        screen.heading("Notes")
        for note in result.notes:
            screen.paragraph(note, lead="  - ")
    if not show_all:
        console.print()
        screen.paragraph(
            ("Add --all to list every rule; 'lidarcheck report' does so from a saved result.", "dim")
        )
