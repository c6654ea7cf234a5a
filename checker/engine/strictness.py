"""Compares the limits of two rules on one figure: whether one asks as much, and whether both can be met."""

import math
from collections.abc import Mapping

from ...specs.base import Scalar, Value
from .criteria import Criterion

Limits = Mapping[str, Value]
Edge = tuple[float, bool]
"""A bound, and whether it is itself excluded. Upper bounds are negated, so that greater is tighter."""


def implies(strict: Limits, lenient: Limits) -> bool:
    """Whether every value that meets the first meets the second. False where that cannot be told."""
    wanted = Criterion(dict(lenient))
    if wanted.lacking(listed_under("includes", strict)):
        return False
    if (allowed := _allowed(strict)) is not None:
        comparable = not wanted.bounds or not any(isinstance(item, str) for item in allowed)
        return comparable and all(map(wanted.admits, allowed))
    return (
        _allowed(lenient) is None
        and _floor(strict) >= _floor(lenient)
        and _ceiling(strict) >= _ceiling(lenient)
        and not Criterion({"includes": listed_under("none_of", lenient)}).lacking(
            listed_under("none_of", strict)
        )
        and lenient.get("matches") in (None, strict.get("matches"))
    )


def stricter(first: Limits, second: Limits) -> bool:
    """Whether the first limits ask for more than the second."""
    return implies(first, second) and not implies(second, first)


def exclude(first: Limits, second: Limits) -> bool:
    """Whether no value meets both. False where that cannot be told."""
    for one, other in ((first, second), (second, first)):
        admits, allowed = Criterion(dict(other)).admits, _allowed(one)
        if allowed is not None and not any(map(admits, allowed)):
            return True
        if not all(map(admits, listed_under("includes", one))) or lies_above(one, other):
            return True
    return False


def lies_above(high: Limits, low: Limits) -> bool:
    """Whether every number that the first admits is greater than any that the second does."""
    (floor, open_floor), (negated, open_ceiling) = _floor(high), _ceiling(low)
    return floor > -negated or (floor == -negated and (open_floor or open_ceiling))


def listed_under(test: str, limits: Limits) -> list[Scalar]:
    """Return the values of one test as a list."""
    value = limits.get(test, [])
    return value if isinstance(value, list) else [value]


def _allowed(limits: Limits) -> list[Scalar] | None:
    """Every value that passes, where the tests list them."""
    if not {"one_of", "equals"} & limits.keys():
        return None
    candidates = listed_under("one_of", limits) + listed_under("equals", limits)
    return list(filter(Criterion(dict(limits)).admits, candidates))


def _floor(limits: Limits) -> Edge:
    return _edge(limits, "at_least", "above", 1)


def _ceiling(limits: Limits) -> Edge:
    return _edge(limits, "at_most", "below", -1)


def _edge(limits: Limits, closed: str, strict: str, sign: int) -> Edge:
    edges = (
        (sign * float(b), test == strict) for test in (closed, strict) for b in listed_under(test, limits)
    )
    return max(edges, default=(-math.inf, False))
