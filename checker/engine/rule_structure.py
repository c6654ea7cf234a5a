"""What a rule is made of: its kind and unit, its arguments, and the parameters it rests on."""

from collections.abc import Iterable

from ...specs.base import Value
from ...specs.catalogue import Argument, catalogue
from ...specs.ruleset import Kind, Measure, Rule, RuleSet
from . import formulas
from .dimensions import type_of

_FAMILIES: tuple[tuple[Kind, Kind], ...] = (("number", "numbers"), ("text", "texts"))


def list_kind(kind: Kind, single: bool = False) -> Kind:
    """The kind of a list of such values, or of one item of it."""
    return next((family[0 if single else 1] for family in _FAMILIES if kind in family), kind)


def kind_and_unit(rule: Rule, rule_set: RuleSet) -> tuple[Kind, str | None]:
    """Return the kind and unit of the value that a rule tests."""
    if rule.measure:
        metric = catalogue()[rule.measure.metric]
        return metric.kind, metric.unit
    if not rule.declared:
        return "flag", None
    if lone := rule_set.parameters.get(rule.declared.strip()):
        return lone.kind, lone.unit
    return type_of(rule.declared, rule_set).kind or "texts", rule.unit


def arguments_of(measure: Measure, rule_set: RuleSet) -> dict[str, Value | None]:
    """Each argument that the metric takes: the rule's, else the rule set's default, else the catalogue's."""
    given = rule_set.defaults | measure.arguments
    return {name: given.get(name, a.default) for name, a in catalogue()[measure.metric].arguments.items()}


def is_formula(value: Value | None, argument: Argument) -> bool:
    """Whether an argument's value is a formula, and not plain text or a number."""
    named = argument.settable and value not in (argument.choices or ())
    return isinstance(value, str) and (argument.kind != "text" or named)


def argument_formulas(measure: Measure, rule_set: RuleSet) -> list[str]:
    """List the formulas among a measure's arguments."""
    taken = catalogue()[measure.metric].arguments
    return [str(v) for name, v in arguments_of(measure, rule_set).items() if is_formula(v, taken[name])]


def limit_formulas(rule: Rule) -> list[str]:
    """List the formulas among a rule's limits."""
    return [limit for test, limit in rule.tests.items() if isinstance(limit, str) and test != "matches"]


def rule_formulas(rule: Rule, rule_set: RuleSet) -> list[str]:
    """List every formula of a rule: its condition, arguments, limits and quotes."""
    arguments = argument_formulas(rule.measure, rule_set) if rule.measure else []
    own = [
        text
        for text in (rule.when, rule.declared, rule.or_declared, rule.min_sample)
        if isinstance(text, str)
    ]
    tolerated = limit_formulas(rule.tolerance) if rule.review_if else []
    return [*filter(None, own), *arguments, *limit_formulas(rule), *tolerated, *rule.quotes]


def uses(texts: Iterable[str], rule_set: RuleSet, fixed: Iterable[str] = ()) -> list[str]:
    """Parameters that these formulas rest on, at any remove. Formulas of `fixed` ones are not followed."""
    stops = set(fixed)
    found = list(dict.fromkeys(name for text in texts for name in formulas.names(text)))
    seen = set(found)
    for name in found:
        parameter = rule_set.parameters.get(name)
        if parameter and parameter.formula and name not in stops:
            found += [other for other in formulas.names(parameter.formula) if other not in seen]
            seen.update(formulas.names(parameter.formula))
    return [name for name in found if name in rule_set.parameters]
