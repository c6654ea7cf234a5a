"""Opening a vector file by what it holds."""

from collections import defaultdict
from collections.abc import Collection
from pathlib import Path, PurePosixPath

from ...specs.errors import InputError, UnsupportedFormatError
from ...specs.wording import listed
from ..archives import ZIP_SIGNATURE, unzip
from ..os_errors import refused
from ..text import decode, read_bytes
from ..unsupported_formats import UNREAD_OUTLINES
from ..xml import parse_xml
from . import gdal
from .databases import SQLITE_SIGNATURE
from .gdal import DRAWING_START, GEODATABASE_PART, SHAPEFILE_PARTS
from .geojson_kml import parse_json, parse_kml, with_prefixes_declared
from .layer import Layer

_SINGLE_FILES = (".gpkg", ".sqlite", ".geojson", ".kml", ".gml", ".dxf")
VECTOR_SUFFIXES = (".shp", ".gdb", ".zip", ".kmz", ".json", *_SINGLE_FILES)
MAX_VECTOR_BYTES = 1_000_000_000
MAX_MARKUP_BYTES = 200_000_000
_FORMATS = "Use a GeoPackage, shapefile, file geodatabase, SpatiaLite, GeoJSON, KML, GML or text DXF file."


def read_layer(path: Path, layer: str | None = None) -> Layer:
    """Read the named layer, or the file's only one."""
    layers = read_layers(path)
    names = listed((each.name for each in layers), 12)
    if layer is not None and not (layers := named_layers(layers, [layer])):
        raise InputError(f"{path} has no layer '{layer}'. Choose from: {names}.")
    if len(layers) > 1:
        raise InputError(f"{path} has several layers: {names}. Save the right one as a file of its own.")
    return layers[0]


def named_layers(layers: list[Layer], names: Collection[str]) -> list[Layer]:
    """Select layers by name, whatever the case."""
    wanted = {name.casefold() for name in names}
    return [layer for layer in layers if layer.name.casefold() in wanted]


def read_layers(path: Path) -> list[Layer]:
    """Read every layer that has geometry. Raises InputError if there is none."""
    try:
        layers = _geodatabase(path) if path.suffix.lower() == ".gdb" and path.is_dir() else _file(path)
    except OSError as error:
        raise refused(error, path, str(path)) from error
    if not layers:
        raise InputError(f"{path} holds no layer of points, lines or polygons. {_FORMATS}")
    return layers


def journal_of(path: Path) -> bytes:
    """Read the write-ahead log beside an SQLite file, if it has one."""
    journal = path.with_name(f"{path.name}-wal")
    return read_bytes(journal, MAX_VECTOR_BYTES) if journal.is_file() else b""


def _file(path: Path) -> list[Layer]:
    data = read_bytes(path, MAX_VECTOR_BYTES)
    if data.startswith(ZIP_SIGNATURE):
        return _zipped(data, path)
    if path.suffix.lower() == ".shp":
        parts = {file.suffix.lower(): read_bytes(file, MAX_VECTOR_BYTES) for file in _sidecars(path)}
        return [gdal.read_shapefile({**parts, ".shp": data}, path.stem, path)]
    return _single(data, path, journal_of(path))


def _geodatabase(path: Path) -> list[Layer]:
    files = [file for file in path.iterdir() if GEODATABASE_PART.fullmatch(file.name)]
    if sum(file.stat().st_size for file in files) > MAX_VECTOR_BYTES:
        raise UnsupportedFormatError(
            f"{path} is larger than {MAX_VECTOR_BYTES / 1e6:g} MB, the limit. Export the layer alone."
        )
    return gdal.read_geodatabase({file.name: read_bytes(file, MAX_VECTOR_BYTES) for file in files}, path)


def _sidecars(path: Path) -> list[Path]:
    return [
        file
        for file in sorted(path.parent.iterdir())
        if file.stem.lower() == path.stem.lower() and file.suffix.lower() in SHAPEFILE_PARTS[1:]
    ]


def _is_wanted(name: str) -> bool:
    file = PurePosixPath(name.replace("\\", "/")).name
    known = file.lower().endswith((*SHAPEFILE_PARTS, *_SINGLE_FILES)) or GEODATABASE_PART.fullmatch(file)
    return bool(known) and not file.startswith("._")  # macOS adds such a twin of each file to a zip


def _zipped(data: bytes, path: Path) -> list[Layer]:
    members = unzip(data, path, MAX_VECTOR_BYTES, _is_wanted)
    by_name = {name.lower(): content for name, content in members.items()}
    geodatabases: defaultdict[PurePosixPath, dict[str, bytes]] = defaultdict(dict)
    layers = []
    for name, content in members.items():
        member = PurePosixPath(name.replace("\\", "/"))
        stem, _, suffix = name.lower().rpartition(".")
        if suffix == "shp":
            parts = {part: by_name[stem + part] for part in SHAPEFILE_PARTS if stem + part in by_name}
            layers.append(gdal.read_shapefile(parts, member.stem, path))
        elif GEODATABASE_PART.fullmatch(member.name):
            geodatabases[member.parent][member.name] = content
        elif f".{suffix}" not in SHAPEFILE_PARTS:
            layers += _single(content, path)
    return layers + [each for tables in geodatabases.values() for each in gdal.read_geodatabase(tables, path)]


def _single(data: bytes, path: Path, journal: bytes = b"") -> list[Layer]:
    if data.startswith(SQLITE_SIGNATURE):
        return gdal.read_database(data, journal, path)
    if DRAWING_START.match(data):
        return gdal.read_drawing(data, path)
    is_binary_drawing = data.startswith(b"AutoCAD Binary DXF")
    if name := "binary DXF" if is_binary_drawing else UNREAD_OUTLINES.get(path.suffix.lower()):
        raise UnsupportedFormatError(f"{path} is in the {name} format, which is not read. {_FORMATS}")
    first = data[:1000].lstrip(b"\0\xef\xbb\xbf\xfe\xff \t\r\n")[:1]
    if first not in (b"{", b"<"):
        raise InputError(f"{path} is not a vector file that can be read. {_FORMATS}")
    if len(data) > MAX_MARKUP_BYTES:
        raise UnsupportedFormatError(
            f"{path} is larger than {MAX_MARKUP_BYTES / 1e6:g} MB. Save it as a GeoPackage."
        )
    if first == b"{":
        return [parse_json(decode(data, path), path)]
    root = parse_xml(with_prefixes_declared(decode(data, path)), path)
    if root.tag.rpartition("}")[2] in ("kml", "Document", "Folder", "Placemark"):
        return [parse_kml(root, path)]
    if any(element.tag.startswith("{http://www.opengis.net/gml") for element in root.iter()):
        return gdal.read_gml(root, path)
    raise InputError(f"{path} is XML, but neither KML nor GML. {_FORMATS}")
