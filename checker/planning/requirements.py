"""A rule under one profile and one contract, with its limit worked out and its method in words."""

from collections.abc import Mapping
from contextlib import suppress

from ...specs.base import Value
from ...specs.catalogue import catalogue
from ...specs.errors import InputError
from ...specs.planning import Requirement
from ...specs.relations import relations
from ...specs.ruleset import Measure, Rule, RuleSet
from ...specs.verdicts import Verdict
from ...specs.wording import counted, listed, sentences, show, unit_text
from ..engine.coercion import coerce
from ..engine.criteria import Criterion
from ..engine.formulas import FormulaError, evaluate
from ..engine.rule_structure import (
    arguments_of,
    is_formula,
    kind_and_unit,
    limit_formulas,
    rule_formulas,
    uses,
)
from ..engine.terms import Terms

NO_FAULT: dict[str, Value] = {"at_most": 0}


def requirement_of(rule: Rule, terms: Terms) -> Requirement:
    """Describe a rule under the given terms, with its limit worked out as far as it can be without data."""
    rule_set = terms.rule_set
    limits, demand = limits_of(rule, terms), _demand(rule, terms)
    standard_demand = _demand(rule, terms.standard) if terms.overrides else demand
    arguments = _arguments(rule.measure, terms) if rule.measure else {}
    behind_limit, behind_rule = (
        uses(limit_formulas(rule), rule_set),
        uses(rule_formulas(rule, rule_set), rule_set),
    )
    return Requirement(
        **rule.model_dump(
            include={"clause", "topic", "title", "obligation", "category", "screen", "reading", "remedy"}
        ),
        rule=rule.id,
        unit=kind_and_unit(rule, rule_set)[1],
        to_confirm=rule.attest or rule.or_attest,
        declared=rule.declared,
        basis=rule.basis,
        applies=_applies(rule, terms),
        condition=_condition(rule.when or "", rule_set),
        demand=demand,
        standard_demand=standard_demand if standard_demand != demand else "",
        formula=_as_written(rule) if limit_formulas(rule) else "",
        limits=limits,
        parameters=[terms.describe(name) for name in dict.fromkeys(behind_limit + behind_rule)],
        metric=rule.measure.metric if rule.measure else None,
        arguments=arguments,
        method=_method(rule, terms, arguments),
        remarks=_remarks(rule, terms, arguments),
        left_to_review=rule.on_miss is Verdict.REVIEW,
    )


def limits_of(rule: Rule, terms: Terms) -> dict[str, Value] | None:
    """Return a rule's limits, or None if it is attested or a limit is not known yet."""
    try:
        return None if rule.attest else terms.limits(rule)
    except FormulaError:
        return None


def argument_text(metric: str, name: str, value: Value | None) -> str:
    """Write the value of a metric's argument for a reader."""
    if value == [] and name in relations().empty_means:
        return relations().empty_means[name]
    return "not stated" if value is None else show(value, catalogue()[metric].arguments[name].unit)


def _applies(rule: Rule, terms: Terms) -> bool | None:
    try:
        return terms.applies(rule)
    except FormulaError:
        return None


def _demand(rule: Rule, terms: Terms) -> str:
    if rule.attest:
        return ""
    limits, unit = limits_of(rule, terms), kind_and_unit(rule, terms.rule_set)[1]
    if (limits, unit) == (NO_FAULT, "count"):
        return "no exception"  # 'none' would read as 'no requirement'
    if limits is not None:
        return Criterion(limits, unit).words
    measured = [
        name for name in terms.unstated(limit_formulas(rule)) if terms.rule_set.parameters[name].measure
    ]
    return _as_written(rule) + (f", which follows from the delivery's {listed(measured)}" if measured else "")


def _condition(formula: str, rule_set: RuleSet) -> str:
    """A lone flag by what it means, and a lone comparison with its unit."""
    name, *rest = formula.split() or [""]
    if not (parameter := rule_set.parameters.get(name)):
        return formula
    if not rest and (about := parameter.about.rstrip(".")):
        return about if about[1:2].isupper() else about[0].lower() + about[1:]
    with_figure = len(rest) == 2 and rest[1].replace(".", "").isdecimal()
    return sentences(formula, unit_text(parameter.unit)) if with_figure else formula


def _as_written(rule: Rule) -> str:
    return Criterion(rule.tests).words.replace(" * ", " × ")


def _arguments(measure: Measure, terms: Terms) -> dict[str, Value | None]:
    """One that is still open stays a formula."""
    with suppress(FormulaError):
        return {n: list(v) if isinstance(v, tuple) else v for n, v in terms.request(measure).arguments}
    arguments = arguments_of(measure, terms.rule_set)
    for name, argument in catalogue()[measure.metric].arguments.items():
        with suppress(InputError):
            if is_formula(arguments[name], argument):
                arguments[name] = coerce(evaluate(str(arguments[name]), terms), argument.kind)
    return arguments


def _method(rule: Rule, terms: Terms, arguments: Mapping[str, Value | None]) -> str:
    if rule.attest:
        return f"A person confirms: {rule.attest}"
    if not rule.measure:
        lone = terms.rule_set.parameters.get(str(rule.declared).strip())
        about = f"{rule.declared} ({lone.about.rstrip('.')})" if lone and lone.about else rule.declared
        return f"From what the vendor declares: {about}."
    name = rule.measure.metric
    settings = "; ".join(f"{key}: {argument_text(name, key, value)}" for key, value in arguments.items())
    return sentences(
        catalogue()[name].about,
        f"Metric {name}" + (f", with {settings}." if settings else "."),
        f"Where the files are silent, the vendor declares {rule.or_declared}." if rule.or_declared else "",
        f"Where the files cannot show it, a person confirms: {rule.or_attest}" if rule.or_attest else "",
    )


def _remarks(rule: Rule, terms: Terms, arguments: Mapping[str, Value | None]) -> list[str]:
    remarks = relations().remarks_on(rule.measure.metric, arguments) if rule.measure else []
    with suppress(FormulaError):
        if rule.min_sample:
            remarks.append(f"A pass needs a sample of at least {show(terms.min_sample(rule))}.")
        if rule.review_if and (tolerated := terms.limits(rule.tolerance)) != terms.limits(rule):
            words = Criterion(tolerated, kind_and_unit(rule, terms.rule_set)[1]).words
            remarks.append(f"A miss is left to a person if the value meets this: {words}.")
    if rule.places is not None and terms.rounding_of(rule) != "none":
        remarks.append(f"The result is rounded to {counted(rule.places, 'decimal')} before it is compared.")
    return remarks
