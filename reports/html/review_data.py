"""What the review's script works on, as JSON."""

import base64
import io
import json
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageColor

from ...specs import review_sheet
from ...specs.defects import Defect
from ...specs.evidence import EvidenceGrid
from ...specs.evidence_ids import AreaName, ColumnId, EvidenceId
from ...specs.result import Result
from ...specs.verdicts import Verdict
from ...specs.wording import show, unit_text
from .. import actions, evidence, phrases, queries
from ..figures import colours, grids
from ..figures.context import features
from ..safe_text import printable

_MAX_PIXELS = 2000
_GRID_LAYERS = {"Density": EvidenceId.DENSITY, "Swath differences": EvidenceId.SWATH_DIFFERENCES}
"""By the name on the layer's switch."""


def review_data(result: Result) -> str:
    """Return the review's data as JSON. It holds no '<', so it is safe inside a script element."""
    rules = list(dict.fromkeys(rule for defect in result.defects for rule in defect.rules))
    data = {
        "key": f"{result.name} {sorted(file.name for file in result.files)[:1]}",
        "made": result.created.isoformat(),
        "overview": result.overview and result.overview.model_dump(),
        "tiles": [(printable(f.name), *_rounded(f.bounds)) for f in result.files if f.bounds],
        "swaths": _outlines(result, EvidenceId.SWATHS, ColumnId.SWATH),
        "areas": [
            area for area in _outlines(result, EvidenceId.AREAS, ColumnId.AREA) if area[0] == AreaName.AOI
        ],
        "grids": {name: layer for name, id in _GRID_LAYERS.items() if (layer := _grid(result, id))},
        "rules": rules,
        "defects": [_defect(defect, {rule: n for n, rule in enumerate(rules)}) for defect in result.defects],
        "lapsed": [decision.model_dump(mode="json") for decision in result.lapsed_decisions],
        "cells": _cells(result),
        "declarations": _declarations(result),
        "attestations": _attestations(result),
    }
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _rounded(numbers: Any) -> Any:
    return np.round(numbers, 1).tolist()


def _rings(shape: Any) -> list[list[float]]:
    return [
        _rounded(shapely.get_coordinates(ring).ravel())
        for ring in shapely.get_rings(shapely.get_parts(shape))
    ]


def _outlines(result: Result, id: EvidenceId, name: ColumnId) -> list[tuple[str, list[list[float]]]]:
    tables = list(evidence.tables(result, id).values())[:1]
    return [(str(row[name]), _rings(shape.simplify(1))) for table in tables for row, shape in features(table)]


def _defect(defect: Defect, numbers: dict[str, int]) -> dict[str, object]:
    kind = actions.kind_name(defect.kind)
    return defect.model_dump(mode="json", exclude={"outline", "kind", "cause", "area"}, exclude_none=True) | {
        "group": kind if defect.cause == "unknown" else f"{kind}: {printable(defect.cause)}",
        "named": actions.known_by_name(defect.kind),
        "action": actions.ACTION_NAMES[defect.action],
        "rules": [numbers[rule] for rule in defect.rules],
        "files": [printable(name) for name in defect.files[:4]],
        "rings": _rings(shapely.from_wkt(defect.outline)) if defect.outline else [],
    }


def _grid(result: Result, id: EvidenceId) -> dict[str, object] | None:
    if not (found := evidence.grids(result, id)):
        return None
    key = evidence.weightiest(result, list(found))
    grid, targets = found[key], list(evidence.density_targets(result, key))
    if not len(cells := grid.cells()):
        return None
    if id == EvidenceId.DENSITY:
        usual = max(targets, default=float(f"{np.median(cells['value']):.1g}"))
        breaks, shades = (
            [usual * step for step in (0.5, 1, 2, 4)],
            [colours.RED, "#f0a35e", *colours.BLUES[::2]],
        )
    else:
        breaks, shades = list(grids.HEIGHT_BREAKS), list(colours.LOW_TO_HIGH)
    labels = [f"below {show(breaks[0])}", *(f"from {show(limit)}" for limit in breaks)]
    legend = list(zip(shades, labels, strict=True))
    return {"unit": unit_text(grid.unit), "legend": legend, **_picture(grid, breaks, shades)}


def _picture(grid: EvidenceGrid, breaks: list[float], shades: list[str]) -> dict[str, object]:
    cells = grid.cells()
    pooled = int(max(np.ptp(cells["column"]), np.ptp(cells["row"]))) // _MAX_PIXELS + 1
    columns, rows = cells["column"] // pooled, cells["row"] // pooled
    pixels = np.zeros((np.ptp(rows) + 1, np.ptp(columns) + 1), np.uint8)
    pixels[rows.max() - rows, columns - columns.min()] = np.digitize(cells["value"], breaks) + 1
    image, file = Image.fromarray(pixels), io.BytesIO()
    image.putpalette([0, 0, 0, *(band for shade in shades for band in ImageColor.getrgb(shade))])
    image.save(file, "PNG", transparency=0)
    corners = np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) * grid.cell * pooled
    return {"bounds": corners.tolist(), "image": base64.b64encode(file.getvalue()).decode()}


def _cells(result: Result) -> list[dict[str, object]]:
    """Each row of the sample. A cell has several where its answers name several kinds of error."""
    rows: list[evidence.Record] = []
    for table in evidence.tables(result, EvidenceId.CLASSIFICATION_SAMPLE).values():
        known = {row[ColumnId.CELL] for row in rows}
        rows += [row for row in evidence.records(table) if row[ColumnId.CELL] not in known]
    return [
        {
            "id": row[ColumnId.CELL],
            "x": row.get(ColumnId.EASTING),
            "y": row.get(ColumnId.NORTHING),
            "note": printable(f"{show(row.get(ColumnId.POINTS))} points ({row.get(ColumnId.CLASSES)})."),
            "answers": [row.get(id) for id in review_sheet.ANSWERS],
            "view": (view := result.cell_views.get(row[ColumnId.CELL])) and view.model_dump(),
        }
        for row in rows
    ]


def _declarations(result: Result) -> list[dict[str, object]]:
    return [
        {
            "id": f"{standard.id}.{each.name}",
            "about": printable(each.about or each.name),
            "unit": unit_text(each.unit),
            "value": each.value,
        }
        for standard in {standard.id: standard for standard in result.standards}.values()
        for each in standard.parameters
        if each.declared and each.source != "contract"
    ]


def _attestations(result: Result) -> list[dict[str, object]]:
    """The rules that a person's word settled or could settle, but for those that decisions settle."""
    found: dict[str, dict[str, object]] = {}
    for standard in result.standards:
        for finding in standard.findings:
            given = None if finding.by_decisions else finding.attestation
            by_place = finding.places and all(place.defect for place in finding.places)
            if given or (finding.verdict is Verdict.REVIEW and not by_place):
                name = f"{standard.id}.{finding.rule}"
                found[name] = {
                    "id": name,
                    "title": printable(f"{queries.short_label(result, standard)}, {phrases.name(finding)}"),
                    "about": printable(phrases.statement(finding)),
                    "given": given and given.model_dump(mode="json", exclude={"rule"}),
                }
    return list(found.values())
