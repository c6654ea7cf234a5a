"""The DEM against the ground points."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.measurement import Figure, Measurement
from ....specs.wording import counted, listed, sentences, show
from ..core.evidence import place_at, spot, table
from ..core.regions import polygons_of
from ..core.registry import metric
from ..core.store import BIN, PER_METRE
from ..core.survey import Survey, Unmeasurable, missing
from ..screens.defects import Suspect, in_project, listing
from ..screens.surface_analysis import cell_side, require_ground
from .datums import on_dem
from .dem_deviations import CLEARANCE, DemDeviations, DeviatingPatch, around_water, heights_of
from .ground_fit import MISFIT, DemFit, GroundFit, ShiftEquations
from .products import mosaic, raster_files

NO_VALUES = "The DEM has no values at the points. Check its CRS."
SHIFT_ERROR = 1 / 30
"""Of a cell: the standard error of a shift that is good to a tenth of one."""
MIN_BINS = 2


@metric("dem.departures")
def departures(survey: Survey, classes: tuple[int, ...]) -> Measurement:
    analysis = DemDeviations(survey.points(classes=classes), heights_of(survey, "dem"), around_water(survey))
    points = f"points of class {listed(classes)}"
    if not any(map(survey.count_in_class, classes)):
        raise missing(f"There are no {points} to compare the DEM with. Supply classified points.")
    result = survey.result(analysis)
    if not result.compared:
        return on_dem(survey, Measurement.missing(NO_VALUES))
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


def _joined(pieces: list[DeviatingPatch], side: int) -> list[DeviatingPatch]:
    """Across the seams of blocks, in metres, and the largest first."""
    tree = shapely.STRtree([piece.shape for piece in pieces])
    patches = [
        DeviatingPatch(
            shapely.transform(shape, lambda xy: xy * side),
            max((pieces[n].height for n in tree.query(shape, "covers")), key=abs),
        )
        for shape in polygons_of(shapely.union_all(tree.geometries))
    ]
    return sorted(patches, key=lambda patch: (-patch.shape.area, patch.shape.bounds))


def _side(patch: DeviatingPatch) -> str:
    return "Above the ground" if patch.height > 0 else "Below the ground"


def _size(patch: DeviatingPatch) -> str:
    return f"By up to {abs(patch.height):.2f} m, over {show(patch.shape.area, 'm2')}."


def _fit(survey: Survey, noise: tuple[int, ...]) -> DemFit:
    dem = heights_of(survey, "dem")
    require_ground(survey)
    fit = survey.result(GroundFit(survey.points(noise=noise), cell_side(survey), dem, around_water(survey)))
    if not fit.compared:
        raise Unmeasurable(on_dem(survey, Measurement.missing(NO_VALUES)))
    return fit


def _shifted(name: str, shape: BaseGeometry, shift: ShiftEquations, cell: float) -> Suspect | None:
    (east, north), directions = shift.known_to(SHIFT_ERROR * cell)
    if not directions:
        return None
    note = sentences(
        f"It lies {abs(east):.2f} m {'east' if east > 0 else 'west'} and "
        f"{abs(north):.2f} m {'north' if north > 0 else 'south'} of the ground points.",
        "The relief runs one way, so a shift along it does not show." * (directions == 1),
    )
    return Suspect(name, shape, note, float(np.hypot(east, north)))


@metric("dem.shift")
def shift(survey: Survey, noise: tuple[int, ...]) -> Measurement:
    shifts, cell = _fit(survey, noise).shifts, mosaic(survey, "dem").cell
    sheets = {file.name: file.sheet for file in raster_files(survey, "dem") if file.sheet}
    tiles = [
        tile
        for name, sheet in sheets.items()
        if (tile := _shifted(name, sheet.footprint, shifts.get(name, ShiftEquations()), cell))
    ]
    extent = shapely.union_all([sheet.footprint for sheet in sheets.values()])
    whole = _shifted("The whole DEM", extent, sum(shifts.values(), ShiftEquations()), cell)
    if not whole:
        note = "The ground has too little relief to show a shift, or the DEM does not follow it."
        return on_dem(survey, Measurement.not_applicable(note))
    found = sorted([*tiles, *[whole] * (len(sheets) > 1)], key=lambda defect: -(defect.value or 0))
    measurement = listing(
        "Shift of the DEM",
        "the shift that fits the DEM best to the ground points",
        found,
        value=found[0].value,
        note=sentences(
            f"The largest of the whole DEM and of the {counted(len(tiles), 'tile')} with relief enough.",
            found[0].note,
        ),
    )
    return on_dem(survey, measurement)


@metric("dem.misfits")
def misfits(survey: Survey, noise: tuple[int, ...], buffer: float) -> Measurement:
    fit, defects = _fit(survey, noise), []
    for patch in fit.misfits.joined():
        bins, medians = patch.sums
        if bins >= MIN_BINS:
            note = (
                f"Over {show(patch.shape.area, 'm2')} the DEM misses the ground points by up to "
                f"{patch.peak:.2f} m, and by {medians / bins:+.2f} m on average."
            )
            defects.append(Suspect("DEM from other points", patch.shape, note))
    measurement = listing(
        "DEM misfits",
        f"areas where the DEM misses most ground points by {show(MISFIT, 'm')} more than gridding explains",
        in_project(survey, defects, buffer),
        figures=[Figure(name="area compared", value=fit.compared * (BIN / PER_METRE) ** 2, unit="m2")],
    )
    return on_dem(survey, measurement)
