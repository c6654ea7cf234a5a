"""Excel's own charts, so that a reader can restyle them or copy them into a report."""

from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)
from openpyxl.worksheet.worksheet import Worksheet

from ...specs.wording import show
from ..safe_text import printable
from .cells import Content, number
from .chart_data import Plot
from .sheets import Sheet

# Light blue against dark vermilion, which neither colour blindness nor grey print merges.
_COLOURS = ("7FB2DC", "B23A00")
_COLUMN_WIDTH = 88
_MAX_LEVEL_LABELS = 14
_UPRIGHT = -90 * 60_000
_CENTIMETRES = 16, 9


def write_charts(sheet: Sheet, data: Sheet, plots: list[Plot]) -> None:
    """Put the charts on `sheet`, and their values on `data`."""
    sheet.columns([_COLUMN_WIDTH] * 2)
    sheet.title("Charts")
    sheet.prose(
        f"Their values are on the sheet '{data.name}'. Maps are in report.html and in the gis folder."
    )
    data.columns([22] * 4)
    data.title("Values behind the charts")
    charts = [_chart(plot, data.worksheet, _write_data(data, plot)) for plot in plots]
    for first in range(0, len(charts), 2):
        sheet.charts(charts[first : first + 2])


def _write_data(sheet: Sheet, plot: Plot) -> int:
    """Gives the row of its header. No header is repeated, since a chart needs one unbroken range."""
    columns = dict(plot.bars)
    if plot.limit is not None:
        columns[f"Limit {show(plot.limit)}"] = [plot.limit] * len(plot.labels)
    sheet.heading(plot.title.replace("\n", ": "))
    sheet.header(["Label", *columns])
    top = sheet.rows
    for label, *values in zip(plot.labels, *columns.values(), strict=True):
        figures: list[Content] = [
            None if v is None else number(v, plot.places).styled(align="left") for v in values
        ]
        sheet.row([label, *figures])
    return top


def _chart(plot: Plot, data: Worksheet, top: int) -> BarChart:
    def columns(first: int, count: int = 1, row: int = top) -> Reference:
        return Reference(data, first, row, first + count - 1, top + len(plot.labels))

    chart = BarChart(grouping="stacked", overlap=100, gapWidth=35, varyColors=False)
    chart.add_data(columns(2, len(plot.bars)), titles_from_data=True)
    chart.set_categories(columns(1, row=top + 1))
    for series, colour in zip(chart.series, _COLOURS, strict=False):
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
        series.invertIfNegative = False
    _label(chart, plot)
    if plot.limit is not None:
        line = LineChart(varyColors=False)
        line.add_data(columns(2 + len(plot.bars)), titles_from_data=True)
        dashes = LineProperties(solidFill="000000", w=19050, prstDash="dash")
        line.series[0].graphicalProperties = GraphicalProperties(ln=dashes)
        # A line through a single bar has no length.
        line.series[0].marker.symbol = "dash" if len(plot.labels) == 1 else "none"
        chart += line
    return chart


def _label(chart: BarChart, plot: Plot) -> None:
    chart.width, chart.height = _CENTIMETRES
    chart.roundedCorners = False
    chart.title = _title(plot.title, 11, bold=True)
    small = RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_letters(8)), endParaRPr=_letters(8))])
    for axis, words in ((chart.x_axis, plot.across), (chart.y_axis, plot.up)):
        axis.title, axis.txPr, axis.delete = _title(words, 9), small, False
    chart.x_axis.tickLblPos, chart.x_axis.tickLblSkip = "low", 1
    if len(plot.labels) > _MAX_LEVEL_LABELS:
        chart.x_axis.txPr = RichText(RichTextProperties(rot=_UPRIGHT), p=small.p)
    chart.y_axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="D9DDE1")))
    if len(plot.bars) == 1:
        chart.legend = None
    else:
        chart.legend.position, chart.legend.txPr = "b", small


def _letters(size: int, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(sz=size * 100, b=bold, latin=Font(typeface="Arial"))


def _title(words: str, size: int, bold: bool = False) -> Title:
    """Lines after the first are smaller."""
    paragraphs = [
        Paragraph(r=[RegularTextRun(_letters(9) if index else _letters(size, bold), line)])
        for index, line in enumerate(printable(words).split("\n"))
    ]
    return Title(Text(rich=RichText(p=paragraphs)), overlay=False)
