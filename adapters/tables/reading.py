"""Opening a table file by what it holds, whatever its name."""

from dataclasses import replace
from pathlib import Path

from ...specs.errors import InputError, UnsupportedFormatError
from ..archives import ZIP_SIGNATURE
from ..text import MAX_TEXT_BYTES, decode, read_bytes
from ..unsupported_formats import UNREAD_TABLES
from .delimited import parse_delimited
from .table import Table
from .workbooks import parse_workbook

_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_tables(path: Path, *, sheet: str | None = None, encoding: str | None = None) -> list[Table]:
    """Read a text file's one table, a workbook's named sheet, or else all its visible, filled sheets."""
    data = read_bytes(path, MAX_TEXT_BYTES)
    if data.startswith(_OLD_OFFICE_SIGNATURE):
        raise UnsupportedFormatError(
            f"{path} is an old XLS workbook, or has a password. Save it as plain XLSX or CSV."
        )
    if data.startswith(ZIP_SIGNATURE) and path.suffix.lower() in (".ods", ".xlsb"):
        name = UNREAD_TABLES[path.suffix.lower()]
        raise UnsupportedFormatError(
            f"{path} is in the {name} format, which is not read. Save it as XLSX or CSV."
        )
    if data.startswith(ZIP_SIGNATURE):
        tables = parse_workbook(data, path, sheet)
    else:
        tables = [parse_delimited(decode(data, path, encoding), path)]
    if filled := [table for table in tables if table.rows]:
        return filled
    raise InputError(
        f"{path} is empty{f' on sheet {sheet!r}' if sheet else ''}. Check that it is the right file."
    )


def read_table(path: Path, *, sheet: str | None = None, encoding: str | None = None) -> Table:
    """Read one table. Of several sheets the first is taken, and the table's notes say so."""
    first, *others = read_tables(path, sheet=sheet, encoding=encoding)
    if not others:
        return first
    unread = ", ".join(f"'{table.sheet}'" for table in others)
    return replace(first, notes=(f"Sheet '{first.sheet}' of {path.name} was read, and not {unread}.",))
