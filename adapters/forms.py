"""Reads a filled-in form. A row that nobody touched is skipped; one that is half filled in is refused."""

import datetime
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from ..specs import form
from ..specs.base import Value
from ..specs.errors import InputError
from ..specs.project import Attestation, Waiver
from .tables import Row, Table, read_tables
from .validation import check_format, validate
from .yaml_documents import read_document

T = TypeVar("T")

_ANSWERS = dict.fromkeys(("yes", "true", "oui", "vrai"), True) | dict.fromkeys(
    ("no", "false", "non", "faux"), False
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[ T][\d:.]+)?")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_EXCEL_DAYS = range(32_874, 73_051)
"""1990 to 2099, so that a bare year is not taken for a day."""


@dataclass(frozen=True)
class FormEntry(Generic[T]):
    """One filled-in row, and where it stands."""

    key: str
    entry: T
    place: str
    """File, sheet and row."""


@dataclass(frozen=True)
class FilledForm:
    """The declared values, attestations and waivers of a form."""

    figures: list[FormEntry[Value]]
    """A number with a unit is text, such as '7 cm'."""
    attestations: list[FormEntry[Attestation]]
    waivers: list[FormEntry[Waiver]]


@dataclass(frozen=True)
class NamedRow:
    """A table row whose cells are read by their header."""

    table: Table
    row: Row
    columns: dict[str, int]

    def text(self, name: str) -> str:
        return self.row.text(self.columns[name])

    @property
    def place(self) -> str:
        return self.table.place(self.row)

    def require(self, names: Sequence[str]) -> None:
        if blank := [f"'{name}'" for name in names if not self.text(name)]:
            raise InputError(f"{self.place}: it lacks {' and '.join(blank)}. Complete the row, or clear it.")


def read_form(path: Path) -> FilledForm:
    """Read a filled-in workbook, or the JSON that report.html saves."""
    if path.suffix.lower() in (".json", ".yaml", ".yml"):
        return _read_answers(path)
    sheets = {str(table.sheet).strip().casefold(): table for table in read_tables(path)}
    _check_format(sheets.get(form.ABOUT.sheet.casefold()), path)
    return FilledForm(
        [_figure(line) for line in _lines(sheets, form.FIGURES, path) if line.text("Value")],
        [_attestation(line) for line in _lines(sheets, form.ATTESTATIONS, path) if _answered(line)],
        [_waiver(line) for line in _lines(sheets, form.WAIVERS, path) if any(map(line.text, line.columns))],
    )


def _read_answers(path: Path) -> FilledForm:
    answers = validate(read_document(path), form.Answers)
    return FilledForm(
        [FormEntry(key.strip().lower(), value, str(path)) for key, value in answers.declared.items()],
        [FormEntry(each.rule.strip().lower(), each, str(path)) for each in answers.attestations],
        [FormEntry(each.rule.strip().lower(), each, str(path)) for each in answers.waivers],
    )


def _check_format(about: Table | None, path: Path) -> None:
    rows = about.rows if about else ()
    label = form.ABOUT.columns[0]
    row = next((row for row in rows if label in row.cells), None)
    if not about or not row:
        raise InputError(
            f"{path}: not a lidarcheck form. Write one with 'lidarcheck form', and fill that in."
        )
    stated = (row.text(column) for column in row.filled if row.text(column) != label)
    check_format(next(stated, ""), form.FORMAT, about.place(row))


def _lines(sheets: dict[str, Table], layout: form.SheetLayout, path: Path) -> Iterator[NamedRow]:
    # A lost sheet may have held a 'not met', so it is no mere absence of answers.
    if not (table := sheets.get(layout.sheet.casefold())):
        raise InputError(f"{path}: the sheet '{layout.sheet}' is missing, hidden or empty. Restore it.")
    if (lines := lines_under(table, layout.columns)) is not None:
        return lines
    raise InputError(
        f"{path}, sheet '{layout.sheet}': no row has the headers {', '.join(layout.columns)}. Restore them."
    )


def lines_under(
    table: Table, names: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[NamedRow] | None:
    """Return the rows below the first row that has all these headers, or None if there is none."""
    for index, header in enumerate(table.rows):
        found = {header.text(column).casefold(): column for column in reversed(header.filled)}
        if all(name.casefold() in found for name in names):
            columns = {
                name: found[name.casefold()] for name in (*names, *optional) if name.casefold() in found
            }
            return (NamedRow(table, row, columns) for row in table.rows[index + 1 :])
    return None


def _figure(line: NamedRow) -> FormEntry[Value]:
    line.require(["Figure"])
    column = line.columns["Value"]
    value: Value = line.text("Value")
    if isinstance(line.row.cell(column), datetime.date):
        raise InputError(f"{line.place}: Excel took the value for a date. Type it again as a number or text.")
    if line.row.is_number(column) and (unit := line.text("Unit")):
        value = f"{line.table.number(line.row, column, 'Value')!r} {unit}"
    return FormEntry(line.text("Figure").lower(), value, line.place)


def _answered(line: NamedRow) -> bool:
    return any(map(line.text, form.ATTESTATIONS.columns[1:]))


def _attestation(line: NamedRow) -> FormEntry[Attestation]:
    line.require(form.ATTESTATIONS.columns)
    if (met := _ANSWERS.get(line.text("Met").casefold())) is None:
        raise InputError(f"{line.place}: 'Met' is '{line.text('Met')[:40]}'. Choose yes or no.")
    rule = line.text("Rule").lower()
    entry = Attestation(
        rule=rule, by=line.text("By"), date=date_in(line, "Date"), evidence=line.text("Evidence"), met=met
    )
    return FormEntry(rule, entry, line.place)


def date_in(line: NamedRow, name: str) -> datetime.date:
    """Read a date from a date cell, an Excel day number or YYYY-MM-DD. Raises InputError otherwise."""
    cell = line.row.cell(line.columns[name])
    if isinstance(cell, datetime.date):
        # A year typed into a date cell becomes a day in 1905.
        cell = float((cell - _EXCEL_EPOCH).days)
    if isinstance(cell, float) and int(cell) in _EXCEL_DAYS:
        return _EXCEL_EPOCH + datetime.timedelta(days=int(cell))
    if parts := _YEAR_FIRST.fullmatch(str(cell)):
        with suppress(ValueError):
            return datetime.date(*map(int, parts.groups()))
    raise InputError(f"{line.place}: '{line.text(name)[:40]}' is no clear date. Write it as YYYY-MM-DD.")


def _waiver(line: NamedRow) -> FormEntry[Waiver]:
    line.require(form.WAIVERS.columns)
    rule = line.text("Rule").lower()
    return FormEntry(rule, Waiver(rule=rule, by=line.text("By"), reason=line.text("Reason")), line.place)
