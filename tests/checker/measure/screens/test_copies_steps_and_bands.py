from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Format, Scene, defects, faults
from lidarcheck.checker.demo.scene import inside
from tests.deliveries import cloud, deliver, measure, measure_all, request

# Four tiles meet at the local point (80, 60).
SCENE = Scene(
    origin=(539_920.0, 5_519_940.0), size=(160, 120), slope=8, forests=(shapely.box(10, 10, 70, 50),)
)
FLIGHT = Flight(swath_width=130, density=2, noise=0.02)
LAND = cloud(SCENE, FLIGHT)
PART = SCENE.box(40, 20, 120, 100)
SOUTH_EAST = SCENE.box(80, -1, 161, 60)


def copies(folder, points, **options):
    return measure(deliver(folder, points, **options), "screens.near_duplicates")


def pulses(points):
    return np.count_nonzero(points.return_number == 1)


class TestDisplacedCopies:
    @pytest.mark.parametrize(
        "moved",
        [{"jitter": 0.3, "copies": 2}, {"offset": (0.3, -0.2, 0.05)}, {"offset": (0, 0, 0.01)}],
        ids=["at random", "by one offset", "upwards"],
    )
    def test_they_are_counted_and_outlined(self, tmp_path, moved):
        padded = defects.displaced_copies(LAND, PART, **moved)
        found = copies(tmp_path, padded)
        assert found.value == pytest.approx(pulses(padded) - pulses(LAND), rel=0.07)
        assert shapely.from_wkt(found.evidence[0].geometries[0]).equals(PART)

    def test_their_heights_betray_them_where_no_intensity_is_recorded(self, tmp_path):
        padded = defects.displaced_copies(LAND.replace(intensity=0), PART, jitter=0.1)
        assert copies(tmp_path, padded).value > 0.8 * (pulses(padded) - pulses(LAND))

    def test_a_swath_that_comes_again_under_another_id_and_time(self, tmp_path):
        swath = LAND.select(LAND.source_id == 2)
        again = faults.shift(swath, 0.2, 0.1).replace(source_id=9, time=swath.time + 900)
        assert copies(tmp_path, LAND.concat([LAND, again])).value == pytest.approx(pulses(swath), rel=0.07)

    def test_they_earn_no_pass_on_density(self, tmp_path):
        padded = deliver(tmp_path, defects.displaced_copies(LAND, SCENE.outline, jitter=0.3, copies=2))
        others = request("density.cell_share", density=2, cell=20), request("spacing.delaunay", percentile=95)
        mean, spacing, *others = measure_all(
            padded, request("density.mean"), request("density.spacing"), *others
        )
        true = pulses(LAND) / SCENE.outline.area
        assert mean.value == pytest.approx(3 * true, rel=0.02)
        assert mean.suspects[0].value == pytest.approx(true, rel=0.1)
        assert spacing.suspects[0].value == pytest.approx(true**-0.5, rel=0.05)
        assert all("displaced copies" in one.doubts_pass for one in others)

    def test_two_channels_are_none(self, tmp_path):
        assert copies(tmp_path, cloud(SCENE, replace(FLIGHT, channels=2, density=6))).value == 0

    @pytest.mark.parametrize("divisor", [256, 4096, 65535])
    def test_coarse_scales_on_level_ground_tie_only_by_chance(self, tmp_path, divisor):
        level = cloud(Scene(size=(80, 80)), replace(FLIGHT, density=15, noise=0.003))
        points = level.replace(intensity=np.minimum(level.intensity, 31_000) // divisor)
        assert copies(tmp_path, points, form=Format(scale=0.01)).value == 0

    @pytest.mark.parametrize("slope", [1, -1])
    def test_nor_does_a_gentle_slope_that_is_smoother_than_the_scale(self, tmp_path, slope):
        smooth = cloud(
            Scene(size=(80, 80), slope=slope), Flight(heading=25, swath_width=200, density=1.2, noise=0.004)
        )
        assert copies(tmp_path, smooth, form=Format(scale=0.01)).value == 0

    def test_exact_copies_are_left_to_their_own_rule(self, tmp_path):
        assert copies(tmp_path, faults.duplicate(LAND, 9000)).value == 0


class TestInventedPulses:
    @pytest.mark.parametrize("source", ["previous", "nearest", "both sides"])
    def test_noise_does_not_hide_them(self, tmp_path, source):
        level = cloud(replace(SCENE, slope=1), replace(FLIGHT, density=4, noise=0.03))
        level = level.replace(intensity=np.random.default_rng(0).lognormal(9, 0.2, len(level)))
        found = copies(tmp_path, defects.invented_pulses(level, PART, source))
        outlined = shapely.union_all(shapely.from_wkt(found.evidence[0].geometries))
        assert {place.name for place in found.places} == {"Invented pulses"}
        assert (outlined & PART).area > 0.5 * PART.area
        assert (outlined - PART).area <= 400

    def test_no_pulse_among_them_earns_a_pass_on_density(self, tmp_path):
        padded = defects.invented_pulses(cloud(SCENE, replace(FLIGHT, noise=0.004)), SCENE.outline)
        mean = measure(deliver(tmp_path, padded), "density.mean")
        assert mean.suspects[0].value < 0.3 * mean.value

    def test_later_returns_cannot_pose_as_pulses(self, tmp_path):
        interval = np.median(np.diff(np.unique(LAND.time)))
        later = LAND.time + (LAND.return_number - 1) * interval / 10
        (place,) = copies(tmp_path, LAND.replace(time=later, return_number=1, number_of_returns=1)).places
        assert SCENE.box(10, 10, 70, 50).contains(shapely.Point(place.x, place.y))

    def test_neither_tiling_nor_the_order_of_the_points_shows(self, tmp_path):
        padded = defects.invented_pulses(LAND, PART)
        shuffled = padded.select(np.random.default_rng(0).permutation(len(padded)))
        assert copies(tmp_path / "a", padded).value == copies(tmp_path / "b", shuffled, tile=50).value > 0

    @pytest.mark.parametrize("period", [0.75, 1.4, 2.8, 6])
    def test_rows_of_a_bright_crop_are_none(self, tmp_path, period):
        field = cloud(Scene(size=(80, 80)), replace(FLIGHT, heading=0, density=8, noise=0.01))
        rows = np.sin(2 * np.pi * field.x / period) > 0.3
        grown = field.replace(z=field.z + 0.25 * rows, intensity=field.intensity * (0.6 + 0.5 * rows))
        assert copies(tmp_path, grown).value == 0

    @pytest.mark.parametrize("offset", ["height", "gain", "gain of an unmarked channel"])
    def test_nor_are_the_pulses_of_scanners_that_disagree(self, tmp_path, offset):
        flight = replace(FLIGHT, swath_width=100, overlap=0.6, density=4, noise=0.01)
        flown = cloud(Scene(size=(100, 100), slope=1), flight)
        odd = np.arange(len(flown)) % 2 if "unmarked" in offset else flown.source_id % 2
        if offset == "height":
            flown = flown.replace(z=flown.z + 0.08 * odd)
        else:
            flown = flown.replace(intensity=flown.intensity / (1 + 2 * odd))
        assert copies(tmp_path, flown).value == 0

    @pytest.mark.parametrize("side", [1, -1])
    def test_nor_are_scan_lines_that_start_high_on_a_steep_slope(self, tmp_path, side):
        flown = cloud(Scene(size=(40, 80)), replace(FLIGHT, heading=0, swath_width=200, density=25))
        step = np.diff(flown.x, prepend=0)
        strip = flown.select((np.abs(flown.x % 20 - 10) < 1.5) & (step > 0))
        assert copies(tmp_path, strip.replace(z=strip.z + side * (strip.x - strip.x.min()))).value == 0

    @pytest.mark.parametrize("heading", [0, 45, 90])
    def test_nor_are_neighbours_on_one_contour(self, tmp_path, heading):
        hillside = cloud(Scene(size=(80, 80), slope=30), replace(FLIGHT, heading=heading, noise=0.004))
        assert copies(tmp_path, hillside).value == 0


def steps(folder, points, **options):
    return measure(deliver(folder, points, **options), "screens.tile_steps", classes=[2])


class TestTileSteps:
    @pytest.mark.parametrize(("height", "code"), [(-18, 2), (0.15, 2), (0.3, 0)])
    def test_both_edges_of_a_tile_give_its_step_even_without_classes(self, tmp_path, height, code):
        points = defects.reshaped(LAND, defects.terrace(SOUTH_EAST, height))
        found = steps(tmp_path, faults.reclassify(points, 2, code))
        assert found.value == 2
        for place in found.places:
            assert float(place.note.split()[3]) == pytest.approx(abs(height), abs=0.025)
            assert ("higher in tile_540000_5519000" in place.note) == (height > 0)

    def test_a_steep_slope_and_a_wall_across_the_edge_are_none(self, tmp_path):
        points = defects.reshaped(LAND, lambda x, y: 0.8 * (x - 540_000) + 4 * (x - 540_000 > y - 5_520_020))
        assert steps(tmp_path, points).value == 0

    def test_a_step_along_part_of_a_long_edge_is_placed(self, tmp_path):
        strip = Scene(origin=(539_985.0, 5_520_000.0), size=(30, 500))
        raised = defects.terrace(strip.box(15, 300, 31, 420), 0.4)
        (place,) = steps(tmp_path, defects.reshaped(cloud(strip, FLIGHT), raised)).places
        assert 5_520_300 < place.y < 5_520_420

    def test_one_file_has_no_edge_to_pass(self, tmp_path):
        assert steps(tmp_path, LAND, tile=1e6).status == "not-applicable"


def bands(folder, points):
    return measure(deliver(folder, points), "screens.vegetation_bands", low_top=0.3, medium_top=2)


class TestVegetationBands:
    def test_the_right_bands_have_no_miss(self, tmp_path):
        assert bands(tmp_path, defects.banded(LAND, SCENE.ground, (0.3, 2))).value == 0

    def test_the_share_is_that_of_the_true_heights(self, tmp_path):
        points = defects.banded(LAND, SCENE.ground, (0.3, 5))
        medium = points.select((points.classification == 4) & inside(SCENE.woodland, points.x, points.y))
        too_tall = 100 * np.mean(medium.z - SCENE.ground(medium.x, medium.y) > 2.14)
        found = bands(tmp_path, points)
        assert (found.value, found.places[0].name) == (pytest.approx(too_tall, abs=2), "Class 4")
        assert SCENE.woodland.intersects(shapely.Point(found.places[0].x, found.places[0].y))

    def test_without_vegetation_classes_it_does_not_apply(self, tmp_path):
        assert bands(tmp_path, LAND.replace(classification=2)).status == "not-applicable"
