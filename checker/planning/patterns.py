"""Tells whether two naming conventions have no name in common, by comparing their finite automata."""

import re
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from itertools import product
from typing import Any

MAX_SECONDS = 5.0
"""Of processor time, for one pattern. The automaton of one such as `.*a.{30}` is too large to build."""

_CLASS = r"\[\^?\]?(?:\\.|[^\]\\])*\]"
_INSIDE = rf"(?:\\.|{_CLASS}|[^()\[\\])"
# An anchor or a lookaround, with groups one deep. Sets and other escapes are matched only to be kept.
_ASSERTION = re.compile(
    rf"(?P<kept>{_CLASS}|\\[^AZbB])|[$^]|\\[AZbB]|\(\?<?[!=](?:{_INSIDE}|\({_INSIDE}*\))*\)"
)
# Counting up to ten or more multiplies the states, and seldom tells two conventions apart.
_HIGH_CEILING = re.compile(rf"(?P<kept>{_CLASS}|\\.)|(?P<floor>\{{\d*,)\d\d+(?=\}})")


def disjoint(first: Iterable[str], second: Iterable[str]) -> bool:
    """Whether no name matches one of the first and one of the second. False where that cannot be told."""
    return all(_apart(*sorted(pair)) for pair in product(first, second))


@cache
def _apart(first: str, second: str) -> bool:
    if first == second:
        return False
    one, other = _automaton(first), _automaton(second)
    # Not the library's `isdisjoint`, which loses the paths that return to the first state.
    return one is not None and other is not None and (one & other).empty()


@cache
def _automaton(pattern: str) -> Any:
    """Of a looser pattern, so that what is disjoint from it is surely disjoint from this one."""
    import interegular

    plain = _HIGH_CEILING.sub(r"\g<kept>\g<floor>", _ASSERTION.sub(r"\g<kept>", pattern))
    # The library takes \w and \d for ASCII, and misreads lookarounds and possessive repeats.
    if not plain.isascii() or re.search(r"\(\?<?[!=]|[*+?}]\+", plain):
        return None
    built = []

    def build() -> None:
        with suppress(Exception):  # it refuses backreferences and the like in several ways
            built.append(interegular.parse_pattern(plain).to_fsm())

    thread = threading.Thread(target=build, daemon=True)
    deadline = time.process_time() + MAX_SECONDS
    thread.start()
    while thread.is_alive() and time.process_time() < deadline:
        thread.join(0.05)
    return built[0] if built else None
