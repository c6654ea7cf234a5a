"""What other people's machines do, recreated on this one."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pyproj

from lidarcheck.checker.planning import new_project
from tests.planes import GRID, write_cloud, write_dem
from tests.rule_sets import rule, write_rule_set


def python(code, folder, **variables):
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout.strip()


def test_the_proj_data_of_postgis_spoils_no_raster(tmp_path):
    (old := tmp_path / "postgis").mkdir()
    with (
        closing(sqlite3.connect(shutil.copy(Path(pyproj.datadir.get_data_dir(), "proj.db"), old))) as data,
        data,
    ):
        data.execute("UPDATE metadata SET value = '0' WHERE key = 'DATABASE.LAYOUT.VERSION.MINOR'")
    write_cloud(tmp_path / "sent", GRID)
    write_dem(tmp_path / "sent/dem.tif")
    rules = (
        rule("crs", "raster.crs_faults", {"product": "dem"}, at_most=0),
        rule("a", "density.mean", at_least=1),
    )
    code = f"""
from lidarcheck.checker import check
print(check("sent", {str(write_rule_set(tmp_path, "own", *rules))!r}, workers=1).outcome)
"""
    assert python(code, tmp_path, PROJ_LIB=str(old)) == "conforms"


def test_empty_files_in_numbas_cache_are_made_again(tmp_path):
    (tmp_path / "loops.py").write_text(
        "from lidarcheck.checker.measure.core.kernels import compiled\n@compiled\ndef twice(x): return 2 * x"
    )
    code = "from loops import twice; print(twice(21), len(twice.stats.cache_hits))"
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert python(code, tmp_path, **cache) == "42 0"
    for pattern in ("*.nbi", "*.nbc"):
        (file,) = (tmp_path / "cache").rglob(pattern)
        file.write_bytes(b"")
        assert python(code, tmp_path, **cache) == "42 0"
    assert python(code, tmp_path, **cache) == "42 1"


def test_windows_leaves_patterns_to_us(tmp_path):
    (tmp_path / "nrcan").touch()
    code = """
import os, sys, types, typer.core
from lidarcheck.checker import cli
typer.core.os = types.SimpleNamespace(**{**vars(os), "name": "nt"})
sys.argv = ["lidarcheck", "show", "nrc*"]
try:
    cli.main()
except SystemExit as stop:
    print(stop.code)
"""
    assert python(code, tmp_path) == "2"


def test_init_keeps_a_path_on_another_drive(tmp_path, monkeypatch):
    def on_another_drive(*_):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    rules = write_rule_set(tmp_path, "own", rule("area", "area.size", at_least=0))
    monkeypatch.setattr(os.path, "relpath", on_another_drive)
    project, _, _ = new_project.start(tmp_path / "new", tmp_path / "project.yaml", [str(rules)], {})
    assert project.standards == [Path(rules).as_posix()]
