"""The DEM against the ground points."""

import shapely

from ....specs.measurement import Figure, Measurement
from ....specs.wording import listed, show
from ..core.memory import once
from ..core.regions import Region, areal, polygons_of
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..findings import place_at, spot, table
from ..ground.areas import water_polygons
from ..rasters.breaklines import enclosed
from ..rasters.datums import on_dem
from ..rasters.departures import CLEARANCE, Dem, Departures, Patch
from ..rasters.products import mosaic


def _around_water(survey: Survey) -> Region:
    water = shapely.union_all([water_polygons(survey), enclosed(survey)])
    return Region(areal(water.buffer(2 * mosaic(survey, "dem").cell)))


@once
def _departures(survey: Survey, classes: tuple[int, ...]) -> Departures:
    return Departures(survey.points(classes=classes), Dem(mosaic(survey, "dem")), _around_water(survey))


@metric("dem.departures")
def departures(survey: Survey, classes: tuple[int, ...]) -> Measurement:
    analysis, points = _departures(survey, classes), f"points of class {listed(classes)}"
    if not any(map(survey.count_in_class, classes)):
        raise missing(f"There are no {points} to compare the DEM with. Supply classified points.")
    result = survey.result(analysis)
    if not result.compared:
        return on_dem(survey, Measurement.missing("The DEM has no values at the points. Check its CRS."))
    patches = _joined(result.found, analysis.side)
    method = f"DEM more than {show(CLEARANCE, 'm')} above or below all the {points} nearby"
    measurement = Measurement(
        value=len(patches) + result.unlisted,
        note=f"{method}.",
        places=[place_at(patch.shape, _side(patch), note=_size(patch)) for patch in patches],
        figures=[Figure(name="area compared", value=result.compared * analysis.side**2, unit="m2")],
        evidence=[
            table(
                "DEM departures",
                method,
                [("Easting", "m"), ("Northing", "m"), ("Area", "m2"), ("Clearance", "m")],
                [(*spot(patch.shape), patch.shape.area, patch.height) for patch in patches],
                [patch.shape for patch in patches],
                left_out=result.unlisted,
            )
        ],
    )
    return on_dem(survey, measurement)


def _joined(pieces: list[Patch], side: int) -> list[Patch]:
    """Across the seams of blocks, in metres, and the largest first."""
    tree = shapely.STRtree([piece.shape for piece in pieces])
    patches = [
        Patch(
            shapely.transform(shape, lambda xy: xy * side),
            max((pieces[n].height for n in tree.query(shape, "covers")), key=abs),
        )
        for shape in polygons_of(shapely.union_all(tree.geometries))
    ]
    return sorted(patches, key=lambda patch: (-patch.shape.area, patch.shape.bounds))


def _side(patch: Patch) -> str:
    return "Above the ground" if patch.height > 0 else "Below the ground"


def _size(patch: Patch) -> str:
    return f"By up to {abs(patch.height):.2f} m, over {show(patch.shape.area, 'm2')}."
