"""GeoTIFF and a few other rasters, read so that none can name another file or a server."""

from .contents import RasterContents, read_contents
from .header import Raster, describe_raster, files_of
from .mosaic import Mosaic, PlacedRaster
from .opening import GRID_SUFFIXES, RASTER_SUFFIXES, format_of

__all__ = [
    "GRID_SUFFIXES",
    "RASTER_SUFFIXES",
    "Mosaic",
    "PlacedRaster",
    "Raster",
    "RasterContents",
    "describe_raster",
    "files_of",
    "format_of",
    "read_contents",
]
