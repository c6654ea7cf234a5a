"""A rule's tests with their limits worked out: whether a value meets them, and how they read."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ...adapters.regexes import Expression
from ...specs.base import Scalar, Value
from ...specs.ruleset import NUMERIC_TESTS
from ...specs.wording import NO_LIMIT, show
from .formulas import plain, round_decimal, snap

CLOSE = 0.1
RELATIVE_TOLERANCE = 1e-10
"""Each formula of a chain is rounded to 12 digits, so a limit may be off by this share of itself."""
_HOLDS: dict[str, Callable[[Any, Any], bool]] = {
    "at_least": operator.ge,
    "above": operator.gt,
    "at_most": operator.le,
    "below": operator.lt,
    "equals": lambda item, limit: plain(item) == plain(limit),
    "one_of": lambda item, allowed: plain(item) in map(plain, allowed),
    "none_of": lambda item, barred: plain(item) not in map(plain, barred),
    "matches": lambda item, pattern: Expression(pattern).matches(item),
}
_WORDS = {
    "at_least": "at least",
    "above": "more than",
    "at_most": "at most",
    "below": "less than",
    "equals": "",
    "one_of": "one of",
    "none_of": "none of",
    "includes": "includes",
    "matches": "matches",
}


def _items(value: Value) -> list[Scalar]:
    return value if isinstance(value, list) else [value]


@dataclass(frozen=True)
class Criterion:
    """The limits of one rule, by test, with the rounding that applies."""

    limits: dict[str, Value]
    unit: str | None = None
    rounding: str = "none"
    places: int | None = None
    in_words: str | None = None
    """Stands for the pattern of `matches`."""

    def met_by(self, value: Value) -> bool:
        return not self.lacking(value) and all(self.admits(item) for item in _items(value))

    def admits(self, item: Scalar) -> bool:
        tests = ((_HOLDS[test], limit) for test, limit in self.limits.items() if test in _HOLDS)
        item = self._on_bound(self.rounded(item))
        return all(holds(item, limit) for holds, limit in tests)

    def _on_bound(self, item: Scalar) -> Scalar:
        if isinstance(item, bool | str):
            return item
        return next(
            (bound for bound in self.bounds if math.isclose(item, bound, rel_tol=RELATIVE_TOLERANCE)), item
        )

    def lacking(self, value: Value) -> list[Scalar]:
        found = [plain(item) for item in _items(value)]
        return [item for item in _items(self.limits.get("includes", [])) if plain(item) not in found]

    def close_to(self, value: Value) -> bool:
        """Within a tenth of a limit. A share that must be high is measured by what it falls short of 100."""
        if isinstance(value, bool | str | list) or self.unit in (None, "count", "bits"):
            return False
        scales = ((min(b, 100 - b) if self.unit == "%" else b, abs(value - b)) for b in self.bounds)
        return any(distance < CLOSE * scale for scale, distance in scales)

    def rounding_decides(self, value: Value) -> bool:
        return self.met_by(value) != replace(self, rounding="none").met_by(value)

    def rounded(self, item: Scalar) -> Scalar:
        if isinstance(item, bool | str):
            return item
        if self.rounding == "none" or self.places is None:
            return snap(item)
        # A contract may state a limit more finely than the text prints it.
        finest = (-int(Decimal(repr(bound)).as_tuple().exponent) for bound in self.bounds)
        return round_decimal(item, max([self.places, *finest]), self.rounding)

    @property
    def bounds(self) -> list[float]:
        numeric = (limit for test, limit in self.limits.items() if test in NUMERIC_TESTS)
        return [limit for limit in numeric if isinstance(limit, int | float)]

    @property
    def test(self) -> str | None:
        return "between" if len(self.bounds) > 1 else next(iter(self.limits), None)

    @property
    def limit(self) -> Scalar | None:
        if len(self.limits) != 1:
            return self.words if self.limits else None
        (limit,) = self.limits.values()
        return show(limit) if isinstance(limit, list) else limit

    @property
    def words(self) -> str:
        return " and ".join(self._phrase(*test) for test in self.limits.items()) or NO_LIMIT

    def _phrase(self, test: str, limit: Value) -> str:
        if (test, limit, self.unit) == ("at_most", 0, "count"):
            return "none"
        if test == "matches" and re.fullmatch(r"[\w -]+", str(limit)):
            return str(limit)
        if test == "matches" and self.in_words:
            return self.in_words
        lone = test == "one_of" and len(_items(limit)) == 1
        return f"{'' if lone else _WORDS[test]} {show(limit, self.unit)}".strip()
