"""A sheet's rows as XML, and their way into the file that openpyxl writes.

openpyxl does all the rest. It makes several objects for each cell, which took most of a workbook's time.
"""

import math
import re
from collections.abc import Iterable, Mapping
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

_SHEET_DATA = re.compile(rb"<sheetData ?/>|<sheetData>.*</sheetData>", re.DOTALL)
# Excel reads _x0041_ as 'A', and tiles do have names such as tile_x0450_y5400.
_INSIDE_AN_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{1,4}_)")


def cell_xml(reference: str, style: int, value: str | float | None) -> str:
    """Return a cell that holds printable text, a number or nothing. Text is never a formula."""
    start = f'<c r="{reference}" s="{style}"'
    if isinstance(value, str) and value:
        runs = _INSIDE_AN_ESCAPE.split(value) if "_x" in value else [value]
        text = _text(value) if len(runs) == 1 else "".join(f"<r>{_text(run)}</r>" for run in runs)
        return f'{start} t="inlineStr"><is>{text}</is></c>'
    if value is None or isinstance(value, str) or not math.isfinite(value):
        return f"{start}/>"
    return f"{start}><v>{value:.16g}</v></c>"


def _text(text: str) -> str:
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f"<t>{escaped}</t>" if text == text.strip() else f'<t xml:space="preserve">{escaped}</t>'


def row_xml(number: int, height: float, cells: Iterable[str]) -> str:
    """Return a row of a fixed height, in points."""
    return f'<row r="{number}" ht="{height:.16g}" customHeight="1">{"".join(cells)}</row>'


def with_rows(workbook: bytes, rows: Mapping[str, Iterable[str]]) -> bytes:
    """Return the workbook with these rows in place of its own. `rows` is keyed by a sheet's path in it."""
    content = BytesIO()
    with ZipFile(BytesIO(workbook)) as source, ZipFile(content, "w", ZIP_DEFLATED) as target:
        for member in source.infolist():
            data = source.read(member)
            if member.filename in rows:
                before, after = _SHEET_DATA.split(data)
                data = before + f"<sheetData>{''.join(rows[member.filename])}</sheetData>".encode() + after
            target.writestr(member, data)
    return content.getvalue()
