"""Which of the wanted fields a table, layer or XML file has, and fills in."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ...specs.errors import InputError
from ..regexes import Expression
from ..tables import Row, Table, name_key, read_tables
from ..tables.delimited import parse_delimited
from ..text import decode
from ..vectors import VECTOR_SUFFIXES, read_layers
from ..xml import local_name, parse_xml
from .placeholders import is_placeholder

if TYPE_CHECKING:
    import pandas as pd

Patterns = Sequence[Expression]
Found = dict[Expression, str]
"""The first values of each field that is there. Blank where it has none, or only a placeholder."""
Fields = dict[str, str]

_HEAD_BYTES = 400_000
_ROWS_SEARCHED = 200
_VALUES_KEPT = 50
_BRACKETS = re.compile(r"[(\[].*?[)\]]")
_VALUE_HEADINGS = ("value", "values", "valeur", "valeurs")
_OTHER_HEADINGS = ("description", "definition", "unit", "units", "unite", "example", "exemple", "type")


def read_fields(path: Path, wanted: Patterns) -> Found:
    """Find the wanted fields in a table, layer or XML file. The fullest sheet or layer is used."""
    suffix = path.suffix.lower()
    if suffix in VECTOR_SUFFIXES:
        readings = [_matched(_layer_fields(layer.attributes), wanted) for layer in read_layers(path)]
    elif suffix == ".xml":
        readings = [_matched(_xml_fields(path), wanted)]
    else:
        is_workbook = suffix in (".xlsx", ".xls")
        tables = read_tables(path) if is_workbook else [parse_delimited(_head(path)[0], path)]
        readings = [_matched(fields, wanted) for table in tables for fields in _layouts(table, wanted)]
    return max(readings, key=lambda found: (len(found), sum(map(bool, found.values()))), default={})


def _names(pattern: Expression, text: str) -> bool:
    bare = _BRACKETS.sub("", text[:200]).strip(" :#")
    return any(pattern.matches(form) for form in (bare, re.sub(r"[\s-]+", "_", bare)))


def _joined(values: Iterable[str]) -> str:
    return "; ".join(islice((value.strip() for value in values if not is_placeholder(value)), _VALUES_KEPT))


def _matched(fields: Fields, wanted: Patterns) -> Found:
    matches = {each: [text for name, text in fields.items() if _names(each, name)] for each in wanted}
    return {pattern: _joined(texts) for pattern, texts in matches.items() if texts}


def _layer_fields(attributes: "pd.DataFrame") -> Fields:
    """Every feature must have a value."""
    fields = {}
    for name, values in attributes.items():
        texts = list(map(str, values.dropna().astype(str).unique()))
        fields[str(name)] = "" if values.isna().any() or any(map(is_placeholder, texts)) else _joined(texts)
    return fields


def _head(path: Path) -> tuple[str, bool]:
    """The start of a text file, and whether that is all of it. A trajectory runs to gigabytes."""
    try:
        with path.open("rb") as stream:
            data, whole = stream.read(_HEAD_BYTES), not stream.read(1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its access.") from error
    if whole:
        return decode(data, path), True
    if b"\0" not in data:  # cut between the characters of UTF-8
        data = data[: max(data.rfind(b"\n"), data.rfind(b">")) + 1]
    text = decode(data, path)
    return text[: text.rfind("\n") + 1] or text, False


def _xml_fields(path: Path) -> Fields:
    text, whole = _head(path)
    fields: Fields = {}
    for element in (parse_xml(text, path) if whole else _opening_of(text, path)).iter():
        for name, value in [(local_name(element), element.text or ""), *element.items()]:
            fields[name] = fields.get(name) or _joined([value])
    return fields


def _opening_of(text: str, path: Path) -> Element:
    """The root of an XML text that is cut off, with the elements that were read."""
    builder = TreeBuilder()
    try:
        DefusedXMLParser(target=builder).feed(text.lstrip())
        return builder.close()
    except (DefusedXmlException, ParseError) as error:
        raise InputError(f"{path} is not valid XML ({error}). Export it again.") from error


def _layouts(table: Table, wanted: Patterns) -> list[Fields]:
    """The table read with its names across the likeliest row, and down the likeliest column."""
    rows = table.rows[:_ROWS_SEARCHED]
    cells = []  # those that name a wanted field
    for index, row in enumerate(rows):
        for column in row.filled:
            if not row.is_number(column) and any(_names(pattern, row.text(column)) for pattern in wanted):
                cells.append((index, column))
    if not cells:
        return []
    indexes, columns = zip(*cells, strict=True)
    top = Counter(indexes).most_common(1)[0][0]
    side = Counter(columns).most_common(1)[0][0]
    across = {}
    for column in rows[top].filled:
        across[rows[top].text(column)] = _joined(row.text(column) for row in table.rows[top + 1 :])
    first_name = indexes[columns.index(side)]
    return [across, _down(rows, side, rows[:first_name])]


def _down(rows: Sequence[Row], side: int, above: Sequence[Row]) -> Fields:
    """Read a table whose field names run down the column `side`, under the rows `above`."""
    # A blank template has descriptions and units beside its names, and those are no values.
    value_columns, other_columns = set(), set()
    for row in above:
        for column in row.filled:
            key = name_key(row.text(column))
            if key in _VALUE_HEADINGS:
                value_columns.add(column)
            if key in _OTHER_HEADINGS:
                other_columns.add(column)

    def holds_values(column: int) -> bool:
        if value_columns:
            return column in value_columns
        return column > side and column not in other_columns

    fields = {}
    for row in rows:
        fields[row.text(side)] = _joined(map(row.text, filter(holds_values, row.filled)))
    return fields
