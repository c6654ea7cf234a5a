"""Every file is accounted for, and nothing passes on what was not read."""

import errno
import io
import shutil
import struct
import zipfile
from pathlib import Path

import openpyxl
import pytest
import shapely

from lidarcheck.adapters.os_errors import refused
from lidarcheck.checker import check
from lidarcheck.checker.measure.files.unread_files import METRICS
from lidarcheck.reports.workbook import render
from lidarcheck.specs.catalogue import catalogue
from lidarcheck.specs.errors import InputError
from tests.deliveries import finding
from tests.layers import write_layer
from tests.planes import GRID, RULES, SIDE, SOUTH, WEST, write_checkpoints, write_cloud, write_dem
from tests.rule_sets import rule, write_rule_set

AREA = shapely.box(WEST, SOUTH, WEST + SIDE, SOUTH + SIDE)
MORE = (
    rule("header", "las.header_faults", at_most=0),
    rule("dem", "dem.rmse", {"cover": "open"}, at_most=0.1),
    rule("report", "deliverables.count", {"keywords": ["report"], "formats": ["txt"]}, at_least=1),
)


@pytest.fixture
def sent(tmp_path):
    write_cloud(tmp_path / "sent/tiles", GRID)
    write_checkpoints(tmp_path / "sent/checkpoints.csv", GRID)
    write_dem(tmp_path / "sent/dem/a.tif")
    (tmp_path / "sent/report.txt").write_text(REPORT)
    return tmp_path / "sent"


def run(sent, *lines):
    (project := sent.parent / "project.yaml").write_text("\n".join(["delivery: sent", *lines]))
    return check(project, write_rule_set(sent.parent, "own", *RULES, *MORE), workers=1, cache=False)


def unpassed(result):
    return {each.rule: each.verdict for each in result.standards[0].findings if each.verdict != "pass"}


def account(result, name):
    return next(file for file in result.delivered if file.name == name)


def test_every_file_has_a_line_in_the_result_and_the_workbook(sent):
    write_layer(sent / "aoi.shp", [AREA])
    write_layer(sent / "lakes.gpkg", [shapely.box(0, 0, 1, 1)])
    for name in ("Thumbs.db", "notes.abc"):
        (sent / name).write_text("text")
    result = run(sent)
    assert unpassed(result) == {}
    assert [file.name for file in result.delivered] == sorted(
        path.relative_to(sent).as_posix() for path in sent.rglob("*") if path.is_file()
    )
    assert all(file.taken_as or file.remark for file in result.delivered)
    uses = {"aoi.shp": "AOI", "aoi.dbf": "part of aoi.shp", "dem/a.tif": "DEM", "tiles/t_0.las": "points"}
    assert {name: account(result, name).taken_as for name in uses} == uses
    assert account(result, "lakes.gpkg").remark == "It lies off the data."
    sheet = openpyxl.load_workbook(io.BytesIO(render(result)))["Delivery"]
    assert {file.name for file in result.delivered} <= {cell.value for cell in sheet["A"]}


REPORT = """The lidar survey was flown in June, on twelve flight lines at 900 m above the ground. Two base
stations logged throughout, and each swath shares a third of its width with the next."""
ON_POINTS = "integrity area density rmse header"


@pytest.mark.parametrize(
    ("name", "content", "held"),
    [
        ("tiles/more.7z", b"7z", ON_POINTS),
        ("tiles/t_9.zlas", b"zLAS", ON_POINTS),
        ("tiles/t_9.laz.part", b"LASF", ON_POINTS),
        ("tiles/t_9.bin", bytes(12) + b"CXYZ", ON_POINTS),
        ("tiles/t_9.txt", b"524000.10 5450000.20 200.1\n" * 200_000, ON_POINTS),
        ("block 2.zip", b"PK\3\4 cut short", ON_POINTS),
        ("aoi.dwg", b"AC1032", "area density"),
        ("aoi.gpkg", b"SQLite format 3\0", "area density"),
        ("dem/b.bil", b"0", "dem"),
        ("checkpoints_2.xls", b"0", "rmse dem"),
        ("tiles/t_0.e57", b"ASTM-E57", ""),
        ("photos.rar", b"Rar!", ""),
        ("firmware.bin", b"0", ""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unread_file_holds_back_the_rules_that_it_bears_on(sent, name, content, held):
    (sent / name).write_bytes(content)
    result = run(sent)
    assert unpassed(result) == dict.fromkeys(held.split(), "review")
    assert account(result, name).taken_as is None
    assert any(name in note for note in result.notes) == bool(held)
    if name == "tiles/more.7z":
        assert unpassed(run(sent, "ignore: '*.7z'")) == {}


def test_what_the_buyer_named_is_not_held_back_by_the_rest(sent):
    (sent / "old.7z").write_bytes(b"7z")
    assert unpassed(run(sent, "points: sent/tiles")) == {}
    (sent / "tiles/more.7z").write_bytes(b"7z")
    result = check(sent / "tiles", write_rule_set(sent.parent, "own", *RULES), workers=1)
    assert finding(result, "density").verdict == "review"


def test_a_dem_tile_in_a_zip_is_named(sent):
    with zipfile.ZipFile(sent / "dem/b.zip", "w") as archive:
        archive.write(sent / "dem/a.tif", "b.tif")
    result = run(sent)
    assert (unpassed(result), account(result, "dem/b.zip/b.tif").bears_on) == ({"dem": "review"}, ["dem"])


def test_a_hillshade_among_the_dems_tiles_is_no_height(sent):
    write_dem(sent / "dem/0_shade.tif", dtype="uint8", lift=-20)
    write_dem(sent / "dem/0_slope.tif", lift=-190)
    result = run(sent, "dem: sent/dem")
    assert finding(result, "dem").measured == pytest.approx(0.05, abs=0.002)
    assert [file.name for file in result.delivered if file.taken_as == "DEM"] == ["dem/a.tif"]


def test_the_layers_of_one_database_are_several_inputs(sent):
    layers = {"Project_Area": AREA, "Lakes": AREA.buffer(-25), "Breaklines": AREA.buffer(-25), "Lots": AREA}
    for name, shape in layers.items():
        write_layer(sent / "job.gdb", [shape], layer=name)
    result = run(sent)
    assert {item.role for item in result.inputs if "job.gdb" in item.path} == {"aoi", "water", "breaklines"}
    assert finding(result, "area").measured == pytest.approx(0.0036)


@pytest.mark.parametrize(
    ("name", "held"), [("tiles/t_0.las", ON_POINTS), ("report.txt", "report"), ("dem/a.tif", "dem report")]
)
@pytest.mark.parametrize("code", [errno.EACCES, errno.ENOENT])
def test_a_file_that_this_machine_cannot_open_fails_nothing(sent, monkeypatch, name, held, code):
    def locked(path, *arguments, **options):
        if path == sent / name:
            raise OSError(code, "The process cannot access the file")
        return opening(path, *arguments, **options)

    opening = Path.open
    monkeypatch.setattr(Path, "open", locked)
    result = run(sent)
    assert set(unpassed(result)) == set(held.split())
    assert "fail" not in unpassed(result).values()
    assert "on this machine" in account(result, name).remark


def test_a_format_that_is_not_read_fails_nothing_and_damage_does(sent):
    data = bytearray((tile := sent / "tiles/t_0.las").read_bytes())
    with zipfile.ZipFile(sent / "tiles/t_0.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.write(tile, tile.name)
    tile.unlink()
    assert unpassed(run(sent)) == dict.fromkeys(ON_POINTS.split(), "review")
    struct.pack_into("<Q", data, 247, 10**6)
    tile.write_bytes(data)
    assert unpassed(run(sent))["integrity"] == "fail"


def test_a_whole_delivery_in_one_zip_is_measured_and_its_other_inputs_are_named(sent):
    write_layer(sent / "aoi.gpkg", [AREA])
    archive = shutil.make_archive(sent.parent / "all", "zip", sent)
    result = check(archive, write_rule_set(sent.parent, "own", *RULES), workers=1)
    density = finding(result, "density")
    assert (density.verdict, density.measured) == ("review", pytest.approx(4, abs=0.1))
    assert "Unzip it" in account(result, "all.zip/report.txt").remark
    held = {file.name: file.bears_on for file in result.delivered if file.bears_on}
    assert held == {
        "all.zip/aoi.gpkg": ["aoi"],
        "all.zip/checkpoints.csv": ["checkpoints"],
        "all.zip/dem/a.tif": ["dem"],
    }


def test_a_folder_of_other_formats_is_refused_by_their_names(tmp_path):
    (tmp_path / "a.zlas").write_bytes(b"zLAS")
    with pytest.raises(InputError, match="not read: Esri zLAS"):
        check(tmp_path, "nrcan:cql1")


def test_a_lost_file_under_a_long_path_is_told_so():
    error = refused(OSError(errno.ENOENT, "The system cannot find the path"), Path("a" * 200, "b" * 100))
    assert "path may be too long" in str(error)


def test_each_input_holds_back_metrics_that_exist():
    stale = [
        start
        for starts in METRICS.values()
        for start in starts
        if not any(n.startswith(start) for n in catalogue())
    ]
    assert stale == []
