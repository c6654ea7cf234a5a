import os
import pickle
import sqlite3
from contextlib import closing
from itertools import pairwise

import numpy as np
import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import faults, write_tiles
from lidarcheck.checker.measure.core.regions import Region
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.measure.running import block_keys, codec, point_stores
from tests.deliveries import deliver, finding, request

pytestmark = pytest.mark.usefixtures("cache")


def cached(project, requests, **options):
    return measure_delivery(project, requests, 1, cache=True, **options)


def afresh(project, requests):
    return measure_delivery(project, requests, 1).measurements


def test_a_second_run_reads_no_points_and_gives_the_same(project, requests):
    first, second = cached(project, requests), cached(project, requests)
    assert (first.files_decoded, second.files_decoded, second.squares_measured) == (8, 0, 0)
    assert second.measurements == first.measurements == afresh(project, requests)


def test_only_replaced_tiles_and_their_seams_are_measured_again(tmp_path, strip, project, requests):
    first = cached(project, requests)
    write_tiles(
        faults.duplicate(strip.select(strip.x < 540_599.9995), 4, seed=1), tmp_path / "tiles", tile=200
    )
    second = cached(project, requests)
    assert 0 < second.files_decoded <= 5  # with the neighbours that their seams reach
    assert 0 < second.squares_measured < 0.7 * first.squares_measured
    assert second.measurements == afresh(project, requests)
    assert second.measurements[requests[1]].value == 11


def test_analyses_that_share_their_entries_do_not_share_their_totals(tmp_path, strip):
    """Both buffers hold all the data, so that every square has one entry for the two."""
    project = deliver(tmp_path, strip, tile=200, aoi=shapely.Point(540_800, 5_520_000).buffer(2000))
    requests = [request("interswath.rmsd", cell=3, buffer=buffer) for buffer in (0, 100)]
    cached(project, requests)
    write_tiles(faults.duplicate(strip.select(strip.x >= 541_400), 4, seed=1), tmp_path / "tiles", tile=200)
    assert cached(project, requests).measurements == afresh(project, requests)


@pytest.mark.parametrize(
    ("other", "same"),
    [
        (shapely.box(0, 0, 500, 500) | shapely.box(2000, 0, 2100, 100), True),
        (shapely.box(0, 0, 500, 900), True),
        (shapely.box(0, 0, 501, 500), False),
        (shapely.box(500, 0, 1000, 500), False),
        (shapely.box(0, 0, 500, 500) - shapely.box(450, 150, 451, 151), False),
    ],
)
def test_a_region_is_keyed_by_its_ground_in_the_window_alone(other, same):
    window, region = (400, 100, 600, 300), Region(shapely.box(0, 0, 500, 500))
    assert (region.within_bounds(window) == Region(other).within_bounds(window)) is same


def test_a_region_that_holds_the_window_differs_from_one_that_misses_it():
    shapes = shapely.box(0, 0, 900, 900), shapely.box(0, 0, 9, 9), shapely.Polygon()
    holding, missing, empty = (Region(shape).within_bounds((400, 100, 600, 300)) for shape in shapes)
    assert holding != missing == empty


def test_a_change_that_keeps_size_and_date_is_noticed(tmp_path, project, requests):
    cached(project, requests)
    tile = min((tmp_path / "tiles").iterdir())
    before, data = tile.stat(), tile.read_bytes()
    tile.write_bytes(data[:-30] + data[-60:-30])
    os.utime(tile, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert cached(project, requests).measurements[requests[1]].value == 8


def test_a_stopped_run_resumes(project, requests):
    def stop(stage, done, total):
        if stage.endswith("pass 2") and done > total / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached(project, requests, progress=stop)
    resumed, whole = cached(project, requests), measure_delivery(project, requests, 1)
    assert resumed.files_decoded == 0
    assert 0 < resumed.squares_measured < whole.squares_measured
    assert resumed.measurements == whole.measurements


def test_another_limit_or_a_waiver_is_judged_without_measuring(tmp_path, project, monkeypatch):
    """Only the pictures of the defects that a tighter limit raises would read points."""
    inputs = "points: tiles\naoi: aoi.gpkg\nstandards: [nrcan]\n"
    (tmp_path / "project.yaml").write_text(inputs)
    assert finding(check(tmp_path / "project.yaml", workers=1), "interswath").verdict == "pass"
    monkeypatch.setattr("lidarcheck.checker.measure.core.store.Reader", None)
    terms = "set: {rmse_z: 0.05}\nwaivers: [{rule: duplicates, by: Contract manager, reason: Too few}]\n"
    (tmp_path / "project.yaml").write_text(inputs + terms)
    again = check(tmp_path / "project.yaml", workers=1)
    assert [finding(again, topic).verdict for topic in ("interswath", "duplicates")] == ["fail", "waived"]
    assert "error" not in {f.verdict for f in again.standards[0].findings}


def test_work_of_other_code_is_not_used(project, requests, monkeypatch):
    first = cached(project, requests)
    for module in (block_keys, point_stores):
        monkeypatch.setattr(module, "code_version", lambda: b"the next release")
    second = cached(project, requests)
    assert (second.files_decoded, second.squares_measured) == (first.files_decoded, first.squares_measured)


def swap_entries(cache):
    with closing(sqlite3.connect(cache / "partials.sqlite")) as database, database:
        rows = database.execute("SELECT key, seal, data FROM partials").fetchall()
        swapped = [(*other[1:], row[0]) for row, other in pairwise(rows)]
        database.executemany("UPDATE partials SET seal = ?, data = ? WHERE key = ?", swapped)


def spoil_database(cache):
    (cache / "partials.sqlite").write_bytes(b"no database" * 999)


def spoil_stores(cache):
    for path in (cache / "points").iterdir():
        data = path.read_bytes()
        path.write_bytes(data[:28] * 100 + data[2800:])


def remove_stores(cache):
    for path in (cache / "points").iterdir():
        path.unlink()


@pytest.mark.parametrize("spoil", [swap_entries, spoil_database, spoil_stores, remove_stores])
def test_a_damaged_cache_is_never_used(project, requests, cache, spoil, monkeypatch):
    monkeypatch.setenv("LIDARCHECK_CACHE_GB", "1")
    cached(project, requests[:1])
    spoil(cache)
    assert cached(project, requests).measurements == afresh(project, requests)


def test_a_disk_too_small_for_all_decoded_points_changes_no_figure(project, requests, monkeypatch):
    roomy = afresh(project, requests)
    monkeypatch.setenv("LIDARCHECK_WORK_GB", "0.001")
    tight = measure_delivery(project, requests, 1)
    assert tight.files_decoded > 8
    assert tight.measurements == roomy


def test_a_cache_that_cannot_be_written_is_noted_and_done_without(project, requests, cache):
    cache.write_text("a file is in the way")
    done = cached(project, requests[1:2])
    assert done.measurements[requests[1]].value == 7
    assert "LIDARCHECK_CACHE" in done.notes[0]


@pytest.mark.parametrize(
    "data",
    [
        b'["class", "subprocess", "Popen", "true"]\n',
        b'["array", 8, "|O", [1]]\n12345678',
        pickle.dumps(print),
    ],
)
def test_a_cache_entry_cannot_name_code_to_run(data):
    with pytest.raises(ValueError, match=r"."):
        codec.decode(data)


@pytest.mark.parametrize(
    "array",
    [
        np.arange(24.0).reshape(2, 3, 4)[:, ::2].T,
        np.array([(1, 2.5), (3, -4)], [("column", "<i4"), ("height", "<f8")]),
        np.empty((0, 3), np.int16),
        np.array(True),
    ],
)
def test_an_array_comes_back_as_it_was(array):
    back = codec.decode(codec.encode(array))
    assert (back.dtype, back.shape, back.tolist()) == (array.dtype, array.shape, array.tolist())
    assert back.flags.writeable
