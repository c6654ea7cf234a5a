"""Flows text, tables and figures down A4 pages.

A page is first a list of strokes to make, so that the contents and the page count, known only at the end,
can go on any page without setting the report twice.
"""

import io
from collections.abc import Callable
from functools import cache, partial

from reportlab.lib.colors import toColor
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from ..figures.colours import INK, MUTED, RULE
from ..figures.drawing import WIDTH
from ..safe_text import one_line
from . import fonts, typesetting

PAGE_WIDTH, PAGE_HEIGHT = A4
LEFT = (PAGE_WIDTH - WIDTH) / 2
TOP, BOTTOM = 46.0, PAGE_HEIGHT - 54
LEADING = 1.32
Stroke = Callable[[Canvas], object]


@cache
def _fill(colour: str) -> str:
    """The operator that sets it. `setFillColor` would parse the colour again for every line of text."""
    return " ".join(f"{share:.6f}" for share in toColor(colour).rgb()) + " rg"


def text_at(canvas: Canvas, x: float, y: float, text: str, size: float, bold: bool, colour: str) -> None:
    """Draw one line of text, with `y` measured from the top of the page."""
    canvas.addLiteral(_fill(colour))
    typesetting.write(canvas, x, PAGE_HEIGHT - y, text, size, bold)


class Pages:
    """The pages being filled. `y` is the depth to which the last one is filled."""

    def __init__(self) -> None:
        self.pages: list[list[Stroke]] = [[]]
        self.y = TOP
        self.contents: list[tuple[str, int]] = []

    def add(self, stroke: Stroke) -> None:
        self.pages[-1].append(stroke)

    def turn(self) -> None:
        if self.y > TOP:
            self.pages.append([])
            self.y = TOP

    def need(self, height: float) -> None:
        if self.y + height > BOTTOM:
            self.turn()

    def skip(self, height: float) -> None:
        self.y += height if self.y > TOP else 0

    def put(self, x: float, y: float, text: str, size: float, bold: bool = False, colour: str = INK) -> None:
        self.add(partial(text_at, x=x, y=y, text=text, size=size, bold=bold, colour=colour))

    def box(self, x: float, y: float, width: float, height: float, colour: str, radius: float = 0) -> None:
        def stroke(canvas: Canvas) -> None:
            canvas.addLiteral(_fill(colour))
            place = x, PAGE_HEIGHT - y - height, width, height
            if radius:
                canvas.roundRect(*place, radius, stroke=0, fill=1)
            else:
                canvas.rect(*place, stroke=0, fill=1)

        self.add(stroke)

    def prose(self, text: str, size: float = 9, bold: bool = False, colour: str = INK) -> None:
        for line in typesetting.wrap(text, WIDTH, size, bold):
            self.need(size * LEADING)
            self.put(LEFT, self.y + size, line, size, bold, colour)
            self.y += size * LEADING
        self.y += 4 if text else 0

    def heading(self, title: str, room: float = 130) -> None:
        """Add a heading, on a new page unless `room` points fit below it."""
        self.skip(14)
        self.need(room)
        self.bookmark(title)
        self.prose(title, 13, bold=True)

    def bookmark(self, title: str) -> None:
        name, top = f"section-{len(self.contents)}", PAGE_HEIGHT - self.y + 10
        self.add(lambda canvas: canvas.bookmarkPage(name, fit="XYZ", top=top))
        self.add(lambda canvas: canvas.addOutlineEntry(title, name))
        self.contents.append((title, len(self.pages)))

    def finished(self, title: str, footer: str, creator: str) -> bytes:
        file = io.BytesIO()
        # Invariant: the same result gives the same bytes, so a signed copy can be compared.
        face = fonts.bundled(False).name  # or the file would name Helvetica, which it does not embed
        canvas = Canvas(file, A4, invariant=1, initialFontName=face, lang="en")  # type: ignore[arg-type]
        canvas.setTitle(one_line(title))
        canvas.setCreator(creator)
        canvas.setAuthor("")
        canvas.setSubject("")
        footer = typesetting.shortened(footer, WIDTH - 80, 7.5)
        for number, strokes in enumerate(self.pages, 1):
            for stroke in strokes:
                stroke(canvas)
            count, y = f"Page {number} of {len(self.pages)}", BOTTOM + 23
            canvas.addLiteral(_fill(RULE))
            canvas.rect(LEFT, PAGE_HEIGHT - y + 11, WIDTH, 0.4, stroke=0, fill=1)
            text_at(canvas, LEFT, y, footer, 7.5, False, MUTED)
            text_at(canvas, LEFT + WIDTH - typesetting.width(count, 7.5), y, count, 7.5, False, MUTED)
            canvas.showPage()
        canvas.save()
        return file.getvalue()
