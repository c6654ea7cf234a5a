"""Clauses that leave room, and rules that the files settle where they can."""

import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.engine.loading import load
from lidarcheck.specs.measurement import Measurement
from tests.rule_sets import judged

STANDARDS = ("nrcan", "geobc", "bis", "india-qa", "usgs")
CAMERA = {"pixel_size": 5e-6, "focal_length": 0.05}


def found(standard, measured=None, **project):
    return {finding.rule: finding for finding in judged(standard, measured or {}, **project).findings}


def evaluated(standard, values, **terms):
    return {
        finding.rule: finding for finding in evaluate(values, standard, overrides=terms).standards[0].findings
    }


def attested(*rules):
    return [{"rule": rule, "by": "Buyer", "date": "2025-01-02", "evidence": "Seen"} for rule in rules]


def test_a_contracts_own_limit_is_not_rounded_to():
    assert evaluated("bis:ql1", {"interswath": 0.054}, max_interswath=0.05)["interswath"].verdict == "fail"


@pytest.mark.parametrize(("spacing", "verdict"), [(0.29, "pass"), (0.6, "fail")])
def test_dem_cells_are_held_against_the_datas_spacing_and_wait_for_a_resolution(spacing, verdict):
    measured = {"raster.finest_cell": 0.5, "raster.coarsest_cell": 0.5, "density.spacing": spacing}
    findings = found("bis:ql1", measured, set={"anpd": 2})
    assert findings["dem-cell"].verdict == verdict
    assert (findings["dem-resolution"].verdict, "dem_cell" in findings["dem-resolution"].supply) == (
        "not-checked",
        True,
    )


@pytest.mark.parametrize(
    ("datums", "verdict"),
    [
        (["International Terrestrial Reference Frame 2014"], "review"),
        (["ITRF2008", "WGS 84"], "review"),
        (["ITRF2008", "Kalianpur 1975"], "fail"),
    ],
)
def test_an_itrf_frame_is_left_to_a_person(datums, verdict):
    assert found("bis:ql1", {"crs.horizontal_datum": datums})["horizontal-datum"].verdict == verdict


@pytest.mark.parametrize(
    ("terms", "binding"),
    [
        ({}, "not-applicable"),
        ({"true_orthophotos": True}, "fail"),
        ({"min_sidelap": 30, "min_endlap": 70}, "fail"),
    ],
)
def test_sidelap_and_endlap_are_advice_unless_they_are_ordered(terms, binding):
    findings = evaluated("bis:ql1", {"sidelap": 20, "endlap": 50}, **terms)
    for name in ("sidelap", "endlap"):
        assert (findings[name].obligation, findings[name].verdict) == ("should", "fail")
        assert findings[f"required-{name}"].verdict == binding


def test_the_vva_is_also_reported_as_an_rmse():
    finding = evaluated("bis:ql1", {"vva-rmse": 0.2})["vva-rmse"]
    assert (finding.measured, finding.limit) == (0.2, None)


def test_more_open_land_than_land_switches_off_no_rule_on_test_sites():
    findings = found("bis:ql1", {"area.size": 40, "checkpoints.sites": 1}, set={"open_area": 50})
    assert {findings[f"{cover}-test-sites"].verdict for cover in ("open", "vegetated")} == {"not-checked"}


def test_the_geoid_prompt_quotes_what_the_files_state():
    reason = found("bis:ql1", {"crs.vertical_datum": ["EGM2008 geoid"], "crs.geoid": ["EGM2008"]})[
        "geoid"
    ].reason
    assert ("EGM2008 geoid" in reason, "Survey of India" in reason) == (True, True)


@pytest.mark.parametrize(("flown", "verdict"), [({}, "pass"), ({"trajectory.flown_height": 3000}, "fail")])
def test_the_trajectory_outranks_a_lower_declared_height(flown, verdict):
    declared = {"flying_height": 1, "gnss_error": 0.03, "imu_error": 0.005}
    assert found("nrcan", flown, declared=declared)["horizontal-calculated"].verdict == verdict
    terms = {"declared": {"flying_height": 1, **CAMERA}, "set": {"max_gsd": 0.1}}
    findings = found("bis:ql1", flown | {"raster.finest_cell": 0.2, "raster.supplied": True}, **terms)
    assert {findings[rule].verdict for rule in ("photograph-gsd", "orthophoto-gsd")} == {verdict}


@pytest.mark.parametrize(
    ("shown", "declared", "expected"),
    [(5, {}, ("pass", "measured")), (None, {"sensor_returns": 3}, ("fail", "declared"))],
)
def test_the_points_prove_the_sensors_returns_where_they_can(shown, declared, expected):
    measured = {"returns.proven": shown or Measurement.missing("Too few.")}
    finding = found("bis:ql1", measured, declared=declared)["sensor-returns"]
    assert (finding.verdict, finding.basis) == expected


def test_attestations_still_settle_rules_that_are_now_measured():
    rules = "single-pass-density", "low-test-sites", "points-unchanged"
    for measured in ({}, {"density.by_swath": 1, "checkpoints.elevation": 50, "hydro.flattened_points": 2}):
        findings = found("bis:ql1", measured, set={"anpd": 2}, attestations=attested(*rules))
        assert {(findings[rule].verdict, findings[rule].missed) for rule in rules} == {
            ("pass", bool(measured))
        }


def test_india_qa_says_so_where_it_passes_what_the_draft_fails():
    values = {"checkpoint_rmse_z": 0.04}
    assert evaluated("bis:ql1", values)["checkpoint-accuracy"].verdict == "fail"
    findings = evaluated("india-qa:ql1", values)
    assert findings["checkpoint-accuracy"].verdict == "pass"
    assert findings["draft-checkpoint-accuracy"].verdict == "fail"
    assert "fails the BIS draft" in findings["draft-checkpoint-accuracy"].remedy


def test_india_qa_states_each_accuracy_in_centimetres():
    measured = {"horizontal.rmse": 0.123, "accuracy.rmse": 0.045, "accuracy.rmse_3d": 0.131}
    result = judged("india-qa:ql1", measured, set={"rmse_r": 0.3}, declared={"checkpoint_rmse_z": 0.02})
    said = " ".join(text for claim in result.claims for text in claim.statements.values())
    for words in (
        "2025",
        "30 cm RMSE_H",
        "RMSE_H = 12.3 cm",
        "10 cm RMSE_V",
        "RMSE_V = 4.5 cm",
        "RMSE_3D = 13.1 cm",
    ):
        assert words in said


@pytest.mark.parametrize(
    ("profile", "angle", "verdict"),
    [
        ("forestry-boreal-area", 30, "review"),
        ("forestry-boreal-area", 30.1, "fail"),
        ("flood-high", 26, "fail"),
    ],
)
def test_forestry_may_scan_up_to_30_degrees_if_a_person_agrees(profile, angle, verdict):
    assert evaluated(f"nrcan:{profile}", {"scan-angle-limit": angle})["scan-angle-limit"].verdict == verdict


def test_table_e3_binds_no_one():
    assert {rule.obligation for rule in load("nrcan").rules if "Table E3" in rule.clause} == {"should"}
    findings = evaluated("nrcan:iho-special", {"swath-overlap": 17, "bathymetric-overlap": 17})
    assert (findings["swath-overlap"].verdict, findings["bathymetric-overlap"].verdict) == ("pass", "fail")


@pytest.mark.parametrize("standard", STANDARDS)
def test_every_mandatory_rule_on_checkpoints_underpins_a_claim(standard):
    rule_set = load(standard)
    footing = {rule for claim in rule_set.claims.values() for rule in claim.rests_on}
    about = {
        r.id
        for r in rule_set.rules
        if "checkpoint" in r.id and r.obligation == "shall" and r.category == "quality"
    }
    assert {rule for rule in about - footing if not rule.startswith(("bed-", "contour-"))} == set()


@pytest.mark.parametrize(
    ("standard", "rules"),
    [
        ("bis:ql1", ["points-unchanged"]),
        ("usgs", ["points-unchanged", "water-treatment", "breaklines-content"]),
    ],
)
@pytest.mark.parametrize(
    ("water", "verdict"), [(False, "not-applicable"), (True, "review"), (None, "review")]
)
def test_no_one_is_asked_about_water_where_there_is_none(standard, rules, water, verdict):
    findings = found(standard, {} if water is None else {"water.present": water, "classes.count": 0})
    assert {findings[rule].verdict for rule in rules} == {verdict}


def test_a_bridge_needs_breaklines_without_water():
    assert (
        found("usgs", {"water.present": False, "classes.count": 90})["breaklines-content"].verdict == "review"
    )
