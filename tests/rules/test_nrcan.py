"""Every value here is typed from the NRCan guideline, version 3.1."""

import math
import re

import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.engine.loading import load
from lidarcheck.specs.errors import InputError

UP, DOWN = 1e-5, -1e-5

# Profile: density, vertical RMSE, horizontal RMSE, least overlap, advised scan angle.
PROFILES = {
    "cql1": (2, 0.10, 0.351, 15, 30),
    "forestry-boreal-area": (2, 0.1, 0.35, 20, 20),
    "forestry-boreal-tree": (6, 0.1, 0.35, 20, 20),
    "forestry-deciduous-area": (2, 0.1, 0.35, 20, 20),
    "forestry-deciduous-tree": (4, 0.1, 0.35, 20, 20),
    "forestry-montane-area": (6, 0.1, 0.35, 20, 20),
    "forestry-montane-tree": (6, 0.1, 0.35, 20, 20),
    "flood-high": (4, 0.075, 0.15, 20, 20),
    "flood-medium": (2, 0.10, 0.351, 20, 20),
    "flood-low": (2, 0.10, 0.351, 20, 20),
    "high-relief": (2, 0.10, 0.351, 15, 15),
    "urban": (10, 0.075, 0.25, 15, 20),
    "urban-buildings": (8, 0.075, 0.25, 15, 20),
    "urban-land-cover": (5, 0.075, 0.25, 15, 20),
    "urban-terrain": (4, 0.075, 0.25, 15, 20),
    "urban-utilities": (10, 0.075, 0.25, 15, 20),
    "urban-trees": (4, 0.075, 0.25, 15, 20),
    "urban-forest": (2, 0.075, 0.25, 15, 20),
    "urban-3d-model": (6, 0.075, 0.25, 15, 20),
} | {f"iho-{order}": (2, 0.10, 0.351, 15, 20) for order in ("exclusive", "special", "1a", "1b", "2", "3")}

TILE = "BC_Kitmat_20170511_NAD83CSRS_UTMZ9_1km_E5237_N59906_CQL1_CLASS.LAS"


def standard(profile, values=None, **overrides):
    return evaluate(values or {"nva-rmse": 0.05}, f"nrcan:{profile}", overrides=overrides).standards[0]


def by_rule(profile, values=None, **overrides):
    return {finding.rule: finding for finding in standard(profile, values, **overrides).findings}


def accepts(finding, name):
    return any(re.fullmatch(pattern, name) for pattern in finding.arguments["patterns"])


def test_every_profile_is_tested():
    assert set(load("nrcan").profiles) == set(PROFILES)


def test_the_default_profile_has_the_printed_limits_of_table_1(limits_hold):
    most = {"nva-rmse": 0.10, "nva-95": 0.196, "vva": 0.30, "horizontal-rmse": 0.351}
    most |= {"horizontal-calculated": 0.351, "intraswath": 0.06, "interswath": 0.08, "interswath-max": 0.16}
    limits = {topic: (limit, UP) for topic, limit in most.items()}
    limits_hold("nrcan", limits | {"density": (2, DOWN), "swath-overlap": (15, DOWN)})


def test_formulas_govern_where_table_1_prints_a_rounded_figure(judged):
    findings = judged("nrcan", {"spacing": 0.71, "horizontal-95": 0.605})
    assert (findings["spacing"].verdict, round(findings["spacing"].limit, 2)) == ("fail", 0.71)
    assert (findings["horizontal-95"].verdict, round(findings["horizontal-95"].limit, 4)) == ("pass", 0.6075)


@pytest.mark.parametrize("profile", PROFILES)
def test_limits_follow_the_generic_formulas(limits_hold, profile):
    density, vertical, horizontal, overlap, angle = PROFILES[profile]
    of_vertical = {"nva-rmse": 1, "nva-95": 1.96, "vva": 3}
    of_vertical |= {"intraswath": 0.6, "interswath": 0.8, "interswath-max": 1.6}
    of_horizontal = {"horizontal-rmse": 1, "horizontal-95": 1.7308, "horizontal-calculated": 1}
    limits = {topic: (factor * vertical, UP) for topic, factor in of_vertical.items()}
    limits |= {topic: (factor * horizontal, UP) for topic, factor in of_horizontal.items()}
    limits |= {"density": (density, DOWN), "spacing": (1 / math.sqrt(density), UP)}
    limits |= {"swath-overlap": (overlap, DOWN), "scan-angle": (angle, UP)}
    limits |= {"regularity": (90, DOWN), "density-coverage": (90, DOWN), "classification-accuracy": (2, UP)}
    limits |= {"classification-sampling": (5, DOWN), "voids": (0, 1), "duplicates": (0, 1)}
    limits |= {"precision": (0.001, UP), "raw-data": (6, -1), "satellites": (7, -1)}
    limits_hold(f"nrcan:{profile}", limits)


def test_a_contract_flows_through_the_formulas(limits_hold):
    limits = {"density": (4, DOWN), "spacing": (0.5, UP), "vva": (0.15, UP), "interswath": (0.04, UP)}
    limits_hold("nrcan:cql1", limits, anpd=4, rmse_z=0.05)


def test_cells_and_voids_use_the_spacing_rounded_to_the_centimetre(judged):
    findings = judged("nrcan", {"nva-rmse": 0.05})
    assert findings["regularity"].arguments["cell"] == 1.42
    assert findings["interswath"].arguments["cell"] == 2
    assert findings["voids"].arguments["area"] == pytest.approx(8.07, abs=0.005)


@pytest.mark.parametrize(
    ("area", "count"), [(1, 20), (500, 20), (1000, 40), (2500, 100), (3000, 105), (5000, 125)]
)
def test_checkpoints_grow_with_the_area(limits_hold, area, count):
    limits_hold("nrcan", {"checkpoint-count": (count, -1)}, {"area": area})


@pytest.mark.parametrize(("profile", "limit"), [("cql1", 0.05 / 1.96), ("flood-high", 0.025)])
def test_checkpoints_are_three_times_better_and_within_5_cm(limits_hold, profile, limit):
    limits_hold(f"nrcan:{profile}", {"checkpoint-accuracy": (limit, UP)})


@pytest.mark.parametrize(("topic", "limit"), [("pdop", 3), ("checkpoint-slope", 10)])
def test_less_than_fails_on_the_boundary(limits_hold, topic, limit):
    limits_hold("nrcan", {topic: (limit - 0.01, 0.01)})


def test_calculated_horizontal_accuracy_matches_the_worked_example(judged):
    findings = judged("nrcan", {"gnss_error": 0.1131, "imu_error": 0.00427, "flying_height": 1000})
    assert findings["horizontal-calculated"].measured == pytest.approx(0.175, abs=0.0005)


def test_forestry_has_the_limits_of_table_a2(limits_hold):
    limits = {"scan-angle-limit": (25, 5.01), "double-coverage": (50, DOWN), "pulse-rate": (50, DOWN)}
    limits_hold(
        "nrcan:forestry-boreal-area", limits | {"forest-returns": (4, -1), "beam-divergence": (0.6, UP)}
    )
    limits_hold("nrcan:forestry-boreal-area", {"beam-divergence": (0.1, DOWN)})


def test_flood_mapping_has_the_limits_of_table_b1(limits_hold):
    limits = {"scan-angle-limit": (25, UP), "double-coverage": (50, DOWN), "sensor-returns": (4, -1)}
    limits_hold("nrcan:flood-low", limits)


@pytest.mark.parametrize("profiles", ["flood-high+high-relief", "high-relief+flood-high"])
def test_high_relief_adds_to_another_appendix_without_loosening_it(limits_hold, profiles):
    limits = {
        "density": (4, DOWN),
        "nva-rmse": (0.075, UP),
        "swath-overlap": (20, DOWN),
        "scan-angle": (15, UP),
    }
    limits_hold(f"nrcan:{profiles}", limits)


def test_appendix_rules_do_not_apply_to_cql1(judged):
    findings = judged("nrcan", {"nva-rmse": 0.05})
    topics = ("scan-angle-limit", "double-coverage", "bed-vertical", "pulse-rate")
    assert {findings[topic].verdict for topic in topics} == {"not-applicable"}


@pytest.mark.parametrize(
    ("order", "printed"),
    [
        ("exclusive", [0.15, 0.17, 0.19, 0.21]),
        ("special", [0.25, 0.26, 0.27, 0.29]),
        ("1a", [0.50, 0.52, 0.54, 0.56]),
        ("1b", [0.50, 0.52, 0.54, 0.56]),
    ],
)
def test_vertical_uncertainty_matches_table_e2(judged, order, printed):
    findings = [judged(f"nrcan:iho-{order}", {"depth": depth}) for depth in (5, 10, 15, 20)]
    limits = [3 * found["bed-checkpoint-accuracy"].limit for found in findings]
    assert limits == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize(
    ("order", "a", "b", "horizontal"),
    [
        ("exclusive", 0.15, 0.0075, 1),
        ("special", 0.25, 0.0075, 2),
        ("1a", 0.5, 0.013, 5.5),
        ("1b", 0.5, 0.013, 5.5),
        ("2", 1.0, 0.023, 21),
        ("3", 1.0, 0.023, None),
    ],
)
def test_iho_orders_have_the_limits_of_tables_e1_and_e3_at_10_m(limits_hold, order, a, b, horizontal):
    limits = {"bed-vertical": (95, DOWN), "bed-density": (2, DOWN)}
    limits["bed-checkpoint-accuracy"] = (math.hypot(a, b * 10) / 3, UP)
    limits |= {"inland-reach": (400, DOWN), "penetration": (1.5, DOWN), "double-coverage": (50, DOWN)}
    if horizontal:
        limits["bed-horizontal"] = (horizontal, UP)
    limits_hold(f"nrcan:iho-{order}", limits, {"depth": 10})


@pytest.mark.parametrize(
    ("topic", "good", "bad"),
    [
        ("las-version", "1.4", "1.2"),
        ("point-format", [6, 7, 8, 9, 10], [1, 6]),
        ("gps-time", "adjusted", "week"),
        ("horizontal-datum", "NAD83(CSRS)", "NAD83"),
        ("epoch", "2010", "2002"),
        ("vertical-datum", "CGVD2013", "CGVD28"),
        ("geoid", "CGG2013a", "HTv2.0"),
        ("projection", "UTM", "BC Albers"),
    ],
)
def test_format_and_reference_system_follow_tables_8_and_10(judged, topic, good, bad):
    assert [judged("nrcan", {topic: value})[topic].verdict for value in (good, bad)] == ["pass", "fail"]


def test_an_absent_bridge_class_is_left_to_a_person_and_absent_ground_fails(judged):
    findings = judged("nrcan", {"required-classes": [1, 2, 7, 9, 18], "ground-class": [1]})
    assert (findings["required-classes"].verdict, findings["ground-class"].verdict) == ("review", "fail")


@pytest.mark.parametrize(
    "profiles", ["flood-high+forestry-boreal-area", "urban+flood-high", "forestry-montane-tree+urban-forest"]
)
def test_one_application_cannot_loosen_another(profiles):
    with pytest.raises(InputError, match="exclude each other"):
        standard(profiles)


def test_flood_overlap_counts_between_the_usable_parts(limits_hold):
    # Swaths 100 m wide and 76 m apart: their central 95 m share 19 m, a fifth.
    limits_hold("nrcan:flood-low", {"usable-overlap": (24, DOWN)})
    limits_hold("nrcan:flood-low", {"usable-overlap": (20, DOWN)}, usable_width=100)
    outcomes = [standard(profile, {"usable-overlap": 22}).outcome for profile in ("flood-low", "cql1")]
    assert outcomes == ["fails", "incomplete"]


@pytest.mark.parametrize("values", [{"beam_divergence": 0.7}, {"pulse_rate": 40}, {"sensor_returns": 3}])
def test_the_sensor_figures_of_table_a2_bind_forestry_alone(values):
    outcomes = [standard(profile, values).outcome for profile in ("forestry-boreal-area", "flood-low")]
    assert outcomes == ["fails", "incomplete"]


@pytest.mark.parametrize(
    ("profile", "rule", "obligation"),
    [
        ("cql1", "plan-changes", "shall"),
        ("cql1", "positioning-method", "shall"),
        ("cql1", "all-points", "shall"),
        ("cql1", "return-order", "shall"),
        ("cql1", "classification-appearance", "shall"),
        ("cql1", "metadata-profile", "shall"),
        ("cql1", "virtual-reference", "should"),
        ("cql1", "checkpoint-mix", "should"),
        ("iho-special", "land-for-floods", "shall"),
        ("iho-special", "bathymetric-artefacts", "shall"),
    ],
)
def test_what_the_data_cannot_show_waits_for_a_person(profile, rule, obligation):
    finding = by_rule(profile)[rule]
    assert (finding.obligation, finding.verdict) == (obligation, "review")


def test_a_flood_profile_settles_how_the_land_of_a_bathymetric_survey_is_judged():
    assert by_rule("iho-special+flood-high")["land-for-floods"].verdict == "not-applicable"


def test_a_checkpoint_in_the_buffer_keeps_the_outcome_open():
    found = [by_rule("cql1", {"checkpoints-inside": count})["checkpoints-inside"] for count in (0, 1)]
    assert [(f.obligation, f.verdict) for f in found] == [("shall", "pass"), ("shall", "review")]


@pytest.mark.parametrize(
    ("terms", "limit"),
    [({}, 0.30), ({"max_vva": 0.5}, 0.5), ({"dem_rmse_z": 0.2}, 0.6), ({"dem_max_vva": 0.4}, 0.4)],
)
def test_the_dem_has_the_points_limit_in_vegetation_until_it_is_given_its_own(limits_hold, terms, limit):
    limits_hold("nrcan:forestry-boreal-area", {"dem-vva": (limit, UP)}, **terms)


@pytest.mark.parametrize(
    ("profile", "rule", "good", "bad"),
    [
        ("cql1", "wkt-dialect", 0, 1),
        ("cql1", "raster-names", 0, 1),
        ("cql1", "names-with-level", 0, 1),
        ("urban", "urban-terrain-model", 100, 99),
        ("urban", "urban-canopy-model", 100, 99),
    ],
)
def test_missed_advice_does_not_fail_the_delivery(profile, rule, good, bad):
    assert [by_rule(profile, {rule: value})[rule].verdict for value in (good, bad)] == ["pass", "fail"]
    assert standard(profile, {rule: bad}).outcome == "incomplete"


@pytest.mark.parametrize(
    ("profile", "rule", "other", "name"),
    [
        ("cql1", "names-with-level", "names-without-level", TILE),
        ("forestry-boreal-area", "names-with-level", "names-without-level", TILE),
        ("flood-high", "names-without-level", "names-with-level", TILE.replace("_CQL1", "")),
    ],
)
def test_only_cql1_data_names_its_level(profile, rule, other, name):
    findings = by_rule(profile)
    assert [each for each in (TILE, TILE.replace("_CQL1", "")) if accepts(findings[rule], each)] == [name]
    assert findings[other].verdict == "not-applicable"


def test_names_may_have_any_short_project_name_and_a_raster_product():
    findings = by_rule("cql1")
    assert accepts(findings["file-names"], TILE.replace("Kitmat", "Long_Point"))
    assert accepts(findings["raster-names"], TILE.replace("CLASS.LAS", "DTMR.TIF"))
    assert not accepts(findings["raster-names"], "dem.tif")


def test_land_and_water_need_one_reference_system_but_not_one_format(limits_hold):
    limits_hold("nrcan:iho-special", {"seamless-product": (1, 1)})
    assert by_rule("iho-special")["seamless-product"].metric == "crs.count"


@pytest.mark.parametrize("profile", ["iho-special", "iho-special+forestry-boreal-area"])
def test_a_bed_left_unclassified_is_a_classification_error(profile):
    assert 40 in by_rule(profile)["classification-accuracy"].arguments["ordered_classes"]


def test_field_notes_are_no_flight_logs_and_recommended_formats_do_not_bind():
    findings = by_rule("cql1")
    assert "field notes" not in findings["flight-logs"].arguments["keywords"]
    assert all("docx" in findings[r].arguments["formats"] for r in ("control-report", "validation-results"))
