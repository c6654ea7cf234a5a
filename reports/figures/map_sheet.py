"""A map in the making: a frame with coordinates, a scale bar, a north arrow and a legend."""

import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image
from shapely.geometry.base import BaseGeometry

from ...specs.wording import show
from ..safe_text import one_line
from .axes_and_legend import LEGEND_LEFT, LegendKey, legend, round_step, ticks
from .colours import INK, MUTED, WHITE
from .drawing import ClippedMarks, Figure, Label, Mark, Picture, Point, Shape, rectangle

Bounds = tuple[float, float, float, float]
_LEFT, _TOP, _WIDTH = 50.0, 4.0, 322.0
_MIN_HEIGHT, _MAX_HEIGHT = 150.0, 240.0
_MIN_SPAN = 20.0
_SPECK = 5.0
_MAX_PIXELS = 400
_FINEST = 0.25


def _symbol_size(among: int) -> float:
    """Symbols shrink in a crowd."""
    return min(3.4, max(1.9, 40 / math.sqrt(among)))


class MapSheet:
    """A map being drawn. It scales ground coordinates to the page."""

    def __init__(self, bounds: Bounds) -> None:
        west, south, east, north = bounds
        across, up = (1.07 * max(span, _MIN_SPAN) for span in (east - west, north - south))
        self.scale = min(_WIDTH / across, _MAX_HEIGHT / up)
        self._height = max(_MIN_HEIGHT, up * self.scale)
        self._west = (west + east - _WIDTH / self.scale) / 2
        self._north = (south + north + self._height / self.scale) / 2
        self.marks: list[Mark] = []
        self.keys: list[LegendKey] = []
        self._labels: list[Label] = []

    def place(self, x: float, y: float) -> Point:
        return _LEFT + (x - self._west) * self.scale, _TOP + (self._north - y) * self.scale

    def explain(self, key: LegendKey) -> None:
        if key not in self.keys:
            self.keys.append(key)

    def draw(self, key: LegendKey, shape: BaseGeometry, tip: str = "", among: int = 0) -> None:
        """With `among`, the number of its kind, a shape too small to see is ringed."""
        if shape.is_empty:
            return
        self.explain(key)
        west, south, east, north = shape.bounds
        if among and max(east - west, north - south) * self.scale < _SPECK:
            x, y = self.place((west + east) / 2, (south + north) / 2)
            ring = replace(key, symbol="circle", fill=None, stroke=key.stroke or key.fill, width=0.7)
            self.marks.append(ring.at(x, y, _symbol_size(among), tip))
        if paths := self._paths(shape):
            self.marks.append((key if shape.area else replace(key, fill=None)).shape(paths, tip))

    def boxes(self, key: LegendKey, bounds: Iterable[Bounds]) -> None:
        for west, south, east, north in bounds:
            self.explain(key)
            size = (max(1.0, span * self.scale) for span in (east - west, north - south))
            self.marks.append(key.shape([rectangle(*self.place(west, north), *size)]))

    def spot(self, key: LegendKey, x: float, y: float, tip: str, among: int = 1) -> None:
        self.marks.append(key.at(*self.place(x, y), _symbol_size(among), tip))

    def name(self, x: float, y: float, text: str) -> None:
        """Left out where it would cover an earlier name."""
        left, top = self.place(x, y)
        text = one_line(text)[:24]
        room = 4.6 * len(text) + 8
        left = left + 6 if left + room < _LEFT + _WIDTH else left - room + 2
        top = min(max(top + 2.5, _TOP + 9), _TOP + self._height - 3)
        if not any(abs(o.y - top) < 9 and -4.6 * len(o.text) < o.x - left < room for o in self._labels):
            self._labels.append(Label(left, top, text, size=7.5, bold=True, halo=True))

    def grid(
        self, cells: NDArray[np.void], size: float, classes: NDArray[np.uint8], colours: Sequence[str]
    ) -> float:
        """Where cells share a pixel, the highest class shows. Gives the side of a pixel on the ground."""
        columns, rows = cells["column"], cells["row"]
        west, east, south, north = (int(n) for n in (columns.min(), columns.max(), rows.min(), rows.max()))
        merged = math.ceil((max(east - west, north - south) + 1) / _MAX_PIXELS)
        width, height = (east - west) // merged + 1, (north - south) // merged + 1
        pixels = np.zeros(width * height, np.uint8)
        np.maximum.at(pixels, (north - rows) // merged * width + (columns - west) // merged, classes + 1)
        image = Image.fromarray(pixels.reshape(height, width))
        image.putpalette(b"".join(bytes.fromhex(colour[1:]) for colour in (WHITE, *colours)))
        # Viewers smooth a small picture as they enlarge it, which would blur the cells.
        times = max(1, 2 * _MAX_PIXELS // max(width, height))
        file = io.BytesIO()
        image.resize((width * times, height * times), Image.Resampling.NEAREST).save(file, "PNG")
        side = merged * size
        corner = self.place(west * size, (north + 1) * size)
        self.marks.append(
            Picture((*corner, width * side * self.scale, height * side * self.scale), file.getvalue())
        )
        return side

    def finished(self, title: str, caption: str, evidence: str, heading: str = "") -> Figure:
        box, bottom = (_LEFT, _TOP, _WIDTH, self._height), _TOP + self._height
        keys, end = legend(heading, self.keys, _TOP)
        foot = max(bottom, end + 30)
        marks: list[Mark] = [
            ClippedMarks(box, [*self.marks, *self._labels]),
            Shape([rectangle(*box)], stroke=MUTED),
        ]
        return Figure(
            title, caption, evidence, foot + 27, [*marks, *self._axes(), *keys, *self._scale_bar(foot)]
        )

    def _paths(self, shape: BaseGeometry) -> list[list[Point]]:
        paths = []
        for part in shapely.get_parts(shapely.get_parts(shape.simplify(_FINEST / self.scale))):
            for line in shapely.get_rings(part) if isinstance(part, shapely.Polygon) else [part]:
                paths.append([self.place(x, y) for x, y in shapely.get_coordinates(line).tolist()])
        return [path for path in paths if len(path) > 1]

    def _axes(self) -> list[Mark]:
        bottom, step = _TOP + self._height, round_step(50 / self.scale)
        marks: list[Mark] = [
            Label(_LEFT + _WIDTH / 2, bottom + 23, "Easting (m)", "middle", colour=MUTED),
            Label(7, _TOP + self._height / 2, "Northing (m)", "middle", colour=MUTED, upright=True),
        ]
        lines = []
        for easting in ticks(self._west, self._west + _WIDTH / self.scale, step):
            x, _ = self.place(easting, 0)
            lines.append([(x, bottom), (x, bottom + 3)])
            marks.append(Label(x, bottom + 11.5, f"{easting:.0f}", "middle", 7.5, colour=MUTED))
        for northing in ticks(self._north - self._height / self.scale, self._north, step):
            _, y = self.place(0, northing)
            lines.append([(_LEFT - 3, y), (_LEFT, y)])
            marks.append(Label(_LEFT - 5, y + 2.5, f"{northing:.0f}", "end", 7.5, colour=MUTED))
        return [*marks, Shape(lines, stroke=MUTED)]

    def _scale_bar(self, y: float) -> list[Mark]:
        metres = round_step(30 / self.scale)
        length, x = metres * self.scale, LEGEND_LEFT + 104
        words = show(metres / 1000, "km") if metres >= 1000 else show(metres, "m")
        return [
            Shape([rectangle(LEGEND_LEFT, y - 3, length, 3)], WHITE, INK),
            Shape([rectangle(LEGEND_LEFT, y - 3, length / 2, 3)], INK),
            Label(LEGEND_LEFT, y - 7, "0", size=7.5),
            Label(LEGEND_LEFT + length, y - 7, words, "middle", 7.5),
            Shape([[(x, y - 15), (x + 4, y), (x, y - 4), (x - 4, y), (x, y - 15)]], INK),
            Label(x, y - 18, "N", "middle", bold=True),
        ]
