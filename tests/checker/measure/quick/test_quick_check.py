"""A quick check fails what the headers show to be wrong, and passes nothing that needs the points."""

import struct
import subprocess
import sys

import openpyxl
import pypdf
import pytest
from typer.testing import CliRunner

from lidarcheck.checker import check
from lidarcheck.checker.cli import app
from lidarcheck.checker.demo import Flight, Format, Scene, write_tiles
from lidarcheck.checker.measure.core.registry import implementations
from lidarcheck.checker.measure.quick import metrics
from lidarcheck.checker.measure.running import forecast
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, finding
from tests.quick_checks import contradictions

RULES = """
id: own
version: "1"
title: Rules on the files
parameters:
  area: {unit: km2, measure: {metric: area.size}}
  bits: {declared: true}
rules:
"""
MEASURES = {
    "integrity": "measure: {metric: las.unreadable}, at_most: 0",
    "header": "measure: {metric: las.header_faults}, at_most: 0",
    "version": "measure: {metric: las.version}, one_of: ['1.4']",
    "scale": "measure: {metric: las.scale}, at_most: 0.001",
    "time": "measure: {metric: las.gps_time}, one_of: [adjusted]",
    "alike": "measure: {metric: las.differences}, at_most: 0",
    "heights": "measure: {metric: crs.vertical_datum}, one_of: [CGVD2013]",
    "one-crs": "measure: {metric: crs.count}, at_most: 1",
    "tiling": "measure: {metric: tiles.misfits, size: 100}, at_most: 0",
    "letters": r"measure: {metric: names.faults, patterns: ['[a-z_0-9]+\.la[sz]']}, at_most: 0",
    "corners": r"measure: {metric: names.faults, corner_unit: 1, "
    r"patterns: ['tile_(?P<east>\d+)_(?P<north>\d+)\.la[sz]']}, at_most: 0",
    "duplicates": "measure: {metric: duplicates.count}, at_most: 0, or_attest: There are none.",
    "bits": "measure: {metric: intensity.bits}, at_least: 1, or_declared: bits",
    "unknown-area": "measure: {metric: las.version}, one_of: ['1.2'], when: not stated(area)",
}
BY_HEADERS = {"version", "heights", "one-crs", "letters"}
POINTS = cloud(Scene(size=(200, 200)), Flight(heading=0, swath_width=120, overlap=0.2, density=0.5))
FIRST = "tile_540000_5520000.las"
POINT_COUNT_BY_RETURN = 255
"""Its place in a LAS 1.4 header."""


def rule_set(folder, measures=MEASURES):
    lines = (
        f"  - {{id: {name}, clause: '1', title: T, category: format, obligation: shall, {measures[name]}}}\n"
        for name in measures
    )
    (folder / "own.yaml").write_text(RULES + "".join(lines))
    return str(folder / "own.yaml")


def tiles(points=POINTS, tile=100, **form):
    return lambda folder: write_tiles(points, folder, Format(**form), tile=tile)


def edited(change, **form):
    def write(folder):
        tiles(**form)(folder)
        path = min(folder.iterdir())
        path.write_bytes(change(path.read_bytes()))

    return write


def renamed(name):
    def write(folder):
        tiles()(folder)
        (folder / FIRST).rename(folder / name)

    return write


def with_an_odd_tile(**form):
    def write(folder):
        tiles()(folder)
        tiles(POINTS.select((POINTS.x < 540_099) & (POINTS.y < 5_520_099)), **form)(folder)

    return write


def in_two_heights(folder):
    tiles()(folder / "orthometric")
    tiles(POINTS.replace(z=POINTS.z - 17), crs="EPSG:3157+5713")(folder / "older")


def miscounted(data):
    return data[:POINT_COUNT_BY_RETURN] + struct.pack("<Q", 1) + data[POINT_COUNT_BY_RETURN + 8 :]


# How the delivery is written, what a quick check fails, and what only the full one does.
DELIVERIES = {
    "sound": (tiles(), set(), set()),
    "old version": (tiles(version="1.2", point_format=1), {"version"}, set()),
    "coarse scale": (tiles(scale=0.01), {"scale"}, set()),
    "rounded points": (tiles(POINTS.replace(x=POINTS.x // 0.01 * 0.01)), set(), {"scale"}),
    "week times": (tiles(adjusted_time=False), {"time"}, set()),
    "other heights": (tiles(crs="EPSG:3157+5713"), {"heights"}, set()),
    "large tiles": (tiles(tile=200), {"tiling"}, set()),
    "one tile in another zone": (with_an_odd_tile(crs="EPSG:3156+6647"), {"one-crs", "alike"}, set()),
    "cut short": (edited(lambda data: data[:-500]), {"integrity"}, set()),
    "LAZ cut short": (edited(lambda data: data[:-500], laz=True), {"integrity"}, set()),
    "no date": (edited(lambda data: data[:90] + bytes(4) + data[94:]), {"header"}, set()),
    "miscounted returns": (edited(miscounted), set(), {"header"}),
    "odd name": (renamed("Tile one.las"), {"letters", "corners"}, set()),
    "name of another place": (renamed("tile_550000_5520000.las"), {"corners"}, set()),
    "two sets of heights": (in_two_heights, set(), set()),
}


def with_verdict(result, verdict):
    return {f.rule for f in result.standards[0].findings if f.verdict == verdict}


@pytest.fixture
def project(tmp_path):
    tiles()(tmp_path / "tiles")
    return Project(points=[str(tmp_path / "tiles")], standards=[rule_set(tmp_path)], declared={"bits": 16})


@pytest.mark.parametrize("name", DELIVERIES)
def test_no_verdict_contradicts_the_full_check(tmp_path, name):
    write, early, late = DELIVERIES[name]
    write(tmp_path / "tiles")
    quick, full = (check(tmp_path / "tiles", rule_set(tmp_path), quick=q, cache=False) for q in (True, False))
    assert contradictions(quick.standards[0], full.standards[0]) == {}
    assert with_verdict(quick, "fail") == early
    assert with_verdict(full, "fail") == early | late
    assert with_verdict(quick, "pass") <= BY_HEADERS
    assert not with_verdict(quick, "error")


def test_the_rest_is_not_checked_whatever_is_declared_or_attested(project):
    said = {"rule": "duplicates", "by": "Vendor", "date": "2025-01-06", "evidence": "Report"}
    result = check(Project(**project.model_dump() | {"attestations": [said]}), quick=True)
    assert with_verdict(result, "pass") == BY_HEADERS
    rest = [f for f in result.standards[0].findings if f.rule not in BY_HEADERS]
    assert {(f.verdict, f.measured, "Run the full check" in f.supply) for f in rest} == {
        ("not-checked", None, True)
    }


def test_a_value_that_the_points_may_raise_fails_no_lower_limit(tmp_path, project):
    rules = rule_set(tmp_path, {"coarse": "measure: {metric: las.scale}, at_least: 0.01"})
    assert finding(check(project.points, rules, quick=True), "coarse").verdict == "not-checked"


def test_it_never_conforms_even_under_rules_on_headers_alone(tmp_path, project):
    rules = rule_set(tmp_path, {"version": MEASURES["version"]})
    outcomes = [check(project.points, rules, quick=quick).outcome for quick in (True, False)]
    assert outcomes == ["incomplete", "conforms"]


def test_empty_paperwork_fails_and_a_quick_result_claims_no_level(tmp_path, project):
    (tmp_path / "flight_report.pdf").write_bytes(b"")
    result = check(tmp_path, "nrcan", quick=True)
    assert any(f.verdict == "fail" for f in result.standards[0].findings if f.category == "paperwork")
    assert (result.standards[0].best_level, result.defects) == (None, [])
    assert finding(result, "interswath").verdict == "not-checked"


def test_every_metric_that_is_named_exists():
    assert {*metrics.SETTLED, *metrics.IN_PART} <= implementations().keys()


def test_it_decodes_and_digests_nothing_and_leaves_no_cache(tmp_path, project, monkeypatch):
    monkeypatch.setenv("LIDARCHECK_CACHE", str(tmp_path / "cache"))
    script = (
        "import hashlib, sys, lidarcheck; from lidarcheck.adapters.las import points;"
        "points._unpack = hashlib.file_digest = None;"
        "result = lidarcheck.check(sys.argv[1], ['nrcan', 'bis'], quick=True);"
        "verdicts = {f.verdict for s in result.standards for f in s.findings};"
        "print('error' in verdicts, 'numba' in sys.modules, {file.sha256 for file in result.files})"
    )
    run = subprocess.run([sys.executable, "-c", script, *project.points], capture_output=True, check=True)
    assert run.stdout.split() == [b"False", b"False", b"{None}"]
    assert not (tmp_path / "cache").exists()


def test_every_report_says_that_the_check_was_quick(tmp_path, project):
    out = tmp_path / "out"
    run = CliRunner().invoke(
        app, ["check", *project.points, "-s", *project.standards, "--quick", "--out", out]
    )
    summary = openpyxl.load_workbook(out / "compliance.xlsx").worksheets[0]
    texts = [
        run.stdout,
        (out / "report.html").read_text(encoding="utf-8"),
        pypdf.PdfReader(out / "report.pdf").pages[0].extract_text(),
        str(list(summary.values)),
    ]
    assert run.exit_code == 3
    assert all("Quick check, no point was read" in text for text in texts)
    assert '"quick": true' in (out / "result.json").read_text(encoding="utf-8").replace('":t', '": t')


def test_a_full_check_tells_failures_time_and_disk_before_the_points_and_only_once(
    tmp_path, project, monkeypatch
):
    monkeypatch.setenv("LIDARCHECK_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(forecast, "CORE_SECONDS_PER_POINT", 3 * 3600 / len(POINTS))
    tiles(version="1.2", point_format=1)(tmp_path / "tiles")
    events = []
    check(project, announce=events.append, progress=lambda stage, *_: events.append(stage))
    assert "fails 1 rule" in events[0]
    assert "own version: Found 1.2" in events[1]
    assert f"Measuring {len(POINTS):,} points with 1 worker will take roughly 3 hours" in events[2]
    assert events[3] == "Reading files"
    check(project, announce=pytest.fail)
