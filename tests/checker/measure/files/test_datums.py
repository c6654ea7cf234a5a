"""Values are of the ground, whatever the projection, and heights are compared on one datum only."""

import struct

import pyproj
import pytest

from lidarcheck.checker import check
from lidarcheck.specs.project import Project
from tests.deliveries import finding, measure
from tests.planes import GRID, RULES, write_checkpoints, write_cloud, write_dem
from tests.rule_sets import rule, write_rule_set


def run(folder, *more):
    return check(folder / "sent", write_rule_set(folder, "own", *RULES, *more), workers=1, cache=False)


@pytest.mark.parametrize(
    ("crs", "moved"), [("EPSG:3857", True), ("+proj=lcc +lat_1=55 +lat_2=77 +lon_0=-95 +datum=NAD83", True),
                       ("EPSG:3005", False)],
)  # fmt: skip
def test_density_is_that_on_the_ground(tmp_path, crs, moved):
    write_cloud(tmp_path / "sent", GRID, crs)
    result = run(tmp_path)
    assert finding(result, "density").measured == pytest.approx(4, abs=0.1)
    assert ("UTM" in result.crs_name) == moved == any("misstates" in note for note in result.notes)


def test_tiles_are_held_against_the_grid_of_their_own_projection(tmp_path):
    tile = write_cloud(tmp_path / "sent", GRID, "EPSG:3857", tiles=1)[0]
    (east, west) = struct.unpack_from("<2d", tile.read_bytes(), 179)
    assert east - west > 90
    project = Project(points=[str(tile)])
    assert "outside its tile" in measure(project, "tiles.misfits", size=80).places[0].note


@pytest.mark.parametrize(
    ("height", "title", "verdict"),
    [("elevation", "Heights: CGVD28", "not-checked"), ("ellipsoidal height", "", "not-checked"),
     ("orthometric height", "", "pass"), ("elevation", "EPSG:3157+6647", "pass")],
)  # fmt: skip
def test_checkpoints_on_another_vertical_datum_never_pass(tmp_path, height, title, verdict):
    write_cloud(tmp_path / "sent", GRID)
    write_checkpoints(tmp_path / "sent/checkpoints.csv", GRID, height, title)
    assert finding(run(tmp_path), "rmse").verdict == verdict


def test_a_dem_is_tested_on_its_own_datum(tmp_path):
    write_cloud(tmp_path / "sent", GRID)
    write_dem(tmp_path / "sent/dem.tif", "EPSG:3157+5713")
    write_checkpoints(tmp_path / "sent/checkpoints.csv", GRID, "height CGVD28")
    result = run(tmp_path, rule("dem", "dem.rmse", {"cover": "open"}, at_most=0.1))
    assert finding(result, "rmse").verdict == "not-checked"
    assert finding(result, "dem").measured == pytest.approx(0.05, abs=0.002)


def test_a_coarse_change_of_datum_is_told_and_settles_nothing(tmp_path):
    write_cloud(tmp_path / "sent", GRID)
    path = write_checkpoints(tmp_path / "sent/checkpoints.csv", GRID)
    # NAD27 reaches the points' datum only by shifts that are good to 10 m or worse.
    move = pyproj.Transformer.from_crs(3157, 26710, always_xy=True).transform
    rows = [line.split(",") for line in path.read_text().splitlines()[2:]]
    lines = ("{},{},{},{}".format(name, *move(float(x), float(y)), z) for name, x, y, z in rows)
    path.write_text("\n".join(["EPSG:26710", "id,x,y,z", *lines]))
    found = finding(run(tmp_path), "rmse")
    assert (found.verdict, found.measured) == ("review", pytest.approx(0.05, abs=0.002))
    assert "a stated accuracy of" in found.reason


@pytest.mark.parametrize(("offset", "kind"), [(1000, "adjusted"), (1001, "offset")])
def test_offset_time_is_not_adjusted_time(tmp_path, offset, kind):
    (tile,) = write_cloud(tmp_path, GRID, tiles=1)
    data = bytearray(tile.read_bytes())
    data[6], data[25] = 0b1010001, 5
    struct.pack_into("<HI", data, 94, 393, struct.unpack_from("<I", data, 96)[0] + 18)
    data[375:375] = struct.pack("<ddH", 0, 0, offset)
    tile.write_bytes(data)
    assert measure(Project(points=[str(tile)]), "las.gps_time").value == [kind]
