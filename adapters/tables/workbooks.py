"""The sheets of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...specs.errors import InputError
from ..archives import unzip
from .table import MAX_CELLS, MAX_ROWS, Table, gather_rows, too_large

MAX_UNPACKED_BYTES = 100_000_000
_LAST_EXCEL_ROW = 2**20
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")


def parse_workbook(data: bytes, path: Path, sheet: str | None) -> list[Table]:
    """Parse the named sheet, or every visible one, into tables."""
    import openpyxl

    checked = _checked(data, path)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
            return [
                Table(path, gather_rows(path, _rows(chosen, path)), "sheet", chosen.title)
                for chosen in _choose(book.worksheets, path, sheet)
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged part.
        raise InputError(f"{path} is not a readable XLSX workbook. Save it again as XLSX or CSV.") from error


def _checked(data: bytes, path: Path) -> io.BytesIO:
    """A copy of the XML parts alone, so that openpyxl meets nothing that was not bounded here."""
    parts = unzip(data, path, MAX_UNPACKED_BYTES, lambda name: name.endswith((".xml", ".rels")))
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name, part in parts.items():
            if b"<!DOCTYPE" in part.replace(b"\0", b""):
                raise InputError(f"{path} declares XML entities, which no workbook needs. Save it again.")
            if part.count(b"</c></row>") > MAX_ROWS or part.count(b"</c>") > MAX_CELLS:
                raise too_large(path)
            archive.writestr(name, _transitional(part))
    return copy


def _transitional(part: bytes) -> bytes:
    """Excel's Strict Open XML has the same cells under other namespaces, which openpyxl does not know."""
    part = part.replace(b' conformance="strict"', b"")
    return _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)


def _choose(sheets: list[Any], path: Path, name: str | None) -> list[Any]:
    if name is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if named := [sheet for sheet in sheets if sheet.title.strip().casefold() == name.strip().casefold()]:
        return named[:1]
    titles = ", ".join(sheet.title for sheet in sheets)
    raise InputError(f"{path} has no sheet '{name}'. Choose from: {titles}.")


def _rows(sheet: Any, path: Path) -> Iterator[tuple[int, list[object]]]:
    # Many programs write a wrong sheet size, which read-only mode would trust.
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > _LAST_EXCEL_ROW:
            raise too_large(path)
        if cells:
            yield number, [_value(cell) for cell in cells]


def _value(cell: Any) -> object:
    """A cell that shows 95% holds 0.95, and is given as it shows."""
    if type(cell.value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return f"{cell.value * 100:.12g}%"
    return cell.value
