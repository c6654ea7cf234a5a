"""The vector layers of a result."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...specs.base import Scalar
from ...specs.evidence import Column, EvidenceGrid, EvidenceTable
from ...specs.evidence_ids import ColumnId
from ...specs.result import Result
from ...specs.wording import show
from .. import evidence, queries

_MAX_CELLS = 200_000


@dataclass(frozen=True)
class OutputLayer:
    """A vector layer to be written."""

    title: str
    method: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Scalar | None]]
    shapes: Sequence[BaseGeometry | None]
    left_out: int = 0


def table_layer(table: EvidenceTable) -> OutputLayer | None:
    """Make a layer of a table's geometries, or else of its x and y columns. None if it has neither."""
    shapes = [shapely.from_wkt(text) if text else None for text in table.geometries]
    shapes = shapes or [_point(record) for record in evidence.records(table)]
    if not any(shapes):
        return None
    return OutputLayer(table.title, table.method, table.columns, table.rows, shapes, table.left_out)


def _point(record: evidence.Record) -> BaseGeometry | None:
    x, y = record.get(ColumnId.EASTING), record.get(ColumnId.NORTHING)
    return shapely.Point(x, y) if queries.is_number(x) and queries.is_number(y) else None


def failing_cells(grid: EvidenceGrid, target: float) -> OutputLayer | None:
    """Make a layer of the cells below a target density, the thinnest first."""
    cells = grid.cells()
    failing = cells[cells["value"] < evidence.least_passing(target)]
    if not len(failing):
        return None
    kept = failing[np.argsort(failing["value"], kind="stable")[:_MAX_CELLS]]
    west, south = kept["column"] * grid.cell, kept["row"] * grid.cell
    return OutputLayer(
        "Failing cells",
        f"Cells of {show(grid.cell, 'm')} below {show(target, grid.unit)}, the thinnest first. {grid.method}",
        [Column(name=name, unit=grid.unit) for name in ("Density", "Required")],
        [(round(value, 4), target) for value in kept["value"].tolist()],
        list(shapely.box(west, south, west + grid.cell, south + grid.cell)),
        len(failing) - len(kept),
    )


def failure_layer(result: Result) -> OutputLayer | None:
    """Make a point layer of the places where rules fail or are in doubt."""
    names = (
        "Standard",
        "Rule",
        "Clause",
        "Verdict",
        "Place",
        "Value",
        "Unit",
        "Required",
        "Note",
        "Remedy",
        "Screen",
    )
    rows, shapes = [], []
    for standard in result.standards:
        for finding in standard.findings:
            rule = standard.label, finding.rule, finding.clause, queries.status(finding).lower()
            for place in finding.places:
                if place.x is not None and place.y is not None:
                    value = place.value if queries.is_number(place.value) else None
                    asked = finding.unit, finding.requirement
                    rows.append(
                        (*rule, place.name, value, *asked, place.note, finding.remedy, finding.screen)
                    )
                    shapes.append(shapely.Point(place.x, place.y))
    method = "The spots that findings list, where a rule fails or is in doubt"
    return (
        OutputLayer("Findings", method, [Column(name=name) for name in names], rows, shapes) if rows else None
    )


def defect_layer(result: Result) -> OutputLayer | None:
    """Make a layer of the defects, with the buyer's decisions."""
    if not result.defects:
        return None
    names = ("Defect", "Kind", "Cause", "Verdict", "Action", "Rules", "Note", "Decision")
    rows, shapes = [], []
    for each in result.defects:
        rules = ", ".join(each.rules)
        decision = each.decision.decision if each.decision else None
        rows.append((each.id, each.kind, each.cause, each.verdict, each.action, rules, each.note, decision))
        if each.outline:
            shapes.append(shapely.from_wkt(each.outline))
        else:
            shapes.append(shapely.Point(each.x, each.y).buffer(1))
    method = "Each physical thing once. One without an outline is a circle of 1 m"
    return OutputLayer("Defects", method, [Column(name=name) for name in names], rows, shapes)


def tile_layer(result: Result) -> OutputLayer | None:
    """Make a layer of the point files' extents, with their failed rules."""
    shapes = [shapely.box(*file.bounds) if file.bounds else None for file in result.files]
    if not any(shapes):
        return None
    names = ("File", "Verdict", "Failed rules", "Points", "LAS version", "Point format", "Faults")
    rows = [
        (
            file.name,
            queries.file_verdict(file),
            ", ".join(file.failed_rules),
            file.points,
            file.version,
            file.point_format,
            " ".join(filter(None, [file.unreadable, *file.faults])),
        )
        for file in result.files
    ]
    method = "The extent of each file's points, with the failed mandatory rules that name it or a place in it"
    return OutputLayer("Tiles", method, [Column(name=name) for name in names], rows, shapes)
