"""The project's rasters by product, each decoded once, and what a damaged one does to a measurement."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import shapely

from ....adapters.delivery import find_files
from ....adapters.plane import Plane, unit_length
from ....adapters.rasters import (
    GRID_SUFFIXES,
    RASTER_SUFFIXES,
    Mosaic,
    PlacedRaster,
    Raster,
    RasterContents,
    format_of,
)
from ....specs.errors import InputError
from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed, sentences
from ..core.blocks import Failure
from ..core.evidence import Heading, Row, table
from ..core.memoising import once
from ..core.registry import input_reader
from ..core.survey import Survey, Unmeasurable, missing
from ..files.height_models import companions
from .reading import ReadContents, header_of, with_digests

NOUNS = {
    "dem": "DEM",
    "dsm": "surface model",
    "intensity": "intensity image",
    "canopy": "canopy model",
    "orthophoto": "orthophoto",
}
HEIGHTS = ("dem", "dsm", "canopy")
_COLUMNS: list[Heading] = [
    *("File", "Product", "Format", "Columns", "Rows", ("Cell", "m"), "Type", "Compression", "Nodata"),
    *(("Empty", "%"), "Lowest", "Highest", "CRS", "Problem"),
]


@dataclass(frozen=True)
class RasterFile:
    """One raster of a product, as far as it could be read."""

    name: str
    product: str
    format: str | None
    raster: Raster | None = None
    contents: RasterContents | None = None
    sheet: PlacedRaster | None = None
    """None for a raster that is damaged or has no position."""
    problem: str = ""
    """Why there is no sheet."""

    def place(self, note: str = "", value: float | str | None = None) -> Place:
        x, y = self.sheet.footprint.centroid.coords[0] if self.sheet else (None, None)
        return Place(name=self.name, value=value, x=x, y=y, note=note)


@input_reader
@once
def raster_paths(survey: Survey) -> dict[str, dict[str, Path]]:
    """Return the rasters by product and name. A name holds its product, since tiles are often named alike."""
    given = {"dem": survey.project.dem, **{str(k): v for k, v in survey.project.rasters.items()}}
    return {product: _named(survey, product, paths) for product, paths in given.items() if paths}


def _named(survey: Survey, product: str, paths: list[str]) -> dict[str, Path]:
    """A picture in a folder of heights is a preview."""
    found = find_files(paths, GRID_SUFFIXES if product in HEIGHTS else RASTER_SUFFIXES, "rasters")
    if product in HEIGHTS and (others := companions(product, found, _headers(survey, found))):
        survey.notes.append(f"Beside the {NOUNS[product]}, and not taken for part of it: {listed(others)}.")
        survey.passed_over |= {
            found.pop(name): f"It lies over the {NOUNS[product]}, and is something else." for name in others
        }
    return {f"{product}/{name}": path for name, path in found.items()}


def _headers(survey: Survey, paths: dict[str, Path]) -> dict[str, Raster]:
    """Of those that open."""
    headers = {name: header_of(survey, path) for name, path in paths.items()}
    return {name: header for name, header in headers.items() if isinstance(header, Raster)}


def kinds_of(product: str) -> set[str]:
    """Return the products that an argument stands for: `derived` is all but orthophotos."""
    return set(NOUNS) - {"orthophoto"} if product == "derived" else {product}


def given_products(survey: Survey, product: str) -> list[str]:
    """List those of these products that the project has."""
    return [given for given in raster_paths(survey) if given in kinds_of(product)]


def not_given(product: str) -> str:
    """Say that a product is missing, and how to supply it."""
    if product in ("dem", "derived"):
        return "No DEM was given. Supply its files or folder with --dem."
    return f"No {NOUNS[product]} was given. Name its files under 'rasters: {product}:' in the project file."


def raster_files(survey: Survey, product: str) -> list[RasterFile]:
    """Return a product's rasters. Raises Unmeasurable if there are none."""
    if not (products := given_products(survey, product)):
        raise missing(not_given(product))
    return [file for one in products for file in _read_all(survey, one)]


@once
def _read_all(survey: Survey, product: str) -> list[RasterFile]:
    paths = raster_paths(survey)[product]
    headers, plane = _headers(survey, paths), survey.frame.plane
    if not survey.headers_only:
        headers = dict(zip(headers, with_digests(survey, list(headers.values())), strict=True))
    units = {name: _height_unit(raster, plane) for name, raster in headers.items() if product in HEIGHTS}
    tasks = [ReadContents(raster, units.get(name), product != "canopy") for name, raster in headers.items()]
    contents = {} if survey.headers_only else dict(zip(headers, survey.tasks.attempts(tasks), strict=True))
    files = []
    for name, path in paths.items():
        file = RasterFile(name, product, format_of(path))
        if name not in headers:
            files.append(replace(file, problem=str(header_of(survey, path))))
        elif isinstance(found := contents.get(name), Failure):
            files.append(replace(file, problem=found.message))
        else:
            files.append(_placed(file, PlacedRaster(headers[name], plane, units.get(name), name=name), found))
    if unused := [file.name for file in files if file.problem]:
        survey.notes.append(
            f"{counted(len(unused), 'raster')} could not be used ({listed(unused)}). The values come from "
            "the rest, and no rule passes on them alone."
        )
    return files


def _placed(file: RasterFile, sheet: PlacedRaster, contents: RasterContents | None) -> RasterFile:
    file = replace(file, raster=sheet.raster, contents=contents)
    if not sheet.raster.transform:
        return replace(file, problem="Neither its header nor a world file gives its position.")
    sheet = replace(sheet, zero_filled=contents is not None and contents.zero_filled)
    try:
        if not sheet.footprint.is_valid:
            return replace(file, problem="Its coordinates do not fit its CRS.")
        return replace(file, sheet=sheet)
    except InputError as error:
        return replace(file, problem=str(error))


def _height_unit(raster: Raster, plane: Plane) -> float:
    """Its own word, or else that of points in the same horizontal unit, or else its horizontal unit."""
    if raster.metres_per_value:
        return raster.metres_per_value
    across = (unit_length(wkt) or 1.0) if (wkt := raster.crs.horizontal_wkt) else plane.metres_per_unit
    return plane.metres_per_z_unit if abs(across - plane.metres_per_unit) < 1e-5 else across


@once
def mosaic(survey: Survey, product: str) -> Mosaic:
    """Return a product's usable rasters as one surface. Raises Unmeasurable if there are none."""
    files = raster_files(survey, product)
    if not (sheets := tuple(file.sheet for file in files if file.sheet)):
        raise none_usable(files)
    return Mosaic(sheets)


def none_usable(files: Sequence[RasterFile]) -> Unmeasurable:
    """Make the exception for a product of which no raster could be used."""
    return Unmeasurable(resting_on(Measurement.missing("No raster could be used."), files))


def resting_on(measurement: Measurement, files: Sequence[RasterFile], placed: bool = True) -> Measurement:
    """Adds the table of rasters, and names those left out. `placed`: the metric needs their positions."""
    changes: dict[str, object] = {"evidence": [*measurement.evidence, _table(files)]}
    if unused := [file for file in files if not (file.sheet if placed else file.raster)]:
        names = listed(file.name for file in unused)
        changes["partial"] = True
        changes["note"] = sentences(measurement.note, f"Left out: {names}.", unused[0].problem)
    return measurement.model_copy(update=changes)


def _table(files: Sequence[RasterFile]) -> EvidenceTable:
    files = sorted(files, key=lambda file: not file.problem)
    products = ", ".join(sorted({NOUNS[file.product] for file in files}))
    shapes = [file.sheet.footprint if file.sheet else shapely.Polygon() for file in files]
    evidence = table("Rasters", f"{products}; heights in metres", _COLUMNS, list(map(_row, files)), shapes)
    geometries = [wkt if file.sheet else None for wkt, file in zip(evidence.geometries, files, strict=False)]
    return evidence.model_copy(update={"geometries": geometries})


def _row(file: RasterFile) -> Row:
    raster, contents = file.raster, file.contents
    if not raster:
        return [file.name, file.product, file.format, *[None] * (len(_COLUMNS) - 4), file.problem]
    return [
        *(file.name, file.product, file.format, raster.columns, raster.rows),
        file.sheet.cell_sides[1] if file.sheet else None,
        *(raster.data_type, raster.compression, raster.nodata),
        100 * contents.empty / (raster.columns * raster.rows) if contents else None,
        *(
            (contents.lowest, contents.highest)
            if contents and contents.lowest <= contents.highest
            else (None, None)
        ),
        *(raster.crs.name, file.problem),
    ]
