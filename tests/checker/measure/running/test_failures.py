"""One bad file or one dead worker never costs the run, and never lets a rule pass."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from lidarcheck.checker import check
from lidarcheck.checker.measure.core.scanning import scan_file
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.measure.running import point_stores
from lidarcheck.checker.measure.running.workers import Workers
from tests.deliveries import finding

VICTIM = "tile_540400_5520000.las"


def assert_named_and_nothing_passes_without_it(result, verdict="fail"):
    integrity = finding(result, "file-integrity")
    assert (integrity.verdict, [place.name for place in integrity.places]) == (verdict, [VICTIM])
    assert [finding(result, t).verdict for t in ("las-version", "interswath")] == ["review", "review"]
    assert finding(result, "interswath").measured == pytest.approx(0.05, abs=0.005)
    assert finding(result, "duplicates").verdict == "fail"
    assert "error" not in {f.verdict for f in result.standards[0].findings}


@pytest.mark.parametrize("damage", [lambda data: data[:-1000], lambda data: b"", lambda data: data[100:]])
def test_a_damaged_tile(tmp_path, project, damage):
    tile = tmp_path / "tiles" / VICTIM
    tile.write_bytes(damage(tile.read_bytes()))
    assert_named_and_nothing_passes_without_it(check(project.points, "nrcan", workers=1))


@pytest.mark.usefixtures("cache")
@pytest.mark.parametrize("use_cache", [False, True])
def test_a_tile_that_vanishes_during_the_run(tmp_path, project, use_cache):
    def remove(*_):
        (tmp_path / "tiles" / VICTIM).unlink(missing_ok=True)

    result = check(project.points, "nrcan", workers=1, cache=use_cache, progress=remove)
    assert_named_and_nothing_passes_without_it(result, "review")


def test_a_tile_that_kills_its_worker_every_time(project, monkeypatch):
    def deadly(job):
        if job.name == "tile_540400_5520000.las":
            os.kill(os.getpid(), signal.SIGTERM)
        return scan_file(job)

    monkeypatch.setattr(point_stores, "scan_file", deadly)
    result = check(project.points, "nrcan", workers=2, cache=False)
    assert_named_and_nothing_passes_without_it(result, "review")


def test_a_worker_that_is_killed_once_changes_nothing(project, requests, monkeypatch):
    pools, killed = [], []
    monkeypatch.setattr(Workers, "__enter__", lambda pool: pools.append(pool) or pool)

    def kill_one(stage, done, _):
        if stage.endswith("pass 2") and done == 1:
            killed.append(next(iter(pools[0]._pool._processes)))
            psutil.Process(killed[0]).kill()

    disturbed = measure_delivery(project, requests, 2, kill_one)
    assert killed
    assert disturbed.measurements == measure_delivery(project, requests, 1).measurements


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize(
    ("name", "moment"),
    [("SIGINT", "workers start"), *((name, "points are read") for name in ("SIGINT", "SIGTERM", "SIGKILL"))],
)
def test_a_stopped_run_leaves_no_workers_and_no_report(tmp_path, project, name, moment):
    (scratch := tmp_path / "scratch").mkdir()
    options = ["-s", "nrcan", "-s", "bis:ql1", "--workers", "2", "--no-cache", "--out", tmp_path / "out"]
    run = psutil.Popen(
        [sys.executable, "-m", "lidarcheck.checker", "check", *project.points, *options],
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )

    def due():
        assert run.poll() is None, run.stderr.read()
        return len(run.children()) > 2 and (moment == "workers start" or list(scratch.rglob("*.points")))

    until(due)
    family = run.children(recursive=True)
    # A terminal sends Ctrl-C to every process of the group.
    (os.killpg if name == "SIGINT" else os.kill)(run.pid, getattr(signal, name))
    errors = run.communicate(timeout=120)[1]
    until(lambda: not any(map(alive, family)))
    assert not list((tmp_path / "out").iterdir())
    if name != "SIGKILL":
        assert run.returncode == 130
        assert "Traceback" not in errors
        assert not list(scratch.iterdir())


def test_a_delivery_is_only_read(tmp_path, project):
    def state():
        return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in tmp_path.rglob("*")}

    before = state()
    for path in [tmp_path, *before]:
        path.chmod(0o555)
    try:
        assert finding(check(tmp_path, "nrcan", workers=1), "duplicates").measured == 7
    finally:
        for path in [tmp_path, *before]:
            path.chmod(0o755)
    assert state() == before
