import numpy as np
import pytest
import rasterio

from lidarcheck.adapters.rasters import describe_raster, read_contents
from lidarcheck.specs.errors import UnreadableFileError, UnsupportedFormatError
from tests.planes import write_dem


def test_an_imagine_dem_is_the_same_as_its_geotiff(tmp_path):
    tiff = describe_raster(write_dem(tmp_path / "a.tif", "EPSG:3157"))
    imagine = describe_raster(write_dem(tmp_path / "a.img", "EPSG:3157", driver="HFA"))
    assert (imagine.transform, imagine.crs.utm_zone, imagine.lossy) == (tiff.transform, 10, False)
    assert read_contents(imagine, 1.0) == read_contents(tiff, 1.0)
    (tmp_path / "a.img").write_bytes((tmp_path / "a.img").read_bytes()[:200])
    with pytest.raises(UnreadableFileError, match="cut short"):
        describe_raster(tmp_path / "a.img")


def test_its_cells_may_lie_beside_it_and_nowhere_else(tmp_path):
    path = tmp_path / "abcdef.img"
    place = rasterio.Affine(1, 0, 10, 0, -1, 10)
    with rasterio.open(path, "w", "HFA", 4, 4, 1, None, place, "float32", USE_SPILL="YES") as raster:
        raster.write(np.full((4, 4), 7, "float32"), 1)
    assert read_contents(describe_raster(path), 1.0).highest == 7
    path.write_bytes(path.read_bytes().replace(b"abcdef.ige", b"../def.ige"))
    with pytest.raises(UnsupportedFormatError, match="outside its folder"):
        describe_raster(path)
