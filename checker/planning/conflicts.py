"""Finds the pairs of rules that no delivery can meet, from their limits and the catalogue's relations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from ...specs.base import Scalar
from ...specs.catalogue import catalogue
from ...specs.planning import Conflict, Requirement, Side, Specification
from ...specs.relations import CodeCount, Condition, relations
from ...specs.wording import show
from ..engine.criteria import Criterion
from ..engine.formulas import names
from ..engine.rule_structure import is_formula
from ..engine.strictness import exclude, implies, lies_above, listed_under
from .patterns import disjoint
from .requirements import NO_FAULT, argument_text


@dataclass(frozen=True)
class _Consequence:
    """What a rule demands, by itself or by way of the implications that `because` tells."""

    standard: Specification
    rule: Requirement
    claim: Condition
    because: tuple[str, ...] = ()


Wants = tuple[str, str]
"""What each of two clashing rules wants, in words."""


def conflicts_among(standards: Sequence[Specification]) -> list[Conflict]:
    """Find the pairs of rules that no delivery can meet, the binding ones first."""
    found: dict[tuple[str, ...], Conflict] = {}
    for ours, theirs in combinations([list(_consequences(standard)) for standard in standards], 2):
        for first, second in product(ours, theirs):
            if _related(first.claim.metric, second.claim.metric) and (wants := _clash(first, second)):
                key = (first.standard.name, first.rule.rule, second.standard.name, second.rule.rule)
                found.setdefault(key, _conflict(first, second, wants))
    return sorted(found.values(), key=lambda conflict: (not conflict.binding, conflict.subject))


def _consequences(standard: Specification) -> Iterator[_Consequence]:
    for rule in standard.requirements:
        if rule.applies and rule.metric and rule.limits and not _is_open(rule):
            chain = [_Consequence(standard, rule, _claim_of(rule))]
            for known in chain:
                chain += [
                    _Consequence(standard, rule, step.then, (*known.because, step.because))
                    for step in relations().implications
                    if step.because not in known.because
                    and _same_figure(known.claim, step.given)
                    and implies(known.claim.limits, step.given.limits)
                ]
            yield from chain


def _is_open(rule: Requirement) -> bool:
    taken = catalogue()[str(rule.metric)].arguments
    return any(is_formula(value, taken[name]) for name, value in rule.arguments.items())


def _claim_of(rule: Requirement) -> Condition:
    return Condition(metric=str(rule.metric), arguments=rule.arguments, limits=rule.limits or {})


def _related(first: str, second: str) -> bool:
    pairs = [*relations().ordered, *((tally.counter, tally.lister) for tally in relations().tallies)]
    return first == second or (first, second) in pairs or (second, first) in pairs


def _agree(first: Condition, second: Condition, but: str = "") -> bool:
    return all(
        value == second.arguments.get(name)
        for name, value in first.arguments.items()
        if name != but and not relations().is_incidental(first.metric, name)
    )


def _same_figure(first: Condition, second: Condition) -> bool:
    return first.metric == second.metric and _agree(first, second)


def _clash(first: _Consequence, second: _Consequence) -> Wants | None:
    if wants := _one_way(first.claim, second.claim):
        return wants
    wants = _one_way(second.claim, first.claim)
    return wants and (wants[1], wants[0])


def _one_way(first: Condition, second: Condition) -> Wants | None:
    for tally in relations().tallies:
        if codes := _wanted_and_barred(first, second, tally):
            return f"wants {tally.noun} {show(codes)}", f"forbids {tally.noun} {show(codes)}"
    if (_same_figure(first, second) and exclude(first.limits, second.limits)) or (
        (first.metric, second.metric) in relations().ordered
        and _agree(first, second)
        and lies_above(first.limits, second.limits)
    ):
        return _wants(first), _wants(second)
    if first.metric == second.metric and implies(first.limits, NO_FAULT) and implies(second.limits, NO_FAULT):
        return _rival_conventions(first, second)
    return None


def _wants(claim: Condition) -> str:
    words = Criterion(claim.limits, catalogue()[claim.metric].unit).words
    return "" if claim.limits == NO_FAULT else f"wants {words}"


def _wanted_and_barred(wanting: Condition, barring: Condition, tally: CodeCount) -> list[Scalar]:
    if not {wanting.metric, barring.metric} <= {tally.counter, tally.lister}:
        return []
    if wanting.arguments[tally.widener] and not barring.arguments[tally.widener]:
        return []  # the points that only the first looks at can supply the code

    def codes(claim: Condition) -> list[Scalar]:
        return listed_under(tally.codes, {k: v for k, v in claim.arguments.items() if v is not None})

    def barred(code: Scalar) -> bool:
        if barring.metric == tally.lister:
            return not Criterion(barring.limits).admits(code)
        return code in codes(barring) and implies(barring.limits, NO_FAULT)

    if wanting.metric == tally.lister:
        return list(filter(barred, listed_under("includes", wanting.limits)))
    return codes(wanting) if exclude(wanting.limits, NO_FAULT) and all(map(barred, codes(wanting))) else []


def _rival_conventions(first: Condition, second: Condition) -> Wants | None:
    name = relations().exclusive.get(first.metric) or relations().name_patterns.get(first.metric)
    if not name or not _agree(first, second, but=name):
        return None
    ours, theirs = first.arguments[name], second.arguments[name]
    if ours is None or theirs is None or ours == theirs:
        return None
    if isinstance(ours, list) and isinstance(theirs, list):
        apart = disjoint(map(str, ours), map(str, theirs))
        return ("", "no name fits both conventions") if apart else None
    return (
        f"wants {name} {argument_text(first.metric, name, ours)}",
        f"wants {name} {argument_text(first.metric, name, theirs)}",
    )


def _conflict(first: _Consequence, second: _Consequence, wants: Wants) -> Conflict:
    one, other = (
        # A consequence's own figure is not what the rule speaks of.
        Side(
            standard=c.standard.name,
            requirement=c.rule,
            wants=_wants(_claim_of(c.rule)) if c.because else text,
        )
        for c, text in zip((first, second), wants, strict=True)
    )
    subjects = (side.requirement.topic or side.requirement.rule for side in (one, other))
    terms = (f"{c.standard.id}.{name}" for c in (first, second) for name in _levers(c))
    return Conflict(
        subject=" / ".join(dict.fromkeys(subjects)),
        sides=(one, other),
        because=[*first.because, *second.because],
        terms=list(dict.fromkeys(terms)),
    )


def _levers(consequence: _Consequence) -> list[str]:
    """The terms that the rule names itself, not those that they rest on."""
    parameters = consequence.rule.parameters
    inner = {name for parameter in parameters for name in names(parameter.formula or "0")}
    return [p.name for p in parameters if p in consequence.standard.terms and p.name not in inner]
