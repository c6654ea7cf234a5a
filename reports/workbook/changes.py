"""What has changed since an earlier result."""

from collections.abc import Mapping

from ...specs.base import Scalar
from ...specs.result import Change, Result
from ...specs.verdicts import Verdict
from .. import actions, outcome_words, queries
from ..queries import Status
from .cells import Content, Entry, Link, entry, linked
from .findings import status_cell
from .sheets import Sheet, link_width

_LIKE = {
    "newly failing": Status.FAIL,
    "still failing": Status.ADVICE,
    "no longer judged": Status.REVIEW,
    "mended": Status.PASS,
}


def write_changes(sheet: Sheet, result: Result, rule_rows: Mapping[str, Mapping[str, Link]]) -> None:
    """Write the Changes sheet. `rule_rows` has the row of each rule, by its standard's label."""
    widths = {"Change": 18, "Standard": link_width(rule_rows), "Clause": 18, "Rule": 44, "Obligation": 13}
    widths |= {"Verdict before": 14, "Value before": 20, "Verdict now": 14, "Value now": 20, "Note": 36}
    sheet.columns(list(widths.values()))
    sheet.title("Changes")
    sheet.prose(outcome_words.since(result))
    sheet.prose("Only a pass under the same terms fixes a failure. Otherwise it is no longer judged.")
    if defects := actions.defect_changes(result):
        sheet.prose(defects)
    changes = [change for found in queries.changes(result).values() for change in found]
    sheet.table(list(widths), (_row(c, rule_rows[c.standard].get(c.rule)) for c in changes))


def _row(change: Change, link: Link | None) -> list[Content]:
    apart = [value for value in (change.measured_before, change.measured) if queries.is_number(value)]

    def state(verdict: Verdict | None, value: Scalar | None) -> list[Content]:
        word = Status[verdict.name].value if verdict else "No rule"
        return [word, entry(value, change.unit, apart).styled(align="left")]

    return [
        Entry(outcome_words.change_name(change.kind), status_cell(_LIKE[change.kind]).look),
        linked(change.standard, link) if link else change.standard,
        change.clause,
        change.title,
        change.obligation.value,
        *state(change.verdict_before, change.measured_before),
        *state(change.verdict, change.measured),
        change.note,
    ]
