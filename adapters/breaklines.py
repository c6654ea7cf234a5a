"""Breaklines, whether they come as lines or as polygons, and which of them are of water."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, Polygon

from ..specs.errors import InputError
from .crs import describe_text
from .plane import Floats, Plane, unit_length
from .vectors import Layer, read_layers
from .vectors.breakline_kinds import WATER_KINDS, Kind, kinds_in, says_breaklines
from .vectors.reading import named_layers
from .vectors.rings import with_ends_met


@dataclass(frozen=True)
class Breakline:
    """One line or polygon of a breakline file."""

    shape: LineString | Polygon
    """In metres on the plane, with heights in metres where the file has them."""
    kind: Kind
    layer: str
    feature: int
    """Counted from 1 within the layer. The parts of one feature share it."""

    @property
    def is_water(self) -> bool:
        return self.kind in WATER_KINDS

    @property
    def is_shore(self) -> bool:
        return self.is_water or self.kind == "island"

    @property
    def lines(self) -> list[LineString]:
        """The line, or the polygon's rings, without heights."""
        parts = shapely.get_rings(self.shape) if isinstance(self.shape, Polygon) else [self.shape]
        return [LineString(shapely.get_coordinates(part)) for part in parts if part.length]


def read_breaklines(path: Path, plane: Plane, water_layers: Collection[str] = ()) -> list[Breakline]:
    """Read the lines and polygons of every layer. If `water_layers` are named, only they are water."""
    try:
        layers = read_layers(path)
        chosen = named_layers(layers, water_layers)
        # In a database of many things, only the layers that say so are breaklines.
        mixed = not says_breaklines(path.stem) and any(says_breaklines(layer.name) for layer in layers)
        found: list[Breakline] = []
        for layer in layers:
            unnamed: Kind = "other" if mixed and not says_breaklines(layer.name) else "water"
            kinds = kinds_in(layer, unnamed)
            if water_layers:
                kinds = [_as_set(kind, layer in chosen) for kind in kinds]
            found += _breaklines(layer, kinds, plane)
    except InputError as error:
        raise type(error)(str(error) if str(path) in str(error) else f"{path}: {error}") from error
    if not found and any(layer.geometries for layer in layers):
        raise InputError(f"{path} holds no line or polygon. Check that it is the file of breaklines.")
    lines = iter(with_ends_met([each.shape for each in found if isinstance(each.shape, LineString)]))
    return [replace(e, shape=next(lines)) if isinstance(e.shape, LineString) else e for e in found]


def _as_set(kind: Kind, is_water: bool) -> Kind:
    if kind == "island" or is_water == (kind in WATER_KINDS):
        return kind
    return "water" if is_water else "structure"


def _breaklines(layer: Layer, kinds: list[Kind], plane: Plane) -> Iterator[Breakline]:
    z_unit = _height_unit(layer, plane)

    def move(corners: Floats) -> Floats:
        x, y = plane.project(corners[:, 0], corners[:, 1], layer.crs_wkt)
        if not (np.abs([x, y]) < 1e9).all():
            raise InputError("its coordinates do not fit its CRS. Export it again with the right CRS.")
        return np.column_stack([x, y, corners[:, 2:] * z_unit])

    wholes, features = shapely.get_parts(np.array(layer.geometries, object), return_index=True)
    parts, whole = shapely.get_parts(wholes, return_index=True)
    for part, index in zip(parts, features[whole].tolist(), strict=True):
        if part.length:
            shape = shapely.transform(part, move, include_z=part.has_z)
            yield Breakline(shape, kinds[index], layer.name, index + 1)


def _height_unit(layer: Layer, plane: Plane) -> float:
    """Return metres per height unit: as the layer states, else as the points do, else its horizontal unit."""
    if not layer.crs_wkt:
        return plane.metres_per_z_unit
    if stated := describe_text(layer.crs_wkt).metres_per_z_unit:
        return stated
    across = unit_length(layer.crs_wkt) or 1.0
    return plane.metres_per_z_unit if abs(across - plane.metres_per_unit) < 1e-5 else across
