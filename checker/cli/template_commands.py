"""The commands that write a file for a person to complete: `init` and `form`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from ...reports.console import Printer
from ...specs.errors import InputError
from ...specs.project import Project
from ...specs.wording import sentences
from ..projects import PROJECT_SUFFIXES, read_project, with_options
from .options import Overrides, Standards, parse_overrides, say
from .saving import refuse_existing, workbook_path, write

_PROJECT_FILE = "project.yaml"
_FORM_FILE = "form.xlsx"


def init(
    folder: Annotated[
        Path,
        typer.Argument(metavar="[FOLDER]", help="The delivery, if there is one yet.", show_default=False),
    ] = Path(),
    standards: Standards = None,
    overrides: Overrides = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help=f"Default: {_PROJECT_FILE} in the folder.")
    ] = None,
) -> None:
    """Write a commented project file. It never replaces one."""
    from ...reports.planning import project_file, requirements, words
    from ..planning.new_project import start

    file = out if out and out.suffix.lower() in PROJECT_SUFFIXES[:2] else (out or folder) / _PROJECT_FILE
    refuse_existing(file)
    project, chosen, doubts = start(folder, file, standards or [], parse_overrides(overrides))
    write(file, project_file.render(project, chosen, doubts).encode())
    say(f"Wrote {file}")
    printer = Printer(Console())
    found = list(dict.fromkeys(role for role, _ in project.inputs if role != "delivery"))
    if project.points:
        printer.paragraph(f"Filled in from the folder: {', '.join(['points', *found])}.")
    for doubt in doubts:
        printer.paragraph(doubt, lead="In doubt: ")
    for standard in chosen:
        requirements.print_caution(printer, standard.caution)
        unstated = ", ".join(f"{standard.id}.{term.name}" for term in standard.open_terms)
        if advice := sentences(words.choose_level(standard), unstated and f"Still to state: {unstated}."):
            printer.paragraph(advice)
    typed = f'"{file}"' if " " in str(file) else file  # double quotes work in every shell
    say(f"Complete it, and run: lidarcheck check {typed}")


def form(
    project: Annotated[
        Path | None, typer.Argument(metavar="[PROJECT]", help="A project file, for its standards and terms.")
    ] = None,
    standards: Standards = None,
    overrides: Overrides = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help=f"Default: {_FORM_FILE}, beside the project file.")
    ] = None,
) -> None:
    """Write a workbook for declared values, attestations and waivers. It never replaces one."""
    from ...reports.planning.form import render
    from ..planning.form_questions import form_for

    if not project and not standards:
        raise InputError("Give a project file, or select a standard with -s.")
    terms = read_project(project) if project else Project()
    terms = with_options(terms, parse_overrides(overrides), standards=standards)
    usual = Path(terms.form or (project.parent if project else Path()) / _FORM_FILE)
    file = workbook_path(out, _FORM_FILE) if out else usual
    refuse_existing(file)
    write(file, render(form_for(terms)))
    say(f"Wrote {file}")
    if not terms.form or file != usual:
        say("Fill it in, and name it under 'form' in the project file.")
