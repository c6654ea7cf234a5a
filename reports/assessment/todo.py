"""What the vendor must do and the buyer must decide."""

from ...specs.result import Result
from ...specs.verdicts import Outcome
from ...specs.wording import counted, sentences
from .. import actions, queries
from ..actions import Task
from ..queries import Status
from .blocks import Cell, Prose, Section, Table, lines, section
from .shared_findings import said_once

_ROWS_PER_TILE = 10


def what_to_do(result: Result, most_rows: int) -> Section:
    """Build the section with the vendor's tasks and the buyer's decisions."""
    tasks = actions.tasks(result)
    rows = [_row(task, max(1, most_rows // _ROWS_PER_TILE)) for task in tasks]
    decide = actions.to_decide(result)
    return section(
        "actions",
        "What to do",
        Prose(NOTHING_TO_DO if result.outcome is Outcome.CONFORMS and not (tasks or decide) else ""),
        Table(["Action", "Cause", "How, and which tiles"], rows, [12, 28, 60]),
        Prose(f"For the buyer to decide: {decide}" if decide else ""),
        Prose(f"Still unresolved: {words}" if (words := unresolved(result)) else ""),
        Prose(actions.defect_changes(result)),
    )


NOTHING_TO_DO = "Nothing: every mandatory rule has passed or is waived."


def unresolved(result: Result) -> str:
    """Count the mandatory rules that neither pass nor fail yet, as a sentence."""
    kinds = {
        Status.NOT_CHECKED: "not checked for want of an input",
        Status.REVIEW: "left to a person's review",
        Status.ERROR: "whose check broke",
    }
    parts = []
    for status, words in kinds.items():
        found = [f for s in result.standards for f in queries.having(s, status) if f.obligation == "shall"]
        if found:
            parts.append(f"{counted(len(found), 'mandatory rule')} {words}")
    return f"{'; '.join(parts)}." if parts else ""


def extent(task: Task) -> str:
    """What was found, unless that only repeats the cause."""
    return "" if task.what.rstrip(".") == task.cause.title else task.what


def _row(task: Task, most_tiles: int) -> list[Cell]:
    tiles = f"Tiles: {task.tiles(most_tiles)}." if task.files else "The whole delivery."
    return [
        Cell(task.action, bold=True),
        Cell(task.cause.title, lines(extent(task), f"Under {task.standards}.")),
        Cell(_remedy(task) or task.findings[0][1].reason, tiles),
    ]


def _remedy(task: Task) -> str:
    """Standards word one cure differently, but each has its own convention for names."""
    if task.cause.action != "rename":
        return task.remedy
    remedies: dict[str, list[str]] = {}
    for standard, finding in task.findings:
        remedies.setdefault(standard.id, []).append(finding.remedy or "")
    return said_once((name, sentences(*dict.fromkeys(own))) for name, own in remedies.items())
