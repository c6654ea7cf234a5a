"""Every figure and heading here is typed from the Lidar Base Specification 2025 rev. A."""

import re
from collections import Counter

import openpyxl
import pytest
from typer.testing import CliRunner

from lidarcheck.adapters import las
from lidarcheck.adapters.results import read_result
from lidarcheck.checker import check
from lidarcheck.checker.cli import app
from lidarcheck.checker.engine.loading import load
from lidarcheck.specs.catalogue import catalogue
from tests import rule_sets

UP, DOWN = 1e-5, -1e-5
HEADINGS = """Introduction; Requirement Terminology; Collection Requirements; Collection Area; Quality Level;
    Multiple Discrete Returns; Intensity Values; Nominal Pulse Spacing; Data Voids;
    Spatial Distribution and Regularity; Collection Conditions; Overlap; Data Processing and Handling;
    ASPRS LAS File Format; System Identifier; Time of Global Positioning System Data; Datums;
    Coordinate Reference System; Well-Known Text; Units of Reference; File and Point Source Identification;
    Positional Accuracy Validation; Absolute Horizontal Accuracy; Relative Vertical Accuracy;
    Intraswath Precision; Interswath (Overlap) Consistency; Checkpoints; Absolute Vertical Accuracy;
    Use of the LAS Withheld Bit Flag; Use of the LAS Overlap Bit Flag; Point Classification;
    Classification Consistency; Tiles; Point Duplication; Deliverables; Metadata; Swath Separation Images;
    Survey Point Delivery; Classified Point Data; Bare-Earth Surface; Breaklines;
    Digital Elevation Model Surface Treatments; Bridges; Hydroflattening; Tables; Glossary"""
IN_ORDER = [heading.strip() for heading in HEADINGS.split(";")]
TOPICS = ("spacing", "intraswath", "nva-rmse", "dem-nva-rmse", "dem-resolution")
MOST = {
    "ql0": (0.35, 0.03, 0.050, 0.050, 0.5),
    "ql1": (0.35, 0.06, 0.100, 0.100, 0.5),
    "ql2": (0.71, 0.06, 0.100, 0.100, 1),
    "ql3": (1.41, 0.12, 0.200, 0.200, 2),
}
DENSITY = {"ql0": 8, "ql1": 8, "ql2": 2, "ql3": 0.5}
FEET = {"ql0": 1, "ql1": 1, "ql2": 2, "ql3": 5}


def test_every_heading_has_a_rule_or_is_said_to_need_none():
    usgs = load("usgs")
    cited = {part for rule in usgs.rules for part in rule.clause.split(", ")}
    assert set(IN_ORDER) - cited == set(usgs.no_requirement)
    assert cited - set(IN_ORDER) == {f"Table {number}" for number in range(1, 7)}


def test_findings_keep_the_order_of_the_headings():
    places = [IN_ORDER.index(rule.clause.split(", ")[0]) for rule in load("usgs").rules]
    assert places == sorted(places)


def test_every_measured_or_declared_rule_has_a_remedy():
    assert [rule.id for rule in load("usgs").rules if not rule.attest and not rule.remedy] == []


def test_shared_topics_have_the_units_of_the_other_standards_but_for_overlap_in_metres():
    def units(name):
        return {
            r.topic: catalogue()[r.measure.metric].unit for r in load(name).rules if r.topic and r.measure
        }

    ours, theirs = units("usgs"), units("geobc") | units("bis") | units("nrcan")
    shared = ours.keys() & theirs.keys()
    assert len(shared) > 60
    assert {topic for topic in shared if ours[topic] != theirs[topic]} == {"swath-overlap"}


@pytest.mark.parametrize("level", MOST)
def test_each_level_has_the_limits_of_tables_1_2_4_and_6(limits_hold, level):
    limits = {topic: (limit, UP) for topic, limit in zip(TOPICS, MOST[level], strict=True)}
    limits |= {"density": (DENSITY[level], DOWN), "regularity": (90, DOWN), "swath-overlap": (75, DOWN)}
    limits |= {"sensor-returns": (3, -1), "precision": (0.01, UP), "separation-pixel": (2, UP)}
    limits_hold(f"usgs:{level}", limits, {"in_feet": False})


@pytest.mark.parametrize("level", FEET)
@pytest.mark.parametrize("foot", [0.3048, 1200 / 3937])
def test_data_in_feet_has_the_second_column_of_table_6(limits_hold, level, foot):
    limits = {"dem-resolution": (FEET[level] * foot, 1e-4), "precision": (0.01 * foot, UP)}
    limits_hold(f"usgs:{level}", limits, {"in_feet": True})


def test_every_rule_that_allows_no_fault_passes_none_and_does_not_pass_one(judged):
    rules = [rule for rule in load("usgs").rules if rule.at_most == 0 and rule.id != "tidal-flattening"]
    assert len(rules) > 50
    clean, faulty = (judged("usgs", dict.fromkeys((r.topic for r in rules), n), coverages=2) for n in (0, 1))
    assert {clean[rule.topic].verdict for rule in rules} == {"pass"}
    assert [faulty[rule.topic].verdict for rule in rules] == [rule.on_miss for rule in rules]


@pytest.mark.parametrize(
    ("absent", "verdict"), [(None, "pass"), (9, "review"), (17, "review"), (20, "review")]
)
def test_an_absent_class_of_table_5_is_left_to_a_person(judged, absent, verdict):
    found = [code for code in (1, 2, 6, 7, 9, 17, 18, 20) if code != absent]
    assert judged("usgs", {"required-classes": found})["required-classes"].verdict == verdict


@pytest.mark.parametrize(
    ("area", "open_terrain"), [(1, 30), (1000, 30), (1001, 40), (9001, 120), (50_000, 120)]
)
def test_checkpoints_grow_with_the_area(limits_hold, area, open_terrain):
    limits = {"open-checkpoints": (open_terrain, -1), "vegetated-checkpoints": (30, -1)}
    limits_hold("usgs", limits | {"checkpoint-count": (open_terrain + 30, -1)}, {"area": area})


def test_vva_is_reported_without_a_limit(judged):
    findings = judged("usgs:ql0", {"vva": 3.0, "dem-vva": 3.0})
    assert {(findings[t].verdict, findings[t].limit) for t in ("vva", "dem-vva")} == {("pass", None)}


def test_the_surveys_own_error_counts_and_must_be_declared(judged, limits_hold):
    assert judged("usgs", {"nva-rmse": 0.05})["survey-error"].verdict == "not-checked"
    assert judged("usgs", {"checkpoint_rmse_z": 0.06})["nva-rmse"].arguments["survey_error"] == 0.06
    limits_hold("usgs", {"dem-nva-rmse": (0.08, UP)}, {"checkpoint_rmse_z": 0.06})


@pytest.mark.parametrize(
    ("largest", "verdicts"),
    [(0.08, ["pass", "pass"]), (0.081, ["review", "pass"]), (0.16, ["review", "pass"]), (2, ["review"] * 2)],
)
def test_local_differences_between_swaths_are_left_to_a_person(judged, largest, verdicts):
    topics = ("interswath-local", "interswath-max")
    findings = judged("usgs:ql2", dict.fromkeys(topics, largest))
    assert [findings[topic].verdict for topic in topics] == verdicts


@pytest.mark.parametrize(("level", "limit"), [("ql0", 0.04), ("ql1", 0.08), ("ql2", 0.08), ("ql3", 0.16)])
def test_an_rmsd_between_swaths_beyond_table_2_is_left_to_a_person(judged, level, limit):
    findings = [judged(f"usgs:{level}", {"interswath": rmsd})["interswath"] for rmsd in (limit, limit + UP)]
    assert [finding.verdict for finding in findings] == ["pass", "review"]


@pytest.mark.parametrize(("anpd", "spacing"), [(4, 0.5), (12, 0.289), (20, 0.224), (30, 0.183)])
def test_data_that_just_meets_a_contracts_own_density_meets_its_spacing(judged, limits_hold, anpd, spacing):
    assert judged("usgs", {"spacing": anpd**-0.5}, anpd=anpd)["spacing"].verdict == "pass"
    limits_hold("usgs", {"spacing": (spacing, UP)}, anpd=anpd)


@pytest.mark.parametrize(
    ("tidal", "uneven", "verdicts"),
    [
        (False, 1, ["fail", "not-applicable"]),
        (True, 1, ["not-applicable", "review"]),
        (True, 0, ["not-applicable", "pass"]),
    ],
)
def test_uneven_water_fails_inland_and_is_left_to_a_person_where_tidal(judged, tidal, uneven, verdicts):
    topics = ("hydro-flattening", "tidal-flattening")
    findings = judged("usgs", dict.fromkeys(topics, uneven), tidal_water=tidal)
    assert [findings[topic].verdict for topic in topics] == verdicts


@pytest.mark.parametrize("name", ["products-extent", "feet-named", "class-meanings", "swath-layer-content"])
def test_what_no_metric_shows_is_attested_for_every_delivery(name):
    [rule] = [rule for rule in load("usgs").rules if rule.id == name]
    assert (rule.obligation, rule.when, bool(rule.attest)) == ("shall", None, True)


def test_a_survey_points_vertical_unit_says_which_foot_it_is():
    [rule] = [rule for rule in load("usgs").rules if rule.id == "survey-points-fields"]
    pattern = dict(entry.split(": ") for entry in rule.measure.arguments["values"])["source_vertical_unit"]
    named = ["meter", "U.S. Survey Feet", "International Feet", "Foot (US)"]
    assert [unit for unit in [*named, "Feet", "foot", "ft", ""] if re.fullmatch(pattern, unit)] == named


@pytest.mark.parametrize(("level", "cell", "spacing"), [("ql0", 2, 0.35), ("ql2", 2, 0.71), ("ql3", 4, 1.41)])
def test_cells_follow_the_spacing(judged, level, cell, spacing):
    findings = judged(f"usgs:{level}", {"nva-rmse": 0.01})
    precision = findings["intraswath"].arguments
    assert (precision["cell"], precision["patch"]) == (cell, 100 * cell**2)
    assert findings["regularity"].arguments["cell"] == pytest.approx(2 * spacing)
    assert findings["voids"].arguments["area"] == pytest.approx((4 * spacing) ** 2)


@pytest.mark.parametrize(
    ("topic", "good", "bad"),
    [
        ("system-identifier", "AR881 ALA80", "OTHER"),
        ("system-identifier", "AR881", "Riegl VQ-880-G"),
        ("geoid-file", "g2018u0.bin", "GEOID18"),
        ("dem-nodata-value", "-999999", "999999"),
        ("compression", "LAZ", "LAS"),
        ("horizontal-datum", "NAD83(2011)", "NAD83"),
        ("vertical-datum", "NAVD88", "ellipsoidal"),
        ("geoid", "GEOID18", "GEOID12B"),
        ("units", "US survey foot", "degree"),
    ],
)
def test_names_and_codes(judged, topic, good, bad):
    assert [judged("usgs", {topic: value})[topic].verdict for value in (good, bad)] == ["pass", "fail"]


def test_four_standards_give_four_matrices_from_one_reading(samples, tmp_path, monkeypatch):
    decoded, read_points = Counter(), las.read_points
    monkeypatch.setattr(
        las, "read_points", lambda path, *rest: decoded.update([path]) or read_points(path, *rest)
    )
    standards = ["-s", "usgs:ql2", "-s", "nrcan", "-s", "geobc:ql2", "-s", "bis:ql1"]
    options = ["--out", str(tmp_path), "--format", "json,xlsx", "--workers", "1", "--no-cache"]
    assert CliRunner().invoke(app, ["check", str(samples / "nrcan-bc"), *standards, *options]).exit_code == 1
    assert list(decoded.values()) == [1]
    sheets = openpyxl.load_workbook(tmp_path / "compliance.xlsx", read_only=True).sheetnames
    assert {"usgs ql2", "nrcan cql1", "geobc ql2", "bis ql1"} <= set(sheets)
    results = read_result(tmp_path / "result.json").standards
    assert [f.rule for result in results for f in result.findings if f.verdict == "error"] == []
    # The file's six copies of a position have times of their own.
    usgs, nrcan = ({f.topic: f.measured for f in result.findings} for result in results[:2])
    assert (usgs["duplicates"], nrcan["duplicates"]) == (0, 6)


def test_real_usgs_heights_pass_and_only_what_the_sample_lost_or_predates_fails(samples):
    result = check(samples / "usgs-coconino", "usgs:ql2", workers=1, cache=False)
    findings = {finding.rule: finding for finding in result.standards[0].findings}
    accuracy = [findings[rule] for rule in ("nva-rmse", "vva")]
    assert [f.measured for f in accuracy] == pytest.approx([0.0588, 0.1466], abs=1e-4)
    assert {f.verdict for f in accuracy} == {"pass"}
    # The sample keeps only the positions of ground points about each checkpoint, in one file.
    lost = {"point-fields", "system-identifier", "gps-time", "wkt-geoid", "swath-ids", "tiling"}
    assert {rule for rule, f in findings.items() if f.verdict == "fail"} == lost | {"vegetated-checkpoints"}


@pytest.mark.parametrize(("uneven", "verdict"), [(0, "pass"), (1, "fail")])
def test_a_shore_that_is_not_level_fails(uneven, verdict):
    findings = rule_sets.judged("usgs:ql2", {"hydro.breakline_heights": uneven}).findings
    assert next(each.verdict for each in findings if each.rule == "breakline-heights") == verdict
