"""Draws a figure on a page."""

import io

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from ..figures.colours import MUTED, WHITE
from ..figures.drawing import WIDTH, Figure, Label, Mark, Picture, Shape
from . import typesetting
from .pages import LEFT, PAGE_HEIGHT, Pages

_SCALE = 0.86
"""Two maps and a chart then share a page."""
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}


def figure_height(figure: Figure) -> float:
    """Return the height in points of a figure with its title and caption."""
    return _SCALE * figure.height + 26 + 11 * len(typesetting.wrap(figure.caption, WIDTH, 8))


def set_figure(pages: Pages, figure: Figure, number: int) -> None:
    """Add a numbered figure to the pages."""
    pages.need(figure_height(figure))
    pages.skip(6)
    pages.prose(f"Figure {number}. {figure.title}", 9.5, bold=True)
    pages.y -= 3
    pages.prose(figure.caption, 8, colour=MUTED)
    top = pages.y

    def stroke(canvas: Canvas) -> None:
        canvas.saveState()
        canvas.translate(LEFT, PAGE_HEIGHT - top)
        canvas.scale(_SCALE, _SCALE)
        canvas.setLineJoin(1)
        for mark in figure.marks:
            _mark(canvas, mark)
        canvas.restoreState()

    pages.add(stroke)
    pages.y += _SCALE * figure.height + 2


def _mark(canvas: Canvas, mark: Mark) -> None:
    canvas.saveState()
    if isinstance(mark, Shape):
        _shape(canvas, mark)
    elif isinstance(mark, Label):
        _label(canvas, mark)
    else:
        left, top, width, height = mark.box
        if isinstance(mark, Picture):
            image: Image.Image = Image.open(io.BytesIO(mark.png))
            if image.has_transparency_data:
                image = image.convert("RGBA")
            canvas.drawImage(ImageReader(image), left, -top - height, width, height, mask="auto")
        else:
            frame = canvas.beginPath()
            frame.rect(left, -top - height, width, height)
            canvas.clipPath(frame, stroke=0)
            for inner in mark.marks:
                _mark(canvas, inner)
    canvas.restoreState()


def _shape(canvas: Canvas, shape: Shape) -> None:
    path = canvas.beginPath()
    for (x, y), *rest in shape.paths:
        path.moveTo(x, -y)
        for x, y in rest:
            path.lineTo(x, -y)
    if shape.fill:
        canvas.setFillColor(shape.fill, alpha=shape.opacity)
    if shape.stroke:
        canvas.setStrokeColor(shape.stroke)
        canvas.setLineWidth(shape.width)
        canvas.setDash([3, 2] if shape.dashed else [])
    canvas.drawPath(path, stroke=bool(shape.stroke), fill=bool(shape.fill))


def _label(canvas: Canvas, label: Label) -> None:
    text = typesetting.settable(label.text).replace("\n", " ")
    width = typesetting.width(text, label.size, label.bold)
    start = -width * _ANCHORS[label.anchor]
    canvas.translate(label.x, -label.y)
    if label.upright:
        canvas.rotate(90)
    if label.halo:
        canvas.setFillColor(WHITE, alpha=0.75)
        canvas.rect(start - 1, -0.25 * label.size, width + 2, 1.15 * label.size, stroke=0, fill=1)
    canvas.setFillColor(label.colour, alpha=1)
    typesetting.write(canvas, start, 0, text, label.size, label.bold)
