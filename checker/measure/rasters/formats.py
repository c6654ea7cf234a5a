"""The form of DEMs and other rasters, and the ground that they cover."""

from collections import Counter
from collections.abc import Callable

from ....adapters.crs import CrsDescription, same_plane
from ....adapters.crs.names import alike
from ....adapters.rasters import GRID_SUFFIXES, Raster
from ....specs.measurement import Measurement
from ....specs.wording import counted, listed, sentences
from ..core.evidence import worst_of
from ..core.regions import areal
from ..core.registry import metric
from ..core.survey import Survey
from ..coverage.tested_area import project_area, split_by_water
from ..paperwork.file_roles import roles_of
from ..paperwork.folder import folder_of
from .coverage import empty_in, uncovered
from .faults import FaultyPlace, count_faults
from .products import (
    HEIGHTS,
    RasterFile,
    given_products,
    kinds_of,
    mosaic,
    none_usable,
    raster_files,
    raster_paths,
    resting_on,
)
from .tiling import misfits_among

NO_AOI = "With no AOI (--aoi), the rasters may rightly end before the points do."
EMPTY_BY_NATURE = "Such a raster may rightly be empty where there were no returns to make it from."
UNDECLARED = "A raster that has no void needs no nodata value, but its voids may hold a plausible one."
SEVERAL = "Each raster's own nodata value is clear, so a person must say whether one is wanted for all."
IN_RANGE = "A nodata value among the real heights does harm only if a real cell has it."


@metric("raster.supplied", reads="nothing")
def supplied(survey: Survey, product: str) -> Measurement:
    """Files that only their names claim count too: one that is damaged or misplaced is still delivered."""
    named = (roles_of(file) for file in folder_of(survey).of_formats(GRID_SUFFIXES))
    wanted = kinds_of(product)
    return Measurement(value=bool(given_products(survey, product)) or any(roles & wanted for roles in named))


def _sound(files: list[RasterFile]) -> list[tuple[RasterFile, Raster]]:
    if not (sound := [(file, file.raster) for file in files if file.raster]):
        raise none_usable(files)
    return sound


def _found(files: list[RasterFile], value: Callable[[RasterFile], str | None]) -> Measurement:
    places = [file.place(value=value(file)) for file in files if value(file)]
    if not places:
        raise none_usable(files)
    values = sorted({str(place.value) for place in places})
    return resting_on(Measurement(value=list(values), places=places), files, placed=False)


@metric("raster.formats", reads="nothing")
def formats(survey: Survey, product: str) -> Measurement:
    def name(file: RasterFile) -> str | None:
        plain = file.raster and not (file.raster.transform and file.raster.placed_by == "header")
        return "TIFF" if plain and file.format == "GeoTIFF" else file.format

    return _found(raster_files(survey, product), name)


@metric("raster.data_types", reads="nothing")
def data_types(survey: Survey, product: str) -> Measurement:
    return _found(raster_files(survey, product), lambda file: file.raster.data_type if file.raster else None)


def _cell_size(survey: Survey, product: str, least: bool) -> Measurement:
    files = raster_files(survey, product)
    places = [file.place(value=file.sheet.cell_sides[not least]) for file in files if file.sheet]
    if not places:
        raise none_usable(files)
    return resting_on(worst_of(places, least), files)


@metric("raster.finest_cell", reads="nothing")
def finest_cell(survey: Survey, product: str) -> Measurement:
    return _cell_size(survey, product, least=True)


@metric("raster.coarsest_cell", reads="nothing")
def coarsest_cell(survey: Survey, product: str) -> Measurement:
    return _cell_size(survey, product, least=False)


@metric("raster.lossy", reads="nothing")
def lossy(survey: Survey, product: str) -> Measurement:
    files = raster_files(survey, product)
    doubt = "That compression may be lossless too, and the file does not say which it is."
    faults = [
        FaultyPlace(file.place(f"Compressed with {raster.compression}."), "" if raster.lossy else doubt)
        for file, raster in _sound(files)
        if raster.lossy is not False
    ]
    return resting_on(count_faults(faults), files, placed=False)


@metric("raster.crs_faults", reads="headers")
def crs_faults(survey: Survey, product: str, world_files: bool) -> Measurement:
    files = raster_files(survey, product)
    theirs = Counter(file.crs for file in survey.primary if file.crs.horizontal_wkt).most_common(1)
    points = theirs[0][0] if theirs else CrsDescription(horizontal_wkt=survey.frame.plane.source_wkt)
    faults = []
    for file, raster in _sound(files):
        if note := file.problem or _crs_difference(raster.crs, points):
            faults.append(FaultyPlace(file.place(note)))
        elif not world_files and not (raster.placed_by == "header" and raster.crs.horizontal_wkt):
            faults.append(FaultyPlace(file.place("Its header does not give its position and CRS.")))
        elif raster.placed_by == "header" and not raster.crs.horizontal_wkt:
            doubt = "A position without a CRS is as much as a world file gives."
            faults.append(FaultyPlace(file.place("Its header gives a position but no CRS."), doubt))
    unknown = "" if points.horizontal_wkt else "The points state no CRS to compare with."
    return resting_on(count_faults(faults, doubts_pass=unknown), files, placed=False)


def _crs_difference(own: CrsDescription, points: CrsDescription) -> str:
    if own.state == "unreadable":
        return own.problem
    if not (own.horizontal_wkt and points.horizontal_wkt):
        return ""
    if not same_plane(own.horizontal_wkt, points.horizontal_wkt):
        return f"It is in {own.name}, and the points in {points.name}."
    for part in ("horizontal_unit", "vertical_datum", "vertical_unit"):
        ours, theirs = getattr(own, part), getattr(points, part)
        if ours and theirs and not alike(ours, theirs):
            return f"Its {part.replace('_', ' ')} is {ours}, and that of the points {theirs}."
    return ""


@metric("raster.nodata_faults", reads="nothing")
def nodata_faults(survey: Survey, product: str) -> Measurement:
    files = raster_files(survey, product)
    sound = _sound(files)
    declared = Counter((file.product, raster.nodata) for file, raster in sound if raster.nodata)
    usual = {kind: value for (kind, value), _ in reversed(declared.most_common())}
    faults = (_nodata_fault(file, raster, usual.get(file.product)) for file, raster in sound)
    return resting_on(count_faults(filter(None, faults)), files, placed=False)


def _nodata_fault(file: RasterFile, raster: Raster, usual: str | None) -> FaultyPlace | None:
    contents = file.contents
    assert contents
    if contents.fills:
        declared = f"the nodata value {raster.nodata}" if raster.nodata else "a declared nodata value"
        return FaultyPlace(file.place(f"Empty cells hold {listed(contents.fills)}, not {declared}."))
    if raster.nodata is None:
        return FaultyPlace(file.place("It declares no nodata value."), UNDECLARED)
    if raster.nodata != usual:
        return FaultyPlace(
            file.place(f"Its nodata value is {raster.nodata}, and others have {usual}."), SEVERAL
        )
    if file.product in HEIGHTS and file.sheet:
        height = (float(raster.nodata) * raster.scale + raster.offset) * (file.sheet.metres_per_value or 1)
        if contents.lowest < height < contents.highest:
            return FaultyPlace(
                file.place(f"Its nodata value {raster.nodata} lies among its heights."), IN_RANGE
            )
    return None


@metric("raster.coverage")
def coverage(survey: Survey, product: str) -> Measurement:
    files, rasters = raster_files(survey, product), mosaic(survey, product)
    dry, _ = split_by_water(survey, project_area(survey, 0))
    # A raster clipped to the area has a stepped edge.
    inner = areal(dry.geometry.buffer(-rasters.cell))
    area = inner if inner.area > dry.area / 2 else dry.geometry
    outside, empty = uncovered(rasters, area), empty_in(survey, files, rasters, area)
    reached = 100 - 100 * sum(size for size, _ in outside) / area.area
    doubt = NO_AOI if survey.aoi is None else "" if product in ("dem", "dsm") else EMPTY_BY_NATURE
    measurement = Measurement(
        value=max(0.0, round(reached - 100 * sum(size for size, _ in empty) / area.area, 11)),
        note=f"Of {dry.words}.",
        doubts_fail=doubt,
        sure_value=None if survey.aoi is None else reached,
        places=[place for _, place in sorted([*outside, *empty], key=lambda gap: -gap[0])],
    )
    return resting_on(measurement, files)


@metric("raster.misfits")
def misfits(survey: Survey, product: str) -> Measurement:
    if product == "derived" and survey.project.delivery and not given_products(survey, product):
        return _in_delivery_folder(survey)
    files = raster_files(survey, product)
    if not any(file.sheet for file in files):
        raise none_usable(files)
    faults = [
        fault
        for kind in given_products(survey, product)
        for fault in misfits_among(survey, [file for file in files if file.product == kind])
    ]
    return resting_on(count_faults(faults), files)


def _in_delivery_folder(survey: Survey) -> Measurement:
    photographs = {path.resolve() for path in raster_paths(survey).get("orthophoto", {}).values()}
    found = [
        f.name for f in folder_of(survey).of_formats(GRID_SUFFIXES) if f.path.resolve() not in photographs
    ]
    if not found:
        return Measurement.not_applicable("The delivery folder holds no raster.")
    note = sentences(
        f"The delivery folder holds {counted(len(found), 'raster')} ({listed(found, 3)}).",
        "Name them with --dem or under 'rasters' in the project file, or confirm that none needs tiling.",
    )
    return Measurement(status="unstated", note=note)
