"""A figure as a list of marks, which the HTML report turns into SVG and the PDF report into its own vectors.

Lengths are points, with y downwards. A plotting library would take longer over these figures than the
demo takes to check, and would give pictures whose text cannot be searched.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from .colours import INK

WIDTH = 500
Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, width and height."""


@dataclass(frozen=True)
class Shape:
    """Lines, or with a fill, rings of which the inner ones are holes."""

    paths: Sequence[Sequence[Point]]
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.6
    dashed: bool = False
    opacity: float = 1
    """Of the fill."""
    tip: str = ""


@dataclass(frozen=True)
class Label:
    """A piece of text."""

    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    size: float = 8
    bold: bool = False
    colour: str = INK
    upright: bool = False
    """Reads from bottom to top."""
    halo: bool = False


@dataclass(frozen=True)
class Picture:
    """A raster image in a box."""

    box: Box
    png: bytes


@dataclass(frozen=True)
class ClippedMarks:
    """Marks that are cut off at the edge of a box."""

    box: Box
    marks: "list[Mark]"


Mark = Shape | Label | Picture | ClippedMarks


@dataclass(frozen=True)
class Figure:
    """A finished map or chart."""

    title: str
    caption: str
    evidence: str
    """The key of the evidence that it shows; empty for the point files."""
    height: float
    marks: list[Mark] = field(repr=False)


def rectangle(left: float, top: float, width: float, height: float) -> list[Point]:
    """Return the closed path of a rectangle."""
    right, bottom = left + width, top + height
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
