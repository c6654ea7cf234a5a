"""Checks a file's name against a convention, and what the name says against the file."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...adapters import crs
from ...adapters.expressions import Expression
from ...specs.wording import listed
from .bcgs import sheet_extent
from .tile_grid import ON_THE_LINE

DAY = datetime.timedelta(days=1)
"""A flight's local date may differ from its date in GPS time."""
LATER_THAN_FLOWN = "The name says that flying ended on"


@dataclass(frozen=True)
class Content:
    """What a file's name can be checked against. What is unknown is not checked."""

    shape: BaseGeometry | None = None
    plane_wkt: str | None = None
    zone: int | None = None
    days: Sequence[datetime.date] = ()
    """On which its points were taken."""
    survey_days: Sequence[datetime.date] = ()
    source_ids: Sequence[int] = ()
    corner_unit: float = 1000


Parts = Mapping[str, str]


def name_fault(name: str, patterns: Sequence[str], content: Content) -> str | None:
    found = (Expression(pattern).groups(name) for pattern in patterns)
    if (parts := next((groups for groups in found if groups is not None), None)) is None:
        return "The name does not follow the convention."
    checks: tuple[Callable[[Parts, Content], str | None], ...] = (
        _corner,
        _zone,
        _year,
        _dates,
        _sheet,
        _swath,
    )
    return " ".join(filter(None, (check(parts, content) for check in checks))) or None


def _corner(parts: Parts, content: Content) -> str | None:
    if "east" not in parts or "north" not in parts or content.shape is None:
        return None
    corner = np.array([int(parts["east"]), int(parts["north"])]) * content.corner_unit
    sides = np.array(
        [float(parts.get(side, parts.get("size_km", "inf"))) for side in ("width_km", "height_km")]
    )
    low, high = np.reshape(content.shape.bounds, (2, 2))
    # Whether every point keeps to its tile is a matter of tiling; the name only has to mean this tile.
    slack = np.where(np.isfinite(sides), 100 * sides, ON_THE_LINE) / 2
    if (low >= corner - slack).all() and (high <= corner + 1000 * sides + slack).all():
        return None
    return (
        f"The name puts its corner at {corner[0]:.0f}, {corner[1]:.0f}, but the points lie from "
        f"{low[0]:.0f}, {low[1]:.0f} to {high[0]:.0f}, {high[1]:.0f}."
    )


def _zone(parts: Parts, content: Content) -> str | None:
    if "zone" in parts and content.zone and int(parts["zone"]) != content.zone:
        return f"The name says zone {parts['zone']}, but the CRS is zone {content.zone}."
    return None


def _year(parts: Parts, content: Content) -> str | None:
    years = sorted({(day + shift).year for day in content.survey_days for shift in (-DAY, DAY)})
    if "year" in parts and years and int(parts["year"]) not in years:
        return f"The name says {parts['year']}, but the survey was flown in {listed(years)}."
    return None


def _dates(parts: Parts, content: Content) -> str | None:
    for group, layout in (("end_date", "%Y%m%d"), ("sent_date", "%y%m%d")):
        if group not in parts:
            continue
        try:
            named = datetime.datetime.strptime(parts[group], layout).date()
        except ValueError:
            return f"{parts[group]} is not a date."
        if content.days and named < max(content.days) - DAY:
            return f"The name says {named}, but points were taken on {max(content.days)}."
        if group == "end_date" and content.survey_days and named > max(content.survey_days) + DAY:
            return f"{LATER_THAN_FLOWN} {named}, but the last points are from {max(content.survey_days)}."
    return None


def _sheet(parts: Parts, content: Content) -> str | None:
    if "bcgs" not in parts:
        return None
    if not (extent := sheet_extent(parts["bcgs"])):
        return f"There is no map sheet {parts['bcgs']}."
    if content.shape is None or not content.plane_wkt:
        return None
    # Square tiles cannot follow a sheet's meridians, so a tile belongs to any sheet that it lies on.
    to_degrees = crs.transformer(content.plane_wkt, crs.in_degrees(content.plane_wkt))
    shape = shapely.transform(content.shape.envelope, lambda xy: np.column_stack(to_degrees(*xy.T)))
    if shape.intersects(shapely.box(*extent)):
        return None
    return f"The points lie at {shape.centroid.y:.3f}°, {shape.centroid.x:.3f}°, off sheet {parts['bcgs']}."


def _swath(parts: Parts, content: Content) -> str | None:
    if "swath" in parts and content.source_ids and list(content.source_ids) != [int(parts["swath"])]:
        return f"The name says swath {parts['swath']}, but the source ID is {listed(content.source_ids)}."
    return None
