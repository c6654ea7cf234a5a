"""A figure as inline SVG."""

from base64 import b64encode

from markupsafe import Markup, escape

from ..figures.drawing import WIDTH, ClippedMarks, Figure, Label, Mark, Picture, Shape
from ..safe_text import one_line


def svg(figure: Figure) -> Markup:
    """Render a figure as an SVG element."""
    marks = "".join(map(_mark, figure.marks))
    name = escape(one_line(figure.title))
    return Markup(
        f'<svg viewBox="0 0 {WIDTH} {figure.height:.0f}" role="img" aria-label="{name}">{marks}</svg>'
    )


def _mark(mark: Mark) -> str:
    if isinstance(mark, Shape):
        return _shape(mark)
    if isinstance(mark, Label):
        return _label(mark)
    box = " ".join(
        f'{name}="{value:.2f}"' for name, value in zip(("x", "y", "width", "height"), mark.box, strict=True)
    )
    if isinstance(mark, Picture):
        source = f"data:image/png;base64,{b64encode(mark.png).decode()}"
        return f'<image {box} preserveAspectRatio="none" href="{source}"/>'
    return _window(mark, box)


def _window(window: ClippedMarks, box: str) -> str:
    view = " ".join(f"{value:.2f}" for value in window.box)
    return f'<svg {box} viewBox="{view}">{"".join(map(_mark, window.marks))}</svg>'


def _shape(shape: Shape) -> str:
    path = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line) for line in shape.paths)
    look = f'fill="{shape.fill or "none"}"' + (
        f' fill-opacity="{shape.opacity}"' if shape.opacity < 1 else ""
    )
    if shape.stroke:
        look += f' stroke="{shape.stroke}" stroke-width="{shape.width}"'
        look += ' stroke-dasharray="3 2"' if shape.dashed else ""
    tip = f"<title>{escape(one_line(shape.tip))}</title>" if shape.tip else ""
    return f'<path d="{path}" {look}>{tip}</path>'


def _label(label: Label) -> str:
    place = f"translate({label.x:.1f} {label.y:.1f})" + (" rotate(-90)" if label.upright else "")
    kinds = " ".join(kind for kind, wanted in (("bold", label.bold), ("halo", label.halo)) if wanted)
    look = f'text-anchor="{label.anchor}" font-size="{label.size}" fill="{label.colour}" class="{kinds}"'
    return f'<text transform="{place}" {look}>{escape(one_line(label.text))}</text>'
