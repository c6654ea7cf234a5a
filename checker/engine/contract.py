"""Selects the project's standards, and hands each the terms, figures and waivers that are meant for it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from ...adapters.declared_values import StatedValue
from ...specs.base import Value
from ...specs.errors import InputError, suggest
from ...specs.project import Project
from ...specs.ruleset import RuleSet
from .coercion import check_range, coerce
from .combined_profiles import combined
from .library import Selection, shipped
from .loading import load
from .rule_structure import kind_and_unit
from .standard import Standard
from .terms import Terms, choose_profiles, settable, typed

T = TypeVar("T")


def select(
    project: Project, values: Mapping[str, StatedValue] | None = None
) -> tuple[list[Standard], list[str]]:
    """Load the project's standards, each with its share of the contract.

    Also returns notes: the rule sets' cautions, and the entries that no standard could use.
    """
    if not project.standards:
        raise InputError(f"No standard is selected. Name one with `standards`: {', '.join(shipped())}.")
    selections = list(dict.fromkeys(map(Selection.parse, project.standards)))
    rule_sets = [load(selection.source) for selection in selections]
    router = _Router(rule_sets)
    overrides = router.route(project.set.items(), settable, "parameter")
    declared = router.route(project.declared.items(), _declared, "declared parameter", spare=True)
    given = router.route((values or {}).items(), _value_names, "topic", spare=True)
    attested = router.route(((a.rule, a) for a in project.attestations), _rule_ids, "rule", spare=True)
    waived = router.route(((w.rule, w) for w in project.waivers), _rule_ids, "rule", spare=True)
    standards = []
    for index, (selection, rule_set) in enumerate(zip(selections, rule_sets, strict=True)):
        facts = declared[index] | {n: v.value for n, v in given[index].items() if n in _facts(rule_set)}
        contract = _typed(overrides[index], rule_set)
        # A declared figure is a fact however it arrives, and no change to the standard.
        facts |= {name: contract.pop(name) for name in _declared(rule_set) if name in contract}
        terms = Terms(
            rule_set, choose_profiles(rule_set, selection.profiles), contract, _typed(facts, rule_set)
        )
        terms, notes = combined(terms)
        router.notes += notes
        standards.append(Standard(terms, attested[index], waived[index], _figures(given[index], rule_set)))
    cautions = (f"{rule_set.id}: {rule_set.caution}" for rule_set in rule_sets if rule_set.caution)
    return standards, [*dict.fromkeys(cautions), *router.notes]


def _declared(rule_set: RuleSet) -> list[str]:
    return [name for name, parameter in rule_set.parameters.items() if parameter.declared]


def _facts(rule_set: RuleSet) -> list[str]:
    return [name for name, p in rule_set.parameters.items() if p.declared or p.measure]


def _rule_ids(rule_set: RuleSet) -> list[str]:
    return [rule.id for rule in rule_set.rules]


def _value_names(rule_set: RuleSet) -> list[str]:
    names = (name for rule in rule_set.rules if not rule.attest for name in (rule.topic, rule.id) if name)
    return [*names, *_facts(rule_set)]


def _typed(values: Mapping[str, Value], rule_set: RuleSet) -> dict[str, Value]:
    result = {}
    for name, value in values.items():
        try:
            result[name] = typed(value, settable(rule_set)[name])
        except InputError as error:
            raise InputError(f"{rule_set.id}.{name}: {error}") from None
    return result


def _figures(values: Mapping[str, StatedValue], rule_set: RuleSet) -> dict[str, Value]:
    topics = {rule.topic for rule in rule_set.rules}
    figures = {}
    for rule in rule_set.rules:
        # A name that is one rule's topic and another's id means the topic.
        name = rule.id if rule.id in values and rule.id not in topics else rule.topic
        if name != rule.topic and rule.topic in values:
            place = f"{values[rule.id].place}: ".removeprefix(": ")
            raise InputError(f"{place}'{rule.id}' and '{rule.topic}' are the same value. Keep one.")
        if name and name in values and not rule.attest:
            try:
                figures[rule.id] = coerce(values[name].value, *kind_and_unit(rule, rule_set))
                if rule.tests:  # a negative error would slip under any limit
                    check_range(figures[rule.id], None, positive=False)
            except InputError as error:
                raise InputError(f"{values[name].place}: {name}: {error}".removeprefix(": ")) from None
    return figures


class _Router:
    """Hands `NAME` to every selected standard that knows it, and `STANDARD.NAME` to that one."""

    def __init__(self, rule_sets: Sequence[RuleSet]) -> None:
        self.rule_sets = rule_sets
        self.notes: list[str] = []

    def route(
        self,
        entries: Iterable[tuple[str, T]],
        names_of: Callable[[RuleSet], Collection[str]],
        noun: str,
        spare: bool = False,
    ) -> list[dict[str, T]]:
        known = [names_of(rule_set) for rule_set in self.rule_sets]
        general: list[dict[str, T]] = [{} for _ in known]
        specific: list[dict[str, T]] = [{} for _ in known]
        seen: set[str] = set()
        for key, entry in entries:
            if (key := key.strip().lower()) in seen:
                raise InputError(f"The {noun} '{key}' is given twice. Keep one.")
            seen.add(key)
            taken = False
            for index, rule_set in enumerate(self.rule_sets):
                name = key.removeprefix(f"{rule_set.id}.")
                if name in known[index]:
                    (general if name == key else specific)[index][name] = entry
                    taken = True
            if not taken:
                try:
                    self._stray(key, names_of, noun, spare)
                except InputError as error:
                    raise InputError(f"{getattr(entry, 'place', '')}: {error}".removeprefix(": ")) from None
        return [wide | narrow for wide, narrow in zip(general, specific, strict=True)]

    def _stray(
        self, key: str, names_of: Callable[[RuleSet], Collection[str]], noun: str, spare: bool
    ) -> None:
        """One project file may serve several standards, so only a name that none knows is a slip."""
        selected = {rule_set.id for rule_set in self.rule_sets}
        prefix, dot, name = key.partition(".")
        others = [other for other in shipped() if other not in selected]
        if dot and prefix in others:
            unused = name in names_of(load(prefix))
        else:
            unused = spare and any(key in names_of(load(other)) for other in others)
        if not unused:
            known = {n for rule_set in self.rule_sets for n in names_of(rule_set)}
            hint = suggest(name if dot and prefix in selected else key, known)
            raise InputError(f"No selected standard has the {noun} '{key}'. {hint}")
        self.notes.append(f"The {noun} '{key}' was not used: it belongs to a standard that is not selected.")
