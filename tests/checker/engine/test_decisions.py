"""Decisions settle places. They settle a rule only if its places are all that stands against it."""

from dataclasses import replace

import pytest

from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.standard import plan
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.specs.defects import Decision
from lidarcheck.specs.measurement import Measurement, Place
from lidarcheck.specs.project import Project
from tests.rule_sets import rule, write_rule_set

HOLE, POOL = Place(name="hole", x=0, y=0), Place(name="pool", x=9, y=9)
ATTESTED = {"rule": "own", "by": "Buyer", "date": "2025-03-31", "evidence": "Imagery"}


def verdict(folder, measurement, attestations=(), **words):
    standard = write_rule_set(folder, "set", rule("own", "voids.count", {"area": 4}, at_most=0))
    (selected,), _ = select(Project(standards=[standard], attestations=attestations))
    decisions = {
        name: Decision(defect=name, decision=word, by="Buyer", date="2025-03-31")
        for name, word in words.items()
    }
    sources = Sources(dict.fromkeys(plan([selected]), measurement), defect_of={HOLE: "hole", POOL: "pool"})
    return replace(selected, decisions=decisions).judge(sources).findings[0].verdict


@pytest.mark.parametrize(
    ("fields", "words", "expected"),
    [
        ({"value": 0}, {"pool": "accept"}, "pass"),
        ({"value": 0, "doubts_pass": "Half is unseen."}, {"pool": "accept"}, "review"),
        ({"value": 0, "partial": True}, {"pool": "accept"}, "review"),
        ({"value": 0, "suspects": [POOL, Place(name="9 smaller voids")]}, {"pool": "accept"}, "review"),
        ({"status": "missing", "note": "Supply it."}, {"pool": "accept"}, "not-checked"),
        ({"value": 1, "places": [HOLE]}, {"hole": "waive"}, "review"),
        ({"value": 1, "places": [HOLE]}, {"hole": "waive", "pool": "accept"}, "waived"),
        ({"value": 1, "places": [HOLE]}, {"hole": "waive", "pool": "reject"}, "fail"),
        ({"value": 700, "places": [HOLE]}, {"hole": "waive", "pool": "accept"}, "fail"),
        ({"value": 1}, {"pool": "waive"}, "fail"),
    ],
)
def test_what_the_places_do_not_account_for_stays(tmp_path, fields, words, expected):
    assert verdict(tmp_path, Measurement(**{"suspects": [POOL]} | fields), **words) == expected


def test_an_attestation_of_the_whole_rule_does_not_undo_a_rejection(tmp_path):
    measurement = Measurement(value=0, suspects=[POOL])
    assert verdict(tmp_path, measurement, [ATTESTED]) == "pass"
    assert verdict(tmp_path, measurement, [ATTESTED], pool="reject") == "fail"
