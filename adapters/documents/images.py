"""Where a GeoTIFF lies, from its header alone."""

import warnings
from dataclasses import dataclass
from pathlib import Path

import shapely

from ...specs.errors import InputError

TIFF_SUFFIXES = (".tif", ".tiff")


@dataclass(frozen=True)
class Image:
    bands: int
    outline: shapely.Polygon | None
    """None for a picture that is not georeferenced."""
    crs_wkt: str | None


def read_image(path: Path) -> Image:
    import rasterio

    # With one driver and no neighbours, GDAL cannot be led to another file or a server.
    alone = rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_PAM_ENABLED="NO")
    try:
        with (
            alone,
            warnings.catch_warnings(action="ignore"),
            rasterio.open(path.absolute(), driver="GTiff") as raster,
        ):
            outline = None if raster.transform.is_identity else shapely.box(*raster.bounds)
            return Image(raster.count, outline, raster.crs.to_wkt() if raster.crs else None)
    except (rasterio.errors.RasterioError, OSError, ValueError) as error:
        raise InputError(f"{path} is not a GeoTIFF that can be read. Copy or export it again.") from error
