"""The README shows what the product prints, and every link in the docs leads somewhere."""

import re
from pathlib import Path

import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from lidarcheck.checker.cli import app
from lidarcheck.checker.demo import example
from lidarcheck.checker.engine.library import shipped

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text("utf-8")


def test_the_demo_leaves_a_delivery_whose_check_prints_what_the_readme_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = CliRunner(env={"COLUMNS": "80"})
    demo = runner.invoke(app, ["demo"], catch_exceptions=False)
    assert demo.exit_code == 0
    assert {"result.json", "compliance.xlsx", "report.html", "report.pdf", "gis"} <= {
        path.name for path in Path("lidarcheck-demo").iterdir()
    }
    assert len(PdfReader("lidarcheck-demo/report.pdf").pages) <= 24
    command, shown = re.search(r"lidarcheck (check .*)\n```\n\n```text\n([^`]*)", README).groups()
    check = runner.invoke(app, [*command.split(), "--format", "json", "--workers", "1"])
    assert check.exit_code == 1
    printed = "\n".join(line.rstrip() for line in check.output.splitlines())
    assert [part for part in shown.split("...\n") if part not in printed] == []


def test_the_rule_and_the_python_give_the_verdict_and_the_reports(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    example.write_example(Path("lidarcheck-demo/delivery"))
    rule, code = (re.search(rf"```{kind}\n(.*?)```", README, re.S)[1] for kind in ("yaml", "python"))
    Path("agency.yaml").write_text(rule, "utf-8")
    exec(code, {})
    assert capsys.readouterr().out == re.search(r"  # (.*\n)", code)[1]
    assert Path("out/report.pdf").exists()


def test_every_shipped_standard_is_named():
    assert [name for name in shipped() if f"| `{name}` |" not in README] == []


@pytest.mark.parametrize(
    "page", [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda p: p.name
)
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
