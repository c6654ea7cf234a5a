"""A checkpoint file of any format as one table."""

import math
import re
from dataclasses import replace
from pathlib import Path

import shapely
from shapely.geometry.base import BaseGeometry

from ...specs.errors import InputError
from ...specs.project import CheckpointSource
from ...specs.wording import listed
from ..tables import Table, find_header, name_words, read_tables
from ..tables.table import gather_rows
from ..vectors import VECTOR_SUFFIXES, Layer, read_layer, read_layers
from .column_names import NAMES
from .model import setting

GEOMETRY = {"x": "geometry x", "y": "geometry y", "z": "geometry z"}
_COVER = re.compile(r"\b[nvb]va\b")
_CHECKPOINTS = re.compile(rf"\b(check|chk|validation|survey) ?(points?|pts?)\b|verification|{_COVER.pattern}")


def open_table(path: Path, source: CheckpointSource) -> tuple[Table, str | None]:
    """Open a table or a point layer as one table. Returns it with the CRS that the file states."""
    if path.suffix.lower() not in VECTOR_SUFFIXES:
        return _choose_sheet(read_tables(path, sheet=source.sheet, encoding=source.encoding)), None
    layers = [read_layer(path, source.sheet)] if source.sheet else read_layers(path)
    layers = [layer for layer in layers if any(map(_is_point, layer.geometries))]
    if not layers:
        raise InputError(
            f"{path} holds no points. Name the checkpoints with {setting('file: ..., sheet: ...')}."
        )
    if len(layers) == 1:
        return _layer_table(layers[0], path), layers[0].crs_wkt
    named = [layer for layer in layers if _CHECKPOINTS.search(" ".join(name_words(layer.name)))]
    covers = [_COVER.search(" ".join(name_words(layer.name))) for layer in named]
    if not named or (named[1:] and not (all(covers) and len({each.crs_wkt for each in named}) == 1)):
        raise _several(path, "layers", [layer.name for layer in named or layers])
    layer = _by_cover(named, [cover[0].upper() for cover in covers if cover]) if all(covers) else named[0]
    note = f"The checkpoints were read from {listed(repr(each.name) for each in named)} in {path.name}."
    return replace(_layer_table(layer, path), notes=(note,)), layer.crs_wkt


def _by_cover(layers: list[Layer], covers: list[str]) -> Layer:
    """Merge layers that each hold the checkpoints of one cover."""
    import pandas as pd

    tables = [
        layer.attributes.assign(**{"NVA/VVA": cover}) for layer, cover in zip(layers, covers, strict=True)
    ]
    geometries = tuple(geometry for layer in layers for geometry in layer.geometries)
    return replace(layers[0], geometries=geometries, attributes=pd.concat(tables, ignore_index=True))


def _several(path: Path, kind: str, names: list[str | None]) -> InputError:
    return InputError(
        f"{path}: the {kind} {listed(names)} could each hold the checkpoints. "
        f"Name one with {setting('sheet: NAME')}."
    )


def _choose_sheet(tables: list[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    likely = [table for table in tables if _may_hold_points(table)] or tables
    if len(likely) > 1:
        raise _several(tables[0].path, "sheets", [table.sheet for table in likely])
    return replace(likely[0], notes=(f"The checkpoints were read from sheet '{likely[0].sheet}'.",))


def _may_hold_points(table: Table) -> bool:
    numeric = any(sum(map(row.is_number, row.filled)) >= 3 for row in table.rows)
    return numeric or find_header(table, NAMES, at_least=3) is not None


def _is_point(geometry: BaseGeometry | None) -> bool:
    return geometry is not None and shapely.get_num_coordinates(geometry) == 1


def _layer_table(layer: Layer, path: Path) -> Table:
    """The attributes under a header in row 0, with the coordinates as further columns."""
    corners = []
    for number, geometry in enumerate(layer.geometries, 1):
        if not _is_point(geometry):
            raise InputError(f"{path}, feature {number}: it is not a single point. Correct or remove it.")
        corners.append(shapely.get_coordinates(geometry, include_z=True)[0].tolist())
    # A layer with no heights has NaN or 0 for them all.
    has_heights = any(abs(z) > 0 for _, _, z in corners)
    width = 3 if has_heights else 2
    values = layer.attributes.astype(object).where(layer.attributes.notna(), None).to_numpy().tolist()
    rows = [[*layer.attributes.columns, *list(GEOMETRY.values())[:width]]]
    for fields, corner in zip(values, corners, strict=True):
        position = [None if math.isnan(value) else value for value in corner[:width]]
        rows.append([*fields, *position])
    return Table(path, gather_rows(path, enumerate(rows)), "layer", layer.name)
