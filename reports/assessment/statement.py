"""The accuracy statement. It claims an accuracy only where this run measured it and the rule passed."""

from ...specs.evidence_ids import FigureId
from ...specs.result import Finding, Result, StandardResult
from ...specs.verdicts import UNRESOLVED, Basis, Obligation, Outcome, Verdict
from ...specs.wording import counted, listed, sentences
from .. import phrases, queries
from .blocks import Cell, Prose, Section, Table, outcome_cell, section
from .claims import claims_in

_NO_CLAIM, _NOT_MET = Cell("No claim", tone="not-checked"), Cell("Not met", tone="fail")
_FOOTING = (
    (_NOT_MET, (Verdict.FAIL,)),
    (Cell("Unresolved", tone="review"), UNRESOLVED),
    (Cell("Waived", tone="waived"), (Verdict.WAIVED,)),
)
_UNTESTED = "It was not tested."
_PROVISIONAL = Cell("Provisional", tone="review")
_PROVISO = "Provisional: within the limit, and stands once the unresolved rules on the checkpoints are met."
_ON_CHECKPOINTS, _ALL_RULES = "Rules on checkpoints", "All rules"
_AS_A_WHOLE = {
    Outcome.FAILS: "The delivery as a whole does not conform.",
    Outcome.INCOMPLETE: "Conformance of the delivery as a whole is not yet shown.",
    Outcome.CONFORMS: "The delivery as a whole conforms: each mandatory rule has passed or is waived.",
}


def statement(result: Result) -> Section:
    """Build the accuracy statement. Standards that claim the same thing share a row."""
    sources: dict[tuple[str, Cell, Cell], list[str]] = {}
    for standard in result.standards:
        label = queries.short_label(result, standard)
        for subject, state, words in _of_standard(standard):
            source = ", ".join(filter(None, [label, subject.detail]))
            sources.setdefault((subject.text, state, words), []).append(source)
    last = [_ON_CHECKPOINTS, _ALL_RULES]
    order = [*(subject for subject, _, _ in sources if subject not in last), *last]
    rows = [
        [Cell(subject, "; ".join(sources[subject, state, words])), state, words]
        for subject, state, words in sorted(sources, key=lambda key: order.index(key[0]))
    ]
    note = f"The data was assessed against {'; '.join(map(_full_name, result.standards))}."
    proviso = _PROVISO if any(state == _PROVISIONAL for _, state, _ in sources) else ""
    table = Table([], rows, [38, 12, 50], note=note, dense=True)
    return section("statement", "Accuracy statement", table, Prose(proviso, minor=True))


def _full_name(standard: StandardResult) -> str:
    profile = f", profile {standard.profile}" if standard.profile else ""
    terms = ", ".join(phrases.contract_terms(standard))
    contract = f", with the contract terms {terms}" if terms else ""
    return f"{standard.title.rstrip('.')}, version {standard.version}{profile}{contract}"


def _of_standard(standard: StandardResult) -> list[list[Cell]]:
    applying = {f.rule: f for f in standard.findings if f.verdict is not Verdict.NOT_APPLICABLE}
    mandatory = {rule: f for rule, f in applying.items() if f.obligation is Obligation.SHALL}
    rows: list[list[Cell]] = []
    relied_on: dict[str, Finding] = {}
    for claim in claims_in(standard):
        own = [applying[rule] for rule in claim.rules if rule in applying]
        footing = [mandatory[rule] for rule in claim.rests_on if rule in mandatory]
        unfit = any(f.verdict is Verdict.FAIL for f in footing)
        unsettled = any(f.verdict in UNRESOLVED for f in footing)
        for finding in own:
            state, words = _claim(finding, unfit, unsettled)
            if prescribed := claim.statements.get(finding.rule):
                words = Cell(prescribed, sentences(words.text, words.detail))
            rows.append([Cell(queries.subject(finding), phrases.main_clause(finding)), state, words])
        if any(f.measured is not None and f.basis is Basis.MEASURED for f in own):
            relied_on |= {f.rule: f for f in footing}
        if not own:
            rows.append([Cell(f"{claim.title} accuracy"), _NO_CLAIM, Cell(_UNTESTED)])
    for state, verdicts in _FOOTING:
        if findings := [f for f in relied_on.values() if f.verdict in verdicts]:
            names = listed((f"{_name(f)} ({phrases.main_clause(f)})" for f in findings), 8)
            rows.append([Cell(_ON_CHECKPOINTS), state, Cell(f"{names}.")])
    rows.append([Cell(_ALL_RULES), outcome_cell(standard.outcome), Cell(_AS_A_WHOLE[standard.outcome])])
    return rows


def _name(finding: Finding) -> str:
    return queries.subject(finding) if finding.topic else finding.title.rstrip(".")


def _claim(finding: Finding, unfit: bool, unsettled: bool) -> tuple[Cell, Cell]:
    """`unfit` and `unsettled` are said of the checkpoints, on which every accuracy rests."""
    value = phrases.value_text(finding, finding.measured)
    count = next((int(f.value) for f in finding.figures if f.id == FigureId.CHECKPOINTS), 0)
    found = f"Tested at {counted(count, 'checkpoint')}: {value}" if count else f"Tested: {value}"
    if finding.basis is Basis.DECLARED:
        found = f"Stated to be {value}, not tested here"
    found += f"; required: {finding.requirement}." if finding.bounds else "."
    if finding.measured is None:
        found = _UNTESTED
    found = sentences(found, finding.reason if finding.rounding_decided else "")
    detail = phrases.contract(finding)
    if finding.verdict is Verdict.FAIL:
        return _NOT_MET, Cell(found, detail)
    if reservation := _reservation(finding, unfit):
        why = "" if finding.measured is None and finding.verdict is Verdict.NOT_CHECKED else reservation
        return _NO_CLAIM, Cell(sentences(found, why), detail)
    if unsettled:
        return _PROVISIONAL, Cell(found, detail)
    return Cell("Met", tone="pass"), Cell(found, detail)


def _reservation(finding: Finding, unfit: bool) -> str:
    """Why a rule that did not fail still supports no claim."""
    if finding.verdict is Verdict.WAIVED:
        return "The rule is waived."
    if finding.verdict is not Verdict.PASS:
        return "The rule is unresolved."
    if finding.attestation or finding.basis is Basis.ATTESTED:
        return "The pass rests on an attestation."
    if finding.basis is not Basis.MEASURED or finding.measured is None:
        return "The value was not verified."
    if not finding.bounds:
        return "The standard sets no limit."
    return "It is within the limit, but the checkpoints do not meet the standard." if unfit else ""
