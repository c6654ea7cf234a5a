"""The best of a standard's quality levels that the data reaches, whichever level was selected."""

from dataclasses import dataclass, replace

from ...specs.measurement import Request
from ...specs.result import Level
from ...specs.ruleset import Rule
from ...specs.verdicts import Obligation, Verdict
from .judging import Sources
from .settling import OPEN, outcome_of
from .standard import Standard
from .structure import rule_formulas, uses


@dataclass(frozen=True)
class Ladder:
    best: Level | None = None
    next: Level | None = None
    wanted: tuple[Request, ...] = ()
    """What must still be measured to tell."""


def climb(standard: Standard, sources: Sources) -> Ladder:
    """From the strictest level down. One that already fails on known figures is measured no further."""
    above = None
    for name in standard.terms.rule_set.levels:
        at_level, rules = _at_level(standard, name), _on_quality(standard)
        findings = at_level.findings(rules, replace(sources, evidence={}, offenders={}))
        level = Level(
            profile=name,
            outcome=outcome_of(findings),
            blockers=[f.model_copy(update={"evidence": []}) for f in findings if f.verdict is Verdict.FAIL],
            unsettled=sum(finding.verdict in OPEN for finding in findings),
        )
        if level.blockers:
            above = level
            continue
        decisive = [rule for rule in rules if rule.otherwise == "fail" and not rule.reported]
        wanted = [request for request in at_level.requests(decisive) if request not in sources.measurements]
        if wanted and sources.has_delivery:
            return Ladder(wanted=tuple(wanted))
        passed = [rule for rule, f in zip(rules, findings, strict=True) if f.verdict is Verdict.PASS]
        # Without one figure that tells the levels apart, the strictest would be reached by default.
        return Ladder(level if any(_varies(rule, standard, name) for rule in passed) else None, above)
    return Ladder(None, above)


def _on_quality(standard: Standard) -> list[Rule]:
    rules = standard.terms.rule_set.rules
    return [r for r in rules if r.category == "quality" and r.obligation is Obligation.SHALL and not r.attest]


def _at_level(standard: Standard, name: str) -> Standard:
    """A level keeps its own limits, and no waiver or attestation lifts the data to it."""
    terms = standard.terms
    own = terms.rule_set.profiles[name].values
    profiles = (*(profile for profile in terms.profiles if profile not in terms.rule_set.levels), name)
    overrides = {key: value for key, value in terms.overrides.items() if key not in own}
    return Standard(replace(terms, profiles=profiles, overrides=overrides), figures=standard.figures)


def _varies(rule: Rule, standard: Standard, name: str) -> bool:
    rule_set = standard.terms.rule_set
    return not rule_set.profiles[name].values.keys().isdisjoint(uses(rule_formulas(rule, rule_set), rule_set))
