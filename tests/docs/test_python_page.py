"""The worked example prints what the page shows."""

import inspect
import re
from pathlib import Path

import lidarcheck

PAGE = (Path(__file__).parents[2] / "docs" / "guides" / "python.md").read_text("utf-8")


def test_each_step_prints_what_the_page_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    steps = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", PAGE, re.DOTALL)
    assert len(steps) == PAGE.count("```python")
    names, printed = {}, []
    for code, _ in steps:
        exec(code, names)
        printed.append(capsys.readouterr().out)
    assert printed == [shown for _, shown in steps]
    assert [column for column in names["matrix"] if f"`{column}`" not in PAGE] == []


def test_every_argument_is_named():
    functions = (lidarcheck.check, lidarcheck.evaluate, lidarcheck.load_result, lidarcheck.write_reports)
    names = [name for function in functions for name in inspect.signature(function).parameters]
    assert [name for name in names if not re.search(rf"[`( ]{name}[`(,)]", PAGE)] == []
