"""Trajectories as XML. The BIS draft names the fields and not their nesting, so any nesting will do."""

import math
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import TextIO
from xml.etree.ElementTree import ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ...specs.errors import InputError
from .field_names import find_roles
from .model import ROLES, Floats, NotATrajectoryError, Records

Record = dict[str, float]
_PIECE = 1 << 18
_DEEPEST = 100
_MAX_FIELDS = 200


def open_xml(stream: TextIO, path: Path) -> Records:
    """Find the fields of an XML trajectory, and return its records as a stream."""
    batches = _batches(stream, path)
    first = next(batches, [])
    # Only the opening is searched, so that a large file of something else is soon passed over.
    names = next((names for names in dict.fromkeys(map(tuple, first[::-1])) if find_roles(names)), None)
    if names is None:
        raise NotATrajectoryError(f"{path.name} holds no records with a Time, a Latitude and a Longitude.")
    headings = find_roles(names)
    keys = [names[headings[role].column] if role in headings else "" for role in ROLES]
    return Records(names, headings, (_array(batch, keys) for batch in chain([first], batches)))


def _array(batch: list[Record], keys: list[str]) -> Floats:
    return np.array([[record.get(key, math.nan) for key in keys] for record in batch]).reshape(-1, len(keys))


def _batches(stream: TextIO, path: Path) -> Iterator[list[Record]]:
    collector = _Collector()
    parser = DefusedXMLParser(target=collector)
    try:
        piece = stream.read(_PIECE).lstrip()
        while piece:
            parser.feed(piece)
            if not (piece := stream.read(_PIECE)):
                parser.close()
            yield collector.records
            collector.records = []
    except DefusedXmlException as error:
        raise InputError(
            f"{path.name} declares XML entities, which are not read. Export it again."
        ) from error
    except ParseError as error:
        raise InputError(f"{path.name} is not valid XML ({error}). Export it again.") from error


class _Collector:
    """Gathers the numbers of elements and attributes, without building a tree.

    A record ends with the element that holds its time, or else when a field comes again.
    """

    def __init__(self) -> None:
        self.records: list[Record] = []
        self._record: Record = {}
        self._text = ""
        self._depth = 0
        self._record_depth = -1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._text = ""
        if self._depth > _DEEPEST:
            raise ParseError(f"elements are nested more than {_DEEPEST} deep")
        for name, text in attributes.items():
            self._add(name, text)

    def data(self, text: str) -> None:
        self._text = (self._text + text).strip()[:100]

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._text:
            self._add(tag, self._text)
            self._text = ""
        elif self._depth < self._record_depth:
            self.close()

    def close(self) -> None:
        if self._record:
            self.records.append(self._record)
        self._record, self._record_depth = {}, -1

    def _add(self, name: str, text: str) -> None:
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        name = name.rpartition("}")[2]
        if name in self._record or len(self._record) >= _MAX_FIELDS:
            self.close()
        if name.lower() == "time":
            self._record_depth = self._depth
        self._record[name] = value
