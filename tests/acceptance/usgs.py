"""A delivery as USGS orders it."""

import dataclasses
import sqlite3
import struct
from contextlib import closing

import numpy as np
import pyogrio
import rasterio
import shapely

from lidarcheck.checker.demo import Flight, Format, field_survey, paperwork, rasters, simulate, write_tiles
from lidarcheck.checker.demo.scene import inside
from tests.acceptance.survey import AOI, SCENE, TEST_AREAS, Survey, finished, write_reports
from tests.usgs_delivery import WKT, rewrite

STANDARD = "usgs:ql2"
CRS = "EPSG:6339+5703"
FLIGHT = Flight(heading=160, swath_width=250, overlap=0.32, density=2.1, turn=20)
TERMS = {"pond_area": 1000}  # the scene's lake is smaller than the two acres that must be flattened
OPTIONS = {"tile_size": 1000}
DECLARED = {"sensor_returns": 7, "checkpoint_rmse_z": 0.02}
POINT_TYPES = {"open": "NVA", "forest": "VVA", "control": "Control"}
LIDAR_BLOCK = "<lidar><ldrinfo><ldrgeoid>g2018u0.bin</ldrgeoid></ldrinfo></lidar></idinfo>"


def classified(flight):
    cloud = finished(simulate(SCENE, flight))
    return cloud.select(inside(AOI.buffer(100, join_style="mitre"), cloud.x, cloud.y))


def survey():
    # The wood is too small to keep 30 checkpoints apart, so they are spread as over grassland.
    spread = field_survey(
        dataclasses.replace(SCENE, forests=(), targets=()), AOI, open=0, control=0, error=0.02
    )
    vegetated = [point for point in spread if point.cover == "forest"]
    checkpoints = field_survey(SCENE, AOI, open=30, vegetated=0, error=0.02) + vegetated
    made = Survey(FLIGHT, classified, Format(crs=CRS, system="AR881", laz=True), checkpoints)
    made.raster_format = rasters.RasterFormat(crs=CRS, nodata=-999999)
    return made


def write(survey, folder):
    sent = folder / "delivery"
    for path in write_tiles(survey.cloud, sent / "points", survey.format, buffer=survey.tile_buffer):
        rewrite(path, WKT)
    for path in survey.write_dem(sent / "dem", _tile_name):
        # GDAL writes the register's name for the heights, and the geoid has to be in it.
        path.write_bytes(path.read_bytes().replace(b"NAVD88 height", b"NAVD88GEOID18"))
    survey.write_images(rasters.dsm, sent / "MSHR", _tile_name, rasters.HEIGHTS)
    swaths = [line.centre.buffer(survey.flight.swath_width / 2, cap_style="flat") for line in survey.lines]
    for path in survey.write_images(
        rasters.intensity, sent / "swath_separation", _tile_name, rasters.PHOTOGRAPH
    ):
        _colour_overlaps(path, swaths)
    write_reports(sent / "reports", ["Ground survey report", "Lidar mapping report"])
    _write_layers(survey, swaths, sent / "layers")
    for subject in ("points", "dem", "breaklines", "other rasters"):
        path = paperwork.write_fgdc(sent / f"metadata/{subject}.xml", survey.facts, f"Simulated {subject}")
        path.write_text(path.read_text().replace("</idinfo>", LIDAR_BLOCK))
    survey.write_project(folder)


def _tile_name(west, south):
    return f"Sim_{west:.0f}_{south:.0f}"


def _colour_overlaps(path, swaths):
    with rasterio.open(path, "r+") as image:
        rows, columns = np.indices(image.shape).reshape(2, -1)
        x, y = image.xy(rows, columns)
        overlap = (sum(inside(swath, x, y).astype(int) for swath in swaths) > 1).reshape(image.shape)
        image.write(np.where(overlap, 255, image.read(2)).astype(np.uint8), 2)


def _write_layers(survey, swaths, folder):
    lines = survey.lines
    paperwork.write_layer(
        swaths,
        folder / "swaths.gpkg",
        CRS,
        lift_id=["1"] * len(lines),
        source_id=[str(line.id) for line in lines],
        swath_type=["Project"] * len(lines),
        start_time=[f"{line.start_time:.0f}" for line in lines],
        end_time=[f"{line.end_time:.0f}" for line in lines],
    )
    figures = {"min": ["0.01"], "max": ["0.02"], "rmsdz": ["0.015"]}
    paperwork.write_layer(TEST_AREAS[:1], folder / "intraswath.shp", CRS, **figures)
    points = [point for point in survey.checkpoints if point.cover in POINT_TYPES]
    alike = {
        "comment": "",
        "collection_date": "2024-04-16",
        "source_geoid": "GEOID18",
        "project_id": "300001",
        "source_horizontal_epsg": "6339",
        "source_horizontal_unit": "meter",
        "accuracy": "0.02",
        "source_vertical_epsg": "5703",
        "source_vertical_unit": "meter",
    }
    rows = [
        {"unique_identifier": p.id, "point_type": POINT_TYPES[p.cover], **alike}
        | {"source_easting": f"{p.x:.3f}", "source_northing": f"{p.y:.3f}", "source_elevation": f"{p.z:.3f}"}
        for p in points
    ]
    shapes = shapely.to_wkb([shapely.Point(p.x, p.y, p.z) for p in points])
    _write_package(folder / "Sim_Survey_Points.gpkg", "Point Z", shapes, rows)
    shapes = np.array([_with_measures(line) for line in survey.shores], object)
    path = folder / "Sim_Breaklines.gpkg"
    _write_package(path, "Measured 3D LineString", shapes, [{"unique_identifier": "1"}])


def _with_measures(line):
    """As WKB, since shapely cannot make a line with M values."""
    corners = np.column_stack([np.array(line.coords), np.zeros(len(line.coords))])
    return struct.pack("<BII", 1, 3002, len(corners)) + corners.astype("<f8").tobytes()


def _write_package(path, kind, shapes, rows):
    columns = [np.array([row[name] for row in rows], object) for name in rows[0]]
    pyogrio.raw.write(str(path), shapes, columns, list(rows[0]), geometry_type=kind, crs=WKT)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_spatial_ref_sys SET definition = ?", [WKT])
