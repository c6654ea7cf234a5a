"""The cells that show a finding, alike on every sheet."""

from ...specs.result import Finding
from ...specs.verdicts import Basis, Outcome
from .. import phrases
from ..queries import Status, is_number, status
from .cells import CellStyle, Entry, entry, led_by

# Blue against vermilion, and light against dark, so that neither colour blindness nor grey print merges them.
_LOOKS = {
    Status.FAIL: CellStyle(bold=True, colour="FFFFFF", fill="B23A00"),
    Status.ADVICE: CellStyle(fill="FAD7BD"),
    Status.ERROR: CellStyle(bold=True, colour="FFFFFF", fill="4B2E6B"),
    Status.REVIEW: CellStyle(fill="FFF2B3"),
    Status.NOT_CHECKED: CellStyle(fill="E4E6E8"),
    Status.WAIVED: CellStyle(fill="E6DAF0"),
    Status.PASS: CellStyle(colour="0A3D66", fill="CDE6F7"),
    Status.REPORTED: CellStyle(colour="0A3D66"),
    Status.NOT_APPLICABLE: CellStyle(colour="5F666D"),
}
CLOSE_PASS = Entry("Pass (close)", _LOOKS[Status.PASS]._replace(bold=True, fill="A9CFEC"))
_LIKE = {Outcome.FAILS: Status.FAIL, Outcome.INCOMPLETE: Status.REVIEW, Outcome.CONFORMS: Status.PASS}


def status_cell(shown: Status) -> Entry:
    """Make the coloured cell of a status."""
    return Entry(shown.value, _LOOKS[shown])


def outcome_cell(outcome: Outcome) -> Entry:
    """Make the coloured cell of a standard's outcome."""
    return Entry(outcome.upper(), _LOOKS[_LIKE[outcome]]._replace(bold=True))


def verdict_cell(finding: Finding) -> Entry:
    """Make the cell of a finding's verdict, marking attested and close passes."""
    if finding.close:
        return CLOSE_PASS
    if status(finding) is Status.PASS and finding.basis is Basis.ATTESTED:
        return Entry("Pass (attested)", _LOOKS[Status.WAIVED if finding.missed else Status.PASS])
    return status_cell(status(finding))


def value_cell(finding: Finding) -> Entry:
    """Make the cell of a finding's value, marking a declared one."""
    item = entry(finding.measured, finding.unit, finding.bounds).styled(align="left")
    if not phrases.is_declared(finding):
        return item
    return led_by("declared ", item) if is_number(finding.measured) else Entry(f"declared: {item.text}")


def limit_cell(finding: Finding) -> Entry:
    """Make the cell of a finding's limit, marking one that the contract set."""
    if not is_number(finding.limit) or finding.test not in (*phrases.RELATIONS, "equals"):
        return Entry("no limit" if finding.requirement and not finding.test else finding.requirement or None)
    apart = [finding.measured] if is_number(finding.measured) else []
    figure = entry(finding.limit, finding.unit, apart).styled(align="left")
    source = "" if finding.standard_limit is None else "contract "
    sign = phrases.relation(finding)
    return led_by(f"{source}{sign} " if sign else source, figure)
