"""Values measured elsewhere, such as in a vendor's report: a YAML, JSON or table file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..specs.base import Value
from ..specs.errors import InputError
from .tables import Row, Table, find_header, read_table
from .text import parse_number
from .validation import check_format
from .yaml_documents import read_document

FORMAT = 1
_COLUMNS = {
    "name": ("topic", "rule", "name", "parameter", "figure", "metric", "sujet"),
    "value": ("value", "measured", "declared", "result", "valeur"),
    "unit": ("unit", "units", "unité"),
}


@dataclass(frozen=True)
class StatedValue:
    """A value, and where it was written."""

    value: Value
    """A number with a unit is text, such as '7 cm'."""
    place: str
    """File and line, for messages."""


def read_values(path: Path) -> dict[str, StatedValue]:
    """Read values by topic, rule or declared parameter. Blank ones are left out."""
    values: dict[str, StatedValue] = {}
    is_document = path.suffix.lower() in (".yaml", ".yml", ".json")
    for name, stated in _from_document(path) if is_document else _from_table(read_table(path)):
        if (name := name.strip().lower()) in values:
            raise InputError(f"{stated.place}: '{name}' is given twice. Keep one.")
        values[name] = stated
    if version := values.pop("format", None):
        check_format(version.value, FORMAT, version.place)
    if not values:
        raise InputError(f"{path}: it holds no values. Write one on each line, such as 'nva-rmse: 0.07'.")
    return values


def _from_document(path: Path) -> Iterator[tuple[str, StatedValue]]:
    document = read_document(path)
    entries = document.data if isinstance(document.data, dict) else {}
    check_format(entries.get("format", FORMAT), FORMAT, document.at("format"))
    for name, value in entries.items():
        items = value if isinstance(value, list) else [value]
        if value is not None and not all(isinstance(item, bool | int | float | str) for item in items):
            raise InputError(f"{document.at(name)}: {name} must be a number, a text or a list of them.")
        if value is not None:
            yield name, StatedValue(value, document.at(name))


def _from_table(table: Table) -> Iterator[tuple[str, StatedValue]]:
    header = find_header(table, _COLUMNS)
    name, value, unit = (header.column(role) for role in _COLUMNS) if header else (0, 1, 2)
    if name is None or value is None:
        raise InputError(f"{table.place(table.rows[0])}: name its columns 'topic', 'value' and maybe 'unit'.")
    common_unit = next((h.unit for h in header.headings if h.column == value), None) if header else None
    for row in header.body() if header else table.rows:
        if row.text(value) and not row.text(0).startswith("#"):
            if not row.text(name):
                raise InputError(f"{table.place(row, name)}: the value has no name. Give its topic.")
            figure = _figure(table, row, value)
            own_unit = (row.text(unit) if unit is not None else "") or common_unit
            if own_unit and not isinstance(figure, bool | str):
                figure = f"{figure!r} {own_unit}"
            yield row.text(name), StatedValue(figure, table.place(row))


def _figure(table: Table, row: Row, column: int) -> bool | float | str:
    if isinstance(cell := row.cell(column), bool):
        return cell
    text = row.text(column)
    looks_numeric = row.is_number(column) or parse_number(text, ".") is not None
    number = table.number(row, column, "value") if looks_numeric else None
    return text if number is None else number
