"""What to do, and each defect with the buyer's decision."""

from ...specs.defects import Defect
from ...specs.result import Result
from ...specs.wording import listed
from .. import actions
from ..queries import Status
from .cells import Entry, entry, number
from .findings import status_cell
from .sheets import Sheet, fitted

_MAX_TILES = 40
_HEADERS = ("Defect", "Verdict", "Cause", "What was found", "Easting", "Northing", "Action", "Tiles", "Rules")
_DECISION_HEADERS = ("Decision", "By", "Date", "Note")


def write_tasks(sheet: Sheet, result: Result) -> None:
    """Write the To do sheet."""
    widths = {"Action": 14, "Cause": 22, "What fails": 46, "Remedy": 50, "Tiles": 40, "Rules": 36}
    sheet.columns(list(widths.values()))
    sheet.title("To do")
    sheet.prose("What the vendor must do for the mandatory rules that fail, in the order of the work.")
    rows = (
        [
            *(task.action, task.cause.title, task.what, task.remedy, task.tiles(_MAX_TILES)),
            ", ".join(f"{standard.id}.{finding.rule}" for standard, finding in task.findings),
        ]
        for task in actions.tasks(result)
    )
    sheet.table(list(widths), rows)


def write_defects(sheet: Sheet, result: Result) -> None:
    """Write the Defects sheet."""
    headers = [*_HEADERS, *_DECISION_HEADERS]
    rows = [_row(defect) for defect in result.defects]
    sheet.columns(fitted(headers, rows, most=44))
    sheet.title("Defects")
    sheet.prose(
        "Each physical thing once, the worst first. report.html shows them, and records the decisions."
    )
    sheet.table(headers, rows)


def _row(defect: Defect) -> list[Entry]:
    decision = defect.decision
    decided = (decision.decision, decision.by, str(decision.date), decision.note) if decision else (None,) * 4
    return [
        entry(defect.id),
        status_cell(Status.FAIL if defect.verdict == "fail" else Status.REVIEW),
        *map(entry, (defect.cause, f"{defect.name}: {defect.note}" if defect.note else defect.name)),
        *(number(axis, 1) for axis in (defect.x, defect.y)),
        *map(entry, (actions.ACTION_NAMES[defect.action], listed(defect.files, 4), ", ".join(defect.rules))),
        *map(entry, decided),
    ]
