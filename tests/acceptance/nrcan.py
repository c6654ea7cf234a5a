"""A delivery as NRCan orders it."""

from lidarcheck.checker.demo import Flight, Format, field_survey, paperwork, rasters, simulate, write_tiles
from lidarcheck.checker.demo.trajectories import write_base_stations, write_trajectory
from tests.acceptance.survey import AOI, SCENE, Survey, finished, write_reports
from tests.fieldwork import mark
from tests.paperwork import REPORTS, TRUE_SUPPLEMENT

STANDARD = "nrcan:cql1"
FLIGHT = Flight(heading=25, overlap=0.52, density=1.2, cross_ties=1, flag_overage=True, turn=20)
TERMS = {}
OPTIONS = {"breaklines": True, "forestry": True, "flood": True, "urban": True}
DECLARED = {
    "pdop": 1.8,
    "satellites": 12,
    "gnss_error": 0.03,
    "imu_error": 0.005,
    "flying_height": 185,
    "checkpoint_rmse_z": 0.02,
    "checkpoint_rmse_r": 0.02,
    "raw_data_months": 12,
    "sensor_returns": 7,
    "beam_divergence": 0.25,
    "pulse_rate": 100,
}


def classified(flight):
    return finished(simulate(SCENE, flight))


def survey():
    checkpoints = field_survey(SCENE, AOI, open=28, vegetated=4, error=0.02)
    # The wood has no room for a fifth at the spacing required within one land cover.
    checkpoints.append(mark(SCENE, "V05", 224, 224, "brush", above=0.02))
    return Survey(FLIGHT, classified, Format(), checkpoints)


def named(product):
    stem = "BC_Sim_20240416_NAD83CSRS_UTMZ10_1km"
    return lambda west, south: f"{stem}_E{west / 100:04.0f}_N{south / 100:05.0f}_CQL1_{product}"


def write(survey, folder):
    sent, facts = folder / "delivery", survey.facts
    tiles = write_tiles(
        survey.cloud, sent / "points", survey.format, survey.tile, named("CLASS"), survey.tile_buffer
    )
    survey.write_dem(sent / "dem", named("DEM"))
    survey.write_images(rasters.dsm, sent / "dsm", named("DSM"), rasters.HEIGHTS)
    survey.write_images(rasters.canopy, sent / "canopy", named("CHM"), rasters.HEIGHTS)
    survey.write_images(rasters.intensity, sent / "intensity", named("INT"))
    write_reports(sent / "reports", REPORTS["nrcan"].values())
    rasters.write_breaklines(survey.shores, sent / "layers/breaklines.shp")
    paperwork.write_index(tiles, sent / "layers/index.shp", facts, "Sim", survey.tile)
    paperwork.write_layer([line.centre for line in survey.lines], sent / "layers/flight_lines.shp")
    paperwork.write_iso(sent / "metadata/points.xml", facts, "Classified point cloud")
    paperwork.write_iso(sent / "metadata/field_data.xml", facts, "Field data")
    paperwork.write_workbook(sent / "metadata/supplemental.xlsx", [TRUE_SUPPLEMENT, TRUE_SUPPLEMENT.values()])
    write_trajectory(survey.track, sent / "trajectory/sbet.out")
    write_base_stations([survey.station], sent / "base_stations.csv")
    survey.write_project(folder)
