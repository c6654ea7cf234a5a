"""How far things reach, in metres: swaths into each other, and the data past the AOI."""

from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.measurement import Measurement, Place
from ....specs.wording import show
from ..core.evidence import largest_first, place_at, worst_of
from ..core.regions import Region, areal, polygons_of
from ..core.registry import metric
from ..core.survey import Survey
from ..coverage.data_outline import covered
from .flight_lines import dry_land, overlap, pair_name
from .footprints import footprints
from .sidelap import cross, sidelaps

WHOLLY = 0.9
"""A swath that shares this much of its width with those across it has crossed them."""
CUT_SHORT = "Where swaths meet at an angle, the edge of the delivery may have cut their overlap short."


@metric("swaths.overlap_width")
def overlap_width(survey: Survey, buffer: float) -> Measurement:
    shares, region = overlap(survey, buffer), dry_land(survey, buffer)
    beside, seen = [], []
    for pair, sides in sidelaps(survey, region).items():
        depth, x, y = min(
            (round(float(depth), 6), round(float(x), 1), round(float(y), 1))
            for side in sides
            for depth, x, y in zip(side.depth, side.x, side.y, strict=True)
        )
        note = f"A gap of {-depth:.1f} m." if depth < 0 else ""
        beside.append(Place(name=pair_name(survey, pair), value=max(0.0, depth), x=x, y=y, note=note))
        seen += [max(0.0, depth)] * (not sides[0].at_least)
    across = list(_end_laps(survey, region))
    return worst_of(
        [*beside, *across],
        least=True,
        note=shares.note,
        doubts_fail=CUT_SHORT if across else shares.doubts_fail,
        sure_value=min(seen, default=None),
        evidence=shares.evidence,
    )


def _end_laps(survey: Survey, region: Region) -> Iterator[Place]:
    """Swaths that run into others at an angle, and end there."""
    prints = footprints(survey)
    for own in (footprint for footprint in prints.all if not footprint.sliver):
        near = prints.within(own.shape, 0)
        others = shapely.union_all([other.shape for other in near if cross(own, other) and not other.sliver])
        shared = areal(own.shape.intersection(others))
        if shared.intersects(region.geometry) and (depth := _width(shared)) < WHOLLY * min(
            _width(own.shape), _width(others)
        ):
            yield place_at(shared, f"Swath {own.swath.name} and those across it", depth)


def _width(shape: BaseGeometry) -> float:
    """Of the largest circle that fits inside."""
    return 2 * shapely.maximum_inscribed_circle(shapely.MultiPolygon(polygons_of(shape)), 0.25).length


@metric("coverage.beyond")
def beyond(survey: Survey, buffer: float, tolerance: float) -> Measurement:
    if survey.aoi is None:
        return Measurement.missing("No AOI was given. Supply its polygon with --aoi.")
    # A buffer may be drawn with square corners.
    allowed = survey.aoi.buffer(buffer + tolerance, join_style="mitre")
    parts = polygons_of(covered(survey).geometry.difference(allowed))
    return Measurement(
        value=sum(part.area for part in parts),
        note=f"More than {show(buffer + tolerance, 'm')} outside the AOI.",
        places=largest_first(place_at(part, "Data", part.area) for part in parts),
    )
