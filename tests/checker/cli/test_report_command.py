import json
import sys

import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.cli import main
from lidarcheck.reports.output import write_reports


@pytest.fixture
def run(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lidarcheck", "report", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, " ".join("".join(capsys.readouterr()).split())

    return run


def saved(folder, rmse):
    return write_reports(evaluate({"nva-rmse": rmse}, "nrcan:cql1"), folder, [])[0]


def test_reports_are_made_beside_the_result_which_stays_as_it_is(run, tmp_path):
    path = saved(tmp_path, 0.15)
    path.write_bytes(content := path.read_bytes() + b"\n")
    status, text = run(tmp_path, "--format", "xlsx")
    assert (status, path.read_bytes()) == (1, content)
    assert "Found" not in text
    assert "Declared 0.15 m; required: at most 0.1 m." in text
    assert (tmp_path / "compliance.xlsx").is_file()


def test_a_renamed_result_does_not_replace_the_reports_of_another_run(run, tmp_path):
    path = saved(tmp_path, 0.05).rename(tmp_path / "may.json")
    assert run(path, "--format", "xlsx")[0] == 3
    assert [found.parent.name for found in tmp_path.rglob("compliance.xlsx")] == ["may-report"]


def test_two_saved_results_are_compared_without_measuring(run, tmp_path):
    before, after = saved(tmp_path / "before", 0.15), saved(tmp_path / "after", 0.05)
    _, text = run(after, "--compare", before.parent, "--format", "json", "--out", tmp_path / "both")
    assert "Was 0.15 m, now 0.05 m." in text
    changes = json.loads((tmp_path / "both" / "result.json").read_bytes())["comparison"]["changes"]
    assert {change["kind"] for change in changes} == {"mended"}


@pytest.mark.parametrize(
    ("content", "words"),
    [(None, "result.json"), ('{"format": 1, "stand', "cut short"), ("a,b", "not a result")],
)
def test_a_result_that_cannot_be_read_gets_a_short_message(run, tmp_path, content, words):
    if content:
        (tmp_path / "result.json").write_text(content)
    status, text = run(tmp_path)
    assert status == 2
    assert words in text
    assert "internal" not in text


def test_a_report_that_cannot_be_written_still_shows_the_verdicts(run, tmp_path):
    saved(tmp_path, 0.15)
    (tmp_path / "compliance.xlsx").mkdir()
    status, text = run(tmp_path, "--format", "xlsx")
    assert status == 2
    assert "FAILS nrcan" in text
    assert "a folder has that name" in text
