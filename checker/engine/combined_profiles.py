"""Settles a parameter that several of the selected profiles set, so that no profile loosens another."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ...specs.base import Value
from ...specs.wording import show
from .formulas import FormulaError
from .strictness import stricter
from .terms import Terms, typed


def combined(terms: Terms) -> tuple[Terms, list[str]]:
    """Settle the parameters that several profiles set. Returns the terms, and notes on unclear cases."""
    rule_set, notes = terms.rule_set, []
    holding: dict[str, tuple[str, Value]] = {}
    for profile, name, value in _settings(terms):
        earlier, held = holding.get(name, (profile, value))
        holding[name] = profile, value
        if held == value:
            continue
        loosens, tightens = tighter(terms, name, held, value), tighter(terms, name, value, held)
        unit = rule_set.parameters[name].unit
        clash = f"{earlier} sets {name} to {show(held, unit)}, and {profile} to {show(value, unit)}."
        if loosens and not tightens:
            holding[name] = earlier, held
            outcome = "The stricter holds."
        else:
            outcome = "" if tightens and not loosens else "Neither is plainly stricter, so the later holds."
        if outcome and name not in terms.overrides:
            notes.append(f"{rule_set.id}: {clash} {outcome}")
    return replace(terms, settled={name: value for name, (_, value) in holding.items()}), notes


def _settings(terms: Terms) -> Iterator[tuple[str, str, Value]]:
    for profile in terms.profiles:
        for name, value in terms.rule_set.profiles[profile].values.items():
            yield profile, name, typed(value, terms.rule_set.parameters[name])


def tighter(terms: Terms, name: str, first: Value, second: Value) -> bool:
    """Whether some limit is stricter with the first value of a parameter than with the second."""
    one, other = (replace(terms, overrides={name: value}) for value in (first, second))
    for rule in filter(other.may_apply, terms.rule_set.rules):
        with suppress(FormulaError):
            if stricter(one.limits(rule), other.limits(rule)):
                return True
    return False
