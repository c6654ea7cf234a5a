"""GeoJSON, Esri JSON and KML. GDAL would follow the links in them, so they are read here."""

import json
import re
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import pyproj
import shapely
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from ...specs.errors import InputError, UnsupportedFormatError
from .layer import Layer

Feature = tuple[BaseGeometry | None, dict[str, Any]]
_WGS84 = 4326


def parse_json(text: str, path: Path) -> Layer:
    """Parse GeoJSON or Esri JSON into a layer."""
    try:
        document = json.loads(text)
        if "type" not in document and "features" in document:
            return _esri_layer(document, path)
        items = document["features"] if document["type"] == "FeatureCollection" else [document]
        features = [_geojson_feature(item) for item in items]
        return _layer(path, features, _geojson_crs(document.get("crs"), features, path))
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: not valid JSON ({error.msg}). Export it again."
        ) from error
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError(f"{path} is not valid GeoJSON or Esri JSON. Export it again from a GIS.") from error


def _geojson_feature(item: Any) -> Feature:
    if item["type"] != "Feature":
        return shape(item), {}
    properties = dict(item.get("properties") or {})
    if "id" in item and "id" not in map(str.lower, properties):
        properties["fid"] = item["id"]
    return shape(item["geometry"]) if item.get("geometry") else None, properties


def _geojson_crs(member: Any, features: list[Feature], path: Path) -> int | str | None:
    if not member:
        corners = np.abs(shapely.get_coordinates(np.array([geometry for geometry, _ in features], object)))
        return None if (corners > 360).any() else _WGS84
    stated = member.get("properties", {})
    name = str(stated.get("name") or f"EPSG:{stated.get('code')}")
    if name.endswith("CRS84"):
        return _WGS84
    if codes := re.findall(r"EPSG(?:[:/][\d.]*)?[:/](\d+)", name, re.IGNORECASE):
        return "EPSG:" + "+".join(codes)
    raise InputError(
        f"{path} does not give its CRS as an EPSG code, and links are not followed. Export it again."
    )


def _esri_layer(document: Any, path: Path) -> Layer:
    if document.get("exceededTransferLimit"):
        raise InputError(f"{path} holds only the first page of a server's answer. Export the whole layer.")
    items = document["features"]
    has_z = bool(document.get("hasZ"))
    features = []
    for item in items:
        geometry = _esri_geometry(item.get("geometry") or {}, has_z, path)
        features.append((geometry, item.get("attributes") or {}))
    stated = document.get("spatialReference")
    if not stated and items:
        stated = (items[0].get("geometry") or {}).get("spatialReference")
    return _layer(path, features, _esri_crs(stated or {}))


def _esri_crs(reference: Any) -> str | None:
    horizontal = reference.get("latestWkid") or reference.get("wkid")
    vertical = reference.get("latestVcsWkid") or reference.get("vcsWkid")
    if not horizontal:
        wkt = str(reference.get("wkt", ""))
        return wkt if "[" in wkt else None
    names = []
    for code in map(int, filter(None, (horizontal, vertical))):
        authority = "ESRI" if code > 32767 else "EPSG"
        names.append(f"{authority}:{code}")
    return "+".join(names)


def _esri_geometry(item: Any, has_z: bool, path: Path) -> BaseGeometry | None:
    axes = 3 if has_z or item.get("hasZ") else 2  # any further number is a measure

    def corners(line: Any) -> list[list[float]]:
        return [corner[:axes] for corner in line]

    if "curveRings" in item or "curvePaths" in item:
        raise UnsupportedFormatError(f"{path} holds true curves, which are not read. Export it without them.")
    if item.get("rings"):
        return _esri_polygons([shapely.LinearRing(corners(ring)) for ring in item["rings"]])
    if item.get("paths"):
        return shapely.MultiLineString(list(map(corners, item["paths"])))
    if item.get("points"):
        return shapely.MultiPoint(corners(item["points"]))
    values = [item[axis] for axis in "xyz" if item.get(axis) is not None]
    return shapely.Point(values) if values else None


def _esri_polygons(rings: list[shapely.LinearRing]) -> shapely.MultiPolygon:
    """Outer rings run clockwise, and holes the other way."""
    shells = [ring for ring in rings if not ring.is_ccw] or rings
    holes = [ring for ring in rings if ring not in shells]
    polygons = []
    for shell in shells:
        own_holes = list(filter(shapely.Polygon(shell).covers, holes))
        polygons.append(shapely.Polygon(shell, own_holes))
    return shapely.MultiPolygon(polygons)


def with_prefixes_declared(text: str) -> str:
    """Declare the XML prefixes that a KML uses without declaring, as a common exporter does `xsi:`."""
    used = set(re.findall(r"[<\s]([A-Za-z_][\w.-]{0,30}):[A-Za-z_][\w.-]{0,60}[\s=/>]", text))
    root = re.search(r"<(?:\w+:)?(?:kml|Document)\b(?=([^>]*))", text[:10_000])
    if root is None:
        return text
    undeclared = sorted(used - {"xml", "xmlns", *re.findall(r"xmlns:([\w.-]+)", root[1])})
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in undeclared)
    return text[: root.end()] + declarations + text[root.end() :]


def _layer(path: Path, features: list[Feature], code: int | str | None) -> Layer:
    import pandas as pd

    try:
        wkt = pyproj.CRS(code).to_wkt() if code else None
    except pyproj.exceptions.CRSError as error:
        raise InputError(
            f"{path} names an unknown CRS, {code}. Export it again with the right one."
        ) from error
    attributes = pd.DataFrame([values for _, values in features], index=range(len(features)))
    return Layer(path.stem, tuple(geometry for geometry, _ in features), attributes, wkt)


def parse_kml(root: Element, path: Path) -> Layer:
    """Parse all placemarks into one layer, whatever their folders."""
    try:
        features = [(_kml_geometry(mark), _kml_values(mark)) for mark in root.iterfind(".//{*}Placemark")]
    except (RecursionError, TypeError, ValueError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{path} has a placemark with unreadable coordinates. Export it again.") from error
    return _layer(path, features, _WGS84)


def _kml_values(mark: Element) -> dict[str, Any]:
    values = {name: mark.findtext(f"{{*}}{name}") for name in ("name", "description")}
    values |= {item.get("name", ""): item.findtext("{*}value") for item in mark.iterfind(".//{*}Data")}
    values |= {item.get("name", ""): item.text for item in mark.iterfind(".//{*}SimpleData")}
    return {name: value for name, value in values.items() if value is not None}


def _kml_geometry(parent: Element) -> BaseGeometry | None:
    parts: list[BaseGeometry | None] = []
    for element in parent:
        match element.tag.rpartition("}")[2]:
            case "Point":
                parts.append(shapely.Point(*_kml_lines(element, ".")[:1]))
            case "LineString" | "LinearRing":
                parts.extend(map(shapely.LineString, _kml_lines(element, ".")))
            case "Polygon":
                (shell,) = _kml_lines(element, "{*}outerBoundaryIs")
                parts.append(shapely.Polygon(shell, _kml_lines(element, "{*}innerBoundaryIs")))
            case "MultiGeometry":
                parts.append(_kml_geometry(element))
    found = [part for part in parts if part is not None]
    return shapely.GeometryCollection(found) if len(found) > 1 else next(iter(found), None)


def _kml_lines(element: Element, within: str) -> list[list[list[float]]]:
    lines = []
    for item in element.iterfind(f"{within}//{{*}}coordinates"):
        text = re.sub(" ?, ?", ",", " ".join((item.text or "").split()))
        lines.append([list(map(float, corner.split(","))) for corner in text.split()])
    return lines
