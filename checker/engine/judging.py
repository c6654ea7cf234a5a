"""Gives each rule its verdict. Nothing passes without a value that was compared with the limit."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ...specs.base import Scalar, Value
from ...specs.catalogue import with_noun
from ...specs.evidence import Evidence
from ...specs.measurement import DEFERRED, Measurement, Place, Request
from ...specs.result import Finding
from ...specs.ruleset import Rule
from ...specs.verdicts import Basis, Verdict
from ...specs.wording import counted, listed, sentences, show
from .criteria import Criterion
from .formulas import FormulaError, ImpossibleError, NotStatedError, evaluate, plain
from .strictness import implies
from .structure import argument_formulas, kind_and_unit, limit_formulas, rule_formulas, uses
from .terms import Terms

MAX_PLACES = 50
UNMEASURED = "Give this figure in the values file, or run 'lidarcheck check' on the delivery."
SET_FORM = "the form that the rule sets"
PARTIAL = "Some files could not be measured, so this holds only for the rest."

INNOCENT = "This may have an innocent cause, so a person must decide."
TOLERATED = "The text leaves room for this, so a person must decide."
SCREEN = "This is a screen and not the text's own test, so a person must decide."

_CEILINGS = {"at_most", "below"}
_ON_EACH_ITEM = {"one_of", "none_of", "matches"}
_OF_THE_LIMIT = ("limit", "test", "requirement", "bounds", "standard_limit", "loosened", "metric")


@dataclass
class Sources:
    """What a run has learnt, and the evidence that its findings cite."""

    measurements: Mapping[Request, Measurement] = field(default_factory=dict)
    has_delivery: bool = True
    """False where only figures measured elsewhere are judged."""
    evidence: dict[str, Evidence] = field(default_factory=dict)
    offenders: dict[tuple[str, tuple[str, ...], str], list[Place]] = field(default_factory=dict)
    """Every place that misses a limit, by standard, profiles and rule. A finding lists only the first."""
    defect_of: Mapping[Place, str] = field(default_factory=dict)
    """The id of the defect that a place is."""

    def cite(self, item: Evidence) -> str:
        """A key for the item. Findings that rest on the same evidence share one copy."""
        for key, known in self.evidence.items():
            if known == item:
                return key
        key = f"{item.id}-{len(self.evidence) + 1}"
        self.evidence[key] = item
        return key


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
    trial = _Trial(rule, terms, sources, doubt)
    try:
        verdict, reason = trial.run(figure)
    except ImpossibleError as impossible:
        trial.fields["supply"] = impossible.cure
        verdict, reason = Verdict.NOT_CHECKED, impossible.cure
    except NotStatedError as missing:
        trial.fields["supply"] = trial.how_to_state(missing.name)
        verdict, reason = Verdict.NOT_CHECKED, trial.fields["supply"]
    except FormulaError as error:
        verdict, reason = Verdict.ERROR, f"The rule could not be worked out: {error}"
    except (TypeError, ArithmeticError) as error:
        verdict, reason = Verdict.ERROR, f"What was measured cannot be compared with the limit ({error})."
    if trial.awaits_points(verdict):
        return trial.deferred()
    if verdict is Verdict.NOT_CHECKED and rule.or_attest and trial.applies:
        trial.fields |= {"supply": "", "basis": Basis.ATTESTED}
        verdict, reason = (
            Verdict.REVIEW,
            sentences(trial.prompt(rule.or_attest), f"Or have it measured. {reason}"),
        )
    if verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE):
        verdict, reason = trial.on_sound_parameters(verdict, reason)
    if trial.partial and verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE, Verdict.REVIEW):
        verdict, reason = Verdict.REVIEW, sentences(reason, PARTIAL)
    trial.fields["close"] = verdict is Verdict.PASS and trial.fields.get("close", False)
    finding = Finding(verdict=verdict, reason=reason, **trial.fields)
    return Judgement(finding, verdict is Verdict.REVIEW and not trial.partial, trial.raised_for(verdict))


def measurement_of(request: Request, sources: Sources) -> Measurement:
    """Return the measurement for a request, or a missing one if it was not measured."""
    return sources.measurements.get(request) or Measurement.missing(UNMEASURED)


class _Trial:
    """One rule on its way to a verdict. What is known so far stays visible when a later step stops."""

    def __init__(self, rule: Rule, terms: Terms, sources: Sources, doubt: str) -> None:
        self.rule, self.terms, self.sources, self.doubt = rule, terms, sources, doubt
        self.applies = False
        self.unit = kind_and_unit(rule, terms.rule_set)[1]
        self.partial = False
        self.early: Measurement | None = None
        """Its own measurement, where a quick check left that to the points."""
        self.raised = Raised()
        self.formulas_at_work = [rule.when] if rule.when else []
        shared = {"clause", "topic", "title", "obligation", "category", "screen", "reading", "remedy"}
        self.of_the_rule: dict[str, Any] = rule.model_dump(include=shared) | {
            "rule": rule.id,
            "basis": rule.basis,
            "unit": self.unit,
            "overrides": terms.overrides_behind(rule),
        }
        self.fields = dict(self.of_the_rule)

    def run(self, figure: Value | None) -> tuple[Verdict, str]:
        rule = self.rule
        self.partial = any(m.partial for m in self._measured_parameters.values())
        if not self.terms.applies(rule):
            self.fields["switched_off"] = self.terms.standard.may_apply(rule)
            return (
                Verdict.NOT_APPLICABLE,
                f"It does not apply here. {self.terms.circumstances(str(rule.when))}",
            )
        self.applies = True
        if rule.attest:
            return Verdict.REVIEW, self.prompt(rule.attest)
        self.formulas_at_work = limit_formulas(rule)
        self._show_limit()
        measurement = self._measurement(figure)
        if any(isinstance(item, float) and not math.isfinite(item) for item in _found(measurement.value)):
            return Verdict.ERROR, "The measurement gave no finite number."
        self._show_measurement(measurement)
        if measurement.status != "measured" or measurement.value is None:
            verdict, reason = self._without_value(measurement)
            self.raised.without_places, self.raised.supply = verdict, self.fields.get("supply", "")
        else:
            verdict, reason = self._compare(measurement, measurement.value, self._criterion(self.terms))
        self.raised.failing = self.raised.places if verdict is Verdict.FAIL else []
        verdict, reason = self._with_suspects(measurement, verdict, reason)
        if measurement.remedy and verdict in (Verdict.FAIL, Verdict.REVIEW):
            self.fields["remedy"] = sentences(measurement.remedy, rule.remedy or "")
        return verdict, reason

    def awaits_points(self, verdict: Verdict) -> bool:
        """Whether the points that a quick check left unread could change this verdict."""
        rule, rule_set = self.rule, self.terms.rule_set
        unknown = self._deferred_parameters()
        if verdict is Verdict.NOT_APPLICABLE and not self.applies:
            return bool(unknown) and not unknown.isdisjoint(uses([str(rule.when)], rule_set))
        if unknown or self.early is None:
            return bool(unknown)
        # The points can only add to what the headers show.
        lasting = _ON_EACH_ITEM if isinstance(self.early.value, list) else _CEILINGS
        return not (verdict is Verdict.FAIL and rule.tests.keys() <= lasting)

    def _deferred_parameters(self) -> set[str]:
        return {name for name, measurement in self._measured_parameters.items() if measurement.deferred}

    def deferred(self) -> Judgement:
        """No declaration or attestation stands in for points that are there to be read."""
        self.sources.offenders.pop((self.terms.rule_set.id, self.terms.profiles, self.rule.id), None)
        shown = _OF_THE_LIMIT if not self._deferred_parameters() else ()
        fields = self.of_the_rule | {name: self.fields[name] for name in shown if name in self.fields}
        finding = Finding(verdict=Verdict.NOT_CHECKED, reason=DEFERRED, supply=DEFERRED, **fields)
        return Judgement(finding, False, Raised())

    def prompt(self, question: str) -> str:
        return sentences(
            f"A person must confirm: {question}", *map(self.terms.circumstances, self.rule.quotes)
        )

    def _with_suspects(self, measurement: Measurement, verdict: Verdict, reason: str) -> tuple[Verdict, str]:
        """A value speaks only for the ground that it was measured on."""
        if not measurement.suspects or self.rule.reported or verdict is Verdict.ERROR:
            return verdict, reason
        criterion = replace(self._criterion(self.terms), rounding="none")
        suspects = [p for p in measurement.suspects if p.value is None or not criterion.admits(p.value)]
        if not suspects:
            return verdict, reason
        self._show_places([*self.raised.places, *suspects])
        if any(place.value is not None for place in suspects):
            self.fields["missed"] = True
        if verdict is Verdict.FAIL:
            return verdict, reason
        self.fields["supply"] = ""
        return Verdict.REVIEW, sentences(reason, f"A person must look at {counted(len(suspects), 'place')}.")

    def _criterion(self, terms: Terms) -> Criterion:
        rule = self.rule
        return Criterion(
            terms.limits(rule), self.unit, terms.rounding_of(rule), rule.places, rule.in_words or SET_FORM
        )

    def _show_limit(self) -> None:
        try:
            criterion = self._criterion(self.terms)
            self.fields |= {"limit": criterion.limit, "test": criterion.test, "requirement": criterion.words}
            self.fields["bounds"] = criterion.bounds
            if (standard := self._criterion(self.terms.standard)).limit != criterion.limit:
                self.fields["standard_limit"] = standard.limit
                self.fields["loosened"] = not implies(criterion.limits, standard.limits)
        except FormulaError:
            return  # the value is still worth showing; comparing it raises this again

    def _measurement(self, figure: Value | None) -> Measurement:
        rule = self.rule
        if figure is not None:
            self.fields["basis"] = Basis.DECLARED
            return Measurement(value=figure)
        if not rule.measure:
            self.formulas_at_work.append(str(rule.declared))
            return Measurement(value=evaluate(str(rule.declared), self.terms))
        self.formulas_at_work += argument_formulas(rule.measure, self.terms.rule_set)
        request = self.terms.request(rule.measure)
        self.fields |= {"metric": request.metric, "arguments": dict(request.arguments)}
        with suppress(FormulaError):  # the standard leaves an argument to the contract
            own = self.terms.standard.request(rule.measure).arguments
            pairs = zip(own, request.arguments, strict=True)
            self.fields["method_changed"] = any(old[1] is not None and old != new for old, new in pairs)
        measurement = measurement_of(request, self.sources)
        self.partial |= measurement.partial
        if measurement.deferred:
            self.early = measurement
            return measurement
        if measurement.declared:
            self.fields["basis"] = Basis.DECLARED
        return self._filled_in(measurement)

    def _filled_in(self, measurement: Measurement) -> Measurement:
        """A declaration speaks for the files that are silent, and never against the others."""
        name = self.rule.or_declared
        if not name or measurement.status not in ("unstated", "missing"):
            return measurement
        if (declared := self.terms.value_or_none(name)) is None or not _found(declared):
            hint = f"Or declare '{name}' in the project file." if self.sources.has_delivery else ""
            return measurement.model_copy(update={"note": sentences(measurement.note, hint)})
        self.fields["basis"] = Basis.DECLARED
        if _found(measurement.value):
            declared = list(dict.fromkeys([*_found(measurement.value), *_found(declared)]))
        return Measurement(value=declared, places=[p for p in measurement.places if p.value is not None])

    def _show_measurement(self, measurement: Measurement) -> None:
        value = measurement.value
        self.fields |= {
            "measured": _scalar(value),
            "note": measurement.note if measurement.status == "measured" else "",
            "figures": measurement.figures,
            "evidence": [self.sources.cite(item) for item in measurement.evidence],
        }

    def _without_value(self, measurement: Measurement) -> tuple[Verdict, str]:
        if measurement.status == "unstated" and (stated := _found(measurement.value)):
            # Some files are silent, but what the others state may already be wrong.
            value = stated if isinstance(measurement.value, list) else stated[0]
            verdict, reason = self._compare(measurement, value, self._criterion(self.terms))
            if verdict is Verdict.FAIL:
                return verdict, reason
        self._show_places([place for place in measurement.places if place.value is None])
        verdicts = {
            "unstated": Verdict.REVIEW,
            "not-applicable": Verdict.NOT_APPLICABLE,
            "error": Verdict.ERROR,
        }
        verdict = verdicts.get(measurement.status, Verdict.NOT_CHECKED)
        if verdict is Verdict.NOT_CHECKED:
            self.fields["supply"] = measurement.note
        return verdict, measurement.note

    def _compare(self, measurement: Measurement, value: Value, criterion: Criterion) -> tuple[Verdict, str]:
        if not _found(value) and not criterion.lacking(value):
            return self._without_value(Measurement.missing("Nothing was found to judge."))
        verb = "Declared" if self.fields["basis"] is Basis.DECLARED else "Found"
        metric = self.rule.measure.metric if self.rule.measure else None
        found = f"{verb} {with_noun(metric, value) or show(value, self.unit, criterion.bounds)}"
        reason = (
            f"{found}; required: {criterion.words}." if criterion.limits else f"{found}; no limit is set."
        )
        if criterion.rounding_decides(value) and not isinstance(value, list):
            self.fields["rounding_decided"] = True
            reason += f" The verdict rests on rounding it to {show(criterion.rounded(value), self.unit)}."
        if doubts := sentences(measurement.doubts_pass, self._too_few(measurement), self.doubt):
            self.raised.without_places = Verdict.REVIEW
        if criterion.met_by(value):
            self.fields["close"] = self._is_close(value, criterion)
            return Verdict.REVIEW if doubts else Verdict.PASS, sentences(reason, doubts)
        self.fields["missed"] = True
        if lacking := criterion.lacking(value):
            reason += f" Missing: {show(lacking)}."
        unrounded = replace(criterion, rounding="none")
        offenders = [p for p in measurement.places if p.value is None or not unrounded.admits(p.value)]
        self._show_places(offenders)
        self.raised.complete = bool(offenders) and (self.unit != "count" or _add_up_to(offenders, value))
        self.sources.offenders[self.terms.rule_set.id, self.terms.profiles, self.rule.id] = offenders
        surely = measurement.sure_value is not None and not criterion.met_by(measurement.sure_value)
        if measurement.doubts_fail and not surely:
            return Verdict.REVIEW, sentences(reason, measurement.doubts_fail)
        established = surely and self.rule.otherwise == "review-unless-sure" and not self.rule.screen
        if self.rule.on_miss is Verdict.REVIEW and not established:
            return Verdict.REVIEW, sentences(reason, SCREEN if self.rule.screen else INNOCENT)
        if self.rule.review_if and self._tolerated(value, criterion):
            return Verdict.REVIEW, sentences(reason, TOLERATED)
        return Verdict.FAIL, reason

    def _too_few(self, measurement: Measurement) -> str:
        least = self.terms.min_sample(self.rule)
        if measurement.sample is None or not isinstance(least, int | float) or measurement.sample >= least:
            return ""
        return f"It rests on a sample of {measurement.sample:,}, and a pass needs {show(least)}."

    def _tolerated(self, value: Value, criterion: Criterion) -> bool:
        tolerance = Criterion(self.terms.limits(self.rule.tolerance))
        each = (criterion.admits(item) or tolerance.admits(item) for item in _found(value))
        return not criterion.lacking(value) and all(each)

    def _is_close(self, value: Value, criterion: Criterion) -> bool:
        # A format's figure, such as its scale, is chosen and does not drift.
        return self.rule.category != "format" and criterion.close_to(value)

    def _show_places(self, places: list[Place]) -> None:
        self.raised.places, defect_of = places, self.sources.defect_of
        shown = [
            p.model_copy(update={"outline": None, "defect": defect_of.get(p)}) for p in places[:MAX_PLACES]
        ]
        self.fields |= {"places": shown, "more_places": len(places) - len(shown)}

    def raised_for(self, verdict: Verdict) -> Raised:
        if verdict not in (Verdict.FAIL, Verdict.REVIEW) or not self.raised.places:
            return Raised()
        cleared = self.raised.without_places
        if cleared is Verdict.PASS:
            cleared = Verdict.REVIEW if self.partial else self.on_sound_parameters(cleared, "")[0]
        return replace(self.raised, without_places=cleared, partial=self.partial)

    @cached_property
    def _measured_parameters(self) -> dict[str, Measurement]:
        rule_set = self.terms.rule_set
        found = {}
        for name in uses(rule_formulas(self.rule, rule_set), rule_set):
            if (measure := rule_set.parameters[name].measure) and name not in self.terms.overrides:
                found[name] = measurement_of(self.terms.request(measure), self.sources)
        return found

    def on_sound_parameters(self, verdict: Verdict, reason: str) -> tuple[Verdict, str]:
        """A rule is no surer than the measured parameters in its limit and its condition."""
        used = uses(filter(None, [self.rule.when, *self.formulas_at_work]), self.terms.rule_set)
        measurements = [m for name, m in self._measured_parameters.items() if name in used]
        if broken := [m.note for m in measurements if m.status == "error"]:
            return Verdict.ERROR, sentences(reason, *broken)
        doubts = [m.doubts_pass for m in measurements if m.doubts_pass]
        return (Verdict.REVIEW, sentences(reason, *doubts)) if doubts else (verdict, reason)

    def how_to_state(self, first: str) -> str:
        rule_set = self.terms.rule_set
        parameter = rule_set.parameters[first]
        if parameter.measure:
            measurement = self._measured_parameters[first]
            return measurement.note if self.sources.has_delivery else f"Give '{first}' in the values file."
        if parameter.declared:
            missing = dict.fromkeys([first, *self.terms.unstated(self.formulas_at_work)])
            names = listed(f"'{name}'" for name in missing if rule_set.parameters[name].declared)
            return f"Declare {names} (under 'declared' in the project file, or in the values file)."
        profiles = [name for name, profile in rule_set.profiles.items() if first in profile.values]
        choice = f", or choose a profile such as {profiles[0]}" if profiles else ""
        return f"The contract must state '{first}': use --set {rule_set.id}.{first}=VALUE{choice}."


def _found(value: Value | None) -> list[Scalar]:
    """Blank text is no finding: it would be 'none of' anything."""
    items = value if isinstance(value, list) else [value]
    return [item for item in items if item is not None and plain(item) != ""]


def _add_up_to(places: list[Place], count: Value) -> bool:
    """Each place is one of the things counted, or holds as many as its value."""
    held = sum(place.value for place in places if type(place.value) is int)
    return isinstance(count, int | float) and max(len(places), held) >= count


def _scalar(value: Value | None) -> Scalar | None:
    if not isinstance(value, list):
        return value
    return value[0] if len(value) == 1 else show(value)
