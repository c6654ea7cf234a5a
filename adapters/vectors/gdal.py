"""The formats that GDAL reads for us, each from a vetted copy in a folder of its own.

pyogrio cannot be told which driver to use, and GDAL opens whatever a file or its neighbours name.
"""

import re
import sqlite3
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import shapely

from ...specs.errors import InaccessibleFileError, InputError, UnsupportedFormatError
from ..text import decode
from .databases import plain_copy
from .layer import Layer

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
GEODATABASE_PART = re.compile(r"a[0-9a-f]{8}\.gdbtabl[ex]", re.IGNORECASE)
DRAWING_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:\s*999\r?\n.*\n)*(?=\s*0\s*\nSECTION)")
_SHAPEFILE_SIGNATURE = b"\x00\x00\x27\x0a"
_LETTERING = "AcDbM?Text|AcDbAttribute|AcDb.*Dimension|AcDbM?Leader"


def read_shapefile(parts: Mapping[str, bytes], name: str, path: Path) -> Layer:
    """Read a shapefile from `parts`, its files' contents by suffix."""
    if not parts[".shp"].startswith(_SHAPEFILE_SIGNATURE):
        raise InputError(f"{path}: {name}.shp is not a shapefile. Export it again from a GIS.")
    # GDAL reads the features of a cut file as having no geometry.
    if any(len(part) < 2 * int.from_bytes(part[24:28]) for part in (parts[".shp"], parts.get(".shx", b""))):
        raise InputError(f"{path}: the shapefile {name} is cut short. Copy or export it again.")
    if ".shx" not in parts:
        raise InputError(f"{path}: {name}.shx is missing. Keep a shapefile's .shx, .dbf and .prj beside it.")
    wkt = decode(parts.get(".prj", b""), path.with_name(f"{name}.prj")).strip()
    with _copy({**parts, ".prj": wkt.encode()}, ".shp", path) as copy:
        try:
            (layer,) = _read(copy)
        except (UnicodeError, LookupError):
            (layer,) = map(_decoded_leniently, _read(copy, encoding="ISO-8859-1"))
    if wkt and layer.crs_wkt is None:
        raise InputError(f"{path}: {name}.prj holds no readable CRS. Export it again, or remove that file.")
    return replace(layer, name=name)


def _decoded_leniently(layer: Layer) -> Layer:
    """A .dbf cuts text at a byte count, in the middle of a letter if need be. Its shapes are still sound."""

    def text(value: object) -> object:
        return value.encode("latin-1").decode("utf-8", "replace") if isinstance(value, str) else value

    return replace(layer, attributes=layer.attributes.map(text).rename(columns=text))


def read_database(data: bytes, journal: bytes, path: Path) -> list[Layer]:
    """Read the layers of a GeoPackage or SpatiaLite file, given with its write-ahead log."""
    with private_folder(path) as folder:
        return _read(plain_copy(data, journal, folder))


def read_geodatabase(tables: Mapping[str, bytes], path: Path) -> list[Layer]:
    """Read a file geodatabase from `tables`, the files of its folder by name.

    Only its own kinds of file are copied: others could lead GDAL to another format.
    """
    with private_folder(path) as folder:
        (copy := folder / "copy.gdb").mkdir()
        for name, data in tables.items():
            if GEODATABASE_PART.fullmatch(name):
                (copy / name.lower()).write_bytes(data)
        return _read(copy)


def read_drawing(data: bytes, path: Path) -> list[Layer]:
    """Read the layers of a DXF, without its text."""
    # With no brackets left, no text in the copy can pass for XML or JSON, which may name other files.
    vetted = DRAWING_START.sub(b"", data, 1).translate(bytes.maketrans(b"<{", b"(("))
    if not vetted.rstrip(b"\x1a\0 \t\r\n").upper().endswith(b"EOF"):
        raise InputError(f"{path} is cut short. Copy or export it again.")
    with _copy({".dxf": vetted}, ".dxf", path) as copy:
        (whole,) = _read(copy)
    if whole.attributes.empty:
        return []
    drawn = whole.attributes[~whole.attributes["SubClasses"].astype(str).str.contains(_LETTERING)]
    return [
        Layer(
            str(name),
            tuple(whole.geometries[index] for index in rows.index),
            rows[["Layer"]].reset_index(drop=True),
            None,
        )
        for name, rows in drawn.groupby("Layer", sort=False)
    ]


def read_gml(root: Element, path: Path) -> list[Layer]:
    """Read the layers of a parsed GML document, with its links removed."""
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
    with private_folder(path) as folder:
        for suffix, data in parts.items():
            if data:
                (folder / f"copy{suffix}").write_bytes(data)
        yield folder / f"copy{main}"


@contextmanager
def private_folder(path: Path) -> Iterator[Path]:
    """Provide a temporary folder for a copy of `path`. Errors in reading the copy name `path`."""
    from pyogrio.errors import DataLayerError, DataSourceError

    with TemporaryDirectory(prefix="lidarcheck-", ignore_cleanup_errors=True) as folder:
        try:
            yield Path(folder)
        except OSError as error:
            raise InaccessibleFileError(
                f"{path} cannot be copied to the temporary folder: {error.strerror}."
            ) from error
        except NotImplementedError as error:
            raise UnsupportedFormatError(
                f"{path} holds surfaces or curves that are not read. Export plain lines or polygons."
            ) from error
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
            if kind is None or "Patch" in kind or "TIN" in kind:
                continue
            about, _, shapes, fields = pyogrio.raw.read(copy, layer=name, datetime_as_string=True, **options)
            geometries = tuple(shapely.from_wkb(shapes, on_invalid="fix"))
            attributes = pd.DataFrame(dict(zip(about["fields"], fields, strict=True)), range(len(geometries)))
            # A GeoPackage with no CRS has a placeholder for one.
            crs = pyproj.CRS(about["crs"]) if about["crs"] else None
            stated = crs.to_wkt() if crs and not crs.name.lower().startswith("undefined") else None
            layers.append(Layer(name, geometries, attributes, stated))
    return layers
