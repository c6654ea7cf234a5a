"""The DEM against checkpoints and against the ground points."""

import numpy as np
import shapely

from ....adapters.crs.names import alike
from ....adapters.rasters import Mosaic
from ....specs.measurement import Figure, Measurement
from ....specs.wording import listed, sentences, show
from ..checkpoints.residuals import Residuals, vertical_checkpoints
from ..checkpoints.tin import Height
from ..core.memory import once
from ..core.regions import Region, areal, polygons_of
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..findings import place_at, spot, table
from ..ground.areas import water_polygons
from ..rasters.breaklines import enclosed
from ..rasters.departures import CLEARANCE, Dem, Departures, Patch
from ..rasters.products import mosaic, raster_files, resting_on


@once
def _residuals(survey: Survey, cover: str) -> Residuals:
    raster_files(survey, "dem")  # a missing DEM is named before missing checkpoints
    checkpoints, dem = vertical_checkpoints(survey), mosaic(survey, "dem")
    x, y = np.array([(point.x, point.y) for point in checkpoints]).reshape(-1, 2).T
    heights = {
        point: Height(lack=_lack(dem, point.x, point.y)) if np.isnan(z) else Height(z)
        for point, z in zip(checkpoints, dem.interpolated(x, y).tolist(), strict=True)
    }
    return Residuals(heights, cover, "DEM")


def _lack(dem: Mosaic, x: float, y: float) -> str:
    return (
        "in an empty cell" if len(dem.footprints.query(shapely.Point(x, y), "within")) else "outside the DEM"
    )


def _on_dem(survey: Survey, measurement: Measurement) -> Measurement:
    """Heights are never moved between vertical datums."""
    theirs = {file.crs.vertical_datum for file in survey.readable} - {None}
    own = {sheet.raster.crs.vertical_datum for sheet in mosaic(survey, "dem").sheets} - {None}
    if theirs and (others := [one for one in own if not any(alike(one, datum) for datum in theirs)]):
        doubt = f"The DEM's heights are in {listed(sorted(map(str, others)))}, and the points' are not."
        changes = {"note": sentences(measurement.note, doubt), "doubts_pass": doubt}
        measurement = measurement.model_copy(update=changes)
    return resting_on(measurement, raster_files(survey, "dem"))


@metric("dem.rmse", reads="nothing")
def rmse(survey: Survey, cover: str, factor: float) -> Measurement:
    return _on_dem(survey, _residuals(survey, cover).rmse(factor))


@metric("dem.percentile", reads="nothing")
def at_percentile(survey: Survey, cover: str, percentile: float) -> Measurement:
    return _on_dem(survey, _residuals(survey, cover).percentile(percentile))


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
        return _on_dem(survey, Measurement.missing("The DEM has no values at the points. Check its CRS."))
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
    return _on_dem(survey, measurement)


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
