"""report.pdf: the quality assessment report, to be signed."""

import math
from collections.abc import Iterator
from itertools import count

from reportlab.pdfgen.canvas import Canvas

from ...specs.result import Result
from .. import assessment, phrases
from ..assessment.blocks import Figures, Prose, Section, Table, texts
from ..figures.colours import INK, MUTED
from ..figures.drawing import WIDTH, Figure
from . import typesetting
from .cover import cover
from .defects import defects
from .figure_drawing import figure_height, set_figure
from .matrix import matrix
from .pages import BOTTOM, LEFT, PAGE_HEIGHT, Pages, text_at
from .tables import height_kept, set_table

_MAX_ROWS = 100
_CONTENTS_LINE, _CONTENTS_GAP = 12.5, 30


def render(result: Result) -> bytes:
    """Return the bytes of report.pdf."""
    report = assessment.assess(result, _MAX_ROWS, on_paper=True)
    outcome, to_do, *findings = report.opening
    parts = [outcome, to_do, defects(result, _MAX_ROWS), *findings, *report.chapters, report.statement]
    body = [part for part in parts if part.blocks]
    annexes = [matrix(result), *report.annexes]
    pages, figures = cover(result, _fonts_wanted(result, [*body, *annexes])), count(1)
    pages.turn()
    _contents(pages, 1 + len(body) + len(annexes))
    for number, part in enumerate(body, 2):
        _section(pages, f"{number}  {part.title}", part, figures)
    for index, part in enumerate(annexes):
        _section(pages, f"Annex {chr(ord('A') + index)}  {part.title}", part, figures)
    footer = f"{phrases.date(result)} · {result.name}"
    creator = f"lidarcheck {result.software.get('lidarcheck', '')}".strip()
    return pages.finished(f"{result.name}: {assessment.TITLE}", footer, creator)


def _fonts_wanted(result: Result, parts: list[Section]) -> list[str]:
    said = {text for part in parts for block in part.blocks for text in texts(block) if not text.isascii()}
    return typesetting.fonts_wanted(" ".join([result.name, *said]))


def _section(pages: Pages, title: str, part: Section, numbers: Iterator[int]) -> None:
    """A figure that must wait for the next page lets the tables after it fill this one."""
    pages.heading(title, 50 + _first_height(part))
    waiting: list[Figure] = []
    for block in part.blocks:
        if isinstance(block, Prose):
            pages.prose(block.text, 8 if block.minor else 9, colour=MUTED if block.minor else INK)
        elif isinstance(block, Table):
            set_table(pages, block)
        else:
            waiting += block.figures
        while fitting := next((f for f in waiting if pages.y + figure_height(f) <= BOTTOM), None):
            waiting.remove(fitting)
            set_figure(pages, fitting, next(numbers))
    for figure in waiting:
        set_figure(pages, figure, next(numbers))


def _first_height(part: Section) -> float:
    """Of the first table or figure, which must share a page with the heading."""
    for block in part.blocks:
        if isinstance(block, Table):
            return height_kept(block)
        if isinstance(block, Figures):
            return figure_height(block.figures[0])
    return 0


def _contents(pages: Pages, entries: int) -> None:
    """Keeps room in two columns, which are filled once every section has its page."""
    rows, column = math.ceil(entries / 2), (WIDTH - _CONTENTS_GAP) / 2
    pages.prose("Contents", 13, bold=True)
    top = pages.y + 9

    def stroke(canvas: Canvas) -> None:
        for index, (title, page) in enumerate(pages.contents):
            x, y = LEFT + index // rows * (column + _CONTENTS_GAP), top + index % rows * _CONTENTS_LINE
            text_at(canvas, x, y, title, 8.5, False, INK)
            text_at(canvas, x + column - typesetting.width(str(page), 8.5), y, str(page), 8.5, False, MUTED)
            canvas.linkAbsolute(
                "", f"section-{index}", (x, PAGE_HEIGHT - y - 3, x + column, PAGE_HEIGHT - y + 9)
            )

    pages.add(stroke)
    pages.y += rows * _CONTENTS_LINE
