import os
import select
import socket
import tracemalloc

import numpy as np
import pytest
import rasterio
from pyproj import CRS, Transformer
from rasterio.errors import RasterioError

from lidarcheck.adapters.plane import Plane
from lidarcheck.adapters.rasters import Mosaic, PlacedRaster, describe_raster, read_contents
from lidarcheck.specs.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

WEST, NORTH = 540_000, 5_520_010
PLACING = rasterio.Affine(1, 0, WEST, 0, -1, NORTH)
SLOPE = (100 + 0.1 * (np.arange(10) + 0.5) + 0.3 * (np.arange(10)[:, None] + 0.5)).astype("float32")


def plane_of(code):
    return Plane(CRS(code).to_wkt(), CRS(code).to_wkt(), 1, 1)


UTM = plane_of(3157)


def slope_at(x, y):
    return 100 + 0.1 * (x - WEST) + 0.3 * (NORTH - y)


def write(path, cells=SLOPE, crs="EPSG:3157", transform=PLACING, driver="GTiff", tags=None, **options):
    with rasterio.open(
        path, "w", driver, *cells.shape[::-1], 1, crs, transform, cells.dtype, **options
    ) as out:
        out.update_tags(**(tags or {}))
        out.write(cells, 1)
    return path


def heights(paths, *spots, plane=UTM):
    rasters = [describe_raster(path) for path in paths]
    dem = Mosaic(tuple(PlacedRaster(raster, plane, raster.metres_per_value or 1) for raster in rasters))
    return dem.interpolated(*np.array(spots, float).T)


def test_heights_are_interpolated_between_cell_centres(tmp_path):
    spots = np.random.default_rng(0).uniform(0.5, 9.5, (50, 2)) + np.array([WEST, NORTH - 10])
    assert heights([write(tmp_path / "a.tif")], *spots) == pytest.approx(slope_at(*spots.T), abs=1e-4)


def test_interpolation_crosses_the_seam_of_two_tiles(tmp_path):
    east = write(tmp_path / "e.tif", SLOPE[:, 5:], transform=rasterio.Affine(1, 0, WEST + 5, 0, -1, NORTH))
    spot = WEST + 4.9, NORTH - 3.2
    found = heights([write(tmp_path / "w.tif", SLOPE[:, :5]), east], spot)
    assert found == pytest.approx([slope_at(*spot)], abs=1e-4)


@pytest.mark.parametrize(
    "transform",
    [
        rasterio.Affine(0.5, 0, WEST, 0, -0.5, NORTH),
        rasterio.Affine(0.3, 0, WEST, 0, 0.7, NORTH - 200),
        rasterio.Affine(0.5, 0.1, WEST, 0.1, -0.5, NORTH),
    ],
)
def test_a_grid_of_spots_gets_the_cells_that_they_lie_in(tmp_path, transform):
    numbered = np.arange(300 * 1100, dtype="float32").reshape(300, 1100)
    dem = Mosaic(
        (PlacedRaster(describe_raster(write(tmp_path / "a.tif", numbered, transform=transform)), UTM),)
    )
    x, y = WEST + np.arange(-20, 600, 3) + 0.123, NORTH + np.arange(-220, 30, 3) + 0.234
    east, north = np.meshgrid(x, y)
    columns, rows, _ = np.floor(np.tensordot(np.reshape(~transform, (3, 3)), [east, north, east * 0 + 1], 1))
    inside = (columns >= 0) & (columns < 1100) & (rows >= 0) & (rows < 300)
    expected = np.where(inside, rows * 1100 + columns, np.nan)
    np.testing.assert_array_equal(dem.on_grid(x, y), expected)
    np.testing.assert_array_equal(dem.cells(east.ravel(), north.ravel()), expected.ravel())


def test_a_spot_outside_has_no_height_rather_than_zero(tmp_path):
    assert np.isnan(heights([write(tmp_path / "a.tif")], (WEST - 0.2, NORTH - 5), (WEST, 0))).all()


@pytest.mark.parametrize("declared", [True, False])
@pytest.mark.parametrize("nodata", [np.nan, -9999, 9999, -3.4e38])
def test_empty_cells_give_no_height_and_spoil_no_neighbour(tmp_path, nodata, declared):
    cells = np.full((10, 10), 50, "float32")
    cells[4, 4] = nodata
    path = write(tmp_path / "a.tif", cells, nodata=nodata if declared else None)
    inside, beside = heights([path], (WEST + 4.5, NORTH - 4.5), (WEST + 5.1, NORTH - 4.5))
    contents = read_contents(describe_raster(path), 1)
    assert np.isnan(inside)
    assert beside == pytest.approx(50)
    assert (contents.empty, bool(contents.fills), contents.lowest, contents.highest) == (
        1,
        not declared,
        50,
        50,
    )


@pytest.mark.parametrize(
    ("ground", "above_sea", "filled"), [(80, True, True), (2, True, False), (80, False, False)]
)
def test_zeros_are_a_filling_only_far_below_all_other_ground(tmp_path, ground, above_sea, filled):
    cells = np.where(np.eye(10), 0, ground).astype("float32")
    raster = describe_raster(write(tmp_path / "a.tif", cells))
    assert read_contents(raster, 1, above_sea).zero_filled is filled


def test_the_vertical_crs_is_seen_and_its_feet_are_converted(tmp_path):
    path = write(tmp_path / "a.tif", np.full((10, 10), 1000, "float32"), "EPSG:26910+6360")
    assert "88" in describe_raster(path).crs.vertical_datum
    assert heights([path], (WEST + 5, NORTH - 5), plane=plane_of(26910)) == pytest.approx([304.8006])


def test_scale_and_offset_apply_to_integers(tmp_path):
    path = write(tmp_path / "a.tif", np.full((10, 10), 1234, "int16"))
    with rasterio.open(path, "r+") as raster:
        raster.scales, raster.offsets = [0.01], [100]
    assert heights([path], (WEST + 5, NORTH - 5)) == pytest.approx([112.34])


def test_pixel_is_point_moves_nothing(tmp_path):
    path, spot = write(tmp_path / "a.tif", tags={"AREA_OR_POINT": "Point"}), (WEST + 3.3, NORTH - 6.1)
    assert heights([path], spot) == pytest.approx([slope_at(*spot)], abs=1e-4)


@pytest.mark.parametrize("kind", ["Point", "Area"])
def test_pixels_that_stand_for_points_are_told_from_areas(tmp_path, kind):
    assert describe_raster(write(tmp_path / "a.tif", tags={"AREA_OR_POINT": kind})).pixel_is_point is (
        kind == "Point"
    )


def test_a_raster_in_another_crs_is_sampled_where_the_spot_lies(tmp_path):
    spot = WEST + 3.3, NORTH - 6.1
    elsewhere = Transformer.from_crs(3157, 3153, always_xy=True).transform(*spot)
    found = heights([write(tmp_path / "a.tif")], elsewhere, plane=plane_of(3153))
    assert found == pytest.approx([slope_at(*spot)], abs=1e-3)


def test_a_world_file_gives_the_centre_of_the_first_cell(tmp_path):
    path = write(tmp_path / "a.tif", crs=None, transform=None)
    assert describe_raster(path).transform is None
    path.with_suffix(".tfw").write_text(f"1\n0\n0\n-1\n{WEST + 0.5}\n{NORTH - 0.5}\n")
    raster = describe_raster(path)
    assert (raster.transform, raster.placed_by) == (tuple(PLACING)[:6], "sidecar")


def test_an_ascii_grid_is_read(tmp_path):
    path, spot = write(tmp_path / "a.asc", driver="AAIGrid"), (WEST + 3.3, NORTH - 6.1)
    assert heights([path], spot) == pytest.approx([slope_at(*spot)], abs=1e-4)
    assert describe_raster(path).crs.utm_zone == 10


@pytest.mark.parametrize(
    ("options", "lossy"),
    [
        ({}, False),
        ({"compress": "lzw"}, False),
        ({"compress": "zstd"}, False),
        ({"compress": "jpeg"}, True),
        ({"compress": "lerc", "max_z_error": 2}, True),
        ({"driver": "JP2OpenJPEG", "quality": 20}, None),
    ],
)
def test_compression_is_lossless_only_where_that_is_known(tmp_path, options, lossy):
    name = "a.jp2" if "driver" in options else "a.tif"
    found = describe_raster(write(tmp_path / name, SLOPE.astype("uint8"), **options)).lossy
    assert found is lossy or (lossy is None and found)


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    path = write(tmp_path / "a.tif", np.random.default_rng(0).random((200, 200), "float32"))
    path.write_bytes(path.read_bytes()[:80_000])
    with pytest.raises(InputError, match="does not decode"):
        read_contents(describe_raster(path), 1)


def sparse(path, side, **options):
    options = {"tiled": True, "sparse_ok": True, "bigtiff": "yes", "nodata": -9999} | options
    rasterio.open(path, "w", "GTiff", side, side, 1, "EPSG:3157", PLACING, "float32", **options).close()
    return path


def peak_bytes(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_large_raster_is_read_in_windows(tmp_path):
    raster = describe_raster(sparse(tmp_path / "a.tif", 6000))
    contents, peak = peak_bytes(lambda: read_contents(raster, 1))
    assert contents.empty == 6000**2
    assert peak < 50e6  # the cells take 144 MB


def test_far_corners_of_a_huge_raster_are_sampled_without_what_lies_between(tmp_path):
    path = sparse(tmp_path / "a.tif", 90_000, blockxsize=512, blockysize=512)
    with rasterio.open(path, "r+") as raster:
        for start in (0, 89_990):
            raster.write(SLOPE, 1, window=((start, start + 10), (start, start + 10)))
    found, peak = peak_bytes(lambda: heights([path], (WEST + 5, NORTH - 5), (WEST + 89_995, NORTH - 89_995)))
    assert found == pytest.approx([102, 102])
    assert peak < 5e6


@pytest.mark.parametrize(
    ("side", "block", "message"), [(200_000, 2048, "Cut it into tiles"), (16_384, 16_384, "internal tiles")]
)
def test_a_raster_that_would_exhaust_time_or_memory_is_refused(tmp_path, side, block, message):
    path = sparse(tmp_path / "a.tif", side, blockxsize=block, blockysize=block, compress="deflate")
    with pytest.raises(InputError, match=message):
        describe_raster(path)


@pytest.fixture
def listener(monkeypatch):
    """A port of the test's own, which takes calls and never answers."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "1")
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server


def called(server):
    return bool(select.select([server], [], [], 0)[0])


def address(server):
    return f"http://127.0.0.1:{server.getsockname()[1]}/dem.tif"


def remote_vrt(server, side=10):
    return (
        f'<VRTDataset rasterXSize="{side}" rasterYSize="{side}">'
        '<Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>'
        '<VRTRasterBand dataType="Byte" band="1"><SimpleSource>'
        f"<SourceFilename>/vsicurl/{address(server)}</SourceFilename><SourceBand>1</SourceBand>"
        "</SimpleSource></VRTRasterBand></VRTDataset>"
    )


@pytest.mark.parametrize("name", ["a.vrt", "a.tif", "a.asc"])
def test_a_vrt_under_any_name_is_never_opened(tmp_path, listener, name):
    (tmp_path / name).write_text(remote_vrt(listener))
    with pytest.raises(InputError, match="VRT format, which is not read"):
        describe_raster(tmp_path / name)
    assert not called(listener)


def test_a_vrt_behind_the_header_of_an_ascii_grid_is_not_followed(tmp_path, listener):
    (path := tmp_path / "a.asc").write_text(f"ncols 10\n{remote_vrt(listener)}")
    with pytest.raises(InputError):
        read_contents(describe_raster(path), 1)
    assert not called(listener)


def test_sidecars_that_name_a_server_are_not_followed(tmp_path, listener):
    path = write(tmp_path / "a.tif", crs=None)
    overviews = f'<Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">/vsicurl/{address(listener)}</MDI>'
    (tmp_path / "a.tif.aux.xml").write_text(f"<PAMDataset>{overviews}</Metadata></PAMDataset>")
    (tmp_path / "a.tif.msk").write_text(remote_vrt(listener))
    (tmp_path / "a.tif.ovr").write_text(remote_vrt(listener, 5))
    (tmp_path / "a.prj").write_text(address(listener))
    before = sorted(tmp_path.iterdir())
    raster = describe_raster(path)
    assert (read_contents(raster, 1).empty, raster.crs.state) == (0, "unreadable")
    assert heights([path], (WEST + 5, NORTH - 5)) == pytest.approx([102])
    assert not called(listener)
    assert sorted(tmp_path.iterdir()) == before

    # Left to itself GDAL does call, so the silence above is the reader's doing.
    (tmp_path / "a.tif.aux.xml").unlink()
    with pytest.raises(RasterioError), rasterio.open(path) as unguarded:
        unguarded.dataset_mask()
    assert called(listener)


def test_a_header_that_names_its_overviews_on_a_server_is_refused(tmp_path, listener):
    path = write(tmp_path / "a.tif")
    with rasterio.open(path, "r+") as raster:
        raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=f"/vsicurl/{address(listener)}")
    with pytest.raises(InputError, match="names another file"):
        describe_raster(path)
    assert not called(listener)
