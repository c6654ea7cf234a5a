"""Values as people type them, made into the kind that a parameter, argument or metric has."""

import math
import re
from collections.abc import Sequence

from ...adapters.text import parse_number
from ...specs.base import Scalar, Value
from ...specs.errors import InputError, suggest
from ...specs.ruleset import Kind
from ...specs.units import conversion
from .formulas import snap

_FLAGS = {
    **dict.fromkeys(("true", "yes", "oui", "vrai", "1"), True),
    **dict.fromkeys(("false", "no", "non", "faux", "0"), False),
}
_WITH_UNIT = re.compile(r"(.*?\d)\s*([^\W\de][\w/² ]*|%|°)")


def coerce(value: Value, kind: Kind, unit: str | None = None) -> Value:
    """Convert a typed value to a kind and unit: '7 cm' becomes 0.07. Raises InputError if it does not fit."""
    if kind in ("numbers", "texts"):
        if isinstance(value, str):
            value = [item.strip(" '\"") for item in re.split("[,;]", value.strip("[] ")) if item.strip()]
        items = value if isinstance(value, list) else [value]
        return [_number(item, unit) if kind == "numbers" else _text(item) for item in items]
    if isinstance(value, list):
        raise InputError("one value is wanted, not a list.")
    if kind == "flag":
        if (word := _text(value).lower()) not in _FLAGS:
            raise InputError(f"'{value}' is neither true nor false.")
        return _FLAGS[word]
    return _number(value, unit) if kind == "number" else _text(value)


def check_range(value: Value, choices: Sequence[Scalar] | None, positive: bool, signed: bool = False) -> None:
    """Raise InputError for a value that is not among the choices, or has a sign that is not allowed."""
    for item in value if isinstance(value, list) else [value]:
        if choices is not None and _text(item) not in (allowed := [_text(choice) for choice in choices]):
            raise InputError(f"'{item}' is not allowed. {suggest(str(item), allowed)}")
        if not isinstance(item, bool | str) and (item <= 0 if positive else item < 0 and not signed):
            raise InputError(f"{item:g} is not allowed. Give a number {'above' if positive else 'from'} 0.")


def _text(value: Scalar) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value).strip()


def _number(value: Scalar, unit: str | None) -> float:
    text = str(value).strip()
    parts = _WITH_UNIT.fullmatch(text) if len(text) < 100 else None
    digits, suffix = parts.groups() if parts else (text, "")
    number = None if isinstance(value, bool) else parse_number(digits, "." if "," not in digits else None)
    factor = conversion(suffix, unit) if suffix else 1
    if number is None or factor is None or math.isinf(number * factor):
        wanted = f" in {unit}" if unit else ""
        raise InputError(f"'{text[:40]}' is not a number{wanted}. Give a plain one, with a decimal point.")
    number = number if factor == 1 else snap(number * factor)
    return int(number) if float(number).is_integer() and abs(number) < 1e15 else number
