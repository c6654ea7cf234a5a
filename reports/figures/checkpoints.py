"""Figures of the errors at checkpoints, in height and in position."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...specs.evidence import EvidenceTable
from ...specs.evidence_ids import ColumnId
from ...specs.result import Result
from .. import evidence, queries
from . import charts, colours
from .axes_and_legend import LegendKey, Symbol, class_names, round_step
from .context import FigureContext, features
from .drawing import Figure, Label, Shape
from .grids import HEIGHT_BREAKS

_SYMBOLS: tuple[Symbol, ...] = ("down", "down", "down", "circle", "up", "up", "up")
_CLASSES = [
    LegendKey(name, colour, colours.INK, symbol, 0.4)
    for name, colour, symbol in zip(class_names(HEIGHT_BREAKS), colours.LOW_TO_HIGH, _SYMBOLS, strict=True)
]
_UNCOUNTED = LegendKey("Not counted", stroke=colours.INK, symbol="cross", width=1)
_FOUND = LegendKey("Checkpoint", colours.BLUE, colours.WHITE, "circle", 0.4)
_MAX_NAMED = 5


def _only_open(result: Result, key: str) -> bool:
    return {finding.arguments.get("cover") for _, finding in evidence.uses(result, key)} == {"open"}


def surfaces(sources: FigureContext, keys: list[str]) -> list[str]:
    """Choose the residual tables to draw: one for all covers, the DEM's, and any behind a failure."""

    def families(key: str, failed: bool = False) -> set[str]:
        findings = [f for f in sources.findings(key) if not failed or f.verdict == "fail"]
        return {(finding.metric or "").partition(".")[0] for finding in findings}

    of_points = [key for key in keys if "dem" not in families(key)]
    broad = [key for key in of_points if not _only_open(sources.result, key)] or of_points
    main = [evidence.weightiest(sources.result, broad)] if broad else []
    return [key for key in keys if key in main or key not in of_points or "accuracy" in families(key, True)]


def vertical(sources: FigureContext, key: str, table: EvidenceTable) -> Iterator[Figure]:
    """Draw the map and histogram of vertical residuals."""
    if not (points := features(table)):
        return
    points.sort(key=lambda point: abs(point[0].get(ColumnId.RESIDUAL) or 0))
    sheet = sources.sheet(shape.bounds for _, shape in points)
    sources.outline_aoi(sheet)
    sheet.keys[:0] = reversed(_CLASSES)
    by_cover: dict[str, list[float]] = {}
    for row, shape in points:
        residual, (x, y) = row.get(ColumnId.RESIDUAL), shape.bounds[:2]
        name = f"{row.get(ColumnId.CHECKPOINT)} ({row.get(ColumnId.COVER)})"
        if queries.is_number(residual):
            by_cover.setdefault(str(row.get(ColumnId.COVER)), []).append(residual)
            sheet.spot(
                _CLASSES[bisect_right(HEIGHT_BREAKS, residual)],
                x,
                y,
                f"{name}: {residual:+.3f} m",
                len(points),
            )
        else:
            sheet.explain(_UNCOUNTED)
            sheet.spot(_UNCOUNTED, x, y, f"{name}: {row.get(ColumnId.NOT_COUNTED_BECAUSE)}", len(points))
    for row, shape in reversed(points[-_MAX_NAMED:]):
        if row.get(ColumnId.RESIDUAL):
            sheet.name(*shape.bounds[:2], str(row.get(ColumnId.CHECKPOINT)))
    caption = sources.caption(
        key, "A residual is the measured height less the surveyed. The largest are named."
    )
    yield sheet.finished("Map of checkpoint residuals", caption, key, "Residual (m)")
    if by_cover:
        chart = _histogram(by_cover)
        yield chart.finished("Histogram of checkpoint residuals", sources.caption(key), key, "Land cover")


def _histogram(by_cover: dict[str, list[float]]) -> charts.Chart:
    groups = sorted(by_cover.items(), key=lambda group: -len(group[1]))
    if len(groups) > (most := len(colours.SERIES)):
        groups[most - 1 :] = [("others", [value for _, values in groups[most - 1 :] for value in values])]
    series = [
        (LegendKey(f"{cover} ({len(values):,})", colour), np.array(values))
        for (cover, values), colour in zip(groups, colours.SERIES, strict=False)
    ]
    reach = max(0.05, *(1.05 * abs(value) for _, values in groups for value in values))
    edges = charts.bin_edges(-reach, reach, round_step(reach / 16))
    return charts.histogram(edges, series, "Residual (m)", "Checkpoints")


def horizontal(sources: FigureContext, key: str, table: EvidenceTable) -> Iterator[Figure]:
    """Draw the scatter of horizontal errors."""
    errors = [
        (str(row.get(ColumnId.CHECKPOINT)), row[ColumnId.RESIDUAL_X], row[ColumnId.RESIDUAL_Y])
        for row in evidence.records(table)
        if queries.is_number(row.get(ColumnId.RESIDUAL_X)) and queries.is_number(row.get(ColumnId.RESIDUAL_Y))
    ]
    if not errors:
        return
    limits = sources.limits(key, ["horizontal.rmse"])
    reach = 1.15 * max(0.05, *limits, *(math.hypot(x, y) for _, x, y in errors))
    chart = charts.Chart((-reach, reach), (-reach, reach), height=200, left=111, width=200, keys=[_FOUND])
    chart.y_axis("Error northwards (m)")
    chart.x_axis("Error eastwards (m)")
    cross = [[chart.place(-reach, 0), chart.place(reach, 0)], [chart.place(0, -reach), chart.place(0, reach)]]
    chart.marks.append(Shape(cross, stroke=colours.MUTED))
    for index, (limit, words) in enumerate(limits.items()):
        line = charts.limit_key(f"RMSE limit {words}", index)
        chart.keys.append(line)
        chart.marks.append(
            replace(line, symbol="circle").at(*chart.place(0, 0), limit / reach * chart.width / 2)
        )
    for name, x, y in errors:
        chart.marks.append(_FOUND.at(*chart.place(x, y), 2.6, f"{name}: {x:+.3f} m, {y:+.3f} m"))
    name, x, y = max(errors, key=lambda error: math.hypot(*error[1:]))
    left, top = chart.place(x, y)
    chart.marks.append(Label(left, top - 5, name[:24], "middle", 7.5, bold=True, halo=True))
    about = "The largest error is named. A limit holds for the RMSE of all, not for each checkpoint."
    yield chart.finished("Horizontal errors", sources.caption(key, about), key)
