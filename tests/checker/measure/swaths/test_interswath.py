from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Building, faults
from tests.deliveries import SCENE, cloud, deliver, measure_all, request
from tests.swath_scenes import NORTH, TOWN, WOOD, across_overlap, raised, table_of

SLOPE = replace(SCENE, slope=8)
BETWEEN = [request(f"interswath.{name}", cell=2) for name in ("rmsd", "max", "offset", "deviation")]
WITHIN = [
    request("intraswath.deviation"),
    request("intraswath.range"),
    request("intraswath.cell_range", cell=2),
]


def test_a_swath_lifted_11_cm_on_a_slope_is_measured_within_5_mm_and_named(tmp_path):
    rmsd, largest, offset, deviation = measure_all(
        deliver(tmp_path, faults.lift(cloud(SLOPE), 3, 0.11)), *BETWEEN
    )
    assert [rmsd.value, offset.value] == pytest.approx([0.11, 0.11], abs=0.002)
    assert 0.11 < largest.value < 0.125
    assert deviation.value == pytest.approx(0.11 / 2, rel=0.08)
    assert {place.name for place in rmsd.places if place.value > 0.08} == {"Swaths 2 and 3", "Swaths 3 and 4"}
    assert np.abs(rmsd.evidence[1].cells()["value"]).max() == pytest.approx(0.11, abs=0.005)


def test_a_large_difference_is_not_chosen_away(tmp_path):
    assert measure_all(deliver(tmp_path, faults.lift(cloud(), 3, 2.5)), BETWEEN[0])[0].value == pytest.approx(
        2.5, abs=0.002
    )


def test_an_8_degree_slope_and_buildings_add_no_error(tmp_path):
    built = replace(SLOPE, buildings=tuple(Building((40 * n, 35 * n), rotation=20 * n) for n in range(1, 5)))
    level, sloping = (
        measure_all(deliver(tmp_path / str(s.slope), cloud(s)), *BETWEEN, *WITHIN) for s in (SCENE, built)
    )
    assert [m.value for m in sloping] == pytest.approx([m.value for m in level], abs=0.005)
    assert sloping[0].value < 0.003
    assert not any(raised(m, 0.02) for m in sloping)


def test_test_areas_give_a_figure_on_ground_too_steep_to_be_chosen(tmp_path):
    steep = replace(SCENE, slope=20)
    points = faults.lift(cloud(steep), 3, 0.11)
    assert [m.status for m in measure_all(deliver(tmp_path / "found", points), BETWEEN[0], WITHIN[0])] == [
        "missing"
    ] * 2
    project = deliver(tmp_path / "given", points, test_areas=steep.box(20, 90, 220, 110))
    assert measure_all(project, BETWEEN[0])[0].value == pytest.approx(0.11, abs=0.003)


def test_a_forest_gives_no_figure_even_when_it_is_not_classed_as_one(tmp_path):
    scene = replace(SCENE, size=(160, 120), forests=(shapely.box(-10, -10, 170, 130),))
    found = measure_all(deliver(tmp_path, cloud(scene).replace(classification=1)), *BETWEEN, *WITHIN)
    assert {m.status for m in found} == {"missing"}


def north(tmp_path, points, **polygons):
    return measure_all(deliver(tmp_path, points, **polygons), *BETWEEN[:2])


@pytest.mark.parametrize("length", [12, 30, 120])
def test_a_stretch_that_is_off_counts_and_is_placed(tmp_path, length):
    stretch = across_overlap(90, length)
    rmsd, largest = north(tmp_path, faults.lift(cloud(SCENE, NORTH), 2, 0.5, stretch))
    assert largest.value == pytest.approx(0.5, abs=0.01) if length > 12 else largest.value < 0.02
    assert len(places := raised(rmsd, 0.08)) >= 2
    assert all(stretch.contains(shapely.Point(place.x, place.y)) for place in places)
    assert ("changed" in places[0].note) == (length == 12)


def test_test_areas_elsewhere_hide_nothing_and_each_is_its_own_site(tmp_path):
    points = faults.lift(cloud(SCENE, NORTH), 2, 0.5, across_overlap(90, 30))
    sound = [SCENE.box(76, y, 94, y + 18) for y in (10, 40, 150)]
    alone, _ = north(tmp_path / "alone", points)
    elsewhere, _ = north(tmp_path / "elsewhere", points, test_areas=sound)
    within, _ = north(tmp_path / "within", points, test_areas=[*sound, SCENE.box(76, 96, 86, 106)])
    assert alone.value == elsewhere.value == pytest.approx(0.5 * (30 / 200) ** 0.5, abs=0.01)
    assert within.value == pytest.approx(0.5, abs=0.005)
    assert within.places[0].name.startswith("Swaths 1 and 2, test area")
    assert 96 < within.places[0].y - SCENE.origin[1] < 106


@pytest.mark.parametrize("classed", [True, False])
def test_a_stretch_too_noisy_for_the_statistic_is_still_compared(tmp_path, classed):
    stretch = across_overlap(70, 60)
    points = faults.add_noise(faults.lift(cloud(SCENE, NORTH), 2, 0.5, stretch), 0.12, 2, polygon=stretch)
    rmsd, _ = north(tmp_path, points if classed else points.replace(classification=1))
    assert rmsd.value < 0.01
    assert [place.value for place in raised(rmsd, 0.08)] == pytest.approx([0.46, 0.46], abs=0.04)


@pytest.mark.parametrize("classed", ["rightly", "the upper swath as vegetation", "not at all"])
@pytest.mark.parametrize("step", [0, 0.3])
def test_a_step_under_trees_is_found_whatever_the_classes(tmp_path, step, classed):
    wooded = across_overlap(110, 90)
    points = faults.lift(cloud(WOOD, NORTH), 2, step, wooded)
    if classed != "rightly":
        wrong = (points.source_id == 2) & (points.y > wooded.bounds[1]) | (classed == "not at all")
        points = points.replace(classification=np.where(wrong, 1, points.classification))
    rmsd, _ = north(tmp_path, points)
    assert rmsd.value < 0.01
    assert len(raised(rmsd, 0.08)) == (2 if step else 0)
    assert table_of(rmsd, "Overlap tested")[0]["Compared"] > 85


def test_a_step_whose_upper_side_is_classed_as_low_vegetation_is_found(tmp_path):
    points = faults.lift(cloud(SCENE, NORTH), 3, 0.14)
    seam = (points.source_id == 3) & (points.x <= points.x[points.source_id == 2].max() + 2)
    rmsd, _ = north(tmp_path, points.replace(classification=np.where(seam, 3, points.classification)))
    assert rmsd.value < 0.01
    assert [place.name for place in raised(rmsd, 0.08)] == ["Swaths 2 and 3"]


def test_a_step_on_ground_too_steep_for_the_statistic_is_found(tmp_path):
    rmsd, _ = north(tmp_path, faults.lift(cloud(replace(SCENE, slope=25), NORTH), 1, 0.25))
    assert rmsd.status == "missing"
    assert [place.name for place in raised(rmsd, 0.08)] == ["Swaths 1 and 2"]


def test_a_tilt_that_averages_out_across_a_wooded_overlap_is_found(tmp_path):
    points = cloud(WOOD, NORTH)
    tilt = 0.03 * (points.x - SCENE.origin[0] - 85) * (points.y > SCENE.origin[1] + 110)
    rmsd, _ = north(tmp_path, points.replace(z=points.z + tilt * (points.source_id == 1)))
    assert rmsd.value < 0.01
    assert {place.name for place in raised(rmsd, 0.08)} == {"Swaths 1 and 2"}


def test_an_overlap_with_nothing_to_compare_is_named(tmp_path):
    points = cloud(SCENE, NORTH)
    canopy = (np.random.default_rng(0).uniform(5, 25, len(points)) + points.x // 4 % 2 * 3) * (
        points.source_id == 3
    )
    rmsd, _ = north(tmp_path, points.replace(z=points.z + canopy, classification=1))
    assert [(place.name, place.value) for place in raised(rmsd, 9)] == [("Swaths 2 and 3", None)]
    assert [row["Compared"] > 5 for row in table_of(rmsd, "Overlap tested")] == [True, False]


@pytest.mark.parametrize(
    ("box", "height", "sure"),
    [
        ((78, 60, 91, 68), 4, "yes"),  # three trailers
        ((70, 60, 100, 64), 3.5, "yes"),  # a lorry right across the overlap
        ((80, 60, 84, 64), 1.4, "yes"),
        ((80, 40, 84, 160), 4, "yes"),  # a train
        ((78, 60, 90, 72), -0.4, "yes"),
        ((76, 60, 92, 100), -0.4, "likely"),
    ],
)
def test_what_changed_between_passes_is_listed_and_not_counted(tmp_path, box, height, sure):
    points = faults.lift(cloud(SCENE, replace(NORTH, turn=86_400)), 2, 0.03)
    rmsd, largest = north(tmp_path, faults.lift(points, 2, height, SCENE.box(*box)))
    assert (rmsd.value, largest.value) == pytest.approx((0.03, 0.03), abs=0.008)
    (change,) = table_of(rmsd, "Changes between passes")
    assert (change["Changed"], change["Difference"]) == (sure, pytest.approx(height + 0.03, abs=0.01))
    assert change["Area"] == pytest.approx(shapely.box(*box).area, rel=0.25)
    assert len(raised(rmsd, 0.08)) == (sure == "likely")


def test_a_pit_between_passes_minutes_apart_is_only_likely(tmp_path):
    rmsd, _ = north(tmp_path, faults.lift(cloud(SCENE, NORTH), 2, -0.4, SCENE.box(78, 60, 90, 72)))
    assert rmsd.value < 0.01
    assert [place.value for place in raised(rmsd, 0.08)] == pytest.approx([0.4], abs=0.01)


def test_a_change_across_the_edge_of_two_blocks_is_one(tmp_path):
    scene = replace(SCENE, origin=(539_915.0, 5_519_900.0))
    rmsd, _ = north(tmp_path, faults.lift(cloud(scene, NORTH), 2, 4, scene.box(77, 94, 93, 106)))
    assert rmsd.value < 0.01
    assert [row["Area"] for row in table_of(rmsd, "Changes between passes")] == [192]


def test_a_strip_that_is_off_along_a_swaths_edge_is_no_change(tmp_path):
    _, largest = north(tmp_path, faults.lift(cloud(SCENE, NORTH), 1, 0.3, SCENE.box(90, 0, 100, 200)))
    assert largest.value == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(("length", "sure"), [(30, False), (100, True)])
def test_only_a_wide_step_is_beyond_doubt_where_the_rule_asks_for_one(tmp_path, length, sure):
    points = faults.lift(cloud(SCENE, NORTH), 2, 0.3, across_overlap(60, length))
    (largest,) = measure_all(deliver(tmp_path, points), request("interswath.max", cell=2, wide=2000))
    assert largest.doubts_fail
    assert largest.sure_value == (pytest.approx(0.29, abs=0.015) if sure else None)


@pytest.mark.parametrize(
    ("flight", "cell"), [(replace(NORTH, density=2), 2), (replace(NORTH, density=8, along_ratio=16), 4)]
)
def test_cells_grow_until_they_fix_a_plane(tmp_path, flight, cell):
    points = faults.lift(cloud(replace(SCENE, size=(170, 80)), flight), 2, 0.11)
    (rmsd,) = measure_all(deliver(tmp_path, points), request("interswath.rmsd", cell=1))
    assert rmsd.value == pytest.approx(0.11, abs=0.002)
    assert f"cells of {cell} m" in rmsd.note


def test_a_sliver_is_measured_but_cannot_fail_alone(tmp_path):
    points = cloud(SCENE, NORTH)
    corner = points.select(shapely.contains_xy(SCENE.box(0, 0, 14, 40), points.x, points.y))
    corner = corner.replace(source_id=9, time=corner.time + 4000, z=corner.z + 0.2, x=corner.x + 0.1)
    rmsd, _ = north(tmp_path, points.concat([points, corner]))
    assert rmsd.value < 0.01
    assert {place.name for place in raised(rmsd, 0.08)} == {"Swaths 1 and 9"}


@pytest.mark.parametrize(("fault", "cause"), [("line", "a GNSS error in swath 3"), ("roll", "a roll error")])
def test_the_pattern_of_the_steps_names_their_cause(tmp_path, fault, cause):
    flight = replace(NORTH, swath_width=70, alternate=False)
    points = cloud(TOWN, flight)
    spoiled = (
        faults.lift(points, 3, 0.2)
        if fault == "line"
        else faults.misalign(points, flight.lines(TOWN), roll=0.2)
    )
    rmsd, _ = north(tmp_path, spoiled)
    assert rmsd.remedy.startswith(f"The pattern over the pairs fits {cause}")
    assert " or " not in rmsd.remedy
