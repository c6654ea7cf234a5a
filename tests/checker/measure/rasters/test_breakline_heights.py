import numpy as np
import pytest
import shapely
from shapely import affinity

from lidarcheck.checker.demo import DEFAULT_CRS, Flight, Scene
from tests.deliveries import cloud, deliver, measure
from tests.layers import write_layer

SCENE = Scene(size=(40, 40))
LAKE = shapely.Point(0, 0).buffer(60)
RIVER = shapely.box(0, 0, 600, 40)
WITH_TRIBUTARY = RIVER | shapely.box(300, 40, 335, 300)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("points"), cloud(SCENE, Flight(density=1)))


def drawn(shape, heights):
    def lift(corners):
        return np.column_stack([corners[:, :2] + SCENE.origin, heights(*corners.T[:2]) + 0 * corners[:, 0]])

    return shapely.transform(shapely.force_3d(shape.segmentize(10)), lift, include_z=True)


def downstream(x, y):
    return 100 - 0.002 * x + 0.003 * np.maximum(y - 40, 0)


def heights_in(project, folder, arguments=None, **layers):
    for name, shapes in layers.items():
        write_layer(folder / "breaklines.gpkg", shapes, DEFAULT_CRS, layer=name)
    project = project.model_copy(update={"breaklines": [str(folder / "breaklines.gpkg")]})
    return measure(project, "hydro.breakline_heights", **arguments or {})


@pytest.mark.parametrize("layer", ["Waterbodies", "breaklines"])
def test_a_lake_has_one_height(project, tmp_path, layer):
    level, sloping = drawn(LAKE, lambda x, y: 99.0), drawn(LAKE.buffer(-9), lambda x, y: 99 + x / 1020)
    found = heights_in(
        project,
        tmp_path,
        **{layer: [level, affinity.translate(sloping, 200)]},
    )
    assert (found.value, found.sure_value) == (1, 1)
    assert (found.places[0].name, found.places[0].note) == (
        f"{layer}, feature 2",
        "Its heights vary by 0.1 m.",
    )


@pytest.mark.parametrize("layer", ["Rivers", "breaklines"])
def test_a_river_may_fall_with_its_tributary_and_island(project, tmp_path, layer):
    island = shapely.box(100, 15, 150, 25)
    layers = {layer: [drawn(WITH_TRIBUTARY, downstream)], "Islands": [drawn(island, downstream)]}
    found = heights_in(project, tmp_path, **layers)
    assert (found.value, found.doubts_pass) == (0, "")


@pytest.mark.parametrize("shape", [RIVER, shapely.LineString([(600, 0), (0, 0)])], ids=["polygon", "line"])
def test_a_bank_that_climbs_is_placed(project, tmp_path, shape):
    def humped(x, y):
        return downstream(x, y) + 0.32 * ((x == 200) & (y == 0))

    (place,) = heights_in(project, tmp_path, Rivers=[drawn(shape, humped)]).places
    assert (place.x - SCENE.origin[0], place.y - SCENE.origin[1]) == (pytest.approx(200, abs=10), 0)
    assert "uphill by 0.3 m" in place.note


def test_the_shore_of_an_island_is_as_level_as_its_lake(project, tmp_path):
    island = drawn(LAKE.buffer(-40), lambda x, y: 99 + x / 100)
    assert heights_in(project, tmp_path, Lakes=[drawn(LAKE, lambda x, y: 99.0)], Islands=[island]).value == 1


def test_a_bridge_need_not_be_level(project, tmp_path):
    saddle = drawn(LAKE.buffer(-40), lambda x, y: 99 + x / 10)
    assert heights_in(project, tmp_path, Lakes=[drawn(LAKE, lambda x, y: 99.0)], Bridges=[saddle]).value == 0


def test_tidal_steps_are_left_to_a_person(project, tmp_path):
    found = heights_in(project, tmp_path, {"tidal": True}, Lakes=[drawn(LAKE, lambda x, y: 99 + (x > 0))])
    assert (found.value, found.sure_value, "Tidal" in found.doubts_fail) == (1, 0, True)


@pytest.mark.parametrize("lake", [SCENE.place(LAKE), drawn(LAKE, lambda x, y: 0.0)], ids=["2D", "zeros"])
def test_lines_without_heights_never_pass(project, tmp_path, lake):
    assert heights_in(project, tmp_path, Lakes=[lake]).status == "missing"
    assert heights_in(project, tmp_path, {"need_heights": False}).status == "not-applicable"


def test_breaklines_are_wanted_only_where_there_is_water(project, tmp_path):
    assert measure(project, "hydro.breakline_heights").status == "not-applicable"
    wet = deliver(tmp_path, cloud(SCENE, Flight(density=1)), water=SCENE.box(5, 5, 30, 30))
    assert measure(wet, "hydro.breakline_heights", pond_area=500, river_width=30).status == "missing"
