"""A result in a terminal. A check is brief unless all is asked for; declared values are all shown."""

from rich.console import Console

from ...specs.result import Result
from ..console import Screen
from . import brief, findings, key_values, overview

_MAX_WANTS = 6


def print_result(result: Result, console: Console, show_all: bool = False) -> None:
    screen = Screen(console)
    if result.mode == "check" and not show_all:
        brief.print_brief(screen, result)
        return
    overview.outcomes(screen, result)
    overview.categories(screen, result)
    overview.levels(screen, result)
    overview.changes(screen, result)
    if result.mode == "check":
        brief.to_do(screen, result)
    for standard in result.standards:
        findings.of_standard(screen, standard, show_all)
    if len(result.standards) > 1:
        key_values.side_by_side(screen, result)
    if not show_all:
        key_values.passes(screen, result)
    overview.missing_inputs(screen, result, None if show_all else _MAX_WANTS)
    overview.notes(screen, result)
    if not show_all:
        console.print()
        screen.paragraph(("Add --all to list every rule.", "dim"))
