"""What maps and charts share: round numbers for axes, symbols, and the legend."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from ...specs.wording import show
from ..safe_text import one_line
from .colours import INK, MUTED
from .drawing import Label, Mark, Point, Shape, rectangle

LEGEND_LEFT = 384
_LEGEND_LETTERS = 24
_LINE = 9.5
Symbol = Literal["area", "line", "circle", "up", "down", "cross"]


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 … that is no smaller."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def ticks(low: float, high: float, step: float) -> list[float]:
    """List the multiples of `step` from `low` to `high`."""
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [round(index * step, 10) for index in range(first, last + 1)]


def number(value: float) -> str:
    """Write a number with a true minus sign."""
    return show(value).replace("-", "−")


def class_names(breaks: Sequence[float]) -> list[str]:
    """Name the classes below, between and above the breaks."""
    between = [f"{number(low)} to {number(high)}" for low, high in pairwise(breaks)]
    return [f"Below {number(breaks[0])}", *between, f"{number(breaks[-1])} or more"]


def outline(symbol: Symbol, x: float, y: float, radius: float) -> list[list[Point]]:
    """Return the paths of a symbol centred at a position."""
    if symbol == "area":
        return [rectangle(x - 6, y - 4, 12, 8)]
    if symbol == "line":
        return [[(x - 6, y), (x + 6, y)]]
    if symbol == "cross":
        return [[(x - radius, y - lean), (x + radius, y + lean)] for lean in (radius, -radius)]
    sides = (14 if radius < 10 else 72) if symbol == "circle" else 3
    reach = radius * {"circle": 1, "up": 1.3, "down": -1.3}[symbol]
    angles = [math.tau * side / sides for side in range(sides + 1)]
    return [[(x + reach * math.sin(angle), y - reach * math.cos(angle)) for angle in angles]]


@dataclass(frozen=True)
class LegendKey:
    """A kind of thing on a figure: how it is drawn, and what the legend calls it."""

    name: str
    fill: str | None = None
    stroke: str | None = None
    symbol: Symbol = "area"
    width: float = 0.6
    dashed: bool = False
    opacity: float = 1

    def shape(self, paths: Sequence[Sequence[Point]], tip: str = "") -> Shape:
        return Shape(paths, self.fill, self.stroke, self.width, self.dashed, self.opacity, one_line(tip))

    def at(self, x: float, y: float, radius: float = 3.2, tip: str = "") -> Shape:
        return self.shape(outline(self.symbol, x, y, radius), tip)


def legend(heading: str, keys: Iterable[LegendKey], top: float) -> tuple[list[Mark], float]:
    """Draw a legend from `top` down. Returns its marks and the height at which it ends."""
    marks: list[Mark] = []
    y = top + 7
    for line in textwrap.wrap(one_line(heading), _LEGEND_LETTERS, max_lines=3):
        marks.append(Label(LEGEND_LEFT, y, line, bold=True))
        y += _LINE
    y += 4
    for key in keys:
        edged = key if key.stroke else replace(key, stroke=MUTED, width=0.3)
        marks.append(edged.at(LEGEND_LEFT + 6, y - 2.8))
        for line in textwrap.wrap(one_line(key.name), _LEGEND_LETTERS, max_lines=3, placeholder="…"):
            marks.append(Label(LEGEND_LEFT + 17, y, line, colour=INK))
            y += _LINE
        y += 3.5
    return marks, y
