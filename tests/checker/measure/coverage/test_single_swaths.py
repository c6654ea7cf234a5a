"""Figures of single swaths, and how far swaths reach."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Scene, SimulatedCheckpoint, faults, write_checkpoints
from tests.deliveries import cloud, deliver, measure, measure_all, request

SCENE = Scene(size=(260, 160))
LINES = Flight(heading=0, swath_width=100, overlap=0.3, density=1.5)
PRECISION = request("intraswath.corrected_range", cell=2, patch=400, slope=2)


@pytest.fixture(scope="module")
def points():
    return cloud(SCENE, LINES)


@pytest.fixture(scope="module")
def twice():
    return cloud(SCENE, replace(LINES, overlap=0.55))


def test_overlap_does_not_swell_a_swaths_density_unless_the_design_counts_on_it(tmp_path, twice):
    inner = SCENE.box(60, 10, 200, 150)
    aggregate = shapely.contains_xy(inner, twice.x, twice.y).sum() / inner.area
    once, stated, double, treble, spacing = measure_all(
        deliver(tmp_path, twice, aoi=inner),
        *(request("density.by_swath", centre=95, **c) for c in ({}, *({"coverages": n} for n in (1, 2, 3)))),
        request("density.spacing_by_swath", centre=95),
    )
    assert [once.value, double.value, spacing.value] == pytest.approx([1.5, 3, 1.5**-0.5], rel=0.015)
    assert treble.value == once.sure_value == pytest.approx(aggregate, rel=0.015)
    assert (bool(once.doubts_fail), stated.doubts_fail) == (True, "")


def test_a_thin_swath_is_named_and_its_outer_edge_does_not_count(tmp_path, points):
    random = np.random.default_rng(0).random(len(points))
    thinned = points.select((points.source_id != 2) | (random < 0.5))
    found = measure(deliver(tmp_path / "thin", thinned), "density.by_swath", centre=95)
    assert (found.places[0].name, found.value) == ("Swath 2", pytest.approx(0.75, rel=0.03))
    edge = points.x > points.x[points.source_id == 2].max() - 10
    frayed = deliver(tmp_path / "frayed", points.select((points.source_id != 2) | ~edge | (random < 0.5)))
    centre, whole = measure_all(frayed, *(request("density.by_swath", centre=share) for share in (78, 100)))
    assert [centre.value, whole.value] == pytest.approx([1.5, 1.5 * 0.95], rel=0.015)


def test_swaths_that_cannot_be_told_apart_cannot_pass(tmp_path, points):
    assert measure(deliver(tmp_path, points.replace(source_id=0, time=0.0)), "density.by_swath").doubts_pass


def test_ground_short_of_its_second_swath_is_found_unless_the_gap_is_too_small(tmp_path, twice):
    def short(name, side):
        gap = SCENE.box(120, 70, 120 + side, 70 + side)
        keep = np.bincount(twice.source_id[shapely.contains_xy(gap, twice.x, twice.y)]).argmax()
        left = twice.select((twice.source_id == keep) | ~shapely.contains_xy(gap, twice.x, twice.y))
        project = deliver(tmp_path / name, left, aoi=SCENE.box(70, 20, 190, 140))
        return measure(project, "voids.short_of_swaths", area=16, coverages=2), gap

    assert short("small", 3)[0].value == 0
    assert short("wider", 6.1)[0].value >= 16
    found, gap = short("large", 20)
    assert found.value == pytest.approx(400, rel=0.2)
    assert gap.contains(shapely.Point(found.places[0].x, found.places[0].y))


@pytest.mark.parametrize(("heading", "overlap", "metres"), [(0, 0.3, 30), (25, 0.15, 15), (25, -0.1, 0)])
def test_overlap_in_metres(tmp_path, heading, overlap, metres):
    flight = replace(LINES, heading=heading, overlap=overlap, cross_ties=1)
    found = measure(deliver(tmp_path, cloud(replace(SCENE, size=(300, 260)), flight)), "swaths.overlap_width")
    assert found.value == found.sure_value == pytest.approx(metres, abs=1.5)


def test_blocks_flown_at_right_angles_overlap_by_their_common_strip(tmp_path):
    scene = replace(SCENE, size=(360, 240))
    north, east = (
        cloud(scene, replace(LINES, heading=heading, overlap=0.5, density=1)) for heading in (0, 90)
    )
    east = east.replace(source_id=east.source_id + 20, time=east.time + 9000)
    seam = scene.origin[0] + 200
    joined = north.concat([north.select(north.x < seam + 20), east.select(east.x > seam)])
    found = measure(deliver(tmp_path, joined), "swaths.overlap_width")
    across = [place.value for place in found.places if "across" in place.name]
    assert min(across) == pytest.approx(20, abs=5)
    assert found.doubts_fail


def test_data_beyond_the_buffer_is_measured(tmp_path, points):
    project = deliver(tmp_path, points, aoi=SCENE.box(20, 20, 190, 140))
    clipped, wide = measure_all(project, *(request("coverage.beyond", buffer=b) for b in (20, 70)))
    assert (clipped.value, wide.value) == (pytest.approx(45 * 160, rel=0.03), 0)


def by_the_book(points, area):
    inside = points.select(shapely.contains_xy(area, points.x.round(3), points.y.round(3)))
    cells = {}
    for x, y, z in zip(inside.x.round(3), inside.y.round(3), inside.z.round(3), strict=True):
        cells.setdefault((x // 2, y // 2), []).append(z)
    figures = []
    for cell, heights in cells.items():
        beside = [other for other in cells if 0 < math.dist(cell, other) < 1.5]
        slope = max(abs(min(cells[other]) - min(heights)) / (2 * math.dist(cell, other)) for other in beside)
        figures.append(max(heights) - min(heights) - slope * 2 * 1.414)
    return len(figures), min(figures), max(figures), math.sqrt(np.mean(np.square(figures)))


@pytest.mark.parametrize(("slope", "noise", "sure"), [(0, 0.05, True), (8, 0.004, False)])
def test_the_corrected_range_follows_the_formula_and_overshoot_proves_no_fault(tmp_path, slope, noise, sure):
    # The area straddles four blocks and four tiles.
    scene = Scene(origin=(539_970.0, 5_519_970.0), size=(60, 60), slope=slope)
    points = cloud(scene, replace(LINES, swath_width=200, density=4, noise=noise))
    points, area = points.select(points.source_id == points.source_id[0]), scene.box(20, 20, 40, 40)
    (found,) = measure_all(deliver(tmp_path, points, test_areas=area), PRECISION)
    row = next(row for row in found.evidence[0].rows if row[1] == "by the user")
    assert (row[2], *row[4:7]) == pytest.approx(by_the_book(points, area), abs=1e-6)
    assert found.value > 0.06
    assert (found.sure_value > 0.06) == sure


def test_a_noisy_swath_stands_out_in_patches_found_automatically(tmp_path, points):
    (found,) = measure_all(deliver(tmp_path, faults.add_noise(points, 0.08, swath=2)), PRECISION)
    assert {place.name for place in found.places if place.value > 0.02} == {"Swath 2"}
    assert (bool(found.doubts_fail), found.sure_value) == (True, None)


def test_copies_with_another_time_are_no_timed_duplicates_and_shifted_copies_share_times(tmp_path, points):
    same, later, shifted = (
        points.select(slice(start, start + n)) for start, n in ((0, 7), (50, 30), (900, 11))
    )
    shifted = shifted.replace(x=shifted.x + 0.02)
    more = points.concat([points, same, later.replace(time=later.time + 1e-6), shifted])
    asked = (
        request("duplicates.count", timed=True),
        request("duplicates.count"),
        request("pulses.shared_times"),
    )
    assert [m.value for m in measure_all(deliver(tmp_path, more), *asked)] == [7, 37, 11]


def test_rough_ground_and_a_checkpoint_beyond_the_buffer_are_named(tmp_path):
    scene = Scene(size=(80, 60), slope=8)
    points = cloud(scene, replace(LINES, swath_width=200, density=6))
    spots = {"even": (20, 30), "rough": (60, 30)}
    bumps = np.random.default_rng(0).normal(0, 0.08, len(points)) * (points.x > scene.origin[0] + 40)
    project = deliver(tmp_path, points.replace(z=points.z + bumps), aoi=scene.box(0, 0, 40, 60))
    placed = [
        SimulatedCheckpoint(n, scene.origin[0] + x, scene.origin[1] + y, 100, "open")
        for n, (x, y) in spots.items()
    ]
    write_checkpoints(placed, tmp_path / "checkpoints.csv")
    rough, outside, inside = measure_all(
        project.model_copy(update={"checkpoints": str(tmp_path / "checkpoints.csv")}),
        request("checkpoints.roughness", classes=[2], area=50),
        *(request("checkpoints.beyond", buffer=buffer) for buffer in (19.9, 20)),
    )
    assert {p.name: p.value for p in rough.places} == pytest.approx({"rough": 0.08, "even": 0.004}, rel=0.12)
    assert ([place.name for place in outside.places], inside.value) == (["rough"], 0)
