"""The command that makes the reports again from a saved result."""

from pathlib import Path
from typing import Annotated

import typer

from ...adapters.results import read_result
from ..comparing import compared
from .options import EXIT_STATUS, Compare, Formats, ShowAll, parse_formats, present


def report(
    path: Annotated[Path, typer.Argument(metavar="RESULT", help="A result.json, or its folder.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder for the reports. Default: the result's.")
    ] = None,
    formats: Formats = "",
    compare: Compare = None,
    show_all: ShowAll = False,
) -> None:
    """Make the reports again from a saved result."""
    chosen = parse_formats(formats)
    source = path / "result.json" if path.is_dir() else path
    result = read_result(source)
    if compare:
        result = compared(result, read_result(compare))
    # A renamed result gets a folder of its own, since the reports beside it may be those of another run.
    beside = source.parent if source.name == "result.json" else source.with_name(f"{source.stem}-report")
    present(result, out or beside, chosen, show_all, source)
    raise typer.Exit(EXIT_STATUS[result.outcome])
