"""A rule set under one profile and one contract: the values that its formulas see."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar, cast, get_args

from ...specs.base import Value
from ...specs.catalogue import catalogue
from ...specs.errors import InputError, suggest
from ...specs.measurement import Request
from ...specs.result import ParameterValue
from ...specs.ruleset import SET_TESTS, Measure, Parameter, Rounding, Rule, RuleSet
from ...specs.wording import show
from .coercion import check_range, coerce
from .formulas import FormulaError, ImpossibleError, NotStatedError, evaluate, names, plain
from .rule_structure import arguments_of, is_formula, kind_and_unit, list_kind, rule_formulas, uses

Part = TypeVar("Part")
Output = TypeVar("Output")

# The rounding policy is overridden as a parameter is, under this name.
ROUNDING = "rounding"
_ROUNDING = Parameter(kind="text", choices=list(get_args(Rounding)))


def settable(rule_set: RuleSet) -> dict[str, Parameter]:
    """Return all that a contract may set: the parameters, and the rounding."""
    return rule_set.parameters | {ROUNDING: _ROUNDING}


def typed(value: Value, parameter: Parameter) -> Value:
    """Convert a value to a parameter's kind and unit, and check its range."""
    value = coerce(value, parameter.kind, parameter.unit)
    check_range(value, parameter.choices, parameter.positive, parameter.signed)
    return value


def choose_profiles(rule_set: RuleSet, names: Sequence[str]) -> tuple[str, ...]:
    """Check the named profiles and return them, or else the default. Raises InputError on a clash."""
    groups: dict[str, str] = {}
    for name in names:
        if name not in rule_set.profiles:
            # The nearest of 'flood-low' and 'flood-high' by spelling is no advice on which to choose.
            kin = [other for other in rule_set.profiles if other.startswith(f"{name}-")]
            hint = f"Choose from: {', '.join(kin)}." if len(kin) > 1 else suggest(name, rule_set.profiles)
            raise InputError(f"{rule_set.id} has no profile '{name}'. {hint}")
        group = rule_set.profiles[name].group
        if group and groups.setdefault(group, name) != name:
            raise InputError(
                f"{rule_set.id}: '{groups[group]}' and '{name}' exclude each other. "
                "To compare them, select the standard twice."
            )
    return tuple(names or filter(None, [rule_set.default_profile]))


@dataclass(frozen=True)
class Terms:
    """The value of every parameter, from the rule set, its profiles, the facts and the contract."""

    rule_set: RuleSet
    profiles: tuple[str, ...] = ()
    overrides: Mapping[str, Value] = field(default_factory=dict)
    facts: Mapping[str, Value] = field(default_factory=dict)
    """Values of declared and of measured parameters."""
    settled: Mapping[str, Value] = field(default_factory=dict)
    """The values that hold where profiles disagree. Without them the later profile's does."""

    @cached_property
    def standard(self) -> "Terms":
        """The same terms without the contract's overrides."""
        return replace(self, overrides={})

    def changed(self, **fields: Any) -> "Terms":
        """Equal changes give one object, with all that it has worked out: a check judges several times."""
        if (key := repr(fields)) not in self._variants:
            self._variants[key] = replace(self, **fields)
        return self._variants[key]

    @cached_property
    def _variants(self) -> dict[str, "Terms"]:
        return {}

    @cached_property
    def _worked_out(self) -> dict[int, tuple[object, Any]]:
        """By the id of a rule or a measure, which is held so that no other gets that id."""
        return {}

    def _once(self, part: Part, work_out: Callable[[Part], Output]) -> Output:
        if id(part) not in self._worked_out:
            self._worked_out[id(part)] = part, work_out(part)
        return cast("Output", self._worked_out[id(part)][1])

    @property
    def rounding(self) -> str:
        return str(self.overrides.get(ROUNDING, self.rule_set.rounding))

    def rounding_of(self, rule: Rule) -> str:
        """Only a limit that the text prints is rounded to, unless the contract orders rounding itself."""
        if ROUNDING in self.overrides or rule.places is None or not self.overrides:
            return self.rounding
        try:
            printed = self.limits(rule) == self.standard.limits(rule)
        except FormulaError:
            printed = False
        return self.rounding if printed else "none"

    @cached_property
    def _from_profiles(self) -> dict[str, Value]:
        return {
            name: typed(value, self.rule_set.parameters[name])
            for profile in self.profiles
            for name, value in self.rule_set.profiles[profile].values.items()
        } | dict(self.settled)

    @cached_property
    def _given(self) -> dict[str, Value]:
        own = {name: typed(p.value, p) for name, p in self.rule_set.parameters.items() if p.value is not None}
        return {**own, **self._from_profiles, **self.facts, **self.overrides}

    @cached_property
    def _derived(self) -> dict[str, Value | FormulaError]:
        return {}

    def value(self, name: str) -> Value:
        if name in self._given:
            self._check_possible(name)
            return self._given[name]
        # Failures are remembered too, or nested formulas could take exponential time.
        if name not in self._derived:
            formula = self.rule_set.parameters[name].formula
            try:
                self._derived[name] = evaluate(formula, self) if formula else NotStatedError(name)
            except FormulaError as error:
                self._derived[name] = error
        if isinstance(result := self._derived[name], FormulaError):
            raise result
        return result

    def _check_possible(self, name: str) -> None:
        parameter, value = self.rule_set.parameters[name], self._given[name]
        if not parameter.at_most:
            return
        try:
            most = evaluate(parameter.at_most, self)
        except NotStatedError:
            return
        if isinstance(value, int | float) and isinstance(most, int | float) and value > most:
            stated = f"'{name}' is {show(value, parameter.unit)}, which is more than is possible here."
            raise ImpossibleError(name, f"{stated} {self.circumstances(parameter.at_most)} Correct it.")

    def value_or_none(self, name: str) -> Value | None:
        try:
            return self.value(name)
        except FormulaError:
            return None

    def look_up(self, table: str, key: Value) -> float:
        match, rows = self.rule_set.tables[table].match, self.rule_set.tables[table].rows
        if exact := [value for row_key, value in rows if plain(row_key) == plain(key)]:
            return exact[0]
        if match != "exact" and isinstance(key, int | float):
            keys = [float(row_key) for row_key, _ in rows]
            above = bisect_left(keys, key)
            if match == "up-to" and above < len(rows):
                return rows[above][1]
            if 0 < above < len(rows):
                share = (key - keys[above - 1]) / (keys[above] - keys[above - 1])
                return rows[above - 1][1] + share * (rows[above][1] - rows[above - 1][1])
        raise FormulaError(f"table '{table}' has no row for {show(key)}.")

    def applies(self, rule: Rule) -> bool:
        return bool(evaluate(rule.when, self)) if rule.when else True

    def may_apply(self, rule: Rule) -> bool:
        try:
            return self.applies(rule)
        except FormulaError:
            return True

    def circumstances(self, formula: str) -> str:
        """The values behind a condition, in the words of the parameters."""
        parts = []
        for name in names(formula):
            parameter, value = self.rule_set.parameters[name], self.value_or_none(name)
            subject = f"{parameter.about.rstrip('.')} ({name})" if parameter.about else name
            parts.append(f"{subject}: {'not stated' if value is None else show(value, parameter.unit)}.")
        return " ".join(parts)

    def limits(self, rule: Rule) -> dict[str, Value]:
        return self._once(rule, self._limits)

    def _limits(self, rule: Rule) -> dict[str, Value]:
        kind, _ = kind_and_unit(rule, self.rule_set)
        return {
            test: limit
            if test == "matches"
            else coerce(
                evaluate(limit, self) if isinstance(limit, str) else limit,
                list_kind(kind, single=test not in SET_TESTS),
            )
            for test, limit in rule.tests.items()
        }

    def min_sample(self, rule: Rule) -> Value:
        least = rule.min_sample or 0
        return evaluate(least, self) if isinstance(least, str) else least

    def request(self, measure: Measure) -> Request:
        return self._once(measure, self._request)

    def _request(self, measure: Measure) -> Request:
        taken = catalogue()[measure.metric].arguments
        resolved = []
        for name, value in arguments_of(measure, self.rule_set).items():
            argument = taken[name]
            try:
                value = evaluate(str(value), self) if is_formula(value, argument) else value
            except NotStatedError:
                if not argument.optional:
                    raise
                value = None
            if value is not None:
                try:
                    value = coerce(value, argument.kind)
                    check_range(value, argument.choices, argument.positive, argument.signed)
                except InputError as error:
                    raise FormulaError(f"argument '{name}': {error}") from None
            resolved.append((name, tuple(value) if isinstance(value, list) else value))
        return Request(measure.metric, tuple(resolved))

    def unstated(self, formulas: Sequence[str]) -> list[str]:
        """Parameters without a value that these formulas rest on."""
        needed = uses(formulas, self.rule_set, fixed=self._given)
        return [n for n in needed if n not in self._given and not self.rule_set.parameters[n].formula]

    def overrides_behind(self, rule: Rule) -> list[str]:
        needed = uses(rule_formulas(rule, self.rule_set), self.rule_set, fixed=self._given)
        shown = [
            f"{name} = {show(self.overrides[name], self.rule_set.parameters[name].unit)}"
            for name in needed
            if name in self.overrides and self.overrides[name] != self.standard.value_or_none(name)
        ]
        if rule.places is not None and self.rounding != self.rule_set.rounding:
            shown.append(f"{ROUNDING} = {self.rounding}")
        return shown

    def describe(self, name: str) -> ParameterValue:
        parameter = self.rule_set.parameters[name]
        value, standard = self._given.get(name, self.value_or_none(name)), self.standard.value_or_none(name)
        sources = {
            "not stated": value is None,
            "contract": name in self.overrides,
            "measured" if parameter.measure else "declared": name in self.facts,
            "profile": name in self._from_profiles,
            "formula": parameter.formula is not None,
            "standard": True,
        }
        return ParameterValue.model_validate(
            {
                "name": name,
                "about": parameter.about,
                "unit": parameter.unit,
                "value": value,
                "source": next(source for source, holds in sources.items() if holds),
                "declared": parameter.declared,
                "formula": parameter.formula,
                "standard_value": standard if standard != value else None,
            }
        )
