"""Tile indexes: polygons that each stand for a file."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from shapely.geometry.base import BaseGeometry

from ..vectors import Layer, read_layers

_POINT_FILE = re.compile(r"(\.copc)?\.la[sz]$")


@dataclass(frozen=True)
class IndexEntry:
    """One feature of a tile index."""

    key: str | None
    """The tile that it names, as `tile_key` gives it."""
    outline: BaseGeometry | None


@dataclass(frozen=True)
class TileIndex:
    """One layer of polygons, read as a tile index."""

    entries: list[IndexEntry]
    name_field: str | None
    """None where no field names point files."""
    crs_wkt: str | None


def tile_key(name: str) -> str:
    """Reduce a tile's path, address or name to a key that is the same for LAS and LAZ."""
    return _POINT_FILE.sub("", re.split(r"[/\\]", name.strip().lower())[-1])


def read_indexes(path: Path, tiles: Collection[str]) -> list[TileIndex]:
    """Read each polygon layer as a tile index. `tiles` are the keys of the delivered tiles."""
    layers = [layer for layer in read_layers(path) if any(g and g.area for g in layer.geometries)]
    return [_index(layer, tiles) for layer in layers]


def _index(layer: Layer, tiles: Collection[str]) -> TileIndex:
    columns = {
        str(field): ["" if value is None else str(value).removesuffix(".0") for value in values]
        for field, values in layer.attributes.items()
    }

    def fit(field: str) -> tuple[int, int]:
        known = len({tile_key(value) for value in columns[field]}.intersection(tiles))
        return known, sum(bool(_POINT_FILE.search(value.strip().lower())) for value in columns[field])

    best = max(columns, key=fit, default=None)
    field = best if best is not None and any(fit(best)) else None
    names = columns[field] if field is not None else [""] * len(layer.geometries)
    entries = [
        IndexEntry(tile_key(n) or None, shape) for n, shape in zip(names, layer.geometries, strict=True)
    ]
    return TileIndex(entries, field, layer.crs_wkt)
