"""Shapefiles, GeoPackages and GML, read by GDAL from a vetted copy in a folder of its own.

pyogrio cannot be told which driver to use, and GDAL opens whatever a file or its neighbours name.
"""

import sqlite3
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import shapely

from ...specs.errors import InputError
from ..text import decode
from .layer import Layer

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_SHAPEFILE_SIGNATURE = b"\x00\x00\x27\x0a"


def read_shapefile(parts: Mapping[str, bytes], name: str, path: Path) -> Layer:
    """`parts` holds the files' contents by suffix."""
    if not parts[".shp"].startswith(_SHAPEFILE_SIGNATURE):
        raise InputError(f"{path}: {name}.shp is not a shapefile. Export it again from a GIS.")
    # GDAL reads the features of a cut file as having no geometry.
    if any(len(part) < 2 * int.from_bytes(part[24:28]) for part in (parts[".shp"], parts.get(".shx", b""))):
        raise InputError(f"{path}: the shapefile {name} is cut short. Copy or export it again.")
    if ".shx" not in parts:
        raise InputError(f"{path}: {name}.shx is missing. Keep a shapefile's .shx, .dbf and .prj beside it.")
    wkt = decode(parts.get(".prj", b""), path.with_name(f"{name}.prj")).strip()
    with _copy({**parts, ".prj": wkt.encode()}, ".shp", path) as copy:
        (layer,) = _read(copy)
    if wkt and layer.crs_wkt is None:
        raise InputError(f"{path}: {name}.prj holds no readable CRS. Export it again, or remove that file.")
    return replace(layer, name=name)


def read_geopackage(data: bytes, journal: bytes, path: Path) -> list[Layer]:
    """`journal` holds the latest edits while a GIS has the file open."""
    with _copy({".gpkg": data, ".gpkg-wal": journal}, ".gpkg", path) as copy:
        # Views, triggers and virtual tables are programs: they can run for ever, or open other files.
        with closing(sqlite3.connect(copy)) as database, database:
            database.execute("PRAGMA writable_schema = ON")
            database.execute("DELETE FROM sqlite_master WHERE ifnull(rootpage, 0) = 0")
        return _read(copy)


def read_gml(root: Element, path: Path) -> list[Layer]:
    for element in root.iter():
        # With every name in a known namespace, the copy cannot pass for another XML format, such as VRT.
        namespace, _, name = element.tag.rpartition("}")
        known = namespace in ("{http://www.opengis.net/gml", "{http://www.opengis.net/gml/3.2")
        element.tag = f"{namespace if known else '{urn:features'}}}{name}"
        element.attrib = {
            key: value
            for key, value in element.items()
            if "}" not in key and key not in ("href", "schemaLocation")
        }
    with _copy({}, ".gml", path) as copy:
        ElementTree.ElementTree(root).write(copy, "utf-8", xml_declaration=True)
        return _read(copy, DOWNLOAD_SCHEMA="NO", WRITE_GFS="NO", CONSIDER_EPSG_AS_URN="NO")


@contextmanager
def _copy(parts: Mapping[str, bytes], main: str, path: Path) -> Iterator[Path]:
    from pyogrio.errors import DataLayerError, DataSourceError

    with TemporaryDirectory(prefix="lidarcheck-", ignore_cleanup_errors=True) as folder:
        try:
            for suffix, data in parts.items():
                if data:
                    Path(folder, f"copy{suffix}").write_bytes(data)
            yield Path(folder, f"copy{main}")
        except OSError as error:
            raise InputError(f"{path} cannot be copied to the temporary folder: {error.strerror}.") from error
        except (
            DataLayerError,
            DataSourceError,
            RecursionError,
            ValueError,
            sqlite3.Error,
            shapely.errors.ShapelyError,
        ) as error:
            raise InputError(f"{path} is damaged or incomplete. Export it again from a GIS.") from error


def _read(copy: Path, **options: str) -> list[Layer]:
    import pandas as pd
    import pyogrio
    import pyproj

    layers = []
    with warnings.catch_warnings(action="ignore"):
        for name, kind in pyogrio.list_layers(copy):
            if kind is None:
                continue
            about, _, shapes, fields = pyogrio.raw.read(copy, layer=name, datetime_as_string=True, **options)
            geometries = tuple(shapely.from_wkb(shapes, on_invalid="fix"))
            attributes = pd.DataFrame(dict(zip(about["fields"], fields, strict=True)), range(len(geometries)))
            # A GeoPackage with no CRS has a placeholder for one.
            crs = pyproj.CRS(about["crs"]) if about["crs"] else None
            stated = crs.to_wkt() if crs and not crs.name.lower().startswith("undefined") else None
            layers.append(Layer(name, geometries, attributes, stated))
    return layers
