"""Options that several commands share, and the way they all print."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from ...reports import output, terminal
from ...reports.console import Printer
from ...specs.base import Value
from ...specs.errors import InputError, suggest
from ...specs.result import Result
from ...specs.verdicts import Outcome

EXIT_STATUS = {Outcome.CONFORMS: 0, Outcome.FAILS: 1, Outcome.INCOMPLETE: 3}
COULD_NOT_RUN = 2

Standards = Annotated[
    list[str] | None,
    typer.Option(
        "-s",
        "--standard",
        metavar="STANDARD",
        help="NAME[@VERSION][:PROFILE[+PROFILE]], or a rule set's path.",
    ),
]
Overrides = Annotated[
    list[str] | None, typer.Option("--set", metavar="[STANDARD.]NAME=VALUE", help="A term of the contract.")
]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for result.json and the reports.")]
Formats = Annotated[
    str,
    typer.Option(
        "--format", metavar="LIST", help=f"Of {','.join(output.FORMATS)}. Default: all.", show_default=False
    ),
]
Compare = Annotated[
    Path | None, typer.Option(metavar="RESULT", help="An earlier result.json to compare with.")
]
ShowAll = Annotated[bool, typer.Option("--all", help="List every rule, not only those that need attention.")]
DEFAULT_OUT = Path("lidarcheck-out")


def parse_formats(text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",") if name.strip()]
    for name in names:
        if name not in output.FORMATS:
            raise InputError(f"--format: there is no format '{name}'. {suggest(name, output.FORMATS)}")
    return names or list(output.FORMATS)


def parse_overrides(entries: list[str] | None) -> dict[str, Value]:
    overrides: dict[str, Value] = {}
    for entry in entries or ():
        name, equals, value = entry.partition("=")
        if not equals:
            raise InputError(f"--set {entry}: give NAME=VALUE, such as anpd=4.")
        overrides[name.strip().lower()] = value
    return overrides


def present(
    result: Result,
    out: Path | None,
    formats: list[str],
    show_all: bool,
    source: Path | None = None,
    parallel: bool = False,
) -> None:
    # The files come first, so that a closed pipe cannot cost a long run; the matrix shows even if they fail.
    try:
        written = output.write_reports(result, out, formats, source, parallel=parallel) if out else []
    finally:
        terminal.print_result(result, Console(), show_all)
    for path in written:
        say(f"Wrote {path}")
    for path in output.left_over(out, written) if out else ():
        say(f"Not written this time, and so from an earlier run: {path}")


def say(text: str, error: bool = False) -> None:
    printer = Printer(Console(stderr=error))
    for line in text.split("\n"):
        printer.line(line)
