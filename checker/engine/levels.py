"""The best of a standard's quality levels that the data reaches, whichever level was selected."""

from dataclasses import dataclass, replace

from ...specs.measurement import Request
from ...specs.result import AttainableLevel, Level
from ...specs.ruleset import Rule, RuleSet
from ...specs.verdicts import UNRESOLVED, Obligation, Verdict
from .rule_structure import rule_formulas, uses
from .standard import Standard
from .verdicts_and_waivers import Sources, outcome_of


@dataclass(frozen=True)
class LevelSearch:
    """The best level found so far, and the one above it."""

    best: Level | None = None
    next: Level | None = None
    wanted: tuple[Request, ...] = ()
    """What must still be measured to tell."""
    prospect: AttainableLevel | None = None


def find_best_level(standard: Standard, sources: Sources) -> LevelSearch:
    """Find the strictest quality level at which no mandatory rule on quality fails."""
    rule_set = standard.terms.rule_set
    rules = [
        rule
        for rule in rule_set.rules
        if rule.category == "quality" and rule.obligation is Obligation.SHALL and not rule.attest
    ]
    found = _descend(standard, sources, rules)
    if found.best or not found.next:
        return found
    # A few duplicates deny every level. The reader still wants to know what the figures are good for.
    failed = {finding.rule for finding in found.next.blockers}
    common = [rule.id for rule in rules if rule.id in failed and not _tells_levels_apart(rule, rule_set)]
    if not common:
        return found
    mended = _descend(standard, sources, [rule for rule in rules if rule.id not in common])
    prospect = (
        AttainableLevel(mend=common, best_level=mended.best, next_level=mended.next) if mended.best else None
    )
    return replace(found, wanted=mended.wanted, prospect=prospect)


def _descend(standard: Standard, sources: Sources, rules: list[Rule]) -> LevelSearch:
    """From the strictest level down. One that already fails on known figures is measured no further."""
    rule_set = standard.terms.rule_set
    above = None
    for name in rule_set.levels:
        at_level = _at_level(standard, name)
        findings = at_level.findings(rules, replace(sources, evidence={}, offenders={}))
        level = Level(
            profile=name,
            outcome=outcome_of(findings),
            blockers=[f.model_copy(update={"evidence": []}) for f in findings if f.verdict is Verdict.FAIL],
            unsettled=sum(finding.verdict in UNRESOLVED for finding in findings),
        )
        if level.blockers:
            above = level
            continue
        decisive = [rule for rule in rules if rule.on_miss is Verdict.FAIL and not rule.reported]
        wanted = [request for request in at_level.requests(decisive) if request not in sources.measurements]
        if wanted and sources.has_delivery:
            return LevelSearch(wanted=tuple(wanted))
        passed = [rule for rule, f in zip(rules, findings, strict=True) if f.verdict is Verdict.PASS]
        # Without one figure that tells the levels apart, the strictest would be reached by default.
        return LevelSearch(
            level if any(_tells_levels_apart(rule, rule_set) for rule in passed) else None, above
        )
    return LevelSearch(None, above)


def _at_level(standard: Standard, name: str) -> Standard:
    """A level keeps its own limits, and no waiver or attestation lifts the data to it."""
    terms = standard.terms
    own = terms.rule_set.profiles[name].values
    profiles = (*(profile for profile in terms.profiles if profile not in terms.rule_set.levels), name)
    others = {key for profile in profiles for key in terms.rule_set.profiles[profile].values}
    overrides = {key: value for key, value in terms.overrides.items() if key not in own}
    settled = {key: value for key, value in terms.settled.items() if key in others and key not in own}
    return Standard(
        terms.changed(profiles=profiles, overrides=overrides, settled=settled), figures=standard.figures
    )


def _tells_levels_apart(rule: Rule, rule_set: RuleSet) -> bool:
    graded = {name for level in rule_set.levels for name in rule_set.profiles[level].values}
    return not graded.isdisjoint(uses(rule_formulas(rule, rule_set), rule_set))
