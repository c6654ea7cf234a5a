"""Numbers, units and counts as a reader sees them, the same in findings and in reports."""

from collections.abc import Iterable

from .base import Value

NO_LIMIT = "reported, with no limit"
"""The requirement of a rule that only wants a value."""
_UNITLESS = (None, "count", "ratio")


def unit_text(unit: str | None) -> str:
    """Write a unit for a reader: 'm2' gives 'm²', and a count or ratio gives nothing."""
    if unit is None or unit in _UNITLESS:
        return ""
    return "°" if unit == "deg" else unit.replace("m2", "m²")


def decimals(value: float, apart_from: Iterable[float] = ()) -> int:
    """Decimals for about four figures; more where fewer would make the value look equal to a limit."""
    places = next((p for p, size in enumerate((1000, 100, 10, 1)) if abs(value) >= size), 4)
    others = [other for other in apart_from if other != value]
    while places < 10 and any(round(value, places) == round(other, places) for other in others):
        places += 1
    return places


def show(value: Value | None, unit: str | None = None, apart_from: Iterable[float] = ()) -> str:
    """Write a value with its unit, with enough decimals to tell it from the limits in `apart_from`."""
    if value is None:
        return ""
    if isinstance(value, list):
        return ", ".join(show(item) for item in value) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    digits = format(value, f"{',' if abs(value) >= 10_000 else ''}.{decimals(value, apart_from)}f")
    digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
    suffix = unit_text(unit)
    return ("0" if digits == "-0" else digits) + (suffix if suffix in ("", "°") else f" {suffix}")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Write a count with its noun: '1 void', '2 voids'."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 6) -> str:
    """Join the first `most` items with commas, and count the rest."""
    names = [str(item) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def sentences(*parts: str | None) -> str:
    """Join the parts that are not empty with spaces."""
    return " ".join(part for part in parts if part)


def byte_size(count: float) -> str:
    """Such as '3.2 GB'."""
    for unit, size in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if count >= size:
            return f"{count / size:.{1 if count < 10 * size else 0}f} {unit}"
    return f"{count:.0f} B"
