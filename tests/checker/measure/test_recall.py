"""A rerun measures nothing while every input is as it was, and everything that a change may touch."""

import os
import shutil

import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import Flight, Scene, faults, write_polygons
from lidarcheck.checker.measure import run
from lidarcheck.checker.measure.running import digesting, input_files
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, finding

SCENE = Scene(size=(120, 100))
POINTS = faults.duplicate(cloud(SCENE, Flight(heading=0, swath_width=80, overlap=0.3, density=1)), 7)
REPORT = """The survey was flown in one clear day, with light wind from west and no snow on any field.
Two lines cover this site. Both base stations logged throughout, so nothing had to be repeated."""
RULES = """
id: own
version: "1"
title: A few rules
parameters:
  most: {value: 0, unit: count}
rules:
  - {id: copies, clause: "1", title: T, obligation: shall, measure: {metric: duplicates.count}, at_most: most}
  - {id: density, clause: "2", title: T, obligation: shall, measure: {metric: density.mean}, at_least: 0.5}
  - {id: report, clause: "3", title: T, obligation: shall, at_least: 1,
     measure: {metric: deliverables.count, keywords: [flight report], formats: [txt]}}
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setenv("LIDARCHECK_CACHE", str(tmp_path / "cache"))
    (tmp_path / "own.yaml").write_text(RULES)
    deliver(tmp_path / "delivery", POINTS)
    (tmp_path / "delivery" / "flight_report.txt").write_text(REPORT)
    write_polygons([SCENE.outline], tmp_path / "aoi.shp", "EPSG:3157")
    paths = {"delivery": tmp_path / "delivery", "aoi": tmp_path / "aoi.shp"}
    return Project(standards=[str(tmp_path / "own.yaml")], **paths)


@pytest.fixture
def runs(monkeypatch):
    calls, measure = [], run.measure_delivery
    monkeypatch.setattr(run, "measure_delivery", lambda *a, **k: calls.append(1) or measure(*a, **k))
    return calls


def content(result):
    return result.model_dump_json(exclude={"created"})


def test_a_rerun_with_a_waiver_and_decisions_measures_nothing_and_keeps_its_pictures(tmp_path, project, runs):
    first = check(project)
    assert content(check(project)) == content(first)
    table = f"defect,decision,by,date,note\n{first.defects[0].id},reject,A. Buyer,2025-03-31,\n"
    (tmp_path / "decisions.csv").write_text(table)
    waiver = {"rule": "copies", "by": "A. Buyer", "reason": "Too few"}
    again = check(
        Project(**project.model_dump() | {"waivers": [waiver]}), decisions=tmp_path / "decisions.csv"
    )
    assert len(runs) == 1
    assert (finding(again, "copies").verdict, again.defects[0].decision.by) == ("waived", "A. Buyer")
    assert again.defects[0].view == first.defects[0].view is not None


def more_duplicates(folder):
    deliver(folder / "delivery", faults.duplicate(POINTS, 2, seed=3))


def blank_report(folder):
    path = folder / "delivery" / "flight_report.txt"
    before = path.stat()
    path.write_text(" " * before.st_size)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def new_file(folder):
    shutil.copy(folder / "delivery" / "flight_report.txt", folder / "delivery" / "flight_report_2.txt")


def smaller_aoi(folder):
    write_polygons([shapely.buffer(SCENE.outline, -20)], folder / "aoi.shp", "EPSG:3157")


@pytest.mark.parametrize("change", [more_duplicates, blank_report, new_file, smaller_aoi])
def test_any_change_of_an_input_is_measured(tmp_path, project, change):
    first = check(project)
    change(tmp_path)
    assert content(first) != content(check(project)) == content(check(project, cache=False))


def test_a_sidecar_is_an_input_too(tmp_path, project, runs):
    check(project)
    (tmp_path / "aoi.prj").unlink()
    check(project)
    assert len(runs) == 2


def test_a_change_is_measured_where_the_file_system_shows_none(tmp_path, project, monkeypatch):
    for module in (digesting, input_files):
        monkeypatch.setattr(module, "file_state", lambda _: (0,))
    assert finding(check(project), "report").verdict == "pass"
    blank_report(tmp_path)
    assert finding(check(project), "report").verdict == "fail"


def test_a_limit_that_raises_other_defects_gets_their_pictures(project):
    assert not check(project, overrides={"most": 10}).defects
    assert check(project).defects[0].view


def test_a_run_in_which_a_measurement_broke_is_not_recalled(project, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("lidarcheck.checker.measure.core.store.Reader", None)
        assert finding(check(project), "copies").verdict == "error"
    assert finding(check(project), "copies").measured == 7
