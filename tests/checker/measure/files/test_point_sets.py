"""The same ground twice is measured once, and the parts of one cloud together."""

import shutil
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from lidarcheck.checker import check
from lidarcheck.specs.errors import InputError
from tests.deliveries import finding
from tests.planes import GRID, RULES, SEPARATION, write_checkpoints, write_cloud
from tests.rule_sets import rule, write_rule_set

ELLIPSOIDAL = replace(GRID, z=GRID.z - SEPARATION)


@pytest.fixture
def run(tmp_path):
    def run(*more, **project):
        lines = [f"{key}: '{value}'" for key, value in {"delivery": "sent", **project}.items()]
        (tmp_path / "project.yaml").write_text("\n".join(lines))
        return check(tmp_path / "project.yaml", write_rule_set(tmp_path, "own", *RULES, *more), workers=1)

    return run


def measured(result):
    return {file.name.rpartition("/")[0] for file in result.delivered if file.taken_as == "points"}


def assert_one_cloud(result, folders):
    assert measured(result) == set(folders.split())
    assert finding(result, "density").measured == pytest.approx(4, abs=0.1)
    assert finding(result, "density").verdict == "pass"


@pytest.mark.parametrize(
    ("crs", "tiles"), [("EPSG:3157", 2), ("EPSG:3157+6647", 3)], ids=["silent", "same header, other tiling"]
)
@pytest.mark.parametrize(("surveyed", "expected"), [(GRID, "b"), (ELLIPSOIDAL, "a")])
def test_the_checkpoints_choose_between_two_kinds_of_height(tmp_path, run, crs, tiles, surveyed, expected):
    write_cloud(tmp_path / "sent/a", ELLIPSOIDAL, crs, tiles, shuffled=True)
    write_cloud(tmp_path / "sent/b", GRID)
    write_checkpoints(tmp_path / "sent/checkpoints.csv", surveyed)
    result = run()
    assert_one_cloud(result, expected)
    assert finding(result, "rmse").measured == pytest.approx(0.05, abs=0.002)
    assert any("matches the checkpoints" in note for note in result.notes)


def test_names_choose_within_one_folder_and_a_setting_overrules(tmp_path, run):
    write_cloud(tmp_path / "sent", ELLIPSOIDAL, "EPSG:3157", name="t_ELL")
    write_cloud(tmp_path / "sent", GRID, "EPSG:3157", name="t_MSL")
    for setting, word in (
        ({}, "MSL"),
        ({"point_set": "ellipsoidal"}, "ELL"),
        ({"point_set": "*_ELL*"}, "ELL"),
    ):
        result = run(**setting)
        assert {file.name[2:5] for file in result.delivered if file.taken_as == "points"} == {word}
    assert sum(file.taken_as == "points" for file in run(point_set="all").delivered) == 8
    with pytest.raises(InputError, match="no point file fits 'final'"):
        run(point_set="final")


def test_the_standard_chooses_its_datum_and_judges_that_set_alone(tmp_path, run):
    write_cloud(tmp_path / "sent/a", GRID)
    write_cloud(tmp_path / "sent/b", replace(GRID, z=GRID.z + 0.2), "EPSG:3157+5713")
    for datum, folder in (("CGVD2013", "a"), ("CGVD28", "b")):
        result = run(rule("datum", "crs.vertical_datum", one_of=[datum]))
        assert_one_cloud(result, folder)
        assert finding(result, "datum").verdict == "pass"


def test_the_luckier_of_two_near_sets_is_not_passed(tmp_path, run):
    write_cloud(tmp_path / "sent/a", replace(GRID, z=GRID.z + 0.3))
    write_cloud(tmp_path / "sent/b", GRID)
    write_checkpoints(tmp_path / "sent/checkpoints.csv", GRID)
    assert finding(run(), "density").verdict == "review"
    assert finding(run(point_set="b"), "rmse").verdict == "pass"


def test_normalised_heights_are_known_by_their_ground(tmp_path, run):
    write_cloud(tmp_path / "sent/a", replace(GRID, z=5.0 * (GRID.classification != 2)))
    write_cloud(tmp_path / "sent/b", GRID)
    assert_one_cloud(run(), "b")


def test_a_set_that_lacks_a_tile_passes_nothing(tmp_path, run):
    write_cloud(tmp_path / "sent/ellipsoidal", ELLIPSOIDAL, "EPSG:3157")
    write_cloud(tmp_path / "sent/orthometric", GRID)[0].unlink()
    result = run()
    assert (measured(result), finding(result, "density").verdict) == ({"orthometric"}, "review")


@pytest.mark.parametrize("names", ["ground offground", "ground unclassified", "a unclassified", "a b"])
def test_ground_and_the_rest_are_one_cloud(tmp_path, run, names):
    for name, part in zip(names.split(), (GRID.classification == 2, GRID.classification != 2), strict=True):
        write_cloud(tmp_path / "sent" / name, GRID.select(part))
    assert_one_cloud(run(), names)


@pytest.mark.parametrize(
    ("folder", "again"),
    [
        ("a", GRID.select(GRID.classification == 2)),
        ("a", replace(GRID, classification=np.zeros_like(GRID.classification))),
        ("key points", replace(GRID.select(np.arange(0, 9000, 300)), x=GRID.x[:30] + 0.2)),
        ("z", GRID),
    ],
    ids=["ground", "without classes", "interpolated key points", "copy"],
)
def test_what_the_tiles_hold_already_is_not_counted_again(tmp_path, run, folder, again):
    write_cloud(tmp_path / "sent/tiles", GRID)
    write_cloud(tmp_path / "sent" / folder, again, tiles=3, name="other")
    assert_one_cloud(run(), "tiles")


def test_two_classifications_leave_the_choice_to_the_buyer(tmp_path, run):
    write_cloud(tmp_path / "sent/a", GRID)
    write_cloud(tmp_path / "sent/b", replace(GRID, classification=np.roll(GRID.classification, 1)))
    assert finding(run(), "density").verdict == "review"
    assert_one_cloud(run(point_set="b"), "b")


def test_buffers_and_a_stray_copy_are_not_sets(tmp_path, run):
    write_cloud(tmp_path / "sent/a", GRID.select(GRID.x < GRID.x.min() + 35), tiles=1)
    write_cloud(tmp_path / "sent/b", GRID.select(GRID.x > GRID.x.min() + 25), tiles=1)
    assert measured(run()) == {"a", "b"}
    shutil.rmtree(tmp_path / "sent")
    tile = write_cloud(tmp_path / "sent/a", GRID)[0]
    (tmp_path / "sent/b").mkdir()
    shutil.copy(tile, tmp_path / "sent/b/stray.las")
    assert finding(run(rule("twice", "duplicates.count", at_most=0)), "twice").verdict == "fail"


def test_a_buffered_tile_on_another_datum_is_a_fault_and_not_a_set(tmp_path, run):
    write_cloud(tmp_path / "sent", GRID.select(GRID.x < GRID.x.min() + 35), tiles=1, name="a")
    write_cloud(tmp_path / "sent", GRID.select(GRID.x > GRID.x.min() + 25), "EPSG:3157+5713", 1, "b")
    assert finding(run(rule("datum", "crs.vertical_datum", one_of=["CGVD2013"])), "datum").verdict == "fail"


def test_the_same_points_in_degrees_are_not_a_second_area(tmp_path, run):
    write_cloud(tmp_path / "sent/b", GRID)
    write_cloud(tmp_path / "sent/a", ELLIPSOIDAL, "EPSG:4955")
    assert_one_cloud(run(), "b")


@pytest.mark.parametrize("keep", [False, True], ids=["zipped", "and unzipped too"])
def test_zipped_tiles_are_measured_once(tmp_path, run, keep):
    for tile in write_cloud(tmp_path / "sent/tiles", GRID)[:2]:
        with zipfile.ZipFile(tile.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(tile, tile.name)
        if not keep:
            tile.unlink()
    result = run()
    assert sum(file.taken_as == "points" for file in result.delivered) == 4
    assert finding(result, "area").measured == pytest.approx(0.0036, rel=0.04)
    assert finding(result, "density").measured == pytest.approx(4, abs=0.1)
