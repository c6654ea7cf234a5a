"""What a GeoPackage's own tables say of its layers. GDAL rewrites the WKT and drops M values."""

import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ...specs.errors import InputError
from ..text import read_bytes
from .reading import MOST_VECTOR_BYTES

_TABLES = ("gpkg_geometry_columns", "gpkg_spatial_ref_sys")
_PLAIN_TABLES = "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND name IN (?, ?)"
_LAYERS = """SELECT table_name, z, m, srs_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 1000"""
_JOURNAL_MODE = slice(18, 20)


@dataclass(frozen=True)
class LayerEntry:
    name: str
    axes: frozenset[str]
    """Of z and m, those that its geometries may have."""
    crs_id: str
    wkt: str


def read_entries(path: Path) -> list[LayerEntry]:
    data = bytearray(read_bytes(path, MOST_VECTOR_BYTES))
    data[_JOURNAL_MODE] = b"\1\1"  # a database in memory cannot be in write-ahead mode
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(data)
            # A view of that name is a program, and could run for ever.
            if database.execute(_PLAIN_TABLES, _TABLES).fetchone()[0] != len(_TABLES):
                raise sqlite3.DatabaseError
            rows = database.execute(_LAYERS).fetchall()
    except sqlite3.Error as error:
        raise InputError(f"{path} is no sound GeoPackage. Export it again from a GIS.") from error
    return [
        LayerEntry(str(name), frozenset("z" * bool(z) + "m" * bool(m)), str(crs_id), str(wkt or ""))
        for name, z, m, crs_id, wkt in rows
    ]
