"""A delivery as the BIS draft orders it."""

import datetime

import numpy as np
import shapely
from PIL import Image

from lidarcheck.checker.demo import (
    Flight,
    Format,
    defects,
    field_survey,
    paperwork,
    rasters,
    simulate,
    write_swaths,
    write_tiles,
)
from lidarcheck.checker.demo.trajectories import write_trajectory
from tests.acceptance.survey import AOI, SCENE, Survey, finished, write_reports
from tests.paperwork import REPORTS

STANDARD = "bis:ql1"
CRS = "EPSG:32610+3855"
FLIGHT = Flight(heading=55, overlap=0.2, density=1.8, turn=20, start=datetime.datetime(2024, 4, 16, 6))
TERMS = {"anpd": 1, "rmse_r": 0.35, "open_area": 0.055, "urban": True, "max_gsd": 0.1, "dem_cell": 2}
OPTIONS = {
    "photographs": True,
    "contour_interval": 0.5,
    "key_points": True,
    "level_2_classes": [5],
    "level_3_classes": [6],
    "level_4_classes": [2],
    "infill": True,
}
DECLARED = {
    "wind_speed": 6,
    "pilot_hours": 400,
    "sensor_returns": 7,
    "intensity_bits": 16,
    "checkpoint_rmse_z": 0.02,
    "gyro_bias": 0.01,
    "imu_rate": 200,
    "imu_error": 0.003,
    "heading_error": 0.005,
    "velocity_error": 0.005,
    "gnss_channels": 448,
    "gnss_rate": 10,
    "gnss_mode": "post-processed",
    "base_distance": 2,
    "gnss_error": 0.01,
    "gnss_vertical_error": 0.02,
    "infill_share": 0.2,
    "infill_days": 3,
    "sun_elevation": 45,
    "hours_from_noon": 1,
    "cloud_cover": 5,
    "cloud_shadow": 1,
    "sidelap": 30,
    "endlap": 65,
    "camera_fov": 60,
    "pixel_size": 4e-6,
    "focal_length": 0.05,
    "flying_height": 185,
    "motion_compensation": True,
}
SUBJECTS = ("project", "flight lines", "points", "dem", "breaklines", "orthophotos", "other rasters")
EXPOSURES = "Focal length (mm),X,Y,Z,Easting,Northing,Up,Roll,Pitch,Heading,Vx,Vy,Vz\n50" + ",1.5" * 12


def classified(flight):
    cloud = finished(defects.banded(simulate(SCENE, flight), SCENE.ground, (0.3, 2)))
    return cloud.replace(key_point=(cloud.classification == 2) & (np.arange(len(cloud)) % 100 == 0))


def survey():
    checkpoints = field_survey(SCENE, AOI, horizon=45, error=0.02)
    made = Survey(FLIGHT, classified, Format(crs=CRS), checkpoints)
    made.raster_format = rasters.RasterFormat(cell=2, crs=CRS)
    return made


def named(product):
    return lambda west, south: f"Sim2024-{product}_{west / 1000:03.0f}{south / 1000:04.0f}_UTM10_0001_0001"


def write(survey, folder):
    sent, facts = folder / "delivery", survey.facts
    tiles = write_tiles(
        survey.cloud, sent / "points", survey.format, survey.tile, named("CL-MSL"), survey.tile_buffer
    )
    raw = survey.cloud.replace(classification=0)
    write_swaths(raw, sent / "raw", survey.format, lambda swath: f"Sim2024-UNC-MSL-{swath:03d}_UTM10")
    survey.write_dem(sent / "dem", named("DEM-002"))
    survey.write_images(rasters.dsm, sent / "dsm", named("DSM-004"), rasters.HEIGHTS)
    survey.write_images(rasters.canopy, sent / "canopy", named("CHM-004"), rasters.HEIGHTS)
    survey.write_images(rasters.intensity, sent / "intensity", named("INT-004"))
    survey.write_images(rasters.intensity, sent / "orthophotos", named("ORT-004"), rasters.PHOTOGRAPH)
    write_reports(sent / "reports", REPORTS["bis"].values())
    layers, station = sent / "layers", shapely.Point(survey.station)
    rasters.write_breaklines(survey.shores, layers / "Sim2024-BRK_UTM10.shp", CRS)
    paperwork.write_index(tiles, layers / "Sim2024-TIL_UTM10.shp", facts, "Sim", survey.tile)
    paperwork.write_layer([SCENE.outline], layers / "Sim2024-BDR_UTM10.shp", CRS)
    paperwork.write_layer([station], layers / "Sim2024-GNSS_UTM10.shp", CRS)
    paperwork.write_layer([station.buffer(30_000)], layers / "Sim2024-GNSS-BUFFER_UTM10.shp", CRS)
    for subject in SUBJECTS:
        paperwork.write_nsdi(sent / f"metadata/{subject}.xml", facts, f"Simulated {subject}")
    for suffix in ("out", "txt"):
        write_trajectory(survey.track, sent / f"trajectory/Sim2024-TRJ_UTM10.{suffix}", CRS)
    (sent / "trajectory/Sim2024-TRJ_UTM10.pos").write_bytes(b"$GRP" * 10)
    (sent / "photographs").mkdir()
    Image.new("RGB", (4, 4)).save(sent / "photographs/Sim2024-RGB-001_001.tif")
    (sent / "photographs/exposures.csv").write_text(EXPOSURES)
    survey.write_project(folder)
