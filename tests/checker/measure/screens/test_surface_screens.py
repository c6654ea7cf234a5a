"""Each defect is found where it was planted, and the sound things that look like it are left alone."""

from dataclasses import replace

import laspy
import numpy as np
import pytest
import shapely
from shapely import affinity

from lidarcheck.checker.demo import Building, Flight, Scene, defects, faults, gaps
from lidarcheck.checker.demo.scene import inside
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, measure, measure_all, request

# Four blocks meet at the local point (120, 100).
SCENE = Scene(
    origin=(539_880.0, 5_519_900.0),
    size=(240, 200),
    slope=6,
    forests=(shapely.box(170, 120, 230, 190),),
    buildings=(
        Building((40, 40), (30, 20), height=7, rotation=25),
        Building((40, 160), (14, 10), height=4, rotation=60, pitch=35),
    ),
)
FLIGHT = Flight(swath_width=130, density=2, noise=0.02)
LAND = cloud(SCENE, FLIGHT)
MIDDLE = SCENE.place(shapely.Point(120, 100).buffer(25))
NAMES = ("cloud", "outliers", "ground_objects", "ground_gaps")


def screened(folder, points, **options):
    requests = [request(f"screens.{name}", noise=[7, 18]) for name in NAMES]
    return dict(zip(NAMES, measure_all(deliver(folder, points, **options), *requests), strict=True))


def values(found):
    return {name: measurement.value for name, measurement in found.items() if measurement.value != 0}


def outlines(measurement):
    return list(shapely.from_wkt(measurement.evidence[0].geometries))


def overlap(one, other):
    return (one & other).area / (one | other).area


def line(*corners):
    return SCENE.place(shapely.LineString(corners))


def above_ground(x, y, height):
    x, y = x + SCENE.origin[0], y + SCENE.origin[1]
    return x, y, float(SCENE.ground([x], [y])[0]) + height


def unclassified(points):
    return points.replace(classification=np.where(points.classification == 2, 2, 1))


def test_woods_and_roofs_raise_nothing_even_without_their_classes(tmp_path):
    assert values(screened(tmp_path, unclassified(LAND))) == {}


def test_without_ground_only_the_screens_of_the_ground_are_left_undone(tmp_path):
    found = screened(tmp_path, LAND.replace(classification=0))
    assert [(one.status, one.value) for one in found.values()] == [
        *[("measured", 0)] * 2,
        *[("missing", None)] * 2,
    ]


def test_a_survey_too_sparse_to_show_a_surface_does_not_pass(tmp_path):
    found = screened(tmp_path, faults.thin(LAND, SCENE.outline, 0.015))
    assert {one.status for one in found.values()} == {"not-applicable"}


class TestCloud:
    @pytest.mark.parametrize(("layer", "keep"), [((2, 25), 1), ((1, 6), 1), ((2, 25), 0.2)])
    def test_fog_is_one_patch_across_four_blocks(self, tmp_path, layer, keep):
        points = faults.thin(defects.fog(LAND, MIDDLE, SCENE.ground, layer), SCENE.outline, keep)
        found = screened(tmp_path, points)
        assert found["cloud"].value == 1
        assert overlap(outlines(found["cloud"])[0], MIDDLE) > 0.7

    def test_fog_in_one_swath_shows_against_the_other(self, tmp_path):
        twice = cloud(SCENE, replace(FLIGHT, overlap=0.6))
        swath = np.bincount(twice.source_id[inside(MIDDLE, twice.x, twice.y)]).argmax()
        found = screened(tmp_path, defects.fog(twice, MIDDLE, SCENE.ground, (2, 15), swath))
        assert overlap(outlines(found["cloud"])[0], MIDDLE) > 0.6

    def test_a_smooth_top_far_up_is_cloud_and_a_tower_is_not(self, tmp_path):
        tower = SCENE.box(90, 20, 120, 50)
        found = screened(tmp_path, defects.cloud_top(defects.cloud_top(LAND, MIDDLE, 300), tower, 90))
        assert values(found) == {"cloud": 1}
        assert overlap(outlines(found["cloud"])[0], MIDDLE) > 0.8

    def test_a_wood_that_lets_no_pulse_through_is_not_fog(self, tmp_path):
        hidden = inside(SCENE.woodland, LAND.x, LAND.y) & (LAND.classification == 2)
        assert screened(tmp_path, unclassified(LAND.select(~hidden)))["cloud"].value == 0

    def test_fog_beyond_the_buffered_aoi_does_not_count(self, tmp_path):
        points = defects.fog(LAND, MIDDLE, SCENE.ground, (2, 25))
        project = deliver(tmp_path, points, aoi=SCENE.box(0, 0, 70, 200))
        found = measure_all(project, *(request("screens.cloud", buffer=buffer) for buffer in (0, 40)))
        assert [one.value for one in found] == [0, 1]


class TestOutliers:
    CHOSEN = np.random.default_rng(1).choice(np.flatnonzero(LAND.classification == 2), 200, replace=False)
    HEIGHTS = LAND.z[CHOSEN] + np.r_[np.linspace(45, 900, 120), np.linspace(-5, -80, 80)]

    @pytest.mark.parametrize("code", [1, 2, 14, 19, 40, 45])
    def test_they_are_counted_by_side(self, tmp_path, code):
        found = screened(tmp_path, defects.outliers(LAND, self.CHOSEN, self.HEIGHTS, code))["outliers"]
        assert [figure.value for figure in found.figures] == [120, pytest.approx(80, abs=3)]
        assert sum(place.value for place in found.places) == found.value

    def test_those_that_are_classed_as_noise_or_withheld_are_none(self, tmp_path):
        points = defects.outliers(LAND, self.CHOSEN[::2], self.HEIGHTS[::2], 18)
        points = defects.outliers(points, self.CHOSEN[1::2], self.HEIGHTS[1::2])
        assert values(screened(tmp_path, points.replace(withheld=points.classification == 1))) == {}

    def test_noise_along_one_scan_line_is_no_wire(self, tmp_path):
        chosen = np.hypot(LAND.x - 539_980, LAND.y - 5_519_960).argmin() + np.arange(25)
        found = screened(tmp_path, defects.outliers(LAND, chosen, LAND.z[chosen] + 250))
        assert found["outliers"].value == 25

    @pytest.mark.parametrize("spacing", [0.7, 3, 7])
    def test_wires_masts_and_cranes_are_none(self, tmp_path, spacing):
        points = defects.wire(LAND, above_ground(2, 60, 45), above_ground(238, 130, 50), spacing, sag=12)
        points = defects.wire(points, above_ground(150, 40, 1), above_ground(150, 40, 140), min(spacing, 3))
        points = defects.wire(points, above_ground(60, 130, 65), above_ground(110, 170, 65), spacing / 2)
        assert values(screened(tmp_path, points)) == {}

    @pytest.mark.parametrize(("code", "found"), [(1, True), (14, False)])
    def test_a_wire_that_was_seldom_hit_is_borne_out_by_its_class(self, tmp_path, code, found):
        points = defects.wire(LAND, above_ground(2, 60, 45), above_ground(238, 100, 50), 16, sag=3)
        on_wire = np.arange(len(points)) >= len(LAND)
        points = points.replace(classification=np.where(on_wire, code, points.classification))
        assert bool(screened(tmp_path, points)["outliers"].value) == found

    @pytest.mark.parametrize(("code", "found"), [(1, True), (40, False)])
    def test_a_bed_that_was_seldom_hit_lies_under_water(self, tmp_path, code, found):
        wet = inside(MIDDLE, LAND.x, LAND.y)
        level = LAND.z[wet].min() - 0.3
        bed = np.flatnonzero(inside(MIDDLE.buffer(-4), LAND.x, LAND.y))[::300]
        points = defects.outliers(
            gaps.flood(LAND, MIDDLE, level, wet, 41), bed, np.full(len(bed), level - 8), code
        )
        assert bool(screened(tmp_path, points)["outliers"].value) == found

    def test_nor_is_a_forest_or_a_roof_water(self, tmp_path):
        cover = SCENE.box(180, 130, 220, 180) | SCENE.place(SCENE.buildings[0].footprint).buffer(-4)
        chosen = np.flatnonzero(inside(cover, LAND.x, LAND.y))[::900]
        counts = [
            screened(tmp_path / str(code), defects.outliers(LAND, chosen, LAND.z[chosen] - 45, code))[
                "outliers"
            ].value
            for code in (1, 40)
        ]
        assert counts[0] == counts[1] > 0.8 * len(chosen)


class TestGroundObjects:
    @pytest.mark.parametrize(("keep", "count"), [(1, 2), (0.25, 1)])
    def test_each_building_is_one_and_a_sparse_survey_shows_the_larger(self, tmp_path, keep, count):
        points = faults.thin(faults.reclassify(LAND, 6, 2), SCENE.outline, keep)
        found = screened(tmp_path, points)["ground_objects"]
        assert found.value == count
        assert overlap(outlines(found)[0], SCENE.place(SCENE.buildings[0].footprint)) > 0.45

    def test_a_hall_that_spans_four_blocks_is_one(self, tmp_path):
        hall = affinity.rotate(SCENE.box(80, 55, 165, 125), 20)
        roof = SCENE.ground(*hall.centroid.xy)[0] + 12
        points = LAND.replace(z=np.where(inside(hall, LAND.x, LAND.y), roof, LAND.z))
        (found,) = outlines(screened(tmp_path, points)["ground_objects"])
        assert overlap(found, hall) > 0.75

    def test_the_middle_of_a_roof_is_found_without_its_rim(self, tmp_path):
        middle = SCENE.place(SCENE.buildings[0].footprint.buffer(-5))
        found = screened(tmp_path, faults.reclassify(LAND, 6, 2, middle))["ground_objects"]
        assert [outline.intersects(middle) for outline in outlines(found)] == [True]

    @pytest.mark.parametrize(("heading", "code"), [(0, 2), (20, 2), (45, 2), (20, 17), (20, 1)])
    def test_a_bridge_is_one_only_in_the_ground_class(self, tmp_path, heading, code):
        stream, deck = (
            affinity.rotate(shape, heading, MIDDLE.centroid)
            for shape in (line((80, 100), (160, 100)), SCENE.box(115, 82, 125, 118))
        )
        points = defects.bridge(LAND, deck, defects.bank(stream, -6, crest=8), SCENE.ground, code)
        found = screened(tmp_path, points)
        assert values(found) == ({"ground_objects": 1} if code == 2 else {})

    def test_a_bridge_over_water_is_one(self, tmp_path):
        river = SCENE.box(60, 88, 165, 112) - SCENE.box(115, 0, 125, 200)
        points = faults.reclassify(defects.reshaped(LAND, defects.terrace(river, -3)), 2, 9, river)
        assert values(screened(tmp_path, points)) == {"ground_objects": 1}

    def test_scrub_is_outlined(self, tmp_path):
        found = screened(tmp_path, defects.scrub(LAND, MIDDLE))
        assert values(found) == {"ground_objects": 1}
        assert overlap(outlines(found["ground_objects"])[0], MIDDLE) > 0.85

    def test_swaths_that_do_not_fit_are_no_scrub(self, tmp_path):
        assert values(screened(tmp_path, faults.lift(LAND, 2, 0.5))) == {}

    @pytest.mark.parametrize(
        "terrain",
        [
            defects.terrace(SCENE.place(shapely.Polygon([(70, -9), (250, -9), (250, 110), (130, 110)])), 25),
            defects.terrace(SCENE.box(100, -9, 250, 90), 3),
            defects.terrace(SCENE.box(90, 60, 150, 110), -12),
            defects.bank(line((70, 0), (160, 200)), 6, slope=0.67, crest=10),
            defects.bank(line((70, 0), (160, 200)), 4, slope=1),
        ],
        ids=["cliff", "retaining wall", "quarry", "embankment", "ridge"],
    )
    def test_terrain_is_neither_an_object_nor_a_gap(self, tmp_path, terrain):
        assert values(screened(tmp_path, defects.reshaped(LAND, terrain))) == {}


class TestGroundGaps:
    @pytest.mark.parametrize("crest", [((80, 100), (160, 100)), ((90, 60), (150, 130))])
    def test_the_top_of_a_ridge_is_outlined(self, tmp_path, crest):
        top = line(*crest).buffer(5)
        points = faults.reclassify(defects.reshaped(LAND, defects.bank(line(*crest), 4)), 2, 1, top)
        found = screened(tmp_path, points)
        assert values(found) == {"ground_gaps": 1}
        assert overlap(outlines(found["ground_gaps"])[0], top) > 0.6

    def test_a_forest_floor_is_found_under_its_trees(self, tmp_path):
        points = faults.reclassify(LAND, 2, 3, SCENE.box(185, 140, 215, 170))
        assert values(screened(tmp_path, points)) == {"ground_gaps": 1}

    def test_a_crop_stands_over_the_ground(self, tmp_path):
        points = faults.reclassify(defects.reshaped(LAND, defects.terrace(MIDDLE, 0.7)), 2, 1, MIDDLE)
        assert values(screened(tmp_path, points)) == {}

    def test_a_class_with_a_meaning_explains_a_gap_unless_it_is_the_catch_all(self, tmp_path):
        project = deliver(tmp_path, faults.reclassify(LAND, 2, 17, line((90, 80), (150, 120)).buffer(8)))
        found = measure_all(
            project, *(request("screens.ground_gaps", catch_all=codes) for codes in ([], [17]))
        )
        assert [one.value for one in found] == [0, 1]

    @pytest.mark.parametrize("code", [17, 20, 21])
    def test_no_class_explains_a_whole_field(self, tmp_path, code):
        found = measure(deliver(tmp_path, faults.reclassify(LAND, 2, code, MIDDLE)), "screens.ground_gaps")
        assert found.value == 1
        assert overlap(outlines(found)[0], MIDDLE) > 0.8

    def test_ignored_ground_along_a_breakline_is_none(self, tmp_path):
        points = faults.reclassify(LAND, 2, 20, MIDDLE.exterior.buffer(1.5))
        assert measure(deliver(tmp_path, points), "screens.ground_gaps").value == 0

    def test_a_swath_cannot_hide_its_height_in_the_water_class(self, tmp_path):
        chosen = LAND.source_id == 2
        own, others = (
            shapely.MultiPoint(np.column_stack([LAND.x[each], LAND.y[each]])).convex_hull
            for each in (chosen, LAND.source_id == 1)
        )
        patch = (own & others).centroid.buffer(9)
        hidden = chosen & inside(patch, LAND.x, LAND.y)
        points = LAND.replace(
            z=LAND.z + 0.6 * hidden, classification=np.where(hidden, 9, LAND.classification)
        )
        found = measure(deliver(tmp_path, points), "screens.ground_gaps")
        assert found.value == 1
        assert overlap(outlines(found)[0], patch) > 0.6

    def test_only_the_buyers_water_clears_a_gap(self, tmp_path):
        level = faults.reclassify(cloud(replace(SCENE, slope=0), FLIGHT), 2, 1, MIDDLE)
        project, wanted = deliver(tmp_path, level, water=MIDDLE), request("screens.ground_gaps")
        runs = (measure_delivery(project, [wanted], 1, from_vendor=frozenset(r)) for r in ((), ["water"]))
        assert [run.measurements[wanted].value for run in runs] == [0, 1]


def test_the_tiling_changes_no_place(tmp_path):
    points = defects.fog(faults.reclassify(LAND, 6, 2), MIDDLE, SCENE.ground, (2, 25))
    points = defects.outliers(points, TestOutliers.CHOSEN, TestOutliers.HEIGHTS)
    points = faults.reclassify(points, 2, 1, SCENE.box(170, 30, 200, 60))
    whole, cut = (screened(tmp_path / str(tile), points, tile=tile) for tile in (1000, 70))
    assert values(whole).keys() == set(NAMES)
    assert whole == cut


def test_a_real_town_has_none_until_its_roofs_are_ground(samples, tmp_path):
    tiles = samples / "ign-six-tiles" / "tiles"
    requests = [request(f"screens.{name}") for name in (*NAMES, "near_duplicates")]
    assert [one.value for one in measure_all(Project(points=[str(tiles)]), *requests)] == [0] * 5
    for path in tiles.iterdir():
        las = laspy.read(path)
        las.classification = np.where(np.asarray(las.classification) == 6, 2, las.classification)
        las.write(tmp_path / f"{path.stem}.las")
    assert measure(Project(points=[str(tmp_path)]), "screens.ground_objects").value >= 5
