"""Opening a vector file by what it holds."""

from collections.abc import Collection
from pathlib import Path, PurePosixPath

from ...specs.errors import InputError
from ...specs.wording import listed
from ..archives import ZIP_SIGNATURE, unzip
from ..text import decode, read_bytes
from ..xml import parse_xml
from .gdal import SHAPEFILE_PARTS, read_geopackage, read_gml, read_shapefile
from .layer import Layer
from .markup import parse_geojson, parse_kml

VECTOR_SUFFIXES = (".shp", ".zip", ".gpkg", ".geojson", ".json", ".kml", ".kmz", ".gml")
MOST_VECTOR_BYTES = 1_000_000_000
MOST_MARKUP_BYTES = 200_000_000
_ZIPPED = (*SHAPEFILE_PARTS, ".gpkg", ".geojson", ".kml", ".gml")
_FORMATS = "Use a shapefile, GeoPackage, GeoJSON, KML or GML file."


def read_layer(path: Path, layer: str | None = None) -> Layer:
    """The named layer, or the file's only one."""
    layers = read_layers(path)
    names = listed((each.name for each in layers), 12)
    if layer is not None:
        layers = [each for each in layers if each.name.casefold() == layer.casefold()]
        if not layers:
            raise InputError(f"{path} has no layer '{layer}'. Choose from: {names}.")
    if len(layers) > 1:
        raise InputError(f"{path} has several layers: {names}. Save the right one as a file of its own.")
    return layers[0]


def named_layers(layers: list[Layer], names: Collection[str]) -> list[Layer]:
    wanted = {name.casefold() for name in names}
    return [layer for layer in layers if layer.name.casefold() in wanted]


def read_layers(path: Path) -> list[Layer]:
    """Every layer that has geometry; there is at least one."""
    data = read_bytes(path, MOST_VECTOR_BYTES)
    if data.startswith(ZIP_SIGNATURE):
        layers = _zipped(data, path)
    elif path.suffix.lower() == ".shp":
        parts = {file.suffix.lower(): read_bytes(file, MOST_VECTOR_BYTES) for file in _sidecars(path)}
        layers = [read_shapefile({**parts, ".shp": data}, path.stem, path)]
    else:
        journal = path.with_name(f"{path.name}-wal")
        layers = _single(data, path, read_bytes(journal, MOST_VECTOR_BYTES) if journal.is_file() else b"")
    if not layers:
        raise InputError(f"{path} holds no layer of points, lines or polygons. {_FORMATS}")
    return layers


def _sidecars(path: Path) -> list[Path]:
    return [
        file
        for file in sorted(path.parent.iterdir())
        if file.stem.lower() == path.stem.lower() and file.suffix.lower() in SHAPEFILE_PARTS[1:]
    ]


def _is_wanted(name: str) -> bool:
    # macOS adds a `._` twin of each file to a zip.
    return name.lower().endswith(_ZIPPED) and not PurePosixPath(name).name.startswith("._")


def _zipped(data: bytes, path: Path) -> list[Layer]:
    members = unzip(data, path, MOST_VECTOR_BYTES, _is_wanted)
    by_name = {name.lower(): content for name, content in members.items()}
    layers = []
    for name, content in members.items():
        stem, _, suffix = name.lower().rpartition(".")
        if suffix == "shp":
            parts = {part: by_name[stem + part] for part in SHAPEFILE_PARTS if stem + part in by_name}
            layers.append(read_shapefile(parts, PurePosixPath(name).stem, path))
        elif f".{suffix}" not in SHAPEFILE_PARTS:
            layers += _single(content, path)
    return layers


def _single(data: bytes, path: Path, journal: bytes = b"") -> list[Layer]:
    if data.startswith(b"SQLite format 3\0"):
        return read_geopackage(data, journal, path)
    first = data[:1000].lstrip(b"\0\xef\xbb\xbf\xfe\xff \t\r\n")[:1]
    if first not in (b"{", b"<"):
        raise InputError(f"{path} is not a vector file that can be read. {_FORMATS}")
    if len(data) > MOST_MARKUP_BYTES:
        raise InputError(f"{path} is larger than {MOST_MARKUP_BYTES / 1e6:g} MB. Save it as a GeoPackage.")
    if first == b"{":
        return [parse_geojson(decode(data, path), path)]
    root = parse_xml(decode(data, path), path)
    if root.tag.rpartition("}")[2] in ("kml", "Document", "Folder", "Placemark"):
        return [parse_kml(root, path)]
    if any(element.tag.startswith("{http://www.opengis.net/gml") for element in root.iter()):
        return read_gml(root, path)
    raise InputError(f"{path} is XML, but neither KML nor GML. {_FORMATS}")
