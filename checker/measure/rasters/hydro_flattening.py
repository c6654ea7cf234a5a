"""Hydro-flattening: water in the DEM, its breaklines, and the points beside them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.rasters import Mosaic
from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.evidence import Heading, in_metres, spot, table, worst_of
from ..core.las_classes import WATER
from ..core.memoising import once
from ..core.regions import Region, areal, polygons_of
from ..core.registry import metric
from ..core.survey import Survey, Unmeasurable, missing
from ..core.tasks import Task
from ..coverage.tested_area import project_area
from ..coverage.water import may_hold_water
from .breaklines import NO_BREAKLINES, Breaklines, FarthestPoint, PointsBeside, breaklines
from .faults import FaultyPlace, count_faults
from .products import mosaic, raster_files, resting_on
from .shores import SHORTEST_RUN, Banks, compare_banks, farthest_bank
from .water_bodies import SHORE_ERROR, WaterBody, known_water, unlisted_water, water_bodies
from .water_levels import WaterLevel, measure_level

OUTLINED = 0.9
"""The share of a shore that must have a breakline beside it."""
STRAY_POINTS = 5
"""Fewer beside one breakline may lie just beyond the distance that the producer chose."""
NO_WATER = "No water polygons or closed breaklines were given. Supply the water with --water"
_COLUMNS: list[Heading] = [
    *("Water body", ("Area", "m2"), ("Width", "m"), "Outline from"),
    *in_metres("Lowest", "Highest", "Shore compared", "Shore below the water", "Rise above the bank"),
    "Fault",
]


def _bodies(survey: Survey, pond_area: float, river_width: float) -> list[WaterBody]:
    """Ends the metric where there are none."""
    if known_water(survey).is_empty:
        if survey.count_in_class(WATER):
            raise missing(f"{NO_WATER}.")
        if survey.placed and not may_hold_water(survey, project_area(survey, 0)):
            raise Unmeasurable(Measurement.not_applicable("The points show no water in the area."))
        note = f"{NO_WATER}, or confirm that the area has none that must be flattened."
        raise Unmeasurable(Measurement(status="unstated", note=note))
    if bodies := water_bodies(survey, pond_area, river_width):
        return bodies
    note = (
        f"The area has no lake of {show(pond_area, 'm2')} or more, "
        f"and no watercourse of {show(river_width, 'm')} or wider."
    )
    doubt = _unlisted(survey, pond_area, river_width)
    raise Unmeasurable(Measurement(status="unstated" if doubt else "not-applicable", note=doubt or note))


def _unlisted(survey: Survey, pond_area: float, river_width: float) -> str:
    spots = ["({:.0f}, {:.0f})".format(*spot(p)) for p in unlisted_water(survey, pond_area, river_width)]
    return (
        f"The points show water that no polygon or breakline encloses, at {listed(spots)}." if spots else ""
    )


@dataclass(frozen=True)
class MeasureWater(Task[tuple[WaterLevel, Banks]]):
    stage = "Testing water in the DEM"
    body: WaterBody
    dem: Mosaic
    edge: BaseGeometry
    """Of the project area."""
    no_bank: tuple[BaseGeometry, ...]

    def run(self) -> tuple[WaterLevel, Banks]:
        no_bank = Region(areal(shapely.union_all(self.no_bank)))
        return measure_level(self.body, self.dem, self.edge), compare_banks(self.body, self.dem, no_bank)


@once
def _in_dem(
    survey: Survey, pond_area: float, river_width: float
) -> list[tuple[WaterBody, WaterLevel, Banks]]:
    dem = mosaic(survey, "dem")
    bodies = _bodies(survey, pond_area, river_width)
    area = project_area(survey, 0).geometry
    # Beyond the area's edge, as beside other water, there is no bank.
    beyond = area.envelope.buffer(100 * dem.cell + SHORE_ERROR) - area
    smaller = known_water(survey) - shapely.union_all([body.shape for body in bodies])
    no_bank = shapely.STRtree([*polygons_of(beyond), *polygons_of(smaller), *(b.surface for b in bodies)])
    edge, reach, tasks = area.boundary, farthest_bank(dem), []
    for body in bodies:
        window = body.surface.envelope.buffer(max(reach, body.width), join_style="mitre")
        near = no_bank.geometries[np.sort(no_bank.query(window, "intersects"))]
        parts = tuple(areal(part) for part in shapely.intersection(near, window))
        tasks.append(MeasureWater(body, dem.around(body.surface, reach), edge & window, parts))
    return [(body, *found) for body, found in zip(bodies, survey.results_of(tasks), strict=True)]


def _table(
    tested: Sequence[tuple[WaterBody, WaterLevel, Banks]], pond_area: float, river_width: float
) -> EvidenceTable:
    rows = [
        (
            *(body.name, body.shape.area, body.width, "breaklines" if body.outlined else "water polygons"),
            *(level.low, level.high, banks.compared, banks.too_low, banks.rise, level.fault),
        )
        for body, level, banks in tested
    ]
    method = f"lakes from {show(pond_area, 'm2')} and watercourses from {show(river_width, 'm')}, in the DEM"
    return table("Water bodies", method, _COLUMNS, rows, [body.shape for body, _, _ in tested])


def _place(body: WaterBody, at: tuple[float, float] | None, note: str) -> Place:
    x, y = at or spot(body.surface)
    return Place(name=body.name, x=x, y=y, note=note)


def _judged(
    survey: Survey, pond_area: float, river_width: float, faults: list[FaultyPlace], untested: list[str]
) -> Measurement:
    tested = _in_dem(survey, pond_area, river_width)
    measurement = count_faults(
        faults,
        note=f"Of {counted(len(tested), 'water body', 'water bodies')}.",
        doubts_pass=sentences(
            f"The DEM has too few cells to test {listed(untested, 3)}." if untested else "",
            _unlisted(survey, pond_area, river_width),
        ),
        evidence=[_table(tested, pond_area, river_width)],
    )
    return resting_on(measurement, raster_files(survey, "dem"))


@metric("hydro.unflattened")
def unflattened(survey: Survey, pond_area: float, river_width: float) -> Measurement:
    tested = _in_dem(survey, pond_area, river_width)
    faults = [
        FaultyPlace(_place(body, level.spot, level.fault), body.doubt or level.doubt)
        for body, level, _ in tested
        if level.fault
    ]
    untested = [body.name for body, level, _ in tested if level.low is None and not level.fault]
    return _judged(survey, pond_area, river_width, faults, untested)


@metric("hydro.above_bank")
def above_bank(survey: Survey, pond_area: float, river_width: float) -> Measurement:
    tested = _in_dem(survey, pond_area, river_width)
    faults = [
        FaultyPlace(_place(body, banks.spot, _above(banks)), body.doubt)
        for body, _, banks in tested
        if banks.too_low
    ]
    untested = [body.name for body, level, banks in tested if not banks.compared or level.low is None]
    return _judged(survey, pond_area, river_width, faults, untested)


def _above(banks: Banks) -> str:
    return f"Up to {banks.rise:.2f} m above {banks.too_low:.0f} m of its bank."


def _breaklines(survey: Survey, pond_area: float, river_width: float) -> Breaklines:
    """Only an area with large enough water needs them."""
    if (given := breaklines(survey)) is None:
        _bodies(survey, pond_area, river_width)
        raise missing(NO_BREAKLINES)
    return given


@metric("hydro.missing_breaklines")
def missing_breaklines(
    survey: Survey, pond_area: float, river_width: float, island_area: float
) -> Measurement:
    given, bodies = _breaklines(survey, pond_area, river_width), _bodies(survey, pond_area, river_width)
    # Where water is cut off by the area's edge or by other water, there is no shore to draw.
    shores = known_water(survey).boundary & project_area(survey, 0).geometry.buffer(-1)
    rows, shapes, faults = [], [], []
    for body in bodies:
        reach = min(SHORE_ERROR, 0.4 * body.width)
        drawn = given.clipped(body.shape.buffer(2 * reach).bounds).buffer(reach)
        for name, ring in _rings(body, island_area):
            shore = shores & ring.buffer(0.1, cap_style="flat")
            if shore.length < SHORTEST_RUN:
                continue
            bare = shore - drawn
            share = 1 - bare.length / shore.length
            rows.append((name, shore.length, 100 * share))
            shapes.append(shapely.Polygon(ring))
            if share < OUTLINED:
                x, y = spot(bare)
                note = f"{bare.length:.0f} m of its {shore.length:.0f} m of shore have no breakline."
                faults.append(FaultyPlace(Place(name=name, x=x, y=y, note=note), body.doubt))
    alone = not survey.water and not survey.count_in_class(WATER)
    method = (
        f"breaklines within {show(SHORE_ERROR, 'm')} of lakes from {show(pond_area, 'm2')}, and of rivers"
    )
    return count_faults(
        faults,
        note=f"Of {counted(len(rows), 'shore')}.",
        doubts_pass="Only the breaklines themselves show where water is. Supply polygons with --water."
        if alone
        else _unlisted(survey, pond_area, river_width),
        evidence=[table("Shores", method, ["Shore", ("Length", "m"), ("Outlined", "%")], rows, shapes)],
    )


def _rings(body: WaterBody, island_area: float) -> Iterator[tuple[str, shapely.LinearRing]]:
    yield body.name, body.shape.exterior
    for ring in body.shape.interiors:
        if round((island := shapely.Polygon(ring)).area, 3) >= island_area:
            yield "Island at {:.0f}, {:.0f}".format(*spot(island)), ring


@metric("hydro.points_on_breaklines")
def points_on_breaklines(
    survey: Survey, classes: tuple[int, ...], distance: float, pond_area: float, river_width: float
) -> Measurement:
    given, points = _breaklines(survey, pond_area, river_width), f"points of class {listed(classes)}"
    if not any(map(survey.count_in_class, classes)):
        raise missing(f"There are no {points}. Supply classified points.")
    lines = shapely.STRtree(shapely.get_parts(given.lines))
    if not len(reached := set(lines.query(survey.extents.geometries, "intersects")[1])):
        _bodies(survey, pond_area, river_width)
        raise missing("No breakline lies on the points. Check the file and its CRS.")
    counts: Counter[int] = Counter()
    spots: dict[int, tuple[float, float]] = {}
    for at, count in survey.result(PointsBeside(survey.points(classes=classes), given, distance)):
        line = int(lines.nearest(shapely.Point(at)))
        counts[line] += count
        spots.setdefault(line, at)
    doubt = "So few points may lie just beyond the distance that the producer chose."
    faults = [
        FaultyPlace(
            Place(
                name=f"Breakline {n + 1}", x=spots[n][0], y=spots[n][1], note=f"{counted(count, 'point')}."
            ),
            doubt if count < STRAY_POINTS else "",
        )
        for n, count in counts.most_common()
    ]
    note = f"Of {counted(len(reached), 'breakline')}, those with {points} within {show(distance, 'm')}."
    return count_faults(faults, note=note)


@metric("hydro.class_reach")
def class_reach(survey: Survey, classes: tuple[int, ...]) -> Measurement:
    if not any(map(survey.count_in_class, classes)):
        return Measurement.not_applicable(f"No point is in class {listed(classes)}.")
    if not (given := breaklines(survey)) or given.lines.is_empty:
        raise missing(NO_BREAKLINES)
    spots = survey.result(FarthestPoint(survey.points(classes=classes), given))
    distance = given.lines.distance
    return worst_of(Place(name="Point", value=distance(shapely.Point(x, y)), x=x, y=y) for x, y in spots)
