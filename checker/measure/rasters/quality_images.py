"""Images that prove the points' quality, such as swath separation images, known by their names."""

from dataclasses import dataclass

import numpy as np
import shapely

from ....adapters.crs import same_plane
from ....adapters.delivery import DeliveredFile
from ....adapters.rasters import GRID_SUFFIXES, PlacedRaster, Raster, describe_raster
from ....adapters.rasters.pixels import read_tints
from ....specs.errors import InputError
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed
from ..core.arrays import Floats, Mask
from ..core.blocks import Failure
from ..core.evidence import count_of, largest_first, place_at
from ..core.memoising import once
from ..core.regions import areal
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..core.tasks import Task
from ..coverage.tested_area import tested_area
from ..paperwork.deliverable_evidence import absent
from ..paperwork.file_roles import roles_of
from ..paperwork.folder import SUPPLY, about, folder_of
from ..paperwork.name_matching import phrases, words
from ..swaths.footprints import footprints, require_swaths
from .products import mosaic
from .reading import with_digests

Keywords = tuple[str, ...]
FORMATS = tuple(suffix[1:] for suffix in (*GRID_SUFFIXES, ".png"))
WHOLE_TILE = 0.98
GREY = 0.03
"""The most by which the bands of a grey pixel differ, as a share of the brightest."""
EDGE = 5.0
"""Metres from a swath's edge within which a pixel may rightly be either."""
SAMPLES = 100
"""Along each side of an image."""


@dataclass(frozen=True)
class QualityImages:
    """An item's georeferenced images, and their faults."""

    sheets: dict[DeliveredFile, PlacedRaster]
    faults: list[Place]


@dataclass(frozen=True)
class SampleColours(Task[Mask]):
    stage = "Reading images"
    raster: Raster

    def run(self) -> Mask:
        """Which of the sampled pixels are not grey."""
        tints, (down, along) = read_tints(self.raster), _sample_spots()
        return tints[(down * tints.shape[0]).astype(int), (along * tints.shape[1]).astype(int)] > GREY


def _sample_spots() -> Floats:
    """As shares of an image's height and width."""
    return (np.indices((SAMPLES, SAMPLES)).reshape(2, -1) + 0.5) / SAMPLES


@once
def _images(survey: Survey, keywords: Keywords) -> QualityImages:
    folder, wanted = folder_of(survey), phrases(",".join(keywords))
    # Such images are mostly named for their tile, so any of their folders may say what they are.
    files = folder.listed(keywords[0], FORMATS) or [
        file
        for file in folder.of_formats(FORMATS)
        if any(wanted.search(words(name)) for name in (file.path.stem, *file.folders))
    ]
    read = {file: _sheet(survey, file) for file in files}
    return QualityImages(
        {file: sheet for file, sheet in read.items() if isinstance(sheet, PlacedRaster)},
        [Place(name=file.name, note=fault) for file, fault in read.items() if isinstance(fault, str)],
    )


def _sheet(survey: Survey, file: DeliveredFile) -> PlacedRaster | str:
    try:
        raster = describe_raster(file.path)
        own, theirs = raster.crs, survey.placed[0].crs
        if (
            raster.format != "GeoTIFF"
            or raster.placed_by != "header"
            or not (raster.transform and own.horizontal_wkt)
        ):
            return "It is no GeoTIFF whose header gives its position and CRS."
        if theirs.horizontal_wkt and not (
            same_plane(own.horizontal_wkt, theirs.horizontal_wkt)
            and own.horizontal_unit == theirs.horizontal_unit
        ):
            return f"It is in {own.name}, and the points in {theirs.name}."
        sheet = PlacedRaster(raster, survey.frame.plane)
        return sheet if sheet.footprint.is_valid else "Its coordinates do not fit its CRS."
    except InputError as error:
        return about(file, error)


def _usable(survey: Survey, keywords: Keywords) -> QualityImages:
    if (images := _images(survey, keywords)).sheets:
        return images
    raise missing(f"No usable GeoTIFF was found for '{keywords[0]}'. {SUPPLY}, with these images.")


def _left_out(images: QualityImages) -> str:
    return f"Left out: {listed((place.name for place in images.faults), 3)}." if images.faults else ""


@metric("images.faults")
def faults(survey: Survey, keywords: Keywords, tiled: bool) -> Measurement:
    images, folder = _images(survey, keywords), folder_of(survey)
    if not images.sheets and not images.faults:
        unnamed = (file for file in folder.of_formats(("tif", "tiff")) if not roles_of(file) - {"other"})
        return absent(folder, keywords[0], ("tif", "tiff"), unnamed, len(survey.placed))
    places = list(images.faults)
    tree = shapely.STRtree([sheet.outline(-1) for sheet in images.sheets.values()])
    for tile in survey.placed:
        ground = tile.hull if survey.aoi is None else tile.hull & survey.aoi
        reached = shapely.union_all(tree.geometries[tree.query(ground)])
        if ground.intersection(reached).area < WHOLE_TILE * ground.area:
            places.append(place_at(ground, tile.name, note="No usable image covers it."))
    for file, sheet in images.sheets.items() if tiled else ():
        inner = sheet.outline(1.5)
        under = [
            survey.placed[n].name
            for n in survey.extents.query(inner)
            if survey.placed[n].hull.intersects(inner)
        ]
        if len(under) > 1:
            places.append(place_at(inner, file.name, note=f"It spans {listed(sorted(under), 4)}."))
    return count_of(
        places,
        note=f"{counted(len(images.sheets), 'image')} against {counted(len(survey.placed), 'point file')}.",
        doubts_pass="" if survey.placed[0].crs.horizontal_wkt else "The points state no CRS to compare with.",
    )


@metric("images.cell_ratio")
def cell_ratio(survey: Survey, keywords: Keywords) -> Measurement:
    images, cell = _usable(survey, keywords), mosaic(survey, "dem").cell
    places = [
        place_at(sheet.footprint, file.name, ratio)
        for file, sheet in images.sheets.items()
        for ratio in sorted({round(side / cell, 4) for side in sheet.cell_sides})
    ]
    ratios = sorted({float(place.value or 0) for place in places})
    return Measurement(value=list(ratios), places=places, doubts_pass=_left_out(images))


@metric("images.overlap_colouring")
def overlap_colouring(survey: Survey, keywords: Keywords) -> Measurement:
    images = _usable(survey, keywords)
    require_swaths(survey)
    region, shapes = tested_area(survey, 0), [footprint.shape for footprint in footprints(survey).all]
    inner, outer = (shapely.STRtree([areal(s.buffer(reach)) for s in shapes]) for reach in (-EDGE, EDGE))
    places, totals = [], np.zeros((2, 2), int)
    rasters = with_digests(survey, [sheet.raster for sheet in images.sheets.values()])
    sampled = survey.tasks.attempts([SampleColours(raster) for raster in rasters])
    down, along = _sample_spots()
    for (file, sheet), coloured in zip(images.sheets.items(), sampled, strict=True):
        if isinstance(coloured, Failure):
            raise missing(f"{file.name}: {about(file, InputError(coloured.message))}")
        x, y = sheet.position(along * sheet.raster.columns, down * sheet.raster.rows)
        surely, maybe = (
            sum((shapely.contains_xy(s, x, y) for s in tree.geometries[tree.query(sheet.footprint)]), 0 * x)
            for tree in (inner, outer)
        )
        dry = region.contains_sparsely(x, y)
        kinds = (coloured[dry & (surely > 1)], ~coloured[dry & (surely == 1) & (maybe == 1)])
        totals += [(right.sum(), len(right)) for right in kinds]
        if shares := [100 * float(right.mean()) for right in kinds if len(right)]:
            places.append(place_at(sheet.footprint, file.name, min(shares)))
    if not places:
        return Measurement.missing("No image lies on the swaths. Check their CRS.")
    names = ("overlap in colour", "single swaths in grey")
    figures = [
        Figure(name=n, value=100 * r / of, unit="%") for n, (r, of) in zip(names, totals, strict=True) if of
    ]
    return Measurement(
        value=min(figure.value for figure in figures),
        places=largest_first(places, reverse=True),
        figures=figures,
        doubts_pass=_left_out(images),
    )
