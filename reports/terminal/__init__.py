"""A result in a terminal. A check is brief unless all is asked for; declared values are all shown."""

from rich.console import Console

from ...specs.result import Result
from ..console import Printer
from . import brief, findings, key_values, overview

_MAX_WANTS = 6


def print_result(result: Result, console: Console, show_all: bool = False) -> None:
    """Print a result. With `show_all`, every rule is listed."""
    printer = Printer(console)
    if result.mode == "check" and not show_all:
        brief.print_brief(printer, result)
        return
    overview.outcomes(printer, result)
    overview.categories(printer, result)
    overview.levels(printer, result)
    overview.changes(printer, result)
    if result.mode == "check":
        brief.to_do(printer, result)
    for standard in result.standards:
        findings.of_standard(printer, standard, show_all)
    if len(result.standards) > 1:
        key_values.side_by_side(printer, result)
    if not show_all:
        key_values.passes(printer, result)
    overview.missing_inputs(printer, result, None if show_all else _MAX_WANTS)
    overview.notes(printer, result)
    if not show_all:
        console.print()
        printer.paragraph(("Add --all to list every rule.", "dim"))
