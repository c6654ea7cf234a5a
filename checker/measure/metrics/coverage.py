"""Whether the data reaches all the ground that it should: gaps and voids."""

import math

import shapely

from ....specs.measurement import Figure, Measurement
from ....specs.wording import counted, sentences, show
from ..core.flightlines import NO_SWATH
from ..core.regions import polygons_of
from ..core.registry import metric
from ..core.survey import Survey
from ..findings import MOST_ROWS, place_at, spot, table
from ..ground.areas import less_water, project_area, split_by_water, tested_area, within_data
from ..ground.outline import covered, mean_spacing
from ..ground.voids import Voids, find_voids
from ..swaths.footprints import footprints, require_swaths
from ..swaths.neighbours import swath_width

Classes = tuple[int, ...]
POSITION = (("Easting", "m"), ("Northing", "m"))


@metric("area.size")
def size(survey: Survey) -> Measurement:
    region = project_area(survey, 0)
    return Measurement(value=region.area / 1e6, note=f"Of {region.words}.")


@metric("coverage.share")
def coverage(survey: Survey, buffer: float, swath_widths: float, tolerance: float) -> Measurement:
    if survey.aoi is None:
        return Measurement.missing("No AOI was given. Supply its polygon with --aoi.")
    width, width_known = swath_width(survey) if swath_widths else (0.0, True)
    region = less_water(survey, project_area(survey, round(buffer + swath_widths * width, 1)))
    reach = max(tolerance, 3 * mean_spacing(survey)) / 2
    uncovered = region.geometry.difference(covered(survey).geometry)
    wide = uncovered.buffer(-reach).buffer(reach, join_style="mitre").intersection(uncovered)
    gaps = sorted(polygons_of(wide), key=lambda gap: -gap.area)
    rows = [(number, gap.area, *spot(gap)) for number, gap in enumerate(gaps, 1)]
    return Measurement(
        value=100 * (1 - wide.area / region.area),
        note=f"Of {region.words}. Gaps narrower than {show(2 * reach, 'm')} do not count.",
        doubts_pass="" if width_known else "No swath shows its full width, so the buffer may be too narrow.",
        places=[place_at(gap, f"Gap {n}", note=f"{show(gap.area, 'm2')}.") for n, gap in enumerate(gaps, 1)],
        figures=[Figure(name="not covered", value=wide.area, unit="m2")],
        evidence=[table("Gaps", region.words, ("Gap", ("Area", "m2"), *POSITION), rows, gaps)]
        if gaps
        else [],
    )


def _aggregate_voids(survey: Survey, returns: str, noise: Classes, buffer: float, area: float) -> Measurement:
    points, region = survey.points(returns, noise=noise), project_area(survey, buffer)
    voids = find_voids(survey, points, math.sqrt(area), *split_by_water(survey, region))
    return _described(
        survey, voids, f"Empty squares of {show(area, 'm2')} among {points}, over {region.words}"
    )


def _described(survey: Survey, voids: Voids, method: str) -> Measurement:
    ordered = sorted(voids.outlined, key=lambda void: bool(void.excuse))
    shown = ordered[:MOST_ROWS]
    swaths = [None if void.swath == NO_SWATH else survey.swaths.all[void.swath].name for void in shown]
    rows, places = [], []
    for number, (void, swath) in enumerate(zip(shown, swaths, strict=True), 1):
        rows.append((number, void.shape.area, *spot(void.shape), swath, void.excuse or "none"))
        if not void.excuse:
            note = show(void.shape.area, "m2") + (f" in swath {swath}." if swath else ".")
            places.append(place_at(void.shape, f"Void {number}", note=note))
    excused = len(ordered) - len(voids.unexcused)
    columns = ("Void", ("Area", "m2"), *POSITION, "Swath", "Excuse")
    shapes = [shapely.simplify(void.shape, math.sqrt(void.shape.area) / 200) for void in shown]
    left_out = voids.small_count + len(ordered) - len(shown)
    return Measurement(
        value=len(voids.unexcused) + voids.small_count,
        note=sentences(f"{method}.", f"{counted(excused, 'void')} excused." if excused else ""),
        places=places,
        figures=[
            Figure(
                name="area", value=voids.small_area + sum(v.shape.area for v in voids.unexcused), unit="m2"
            ),
            Figure(name="excused", value=excused, unit="count"),
        ],
        evidence=[table("Voids", method, columns, rows, shapes, left_out=left_out)] if rows else [],
    )


@metric("voids.count")
def void_count(survey: Survey, returns: str, noise: Classes, buffer: float, area: float) -> Measurement:
    return _aggregate_voids(survey, returns, noise, buffer, area)


@metric("voids.share")
def void_share(survey: Survey, returns: str, noise: Classes, buffer: float, area: float) -> Measurement:
    voids = _aggregate_voids(survey, returns, noise, buffer, area)
    return voids.model_copy(
        update={"value": 100 * voids.figures[0].value / project_area(survey, buffer).area}
    )


@metric("voids.in_swaths")
def voids_in_swaths(
    survey: Survey, returns: str, noise: Classes, buffer: float, area: float, centre: float
) -> Measurement:
    require_swaths(survey)
    points, region = survey.points(returns, noise=noise), within_data(survey, tested_area(survey, buffer))
    prints = footprints(survey)
    if not any(len(p.along) > 2 and p.shape.intersects(region.geometry) for p in prints.all):
        return Measurement.missing("No swath is long enough to search. Supply a larger part of the delivery.")
    voids = find_voids(survey, points, math.sqrt(area), region, None, prints, centre)
    method = f"Empty squares of {show(area, 'm2')} among {points} in each swath's central {show(centre, '%')}"
    return _described(survey, voids, method)
