"""The one place where verdicts are made. Nothing passes without a value that was compared with the limit.

`judge` gives a rule its verdict on the evidence. `settle` then applies what people have said: the buyer's
decisions on places, an attestation and a waiver. None of those turns a measured fail into a pass.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...specs.base import Value
from ...specs.defects import Decision
from ...specs.measurement import DEFERRED, Measurement, Place
from ...specs.project import Attestation, Waiver
from ...specs.result import Finding
from ...specs.ruleset import Rule
from ...specs.verdicts import UNRESOLVED, Basis, Obligation, Outcome, Verdict
from ...specs.wording import counted, sentences, show
from .decisions import Decided
from .formulas import FormulaError, ImpossibleError, NotStatedError
from .rule_structure import uses
from .terms import Terms
from .trial import Sources as Sources
from .trial import Trial, items_of, past_limit

PARTIAL = "Some files could not be measured, so this holds only for the rest."
INNOCENT = "This may have an innocent cause, so a person must decide."
TOLERATED = "The text leaves room for this, so a person must decide."
SCREEN = "This is a screen and not the text's own test, so a person must decide."

_WITHOUT_VALUE = {
    "unstated": Verdict.REVIEW,
    "not-applicable": Verdict.NOT_APPLICABLE,
    "error": Verdict.ERROR,
}
_CEILINGS = {"at_most", "below"}
_ON_EACH_ITEM = {"one_of", "none_of", "matches"}


class Ruling(NamedTuple):
    """A verdict, and the sentences that say why."""

    verdict: Verdict
    reason: str

    def becomes(self, verdict: Verdict, *why: str) -> "Ruling":
        return Ruling(verdict, sentences(self.reason, *why))


@dataclass
class Raised:
    """The places that keep a rule from passing."""

    places: list[Place] = field(default_factory=list)
    failing: list[Place] = field(default_factory=list)
    complete: bool = True
    """They account for the whole of the miss."""
    without_places: Verdict = Verdict.PASS
    """The verdict if all of them were cleared."""
    supply: str = ""
    partial: bool = False


@dataclass(frozen=True)
class Judgement:
    """A finding on the evidence alone, with what people's word can still change."""

    finding: Finding
    open_to_attestation: bool
    raised: Raised


def judge(
    rule: Rule, terms: Terms, sources: Sources, figure: Value | None = None, doubt: str = ""
) -> Judgement:
    """Judge one rule under the given terms, from the measurements in `sources`.

    `figure` is a value measured elsewhere, which takes the place of the rule's own. `doubt` is why the other
    rules' evidence keeps this one from passing.
    """
    trial, raised = Trial(rule, terms, sources), Raised()
    try:
        ruling = _on_evidence(trial, raised, figure, doubt)
    except ImpossibleError as impossible:
        ruling = _not_checked(trial, impossible.cure)
    except NotStatedError as missing:
        ruling = _not_checked(trial, trial.how_to_state(missing.name))
    except FormulaError as error:
        ruling = Ruling(Verdict.ERROR, f"The rule could not be worked out: {error}")
    except (TypeError, ArithmeticError) as error:
        ruling = Ruling(Verdict.ERROR, f"What was measured cannot be compared with the limit ({error}).")
    if _awaits_points(trial, ruling.verdict):
        # No declaration or attestation stands in for points that are there to be read.
        trial.forget_what_was_found()
        return Judgement(_finding(trial, _not_checked(trial, DEFERRED)), False, Raised())
    if ruling.verdict is Verdict.NOT_CHECKED and rule.or_attest and trial.applies:
        trial.found.supply, trial.found.basis = "", Basis.ATTESTED
        question = trial.prompt(rule.or_attest)
        ruling = Ruling(Verdict.REVIEW, sentences(question, f"Or have it measured. {ruling.reason}"))
    ruling = _no_surer_than_its_inputs(trial, ruling)
    is_open = ruling.verdict is Verdict.REVIEW and not trial.partial
    return Judgement(_finding(trial, ruling), is_open, _raised_for(trial, raised, ruling.verdict))


def _on_evidence(trial: Trial, raised: Raised, figure: Value | None, doubt: str) -> Ruling:
    rule = trial.rule
    if not trial.test_condition():
        circumstances = trial.terms.circumstances(str(rule.when))
        return Ruling(Verdict.NOT_APPLICABLE, f"It does not apply here. {circumstances}")
    if rule.attest:
        return Ruling(Verdict.REVIEW, trial.prompt(rule.attest))
    trial.record_limit()
    measurement = trial.measurement(figure)
    if any(isinstance(item, float) and not math.isfinite(item) for item in items_of(measurement.value)):
        return Ruling(Verdict.ERROR, "The measurement gave no finite number.")
    trial.record_measurement(measurement)
    if measurement.status == "measured" and measurement.value is not None:
        ruling = _against_limit(trial, raised, measurement, measurement.value, doubt)
    else:
        ruling = _on_what_is_stated(trial, raised, measurement, doubt)
        raised.without_places, raised.supply = ruling.verdict, trial.found.supply
    if ruling.verdict is Verdict.FAIL:
        raised.failing = trial.places
    ruling = _with_suspects(trial, measurement, ruling)
    if measurement.remedy and ruling.verdict in (Verdict.FAIL, Verdict.REVIEW):
        trial.found.remedy = sentences(measurement.remedy, rule.remedy or "")
    return ruling


def _against_limit(
    trial: Trial, raised: Raised, measurement: Measurement, value: Value, doubt: str
) -> Ruling:
    criterion, rule = trial.criterion(), trial.rule
    if not items_of(value) and not criterion.lacking(value):
        return _not_checked(trial, "Nothing was found to judge.")
    reason = trial.record_comparison(value, criterion)
    doubts = sentences(measurement.doubts_pass, trial.small_sample(measurement), doubt)
    if doubts:
        raised.without_places = Verdict.REVIEW
    if criterion.met_by(value):
        # A format's value, such as its scale, is chosen and does not drift.
        trial.found.close = rule.category != "format" and criterion.close_to(value)
        return Ruling(Verdict.REVIEW if doubts else Verdict.PASS, sentences(reason, doubts))
    if lacking := criterion.lacking(value):
        reason += f" Missing: {show(lacking)}."
    raised.complete = trial.record_miss(measurement, value, criterion)
    failure = Ruling(Verdict.FAIL, reason)
    surely = measurement.sure_value is not None and not criterion.met_by(measurement.sure_value)
    if measurement.doubts_fail and not surely:
        return failure.becomes(Verdict.REVIEW, measurement.doubts_fail)
    established = surely and rule.otherwise == "review-unless-sure" and not rule.screen
    if rule.on_miss is Verdict.REVIEW and not established:
        return failure.becomes(Verdict.REVIEW, SCREEN if rule.screen else INNOCENT)
    if trial.is_tolerated(value, criterion):
        return failure.becomes(Verdict.REVIEW, TOLERATED)
    return failure


def _on_what_is_stated(trial: Trial, raised: Raised, measurement: Measurement, doubt: str) -> Ruling:
    """For a measurement without a value. Where only some files are silent, the others may already fail."""
    if measurement.status == "unstated" and (stated := items_of(measurement.value)):
        value = stated if isinstance(measurement.value, list) else stated[0]
        ruling = _against_limit(trial, raised, measurement, value, doubt)
        if ruling.verdict is Verdict.FAIL:
            return ruling
    trial.record_places([place for place in measurement.places if place.value is None])
    if measurement.status in _WITHOUT_VALUE:
        return Ruling(_WITHOUT_VALUE[measurement.status], measurement.note)
    return _not_checked(trial, measurement.note)


def _not_checked(trial: Trial, supply: str) -> Ruling:
    trial.found.supply = supply
    return Ruling(Verdict.NOT_CHECKED, supply)


def _with_suspects(trial: Trial, measurement: Measurement, ruling: Ruling) -> Ruling:
    """A value speaks only for the ground that it was measured on."""
    if not measurement.suspects or trial.rule.reported or ruling.verdict is Verdict.ERROR:
        return ruling
    suspects = past_limit(measurement.suspects, trial.criterion())
    if not suspects:
        return ruling
    trial.record_places([*trial.places, *suspects])
    trial.found.missed |= any(place.value is not None for place in suspects)
    if ruling.verdict is Verdict.FAIL:
        return ruling
    trial.found.supply = ""
    return ruling.becomes(Verdict.REVIEW, f"A person must look at {counted(len(suspects), 'place')}.")


def _no_surer_than_its_inputs(trial: Trial, ruling: Ruling) -> Ruling:
    """A rule rests on the measured parameters in its limit and its condition, and on every file."""
    if ruling.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE):
        parameters = trial.parameters_at_work()
        if broken := [each.note for each in parameters if each.status == "error"]:
            return ruling.becomes(Verdict.ERROR, *broken)
        if doubts := [each.doubts_pass for each in parameters if each.doubts_pass]:
            ruling = ruling.becomes(Verdict.REVIEW, *doubts)
    if trial.partial and ruling.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE, Verdict.REVIEW):
        return ruling.becomes(Verdict.REVIEW, PARTIAL)
    return ruling


def _awaits_points(trial: Trial, verdict: Verdict) -> bool:
    """Whether the points that a quick check left unread could change this verdict."""
    rule, unknown = trial.rule, trial.deferred_parameters()
    if verdict is Verdict.NOT_APPLICABLE and not trial.applies:
        return bool(unknown) and not unknown.isdisjoint(uses([str(rule.when)], trial.terms.rule_set))
    if unknown or trial.early is None:
        return bool(unknown)
    # The points can only add to what the headers show.
    lasting = _ON_EACH_ITEM if isinstance(trial.early.value, list) else _CEILINGS
    return not (verdict is Verdict.FAIL and rule.tests.keys() <= lasting)


def _finding(trial: Trial, ruling: Ruling) -> Finding:
    rule = trial.rule
    trial.found.close &= ruling.verdict is Verdict.PASS
    return Finding(
        rule=rule.id,
        clause=rule.clause,
        topic=rule.topic,
        title=rule.title,
        obligation=rule.obligation,
        category=rule.category,
        screen=rule.screen,
        reading=rule.reading,
        unit=trial.unit,
        overrides=trial.terms.overrides_behind(rule),
        verdict=ruling.verdict,
        reason=ruling.reason,
        **vars(trial.asked),
        **vars(trial.found),
    )


def _raised_for(trial: Trial, raised: Raised, verdict: Verdict) -> Raised:
    if verdict not in (Verdict.FAIL, Verdict.REVIEW) or not trial.places:
        return Raised()
    cleared = raised.without_places
    if cleared is Verdict.PASS:
        cleared = _no_surer_than_its_inputs(trial, Ruling(cleared, "")).verdict
    return replace(raised, places=trial.places, without_places=cleared, partial=trial.partial)


def settle(
    judgement: Judgement,
    decisions: Mapping[Place, Decision],
    attestation: Attestation | None,
    waiver: Waiver | None,
) -> Finding:
    """Apply the buyer's decisions, then an attestation, then a waiver, and return the final finding."""
    finding, is_open = judgement.finding, judgement.open_to_attestation
    if decisions and finding.verdict in (Verdict.FAIL, Verdict.REVIEW):
        finding = _decided(finding, judgement.raised, Decided(judgement.raised.places, decisions))
        is_open = finding.verdict is Verdict.REVIEW and not judgement.raised.partial
    if attestation and finding.verdict is not Verdict.NOT_APPLICABLE:
        finding = _attested(finding, attestation, is_open)
    if waiver and finding.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE):
        waived = f"Waived by {waiver.by}: {waiver.reason.rstrip('.')}. Otherwise {finding.verdict}."
        finding = _changed(
            finding, Verdict.WAIVED, sentences(waived, finding.reason), waiver=waiver, supply=""
        )
    return finding


def _decided(finding: Finding, raised: Raised, decided: Decided) -> Finding:
    def becomes(verdict: Verdict, why: str = "", **fields: object) -> Finding:
        return _changed(finding, verdict, sentences(finding.reason, decided.summary, why), **fields)

    def attested(verdict: Verdict, attestation: Attestation) -> Finding:
        return becomes(verdict, basis=Basis.ATTESTED, attestation=attestation, by_decisions=True)

    if finding.verdict is Verdict.FAIL and not (raised.complete and decided.waives(raised.failing)):
        return becomes(Verdict.FAIL, "Only a waiver of every failing place lifts a fail.")
    if decided.having("reject"):
        return attested(Verdict.FAIL, decided.as_attestation(finding.rule, met=False))
    if decided.undecided:
        return becomes(Verdict.REVIEW, f"Undecided: {counted(len(decided.undecided), 'place')}.")
    if not raised.complete or raised.without_places is Verdict.REVIEW:
        return becomes(Verdict.REVIEW, "More than those is in doubt.")
    if raised.without_places is not Verdict.PASS:
        return becomes(raised.without_places, supply=raised.supply)
    if decided.having("waive"):
        return becomes(Verdict.WAIVED, waiver=decided.as_waiver(finding.rule))
    return attested(Verdict.PASS, decided.as_attestation(finding.rule, met=True))


def _attested(finding: Finding, attestation: Attestation, is_open: bool) -> Finding:
    if attestation.met and finding.verdict is Verdict.PASS:
        return finding
    if attestation.met and not is_open:
        futile = f"The attestation by {attestation.by} cannot settle this."
        return _changed(finding, finding.verdict, sentences(finding.reason, futile))
    verdict, word = (Verdict.PASS, "met") if attestation.met else (Verdict.FAIL, "not met")
    evidence = attestation.evidence.rstrip(".")
    reason = f"Attested as {word} by {attestation.by} on {attestation.date}: {evidence}."
    if finding.basis is not Basis.ATTESTED:
        reason = sentences(reason, finding.reason)
    return _changed(finding, verdict, reason, basis=Basis.ATTESTED, attestation=attestation, supply="")


def _changed(finding: Finding, verdict: Verdict, reason: str, **fields: object) -> Finding:
    return finding.model_copy(update={"verdict": verdict, "reason": reason, **fields})


def outcome_of(findings: list[Finding]) -> Outcome:
    """Sum up the mandatory findings as `fails`, `incomplete` or `conforms`."""
    verdicts = {finding.verdict for finding in findings if finding.obligation is Obligation.SHALL}
    if Verdict.FAIL in verdicts:
        return Outcome.FAILS
    return Outcome.INCOMPLETE if verdicts & UNRESOLVED else Outcome.CONFORMS
