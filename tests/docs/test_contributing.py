"""The worked example of CONTRIBUTING.md, followed in a copy of the source."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lidarcheck.checker.demo import Flight, Scene, faults
from tests.deliveries import cloud, deliver

ROOT = Path(__file__).parents[2]
FILES = dict(re.findall(r"```\w+\n# (\S+)\n(.*?)```", (ROOT / "CONTRIBUTING.md").read_text("utf-8"), re.S))


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The folders as they are installed, under one name, with the example's files added."""
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "checker" / "public", folder / "lidarcheck")
    for name in ("adapters", "checker", "reports", "rules", "specs"):
        shutil.copytree(ROOT / name, folder / "lidarcheck" / name)
    (folder / "tests").mkdir()
    shutil.copy(ROOT / "tests" / "deliveries.py", folder / "tests")
    for name, text in FILES.items():
        path = folder / "lidarcheck" / name if name.startswith(("checker/", "specs/")) else folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return folder


def python(source, *arguments):
    environment = os.environ | {"PYTHONPATH": str(source)}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=source, env=environment, capture_output=True, encoding="utf-8")


def test_the_example_passes_its_own_test(source):
    (test,) = (name for name in FILES if name.startswith("tests/"))
    run = python(source, "-m", "pytest", "-q", test)
    assert "4 passed" in run.stdout, run.stdout + run.stderr


def test_the_example_rule_fails_a_thin_cell_and_names_it(source):
    scene = Scene(size=(100, 100))
    points = faults.thin(cloud(scene, Flight(swath_width=200)), scene.box(40, 40, 60, 60), keep=0.25)
    deliver(source / "delivery", points, aoi=scene.outline)
    run = python(source, "-m", "lidarcheck", "check", "delivery", "-s", "even-density.yaml", "--format=json")
    assert run.returncode == 1, run.stdout + run.stderr
    result = json.loads((source / "lidarcheck-out" / "result.json").read_bytes())
    (finding,) = result["standards"][0]["findings"]
    assert [place["name"] for place in finding["places"]] == ["Cell at 540050, 5520050"]


def test_the_files_and_folders_that_it_names_exist():
    named = re.findall(r"`([\w.]+/[\w./]*)`", (ROOT / "CONTRIBUTING.md").read_text("utf-8"))
    assert [name for name in named if "SUBJECT" not in name and not (ROOT / name).exists()] == []
