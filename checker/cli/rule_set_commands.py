"""The commands that read rule sets: `standards`, `show`, `diff` and `lint`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Annotated

import typer
from rich.console import Console

from ...reports.console import Printer
from ...specs.errors import InputError
from ...specs.project import Project
from ...specs.wording import counted
from .options import Overrides, parse_overrides, say
from .saving import workbook_path, write

_STANDARD = "NAME[@VERSION][:PROFILE[+PROFILE]], or a rule set's path."
Annex = Annotated[Path | None, typer.Option(metavar="FILE", help="Also write an Excel workbook (.xlsx).")]


def list_standards(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[STANDARD]...", help="Only these, with every profile.")
    ] = None,
    needs: Annotated[
        list[str] | None,
        typer.Option(
            "--need", metavar="NAME=VALUE", help="A value to guarantee: anpd, rmse_z, rmse_r or a topic."
        ),
    ] = None,
    application: Annotated[
        str, typer.Option(metavar="WORDS", help="What the data is for, such as flood.", show_default=False)
    ] = "",
    out: Annex = None,
    show_all: Annotated[bool, typer.Option("--all", help="List every profile.")] = False,
) -> None:
    """List the standards, or the profiles that meet your needs."""
    from ...reports.planning import requirements
    from ..engine.library import Selection, shipped
    from ..engine.loading import load
    from ..planning.listings import listing_of, shipped_names
    from ..planning.shortlist import shortlist

    printer, sources = Printer(Console()), [Selection.parse(name).source for name in names or ()]
    if needs or application.strip():
        found = shortlist(sources or list(shipped()), _parse_needs(needs or []), application.strip())
        with _exporting(out, "profiles.xlsx", lambda annexes: annexes.render_shortlist(found)):
            requirements.print_shortlist(printer, found, show_all)
    elif out:
        raise InputError("--out writes the profiles that meet your needs. Add --need or --application.")
    elif sources or show_all:
        for source in sources or shipped_names():
            requirements.print_profiles(printer, listing_of(load(source)))
    else:
        requirements.print_listings(printer, [listing_of(load(name)) for name in shipped_names()])


def show(
    standard: Annotated[str, typer.Argument(metavar="STANDARD", help=_STANDARD)],
    clause: Annotated[
        str | None, typer.Argument(metavar="[CLAUSE]", help="A clause, a rule or a topic to explain.")
    ] = None,
    overrides: Overrides = None,
    out: Annex = None,
) -> None:
    """Show a profile's requirements, or explain one clause."""
    from ...reports.planning import requirements
    from ..planning.specifications import look_up, specify, terms_of

    (chosen,) = specify(terms_of(Project(standards=[standard], set=parse_overrides(overrides))))
    rules = look_up(chosen, clause) if clause else [r for r in chosen.requirements if r.applies is not False]
    with _exporting(out, "requirements.xlsx", lambda annexes: annexes.render_specification(chosen, rules)):
        print_rules = requirements.print_details if clause else requirements.print_specification
        print_rules(Printer(Console()), chosen, rules)


def diff(
    standards: Annotated[
        list[str],
        typer.Argument(metavar="STANDARD...", help="Two or more; or one, against the rule set it extends."),
    ],
    overrides: Overrides = None,
    out: Annex = None,
    show_all: Annotated[bool, typer.Option("--all", help="List every topic.")] = False,
) -> None:
    """Compare standards or profiles, and list their conflicts."""
    from ...reports.planning.comparison import print_difference
    from ..planning.differences import compare

    difference = compare(standards, parse_overrides(overrides))
    with _exporting(out, "differences.xlsx", lambda annexes: annexes.render_difference(difference)):
        print_difference(Printer(Console()), difference, show_all)


def lint(
    rule_set: Annotated[
        str, typer.Argument(metavar="RULESET", help="A rule set's path, or a standard's name.")
    ],
) -> None:
    """Find the faults of a rule set, and run its examples.

    Exit status: 0 clean, 1 faults, 2 could not run.
    """
    from ..engine import lint as linting
    from ..engine.library import Selection

    found = linting.lint(Selection.parse(rule_set).source)
    if found.faults:
        say("\n".join([*found.faults, f"{rule_set}: {counted(len(found.faults), 'fault')}."]))
        raise typer.Exit(1)
    sizes = (
        counted(found.rules, "rule"),
        counted(found.profiles, "profile"),
        counted(found.examples, "example"),
    )
    say(f"{rule_set}: no faults in {sizes[0]}, {sizes[1]} and {sizes[2]}.")


def _parse_needs(entries: list[str]) -> dict[str, str]:
    for entry in (entry for entry in entries if "=" not in entry):
        raise InputError(f"--need {entry}: give NAME=VALUE, such as anpd=8.")
    return {name: str(value) for name, value in parse_overrides(entries).items()}


@contextmanager
def _exporting(out: Path | None, default_name: str, render: Callable[[ModuleType], bytes]) -> Iterator[None]:
    """The workbook is written first, so that a pager that is closed early cannot cost it."""
    path = out and workbook_path(out, default_name)
    if path:
        from ...reports.planning import annexes  # openpyxl is slow to import

        write(path, render(annexes))
    yield
    if path:
        say(f"Wrote {path}")
