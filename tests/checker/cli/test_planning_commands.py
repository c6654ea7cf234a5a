import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from lidarcheck.checker.cli import main
from lidarcheck.checker.engine.lint import lint
from lidarcheck.checker.planning.specifications import specify, terms_of
from lidarcheck.checker.projects import read_project
from tests.rule_sets import EXAMPLES, rule, write_rule_set

GUIDES = EXAMPLES.with_name("docs") / "guides"


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def command(line, status=0):
        monkeypatch.setattr(sys, "argv", ["lidarcheck", *shlex.split(line)])
        with pytest.raises(SystemExit) as stop:
            main()
        printed = capsys.readouterr()
        assert stop.value.code == status, printed.err
        return printed.out + printed.err

    return command


def flowing(text):
    return " ".join(text.split())


def sheet_rows(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].iter_rows(values_only=True))


@pytest.mark.parametrize("guide", ["contract-manager.md", "own-rule-set.md"])
def test_every_command_of_the_guide_runs_within_80_columns(run, guide):
    shutil.copytree(EXAMPLES, "examples")
    commands = re.findall(r"^lidarcheck (.*)", (GUIDES / guide).read_text(encoding="utf-8"), re.MULTILINE)
    assert len(commands) >= 5
    for command in commands:
        printed = run(command, status=1 if command.startswith("evaluate") else 0)
        assert max(map(len, printed.splitlines())) <= 80, command


def test_the_rule_set_in_the_guide_is_clean(tmp_path):
    text = (GUIDES / "own-rule-set.md").read_text(encoding="utf-8")
    (tmp_path / "own.yaml").write_text(text.split("```yaml")[1].split("```")[0], encoding="utf-8")
    found = lint(str(tmp_path / "own.yaml"))
    assert (found.faults, found.examples) == ([], 1)


def test_the_example_values_meet_the_parent_and_fail_the_agency(run):
    values, agency = (shlex.quote(str(EXAMPLES / name)) for name in ("values.yaml", "agency.yaml"))
    run(f"evaluate {values} -s nrcan:cql1", status=3)
    run(f"evaluate {values} -s {agency}", status=1)


@pytest.mark.parametrize("clause", ["interswath", "interswath-rmsd", "6.4.6", "6.4", "'table 18'"])
def test_a_rule_is_found_by_topic_id_or_clause_and_explained(run, clause):
    printed = flowing(run(f"show nrcan {clause} --set rmse_z=5cm"))
    assert "at most 0.04 m (the standard: at most 0.08 m) Formula at most 0.8 × rmse_z" in printed
    assert all(part in printed for part in ("Method RMS of", "Interpretation Each pair", "Remedy Run a"))


def test_show_says_what_is_still_open(run):
    assert "anpd: Required pulse density" in run("show bis:ql1")
    assert "anpd: Required pulse density" not in run("show bis:ql1+city-mapping")
    assert "No quality level is chosen" in run("show geobc")


def test_the_annex_holds_the_contracts_limits_and_only_rules_that_apply(run):
    run("show nrcan --set anpd=8 --out annex")
    limits = {row[7]: row[4] for row in sheet_rows("annex/requirements.xlsx", "Requirements")}
    assert limits["density"] == "at least 8 points/m² (the standard: at least 2 points/m²)"
    assert "bed-vertical" not in limits


def test_the_comparison_marks_the_stricter_limit_on_screen_and_in_excel(run):
    assert "nva-rmse ≤ 0.1 m * ≤ 0.05 m" in flowing(run("diff nrcan geobc:ql1 --out d.xlsx"))
    row = next(row for row in sheet_rows("d.xlsx", "Side by side") if "(nva-rmse)" in str(row[1]))
    assert (row[2].splitlines()[0], row[3].splitlines()[0]) == ("at most 0.1 m", "* at most 0.05 m")
    assert "las-version" in [row[0] for row in sheet_rows("d.xlsx", "Conflicts")]


def test_the_shortlist_is_exported(run):
    run("standards geobc --need rmse_z=0.1 --out p.xlsx")
    assert [row[0] for row in sheet_rows("p.xlsx", "Profiles")[3:]] == ["geobc:ql2", "geobc:ql1"]


def test_a_users_text_stays_text(run, tmp_path):
    write_rule_set(tmp_path, "own", rule("a", "swaths.overlap", at_least=10, title="=1+1 [red]"))
    assert "=1+1 [red]" in run("show own.yaml --out r.xlsx")
    cell = openpyxl.load_workbook("r.xlsx")["Requirements"]["C5"]
    assert (cell.value, cell.data_type) == ("=1+1 [red]", "s")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("show nrcan densty", "Did you mean 'density'?"),
        ("show nrcan --out annex.pdf", ".xlsx"),
        ("standards --need anpd", "NAME=VALUE"),
        ("standards --out p.xlsx", "--need"),
        ("init", "No standard is selected"),
        ("form", "select a standard"),
        ("lint absent.yaml", "no such file"),
        ("lint nrcam", "Did you mean 'nrcan'?"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(run, tmp_path, line, said):
    assert said in run(line, status=2)
    assert list(tmp_path.iterdir()) == []


def test_lint_exits_with_1_on_faults(run):
    Path("broken.yaml").write_text("id: [")
    assert "broken.yaml, line" in run("lint broken.yaml", status=1)


@pytest.mark.parametrize(("command", "name"), [("init", "project.yaml"), ("form", "form.xlsx")])
def test_a_persons_file_is_never_replaced(run, command, name):
    Path(name).write_text("mine")
    assert "exists" in run(f"{command} -s nrcan", status=2)
    assert Path(name).read_text() == "mine"


def test_the_open_terms_of_a_new_project_file_can_be_filled_in(run):
    run("init 'Relevé #1' -s bis:ql1 --set rmse_r=30cm")
    file = Path("Relevé #1/project.yaml")
    text = file.read_text(encoding="utf-8")
    for name, value in (("bis.anpd", "4"), ("wind_speed", "9")):
        text = text.replace(f"# {name}: VALUE", f"{name}: {value}")
    file.write_text(text, encoding="utf-8")
    project = read_project(file)
    (terms,) = terms_of(project)
    assert (project.name, project.standards) == ("Relevé #1", [f"bis@{terms.rule_set.version}:ql1"])
    assert [terms.value(name) for name in ("anpd", "rmse_r", "wind_speed")] == [4, 0.3, 9]
    assert not {"anpd", "rmse_r", "tile_size"} & {term.name for term in specify([terms])[0].open_terms}


def test_no_heavy_library_is_imported_without_need():
    script = """
import sys
from lidarcheck.checker.cli import app
for line in ("standards --need anpd=8", "show nrcan", "diff nrcan geobc", "lint geobc"):
    app(line.split(), standalone_mode=False)
sys.exit(", ".join({"numpy", "pandas", "openpyxl"} & set(sys.modules)) or None)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr


def test_a_limit_that_rests_on_the_area_says_so_and_can_be_worked_out(run):
    assert "follows from the delivery's area" in flowing(run("show nrcan checkpoint-count"))
    assert "at least 40" in run("show nrcan checkpoint-count --set area=1000")


def test_a_family_of_profiles_is_listed_and_none_is_recommended(run):
    assert "flood-high, flood-medium, flood-low" in flowing(run("show nrcan:flood", status=2))


def test_the_next_command_can_be_pasted(run):
    assert 'lidarcheck check "a job' in flowing(run("init 'a job' -s nrcan"))


@pytest.mark.parametrize(
    "line",
    [
        "standards",
        "standards geobc",
        "standards --need anpd=2",
        "show geobc:ql2",
        "diff geobc:ql2 nrcan",
        "init -s geobc:ql2",
        "evaluate values.yaml -s geobc:ql2 --format json",
    ],
)
def test_whoever_selects_geobc_is_told_of_its_later_editions(run, line):
    Path("values.yaml").write_text("density: 1")
    assert "Later editions ask for more" in " ".join(run(line, status=int("evaluate" in line)).split())


def test_a_screen_is_shown_as_one(run):
    assert "(screen)" in run("show nrcan")
    assert "A screen: lidarcheck's own test" in " ".join(run("show nrcan withheld").split())
