"""Checks every name, unit and argument of a rule set against itself and the metric catalogue."""

from collections.abc import Iterator
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter

from ...adapters.regexes import Expression
from ...adapters.validation import MAX_FAULTS, refusal
from ...adapters.yaml_documents import Document, Location
from ...specs.base import Value
from ...specs.catalogue import Argument, catalogue
from ...specs.errors import InputError, suggest
from ...specs.ruleset import NUMERIC_TESTS, SET_TESTS, Kind, Measure, Parameter, Rule, RuleSet
from . import formulas
from .claims import check_wording
from .coercion import check_range, coerce
from .dimensions import FLAG, ValueType, common, type_of
from .rule_structure import argument_formulas, arguments_of, is_formula, kind_and_unit, list_kind, uses

MAX_CHAIN = 12
MAX_RULES = 2000
MAX_PARAMETERS = 1000
RESERVED = {*formulas.FUNCTIONS, *formulas.CONSTANTS, "stated", "rounding", "about", "group"}


class Origins:
    """Where each part of a rule set was written."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str], tuple[Document, Location]] = {}

    def record(self, section: str, name: str, document: Document, *location: str | int) -> None:
        self._known[section, name] = document, location

    def rename(self, section: str, old: str, new: str) -> None:
        self._known[section, new] = self._known.pop((section, old))

    def at(self, section: str, name: str, *inside: str) -> str:
        document, location = self._known[section, name]
        return document.at(*location, *inside)


def find_faults(rule_set: RuleSet, origins: Origins) -> list[str]:
    """Return a message, with file and line, for each fault of a rule set."""
    if len(rule_set.rules) > MAX_RULES or len(rule_set.parameters) > MAX_PARAMETERS:
        place = origins.at("rules", "")
        return [
            f"{place}: more than {MAX_RULES:,} rules or {MAX_PARAMETERS:,} parameters. Split the rule set."
        ]
    checker = _Checker(rule_set, origins)
    for name, parameter in rule_set.parameters.items():
        checker.parameter(name, parameter)
    if not checker.faults:
        checker.chains()
    checker.tables()
    checker.profiles()
    checker.defaults()
    checker.topics()
    checker.claims()
    for rule in rule_set.rules:
        checker.rule(rule)
    return checker.faults


class _Checker:
    def __init__(self, rule_set: RuleSet, origins: Origins) -> None:
        self.rule_set = rule_set
        self.origins = origins
        self.faults: list[str] = []

    @contextmanager
    def at(self, section: str, name: str, *inside: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if len(self.faults) >= 5 * MAX_FAULTS:  # each costs a search for the nearest name
                raise refusal(self.faults) from None
            subject = ", ".join(filter(None, (name or section, *inside[-1:])))
            self.faults.append(f"{self.origins.at(section, name, *inside)}: {subject}: {error}")

    def parameter(self, name: str, parameter: Parameter) -> None:
        with self.at("parameters", name):
            if name in RESERVED or name in self.rule_set.tables:
                raise InputError("this name is taken. Choose another.")
            if parameter.value is not None:
                self.literal(parameter.value, parameter)
        if parameter.formula:
            with self.at("parameters", name, "formula"):
                self.formula(parameter.formula, parameter.kind, parameter.unit)
        if parameter.at_most:
            with self.at("parameters", name, "at_most"):
                self.formula(parameter.at_most, "number", parameter.unit)
                if any(self.rule_set.parameters[n].at_most for n in uses([parameter.at_most], self.rule_set)):
                    raise InputError("it rests on a parameter that has such a bound itself. Use another.")
        if parameter.measure and self.measure(parameter.measure, "parameters", name):
            with self.at("parameters", name, "unit"):
                metric = catalogue()[parameter.measure.metric]
                if (metric.kind, metric.unit) != (parameter.kind, parameter.unit):
                    raise InputError(f"the metric has kind '{metric.kind}' and unit '{metric.unit}'.")

    def chains(self) -> None:
        needs = {name: formulas.names(p.formula or "0") for name, p in self.rule_set.parameters.items()}
        depths: dict[str, int] = {}
        try:
            for name in TopologicalSorter(needs).static_order():
                depths[name] = 1 + max((depths[other] for other in needs[name]), default=0)
                with self.at("parameters", name, "formula"):
                    if depths[name] == MAX_CHAIN + 1:
                        raise InputError(f"it rests on a chain of over {MAX_CHAIN} formulas. Shorten it.")
        except CycleError as cycle:
            with self.at("parameters", cycle.args[1][0], "formula"):
                raise InputError(f"it depends on itself ({' > '.join(cycle.args[1])}).") from None

    def tables(self) -> None:
        for name in sorted(RESERVED & self.rule_set.tables.keys()):
            with self.at("tables", name):
                raise InputError("this name is taken. Choose another.")

    def profiles(self) -> None:
        known, default = self.rule_set.parameters, self.rule_set.default_profile
        for profile_name, profile in self.rule_set.profiles.items():
            for name, value in profile.values.items():
                with self.at("profiles", profile_name, name):
                    if name not in known:
                        raise InputError(f"unknown parameter. {suggest(name, known)}")
                    if known[name].declared:
                        raise InputError("the vendor declares this, so a profile cannot. Remove it.")
                    self.literal(value, known[name])
        for key, names in (("default_profile", filter(None, [default])), ("levels", self.rule_set.levels)):
            with self.at(key, ""):
                for name in (name for name in names if name not in self.rule_set.profiles):
                    raise InputError(f"unknown profile '{name}'. {suggest(name, self.rule_set.profiles)}")

    def defaults(self) -> None:
        known = {name for metric in catalogue().values() for name in metric.arguments}
        for name in self.rule_set.defaults:
            with self.at("defaults", "", name):
                if name not in known:
                    raise InputError(f"no metric takes this argument. {suggest(name, known)}")

    def topics(self) -> None:
        with self.at("rules", ""):
            if not self.rule_set.rules:
                raise InputError("there are none, so any delivery would conform. Add a rule.")
        owners: dict[str, str] = {}
        for rule in self.rule_set.rules:
            with self.at("rules", rule.id, "topic"):
                if rule.topic and owners.setdefault(rule.topic, rule.id) != rule.id:
                    raise InputError(f"rule '{owners[rule.topic]}' has this topic too. A topic has one rule.")

    def claims(self) -> None:
        known = [rule.id for rule in self.rule_set.rules]
        for name, claim in self.rule_set.claims.items():
            with self.at("claims", name):
                for rule in (rule for rule in (*claim.rules, *claim.rests_on) if rule not in known):
                    raise InputError(f"unknown rule '{rule}'. {suggest(rule, known)}")
                for rule, text in claim.wording.items():
                    if rule not in claim.rules:
                        raise InputError(f"'{rule}' has a wording, but is not among its rules. Add it there.")
                    check_wording(text)

    def rule(self, rule: Rule) -> None:
        with self.at("rules", rule.id, "quotes"):
            for name in (name for name in rule.quotes if name not in self.rule_set.parameters):
                raise InputError(f"unknown parameter '{name}'. {suggest(name, self.rule_set.parameters)}")
        if isinstance(rule.min_sample, str):
            with self.at("rules", rule.id, "min_sample"):
                self.formula(rule.min_sample, "number", "count")
        if rule.when:
            with self.at("rules", rule.id, "when"):
                common([FLAG, type_of(rule.when, self.rule_set)])
        if rule.attest or (rule.measure and not self.measure(rule.measure, "rules", rule.id)):
            return
        with self.at("rules", rule.id, *(["declared"] if rule.declared else [])):
            kind, unit = kind_and_unit(rule, self.rule_set)
            if rule.unit not in (None, unit):
                raise InputError(f"its unit is '{unit}', not '{rule.unit}'.")
            if stand_in := rule.declared or rule.or_declared:
                self.declaration(stand_in, kind, unit)
            for test, limit in rule.tests.items():
                with self.at("rules", rule.id, test):
                    self.test(test, limit, kind, unit)
            for test, limit in rule.review_if.items():
                with self.at("rules", rule.id, "review_if"):
                    self.test(test, limit, kind, unit)

    def declaration(self, formula: str, kind: Kind, unit: str | None) -> None:
        shape = type_of(formula, self.rule_set)
        if kind != f"{shape.kind}s":
            self.formula(formula, kind, unit)
        if not any(self.rule_set.parameters[name].declared for name in uses([formula], self.rule_set)):
            raise InputError("it uses no declared parameter, so it would hold without evidence.")
        if shape.powers and not unit:
            raise InputError(f"it gives {shape}. Add the rule's 'unit'.")

    def test(self, test: str, limit: Value, kind: Kind, unit: str | None) -> None:
        if test == "matches":
            return _check_pattern(str(limit), kind)
        if test in NUMERIC_TESTS and kind not in ("number", "numbers"):
            raise InputError("this test is for numbers.")
        if test in SET_TESTS and kind == "flag":
            raise InputError("a flag is tested with 'equals'.")
        wanted = list_kind(kind) if test in SET_TESTS else list_kind(kind, single=True)
        if isinstance(limit, str):
            return self.formula(limit, wanted, unit)
        coerce(limit, wanted)
        return None

    def measure(self, measure: Measure, section: str, owner: str) -> bool:
        """Checks a metric's arguments, and says whether the metric is known."""
        with self.at(section, owner, "measure", "metric"):
            if measure.metric not in catalogue():
                raise InputError(f"unknown metric '{measure.metric}'. {suggest(measure.metric, catalogue())}")
            taken = catalogue()[measure.metric].arguments
            given = arguments_of(measure, self.rule_set)
            for name in {*taken, *measure.arguments}:
                with self.at(section, owner, "measure", name):
                    if name not in taken:
                        raise InputError(f"{measure.metric} has no such argument. {suggest(name, taken)}")
                    self.argument(given[name], taken[name])
        if measure.metric in catalogue() and not self.faults:
            with self.at(section, owner, "measure"):
                for name in uses(argument_formulas(measure, self.rule_set), self.rule_set):
                    if self.rule_set.parameters[name].measure:
                        raise InputError(f"'{name}' is itself measured, so no argument can rest on it.")
        return measure.metric in catalogue()

    def argument(self, value: Value | None, argument: Argument) -> None:
        if value is None:
            if not argument.optional:
                raise InputError(f"this argument is missing. {argument.about}")
        elif is_formula(value, argument):
            self.formula(str(value), argument.kind, argument.unit)
        else:
            self.literal(value, argument)

    def literal(self, value: Value, slot: Parameter | Argument) -> None:
        check_range(coerce(value, slot.kind, slot.unit), slot.choices, slot.positive, slot.signed)

    def formula(self, formula: str, kind: Kind, unit: str | None) -> None:
        common([ValueType.of(kind, unit), type_of(formula, self.rule_set)])
        # Counts, ratios and percentages have one dimension, and only a lone name shows a mix-up.
        lone = self.rule_set.parameters.get(formula.strip())
        if lone and lone.unit != unit and "%" in (lone.unit, unit) and lone.unit and unit:
            raise InputError(f"'{formula}' is in {lone.unit}, where {unit} is wanted.")


def _check_pattern(pattern: str, kind: Kind) -> None:
    if kind not in ("text", "texts"):
        raise InputError("a pattern is for text.")
    Expression(pattern)
