"""The names in a raster's GeoTIFF keys, and the colours of an image."""

import struct
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .contents import opened_again
from .header import Raster

_MAX_ACROSS = 1000
_GEO_ASCII = 34737
_BIG_TIFF = b"II+\0"


def read_citations(path: Path) -> str:
    """Read the names in the GeoTIFF keys as written. GDAL replaces them, and so drops a geoid."""
    from PIL.TiffImagePlugin import ImageFileDirectory_v2

    try:
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            start = stream.read(16)
            directory = ImageFileDirectory_v2(start if start.startswith(_BIG_TIFF) else start[:8])
            stream.seek(directory.next)
            directory.load(stream)
            return str(directory.get(_GEO_ASCII, ""))
    except (OSError, SyntaxError, ValueError, OverflowError, struct.error):  # no TIFF, so no keys
        return ""


def read_tints(raster: Raster) -> NDArray[np.float64]:
    """How far each pixel is from grey, from 0 to 1. A large image is thinned."""
    with opened_again(raster) as dataset:
        shape = min(dataset.height, _MAX_ACROSS), min(dataset.width, _MAX_ACROSS)
        if dataset.count >= 3:
            bands = dataset.read((1, 2, 3), out_shape=(3, *shape))
            brightest = 255 if bands.dtype == np.uint8 else max(1, bands.max())
            return np.asarray(np.ptp(bands.astype(float), axis=0) / brightest)
        if dataset.colorinterp[0].name != "palette":
            return np.zeros(shape)
        palette = dataset.colormap(1)
        tints = np.array([np.ptp(palette.get(code, (0,))[:3]) / 255 for code in range(max(palette) + 1)])
        return np.asarray(tints.take(dataset.read(1, out_shape=shape), mode="clip"))
