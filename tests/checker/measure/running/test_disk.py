"""What a run leaves on the disk, and what it may not take from another."""

import os
import stat
import time

import pytest
from typer.testing import CliRunner

from lidarcheck.checker.cli import app
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.measure.running import digesting, folders, upkeep
from lidarcheck.checker.measure.running.forecast import Forecast
from lidarcheck.specs.errors import OutputError

pytestmark = pytest.mark.usefixtures("cache")


def run(project, requests, progress=None):
    return measure_delivery(project, requests[1:2], 1, progress, cache=True)


def stores(cache):
    return list((cache / "points").iterdir())


def stop(stage, *_):
    if stage.startswith("Measuring"):
        raise KeyboardInterrupt


def test_a_finished_run_leaves_only_partial_results(project, requests, cache):
    run(project, requests)
    assert [path.name for path in cache.rglob("*") if path.is_file()] == ["partials.sqlite"]


def test_points_are_kept_up_to_the_size_that_is_asked_for(project, requests, cache, monkeypatch):
    monkeypatch.setenv("LIDARCHECK_CACHE_GB", "1")
    run(project, requests)
    whole = upkeep.usage_of(cache).points
    assert len(stores(cache)) == 8
    monkeypatch.setenv("LIDARCHECK_CACHE_GB", str(whole / 2e9))
    run(project, requests)
    assert whole / 4 < upkeep.usage_of(cache).points <= whole / 2


@pytest.mark.parametrize("value", ["lots", "-1", "nan"])
def test_a_size_that_is_none_is_refused_before_any_work(project, requests, monkeypatch, value):
    monkeypatch.setenv("LIDARCHECK_CACHE_GB", value)
    with pytest.raises(OutputError, match="LIDARCHECK_CACHE_GB must be"):
        run(project, requests, pytest.fail)


def test_the_points_of_a_stopped_run_wait_some_days_for_it(project, requests, cache):
    with pytest.raises(KeyboardInterrupt):
        run(project, requests, stop)
    with folders.work_folders(True, False) as other:
        other.prune([])
        assert len(stores(cache)) == 8
        for path in stores(cache):
            os.utime(path, (0, time.time() - folders.RESUMABLE_SECONDS - 60))
        other.prune([])
    assert not stores(cache)


def test_a_run_that_ends_leaves_the_points_that_another_is_reading(project, requests, cache):
    def overtake(stage, done, _):
        if stage.endswith("pass 1") and not done:
            run(project, requests)
            with pytest.raises(OutputError, match="in use by 1 check"):
                upkeep.clear(cache)

    slower = measure_delivery(project, requests[:1], 1, overtake, cache=True)
    assert slower.measurements == measure_delivery(project, requests[:1], 1).measurements
    assert not stores(cache)


def test_of_two_runs_that_end_together_the_second_removes_the_points(cache):
    with folders.work_folders(True, False) as first, folders.work_folders(True, False) as second:
        (store := first.stores / "tile.points").write_bytes(b"points")
        for work in (first, second):
            work.lease.need([store])
        first.prune([store])
        assert store.exists()
        second.prune([store])
        assert not store.exists()


def test_the_folder_of_a_dead_run_is_swept(cache):
    (dead := cache / "run-dead").mkdir(parents=True)
    folders.Lease(dead).close()
    with folders.work_folders(True, False):
        assert not dead.exists()


def test_the_command_shows_the_cache_and_clears_only_its_own_files(project, requests, cache):
    with pytest.raises(KeyboardInterrupt):
        run(project, requests, stop)
    (cache / "notes.txt").write_text("Someone else's")
    shown = CliRunner().invoke(app, ["cache"]).stdout
    assert str(cache) in shown.replace("\n", "")
    assert "MB" in next(line for line in shown.splitlines() if "Decoded points" in line)
    assert "Freed" in CliRunner().invoke(app, ["cache", "--clear"]).stdout
    assert [path.name for path in cache.rglob("*") if path.is_file()] == ["notes.txt"]
    assert run(project, requests).files_decoded == 8


def test_an_unchanged_file_is_not_digested_again(project, requests, monkeypatch):
    first = run(project, requests)
    hashed, sure = digesting._hashed, []
    monkeypatch.setattr(
        digesting, "_hashed", lambda path, with_sha256: sure.append(with_sha256) or hashed(path, with_sha256)
    )
    assert run(project, requests).files == first.files
    assert sure == [False] * 8


def test_a_change_is_noticed_where_the_file_system_shows_none(tmp_path, project, requests, monkeypatch):
    monkeypatch.setattr(digesting, "_key", os.fsencode)
    run(project, requests)
    tile = min((tmp_path / "tiles").iterdir())
    data = tile.read_bytes()
    tile.write_bytes(data[:-30] + data[-60:-30])
    assert run(project, requests).measurements[requests[1]].value == 8


@pytest.mark.skipif(os.name != "posix", reason="reads POSIX modes")
def test_a_cache_that_a_group_shares_is_open_to_it_throughout(cache):
    cache.mkdir()
    cache.chmod(0o2770)
    with folders.work_folders(True, shared=True) as work:
        modes = [stat.S_IMODE(folder.stat().st_mode) for folder in (work.stores, work.scratch)]
    assert modes == [0o2770, 0o3770]


def test_a_disk_that_is_too_small_is_announced_however_short_the_run(tmp_path):
    roomy, cramped = (Forecast(1_000_000, 2, tmp_path, room, 0) for room in (1e12, 1e6))
    assert (roomy.is_worth_saying, cramped.is_worth_saying) == (False, True)
    assert f"1.0 MB in {tmp_path}" in str(cramped)
    assert "decoded several times" in str(cramped)
