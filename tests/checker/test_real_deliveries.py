"""Public surveys, against figures that other tools gave."""

import json
import subprocess
import sys

import openpyxl
import pytest
from defusedxml import ElementTree

from lidarcheck.checker import check
from lidarcheck.specs.result import Result
from tests.deliveries import finding

STANDARDS = ["nrcan:cql1", "geobc:ql2", "bis:ql1"]
NRCAN, GEOBC, BIS = range(3)


@pytest.fixture(scope="module")
def forest_run(samples, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    options = [*(word for standard in STANDARDS for word in ("-s", standard)), "--out", out]
    command = [sys.executable, "-m", "lidarcheck.checker", "check", samples / "nrcan-bc", *options]
    return subprocess.run(command, capture_output=True, text=True, check=False), out


@pytest.fixture(scope="module")
def forest(forest_run):
    return Result.model_validate(json.loads((forest_run[1] / "result.json").read_text(encoding="utf-8")))


def test_the_command_prints_the_matrix_and_writes_every_report(forest_run):
    run, out = forest_run
    assert run.returncode == 1
    assert "Traceback" not in run.stderr
    assert "CGVD28" in run.stdout
    assert {"result.json", "compliance.xlsx", "report.html", "report.pdf", "gis"} <= {
        p.name for p in out.iterdir()
    }
    assert "Summary" in openpyxl.load_workbook(out / "compliance.xlsx").sheetnames


@pytest.mark.parametrize(
    ("standard", "topic", "verdict"),
    [
        (NRCAN, "las-version", "pass"),
        (NRCAN, "horizontal-datum", "pass"),
        (NRCAN, "vertical-datum", "fail"),
        (NRCAN, "gps-time", "fail"),
        (NRCAN, "nva-rmse", "not-checked"),
        (GEOBC, "las-version", "fail"),
        *((standard, "interswath", "not-checked") for standard in (NRCAN, GEOBC, BIS)),
    ],
)
def test_verdicts_on_a_forest_tile_of_nrcan(forest, standard, topic, verdict):
    assert finding(forest, topic, standard).verdict == verdict


def test_figures_of_a_forest_tile_of_nrcan(forest):
    assert finding(forest, "density").measured == pytest.approx(10.4, abs=0.1)
    assert finding(forest, "duplicates").measured == 6
    assert finding(forest, "interswath").measured is None
    assert "--checkpoints" in finding(forest, "nva-rmse").reason
    assert [file.points for file in forest.files] == [564_645]


def test_figures_of_four_tiles_from_british_columbia(samples):
    result = check(samples / "bc-four-tiles", "geobc:ql2")
    assert sum(file.points for file in result.files) == 2_834_350
    assert finding(result, "duplicates").measured == 10
    assert finding(result, "unclassified").measured == 2_684_009
    assert "Albers" in result.crs_name


def test_two_swaths_over_france_agree_to_a_centimetre(samples):
    result = check(samples / "ign-six-tiles", "nrcan")
    assert finding(result, "interswath").measured == pytest.approx(0.011, abs=0.003)


def test_the_files_that_an_independent_validator_fails_are_those_that_fail(samples):
    folder = samples / "las-validation"
    reports = ElementTree.parse(folder / "validate.xml").getroot().findall("report")
    expected = {r.findtext("file/name").strip(): r.findtext("summary").strip() == "fail" for r in reports}
    assert (len(expected), sum(expected.values())) == (10, 8)
    results = {name: check(folder / name, "nrcan") for name in expected}
    topics = ("header", "file-integrity")
    assert {n: any(finding(r, t).verdict == "fail" for t in topics) for n, r in results.items()} == expected
