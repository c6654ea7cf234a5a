"""Every value here is typed from the GeoBC specifications, version 3.0."""

import pytest

from lidarcheck.checker import evaluate

UP, DOWN = 1e-5, -1e-5

TOPICS = ("nva-rmse", "spacing", "intraswath", "interswath", "interswath-max", "classification-accuracy")
MOST = {
    "ql1": (0.05, 0.50, 0.03, 0.04, 0.08, 0.5),
    "ql2": (0.10, 1.0, 0.06, 0.08, 0.16, 1.0),
    "ql3": (0.20, 2.0, 0.12, 0.16, 0.32, 2.0),
    "ql4": (1.0, 5.0, 0.24, 0.32, 0.64, 5.0),
    "ql5": (3.0, 10, 0.48, 0.64, 0.64, 5.0),
}
DENSITY = {"ql1": 8, "ql2": 2, "ql3": 0.5, "ql4": 0.05, "ql5": 0.01}


@pytest.mark.parametrize("level", MOST)
def test_each_level_has_the_limits_of_tables_3_to_5(limits_hold, level):
    limits = {topic: (limit, UP) for topic, limit in zip(TOPICS, MOST[level], strict=True)}
    limits |= {"density-coverage": (65, DOWN), "regularity": (90, DOWN)}
    limits |= {"file-size": (2, UP), "control-points": (10, -1), "bank-angle-limit": (20, UP)}
    limits |= {"network-baselines": (30, UP), "base-distance": (30, UP), "drive-size": (1, DOWN)}
    limits |= {"boresight": (2, -1), "voids": (0, 1), "duplicates": (0, 1), "unclassified": (0, 1)}
    limits_hold(f"geobc:{level}", limits)


@pytest.mark.parametrize("level", DENSITY)
def test_density_must_be_greater_than_the_figure_of_table_3(limits_hold, level):
    limits_hold(f"geobc:{level}", {"density": (DENSITY[level] + 2**-20, -(2**-20))})


@pytest.mark.parametrize(("land", "overlap"), [("urban", 30), ("vegetated", 50)])
def test_overlap_depends_on_the_land_and_a_small_shortfall_is_left_to_a_person(judged, land, overlap):
    flown = (overlap, overlap + DOWN, 0.8 * overlap, 0.8 * overlap + DOWN)
    findings = [judged(f"geobc:ql2+{land}", {"swath-overlap": share})["swath-overlap"] for share in flown]
    assert [finding.verdict for finding in findings] == ["pass", "review", "review", "fail"]


def test_open_terrain_allows_a_base_station_at_50_km(limits_hold):
    limits_hold("geobc:ql2", {"base-distance": (50, UP)}, open_terrain=True)


@pytest.mark.parametrize(
    ("angle", "verdicts"), [(15, ["pass", "pass"]), (16, ["review", "pass"]), (21, ["review", "fail"])]
)
def test_safety_may_excuse_a_bank_between_15_and_20_degrees(judged, angle, verdicts):
    findings = judged("geobc:ql2", {"bank_angle": angle})
    assert [findings[topic].verdict for topic in ("bank-angle", "bank-angle-limit")] == verdicts


def test_las_14_passes_only_where_the_contract_allows_it(judged):
    assert judged("geobc:ql2", {"las-version": "1.2"})["las-version"].verdict == "pass"
    assert judged("geobc:ql2", {"las-version": "1.4"})["las-version"].verdict == "fail"
    assert judged("geobc:ql2", {"las-version": "1.4"}, las_versions="1.4")["las-version"].verdict == "pass"


def test_density_counts_ground_points_and_class_18_is_not_noise(judged):
    findings = judged("geobc:ql2", {"nva-rmse": 0.05})
    density = findings["density"].arguments
    assert (density["classes"], density["returns"], density["noise"]) == ([2], "all", [7])
    assert (findings["voids"].arguments["area"], findings["regularity"].arguments["cell"]) == (4, 2)


def test_without_a_level_nothing_is_assumed(judged):
    assert judged("geobc", {"nva-rmse": 0.01})["nva-rmse"].verdict == "not-checked"


def test_both_a_priori_formulas_are_reported(judged):
    # At 1 000 m the beam gives 0.3 m and the IMU, at 0.4 mrad, 0.4 m.
    figures = {"flying_height": 1000, "beam_divergence": 0.3, "imu_error": 0.0229183, "gnss_error": 1.2}
    findings = judged("geobc:ql2", figures | {"ground_sample_distance": 0.9})
    assert findings["horizontal-calculated"].measured == pytest.approx(1.3, abs=1e-5)
    assert findings["horizontal-calculated-direct"].measured == pytest.approx(0.5, abs=1e-5)
    assert findings["horizontal-calculated"].limit is None


def by_rule(standard, values, **overrides):
    result = evaluate(values, standards=[standard], overrides=overrides)
    return {finding.rule: finding for finding in result.standards[0].findings}


@pytest.mark.parametrize(("overlap", "verdict"), [(50, "pass"), (49.9, "review")])
def test_overlap_under_50_percent_needs_a_person_while_the_land_is_unstated(judged, overlap, verdict):
    findings = judged("geobc:ql2", {"swath-overlap": overlap, "vegetated-overlap": overlap})
    assert findings["swath-overlap"].verdict == "pass"
    assert (findings["vegetated-overlap"].obligation, findings["vegetated-overlap"].verdict) == (
        "shall",
        verdict,
    )


@pytest.mark.parametrize(("land", "terms"), [("+urban", {}), ("+vegetated", {}), ("", {"min_overlap": 40})])
def test_a_contract_that_settles_the_overlap_leaves_no_question(judged, land, terms):
    findings = judged(f"geobc:ql2{land}", {"swath-overlap": 45}, **terms)
    assert findings["vegetated-overlap"].verdict == "not-applicable"


@pytest.mark.parametrize(
    ("projection", "terms", "verdict"),
    [("BC Albers", {}, "pass"), ("BC Albers", {"zones": [10]}, "fail"), ("UTM", {"zones": [10]}, "pass")],
)
def test_a_contract_that_names_a_zone_has_chosen_utm(judged, projection, terms, verdict):
    assert judged("geobc:ql2", {"projection": projection}, **terms)["projection"].verdict == verdict


def test_a_supplied_dem_must_cover_the_aoi(limits_hold):
    limits_hold("geobc:ql2", {"dem-coverage": (100, DOWN)})


@pytest.mark.parametrize(
    ("terms", "verdict"),
    [({}, "not-applicable"), ({"dem": True}, "review"), ({"intensity_cell": 1}, "review")],
)
def test_only_raster_products_must_be_confirmed_to_span_the_buffer(terms, verdict):
    assert by_rule("geobc:ql2", {"nva-rmse": 0.05}, **terms)["product-extent"].verdict == verdict


@pytest.mark.parametrize(
    ("obligation", "rules"),
    [
        ("shall", ["noise-classified", "vertical-method", "seamless-classification", "project-content"]),
        ("should", ["network-checkpoint", "border-line", "excursions-agreed"]),
    ],
)
def test_what_no_figure_shows_waits_for_a_person(obligation, rules):
    findings = by_rule("geobc:ql2", {"noise-withheld": 0, "nva-rmse": 0.05, "classification-consistency": 0})
    assert {(findings[rule].obligation, findings[rule].verdict) for rule in rules} == {(obligation, "review")}


def test_horizontal_accuracy_found_by_another_method_may_be_declared(judged):
    assert judged("geobc:ql2", {"nva-rmse": 0.05})["horizontal-rmse"].verdict == "not-checked"
    found = judged("geobc:ql2", {"tested_rmse_r": 0.4})["horizontal-rmse"]
    assert (found.verdict, found.measured, found.basis) == ("pass", 0.4, "declared")


def test_reports_may_come_in_open_formats(judged):
    formats = judged("geobc:ql2", {"nva-rmse": 0.05})["qc-report"].arguments["formats"]
    assert {"pdf", "odt", "ods", "rtf", "html"} <= set(formats)
