"""What people add to a judgement: attestations and waivers. Neither turns a fail into a pass."""

from ...specs.project import Attestation, Waiver
from ...specs.result import Finding
from ...specs.verdicts import Basis, Obligation, Outcome, Verdict
from ...specs.wording import sentences
from .judging import Judgement

OPEN = {Verdict.REVIEW, Verdict.NOT_CHECKED, Verdict.ERROR}


def settle(judgement: Judgement, attestation: Attestation | None, waiver: Waiver | None) -> Finding:
    """Apply an attestation and then a waiver to a judgement, and return the final finding."""
    finding = judgement.finding
    if attestation and finding.verdict is not Verdict.NOT_APPLICABLE:
        finding = _attested(finding, attestation, judgement.open_to_attestation)
    if waiver and finding.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE):
        reason = f"Waived by {waiver.by}: {waiver.reason.rstrip('.')}. Otherwise {finding.verdict}."
        update = {"verdict": Verdict.WAIVED, "waiver": waiver, "reason": sentences(reason, finding.reason)}
        finding = finding.model_copy(update=update | {"supply": ""})
    return finding


def _attested(finding: Finding, attestation: Attestation, is_open: bool) -> Finding:
    if attestation.met and not is_open:
        if finding.verdict is Verdict.PASS:
            return finding
        reason = sentences(finding.reason, f"The attestation by {attestation.by} cannot settle this.")
        return finding.model_copy(update={"reason": reason})
    word = "met" if attestation.met else "not met"
    said = (
        f"Attested as {word} by {attestation.by} on {attestation.date}: {attestation.evidence.rstrip('.')}."
    )
    return finding.model_copy(
        update={
            "verdict": Verdict.PASS if attestation.met else Verdict.FAIL,
            "basis": Basis.ATTESTED,
            "attestation": attestation,
            "reason": sentences(said, "" if finding.basis is Basis.ATTESTED else finding.reason),
            "supply": "",
        }
    )


def outcome_of(findings: list[Finding]) -> Outcome:
    """Sum up the mandatory findings as `fails`, `incomplete` or `conforms`."""
    verdicts = {finding.verdict for finding in findings if finding.obligation is Obligation.SHALL}
    if Verdict.FAIL in verdicts:
        return Outcome.FAILS
    return Outcome.INCOMPLETE if verdicts & OPEN else Outcome.CONFORMS
