"""Sheets that are written row by row, and come out sized, filterable and ready to print."""

import re
from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import accumulate

from openpyxl import Workbook
from openpyxl.chart._chart import ChartBase
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from ..safe_text import one_line
from . import sizing
from .cells import CellStyle, CellWriter, Content, Entry, entry
from .sheet_xml import row_xml, with_rows

HEADER = CellStyle(bold=True, colour="FFFFFF", fill="1F3A5F")
_TITLE = CellStyle(size=14, bold=True, colour="1F3A5F", ruled=False)
_HEADING = _TITLE._replace(size=12)
_PROSE = CellStyle(ruled=False)
_LONGEST_NAME = 31
_FILTER_BUTTON = 3
_MIN_SHEET_WIDTH = 150
_POINTS_PER_UNIT = 5.25
_POINTS_PER_CENTIMETRE = 28.35
_PAGE_SHAPE = 0.68
"""Printable height over width, on A4 or Letter in landscape, whichever is less."""


class Book:
    """A workbook whose sheets get legal, distinct names and one footer."""

    def __init__(self, footer: str) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self._writer = CellWriter(self.workbook)
        self._footer = footer
        self._sheets: list[Sheet] = []

    def add(self, name: str) -> "Sheet":
        worksheet = self.workbook.create_sheet(self._free_name(name))
        _set_up_page(worksheet, self._footer)
        self._sheets.append(Sheet(worksheet, self._writer))
        return self._sheets[-1]

    def content(self) -> bytes:
        """Return the bytes of the file."""
        for sheet in self._sheets:
            sheet.mark_extent()
        self.workbook.save(bare := BytesIO())
        return with_rows(bare.getvalue(), {s.worksheet.path[1:]: s.xml_rows for s in self._sheets})

    def _free_name(self, wanted: str) -> str:
        legal = re.sub(r"[\\/?*\[\]:'\U00010000-\U0010ffff]", " ", one_line(wanted)).strip() or "Sheet"
        taken = {"history", *(name.lower() for name in self.workbook.sheetnames)}  # Excel keeps History
        name, copy = legal[:_LONGEST_NAME].rstrip(), 1
        while name.lower() in taken:
            copy += 1
            name = f"{legal[: _LONGEST_NAME - len(f' ({copy})')]} ({copy})"
        return name


def _set_up_page(worksheet: Worksheet, footer: str) -> None:
    worksheet.sheet_view.showGridLines = False
    worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup = worksheet.page_setup
    setup.orientation, setup.paperSize, setup.fitToWidth, setup.fitToHeight = "landscape", 9, 1, 0
    worksheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.65, footer=0.3)
    parts = worksheet.oddFooter
    assert parts is not None
    # '&' starts a code, and a whole footer may have 255 characters.
    texts = one_line(footer)[:90].replace("&", "&&"), "&A", "Page &P of &N"
    for part, text in zip((parts.left, parts.center, parts.right), texts, strict=True):
        part.text, part.font = text, "Arial,Regular"


def fitted(headers: Sequence[str], rows: Sequence[Sequence[Entry]], most: float = 50) -> list[float]:
    """Widths for the content of each column. A header may wrap, but not inside a word."""
    widths = []
    for index, header in enumerate(headers):
        words = (sizing.width(Entry(word, HEADER)) + _FILTER_BUTTON for word in header.split())
        longest = sorted((row[index] for row in rows), key=lambda item: -len(item.text))[:20]
        widths.append(max(9, *words, min(most, max(map(sizing.width, longest), default=0))))
    return widths


def link_width(texts: Iterable[str]) -> float:
    """Return a column width that holds these links whole, since LibreOffice does not wrap a link."""
    return max([11, *(sizing.width(Entry(text)) for text in texts)])


def _header_over(name: str, column: Iterable[Entry]) -> Entry:
    first = next((item for item in column if item.value is not None), Entry(None))
    return Entry(name, HEADER._replace(align=first.look.align))


def _placed(contents: Sequence[Content], spans: Sequence[int]) -> list[tuple[Entry, int, int]]:
    """Each entry with its first column and the number of columns that it takes."""
    spans = spans or [1] * len(contents)
    return list(zip(map(entry, contents), accumulate(spans, initial=1), spans, strict=False))


class Sheet:
    """A worksheet that is filled from the top, a row at a time."""

    def __init__(self, worksheet: Worksheet, writer: CellWriter) -> None:
        self.worksheet, self._writer = worksheet, writer
        self._widths: list[float] = []
        self._printed = 0
        self._page_used = 0.0
        self._last_column = 1
        self.rows = 0
        self.xml_rows: list[str] = []

    @property
    def name(self) -> str:
        return self.worksheet.title

    def columns(self, widths: Sequence[float], unprinted: Sequence[float] = ()) -> None:
        """Unprinted columns are for filtering. A narrow table gets an empty one, to give its title room."""
        spare = _MIN_SHEET_WIDTH - sum(widths)
        self._widths = [*widths, *(unprinted or ([spare] if spare > 0 else []))]
        self._printed = len(self._widths) - len(unprinted)
        for index, width in enumerate(self._widths, 1):
            self.worksheet.column_dimensions[get_column_letter(index)].width = width

    def title(self, text: str) -> None:
        self.row([Entry(text, _TITLE)], [self._printed])

    def prose(self, text: str) -> None:
        self.row([Entry(text, _PROSE)], [self._printed])

    def heading(self, text: str, needs: float = 120) -> None:
        """It starts a new page rather than stand at the foot of one."""
        self.row([])
        if self._page_used > self._page_height - needs:
            self._break_page()
        self.row([Entry(text, _HEADING)], [self._printed])

    def header(self, names: Iterable[str], spans: Sequence[int] = ()) -> None:
        self.row([Entry(name, HEADER) for name in names], spans)

    def row(self, contents: Sequence[Content], spans: Sequence[int] = ()) -> None:
        self.rows += 1
        placed = _placed(contents, spans)
        cells = [xml for item, column, span in placed for xml in self._cells(item, column, span)]
        self._last_column = max(self._last_column, len(cells))
        self._end_row(self._height(placed), cells)

    def mark_extent(self) -> None:
        """Tell the worksheet how far its cells reach, since some readers stop there."""
        self.worksheet.cell(1, 1)
        self.worksheet.cell(max(1, self.rows), self._last_column)

    def section(
        self, title: str, headers: Sequence[str], rows: Sequence[Sequence[Content]], spans: Sequence[int]
    ) -> None:
        """One of several tables on a sheet, left out if it has no rows.

        A sheet can repeat only one header in print, so a section breaks its own pages and repeats its own.
        """
        if rows:
            # A short list without headers would be a riddle on a second page, so it stays whole.
            whole = 0 if headers else 25 + sum(self._height(_placed(row, spans)) for row in rows)
            self.heading(title, needs=whole if 0 < whole < self._page_height * 0.6 else 120)
        for index, row in enumerate(rows):
            overflows = index > 0 and self._page_used + self._height(_placed(row, spans)) > self._page_height
            if overflows:
                self._break_page()
            if headers and (index == 0 or overflows):
                self.header(headers, spans)
            self.row(row, spans)

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[Content]], band: int = 0, frozen: bool = True
    ) -> int:
        """The sheet's main table, under `band` more header rows. Gives the number of its first row."""
        cells = [[entry(content) for content in row] for row in rows]
        columns = [[row[index] for row in cells] for index in range(len(headers))]
        self.row([_header_over(name, column) for name, column in zip(headers, columns, strict=True)])
        top = self.rows
        for row in cells:
            self.row(row)
        self.worksheet.auto_filter.ref = f"A{top}:{get_column_letter(len(headers))}{self.rows}"
        self.worksheet.print_title_rows = f"{top - band}:{top}"
        if frozen:
            self.worksheet.freeze_panes = f"A{top + 1}"
        if self._printed < len(self._widths):
            self.worksheet.print_area = f"A1:{get_column_letter(self._printed)}{self.rows}"
        return top + 1

    def charts(self, charts: Sequence[ChartBase]) -> None:
        """One to a column, in a row of their own, which no page break cuts."""
        height = max(chart.height for chart in charts) * _POINTS_PER_CENTIMETRE + 12
        if self._page_used + height > self._page_height:
            self._break_page()
            self.row([])  # or the charts' top edge prints on the page before
        self.rows += 1
        self._end_row(height, [])
        for column, chart in enumerate(charts, 1):
            self.worksheet.add_chart(chart, f"{get_column_letter(column)}{self.rows}")

    def _height(self, placed: list[tuple[Entry, int, int]]) -> float:
        widths = [0, *self._widths]
        return max((sizing.height(item, sum(widths[at : at + span])) for item, at, span in placed), default=8)

    def _end_row(self, height: float, cells: list[str]) -> None:
        self.xml_rows.append(row_xml(self.rows, height, cells))
        self._page_used += height

    def _cells(self, item: Entry, column: int, span: int) -> list[str]:
        cells = [self._writer.xml(self.worksheet, f"{get_column_letter(column)}{self.rows}", item)]
        if span > 1:
            blank = Entry(None, item.look)
            for covered in range(column + 1, column + span):
                cells.append(
                    self._writer.xml(self.worksheet, f"{get_column_letter(covered)}{self.rows}", blank)
                )
            # Not `merge_cells`, which compares each new range with all the earlier ones.
            merged = CellRange(None, column, self.rows, column + span - 1, self.rows)
            self.worksheet.merged_cells.ranges.add(merged)
        return cells

    @property
    def _page_height(self) -> float:
        return sum(self._widths[: self._printed]) * _POINTS_PER_UNIT * _PAGE_SHAPE

    def _break_page(self) -> None:
        self.worksheet.row_breaks.append(Break(self.rows))
        self._page_used = 0
