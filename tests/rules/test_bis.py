"""Every value here is typed from the BIS draft LITD 22 (23096), V02.

Results are rounded to the places of a printed limit, so "just past" is one step in the last place.
"""

import math

import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.demo.paperwork import write_layer, write_pdf
from lidarcheck.checker.engine.loading import load
from tests import paperwork

UP, DOWN = 1e-5, -1e-5

TABLE_3 = {
    "ql0": (0.050, 0.098, 0.15),
    "ql1": (0.100, 0.196, 0.30),
    "ql2": (0.150, 0.294, 0.45),
    "ql3": (0.200, 0.392, 0.60),
}
# The lowest density and the largest GSD of each range.
TABLE_1 = {
    "city-mapping": (25, 0.25),
    "large-buildings": (10, 0.10),
    "small-buildings": (15, 0.10),
    "urban-morphology": (14, 0.50),
    "power-lines": (25, None),
    "airports": (25, 0.80),
    "solar-roofs": (10, 0.50),
    "tree-species": (10, None),
    "forest-measurement": (5, 0.10),
    "dem-under-canopy": (10, None),
    "biomass": (15, None),
    "fire-loads": (10, None),
    "burn-mapping": (5, 0.50),
    "irrigation": (10, 0.08),
    "land-records": (25, 0.10),
    "urban-flood": (25, 0.50),
    "riverine-flood": (6, 1.00),
    "coastal-flood": (6, 0.50),
    "special-zones": (25, 0.30),
    "water-harvesting": (10, 0.30),
    "rail-plain": (35, 0.07),
    "rail-hilly": (35, 0.20),
    "catenary-detection": (25, None),
    "catenary-inspection": (25, 0.20),
    "existing-roads": (15, 0.20),
    "new-roads": (15, 0.20),
    "landslides": (10, 0.30),
    "coastal-erosion": (6, None),
    "mining": (5, 0.30),
    "archaeology": (25, 0.20),
}
TABLE_4 = {
    "contour-0.1": (0.03, 0.06, 0.02),
    "contour-0.2": (0.06, 0.12, 0.04),
    "contour-0.3": (0.09, 0.18, 0.06),
    "contour-0.4": (0.12, 0.24, 0.08),
    "contour-0.5": (0.15, 0.30, 0.10),
    "contour-1": (0.30, 0.60, 0.20),
    "contour-2": (0.60, 1.20, 0.40),
    "contour-3": (0.90, 1.80, 0.60),
    "contour-4": (1.20, 2.40, 0.80),
    "contour-5": (1.50, 3.00, 1.00),
}


def test_every_profile_is_tested():
    assert set(load("bis").profiles) == {*TABLE_1, *TABLE_3, *TABLE_4}


@pytest.mark.parametrize("level", TABLE_3)
def test_each_level_has_the_limits_of_table_3_for_points_and_dem(limits_hold, level):
    rmse, nva, vva = TABLE_3[level]
    points = {"nva-rmse": (rmse, 0.001), "nva-95": (nva, 0.001), "vva": (vva, 0.01)}
    limits = points | {f"dem-{topic}": limit for topic, limit in points.items()}
    limits |= {"intraswath": (0.07, 0.01), "interswath": (0.10, 0.01), "wind-speed": (10.29, 0.01)}
    limits |= {"swath-overlap": (10, -1), "track-spacing": (10, 1), "regularity": (90, -1)}
    limits |= {"checkpoint-spacing": (10, -1), "checkpoint-quadrants": (20, -1)}
    limits_hold(f"bis:{level}", limits | {"classification-accuracy": (2, 1), "voids": (0, 1)})


@pytest.mark.parametrize(
    ("topic", "value", "verdict"),
    [
        ("nva-rmse", 0.1004, "pass"),
        ("nva-rmse", 0.1005, "pass"),
        ("nva-rmse", 0.1006, "fail"),
        ("intraswath", 0.0749, "pass"),
        ("intraswath", 0.075, "fail"),
        ("regularity", 89.5, "pass"),
        ("regularity", 89.4, "fail"),
    ],
)
def test_results_are_rounded_half_to_even_to_the_printed_places(judged, topic, value, verdict):
    assert judged("bis:ql1", {topic: value})[topic].verdict == verdict


@pytest.mark.parametrize("application", TABLE_1)
def test_each_application_has_the_lenient_end_of_table_1(limits_hold, application):
    density, gsd = TABLE_1[application]
    limits = {"density": (density, DOWN), "spacing": (1 / math.sqrt(density), UP), "nva-rmse": (0.1, 0.001)}
    if gsd:
        limits["photograph-gsd"] = (gsd, 0.01)
    limits_hold(f"bis:ql1+{application}", limits, photographs=True)


@pytest.mark.parametrize("contour", TABLE_4)
def test_each_contour_interval_has_the_limits_of_table_4_and_keeps_the_level(limits_hold, contour):
    rmse, accuracy, checkpoints = TABLE_4[contour]
    most = {"contour-rmse": rmse, "contour-nva": accuracy, "contour-vva": accuracy}
    most |= {"contour-checkpoints": checkpoints, "nva-rmse": 0.1}
    limits_hold(f"bis:ql1+{contour}", {topic: (limit, 0.01) for topic, limit in most.items()})


def test_density_and_horizontal_accuracy_wait_for_the_project_to_state_them(judged, limits_hold):
    limits = {
        "density": (4, DOWN),
        "spacing": (0.5, UP),
        "horizontal-rmse": (0.5, UP),
        "horizontal-95": (0.8654, UP),
    }
    findings = judged("bis:ql1", {topic: limit for topic, (limit, _) in limits.items()})
    assert {findings[topic].verdict for topic in limits} == {"not-checked"}
    limits_hold("bis:ql1", limits, anpd=4, rmse_r=0.5)


def test_a_void_is_four_times_the_squared_spacing(judged):
    findings = judged("bis:ql1", {"nva-rmse": 0.05}, anpd=4)
    assert (findings["voids"].arguments["area"], findings["regularity"].arguments["cell"]) == (1, 1)


def test_the_scan_angle_matches_the_worked_example(judged):
    findings = judged("bis:ql1", {"camera_fov": 44}, photographs=True)
    assert findings["scan-angle"].limit == pytest.approx(18.6, abs=0.05)


def test_test_sites_match_the_worked_example(limits_hold):
    limits = {"open-test-sites": (8, -1), "vegetated-test-sites": (12, -1), "checkpoint-count": (400, -1)}
    limits_hold("bis:ql1", limits, {"area": 1000}, open_area=400)


@pytest.mark.parametrize(("true_orthophotos", "sidelap", "endlap"), [(False, 25, 60), (True, 60, 80)])
def test_photographs_have_their_limits(limits_hold, true_orthophotos, sidelap, endlap):
    limits = {"sidelap": (sidelap, -1), "endlap": (endlap, -1), "orthophoto-gsd": (0.113, DOWN)}
    limits |= {"photograph-hours": (2, UP), "cloud-shadow": (5, UP)}
    camera = {"pixel_size": 5e-6, "focal_length": 0.05, "flying_height": 1000}
    limits_hold("bis:ql1", limits, camera, photographs=True, true_orthophotos=true_orthophotos)


def test_strict_limits_fail_on_the_boundary(limits_hold):
    above = {"sun-elevation": 30, "imu-rate": 100, "classification-level-4": 98}
    below = {"infill-share": 1, "gyro-bias": 0.05, "imu-roll-pitch": 0.005, "imu-heading": 0.008}
    below |= {"imu-velocity": 0.007, "checkpoint-accuracy": 0.05}
    limits = {topic: (limit + UP, DOWN) for topic, limit in above.items()}
    limits |= {topic: (limit + DOWN, UP) for topic, limit in below.items()}
    limits_hold("bis:ql2", limits, photographs=True, infill=True, level_4_classes=[2])


def test_crew_sensors_infill_and_levels_have_their_limits(limits_hold):
    limits = {
        "pilot-hours": (50, -1),
        "sensor-returns": (4, -1),
        "gnss-channels": (336, -1),
        "gnss-rate": (5, DOWN),
    }
    limits |= {"infill-days": (15, 1), "classification-level-2": (90, -1), "classification-level-3": (95, -1)}
    limits_hold("bis:ql1", limits, infill=True, level_2_classes=[6], level_3_classes=[2])


@pytest.mark.parametrize(
    ("mode", "horizontal", "vertical"),
    [
        ("rtk", 0.03, 0.035),
        ("single-point", 1.5, 3),
        ("sbas", 0.6, 0.9),
        ("dgnss", 0.4, 0.6),
        ("ppp", 0.04, 0.06),
        ("post-processed", 0.02, 0.05),
    ],
)
def test_each_gnss_mode_has_its_accuracy_20_km_from_the_base(limits_hold, mode, horizontal, vertical):
    limits = {"gnss-horizontal": (horizontal, UP), "gnss-vertical": (vertical, UP)}
    limits_hold("bis:ql1", limits, {"gnss_mode": mode, "base_distance": 20})


@pytest.mark.parametrize(("urban", "sizes"), [(False, [8000, 30, 4000]), (True, [1000, 10, 1000])])
def test_breaklines_have_the_sizes_of_table_7(judged, urban, sizes):
    arguments = judged("bis:ql1", {"nva-rmse": 0.05}, urban=urban)["breaklines"].arguments
    assert [arguments[name] for name in ("pond_area", "river_width", "island_area")] == sizes


@pytest.mark.parametrize(
    ("contract", "buffer"), [({}, 100), ({"corridor_width": 400}, 20), ({"corridor_width": 3000}, 100)]
)
def test_a_corridor_has_a_narrower_buffer(judged, contract, buffer):
    assert judged("bis:ql1", {"nva-rmse": 0.05}, **contract)["buffer-coverage"].arguments["buffer"] == buffer


def by_rule(values, **overrides):
    findings = evaluate({"nva-rmse": 0.05} | values, "bis:ql1", overrides=overrides).standards[0].findings
    return {finding.rule: finding for finding in findings}


@pytest.mark.parametrize(
    ("declared", "share", "days"),
    [
        ({}, "not-applicable", "not-applicable"),
        ({"infill_share": 0}, "not-applicable", "not-applicable"),
        ({"infill_share": 5}, "fail", "not-checked"),
        ({"infill_days": 40}, "not-checked", "fail"),
    ],
)
def test_declared_infill_is_judged_though_the_contract_is_silent(declared, share, days):
    findings = by_rule(declared)
    assert (findings["infill-share"].verdict, findings["infill-days"].verdict) == (share, days)


@pytest.mark.parametrize(
    ("values", "contract", "verdict"),
    [
        ({}, {}, "not-applicable"),
        ({"scan-angle": 18}, {}, "not-applicable"),
        ({"sidelap": 20}, {}, "fail"),
        ({"camera_fov": 44}, {}, "not-checked"),
        ({"orthophoto-coverage": 100}, {}, "not-checked"),
        ({}, {"orthophotos": True}, "not-checked"),
        ({"sidelap": 50}, {"true_orthophotos": True}, "fail"),
    ],
)
def test_any_sign_of_photography_brings_in_its_rules(values, contract, verdict):
    findings = by_rule(values, **contract)
    assert findings["sidelap"].verdict == verdict
    others = ("sun-elevation", "endlap", "motion-compensation", "missing-frames", "photograph-buffer")
    assert {findings[rule].verdict == "not-applicable" for rule in others} == {verdict == "not-applicable"}


def test_raw_photographs_are_owed_only_where_the_contract_orders_photographs():
    assert by_rule({"orthophoto-coverage": 100})["photographs"].verdict == "not-applicable"
    assert by_rule({}, true_orthophotos=True)["photographs"].verdict == "not-checked"


@pytest.mark.parametrize(("angle", "verdict"), [(18.6, "pass"), (18.7, "review")])
def test_a_wide_scan_angle_may_be_roll(angle, verdict):
    assert by_rule({"camera_fov": 44, "scan-angle": angle})["scan-angle"].verdict == verdict


@pytest.mark.parametrize(
    ("count", "contract", "verdict"),
    [(1, {}, "pass"), (0, {}, "review"), (0, {"key_points": False}, "not-applicable")],
)
def test_key_points_are_owed_unless_the_contract_drops_them(count, contract, verdict):
    findings = by_rule({"key-points": count, "key-points-on-ground": 1}, **contract)
    assert (findings["key-points"].verdict, findings["key-points-on-ground"].verdict) == (verdict, "fail")


@pytest.mark.parametrize(
    ("heights", "verdict"),
    [
        ({}, "review"),
        ({"heights": ["ellipsoidal"]}, "not-applicable"),
        ({"heights": ["ellipsoidal", "orthometric"]}, "review"),
    ],
)
def test_only_ellipsoidal_heights_need_no_word_on_the_geoid(heights, verdict):
    assert by_rule(heights)["geoid"].verdict == verdict


@pytest.mark.parametrize(("found", "verdict"), [("GeoTIFF", "pass"), ("JPEG 2000", "fail")])
def test_orthophotos_must_be_geotiff(found, verdict):
    assert by_rule({"orthophoto-format": found})["orthophoto-format"].verdict == verdict


def test_contours_without_an_interval_do_not_escape_table_4(tmp_path):
    paperwork.tiles_in(tmp_path)
    write_pdf(tmp_path / "report.pdf", "Report")
    assert paperwork.judged(tmp_path, "bis")["contour-interval"].verdict == "pass"
    write_layer([paperwork.LINE], tmp_path / "Demo2024-CNT_UTM10.shp")
    assert paperwork.judged(tmp_path, "bis")["contour-interval"].verdict == "review"
    assert by_rule({}, contour_interval=1)["contour-interval"].verdict == "not-applicable"


def test_a_colour_tile_of_table_13_is_no_misnamed_photograph(tmp_path):
    paperwork.tiles_in(tmp_path)
    paperwork.write_raster(tmp_path / "Demo2024-RGB-005_5405520_UTM10_0001_0001.tif")
    assert paperwork.judged(tmp_path, "bis")["photograph-names"].verdict == "pass"


@pytest.mark.parametrize(
    ("rule", "obligation"),
    [
        ("atmosphere", "shall"),
        ("clear-air", "should"),
        ("low-test-sites", "should"),
        ("metadata-content", "shall"),
        ("raw-data-complete", "shall"),
    ],
)
def test_what_no_file_shows_waits_for_a_person(rule, obligation):
    finding = by_rule({})[rule]
    assert (finding.obligation, finding.verdict) == (obligation, "review")
