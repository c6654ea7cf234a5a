"""One selected standard under one project: what it wants measured, and how it judges that."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from ...specs.base import Value
from ...specs.catalogue import catalogue
from ...specs.defects import Decision
from ...specs.measurement import Measurement, Place, Request
from ...specs.project import Attestation, Waiver
from ...specs.result import Finding, StandardResult
from ...specs.ruleset import Rule
from .claims import claims_of
from .formulas import FormulaError
from .loading import digest
from .rule_structure import uses
from .shared_documents import shared_documents
from .terms import Terms
from .trial import measurement_of
from .verdicts_and_waivers import Judgement, Sources, judge, outcome_of, settle


@dataclass(frozen=True)
class Standard:
    """A selected rule set, with the contract's terms, attestations, waivers and decisions."""

    terms: Terms
    attestations: Mapping[str, Attestation] = field(default_factory=dict)
    waivers: Mapping[str, Waiver] = field(default_factory=dict)
    figures: Mapping[str, Value] = field(default_factory=dict)
    """Values measured elsewhere, by rule."""
    decisions: Mapping[str, Decision] = field(default_factory=dict)
    """By defect."""

    def requests(self, rules: Iterable[Rule]) -> list[Request]:
        """List the measurements that these rules, and the measured parameters, need."""
        requests = []
        measures = [parameter.measure for parameter in self.terms.rule_set.parameters.values()]
        measures += [rule.measure for rule in rules if self.terms.may_apply(rule)]
        for measure in filter(None, measures):
            with suppress(FormulaError):  # judging meets the same fault, and reports it
                requests.append(self.terms.request(measure))
        return requests

    def judgements(self, rules: Iterable[Rule], sources: Sources) -> list[Judgement]:
        """Judge the rules on the evidence alone, before decisions, attestations and waivers."""
        terms, rules = self._informed(sources), list(rules)
        doubts = shared_documents(_measurements(rules, terms, sources))
        return [
            judge(rule, terms, sources, self.figures.get(rule.id), doubts.get(rule.id, "")) for rule in rules
        ]

    def findings(self, rules: Iterable[Rule], sources: Sources) -> list[Finding]:
        """Judge the rules, then apply the decisions, attestations and waivers."""
        findings = []
        for judgement in self.judgements(rules, sources):
            rule = judgement.finding.rule
            decisions = self._decisions_on(judgement.raised.places, sources)
            findings.append(settle(judgement, decisions, self.attestations.get(rule), self.waivers.get(rule)))
        return findings

    def _decisions_on(self, places: list[Place], sources: Sources) -> dict[Place, Decision]:
        defects = {place: sources.defect_of.get(place, "") for place in places}
        return {place: self.decisions[id] for place, id in defects.items() if id in self.decisions}

    def judge(self, sources: Sources) -> StandardResult:
        """Judge every rule, and sum up the outcome."""
        terms = self._informed(sources)
        rule_set = terms.rule_set
        findings = self.findings(rule_set.rules, sources)
        categories = dict.fromkeys(finding.category for finding in findings)
        return StandardResult(
            **rule_set.model_dump(include={"id", "version", "revision", "title", "publisher", "note"}),
            profile="+".join(terms.profiles) or None,
            outcome=outcome_of(findings),
            categories={name: outcome_of([f for f in findings if f.category == name]) for name in categories},
            findings=findings,
            claims=claims_of(rule_set, findings),
            digest=digest(rule_set),
            rounding=terms.rounding,
            parameters=[terms.describe(name) for name in rule_set.parameters],
        )

    def _informed(self, sources: Sources) -> Terms:
        """The terms with their measured parameters filled in."""
        values: dict[str, Value] = {}
        for name, parameter in self.terms.rule_set.parameters.items():
            if (
                parameter.measure
                and catalogue()[parameter.measure.metric].presence
                and not sources.has_delivery
            ):
                values[name] = self._has_figure_waiting_on(name)
            elif parameter.measure:
                with suppress(FormulaError):
                    measurement = measurement_of(self.terms.request(parameter.measure), sources)
                    is_known = measurement.status == "measured" and not measurement.deferred
                    if is_known and measurement.value is not None:
                        values[name] = measurement.value
        return self.terms.changed(facts={**values, **self.terms.facts})

    def _has_figure_waiting_on(self, name: str) -> bool:
        rule_set = self.terms.rule_set
        return name in uses((r.when for r in rule_set.rules if r.when and r.id in self.figures), rule_set)


def _measurements(rules: Iterable[Rule], terms: Terms, sources: Sources) -> dict[str, Measurement]:
    """By rule, for those that apply. Rules that judge one measurement are about one item."""
    first_rules: dict[Request, str] = {}
    for rule in rules:
        with suppress(FormulaError):
            if rule.measure and terms.applies(rule):
                first_rules.setdefault(terms.request(rule.measure), rule.id)
    return {rule: measurement_of(request, sources) for request, rule in first_rules.items()}


def plan(standards: Iterable[Standard]) -> list[Request]:
    """Every request once, however many standards make it."""
    requests = (
        request for standard in standards for request in standard.requests(standard.terms.rule_set.rules)
    )
    return list(dict.fromkeys(requests))
