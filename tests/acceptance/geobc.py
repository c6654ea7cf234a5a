"""A delivery as GeoBC orders it."""

from PIL import Image

from lidarcheck.checker.demo import Flight, Format, field_survey, paperwork, rasters, simulate, write_tiles
from lidarcheck.checker.demo.trajectories import write_base_stations, write_trajectory
from tests.acceptance.survey import AOI, SCENE, Survey, finished, write_reports
from tests.paperwork import REPORTS

STANDARD = "geobc:ql2"
FLIGHT = Flight(heading=115, overlap=0.52, density=1.3, turn=20)
TERMS = {}
OPTIONS = {"zones": [10], "intensity_cell": 4, "photographs": True, "tile_size": 1000}
DECLARED = {
    "boresight_calibrations": 2,
    "network_baseline": 12,
    "drive_size": 2,
    "beam_divergence": 0.25,
    "gnss_error": 0.03,
    "imu_error": 0.005,
    "flying_height": 185,
    "ground_sample_distance": 0.1,
}
# The middle of the survey, 49.83° N 122.44° W, lies in the south-east quarter of this sheet.
SHEET = "092g088_2"


def classified(flight):
    return finished(simulate(SCENE, flight), noise=[7], low_plants=3)


def survey():
    checkpoints = field_survey(SCENE, AOI, open=28, vegetated=4, error=0.02)
    form = Format(version="1.2", point_format=1)
    return Survey(FLIGHT, classified, form, checkpoints)


def tile_name(west, south):
    """A name has no place for a corner, so the four tiles of the one sheet were sent on four days."""
    return f"bc_{SHEET}_xyes_2_utm10_2412{10 + west // 1000 % 2 + south // 1000 % 2 * 2:.0f}"


def write(survey, folder):
    sent = folder / "delivery"
    write_tiles(survey.cloud, sent / "points", survey.format, survey.tile, tile_name, survey.tile_buffer)
    survey.write_dem(sent / "dem", lambda west, south: f"dem_{west:.0f}_{south:.0f}")
    survey.write_images(rasters.intensity, sent / "intensity", lambda x, y: f"intensity_{x:.0f}_{y:.0f}")
    write_reports(sent / "reports", REPORTS["geobc"].values())
    paperwork.write_layer([line.centre for line in survey.lines], sent / "layers/flight_lines.shp")
    (sent / "layers/flight_plan.dgn").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(508))
    Image.new("RGB", (4, 4)).save(sent / "photo_1.tif")
    paperwork.write_fgdc(sent / "metadata/project.xml", survey.facts, "Simulated project")
    write_trajectory(survey.track, sent / "trajectory/sbet.out")
    write_base_stations([survey.station], sent / "base_stations.csv")
    survey.write_project(folder)
