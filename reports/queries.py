"""Selections and groupings of a result's findings, shared by all reports."""

import math
import operator
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeGuard

from ..specs.result import Change, Finding, PointFile, Result, StandardResult
from ..specs.ruleset import Category
from ..specs.verdicts import Basis, Obligation, Verdict
from ..specs.wording import NO_LIMIT

# The topics that a reader looks for first, in reading order. Rule sets add many more.
KEY_TOPICS = {
    "nva-rmse": "NVA RMSEz",
    "nva-95": "NVA at 95%",
    "vva": "VVA",
    "dem-nva-rmse": "DEM NVA RMSEz",
    "dem-vva": "DEM VVA",
    "horizontal-rmse": "RMSEr",
    "horizontal-95": "Horizontal 95%",
    "horizontal-calculated": "A-priori RMSEr",
    "checkpoint-count": "Checkpoints",
    "density": "Density",
    "spacing": "Spacing",
    "density-coverage": "Dense cells",
    "regularity": "Regularity",
    "voids": "Voids",
    "swath-overlap": "Swath overlap",
    "intraswath": "Intraswath",
    "interswath": "Interswath",
    "interswath-max": "Interswath max",
    "duplicates": "Duplicates",
    "withheld": "Withheld",
    "classification-accuracy": "Class errors",
    "las-version": "LAS version",
    "point-format": "Point format",
    "gps-time": "GPS time",
    "horizontal-datum": "Horizontal datum",
    "vertical-datum": "Vertical datum",
    "projection": "Projection",
}
CATEGORIES: tuple[Category, ...] = ("quality", "format", "acquisition", "paperwork")
_HOLDS = {"at_least": operator.ge, "above": operator.gt, "at_most": operator.le, "below": operator.lt}
_ACRONYMS = re.compile(
    r"\b(aoi|crs|dem|dgn|dsm|gnss|gps|gsd|ids?|imu|las|nva|pdop|qa|qc|rmse|sbet|vva)\b", re.IGNORECASE
)


class Status(StrEnum):
    """A verdict as reports word it, the most pressing first.

    A failed `should` rule is advice, and a value that has no limit is reported, not passed.
    """

    FAIL = "Fail"
    ADVICE = "Advice"
    ERROR = "Error"
    REVIEW = "Review"
    NOT_CHECKED = "Not checked"
    WAIVED = "Waived"
    PASS = "Pass"
    REPORTED = "Reported"
    NOT_APPLICABLE = "Not applicable"


def status(finding: Finding) -> Status:
    """Return the status that reports show for a finding."""
    if finding.verdict is Verdict.FAIL and finding.obligation is Obligation.SHOULD:
        return Status.ADVICE
    if finding.verdict is Verdict.PASS and finding.requirement == NO_LIMIT:
        return Status.REPORTED
    return Status[finding.verdict.name]


def is_number(value: object) -> TypeGuard[float]:
    """Whether a value is an int or a float, and not a bool."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def tally(standard: StandardResult) -> Counter[Status]:
    """Count a standard's findings by status."""
    return Counter(map(status, standard.findings))


def having(standard: StandardResult, wanted: Status) -> list[Finding]:
    """Select a standard's findings of one status."""
    return [finding for finding in standard.findings if status(finding) is wanted]


def in_doubt(standard: StandardResult) -> list[Finding]:
    """Reviews where the data gave something to look at."""
    return [f for f in having(standard, Status.REVIEW) if f.measured is not None or f.places]


def to_attest(standard: StandardResult) -> list[Finding]:
    """Reviews that only a person's word can settle."""
    return [f for f in having(standard, Status.REVIEW) if f.measured is None and not f.places]


def changed_by_contract(standard: StandardResult) -> list[Finding]:
    """Rules whose limit an override changed, or that an override made inapplicable."""
    return [f for f in standard.findings if f.standard_limit is not None or f.switched_off]


def attested_away(standard: StandardResult) -> list[Finding]:
    """Passes in which a person accepted a value, or a place, that is past its limit."""
    return [
        f for f in having(standard, Status.PASS) if f.basis is Basis.ATTESTED and (f.missed or _past_limit(f))
    ]


def _past_limit(finding: Finding) -> bool:
    """For results of format 1, which do not record a miss."""
    value, limit, holds = finding.measured, finding.limit, _HOLDS.get(finding.test or "")
    if not (holds and is_number(value) and is_number(limit)) or finding.rounding_decided:
        return False
    return not holds(value, limit) and not math.isclose(value, limit)


def loosened(standard: StandardResult) -> list[Finding]:
    """Select the rules that the contract loosened or switched off, the mandatory ones first."""
    found = [f for f in standard.findings if f.loosened or f.switched_off or _lenient_limit(f)]
    return sorted(found, key=lambda finding: finding.obligation is Obligation.SHOULD)


def _lenient_limit(finding: Finding) -> bool:
    """For results of format 1, which do not record that."""
    own, limit, holds = finding.standard_limit, finding.limit, _HOLDS.get(finding.test or "")
    return holds is not None and is_number(own) and is_number(limit) and not holds(limit, own)


@dataclass(frozen=True)
class MissingInput:
    """Something to supply, with the unchecked rules of each standard that wait for it."""

    supply: str
    findings: list[list[Finding]]

    @property
    def count(self) -> int:
        return sum(map(len, self.findings))

    @property
    def key_figures(self) -> int:
        return sum(f.topic in KEY_TOPICS for findings in self.findings for f in findings)

    @property
    def mandatory(self) -> int:
        return sum(f.obligation is Obligation.SHALL for findings in self.findings for f in findings)


def missing_inputs(result: Result) -> list[MissingInput]:
    """Group the unchecked rules by what to supply, first what would give the most key values.

    Declarations, which are each worded apart, are one last group.
    """
    declarations = "Values that the vendor or the contract must state. Each finding names its own."
    groups: dict[str, list[list[Finding]]] = defaultdict(lambda: [[] for _ in result.standards])
    for index, standard in enumerate(result.standards):
        for finding in having(standard, Status.NOT_CHECKED):
            supply = declarations if finding.basis is Basis.DECLARED else finding.supply or finding.reason
            groups[supply][index].append(finding)
    found = [MissingInput(supply, findings) for supply, findings in groups.items()]
    return sorted(found, key=lambda want: (want.supply == declarations, -want.key_figures, -want.count))


def topic_name(key: str) -> str:
    """Turn a topic or rule id into a name for a reader."""
    return KEY_TOPICS.get(key) or _ACRONYMS.sub(
        lambda word: word[0].upper().replace("IDS", "IDs"), key.replace("-", " ").capitalize()
    )


def subject(finding: Finding) -> str:
    """The shortest name that a reader knows the rule by."""
    return topic_name(finding.topic or finding.rule)


@dataclass(frozen=True)
class Topic:
    """The rule that each standard has on one subject, or None."""

    key: str
    findings: list[Finding | None]

    @property
    def name(self) -> str:
        return topic_name(self.key)

    @property
    def present(self) -> list[Finding]:
        return [finding for finding in self.findings if finding]

    @property
    def category(self) -> Category:
        categories = [finding.category for finding in self.present]
        return "quality" if "quality" in categories else categories[0]


def topics(result: Result) -> list[Topic]:
    """Line up the findings on each topic that applies under some standard, data quality first."""
    count = len(result.standards)
    by_topic: dict[str, list[Finding | None]] = {key: [None] * count for key in KEY_TOPICS}
    for index, standard in enumerate(result.standards):
        for finding in standard.findings:
            if finding.topic:
                by_topic.setdefault(finding.topic, [None] * count)[index] = finding
    rows = []
    for key, findings in by_topic.items():
        topic = Topic(key, findings)
        if any(finding.verdict is not Verdict.NOT_APPLICABLE for finding in topic.present):
            rows.append(topic)
    return sorted(rows, key=lambda row: CATEGORIES.index(row.category))


def close_passes(standard: StandardResult) -> list[Finding]:
    """Select the passes that lie close to their limit."""
    return [finding for finding in standard.findings if finding.close]


def failing_in(standard: StandardResult, category: Category) -> list[Finding]:
    """Select the failed mandatory rules of one category."""
    return [finding for finding in having(standard, Status.FAIL) if finding.category == category]


def changes(result: Result) -> dict[str, list[Change]]:
    """Group the changes since the earlier result by kind, bad news first."""
    found = result.comparison.changes if result.comparison else []
    kinds = ("newly failing", "still failing", "no longer judged", "mended")
    return {kind: own for kind in kinds if (own := [change for change in found if change.kind == kind])}


def file_verdict(file: PointFile) -> str:
    """Say whether a failure lies in a file. It is never 'pass': most rules judge the whole delivery."""
    if file.unreadable is not None:
        return "unreadable"
    return "fails" if file.failed_rules else "no failure located"


def short_label(result: Result, standard: StandardResult) -> str:
    """Name a standard and profile, with the version only if that tells two standards apart."""
    versions = {other.version for other in result.standards if other.id == standard.id}
    return standard.label if len(versions) > 1 else " ".join(filter(None, [standard.id, standard.profile]))
