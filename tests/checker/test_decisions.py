"""Defects, their ids, and what the buyer's decisions make of the rules."""

import base64
import csv
from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import Building, faults
from lidarcheck.checker.measure import run
from lidarcheck.checker.measure.pictures.close_ups import PROFILE
from lidarcheck.checker.measure.running import finished_runs
from lidarcheck.reports import actions
from lidarcheck.reports.output import write_reports
from lidarcheck.specs.catalogue import catalogue
from lidarcheck.specs.causes import cause_of, causes
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.ruleset import Category
from tests.deliveries import FLIGHT, SCENE, cloud, deliver, finding
from tests.rule_sets import rule, write_rule_set

LAND = replace(SCENE, size=(160, 120), slope=4, buildings=(Building((40, 90)), Building((120, 90))))
HOLES = LAND.box(34, 24, 46, 36), LAND.box(110, 24, 126, 40)
SHEDS = [LAND.place(building.footprint) for building in LAND.buildings]
POINTS = faults.reclassify(cloud(LAND, replace(FLIGHT, heading=0)), 6, 2)


def holed(points=POINTS, holes=HOLES):
    return faults.cut(points, shapely.union_all(holes))


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    screen = rule("objects", "screens.ground_objects", at_most=0, screen=True)
    standards = [
        write_rule_set(folder, name, rule("voids", "voids.count", {"area": area}, at_most=0), screen)
        for name, area in (("fine", 4), ("coarse", 16))
    ]

    def run(delivery, taken=(), **options):
        if taken:
            with (table := delivery / "decisions.csv").open("w", newline="", encoding="utf-8") as file:
                rows = [(name, word, "A. Buyer", "2025-03-31", "Seen on imagery") for name, word in taken]
                csv.writer(file).writerows([("defect", "decision", "by", "date", "note"), *rows])
            options["decisions"] = table
        return check(delivery / "tiles", standards, **{"workers": 1} | options)

    return run


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    deliver(folder := tmp_path_factory.mktemp("delivery"), holed())
    return folder


@pytest.fixture(scope="module")
def first(checked, delivery):
    return checked(delivery)


def ids(result, kind=None):
    return [defect.id for defect in result.defects if kind in (None, defect.kind)]


def test_each_thing_is_one_defect_whatever_it_breaks_and_the_worst_come_first(first):
    assert [(d.kind, d.verdict, d.action) for d in first.defects] == [
        *[("void", "fail", "refly")] * 2,
        *[("ground-object", "review", "reclassify")] * 2,
    ]
    assert [d.rules for d in first.defects[:2]] == [["fine.voids", "coarse.voids"]] * 2
    for defect, truth in zip(first.defects, HOLES[::-1], strict=False):
        assert truth.centroid.distance(shapely.Point(defect.x, defect.y)) < 0.5
    assert {place.defect for place in finding(first, "voids", 1).places} == set(ids(first, "void"))
    assert [(task.action, task.what, len(task.files)) for task in actions.tasks(first)] == [
        ("Fly again", "2 voids.", 1)
    ]


def test_ids_do_not_change_with_the_tiling_or_the_workers(checked, first, tmp_path):
    deliver(tmp_path, holed(), tile=40)
    again = checked(tmp_path, workers=2)
    assert ids(again) == ids(first)
    assert [d.view.profile for d in again.defects] == [d.view.profile for d in first.defects]


@pytest.mark.parametrize(
    ("kind", "words", "verdict", "basis"),
    [
        ("ground-object", ("accept",), "review", "measured"),
        ("ground-object", ("accept", "accept"), "pass", "attested"),
        ("ground-object", ("accept", "reject"), "fail", "attested"),
        ("ground-object", ("reject",), "fail", "attested"),
        ("ground-object", ("accept", "waive"), "waived", "measured"),
        ("void", ("accept", "accept"), "fail", "measured"),
        ("void", ("waive",), "fail", "measured"),
        ("void", ("waive", "accept"), "fail", "measured"),
        ("void", ("waive", "waive"), "waived", "measured"),
    ],
)
def test_a_decision_settles_its_own_place_and_no_other(checked, delivery, first, kind, words, verdict, basis):
    result = checked(delivery, list(zip(ids(first, kind), words, strict=False)))
    own, other = ("voids", "objects") if kind == "void" else ("objects", "voids")
    found = [finding(result, own, standard) for standard in (0, 1)]
    assert [(each.verdict, each.basis) for each in found] == [(verdict, basis)] * 2
    assert "A. Buyer" in found[0].reason
    assert finding(result, other).verdict == finding(first, other).verdict
    assert [d.decision.decision for d in result.defects if d.decision] == list(words)


def test_applying_decisions_reads_no_point_again(checked, delivery, first, monkeypatch):
    runs, measure = [], run.measure_delivery
    monkeypatch.setattr(run, "measure_delivery", lambda *a, **k: runs.append(measure(*a, **k)) or runs[-1])
    monkeypatch.setattr(finished_runs, "_is_current", lambda *_: False)  # the partial results alone must do
    checked(delivery, [(ids(first)[0], "waive")])
    assert (runs[0].files_decoded, runs[0].squares_measured) == (0, 0)


def test_a_table_in_the_delivery_decides_nothing(checked, first, tmp_path):
    deliver(tmp_path, holed())
    rows = "".join(f"{name},waive,The vendor,2025-03-31,\n" for name in ids(first))
    (tmp_path / "tiles" / "decisions.csv").write_text(f"defect,decision,by,date,note\n{rows}")
    assert checked(tmp_path).outcome == "fails"


def test_a_decision_holds_on_unchanged_ground_and_lapses_on_the_rest(checked, first, tmp_path):
    write_reports(first, tmp_path / "out", ["json"])
    taller = POINTS.replace(z=POINTS.z + shapely.contains_xy(SHEDS[0], POINTS.x, POINTS.y))
    deliver(tmp_path, holed(taller, [HOLES[0], LAND.box(74, 24, 86, 36)]))
    result = checked(tmp_path, [(name, "waive") for name in ids(first)], compare=tmp_path / "out")
    held = [defect for defect in result.defects if defect.decision]
    assert [
        truth.contains(shapely.Point(d.x, d.y)) for d, truth in zip(held, (HOLES[0], SHEDS[1]), strict=True)
    ] == [True] * 2
    assert [finding(result, name).verdict for name in ("voids", "objects")] == ["fail", "review"]
    notes = [note for note in result.notes if "lapsed" in note]
    assert ["have changed (ground-object-" in notes[0], f"is found ({ids(first)[0]})" in notes[1]] == [
        True
    ] * 2
    changes = result.comparison.defects
    assert changes.gone == ids(first)[:1]
    assert [[name.split("-5")[0] for name in each] for each in (changes.new, changes.changed)] == [
        ["void"],
        ["ground-object"],
    ]


def test_a_profile_shows_the_points_at_the_defect_and_only_the_worst_of_each_kind_get_one(checked, delivery):
    result = checked(delivery, pictures=2)
    assert [defect.view is not None for defect in result.defects] == [True, False, True, False]
    void, shed = (np.frombuffer(base64.b64decode(d.view.profile), PROFILE) for d in result.defects[::2])
    assert np.diff(np.sort(void["distance"])).max() == pytest.approx(16, abs=1)
    assert np.ptp(shed["height"]) == pytest.approx(7, abs=1.5)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("id,verdict\na,accept", "no row has the headers defect, decision, by, date, note"),
        ("defect,decision,by,date\na,agree,Me,2025-03-31", "'agree' is no decision"),
        ("defect,decision,by,date\na,accept,,2025-03-31", "it lacks 'by'"),
        ("defect,decision,by,date\na,accept,Me,03/04/2025", "no clear date"),
        ("defect,decision,by,date\na,accept,Me,2025-03-31\nA,reject,Me,2025-03-31", "decides a otherwise"),
    ],
)
def test_a_faulty_table_is_refused_before_the_points_are_read(checked, tmp_path, rows, words):
    (tmp_path / "mine.csv").write_text(rows)
    with pytest.raises(InputError, match=rf"mine\.csv.*{words}"):
        checked(tmp_path, decisions=tmp_path / "mine.csv")


def test_a_rule_without_a_metric_takes_its_action_from_its_category():
    found = {category: cause_of(None, category).action for category in get_args(Category)}
    assert found == {"quality": "adjust", "format": "export", "acquisition": "refly", "paperwork": "supply"}


def test_each_cause_names_metrics_that_exist():
    starts = [start for cause in causes() for start in cause.metrics]
    assert [start for start in starts if not any(name.startswith(start) for name in catalogue())] == []
