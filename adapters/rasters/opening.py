"""Opens a raster by what it holds, with one driver, and hides every other file from GDAL."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ...specs.errors import UnreadableFileError, UnsupportedFormatError
from ..os_errors import refused
from .erdas_imagine import require_local_names

Dataset = Any
"""rasterio's, which has no type hints."""

GRID_SUFFIXES = (".tif", ".tiff", ".asc", ".jp2", ".img", ".ecw", ".sid")
RASTER_SUFFIXES = (*GRID_SUFFIXES, ".png", ".jpg", ".jpeg")
MAX_CELLS = 10_000_000_000
MAX_BLOCK_BYTES = 256_000_000

# Those without a driver are named and never opened: they can refer to other files, or need a licence.
_FORMATS = {
    "GeoTIFF": (rb"II[*+]\0|MM\0[*+]", "GTiff"),
    "JPEG 2000": (rb"\0\0\0\x0cjP  ", "JP2OpenJPEG"),
    "PNG": (rb"\x89PNG", "PNG"),
    "JPEG": (rb"\xff\xd8\xff", "JPEG"),
    "ASCII grid": (rb"(?i)\s*n(cols|rows)\s", "AAIGrid"),
    "Erdas Imagine": (rb"EHFA_HEADER_TAG", "HFA"),
    "MrSID": (rb"msid", None),
    "ECW": (rb"e[\x01-\x03]", None),
    "VRT": (rb"(?s).*<VRTDataset", None),
}
_SETTINGS = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",  # no .ovr, .msk or .aux, which may be of any format
    "GDAL_PAM_ENABLED": "NO",  # no .aux.xml, read or written
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",  # no address, should a file still name one
    "GDAL_CACHEMAX": MAX_BLOCK_BYTES,
    "GDAL_ERROR_ON_LIBJPEG_WARNING": "YES",  # or a JPEG that is cut short reads as grey
    "GTIFF_REPORT_COMPD_CS": "YES",  # or the vertical CRS stays hidden
    "GTIFF_POINT_GEO_IGNORE": "NO",
}


def format_of(path: Path) -> str | None:
    """Identify a raster's format by its content. Returns None for any other or unreadable file."""
    try:
        return _format(path)
    except OSError:
        return None


def _format(path: Path) -> str | None:
    if path.exists() and not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(256)
    return next((name for name, (signature, _) in _FORMATS.items() if re.match(signature, start)), None)


def _driver(path: Path) -> str:
    try:
        if (name := _format(path)) is None:
            raise UnreadableFileError("It is no known kind of raster. Supply a GeoTIFF.")
        if (driver := _FORMATS[name][1]) is None:
            raise UnsupportedFormatError(f"It is in the {name} format, which is not read. Supply a GeoTIFF.")
        if driver == "HFA":
            require_local_names(path)
    except OSError as error:
        raise refused(error, path, "It") from error
    return driver


def _use_own_proj_data() -> None:
    """PostGIS sets PROJ_LIB for the whole system. rasterio obeys it, and cannot read that database."""
    from rasterio.env import PROJDataFinder, set_proj_data_search_path

    if {"PROJ_LIB", "PROJ_DATA"} & os.environ.keys() and (own := PROJDataFinder().search_wheel()):
        set_proj_data_search_path(own)


@contextmanager
def opened(path: Path, placed: bool = False) -> Iterator[Dataset]:
    """Open a raster with rasterio.

    Whatever goes wrong in opening or reading is an `UnreadableFileError`. Position and CRS are read only if
    `placed`, since that takes most of the time.
    """
    import rasterio  # slow to import, and many deliveries have no raster
    from rasterio._err import CPLE_BaseError
    from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

    driver = _driver(path)
    sources = "INTERNAL" if placed else "NONE"
    try:
        with warnings.catch_warnings(), rasterio.Env(GDAL_GEOREF_SOURCES=sources, **_SETTINGS):
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            _use_own_proj_data()  # each Env reads the variable again
            with rasterio.open(path.absolute(), driver=driver) as dataset:
                _check_limits(dataset)
                yield dataset
    except (RasterioError, CPLE_BaseError, CRSError, UnicodeError) as error:
        cause = str(error.__cause__ or error).replace(str(path.absolute()), path.name).strip(" .\n")
        raise UnreadableFileError(f"It does not decode ({cause[:200]}). Copy or export it again.") from error


def _check_limits(dataset: Dataset) -> None:
    if "OVERVIEW_FILE" in map(str.upper, dataset.tags(ns="OVERVIEWS")):
        raise UnreadableFileError("It names another file for its overviews. Export it again without them.")
    if not dataset.count or dataset.dtypes[0].startswith("complex"):
        raise UnreadableFileError("It has no band of real numbers. Export it again as a plain GeoTIFF.")
    if dataset.width * dataset.height * dataset.count > MAX_CELLS:
        raise UnreadableFileError(f"It claims more than {MAX_CELLS:,} cells, the limit. Cut it into tiles.")
    rows, columns = dataset.block_shapes[0]
    if rows * columns * dataset.count * np.dtype(dataset.dtypes[0]).itemsize > MAX_BLOCK_BYTES:
        raise UnreadableFileError(
            f"It is stored in pieces of over {MAX_BLOCK_BYTES / 1e6:g} MB. Export it with internal tiles."
        )
