"""YAML and JSON files as plain data that remembers its lines.

PyYAML's own constructor reads `NO` as false and `010` as eight, lets a repeated key win and expands
aliases without bound, so the data is built here from the parser's events.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from ..specs.errors import InputError
from .text import read_text

Location = tuple[str | int, ...]

MAX_BYTES = 2_000_000
MAX_VALUES = 100_000
MAX_DEPTH = 32
_CHARACTERS_PER_VALUE = 100
"""Long text counts as many values, or aliases could repeat it into gigabytes."""

_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_SPACING = re.compile(r"(?:^|(?<=[:,-]))[ \xa0]+|\xa0(?=:)", re.MULTILINE)
_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]{1,2})?")


@dataclass
class Document:
    """The data of a YAML or JSON file, with the line of each value."""

    path: Path
    data: Any = None
    lines: dict[Location, int] = field(default_factory=dict)
    spellings: dict[Location, str] = field(default_factory=dict)
    """Unquoted numbers as they were typed, for places where text is wanted: `3.10` is not `3.1`."""

    def at(self, *location: str | int) -> str:
        """File and line of a value, or of the nearest thing around it."""
        while location and location not in self.lines:
            location = location[:-1]
        return f"{self.path}, line {self.lines.get(location, 1)}"

    def part(self, data: Any, *location: str | int) -> "Document":
        """`data` as a document of its own, with the lines and spellings of what stands at `location`."""
        depth = len(location)
        lines = {at[depth:]: line for at, line in self.lines.items() if at[:depth] == location}
        spellings = {at[depth:]: text for at, text in self.spellings.items() if at[:depth] == location}
        return Document(self.path, data, lines, spellings)


def read_document(path: Path) -> Document:
    """Read a YAML or JSON file within the size limits. Raises InputError with the line of a fault."""
    # Text that was pasted from an e-mail or a web page is laid out with no-break spaces.
    text = _SPACING.sub(lambda found: " " * len(found[0]), read_text(path, limit=MAX_BYTES))
    events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        return _Builder(path, events).build()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{path}, line {line}: not valid YAML ({error.problem}). {_cure(error)}") from None
    except yaml.YAMLError:
        raise InputError(f"{path}: it holds control characters. Save it as plain UTF-8 text.") from None


def _cure(error: yaml.MarkedYAMLError) -> str:
    if "escape" in (error.problem or "") or "hex" in (error.problem or ""):
        return "Write a Windows path in single quotes, or with no quotes."
    return "Indent with spaces, not tabs, and quote text that holds ': ' or '#'."


class _Builder:
    def __init__(self, path: Path, events: Iterator[yaml.Event]) -> None:
        self.document = Document(path)
        self.events = events
        self.anchored: dict[str, tuple[Any, int]] = {}
        self.size = 0

    def build(self) -> Document:
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                data = self._value(next(self.events), ())
                if data is not None and self.document.data is not None:
                    raise self._fault(event, "a second document starts here. Remove the '---'.")
                self.document.data = self.document.data if data is None else data
        return self.document

    def _value(self, event: yaml.Event, location: Location) -> Any:
        self.document.lines.setdefault(location, _line(event))
        self._check_depth(event, len(location))
        size_before = self.size
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchored:
                raise self._fault(
                    event, f"'*{event.anchor}' names no anchor. Quote text that starts with '*'."
                )
            value, size = self.anchored[event.anchor]
            self._grow(event, size)
            self._check_depth(event, len(location) + _depth(value))
            return value
        self._grow(event, 1 + len(getattr(event, "value", "")) // _CHARACTERS_PER_VALUE)
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, location)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._value(item, (*location, index)) for index, item in enumerate(self._members())]
        else:
            value = self._mapping(location)
        if anchor := getattr(event, "anchor", None):
            self.anchored[anchor] = value, self.size - size_before
        return value

    def _members(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, location: Location) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key in self._members():
            if not isinstance(key, yaml.ScalarEvent):
                raise self._fault(key, "a key must be plain text.")
            if key.value in mapping:
                raise self._fault(key, f"'{key.value}' is given twice. Keep one.")
            self._grow(key, len(key.value) // _CHARACTERS_PER_VALUE)
            self.document.lines[(*location, key.value)] = _line(key)
            mapping[key.value] = self._value(next(self.events), (*location, key.value))
        return mapping

    def _scalar(self, event: yaml.ScalarEvent, location: Location) -> Any:
        text = event.value
        if event.style or event.tag:
            return text
        if text.lower() in _WORDS:
            return _WORDS[text.lower()]
        for pattern, number in ((_INTEGER, int), (_DECIMAL, float)):
            if pattern.fullmatch(text):
                self.document.spellings[location] = text
                return number(text)
        return text

    def _check_depth(self, event: yaml.Event, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self._fault(event, f"nested more than {MAX_DEPTH} deep. Flatten it.")

    def _grow(self, event: yaml.Event, size: int) -> None:
        self.size += size
        if self.size > MAX_VALUES:
            raise self._fault(event, f"more than {MAX_VALUES:,} values, counting aliases. Split the file.")

    def _fault(self, event: yaml.Event, problem: str) -> InputError:
        return InputError(f"{self.document.path}, line {_line(event)}: {problem}")


def _depth(value: Any) -> int:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return max((1 + _depth(item) for item in inner), default=0)


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1
