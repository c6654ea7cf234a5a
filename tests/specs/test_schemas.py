import json
from functools import cache
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from lidarcheck.checker import check
from lidarcheck.checker.engine.library import MAIN_FILE, SHIPPED
from lidarcheck.reports.result_json import render
from lidarcheck.specs import schemas
from tests.deliveries import cloud, deliver
from tests.rule_sets import EXAMPLES, rule, write_rule_set

STORED = Path(__file__).parents[1] / "formats" / "1"


@cache
def shipped(name):
    return json.loads(schemas.shipped_path(name).read_text("utf-8"))


def faults(name, data):
    return [error.message[:200] for error in Draft202012Validator(shipped(name)).iter_errors(data)]


def as_an_editor_reads(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))


@pytest.mark.parametrize("name", schemas.MODELS)
def test_a_shipped_schema_is_valid_and_up_to_date(name):
    Draft202012Validator.check_schema(shipped(name))
    assert shipped(name) == schemas.generate(name), "run: python -m lidarcheck.specs.schemas"


def test_the_shipped_rule_sets_meet_their_schemas():
    files = [*SHIPPED.rglob("*.yaml"), EXAMPLES / "agency.yaml"]
    assert len(files) > 20
    for file in files:
        name = "ruleset" if file.name in (MAIN_FILE, "agency.yaml") else "chapter"
        assert faults(name, as_an_editor_reads(file)) == [], file


def test_a_stored_project_and_result_meet_their_schemas_and_a_slip_does_not():
    project = as_an_editor_reads(STORED / "project.yaml")
    result = json.loads((STORED / "result.json").read_bytes())
    assert faults("project", project) == faults("result", result) == []
    result["standards"][0]["findings"][0]["verdict"] = "passed"
    assert faults("result", result)
    assert faults("project", project | {"standard": "nrcan"})


def test_the_result_of_a_check_meets_its_schema(tmp_path):
    deliver(tmp_path / "delivery", cloud())
    rules = (
        rule("density", "density.mean", at_least=99),
        rule("interswath", "interswath.rmsd", {"cell": 2}, at_most=0.08),
        rule("version", "las.version", one_of=["1.2"]),
    )
    result = check(tmp_path / "delivery", write_rule_set(tmp_path, "own", *rules), workers=1, cache=False)
    assert result.evidence
    assert faults("result", json.loads(render(result))) == []
