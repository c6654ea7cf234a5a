"""GeoJSON and KML. GDAL would follow the links in them, so they are read here."""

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

from ...specs.errors import InputError
from .layer import Layer

Feature = tuple[BaseGeometry | None, dict[str, Any]]
_WGS84 = 4326


def parse_geojson(text: str, path: Path) -> Layer:
    try:
        document = json.loads(text)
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
        raise InputError(f"{path} is not valid GeoJSON. Export it again from a GIS.") from error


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
    """All placemarks as one layer, whatever their folders."""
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
    texts = [" ".join((item.text or "").split()) for item in element.iterfind(f"{within}//{{*}}coordinates")]
    return [
        [[float(value) for value in corner.split(",")] for corner in re.sub(" ?, ?", ",", text).split()]
        for text in texts
    ]
