"""A selected standard as a whole: its requirements, its terms, and what is still to be stated."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...specs.catalogue import catalogue
from ...specs.errors import InputError, suggest
from ...specs.planning import Requirement, Specification
from ...specs.project import Project
from ...specs.ruleset import Rule
from ..engine.contract import select
from ..engine.formulas import FormulaError, NotStatedError, evaluate
from ..engine.loading import digest
from ..engine.rule_structure import arguments_of, is_formula, limit_formulas, rule_formulas, uses
from ..engine.terms import Terms
from .requirements import requirement_of


def terms_of(project: Project) -> list[Terms]:
    """Return the terms of each standard that a project selects."""
    return [standard.terms for standard in select(project)[0]]


def specify(selected: Sequence[Terms]) -> list[Specification]:
    """Describe each selected standard in full, under a name that tells it from the others."""
    short = [_label(terms, versioned=False) for terms in selected]
    versioned = len(set(short)) < len(short)
    return [_specification(terms, _label(terms, versioned)) for terms in selected]


def look_up(specification: Specification, wanted: str) -> list[Requirement]:
    """The rule of this topic or id, or else the rules of this clause and of those under it."""
    key, everything = " ".join(wanted.casefold().split()), specification.requirements
    found = [r for r in everything if key in (r.topic, r.rule)] or [
        r for r in everything if any(part == key or part.startswith(f"{key}.") for part in _clauses(r))
    ]
    if not found:
        names = {name for r in everything for name in (r.rule, r.topic, *_clauses(r)) if name}
        raise InputError(f"{specification.id} has no clause, rule or topic '{wanted}'. {suggest(key, names)}")
    return found


def _clauses(requirement: Requirement) -> list[str]:
    return [part.strip() for part in requirement.clause.casefold().split(",")]


def _label(terms: Terms, versioned: bool) -> str:
    name = terms.rule_set.id + (f"@{terms.rule_set.version}" if versioned else "")
    return f"{name}:{'+'.join(terms.profiles)}" if terms.profiles else name


def _specification(terms: Terms, name: str) -> Specification:
    rule_set = terms.rule_set
    formulas: list[str] = []
    awaited: set[str] = set()
    for rule in filter(terms.may_apply, rule_set.rules):
        formulas += rule_formulas(rule, rule_set)
        awaited.update(_awaited(rule, terms))
    used = set(uses(formulas, rule_set))
    set_by_level = {key for level in rule_set.levels for key in rule_set.profiles[level].values}

    settable, to_declare = [], []
    for key, parameter in rule_set.parameters.items():
        if parameter.declared:
            if key in used:
                to_declare.append(terms.describe(key))
        elif not parameter.measure:
            settable.append(terms.describe(key))

    open_terms, optional_terms = [], []
    for term in settable:
        if term.value is not None or term.formula or term.name in set_by_level:
            continue
        if term.name in awaited:
            open_terms.append(term)
        else:
            optional_terms.append(term)
    return Specification(
        **rule_set.model_dump(include={"id", "title", "publisher", "note", "caution", "revision"}),
        label=_label(terms, versioned=True),
        name=name,
        digest=digest(rule_set),
        profiles={profile: rule_set.profiles[profile].about for profile in terms.profiles},
        levels=rule_set.levels if set_by_level & awaited else [],
        terms=settable,
        open_terms=open_terms,
        optional_terms=optional_terms,
        to_declare=to_declare,
        requirements=[requirement_of(rule, terms) for rule in rule_set.rules],
    )


def _awaited(rule: Rule, terms: Terms) -> Iterator[str]:
    """Parameters for want of which the rule stays not-checked."""
    formulas = [*filter(None, [rule.when, rule.declared]), *limit_formulas(rule)]
    if rule.measure:
        taken = catalogue()[rule.measure.metric].arguments
        given = arguments_of(rule.measure, terms.rule_set).items()
        formulas += [str(v) for key, v in given if is_formula(v, taken[key]) and not taken[key].optional]
    for formula in formulas:
        with suppress(FormulaError):  # one without a result waits for nothing
            try:
                evaluate(formula, terms)
            except NotStatedError as missing:
                guarded = _guarded(formula, terms)
                yield missing.name
                yield from (name for name in terms.unstated([formula]) if f"stated({name})" not in guarded)


def _guarded(formula: str, terms: Terms) -> str:
    """The formula with all that it rests on, in which to look for `stated(name)`."""
    inner = (terms.rule_set.parameters[name].formula for name in uses([formula], terms.rule_set))
    return "".join(filter(None, [formula, *inner])).replace(" ", "")
