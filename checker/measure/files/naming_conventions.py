"""Checks a file's name against a convention, and what the name says against the file."""

import datetime
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters import crs
from ....adapters.crs import names
from ....adapters.regexes import Expression
from ....specs.wording import listed, show
from ..core.arrays import Floats
from ..tiles.bcgs_sheets import sheet_extent
from ..tiles.tile_grid import ON_THE_LINE

DAY = datetime.timedelta(days=1)
"""A flight's local date may differ from its date in GPS time."""
MIN_TO_CLASSIFY = 1000
"""A sliver of fewer points may rightly have none in a class."""
_WELL_KNOWN = {"utm": "UTM", "alber": "BC Albers"}
"""The projections that are told by their parameters, and what a name calls them."""


class Unsure(str):
    """A disagreement that may have an innocent cause."""

    __slots__ = ()


@dataclass(frozen=True)
class FileFacts:
    """What a file's name can be checked against. What is unknown is not checked."""

    shape: BaseGeometry | None = None
    plane_wkt: str | None = None
    zone: int | None = None
    days: Sequence[datetime.date] = ()
    """On which its points were taken."""
    survey_days: Sequence[datetime.date] = ()
    source_ids: Sequence[int] = ()
    corner_unit: float = 1000
    stated: crs.CrsDescription | None = None
    """The file's own CRS."""
    tile_size: float | None = None
    neighbours: shapely.STRtree | None = None
    """The centres of all the tiles."""
    points: int = 0
    classified: int = 0
    cell: float | None = None
    """Of a raster, in metres."""


Parts = Mapping[str, str]


def name_fault(name: str, patterns: Sequence[str], content: FileFacts) -> str | None:
    """Say how a name breaks its patterns or contradicts the file, or return None."""
    found = (Expression(pattern).groups(name) for pattern in patterns)
    if (parts := next((groups for groups in found if groups is not None), None)) is None:
        return "The name does not follow the convention."
    checks: tuple[Callable[[Parts, FileFacts], str | None], ...] = (
        _corner,
        _size,
        _zone,
        _reference_system,
        _heights,
        _classified,
        _density,
        _cell,
        _year,
        _dates,
        _sheet,
        _swath,
    )
    faults = [fault for check in checks if (fault := check(parts, content))]
    kind = Unsure if all(isinstance(fault, Unsure) for fault in faults) else str
    return kind(" ".join(faults)) or None


def _named_tile(parts: Parts, content: FileFacts) -> tuple[Floats, Floats]:
    """Its corner in metres, and its sides in kilometres. A side that is not named is endless."""
    corner = np.array([int(parts["east"]), int(parts["north"])]) * content.corner_unit
    sides = [float(parts.get(side, parts.get("size_km", "inf"))) for side in ("width_km", "height_km")]
    return corner, np.array(sides)


def _corner(parts: Parts, content: FileFacts) -> str | None:
    if "east" not in parts or "north" not in parts or content.shape is None:
        return None
    corner, sides = _named_tile(parts, content)
    low, high = np.reshape(content.shape.bounds, (2, 2))
    # Whether every point keeps to its tile is a matter of tiling; the name only has to mean this tile.
    slack = np.where(np.isfinite(sides), 100 * sides, ON_THE_LINE) / 2
    if (low >= corner - slack).all() and (high <= corner + 1000 * sides + slack).all():
        return None
    return (
        f"The name puts its corner at {corner[0]:.0f}, {corner[1]:.0f}, but the points lie from "
        f"{low[0]:.0f}, {low[1]:.0f} to {high[0]:.0f}, {high[1]:.0f}."
    )


def _size(parts: Parts, content: FileFacts) -> str | None:
    """A tile at the edge is part empty, so only the contract or its neighbours show that it is smaller."""
    if "east" not in parts or "north" not in parts:
        return None
    corner, sides = _named_tile(parts, content)
    if not np.isfinite(sides).all():
        return None
    said = f"The name gives a tile of {show(float(sides[0]))} by {show(float(sides[1]))} km"
    if content.tile_size:
        same = np.allclose(1000 * sides, content.tile_size)
        return None if same else f"{said}, but tiles are {show(content.tile_size, 'm')} square."
    if content.neighbours is None or content.shape is None:
        return None
    inside = content.neighbours.query(shapely.box(*corner, *(corner + 1000 * sides)), "contains")
    own = shapely.intersects(content.neighbours.geometries[inside], content.shape.envelope)
    return None if own.all() else f"{said}, which takes in other tiles."


def _reference_system(parts: Parts, content: FileFacts) -> str | None:
    said = (parts[group] for group in ("datum", "projection") if group in parts)
    faults = [fault for word in said if content.stated and (fault := _crs_word(word, content.stated))]
    return min(faults, key=lambda fault: isinstance(fault, Unsure), default=None)


def _crs_word(word: str, stated: crs.CrsDescription) -> str | None:
    """Either field of a name may hold a datum or a projection."""
    known = next((name for key, name in _WELL_KNOWN.items() if key in word.lower()), None)
    meanings = [
        (meant, found)
        for meant, found in (
            (names.horizontal_family(word), stated.horizontal_datum),
            (names.vertical_family(word), stated.vertical_datum),
            (known, stated.projection),
        )
        if meant
    ]
    for meant, found in meanings:
        if found and found != meant:
            return f"The name says {word}, but the file states {found}."
    if meanings or not stated.projection or word.lower() in re.sub(r"[\W_]", "", stated.name.lower()):
        return None
    return Unsure(f"The name says {word}, which is not known to mean {stated.name}.")


def _heights(parts: Parts, content: FileFacts) -> str | None:
    if not (datum := content.stated and content.stated.vertical_datum):
        return None
    word = parts.get("orthometric" if datum == names.ELLIPSOIDAL else "ellipsoidal")
    return f"The name says {word}, but the file's heights are {datum}." if word else None


def _classified(parts: Parts, content: FileFacts) -> str | None:
    if "unclassified" in parts and content.classified:
        return f"The name says that it is not classified, but {content.classified:,} points are."
    if "classified" in parts and content.points and not content.classified:
        kind = Unsure if content.points < MIN_TO_CLASSIFY else str
        return kind("The name says that it is classified, but no point is.")
    return None


def _density(parts: Parts, content: FileFacts) -> str | None:
    if "density" not in parts or not content.points or content.shape is None or not content.shape.area:
        return None
    whole, fraction = re.split(r"\D|$", parts["density"])[:2]
    found = content.points / content.shape.area
    if round(found, len(fraction)) >= float(f"{whole}.{fraction}"):
        return None
    return Unsure(f"The name says {parts['density']} points a m², but it has {show(found)}, water included.")


def _cell(parts: Parts, content: FileFacts) -> str | None:
    if "cell" not in parts or content.cell is None:
        return None
    named, places = float(parts["cell"]), len(parts["cell"].partition(".")[2])
    # A cell that the name's digits cannot give may be rounded either way.
    if abs(named - content.cell) < 0.99 * 10**-places:
        return None
    fault = f"The name says cells of {show(named, 'm')}, but they are {show(content.cell, 'm')}."
    in_other_unit = (
        content.cell < 1 and np.isclose(named, np.array([10, 100]) * content.cell, rtol=0.02).any()
    )
    return Unsure(fault) if in_other_unit else fault


def _zone(parts: Parts, content: FileFacts) -> str | None:
    if "zone" in parts and content.zone and int(parts["zone"]) != content.zone:
        return f"The name says zone {parts['zone']}, but the CRS is zone {content.zone}."
    return None


def _year(parts: Parts, content: FileFacts) -> str | None:
    years = sorted({(day + shift).year for day in content.survey_days for shift in (-DAY, DAY)})
    if "year" in parts and years and int(parts["year"]) not in years:
        return f"The name says {parts['year']}, but the survey was flown in {listed(years)}."
    return None


def _dates(parts: Parts, content: FileFacts) -> str | None:
    for group, layout in (("end_date", "%Y%m%d"), ("sent_date", "%y%m%d")):
        if group not in parts:
            continue
        try:
            named = datetime.datetime.strptime(parts[group], layout).date()
        except ValueError:
            return f"{parts[group]} is not a date."
        if content.days and named < max(content.days) - DAY:
            return f"The name says {named}, but points were taken on {max(content.days)}."
        if content.survey_days and named < min(content.survey_days) - DAY:
            return f"The name says {named}, but the first points are from {min(content.survey_days)}."
        if group == "end_date" and content.survey_days and named > max(content.survey_days) + DAY:
            return Unsure(
                f"The name says that flying ended on {named}, but the last points are from "
                f"{max(content.survey_days)}. Other tiles may have been flown later."
            )
    return None


def _sheet(parts: Parts, content: FileFacts) -> str | None:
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


def _swath(parts: Parts, content: FileFacts) -> str | None:
    if "swath" in parts and content.source_ids and list(content.source_ids) != [int(parts["swath"])]:
        return f"The name says swath {parts['swath']}, but the source ID is {listed(content.source_ids)}."
    return None
