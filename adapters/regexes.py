"""Regular expressions from rule sets, in Python's syntax and bounded in size and time."""

import re
import warnings
from dataclasses import dataclass
from functools import lru_cache
from re import _parser  # type: ignore[attr-defined]
from typing import TYPE_CHECKING, Any

from ..specs.errors import InputError, LidarcheckError

if TYPE_CHECKING:
    import regex

MAX_CHARACTERS = 2000
MAX_PARTS = 20_000
"""With every counted repeat written out, as `regex` does when it compiles."""
MAX_SECONDS = 0.5


class SlowExpressionError(LidarcheckError):
    """A rule set's pattern takes too long. It is no InputError, so that no delivered file is blamed."""


@dataclass(frozen=True)
class Expression:
    """A regular expression, checked when it is made and matched with a time limit."""

    pattern: str
    ignore_case: bool = False

    def __post_init__(self) -> None:
        _compiled(self.pattern, self.ignore_case)

    def groups(self, text: str) -> dict[str, str] | None:
        """The named groups that hold text, or None unless the whole of `text` matches."""
        try:
            match = _compiled(self.pattern, self.ignore_case).fullmatch(text, timeout=MAX_SECONDS)
        except (TimeoutError, MemoryError):
            raise SlowExpressionError(
                f"The rule set's pattern '{self.pattern[:80]}' takes more than {MAX_SECONDS} s on "
                f"'{text[:80]}'. Write it without a repeat inside a repeat."
            ) from None
        return {name: part for name, part in match.groupdict().items() if part} if match else None

    def matches(self, text: str) -> bool:
        return self.groups(text) is not None


@lru_cache(maxsize=512)
def _compiled(pattern: str, ignore_case: bool) -> "regex.Pattern[str]":
    import regex  # slow to import, and few commands match anything

    too_large = InputError(f"the pattern '{pattern[:80]}' is too long, or repeats too much. Simplify it.")
    if len(pattern) > MAX_CHARACTERS:
        raise too_large
    try:
        with warnings.catch_warnings(action="ignore"):
            if _parts(_parser.parse(pattern)) > MAX_PARTS:
                raise too_large
            return regex.compile(pattern, regex.IGNORECASE if ignore_case else 0)
    except (OverflowError, RecursionError):
        raise too_large from None
    except (re.error, regex.error, ValueError) as error:
        raise InputError(f"'{pattern[:80]}' is not a regular expression ({error}).") from None


def _parts(node: Any) -> int:
    if not isinstance(node, tuple | list | _parser.SubPattern):
        return 0
    if isinstance(node, tuple) and getattr(node[0], "name", "").endswith("_REPEAT"):
        least, _, inner = node[1]
        return int(least + 1) * _parts(inner)
    return 1 + sum(map(_parts, node))
