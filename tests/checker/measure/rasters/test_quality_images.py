"""Swath separation images, and exact conventions for the DEM."""

import numpy as np
import pytest
import rasterio

from lidarcheck.checker.demo import write_polygons
from tests.usgs_delivery import CLOUD, SCENE, WKT, judged, misses, tiles_in

WEST, SOUTH = SCENE.origin
IMAGES = ("separation-images", "separation-pixel", "separation-colours", "height-rasters")
DEM = ("dem-nodata-value", "dem-heights", "dem-pixel-is-area", "raster-grid", "dem-resolution")
SWATHS = [CLOUD.x[CLOUD.source_id == swath] for swath in np.unique(CLOUD.source_id)]


def write(path, bands, west, cell, crs=WKT, nodata=None, palette=None, big=False, **tags):
    path.parent.mkdir(exist_ok=True)
    count, rows, columns = bands.shape
    placing = rasterio.Affine(cell, 0, west, 0, -cell, SOUTH + 100)
    with rasterio.open(
        path, "w", "GTiff", columns, rows, count, crs, placing, bands.dtype, nodata, bigtiff=big
    ) as raster:
        raster.write(bands)
        raster.update_tags(**tags)
        if palette:
            raster.write_colormap(1, palette)
    if crs == WKT:  # rasterio writes EPSG's name for the heights, whatever it is given
        path.write_bytes(path.read_bytes().replace(b"NAVD88 height", b"NAVD88GEOID18"))


def dem(folder, tile, cell=1.0, shift=0.0, **options):
    heights = np.full((1, round(100 / cell), round(100 / cell)), 100, np.float32)
    write(
        folder / f"dem/{tile}.tif", heights, WEST + 100 * tile + shift, cell, **{"nodata": -999999} | options
    )


def image(folder, tile, cell=2, width=100, swaths=2, indexed=False, kind="swath_separation", **options):
    """Green where so many swaths overlap."""
    x = WEST + 100 * tile + np.arange(cell / 2, width, cell)
    green = np.tile(sum((x >= s.min()) & (x <= s.max()) for s in SWATHS) >= swaths, (100 // cell, 1))
    bands = [green] if indexed else [np.full(green.shape, 90), 90 + 60 * green, np.full(green.shape, 90)]
    palette = {0: (90, 90, 90, 255), 1: (90, 150, 90, 255)} if indexed else None
    path = folder / f"{kind}/tile_{tile}.tif"
    write(path, np.array(bands, np.uint8), WEST + 100 * tile, cell, palette=palette, **options)


@pytest.fixture
def folder(tmp_path):
    tiles_in(tmp_path)
    (tmp_path / "report.pdf").write_text("A delivery with paperwork.")
    for tile in (0, 1):
        dem(tmp_path, tile)
        image(tmp_path, tile)
        image(tmp_path, tile, kind="MSHR")
    return tmp_path


def with_dem(folder, *rules, **inputs):
    return judged(folder, *rules, dem=[str(folder / "dem")], **inputs)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {}),
        ({"indexed": True}, {}),
        ({"cell": 1}, {"separation-pixel": "fail"}),
        ({"swaths": 9}, {"separation-colours": "review"}),
        ({"swaths": 1}, {"separation-colours": "review"}),
        ({"width": 200}, {"separation-images": "fail"}),
        ({"width": 50}, {"separation-images": "fail"}),
        *(
            ({"crs": crs}, dict.fromkeys(IMAGES[:3], "review") | {"separation-images": "fail"})
            for crs in ("EPSG:6340", None)
        ),
    ],
)
def test_each_fault_of_an_image_trips_its_own_rule(folder, options, expected):
    image(folder, 0, **options)
    assert misses(with_dem(folder, *IMAGES)) == expected


def test_a_tile_without_its_image_is_named(folder):
    (folder / "MSHR/tile_1.tif").unlink()
    finding = judged(folder, "height-rasters")["height-rasters"]
    assert (finding.verdict, [p.name for p in finding.places]) == ("fail", ["tile_540100_4520000.las"])


def test_images_under_an_unknown_name_are_left_to_a_person_until_they_are_listed(folder):
    (folder / "swath_separation").rename(folder / "extra")
    assert misses(judged(folder, IMAGES[0])) == {IMAGES[0]: "review"}
    assert misses(judged(folder, IMAGES[0], deliverables={"swath separation": [str(folder / "extra")]})) == {}


@pytest.mark.parametrize(
    ("options", "rule"),
    [
        ({}, None),
        ({"big": True}, None),
        ({"nodata": -9999}, "dem-nodata-value"),
        ({"nodata": None}, "dem-nodata-value"),
        ({"crs": "EPSG:6339"}, "dem-heights"),
        ({"crs": "EPSG:6339+5703"}, "dem-heights"),
        ({"AREA_OR_POINT": "Point"}, "dem-pixel-is-area"),
        ({"shift": 0.5}, "raster-grid"),
        ({"cell": 2}, "dem-resolution"),
    ],
)
def test_each_fault_of_a_dem_trips_its_own_rule(folder, options, rule):
    dem(folder, 1, **options)
    findings = with_dem(folder, *DEM)
    assert misses(findings) == ({rule: "fail"} if rule else {})
    assert not rule or [place.name for place in findings[rule].places] == ["dem/1.tif"]


def test_a_dem_must_reach_the_edge_of_the_buffer(folder):
    aoi = SCENE.box(90, 40, 110, 60)
    write_polygons([aoi], folder / "aoi.gpkg", "EPSG:6339")
    rule, margin = "dem-buffer-coverage", aoi.buffer(99) - aoi
    short = with_dem(folder, rule, aoi=str(folder / "aoi.gpkg"))[rule]
    assert short.measured == pytest.approx(100 * (margin & SCENE.outline).area / margin.area, abs=0.1)
    path = folder / "dem/0.tif"
    with rasterio.open(
        path, "w", "GTiff", 50, 50, 1, WKT, rasterio.Affine(10, 0, WEST - 150, 0, -10, SOUTH + 300), "float32"
    ) as whole:
        whole.write(np.full((1, 50, 50), 100, np.float32))
    assert misses(with_dem(folder, rule, aoi=str(folder / "aoi.gpkg"))) == {}
