import numpy as np
import pytest
import shapely
from shapely import affinity

from lidarcheck.checker import check
from lidarcheck.checker.demo import Flight, Scene, write_polygons
from lidarcheck.checker.demo import rasters as made
from lidarcheck.checker.engine.loading import load
from lidarcheck.checker.engine.terms import Terms
from tests.deliveries import cloud, deliver, measure, measure_all, request

ISLAND = shapely.box(55, 125, 90, 160)  # 1 225 m²
LAKE = shapely.box(20, 100, 130, 190) - ISLAND  # 8 675 m²
POND = shapely.Point(180, 150).buffer(22)  # 1 518 m²
RIVER = shapely.box(-20, 20, 260, 55)
SCENE = Scene(size=(240, 200), slope=1, aspect=90, lakes=(LAKE, POND, RIVER))
lake, pond, river = map(SCENE.place, SCENE.lakes)
GROUND, SHORES = made.dem(SCENE), made.shores(SCENE)
RURAL, URBAN = {"pond_area": 8000, "river_width": 30}, {"pond_area": 1000, "river_width": 10}


@pytest.fixture(scope="module")
def points():
    return cloud(SCENE, Flight(heading=25, swath_width=150, overlap=0.1, density=1))


@pytest.fixture(scope="module")
def base(points, tmp_path_factory):
    cleared = made.ignore_ground(points, SHORES, 1.5)
    return deliver(tmp_path_factory.mktemp("points"), cleared, aoi=SCENE.outline, water=[lake, pond, river])


@pytest.fixture
def project(base, tmp_path):
    def build(field=GROUND, lines=SHORES, on=base, cell=1, **changes):
        made.write_rasters(SCENE, field, tmp_path / "dem", made.RasterFormat(cell=cell), 400)
        breaklines = [str(made.write_breaklines(lines, tmp_path / "breaklines.shp"))] if lines else []
        return on.model_copy(update={"dem": [str(tmp_path / "dem")], "breaklines": breaklines, **changes})

    return build


def rough(field, polygon, sigma):
    noise = np.random.default_rng(0).normal
    return lambda x, y: field(x, y) + noise(0, sigma, len(x)) * shapely.contains_xy(polygon, x, y)


def lies_in(place, polygon):
    return polygon.dwithin(shapely.Point(place.x, place.y), 2)


@pytest.mark.parametrize("changes", [{}, {"lines": None}, {"water": []}, {"cell": 2}, {"aoi": None}])
def test_flattened_water_is_level_and_below_its_banks(project, changes):
    asked = request("hydro.unflattened", **URBAN), request("hydro.above_bank", **URBAN)
    for found in measure_all(project(**changes), *asked):
        assert (found.value, found.doubts_pass, found.note) == (0, "", "Of 3 water bodies.")


@pytest.mark.parametrize(
    ("field", "where", "words"),
    [
        (made.raised(GROUND, 0.05, SCENE.box(100, 110, 110, 120)), lake, "varies by 0.05"),
        (made.tilted(GROUND, lake, east=0.1), lake, "varies by 0.09"),
        (rough(GROUND, lake, 0.03), lake, "varies"),
        (made.emptied(GROUND, lake), lake, "empty in 100 %"),
        (made.tilted(GROUND, river, north=0.2), river, "tilts by 0.1"),
        (made.raised(made.tilted(GROUND, river, east=0.5), 0.3, SCENE.box(100, 20, 140, 55)), river, ""),
        (rough(GROUND, river, 0.03), river, ""),
    ],
)
def test_uneven_water_is_a_sure_fault_and_is_placed(project, field, where, words):
    found = measure(project(field), "hydro.unflattened", **RURAL)
    assert (found.value, found.sure_value) == (1, 1)
    assert words in found.places[0].note
    assert where.envelope.contains(shapely.Point(found.places[0].x, found.places[0].y))


@pytest.mark.parametrize(
    "field",
    [
        made.tilted(GROUND, river, east=1),
        made.raised(GROUND, -0.4, SCENE.box(120, 20, 260, 55)),
        made.raised(GROUND, 0.015, SCENE.box(100, 110, 110, 120)),
    ],
)
def test_a_river_may_fall_or_step_downstream_and_a_lake_vary_by_rounding(project, field):
    assert measure(project(field), "hydro.unflattened", **RURAL).value == 0


def test_a_river_that_falls_against_its_valley_is_left_to_a_person(project):
    found = measure(project(made.tilted(GROUND, river, east=-0.2)), "hydro.unflattened", **RURAL)
    assert (found.value, found.sure_value) == (1, 0)


@pytest.mark.parametrize("turn", [0, 37])
@pytest.mark.parametrize(("across", "faults"), [(0, 0), (0.01, 1)])
def test_a_winding_river_is_judged_along_its_course(base, tmp_path, turn, across, faults):
    along = np.linspace(-120, 360, 200)
    course = shapely.LineString(np.column_stack([along, 100 + 30 * np.sin(along / 40)]))
    course = SCENE.place(affinity.rotate(course, turn, origin=(120, 100)))
    water, left = course.buffer(17), course.offset_curve(17)

    def heights(x, y):
        z, wet = np.full(len(x), 110.0), shapely.contains_xy(water, x, y)
        spots = shapely.points(x[wet], y[wet])
        z[wet] = 100 - 0.002 * course.project(spots) + across * left.distance(spots)
        return z

    inputs = {
        "dem": list(map(str, made.write_rasters(SCENE, heights, tmp_path, tile=400))),
        "water": [str(write_polygons(water, tmp_path / "river.gpkg"))],
    }
    assert measure(base.model_copy(update=inputs), "hydro.unflattened", **RURAL).value == faults


@pytest.mark.parametrize(
    ("sizes", "faults"),
    [
        (RURAL, 2),
        (URBAN, 3),
        ({"pond_area": 8675, "river_width": 35}, 2),
        ({"pond_area": 8676, "river_width": 35}, 1),
        ({"pond_area": 8675, "river_width": 36}, 1),
    ],
)
def test_only_water_of_the_given_sizes_must_be_flat(project, sizes, faults):
    assert (
        measure(project(rough(GROUND, lake | pond | river, 0.1)), "hydro.unflattened", **sizes).value
        == faults
    )


@pytest.mark.parametrize(("urban", "sizes"), [(False, (8000, 30, 4000)), (True, (1000, 10, 1000))])
def test_bis_asks_for_the_sizes_of_table_7(urban, sizes):
    terms = Terms(load("bis"), overrides={"urban": urban})
    rule = next(rule for rule in terms.rule_set.rules if rule.id == "breaklines")
    assert tuple(dict(terms.request(rule.measure).arguments).values()) == sizes


@pytest.mark.parametrize(("spoiled", "verdict"), [(False, "pass"), (True, "fail")])
def test_the_bis_rules_follow_the_measurements(project, points, tmp_path, spoiled, verdict):
    given = project()
    if spoiled:
        stray = shapely.LineString([(540_230, 5_520_080), (540_230, 5_520_084)])
        tiles = deliver(tmp_path, made.ignore_ground(points, [stray], 1.5)).points
        given = project(made.raised(made.tilted(GROUND, lake, east=0.2), 1, lake), SHORES[:3], points=tiles)
    rules = load("bis").rules
    spoilt = ("missing_breaklines", "points_on_breaklines", "class_reach", "unflattened", "above_bank")
    metrics = {f"hydro.{name}" for name in spoilt}
    others = [rule.id for rule in rules if not (rule.measure and rule.measure.metric in metrics)]
    (tmp_path / "own.yaml").write_text(f"{{id: own, version: '1', title: A, extends: bis, drop: {others}}}")
    (tmp_path / "project.yaml").write_text(given.model_dump_json(exclude_defaults=True))
    result = check(
        tmp_path / "project.yaml",
        str(tmp_path / "own.yaml"),
        overrides={"anpd": 1, "urban": False},
        workers=1,
    )
    assert [finding.verdict for finding in result.standards[0].findings] == [verdict] * 5


def test_a_lake_above_its_bank_is_found_with_the_rise(project):
    floating = project(made.raised(GROUND, 1, lake))
    level, bank = measure_all(
        floating, request("hydro.unflattened", **RURAL), request("hydro.above_bank", **RURAL)
    )
    rise = next(row[8] for row in bank.evidence[0].rows if row[0].startswith("Lake"))
    assert (level.value, bank.value, bank.sure_value) == (0, 1, 1)
    assert rise == pytest.approx(0.7, abs=0.05)  # it lay 0.3 m below its lowest bank
    assert lies_in(bank.places[0], lake)


def test_a_polygon_that_misses_the_shore_fails_nothing(project, tmp_path):
    mapped = write_polygons(affinity.translate(lake, 4, -3), tmp_path / "mapped.gpkg")
    asked = request("hydro.unflattened", **RURAL), request("hydro.above_bank", **RURAL)
    alone = measure_all(project(lines=None, water=[str(mapped)]), *asked)
    outlined = measure_all(project(water=[str(mapped)]), *asked)
    assert [found.sure_value for found in alone] == [found.value for found in outlined] == [0, 0]


def test_water_that_only_the_points_establish_is_tested_too(project, tmp_path):
    only_river = [str(write_polygons(river, tmp_path / "river.gpkg"))]
    found = measure(project(lines=None, water=only_river), "hydro.unflattened", **RURAL)
    assert (found.value, found.note) == (0, "Of 2 water bodies.")
    uneven = project(rough(GROUND, lake, 0.1), lines=None, water=only_river)
    assert lies_in(measure(uneven, "hydro.unflattened", **RURAL).places[0], lake)


def test_water_that_the_points_only_suggest_keeps_the_rest_from_passing(project, points, tmp_path):
    bankless = points.replace(
        z=np.where(shapely.dwithin(lake, shapely.points(points.x, points.y), 15), 90, points.z)
    )
    on = deliver(tmp_path / "bankless", bankless, aoi=SCENE.outline, water=river)
    found = measure(project(lines=None, on=on), "hydro.unflattened", **RURAL)
    assert "no polygon or breakline encloses" in found.doubts_pass


def test_no_one_is_asked_about_water_where_there_is_none(project, tmp_path):
    dry = deliver(tmp_path / "dry", cloud(Scene(size=(80, 80)), Flight(density=1)))
    assert measure(project(lines=None, on=dry), "hydro.unflattened", **RURAL).status == "not-applicable"


@pytest.mark.parametrize(
    ("changes", "sizes", "status", "words"),
    [
        ({"dem": []}, RURAL, "missing", "--dem"),
        ({}, {"pond_area": 20_000, "river_width": 50}, "not-applicable", "no lake of"),
    ],
)
def test_without_a_dem_or_water_there_is_no_value(project, changes, sizes, status, words):
    found = measure(project(**changes), "hydro.unflattened", **sizes)
    assert found.status == status
    assert words in found.note


@pytest.mark.parametrize(
    ("left_out", "sizes", "names"),
    [
        (None, URBAN | {"island_area": 1000}, []),
        (0, RURAL | {"island_area": 4000}, ["Lake"]),
        (1, RURAL | {"island_area": 4000}, []),
        (1, URBAN | {"island_area": 1000}, ["Island"]),
        (2, RURAL | {"island_area": 4000}, []),
        (2, URBAN | {"island_area": 1000}, ["Lake"]),
        (3, RURAL | {"island_area": 4000}, ["Watercourse"]),
    ],
)
def test_a_shore_without_its_breakline_is_named_if_it_is_large_enough(project, left_out, sizes, names):
    lines = [line for number, line in enumerate(SHORES) if number != left_out]
    found = measure(project(lines=lines), "hydro.missing_breaklines", **sizes)
    assert [place.name.split()[0] for place in found.places] == names
    assert (found.sure_value, found.doubts_pass) == (len(names), "")


def test_ground_left_beside_a_breakline_is_counted(project, points, tmp_path):
    partly = made.ignore_ground(points, SHORES[1:], 1.5)
    beside = (partly.classification == 2) & (SHORES[0].distance(shapely.points(partly.x, partly.y)) <= 0.25)
    asked = request("hydro.points_on_breaklines", classes=[2], distance=0.25)
    (sound,), (spoiled,) = (
        measure_all(project(), asked),
        measure_all(project(on=deliver(tmp_path, partly)), asked),
    )
    assert (sound.value, spoiled.value, spoiled.sure_value) == (0, 1, 1)
    assert int(spoiled.places[0].note.split()[0]) == pytest.approx(beside.sum(), abs=1)


def test_the_reach_of_class_20_is_its_farthest_point(project, points, tmp_path):
    stray = shapely.LineString([(540_230, 5_520_080), (540_230, 5_520_084)])
    spoiled = made.ignore_ground(points, [*SHORES, stray], 1.5)
    ignored = shapely.points(spoiled.x, spoiled.y)[spoiled.classification == 20]
    found = measure(project(on=deliver(tmp_path, spoiled)), "hydro.class_reach", classes=[20])
    assert found.value == pytest.approx(shapely.MultiLineString(SHORES).distance(ignored).max(), abs=0.002)
    assert measure(project(), "hydro.class_reach", classes=[20]).value == pytest.approx(1.5, abs=0.02)
