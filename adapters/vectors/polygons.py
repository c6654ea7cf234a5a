"""Areas of interest, water and test areas, as valid polygons in the plane."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from ...specs.errors import InputError
from ...specs.wording import counted, listed
from ..plane import Plane, unit_length
from .breakline_kinds import kinds_in
from .islands import with_islands_cut_out
from .layer import Layer
from .layer_choice import LayerChoice
from .reading import read_layers
from .rings import CLOSING_METRES, joined

_METRES_PER_DEGREE = 111_000
_LONGEST_EDGE_METRES = 200
_NEARLY_CLOSED = 0.5
"""Of its length. A line whose ends are nearer each other than this was meant as an outline."""


def read_polygons(
    path: Path,
    plane: Plane,
    choice: LayerChoice | None = None,
    notes: list[str] | None = None,
    *,
    water: bool = False,
) -> list[Polygon]:
    """Read valid 2D polygons onto the plane, merging those that overlap or touch.

    For `water`, islands become holes. `notes` gains a sentence for each thing chosen or left out.
    """
    layers = _chosen(path, plane, choice or LayerChoice(), [] if notes is None else notes)
    if water:
        layers = [with_islands_cut_out(layer) for layer in _pooled(layers)]
    return _mended([shapely.union_all([each for layer in layers for each in _placed(layer, path, plane)])])


def _pooled(layers: list[Layer]) -> Iterator[Layer]:
    """Islands often have a layer of their own."""
    import pandas as pd

    for wkt in dict.fromkeys(layer.crs_wkt for layer in layers):
        alike = [layer for layer in layers if layer.crs_wkt == wkt]
        kinds = pd.DataFrame({"type": [kind for layer in alike for kind in kinds_in(layer)]})
        yield Layer("", tuple(shape for layer in alike for shape in layer.geometries), kinds, wkt)


def _chosen(path: Path, plane: Plane, choice: LayerChoice, notes: list[str]) -> list[Layer]:
    drawn = {layer: _outlines(layer, path, plane) for layer in read_layers(path)}
    found = [layer for layer, (polygons, _) in drawn.items() if polygons]
    if not found:
        raise InputError(f"{path} holds no polygon or closed line. Check that it is the right file.")
    chosen = choice.among(found, path)
    if others := [layer.name for layer in found if layer not in chosen]:
        notes.append(f"Read from {path.name}: {listed(each.name for each in chosen)}; not {listed(others)}.")
    for layer in chosen:
        if open_lines := drawn[layer][1]:
            if not choice.several:
                _refuse_broken_outlines(open_lines, layer, path, plane)
            notes.append(f"Left out of {path.name}: {counted(len(open_lines), 'line')} that enclose nothing.")
        with suppress(InputError):  # it is raised, with the file's name, when the polygons are placed
            if change := plane.datum_change(layer.crs_wkt, *drawn[layer][0][0].bounds[:2]):
                notes.append(f"{path.name} was {change}.")
    return chosen


def _placed(layer: Layer, path: Path, plane: Plane) -> list[Polygon]:
    try:
        return _mended(_project(_outlines(layer, path, plane)[0], layer.crs_wkt, plane))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _refuse_broken_outlines(lines: list[LineString], layer: Layer, path: Path, plane: Plane) -> None:
    """With a block left out, the rest would pass for the whole area."""
    for line in lines:
        start, end = shapely.get_point(line, [0, -1])
        if (gap := start.distance(end)) < _NEARLY_CLOSED * line.length and line.is_simple:
            raise InputError(
                f"{path}: an outline misses closing by {gap * _metres_per_unit(layer, plane):.3g} m, at "
                f"{start.x:.8g}, {start.y:.8g}. Close it, or remove it."
            )


def _metres_per_unit(layer: Layer, plane: Plane) -> float:
    wkt = layer.crs_wkt or plane.source_wkt
    return (unit_length(wkt) or _METRES_PER_DEGREE) if wkt else plane.metres_per_unit


def _parts(geometries: Iterable[BaseGeometry | None]) -> Iterator[BaseGeometry]:
    for geometry in geometries:
        if isinstance(geometry, BaseMultipartGeometry):
            yield from _parts(geometry.geoms)
        elif geometry is not None and not geometry.is_empty:
            yield geometry


def _mended(geometries: Iterable[BaseGeometry]) -> list[Polygon]:
    valid = (shapely.make_valid(each, method="structure", keep_collapsed=False) for each in geometries)
    return [part for part in _parts(valid) if isinstance(part, Polygon)]


def _outlines(layer: Layer, path: Path, plane: Plane) -> tuple[list[Polygon], list[LineString]]:
    """In the layer's own coordinates: the polygons and what closed lines enclose, and the open lines."""
    parts = [shapely.force_2d(part) for part in _parts(layer.geometries)]
    if not (np.abs(shapely.get_coordinates(parts)) < 1e12).all():
        raise InputError(f"{path} has coordinates that are not real places. Export it again from a GIS.")
    lines = [part for part in parts if isinstance(part, LineString)]
    lines = joined(lines, CLOSING_METRES / _metres_per_unit(layer, plane))
    rings = [line for line in lines if line.is_closed and len(line.coords) > 3]
    enclosed = _without_islands(_mended(Polygon(ring.coords) for ring in rings))
    polygons = _mended([*(part for part in parts if isinstance(part, Polygon)), *enclosed])
    return polygons, [line for line in lines if not line.is_closed]


def _without_islands(rings: list[Polygon]) -> list[BaseGeometry]:
    """A closed line within another is a hole in it, as an island's shore is in a lake's."""
    if not rings:
        return []
    tree = shapely.STRtree(rings)
    inner = [tree.query(ring, "contains_properly").tolist() for ring in rings]
    depth = Counter(index for indices in inner for index in indices)
    return [
        ring.difference(shapely.union_all([rings[hole] for hole in inner[index]]))
        for index, ring in enumerate(rings)
        if depth[index] % 2 == 0
    ]


def _project(polygons: list[Polygon], crs_wkt: str | None, plane: Plane) -> list[BaseGeometry]:
    if source := plane.needs_transform(crs_wkt):
        # An edge that is straight in one CRS is a curve in another.
        step = _LONGEST_EDGE_METRES / (unit_length(source) or _METRES_PER_DEGREE)
        step = max(step, sum(polygon.length for polygon in polygons) / 1e6)
        polygons = [polygon.segmentize(step) for polygon in polygons]

    def move(corners: np.ndarray) -> np.ndarray:
        moved = np.column_stack(plane.project(corners[:, 0], corners[:, 1], crs_wkt))
        if not np.isfinite(moved).all():
            raise InputError("its coordinates do not fit its CRS. Export it again with the right CRS.")
        return moved

    return list(shapely.transform(np.array(polygons, object), move))
