"""Histograms, bars and a scatter of errors, each with its axes and legend."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..safe_text import one_line
from .axes_and_legend import LegendKey, legend, number, round_step, ticks
from .colours import INK, MUTED, RULE, WHITE
from .drawing import Figure, Label, Mark, Point, Shape, rectangle

Range = tuple[float, float]
_TOP = 8.0


def limit_key(name: str, index: int = 0) -> LegendKey:
    """Return the line style of a limit. Each `index` up to 3 looks different."""
    return LegendKey(name, stroke=INK, symbol="line", width=1.1 if index < 2 else 0.5, dashed=index % 2 == 0)


@dataclass
class Chart:
    """A chart being drawn. It maps the data ranges `across` and `up` to the page."""

    across: Range
    up: Range
    height: float = 110
    left: float = 50
    width: float = 322
    marks: list[Mark] = field(default_factory=list)
    keys: list[LegendKey] = field(default_factory=list)

    def place(self, x: float, y: float) -> Point:
        (west, east), (south, north) = self.across, self.up
        return (
            self.left + (x - west) / (east - west) * self.width,
            _TOP + (north - y) / (north - south) * self.height,
        )

    def bar(self, key: LegendKey, across: Range, up: Range, tip: str = "") -> None:
        (left, top), (right, bottom) = self.place(across[0], up[1]), self.place(across[1], up[0])
        # A rare value must still show.
        height = max(bottom - top, 1)
        self.marks.append(key.shape([rectangle(left, bottom - height, max(right - left, 1), height)], tip))

    def limit(self, key: LegendKey, *values: float) -> None:
        self.keys.append(key)
        self.marks.append(key.shape([[self.place(x, y) for y in self.up] for x in values]))

    def x_axis(self, name: str) -> None:
        bottom = _TOP + self.height
        for value in ticks(*self.across, round_step((self.across[1] - self.across[0]) * 36 / self.width)):
            x, _ = self.place(value, 0)
            self.marks.append(Shape([[(x, bottom), (x, bottom + 3)]], stroke=MUTED))
            self.marks.append(Label(x, bottom + 11.5, number(value), "middle", 7.5, colour=MUTED))
        self.marks.append(Shape([[(self.left, bottom), (self.left + self.width, bottom)]], stroke=MUTED))
        self.marks.append(Label(self.left + self.width / 2, bottom + 23, name, "middle", colour=MUTED))

    def y_axis(self, name: str, least_step: float = 0) -> None:
        for value in ticks(
            *self.up, round_step(max(least_step, (self.up[1] - self.up[0]) * 18 / self.height))
        ):
            _, y = self.place(0, value)
            self.marks.append(Shape([[(self.left, y), (self.left + self.width, y)]], stroke=RULE, width=0.4))
            self.marks.append(Label(self.left - 5, y + 2.5, number(value), "end", 7.5, colour=MUTED))
        self.marks.append(
            Label(self.left - 43, _TOP + self.height / 2, name, "middle", colour=MUTED, upright=True)
        )

    def finished(self, title: str, caption: str, evidence: str, heading: str = "") -> Figure:
        keys, end = legend(heading, self.keys, _TOP - 4)
        return Figure(title, caption, evidence, max(_TOP + self.height + 27, end), [*self.marks, *keys])


def bin_edges(low: float, high: float, step: float) -> NDArray[np.floating]:
    """Return multiples of `step` that span `low` to `high`."""
    first = math.floor(low / step + 1e-9)
    return np.arange(first, max(first + 1, math.ceil(high / step - 1e-9)) + 1) * float(step)


def histogram(
    edges: NDArray[np.floating],
    series: Sequence[tuple[LegendKey, NDArray[np.floating]]],
    x_name: str,
    y_name: str,
) -> Chart:
    """Draw a stacked histogram. Values beyond the edges are counted in the end bars."""
    last, step = len(edges) - 2, edges[1] - edges[0]
    counts = [
        np.bincount(np.clip((values - edges[0]) / step + 1e-6, 0, last).astype(np.intp), minlength=last + 1)
        for _, values in series
    ]
    chart = Chart((edges[0], edges[-1]), (0, 1.05 * max(1, np.sum(counts, axis=0).max())))
    chart.y_axis(y_name, least_step=1)
    below = np.zeros(last + 1)
    for (key, _), own in zip(series, counts, strict=True):
        chart.keys.append(key)
        parted = LegendKey(key.name, key.fill, WHITE, width=0.3)
        for index in np.flatnonzero(own):
            span = edges[index], edges[index + 1]
            tip = f"{number(span[0])} to {number(span[1])}: {own[index]:,}"
            chart.bar(parted, span, (below[index], below[index] + own[index]), tip)
        below += own
    chart.x_axis(x_name)
    return chart


def bars(items: Sequence[tuple[str, float, LegendKey]], reach: float, x_name: str) -> Chart:
    """Draw named horizontal bars from the top down, on an axis that extends at least to `reach`."""
    longest = max(reach, *(value for _, value, _ in items)) or 1
    chart = Chart((0, 1.15 * longest), (0, len(items)), max(36, 11 * len(items)), left=100, width=272)
    for row, (name, value, key) in enumerate(reversed(items)):
        chart.bar(key, (0, value), (row + 0.15, row + 0.85))
        x, y = chart.place(value, row + 0.5)
        chart.marks.append(Label(chart.left - 5, y + 2.5, one_line(name)[:24], "end", 7.5))
        chart.marks.append(Label(x + 4, y + 2.5, number(value), size=7, colour=MUTED, halo=True))
    chart.keys += dict.fromkeys(key for _, _, key in items)
    chart.x_axis(x_name)
    return chart
