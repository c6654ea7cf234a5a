"""Gathers what one rule is judged on: its limit, its measurement and its places. It gives no verdict."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...specs.base import Scalar, Value
from ...specs.catalogue import with_noun
from ...specs.evidence import Evidence
from ...specs.measurement import Figure, Measurement, Place, Request
from ...specs.ruleset import Rule
from ...specs.verdicts import Basis
from ...specs.wording import listed, sentences, show
from .criteria import Criterion
from .formulas import FormulaError, evaluate, plain
from .rule_structure import argument_formulas, kind_and_unit, limit_formulas, rule_formulas, uses
from .strictness import implies
from .terms import Terms

MAX_PLACES = 50
UNMEASURED = "Give it in the values file, or run 'lidarcheck check' on the delivery."
SET_FORM = "the form that the rule sets"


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


def measurement_of(request: Request, sources: Sources) -> Measurement:
    """Return the measurement for a request, or a missing one if it was not measured."""
    return sources.measurements.get(request) or Measurement.missing(UNMEASURED)


@dataclass
class Asked:
    """The fields of a `Finding` that say what the rule asks, under the contract's terms."""

    metric: str | None = None
    limit: Scalar | None = None
    test: str | None = None
    requirement: str = ""
    bounds: list[float] = field(default_factory=list)
    standard_limit: Scalar | None = None
    loosened: bool = False


@dataclass
class Found:
    """The fields of a `Finding` that say what was found, and how."""

    basis: Basis
    remedy: str | None
    measured: Scalar | None = None
    note: str = ""
    supply: str = ""
    arguments: dict[str, Scalar | tuple[Scalar, ...] | None] = field(default_factory=dict)
    figures: list[Figure] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    more_places: int = 0
    switched_off: bool = False
    method_changed: bool = False
    missed: bool = False
    close: bool = False
    rounding_decided: bool = False


class Trial:
    """One rule on its way to a verdict. What is known so far stays visible when a later step stops."""

    def __init__(self, rule: Rule, terms: Terms, sources: Sources) -> None:
        self.rule, self.terms, self.sources = rule, terms, sources
        self.unit = kind_and_unit(rule, terms.rule_set)[1]
        self.asked = Asked()
        self.found = Found(rule.basis, rule.remedy)
        self.applies = False
        self.partial = False
        """Files that the rule rests on were not read."""
        self.early: Measurement | None = None
        """Its own measurement, where a quick check left that to the points."""
        self.places: list[Place] = []
        """All that miss the limit or are in doubt. The finding lists only the first."""
        self._formulas_at_work = [rule.when] if rule.when else []

    def test_condition(self) -> bool:
        """Find out whether the rule applies."""
        self.partial = any(each.partial for each in self._measured_parameters.values())
        self.applies = self.terms.applies(self.rule)
        self.found.switched_off = not self.applies and self.terms.standard.may_apply(self.rule)
        return self.applies

    def criterion(self, terms: Terms | None = None) -> Criterion:
        """The rule's test, by default under the contract's terms."""
        rule, terms = self.rule, terms or self.terms
        return Criterion(
            terms.limits(rule), self.unit, terms.rounding_of(rule), rule.places, rule.in_words or SET_FORM
        )

    def record_limit(self) -> None:
        """Record the limit, and the standard's own where the contract changed it."""
        self._formulas_at_work = limit_formulas(self.rule)
        asked = self.asked
        # The value is worth showing without a limit. Comparing the two raises the error again.
        with suppress(FormulaError):
            criterion = self.criterion()
            asked.limit, asked.bounds = criterion.limit, criterion.bounds
            asked.test, asked.requirement = criterion.test, criterion.words
            standard = self.criterion(self.terms.standard)
            if standard.limit != criterion.limit:
                asked.standard_limit = standard.limit
                asked.loosened = not implies(criterion.limits, standard.limits)

    def measurement(self, figure: Value | None) -> Measurement:
        """What to judge: the `figure` measured elsewhere, else the rule's declaration or its metric."""
        rule = self.rule
        if figure is not None:
            self.found.basis = Basis.DECLARED
            return Measurement(value=figure)
        if not rule.measure:
            self._formulas_at_work.append(str(rule.declared))
            return Measurement(value=evaluate(str(rule.declared), self.terms))
        self._formulas_at_work += argument_formulas(rule.measure, self.terms.rule_set)
        request = self.terms.request(rule.measure)
        self.asked.metric, self.found.arguments = request.metric, dict(request.arguments)
        with suppress(FormulaError):  # the standard leaves an argument to the contract
            own = self.terms.standard.request(rule.measure).arguments
            pairs = zip(own, request.arguments, strict=True)
            self.found.method_changed = any(old[1] is not None and old != new for old, new in pairs)
        measurement = measurement_of(request, self.sources)
        self.partial |= measurement.partial
        if measurement.deferred:
            self.early = measurement
            return measurement
        if measurement.declared:
            self.found.basis = Basis.DECLARED
        return self._with_declaration(measurement)

    def _with_declaration(self, measurement: Measurement) -> Measurement:
        """A declaration speaks for the files that are silent, and never against the others."""
        name = self.rule.or_declared
        if not name or measurement.status not in ("unstated", "missing"):
            return measurement
        declared = self.terms.value_or_none(name)
        if not items_of(declared):
            hint = f"Or declare '{name}' in the project file." if self.sources.has_delivery else ""
            return measurement.model_copy(update={"note": sentences(measurement.note, hint)})
        self.found.basis = Basis.DECLARED
        if stated := items_of(measurement.value):
            declared = list(dict.fromkeys([*stated, *items_of(declared)]))
        return Measurement(value=declared, places=[p for p in measurement.places if p.value is not None])

    def record_measurement(self, measurement: Measurement) -> None:
        """Record the value, the method and the evidence."""
        self.found.measured = _scalar(measurement.value)
        self.found.note = measurement.note if measurement.status == "measured" else ""
        self.found.figures = measurement.figures
        self.found.evidence = [self.sources.cite(item) for item in measurement.evidence]

    def record_comparison(self, value: Value, criterion: Criterion) -> str:
        """Return the sentences that set the value beside the limit."""
        verb = "Declared" if self.found.basis is Basis.DECLARED else "Found"
        metric = self.rule.measure.metric if self.rule.measure else None
        shown = with_noun(metric, value) or show(value, self.unit, criterion.bounds)
        required = f"required: {criterion.words}" if criterion.limits else "no limit is set"
        reason = f"{verb} {shown}; {required}."
        if criterion.rounding_decides(value) and not isinstance(value, list):
            self.found.rounding_decided = True
            reason += f" The verdict rests on rounding it to {show(criterion.rounded(value), self.unit)}."
        return reason

    def record_miss(self, measurement: Measurement, value: Value, criterion: Criterion) -> bool:
        """Record the places that miss the limit, and return whether they account for the whole miss."""
        offenders = past_limit(measurement.places, criterion)
        self.found.missed = True
        self.record_places(offenders)
        self.sources.offenders[self._key] = offenders
        return bool(offenders) and (self.unit != "count" or _add_up_to(offenders, value))

    def record_places(self, places: list[Place]) -> None:
        """Record the places that keep the rule from passing, each with the id of its defect."""
        self.places, defect_of = places, self.sources.defect_of
        self.found.places = [
            place.model_copy(update={"outline": None, "defect": defect_of.get(place)})
            for place in places[:MAX_PLACES]
        ]
        self.found.more_places = len(places) - len(self.found.places)

    def forget_what_was_found(self) -> None:
        """For a rule that a quick check leaves to the points. Its limit stays, unless they set that too."""
        self.sources.offenders.pop(self._key, None)
        self.found = Found(self.rule.basis, self.rule.remedy)
        if self.deferred_parameters():
            self.asked = Asked()

    @property
    def _key(self) -> tuple[str, tuple[str, ...], str]:
        return self.terms.rule_set.id, self.terms.profiles, self.rule.id

    def small_sample(self, measurement: Measurement) -> str:
        """Say so if the sample is too small for a pass."""
        least = self.terms.min_sample(self.rule)
        if measurement.sample is None or not isinstance(least, int | float) or measurement.sample >= least:
            return ""
        return f"It rests on a sample of {measurement.sample:,}, and a pass needs {show(least)}."

    def is_tolerated(self, value: Value, criterion: Criterion) -> bool:
        """Whether a miss lies within the rule's `review_if`."""
        if not self.rule.review_if:
            return False
        tolerance = Criterion(self.terms.limits(self.rule.tolerance))
        each = (criterion.admits(item) or tolerance.admits(item) for item in items_of(value))
        return not criterion.lacking(value) and all(each)

    @cached_property
    def _measured_parameters(self) -> dict[str, Measurement]:
        rule_set = self.terms.rule_set
        found = {}
        for name in uses(rule_formulas(self.rule, rule_set), rule_set):
            if (measure := rule_set.parameters[name].measure) and name not in self.terms.overrides:
                found[name] = measurement_of(self.terms.request(measure), self.sources)
        return found

    def parameters_at_work(self) -> list[Measurement]:
        """The measured parameters in the condition, and in the limit and arguments if it came to those."""
        used = uses(filter(None, [self.rule.when, *self._formulas_at_work]), self.terms.rule_set)
        return [measurement for name, measurement in self._measured_parameters.items() if name in used]

    def deferred_parameters(self) -> set[str]:
        """The measured parameters that a quick check left to the points."""
        return {name for name, measurement in self._measured_parameters.items() if measurement.deferred}

    def prompt(self, question: str) -> str:
        """Put a question to a person, with the values that it speaks of."""
        quoted = map(self.terms.circumstances, self.rule.quotes)
        return sentences(f"A person must confirm: {question}", *quoted)

    def how_to_state(self, first: str) -> str:
        """Say how to supply a parameter that has no value."""
        rule_set = self.terms.rule_set
        parameter = rule_set.parameters[first]
        if parameter.measure:
            measurement = self._measured_parameters[first]
            return measurement.note if self.sources.has_delivery else f"Give '{first}' in the values file."
        if parameter.declared:
            missing = dict.fromkeys([first, *self.terms.unstated(self._formulas_at_work)])
            names = listed(f"'{name}'" for name in missing if rule_set.parameters[name].declared)
            return f"Declare {names} (under 'declared' in the project file, or in the values file)."
        profiles = [name for name, profile in rule_set.profiles.items() if first in profile.values]
        choice = f", or choose a profile such as {profiles[0]}" if profiles else ""
        return f"The contract must state '{first}': use --set {rule_set.id}.{first}=VALUE{choice}."


def items_of(value: Value | None) -> list[Scalar]:
    """The value as a list. Blank text is left out, since it would be 'none of' anything."""
    items = value if isinstance(value, list) else [value]
    return [item for item in items if item is not None and plain(item) != ""]


def past_limit(places: list[Place], criterion: Criterion) -> list[Place]:
    """The places that have no value, or whose unrounded value misses the limit."""
    unrounded = replace(criterion, rounding="none")
    return [place for place in places if place.value is None or not unrounded.admits(place.value)]


def _add_up_to(places: list[Place], count: Value) -> bool:
    """Each place is one of the things counted, or holds as many as its value."""
    held = sum(place.value for place in places if type(place.value) is int)
    return isinstance(count, int | float) and max(len(places), held) >= count


def _scalar(value: Value | None) -> Scalar | None:
    if not isinstance(value, list):
        return value
    return value[0] if len(value) == 1 else show(value)
