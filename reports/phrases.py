"""The words that all reports use for verdicts, outcomes and the parts of a finding."""

import re
from itertools import accumulate

from ..specs.base import Value
from ..specs.catalogue import with_noun
from ..specs.measurement import Place
from ..specs.result import Change, Finding, Result, StandardResult
from ..specs.verdicts import Basis, Outcome, Verdict
from ..specs.wording import counted, listed, sentences, show, unit_text
from . import queries
from .queries import Status, is_number

OUTCOME_MEANINGS = {
    Outcome.FAILS: "At least one mandatory (shall) rule fails.",
    Outcome.INCOMPLETE: "No mandatory rule fails, but some are not settled. Conformance is not yet shown.",
    Outcome.CONFORMS: "Every mandatory rule that applies has passed or is waived.",
}
STATUS_MEANINGS = {
    Status.FAIL: "A mandatory (shall) rule is not met.",
    Status.ADVICE: "A recommended (should) rule is not met. It does not change the outcome.",
    Status.ERROR: "lidarcheck failed on this rule. This says nothing about the delivery.",
    Status.REVIEW: "It awaits a person, who must weigh a doubtful value or attest a fact.",
    Status.NOT_CHECKED: "An input is missing. The finding says what to supply.",
    Status.WAIVED: "The contract sets the rule aside. The finding says who waived it and why.",
    Status.PASS: "The rule is met, on the basis that the finding gives.",
    Status.REPORTED: "The standard wants the value and sets no limit, so it could not have failed.",
    Status.NOT_APPLICABLE: "The rule does not bear on this delivery or contract.",
}
BASIS_MEANINGS = {
    Basis.MEASURED: "Found by lidarcheck in the delivered files.",
    Basis.DECLARED: "Stated by the vendor or in a values file. It was judged, but not verified.",
    Basis.ATTESTED: "Rests on the word of a named person.",
}
RELATIONS = {"at_least": "≥", "above": ">", "at_most": "≤", "below": "<"}
METHODS_DIFFER = "Each standard measures by its own method, so values in one row may differ."
ATTEST = "A person's review: record it in report.html, the form or the project file."
SCREEN_MEANS = (
    "A test of lidarcheck's own, for a defect that the text forbids without a method. It never fails."
)
CLOSE_MEANS = "Passes, but within a tenth of the limit."


def date(result: Result) -> str:
    """Write the time of the run."""
    return f"{result.created:%Y-%m-%d %H:%M %Z}".strip()


def name(finding: Finding) -> str:
    """Write a finding's clause and title."""
    return f"{finding.clause}: {title(finding)}"


def title(finding: Finding) -> str:
    """Write a finding's title, marking a screen."""
    return finding.title.rstrip(".") + (" (screen)" if finding.screen else "")


def main_clause(finding: Finding | Change) -> str:
    """Return the first of the clauses that a rule cites."""
    return finding.clause.partition(",")[0]


def cited(finding: Finding, subject: str) -> str:
    """Put the clause before a subject, with a colon if the clause is a heading and not a number."""
    clause = main_clause(finding)
    return f"{clause} {subject}" if any(map(str.isdigit, clause)) else f"{clause}: {subject}"


def scope(result: Result) -> str:
    """Say how many files and points were read, and in which CRS."""
    if result.mode == "evaluate":
        return "Declared values only: no point file was read."
    unreadable = sum(file.unreadable is not None for file in result.files)
    files = counted(len(result.files), "point file") + (f" ({unreadable:,} unreadable)" if unreadable else "")
    points = sum(file.points or 0 for file in result.files if file.unreadable is None)
    stated = " by their headers" if result.quick else ""
    held = ", ".join(filter(None, [files, counted(points, "point") + stated, result.crs_name]))
    return f"Quick check, no point was read: {held}" if result.quick else held


def tally(standard: StandardResult, without: Status | None = None) -> str:
    """Count a standard's findings by status: '3 fail, 40 pass'."""
    counts = queries.tally(standard)
    return ", ".join(f"{counts[s]} {s.lower()}" for s in Status if counts[s] and s is not without)


def relation(finding: Finding) -> str:
    """The sign before a limit. 'At most none' needs no sign, and nor does equality."""
    is_none = (finding.test, finding.limit, finding.unit) == ("at_most", 0, "count")
    return "" if is_none else RELATIONS.get(finding.test or "", "")


def short_limit(finding: Finding, unit: str | None = None) -> str:
    """Write a limit such as '≤0.08', with the digits that tell it from the value."""
    if finding.test not in RELATIONS:
        return finding.requirement if finding.test else ""
    apart = [finding.measured] if is_number(finding.measured) else []
    return relation(finding) + show(finding.limit, unit, apart)


def value_text(finding: Finding, value: Value | None) -> str:
    """Write a value in a finding's unit, with the digits that tell it from the limit."""
    return show(value, finding.unit, finding.bounds)


def is_declared(finding: Finding) -> bool:
    """Whether a finding's value was declared, and not measured."""
    return finding.basis is Basis.DECLARED and finding.measured is not None


def measured(finding: Finding) -> str:
    """Write a finding's value, marked if it is declared or attested."""
    aside = whose_word(finding)
    return value_text(finding, finding.measured) + (f" ({aside})" if aside else "")


def whose_word(finding: Finding) -> str:
    """Return 'declared' or 'attested' for a value that lidarcheck did not judge by measuring."""
    return finding.basis.value if finding.basis is not Basis.MEASURED and finding.measured is not None else ""


def statement(finding: Finding) -> str:
    """The reason, led by the value and the requirement where it does not give them itself."""
    if finding.measured is None or (finding.requirement and finding.requirement in finding.reason):
        return finding.reason
    verb = "Declared" if is_declared(finding) else "Found"
    required = f"; required: {finding.requirement}" if finding.requirement else ""
    value = with_noun(finding.metric, finding.measured) or value_text(finding, finding.measured)
    return sentences(f"{verb} {value}{required}.", finding.reason)


def where(finding: Finding, room: int) -> str:
    """List a finding's first place, and as many more as fit into `room` characters."""
    if not finding.places:
        return ""
    places = [_place(finding, place) for place in finding.places]
    fitting = sum(end <= room for end in accumulate(len(place) + 2 for place in places))
    shown = places[: max(1, fitting)]
    more = len(finding.places) - len(shown) + finding.more_places
    return f"Where: {'; '.join(shown)}{f'; and {more:,} more' if more else ''}."


def _place(finding: Finding, place: Place) -> str:
    repeats = isinstance(place.value, str | bool) and place.value == finding.measured
    tally_of_one = finding.unit == "count" and place.value == 1
    value = "" if repeats or tally_of_one else value_text(finding, place.value)
    spot = "" if place.x is None or place.y is None else f"at {place.x:.0f} E {place.y:.0f} N"
    details = ", ".join(filter(None, [value, spot, place.note.rstrip(".")]))
    return f"{place.name} ({details})" if details else place.name


def contract(finding: Finding) -> str:
    """How the contract's overrides bear on the rule."""
    if finding.standard_limit is not None:
        cause = f" ({listed(finding.overrides)})" if finding.overrides else ""
        own = value_text(finding, finding.standard_limit)
        return f"Limit set by the contract{cause}; the standard's is {own}."
    return f"The contract sets {listed(finding.overrides)}." if finding.overrides else ""


def contract_terms(standard: StandardResult) -> list[str]:
    """List the parameters that the contract sets, each with the standard's own value."""
    return [
        f"{parameter.name} = {show(parameter.value, parameter.unit)}"
        + ("" if own is None else f" (standard: {show(own, parameter.unit)})")
        for parameter in standard.parameters
        for own in [parameter.standard_value]
        if parameter.source == "contract"
    ]


def remedy(finding: Finding) -> str:
    """Return the remedy of a failed rule, and nothing for any other."""
    return finding.remedy or "" if finding.verdict is Verdict.FAIL else ""


def method(finding: Finding) -> list[str]:
    """Return the lines on how a value was measured, its supporting values, and the interpretation."""
    figures = "; ".join(f"{figure.name} {show(figure.value, figure.unit)}" for figure in finding.figures)
    return [
        finding.note,
        f"Values: {figures}." if figures else "",
        f"Interpretation: {finding.reading}" if finding.reading else "",
    ]


def short_unit(unit: str | None) -> str:
    """Standards count pulses or points; side by side, both are per square metre."""
    return re.sub(r"^(pulses|points)/", "/", unit_text(unit))
