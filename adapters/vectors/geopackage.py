"""What a GeoPackage's own tables say of its layers. GDAL rewrites the WKT and drops M values."""

import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..text import read_bytes
from .databases import plain_copy
from .gdal import private_folder
from .reading import MAX_VECTOR_BYTES, journal_of

_LAYERS = """SELECT table_name, z, m, srs_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 1000"""


@dataclass(frozen=True)
class LayerEntry:
    """What a GeoPackage records of one layer."""

    name: str
    axes: frozenset[str]
    """Of z and m, those that its geometries may have."""
    crs_id: str
    wkt: str


def read_entries(path: Path) -> list[LayerEntry]:
    """Read the axes and CRS of each layer from a GeoPackage's own tables."""
    data = read_bytes(path, MAX_VECTOR_BYTES)
    with (
        private_folder(path) as folder,
        closing(sqlite3.connect(plain_copy(data, journal_of(path), folder))) as database,
    ):
        rows = database.execute(_LAYERS).fetchall()
    return [
        LayerEntry(str(name), frozenset("z" * bool(z) + "m" * bool(m)), str(crs_id), str(wkt or ""))
        for name, z, m, crs_id, wkt in rows
    ]
