"""Each numbered folder holds files of that version of the formats. Never rewrite one: add the next."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest

from lidarcheck.adapters import declared_values
from lidarcheck.adapters.decisions import read_decisions
from lidarcheck.adapters.results import read_result
from lidarcheck.checker import evaluate
from lidarcheck.checker.projects import read_project
from lidarcheck.reports.output import write_reports
from lidarcheck.specs import form
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import Project
from lidarcheck.specs.result import Result
from lidarcheck.specs.ruleset import RuleSet

HERE = Path(__file__).parent
VERDICTS = [
    ("interswath-rmsd", "fail", 0.075, 0.064),
    ("version", "waived", "1.2", "1.4"),
    ("low-pdop", "pass", 2.5, 3),
    ("sky", "pass", None, None),
    ("snow", "fail", None, None),
    ("tide", "waived", None, None),
]


def verdicts(result):
    return [(f.rule, f.verdict, f.measured, f.limit) for f in result.standards[0].findings]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(HERE / "1", tmp_path / "1")


def test_todays_version_of_each_format_has_its_sample():
    current = {
        "project.yaml": Project.model_fields["format"].default,
        "rules.yaml": RuleSet.model_fields["format"].default,
        "result.json": Result.model_fields["format"].default,
        "values.yaml": declared_values.FORMAT,
        "form.xlsx": form.FORMAT,
    }
    assert [name for name, version in current.items() if not (HERE / str(version) / name).is_file()] == []


@pytest.mark.parametrize("figures", ["values.yaml", "values.csv"])
def test_the_inputs_of_format_1_keep_their_meaning(folder, figures):
    assert verdicts(evaluate(folder / figures, project=folder / "project.yaml")) == VERDICTS


def test_a_project_file_of_format_2_keeps_its_meaning():
    project = read_project(HERE / "2" / "project.yaml")
    assert (project.point_set, project.ignore) == ("orthometric", ["scans/*.e57"])
    assert project.layers == {"aoi": ["Block_A"], "breaklines": ["Ponds", "Rivers"]}


def test_a_result_of_format_1_keeps_its_verdicts(folder):
    assert verdicts(read_result(folder / "result.json")) == VERDICTS


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("version", ["1", "2"])
def test_a_stored_result_opens_whole_and_gives_every_report(version, tmp_path):
    stored = json.loads((HERE / version / "result.json").read_bytes())
    result = read_result(HERE / version / "result.json")
    assert holds(result.model_dump(mode="json"), stored)
    write_reports(result, tmp_path, ["xlsx", "html", "pdf", "gis"])
    assert {"compliance.xlsx", "report.html", "report.pdf"} <= {path.name for path in tmp_path.iterdir()}


def test_a_rule_set_of_format_2_and_the_files_of_a_review_keep_their_meaning(tmp_path):
    two = shutil.copytree(HERE / "2", tmp_path / "2")
    (two / "review.yaml").write_text("{standards: rules.yaml, form: answers.json}", "utf-8")
    findings = evaluate({"rmse": 0.11}, project=two / "review.yaml").standards[0].findings
    assert [f.verdict for f in findings] == ["not-checked", "not-checked", "review", "pass", "pass"]
    decided = [(d.decision, d.note) for d in read_decisions(two / "decisions.csv").values()]
    assert decided == [("waive", "A quarry pond"), ("accept", "")]


@pytest.mark.parametrize("name", ["project.yaml", "rules.yaml", "values.yaml"])
def test_a_newer_file_asks_for_an_upgrade_and_not_for_corrections(folder, name):
    text = (folder / name).read_text("utf-8")
    (folder / name).write_text("novel: {a: 1}\n" + text.replace("format: 1", "format: 9"), "utf-8")
    with pytest.raises(InputError, match=rf"^[^\n]*{name}, line 2: .*format \d, not '9'. Upgrade it.$"):
        evaluate(folder / "values.yaml", project=folder / "project.yaml")


def test_a_newer_form_or_result_asks_for_an_upgrade(folder):
    book = openpyxl.load_workbook(folder / "form.xlsx")
    book["About"].cell(book["About"].max_row, 2).value = 2
    book.save(folder / "form.xlsx")
    with pytest.raises(InputError, match=r"form\.xlsx.*Upgrade it"):
        evaluate(folder / "values.yaml", project=folder / "project.yaml")
    (path := folder / "result.json").write_bytes(path.read_bytes().replace(b'"format": 1', b'"format": 9'))
    with pytest.raises(InputError, match=r"result\.json.*Upgrade it"):
        read_result(path)
