"""A check on one screen: the outcome, what to do, what to decide, and the key values."""

import io
from collections.abc import Callable

from rich.console import Console

from ...specs.result import Finding, Result
from ...specs.verdicts import Verdict
from ...specs.wording import counted, listed, sentences
from .. import actions, outcome_words, queries
from ..console import Printer
from ..queries import Status
from . import key_values, overview, verdicts

MAX_LINES = 52
"""With the names of the reports, the command then stays within 60."""
_BREVITIES = ((4, 4, True), (2, 2, True), (3, 3, False), (2, 2, False), (2, 1, False), (1, 1, False))
"""Lines for each thing to do and for each other entry, and whether the table of values is shown."""
_MAX_WANTS, _MAX_NOTES = 3, 3


def print_brief(printer: Printer, result: Result) -> None:
    """Print a check in at most MAX_LINES, if it can be cut so far. The outcomes are never cut."""
    console = printer.console
    for brevity in _BREVITIES:
        trial = io.TextIOWrapper(io.BytesIO(), console.encoding)
        _brief(Printer(Console(file=trial, width=console.width)), result, *brevity)
        trial.seek(0)
        if len(trial.readlines()) <= MAX_LINES:
            break
    _brief(printer, result, *brevity)


def _brief(printer: Printer, result: Result, task_lines: int, lines: int, with_values: bool) -> None:
    overview.outcomes(printer, result)
    graded = (s for s in result.standards if outcome_words.has_levels(s))
    if levels := " | ".join(dict.fromkeys(f"{s.id} {outcome_words.level_name(s)}" for s in graded)):
        printer.paragraph(levels, lead=("Best level: ", "bold"), most=lines + 1)
    if result.comparison:
        printer.paragraph(sentences(outcome_words.since(result), actions.defect_changes(result)))
    to_do(printer, result, task_lines)
    _qualifications(printer, result, lines)
    _to_decide(printer, result, lines)
    if with_values:
        (key_values.side_by_side if len(result.standards) > 1 else key_values.passes)(printer, result)
    overview.missing_inputs(printer, result, _MAX_WANTS, lines)
    overview.notes(printer, result, _MAX_NOTES, lines)
    printer.paragraph(("Add --all for every rule and note; 'lidarcheck report' needs no new run.", "dim"))


def to_do(printer: Printer, result: Result, lines: int | None = None) -> None:
    """Print the vendor's tasks, each in at most `lines` lines."""
    if not (tasks := actions.tasks(result)):
        printer.heading("No mandatory rule fails.")
        return
    printer.heading("To do")
    width, last = max(len(task.action) for task in tasks) + 1, ""
    short = actions.short_names(result)
    for task in tasks:
        action, last = task.action * (task.action != last), task.action
        tiles = listed([short[name] for name in task.files], 3) if lines else task.tiles(20)
        where = f"In {counted(len(task.files), 'tile')}: {tiles}." if task.files else ""
        printer.paragraph(
            (f"{task.cause.title} ({task.standards}): ", "bold"),
            sentences(task.what, where, task.remedy if lines is None or lines > 2 else ""),
            lead=(f"  {action:<{width}}", "bold red"),
            most=lines,
        )


def _subjects(result: Result, wanted: Callable[[Finding], bool]) -> str:
    found = (f for standard in result.standards for f in standard.findings if wanted(f))
    return listed(dict.fromkeys(map(queries.subject, found)), 8)


def _qualifications(printer: Printer, result: Result, lines: int) -> None:
    entries = {
        verdicts.of_status(Status.ERROR): _subjects(result, lambda f: f.verdict is Verdict.ERROR),
        verdicts.of_status(Status.WAIVED): _subjects(result, lambda f: f.verdict is Verdict.WAIVED),
        verdicts.of_status(Status.ADVICE): _subjects(result, lambda f: queries.status(f) is Status.ADVICE),
        ("rests on rounding", "yellow"): _subjects(result, lambda f: f.rounding_decided),
    }
    if any(entries.values()):
        printer.console.print()
    for mark, words in entries.items():
        if words:
            printer.paragraph(f"{words}.", lead=verdicts.lead(mark), most=lines)


def _to_decide(printer: Printer, result: Result, lines: int) -> None:
    attestations = sum(len(queries.to_attest(standard)) for standard in result.standards)
    doubts = _subjects(result, _in_doubt)
    entries = {
        ("decide", "yellow"): actions.to_decide(result),
        ("weigh", "yellow"): f"{doubts}." * bool(doubts),
        ("attest", "yellow"): f"{counted(attestations, 'rule')}." * bool(attestations),
    }
    if any(entries.values()):
        printer.heading("For a person, in report.html")
    for (word, style), words in entries.items():
        if words:
            printer.paragraph(words, lead=(f"  {word:<7}", style), most=lines)


def _in_doubt(finding: Finding) -> bool:
    """A value to weigh, where no defect stands for the doubt."""
    shown = finding.measured is not None or bool(finding.places)
    return finding.verdict is Verdict.REVIEW and shown and not any(place.defect for place in finding.places)
