"""Proves that no text matches two regular expressions.

Each becomes an automaton that accepts at least what the expression does, so a proof is never wrong.
The libraries that do this refuse the lookaheads that name patterns use; here they are skipped.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import count, product
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

_ASCII = frozenset(map(chr, range(128)))
_OTHER = "other"
"""Stands for every character beyond ASCII."""
_ANYTHING = _ASCII | {_OTHER}
_MAX_REPEATS = 24
_MAX_STATES = 2000


def disjoint(first: Iterable[str], second: Iterable[str]) -> bool:
    """Whether no text matches one of the first and one of the second. False where that cannot be told."""
    try:
        return not _meet(_Automaton(first), _Automaton(second))
    except (re.error, OverflowError, RecursionError):
        return False


class _Automaton:
    """State 0 is the start, and state 1 accepts."""

    def __init__(self, patterns: Iterable[str]) -> None:
        self.steps: defaultdict[int, list[tuple[frozenset[str], int]]] = defaultdict(list)
        self.skips: defaultdict[int, list[int]] = defaultdict(list)
        self._numbers = count(2)
        for pattern in patterns:
            parsed = _parser.parse(pattern)
            self.skips[self._sequence(parsed, 0, parsed.state.flags)].append(1)

    def _state_after(self, *states: int) -> int:
        if (new := next(self._numbers)) > _MAX_STATES:
            raise OverflowError
        for state in states:
            self.skips[state].append(new)
        return new

    def _sequence(self, items: Any, state: int, flags: int) -> int:
        for operation, operand in items:
            state = self._item(operation, operand, self._state_after(state), flags)
        return state

    def _item(self, operation: Any, operand: Any, start: int, flags: int) -> int:
        match operation.name:
            case "AT" | "ASSERT" | "ASSERT_NOT":
                return start
            case "SUBPATTERN":
                return self._sequence(operand[3], start, (flags | operand[1]) & ~operand[2])
            case "BRANCH":
                return self._state_after(*(self._sequence(branch, start, flags) for branch in operand[1]))
            case "MAX_REPEAT" | "MIN_REPEAT":
                return self._repeat(*operand, start=start, flags=flags)
            case "LITERAL" | "NOT_LITERAL" | "IN" | "ANY":
                end = self._state_after()
                self.steps[start].append((_characters(operation, operand, flags), end))
                return end
        self.steps[start].append((_ANYTHING, start))  # such as a backreference
        return start

    def _repeat(self, least: int, most: int, items: Any, *, start: int, flags: int) -> int:
        ends = [start]
        for _ in range(most if most <= _MAX_REPEATS else min(least, _MAX_REPEATS)):
            ends.append(self._sequence(items, ends[-1], flags))
        if most <= _MAX_REPEATS:
            return self._state_after(*ends[least:])
        loop = self._state_after(ends[-1])
        self.skips[self._sequence(items, loop, flags)].append(loop)
        return loop


def _characters(operation: Any, operand: Any, flags: int) -> frozenset[str]:
    if operation.name == "LITERAL" and operand < len(_ASCII) and not flags & re.IGNORECASE:
        return frozenset(chr(operand))
    single = _compiler.compile(_parser.SubPattern(_parser.State(), [(operation, operand)]), flags)
    characters = frozenset(filter(single.fullmatch, _ASCII))
    is_plain_set = (
        operation.name == "IN" and not flags & re.IGNORECASE and all(_is_ascii(*m) for m in operand)
    )
    return characters if is_plain_set else characters | {_OTHER}


def _is_ascii(kind: Any, member: Any) -> bool:
    highest = member[1] if kind.name == "RANGE" else member
    return kind.name in ("LITERAL", "RANGE") and highest < len(_ASCII)


def _meet(first: _Automaton, second: _Automaton) -> bool:
    seen, waiting = {(0, 0)}, [(0, 0)]
    while waiting and (1, 1) not in seen:
        a, b = waiting.pop()
        steps = product(first.steps[a], second.steps[b])
        following = {
            *((after, b) for after in first.skips[a]),
            *((a, after) for after in second.skips[b]),
            *((to_a, to_b) for (one, to_a), (other, to_b) in steps if one & other),
        }
        waiting += following - seen
        seen |= following
    return (1, 1) in seen
