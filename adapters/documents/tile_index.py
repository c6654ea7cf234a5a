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
    """Read a layer as an index, by the field that names the most tiles, or else the most point files."""
    name_field, best = None, (0, 0)
    names = [""] * len(layer.geometries)
    for field, values in layer.attributes.items():
        texts = list(map(_text, values))
        known = len(set(map(tile_key, texts)).intersection(tiles))
        file_names = sum(bool(_POINT_FILE.search(text.strip().lower())) for text in texts)
        if (known, file_names) > best:
            name_field, names, best = str(field), texts, (known, file_names)
    entries = []
    for name, shape in zip(names, layer.geometries, strict=True):
        entries.append(IndexEntry(tile_key(name) or None, shape))
    return TileIndex(entries, name_field, layer.crs_wkt)


def _text(value: object) -> str:
    return "" if value is None else str(value).removesuffix(".0")
