"""`import lidarcheck`, as a script uses it."""

import ast
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

import lidarcheck
import lidarcheck.checker
from lidarcheck import LidarcheckError, Project, Verdict
from lidarcheck.checker.projects import project_of
from tests.reports.results import full_result

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def result():
    return lidarcheck.evaluate({"nva-rmse": 0.12}, ["nrcan:cql1", "geobc:ql2", "geobc:ql5"])


def test_the_root_has_the_names_that_the_checker_has_and_more():
    assert all(getattr(lidarcheck, name) for name in lidarcheck.__all__)
    assert all(getattr(lidarcheck, n) is getattr(lidarcheck.checker, n) for n in lidarcheck.checker.__all__)
    with pytest.raises(AttributeError, match="chek"):
        _ = lidarcheck.chek


@pytest.mark.parametrize("module", ["lidarcheck", "lidarcheck.checker"])
def test_the_package_runs_as_a_command(module, tmp_path):
    said = subprocess.check_output([sys.executable, "-m", module, "--version"], text=True, cwd=tmp_path)
    assert said.split() == ["lidarcheck", lidarcheck.__version__] == ["lidarcheck", version("lidarcheck")]


def test_a_project_takes_path_objects_wherever_it_takes_paths():
    tiles = (Path(name) for name in "ab")
    made = Project(points=tiles, aoi=Path("c"), rasters={"dsm": Path("d")}, checkpoints={"file": Path("e")})
    assert made == Project(points=["a", "b"], aoi="c", rasters={"dsm": ["d"]}, checkpoints={"file": "e"})


def test_a_project_gets_the_defaults_of_a_project_file():
    project, file = project_of(Project(delivery="block-7"))
    assert (project.name, project.points, file) == ("block-7", ["block-7"], None)


def test_evaluate_takes_the_terms_of_a_project():
    project = Project(standards="nrcan:cql1", waivers=[{"rule": "density", "by": "A", "reason": "Snow"}])
    result = lidarcheck.evaluate({"density": 0.1}, project=project)
    assert result.finding("nrcan", "density").verdict is Verdict.WAIVED


def test_a_finding_is_found_by_rule_or_topic(result):
    for standard in result.standards:
        assert all(result.finding(standard.label, f.rule) is f for f in standard.findings)
    verdicts = [result.finding(name, "nva-rmse").verdict for name in ("nrcan", "nrcan@3.1", "geobc:ql5")]
    assert verdicts == ["fail", "fail", "pass"]


@pytest.mark.parametrize(
    ("standard", "rule", "said"),
    [
        ("nrcan", "void", r"^nrcan@3.1:cql1 has no rule.*Did you mean 'voids'"),
        ("bis", "voids", "no standard 'bis'. It has: nrcan@3.1:cql1"),
        ("geobc", "voids", "more than one standard"),
    ],
)
def test_an_unknown_or_ambiguous_name_is_explained(result, standard, rule, said):
    with pytest.raises(LidarcheckError, match=said) as refusal:
        result.finding(standard, rule)
    assert isinstance(refusal.value, KeyError)


def test_the_matrix_has_every_finding(result):
    matrix = result.to_dataframe()
    assert len(matrix) == sum(len(standard.findings) for standard in result.standards)
    row = matrix[(matrix.standard == "nrcan") & (matrix.topic == "nva-rmse")].iloc[0]
    assert (row.profile, row.verdict, row.measured, row.limit, row.unit) == ("cql1", "fail", 0.12, 0.1, "m")


def test_a_repr_fits_a_line_or_two():
    result = full_result()
    parts = [result, *result.standards, *result.standards[0].findings, *result.evidence.values()]
    assert max(len(show(part)) for part in parts for show in (repr, str)) < 220
    assert repr(Project(points="tiles")) == "Project(points=['tiles'])"


def test_reports_go_to_a_folder_named_in_text_and_load_again(result, tmp_path):
    assert lidarcheck.write_reports(result, str(tmp_path), "json") == [tmp_path / "result.json"]
    assert lidarcheck.load_result(str(tmp_path)) == result


@pytest.mark.parametrize(
    ("call", "argument", "flag"),
    [
        (lambda: lidarcheck.check("tiles"), "`standards`", "with -s"),
        (lambda: lidarcheck.check(ROOT / "examples", "nrcan", pictures=-1), "`pictures`", "--pictures"),
        (lambda: lidarcheck.check(Project(standards="nrcan")), "`points`", "`points`"),
    ],
)
def test_errors_name_arguments_and_the_command_line_names_flags(call, argument, flag):
    with pytest.raises(LidarcheckError, match=argument) as refusal:
        call()
    assert flag in refusal.value.for_command_line()


def test_no_error_below_the_commands_names_a_flag():
    """Planning serves only the commands."""
    sources = [path for top in ("adapters", "checker", "reports") for path in (ROOT / top).rglob("*.py")]
    flagged = []
    for path in sources:
        if not {"cli", "planning"} & set(path.relative_to(ROOT).parts):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "").endswith("Error"):
                    flagged += re.findall(r"[ '(]--?[a-z][a-z-]*\b", " ".join(map(ast.unparse, node.args)))
    assert flagged == []
