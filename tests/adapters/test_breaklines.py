import pytest
import shapely

from lidarcheck.adapters.breaklines import read_breaklines
from lidarcheck.adapters.plane import Plane
from lidarcheck.adapters.vectors.breakline_kinds import kind_named
from tests.layers import UTM, write_layer

PLANE = Plane(UTM, UTM, 1.0, 1.0)
LAKE = shapely.box(500_000, 5_450_000, 500_100, 5_450_100)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("Ponds_Lakes", "lake"), ("Waterbodies", "lake"), ("RiversStreams", "river"), ("Ocean", "sea"),
     ("Lakes_and_Rivers", "water"), ("Lakes_and_Islands", "lake"), ("Lake_Islands", "island"),
     ("Island_Breaklines", "island"), ("Centerline", "centreline"), ("River_Centerlines", "centreline"),
     ("Bridge", "structure"), ("Bridge_Saddle_Breaklines", "structure"), ("Low_Confidence", "other"),
     ("FL_LowConfidence_Polygons", "other"), ("Long_Island_Breaklines", None), ("Bridge_River", "river"),
     ("Dam_Lake", "lake"), ("breaklines", None)],
)  # fmt: skip
def test_a_name_tells_water_from_the_rest(name, kind):
    assert kind_named(name) == kind


def test_a_label_outranks_the_layer_and_a_setting_both(tmp_path):
    path = tmp_path / "breaklines.gpkg"
    write_layer(path, [LAKE] * 3, layer="hydro", fields={"Type": ["Lake", "Island", "7"]})
    write_layer(path, [LAKE], layer="Low_Confidence")
    assert [each.kind for each in read_breaklines(path, PLANE)] == ["lake", "island", "water", "other"]
    chosen = read_breaklines(path, PLANE, ["low_confidence"])
    assert [each.is_water for each in chosen] == [False, False, False, True]


def test_heights_come_in_metres(tmp_path):
    path = write_layer(tmp_path / "a.gpkg", [shapely.force_3d(LAKE, 100)], "EPSG:3157+8228")
    (lake,) = read_breaklines(path, PLANE)
    assert shapely.get_coordinates(lake.shape, include_z=True)[:, 2] == pytest.approx(30.48)


def test_a_shore_that_misses_closing_by_millimetres_is_closed(tmp_path):
    *corners, (x, y) = LAKE.exterior.coords
    path = write_layer(tmp_path / "a.shp", [shapely.LineString([*corners, (x, y + 0.005)])])
    assert read_breaklines(path, PLANE)[0].shape.is_closed
