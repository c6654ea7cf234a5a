"""report.pdf: the quality assessment report, to be signed."""

import math
from collections.abc import Iterator
from itertools import count

from reportlab.pdfgen.canvas import Canvas

from ...specs.result import Result
from .. import assessment, phrases
from ..assessment.blocks import TONES, Prose, Section, Table, outcome_cell
from ..figures.colours import INK, MUTED
from ..figures.drawing import WIDTH
from . import lettering, signing
from .matrix import matrix
from .pages import LEFT, PAGE_HEIGHT, Pages, text_at
from .tables import height_kept, set_table
from .vectors import set_figure

_MOST_ROWS = 100
_CONTENTS_LINE, _CONTENTS_GAP = 12.5, 30


def render(result: Result) -> bytes:
    report = assessment.assess(result, _MOST_ROWS)
    outcome, *body = [*report.opening, *report.chapters, report.statement]
    annexes = [matrix(result), *report.annexes]
    pages, figures = Pages(), count(1)
    _title(pages, result)
    _section(pages, f"1  {outcome.title}", outcome, figures)
    _contents(pages, len(body) + len(annexes) + 2)
    pages.turn()
    for number, part in enumerate(body, 2):
        _section(pages, f"{number}  {part.title}", part, figures)
    pages.heading(f"{len(body) + 2}  Sign-off", signing.HEIGHT)
    signing.set_sign_off(pages, result)
    pages.turn()
    for index, part in enumerate(annexes):
        _section(pages, f"Annex {chr(ord('A') + index)}  {part.title}", part, figures)
    footer = f"{phrases.date(result)} · {result.name}"
    creator = f"lidarcheck {result.software.get('lidarcheck', '')}".strip()
    return pages.finished(f"{result.name}: {assessment.TITLE}", footer, creator)


def _title(pages: Pages, result: Result) -> None:
    pages.prose(f"{assessment.TITLE} · {phrases.date(result)}", 11, colour=MUTED)
    pages.prose(result.name, 23 if len(result.name) < 90 else 15, bold=True)
    pages.prose(phrases.scope(result), 9.5)
    badge = outcome_cell(result.outcome)
    ink, ground = TONES[badge.tone]
    width = lettering.width(badge.text, 13, True) + 20
    pages.need(30)
    pages.box(LEFT, pages.y + 5, width, 22, ground, radius=3)
    pages.put(LEFT + 10, pages.y + 20.5, badge.text, 13, True, ink)
    pages.put(LEFT + width + 9, pages.y + 19.5, phrases.OUTCOME_MEANINGS[result.outcome], 9.5)
    pages.y += 27


def _section(pages: Pages, title: str, part: Section, figures: Iterator[int]) -> None:
    first = next((block for block in part.blocks if not isinstance(block, Prose)), None)
    pages.heading(title, 70 + (height_kept(first) if isinstance(first, Table) else 310 if first else 0))
    for block in part.blocks:
        if isinstance(block, Prose):
            pages.prose(block.text, 8 if block.minor else 9, colour=MUTED if block.minor else INK)
        elif isinstance(block, Table):
            set_table(pages, block)
        else:
            for figure in block.figures:
                set_figure(pages, figure, next(figures))


def _contents(pages: Pages, entries: int) -> None:
    """Keeps room in two columns, which are filled once every section has its page."""
    rows, column = math.ceil(entries / 2), (WIDTH - _CONTENTS_GAP) / 2
    pages.skip(14)
    pages.need(rows * _CONTENTS_LINE + 20)
    pages.prose("Contents", 10, bold=True)
    top = pages.y + 9

    def stroke(canvas: Canvas) -> None:
        for index, (title, page) in enumerate(pages.contents):
            x, y = LEFT + index // rows * (column + _CONTENTS_GAP), top + index % rows * _CONTENTS_LINE
            text_at(canvas, x, y, title, 8.5, False, INK)
            text_at(canvas, x + column - lettering.width(str(page), 8.5), y, str(page), 8.5, False, MUTED)
            canvas.linkAbsolute(
                "", f"section-{index}", (x, PAGE_HEIGHT - y - 3, x + column, PAGE_HEIGHT - y + 9)
            )

    pages.add(stroke)
    pages.y += rows * _CONTENTS_LINE
