"""The one way a value gets into a cell: text stays text, and a number stays a number."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import quote_sheetname
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from ...specs.base import Value
from ...specs.wording import show, unit_text
from ..queries import is_number
from ..safe_text import printable
from .sheet_xml import cell_xml

_FONT = "Arial"
_MAX_CHARACTERS = 32_767
_CUT = " [cut short; see result.json]"


class CellStyle(NamedTuple):
    """The font, fill, alignment and number format of a cell."""

    size: int = 10
    bold: bool = False
    colour: str = "000000"
    fill: str | None = None
    align: Literal["left", "center", "right"] = "left"
    ruled: bool = True
    underlined: bool = False
    wrapped: bool = True
    number_format: str = "General"

    @property
    def indent(self) -> int:
        """Keeps numbers clear of the next column's text, and their header clear of its filter button."""
        return 2 if self.align == "right" else 0


PLAIN = CellStyle()


class Link(NamedTuple):
    """A row of a sheet that a cell links to."""

    sheet: str
    row: int = 1


class Entry(NamedTuple):
    """The value, style and link of one cell."""

    value: str | float | None
    look: CellStyle = PLAIN
    link: Link | None = None
    shown: str = ""
    """What a number looks like in its format, for sizing the cell."""

    @property
    def text(self) -> str:
        return printable(self.value) if isinstance(self.value, str) else self.shown

    def styled(self, **changes: object) -> "Entry":
        return self._replace(look=self.look._replace(**changes))  # type: ignore[arg-type]


Content = Entry | Value | None


def entry(content: Content, unit: str | None = None, apart_from: Iterable[float] = ()) -> Entry:
    """Make a cell of any content. A number shows the digits and unit that it has in every other report."""
    if isinstance(content, Entry):
        return content
    if not is_number(content):
        return Entry(show(content) or None)
    digits = show(content, None, apart_from)
    return number(content, len(digits.partition(".")[2]), grouped="," in digits, unit=unit)


def number(value: float, places: int, grouped: bool = False, unit: str | None = None) -> Entry:
    """Make a numeric cell with fixed decimals, and the unit in its number format."""
    suffix = f" {unit_text(unit)}".rstrip().replace(" °", "°")
    pattern = ("#,##0" if grouped else "0") + ("." + "0" * places if places else "")
    look = CellStyle(align="right", number_format=pattern + _literal(suffix))
    return Entry(value, look, shown=f"{value:{',' if grouped else ''}.{places}f}{suffix}")


def led_by(prefix: str, figure: Entry) -> Entry:
    """Add a prefix to a number's format, so that it reads '≤ 0.08 m' and is still 0.08."""
    pattern = figure.look.number_format
    signed = f"{_literal(prefix)}{pattern};{_literal(prefix + '-')}{pattern}"
    return figure.styled(number_format=signed)._replace(shown=prefix + figure.shown)


def linked(text: str, link: Link) -> Entry:
    """Make a cell that links to a row."""
    return Entry(text, CellStyle(colour="0B5394", underlined=True), link)


def lines(*parts: str | None) -> str:
    """Join the parts that are not empty, one to a line."""
    return "\n".join(filter(None, parts))


def _literal(text: str) -> str:
    return '"' + printable(text).replace('"', "'") + '"' if text else ""


class CellWriter:
    """Writes entries into cells, reusing their styles."""

    def __init__(self, workbook: Workbook) -> None:
        self._styles: dict[tuple[CellStyle, bool], int] = {}
        # Column widths are counted in the default font, and many machines lack openpyxl's Calibri.
        font = Font(_FONT, PLAIN.size)
        vars(workbook)["_fonts"] = IndexedList([font])
        vars(workbook)["_named_styles"]["Normal"].font = font

    def xml(self, worksheet: Worksheet, reference: str, item: Entry) -> str:
        """Return the XML of a cell, and give the worksheet its style and link."""
        value = _fitting(item.text) if isinstance(item.value, str) else item.value
        # The quote keeps it text when someone edits the cell.
        quoted = isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
        if (style := self._styles.get((item.look, quoted))) is None:
            model = Cell(worksheet, 1, 1)
            _apply(item.look, model)
            model.quotePrefix = quoted
            style = self._styles[item.look, quoted] = model.style_id
        if item.link:
            location = f"{quote_sheetname(item.link.sheet)}!A{item.link.row}"
            worksheet[reference].hyperlink = Hyperlink(ref=reference, location=location)
        return cell_xml(reference, style, value)


def _apply(look: CellStyle, cell: Cell) -> None:
    cell.font = Font(_FONT, look.size, look.bold, color=look.colour, u="single" if look.underlined else None)
    is_text = look.number_format == "General"
    cell.alignment = Alignment(
        look.align, "top", wrap_text=is_text and look.wrapped, indent=look.indent if is_text else 0
    )
    # A number is indented by its format, since LibreOffice drops the indent of some.
    cell.number_format = look.number_format + ("_W_)" if look.indent and not is_text else "")
    if look.fill:
        cell.fill = PatternFill("solid", fgColor=look.fill)
    if look.ruled:
        line = Side("thin", color="C8CDD2")
        cell.border = Border(left=line, right=line, top=line, bottom=line)


def _fitting(text: str) -> str:
    if len(text) <= _MAX_CHARACTERS // 2:
        return text
    units = text.encode("utf-16-le")  # Excel counts these, not characters
    if len(units) <= 2 * _MAX_CHARACTERS:
        return text
    return units[: 2 * (_MAX_CHARACTERS - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
