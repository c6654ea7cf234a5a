"""The result of a run. Every report is a rendering of it, and `result.json` is its stored form."""

import datetime
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from .base import Scalar, StrictModel, Value
from .defects import CloseView, Decision, Defect, DefectChanges, View
from .errors import NotFoundError, suggest
from .evidence import Evidence
from .measurement import Figure, Place
from .project import Attestation, Waiver
from .ruleset import Category
from .verdicts import Basis, Obligation, Outcome, Verdict

if TYPE_CHECKING:
    import pandas as pd

_STANDARD_COLUMNS = ("standard", "version", "profile")
_FINDING_COLUMNS = (
    *("rule", "clause", "topic", "title", "category", "obligation", "verdict", "basis", "screen"),
    *("measured", "limit", "unit", "requirement", "reason"),
)


class Finding(StrictModel):
    """The verdict on one rule, with its value, limit, reason and places."""

    rule: str
    clause: str
    topic: str | None
    title: str
    obligation: Obligation
    verdict: Verdict
    measured: Scalar | None = None
    """Unrounded. Several texts or codes are joined with commas."""
    limit: Scalar | None = None
    """The number where the test has one bound, else text."""
    unit: str | None = None
    reason: str
    """Whole sentences that say why the verdict is what it is."""

    category: Category = "quality"
    basis: Basis = Basis.MEASURED
    screen: bool = False
    """The test is lidarcheck's own, for a defect that the clause forbids without a method."""
    test: str | None = None
    """The rule's key, such as `at_most`; `between` for two bounds; null with no limit."""
    bounds: list[float] = []
    """The numbers that the value is compared with."""
    requirement: str = ""
    """The test in words: 'at most 0.08 m'."""
    note: str = ""
    """How it was measured."""
    supply: str = ""
    """For `not-checked`: what would settle it. Findings that want the same thing have the same text."""
    overrides: list[str] = []
    """Contract overrides that bear on this rule, as `name = value`."""
    standard_limit: Scalar | None = None
    """The limit without the overrides, where they changed it."""
    close: bool = False
    """A pass that lies within a tenth of its limit."""
    switched_off: bool = False
    """The rule would apply but for the overrides."""
    loosened: bool = False
    """The overrides let values pass that the standard's limit would not."""
    method_changed: bool = False
    """The overrides changed how, or where, it is measured."""
    missed: bool = False
    """The value, or a place beside it, is past the limit, whatever the verdict."""
    rounding_decided: bool = False
    """The unrounded value would have had the other verdict."""
    places: list[Place] = []
    """Where it fails or is in doubt."""
    more_places: int = 0
    figures: list[Figure] = []
    evidence: list[str] = []
    """Keys of the result's evidence."""
    metric: str | None = None
    arguments: dict[str, Value | None] = {}
    reading: str | None = None
    remedy: str | None = None
    attestation: Attestation | None = None
    by_decisions: bool = False
    """The attestation sums up the decisions on its places."""
    waiver: Waiver | None = None

    def __repr_args__(self) -> list[tuple[str, object]]:
        shown = {"rule": self.rule, "clause": self.clause, "verdict": str(self.verdict)}
        values = {"measured": self.measured, "limit": self.limit, "unit": self.unit}
        return [(name, value) for name, value in (shown | values).items() if value is not None]


class ParameterValue(StrictModel):
    """The value that a parameter had, and where it came from."""

    name: str
    about: str = ""
    unit: str | None = None
    value: Value | None
    source: Literal["standard", "profile", "formula", "contract", "declared", "measured", "not stated"]
    declared: bool = False
    """A fact for the vendor to state."""
    formula: str | None = None
    standard_value: Value | None = None
    """The value without the contract's overrides, where they changed it."""


class Level(StrictModel):
    """The data's quality under one of a standard's quality levels. Format and paperwork do not count."""

    profile: str
    outcome: Outcome
    blockers: list[Finding]
    """The `shall` rules on quality that fail at this level."""
    unsettled: int
    """Those that are left to review or not checked."""


class AttainableLevel(StrictModel):
    """The level within reach, where faults that no level allows leave the data with none."""

    mend: list[str]
    """Those faults, by rule. They are among the blockers of the standard's `next_level`."""
    best_level: Level
    next_level: Level | None = None


class AccuracyClaim(StrictModel):
    """A kind of accuracy, with the rules that test it and those that it rests on."""

    title: str
    rules: list[str]
    rests_on: list[str] = []
    statements: dict[str, str] = {}
    """By rule, the sentence that the standard prescribes. Only a measured value has one."""


class StandardResult(StrictModel):
    """The findings and outcome under one standard."""

    id: str
    version: str
    profile: str | None
    outcome: Outcome
    findings: list[Finding]
    """In clause order."""
    title: str
    publisher: str = ""
    note: str = ""
    revision: int
    digest: str
    """SHA-256 of the rule set's content."""
    rounding: str = "none"
    parameters: list[ParameterValue] = []
    categories: dict[Category, Outcome] = {}
    """The outcome that each category's rules would give alone."""
    best_level: Level | None = None
    """The strictest quality level at which no rule on quality fails, and some figure was judged."""
    next_level: Level | None = None
    """The one above it, or the lowest if none is reached."""
    prospect: AttainableLevel | None = None
    claims: list[AccuracyClaim] = []

    @property
    def label(self) -> str:
        return f"{self.id}@{self.version}" + (f":{self.profile}" if self.profile else "")

    def __repr_args__(self) -> list[tuple[str, object]]:
        return [("label", self.label), ("outcome", str(self.outcome)), ("findings", len(self.findings))]

    def finding(self, rule: str) -> Finding:
        """The finding of the rule with this id or, if no rule has it, with this topic."""
        by_name = {finding.topic: finding for finding in self.findings if finding.topic}
        by_name |= {finding.rule: finding for finding in self.findings}
        if rule not in by_name:
            raise NotFoundError(f"{self.label} has no rule or topic '{rule}'. {suggest(rule, by_name)}")
        return by_name[rule]


class PointFile(StrictModel):
    """One LAS or LAZ file. What could not be read is null."""

    name: str
    size: int | None = None
    sha256: str | None = None
    unreadable: str | None = None
    """Why it could not be decoded whole. Its points are then in no figure."""
    blameless: bool = False
    """It is unread for its format, or for the trouble of the machine that checked it, and may be sound."""
    version: str | None = None
    point_format: int | None = None
    points: int | None = None
    first_returns: int | None = None
    crs: str | None = None
    bounds: tuple[float, float, float, float] | None = None
    """West, south, east and north, in the result's CRS."""
    classes: dict[int, int] = {}
    source_ids: list[int] = []
    faults: list[str] = []
    """Breaches of the LAS specification."""
    remarks: list[str] = []
    failed_rules: list[str] = []
    """Failed `shall` rules that name this file or a place in it, as `STANDARD.RULE`."""


class FileAccount(StrictModel):
    """What one delivered file was taken for, or why it was not read."""

    name: str
    taken_as: str | None = None
    remark: str = ""
    bears_on: list[str] = []
    """The inputs that it may be part of. The rules that rest on them do not pass without it."""


class InputFile(StrictModel):
    """An input beside the points, with its digest."""

    role: str
    path: str
    sha256: str | None = None


class Change(StrictModel):
    """A rule that fails now, or failed in an earlier result."""

    standard: str
    """Its label."""
    rule: str
    clause: str
    title: str
    kind: Literal["mended", "still failing", "newly failing", "no longer judged"]
    """Only a pass mends a failure. Any other verdict leaves it no longer judged."""
    obligation: Obligation = Obligation.SHALL
    note: str = ""
    """Why the two runs do not compare on this rule. A pass then mends nothing."""
    unit: str | None = None
    verdict_before: Verdict | None
    verdict: Verdict | None
    measured_before: Scalar | None = None
    measured: Scalar | None = None


class Comparison(StrictModel):
    """What has changed since an earlier result."""

    earlier: datetime.datetime
    """When the earlier result was made."""
    changes: list[Change]
    defects: DefectChanges | None = None


class Result(StrictModel):
    format: Literal[1, 2] = 2
    name: str
    mode: Literal["check", "evaluate"]
    quick: bool = False
    """The check read only headers, names and paperwork, so no standard conforms."""
    created: datetime.datetime
    software: dict[str, str]
    """Versions of lidarcheck and of the libraries that its figures depend on."""
    standards: list[StandardResult]
    notes: list[str] = []
    """Assumptions and oddities that bear on the whole run."""
    crs: str | None = None
    """WKT of the plane, in metres, that every coordinate here is in."""
    crs_name: str | None = None
    inputs: list[InputFile] = []
    files: list[PointFile] = []
    delivered: list[FileAccount] = []
    evidence: dict[str, Annotated[Evidence, Field(discriminator="type")]] = {}
    defects: list[Defect] = []
    """The worst first."""
    lapsed_decisions: list[Decision] = []
    """Those that name no defect of this run."""
    overview: View | None = None
    """Of the whole delivery."""
    cell_views: dict[str, CloseView] = {}
    """By the name of a cell of the classification sample."""
    comparison: Comparison | None = None

    @property
    def outcome(self) -> Outcome:
        """The worst outcome of the standards."""
        outcomes = {standard.outcome for standard in self.standards}
        return next((o for o in (Outcome.FAILS, Outcome.INCOMPLETE) if o in outcomes), Outcome.CONFORMS)

    def __repr_args__(self) -> list[tuple[str, object]]:
        outcomes = {standard.label: str(standard.outcome) for standard in self.standards}
        return [("name", self.name), ("outcome", str(self.outcome)), ("standards", outcomes)]

    def standard(self, name: str) -> StandardResult:
        """`name` is `NAME[@VERSION][:PROFILE]`, with as much as tells it from the others."""
        labels = [standard.label for standard in self.standards]
        if name in labels:
            return self.standards[labels.index(name)]
        found = [s for s in self.standards if name in (s.id, f"{s.id}@{s.version}", f"{s.id}:{s.profile}")]
        if len(found) != 1:
            fault = "more than one" if found else "no"
            raise NotFoundError(f"The result has {fault} standard '{name}'. It has: {', '.join(labels)}.")
        return found[0]

    def finding(self, standard: str, rule: str) -> Finding:
        """The finding of one rule, by its id or its topic: `result.finding("nrcan", "voids")`."""
        return self.standard(standard).finding(rule)

    def to_dataframe(self) -> "pd.DataFrame":
        """The compliance matrix, with a row for each rule of each standard."""
        import pandas as pd  # here, so that commands start quickly

        rows = []
        for standard in self.standards:
            for finding in standard.findings:
                fields = finding.model_dump(mode="json", include=set(_FINDING_COLUMNS))
                cells = [fields[name] for name in _FINDING_COLUMNS]
                places = len(finding.places) + finding.more_places
                rows.append([standard.id, standard.version, standard.profile, *cells, places])
        return pd.DataFrame(rows, columns=[*_STANDARD_COLUMNS, *_FINDING_COLUMNS, "places"])
