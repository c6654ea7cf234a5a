import errno
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from lidarcheck.reports import saving, second_process
from lidarcheck.reports.output import left_over, prepare, write_reports
from lidarcheck.reports.saving import save_folder
from lidarcheck.specs.errors import OutputError
from lidarcheck.specs.result import Result
from tests.reports.results import finding, full_result, result, standard, tile

SMALL = result(standard(finding()))


@pytest.fixture(autouse=True)
def spare(tmp_path_factory, monkeypatch):
    """Stands for the temporary folder and the home, where a result is rescued."""
    folder = tmp_path_factory.mktemp("spare")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(Path, "home", lambda: folder)
    return folder


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def sheets_of(path):
    with zipfile.ZipFile(path) as book:
        return {name: book.read(name) for name in book.namelist() if name.startswith("xl/")}


def test_a_second_process_makes_the_same_workbook(tmp_path, monkeypatch):
    alone = write_reports(full_result(), tmp_path / "alone", ["xlsx", "html"])
    monkeypatch.setattr("lidarcheck.reports.workbook.render", None)
    beside = write_reports(full_result(), tmp_path / "beside", ["xlsx", "html"], parallel=True)
    assert [path.name for path in beside] == ["result.json", "compliance.xlsx", "report.html"]
    assert sheets_of(beside[1]) == sheets_of(alone[1])


@pytest.mark.parametrize("fault", ["absent", "raise SystemExit(1)", "print('a greeting')"])
def test_the_workbook_is_made_here_when_the_second_process_fails(tmp_path, monkeypatch, fault):
    if fault == "absent":
        monkeypatch.setattr(sys, "executable", str(tmp_path / fault))
    monkeypatch.setattr(second_process, "_COMMAND", ["-c", fault])
    written = write_reports(SMALL, tmp_path, ["xlsx", "html"], parallel=True)
    assert "xl/workbook.xml" in sheets_of(written[1])


def test_result_json_comes_first_unasked_and_reads_back_equal(tmp_path):
    folder = tmp_path / "new" / "résultats"
    written = write_reports(full_result(), folder, ["xlsx"])
    assert written == [folder / "result.json", folder / "compliance.xlsx"]
    assert names(folder) == ["compliance.xlsx", "result.json"]
    assert Result.model_validate_json(written[0].read_bytes()) == full_result()
    assert '\n  "name": "Rivière' in written[0].read_text(encoding="utf-8")


def test_only_the_formats_asked_for_are_written_and_each_once(tmp_path):
    assert write_reports(SMALL, tmp_path, ["json", "json"]) == [tmp_path / "result.json"]


def test_an_undecodable_name_gives_json_that_a_strict_reader_takes(tmp_path):
    odd = result(standard(finding()), files=[tile("dossier\\\udce9.laz")])
    (path,) = write_reports(odd, tmp_path, [])
    assert Result.model_validate_json(path.read_bytes()).files[0].name == "dossier\\\\xe9.laz"


def test_reports_have_the_permissions_of_any_new_file(tmp_path):
    (ordinary := tmp_path / "ordinary").write_text("")
    modes = {path.stat().st_mode for path in write_reports(SMALL, tmp_path, ["xlsx"])}
    assert modes == {ordinary.stat().st_mode}


def test_a_workbook_left_open_loses_neither_the_run_nor_the_earlier_report(tmp_path, monkeypatch):
    (tmp_path / "compliance.xlsx").write_bytes(b"earlier")
    replace = Path.replace

    def as_on_windows(draft, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(
        OutputError,
        match=r"(?s)compliance\.xlsx.*Excel.*Close it.*earlier run.*saved as .*result\.json",
    ):
        write_reports(SMALL, tmp_path, ["xlsx"])
    assert (tmp_path / "compliance.xlsx").read_bytes() == b"earlier"
    assert json.loads((tmp_path / "result.json").read_bytes())["format"] == 2
    assert names(tmp_path) == ["compliance.xlsx", "result.json"]


def test_a_full_disk_leaves_the_earlier_files_whole_and_no_scraps(tmp_path, monkeypatch, spare):
    earlier = {path: path.read_bytes() for path in write_reports(SMALL, tmp_path, ["xlsx"])}

    def full(descriptor):
        if os.fstat(descriptor).st_size > 100:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(
        OutputError, match=r"(?s)result\.json: the disk is full.*xlsx: the disk is full.*anywhere else"
    ):
        write_reports(result(standard(finding()), name="Later"), tmp_path, ["xlsx"])
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == earlier
    assert names(spare) == []


@pytest.mark.parametrize("room", [0, 100], ids=["no byte fits", "the trial fits"])
def test_a_run_that_its_folder_cannot_take_is_saved_elsewhere(tmp_path, monkeypatch, spare, room):
    write = saving.write_through

    def full(path, content):
        if path.is_relative_to(tmp_path) and len(content) > room:
            raise OSError(errno.ENOSPC, "No space left on device")
        write(path, content)

    monkeypatch.setattr(saving, "write_through", full)
    with pytest.raises(OutputError, match="the disk is full") as refusal:
        write_reports(SMALL, tmp_path, [])
    (rescued,) = spare.glob("*/result.json")
    assert f'lidarcheck report "{rescued}"' in refusal.value.for_command_line()
    assert Result.model_validate_json(rescued.read_bytes()) == SMALL


def test_reports_of_an_earlier_run_beside_a_new_result_are_named(tmp_path):
    assert left_over(tmp_path, write_reports(SMALL, tmp_path, ["xlsx"])) == []
    assert left_over(tmp_path, write_reports(SMALL, tmp_path, ["json"])) == [tmp_path / "compliance.xlsx"]
    assert left_over(tmp_path, write_reports(SMALL, tmp_path, [], tmp_path / "result.json")) == []


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.endswith("-files")}


def test_a_folder_loses_the_layers_of_the_earlier_run_and_keeps_the_users_files(tmp_path):
    save_folder(tmp_path, {"a.tif": b"1", "b.tif": b"1"})
    (tmp_path / "map.qgz").write_bytes(b"mine")
    save_folder(tmp_path, {"a.tif": b"2"})
    assert contents(tmp_path) == {"a.tif": b"2", "map.qgz": b"mine"}


@pytest.mark.parametrize(("other", "words"), [("b.tif", "did not write"), ("a.gpkg-wal", "QGIS")])
def test_a_users_file_or_an_open_package_is_never_replaced(tmp_path, other, words):
    save_folder(tmp_path, {"a.gpkg": b"1"})
    (tmp_path / other).write_bytes(b"mine")
    with pytest.raises(OutputError, match=words):
        save_folder(tmp_path, {"a.gpkg": b"2", "b.tif": b"2"})
    assert contents(tmp_path) == {"a.gpkg": b"1", other: b"mine"}


def test_one_locked_layer_leaves_the_whole_folder_as_it_was(tmp_path, monkeypatch):
    save_folder(tmp_path, {"a.tif": b"1", "b.tif": b"1"})
    replace = Path.replace

    def as_on_windows(source, target):
        if source == tmp_path / "b.tif":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(PermissionError):
        save_folder(tmp_path, {"a.tif": b"2", "b.tif": b"2"})
    assert contents(tmp_path) == {"a.tif": b"1", "b.tif": b"1"}


def test_later_formats_are_tried_after_one_fails(tmp_path):
    (tmp_path / "result.json").mkdir()
    with pytest.raises(OutputError, match="a folder has that name"):
        write_reports(SMALL, tmp_path, ["xlsx"])
    assert (tmp_path / "compliance.xlsx").is_file()


def test_an_unknown_format_does_not_cost_the_result(tmp_path):
    with pytest.raises(OutputError, match="Did you mean 'xlsx'"):
        write_reports(SMALL, tmp_path, ["xls"])
    assert names(tmp_path) == ["result.json"]


def test_prepare_makes_the_folder_and_leaves_it_empty(tmp_path):
    prepare(tmp_path / "a" / "b")
    assert names(tmp_path / "a" / "b") == []


@pytest.mark.parametrize("folder", ["file", "file/below"])
def test_prepare_refuses_a_file_in_the_folders_place(tmp_path, folder):
    (tmp_path / "file").write_text("")
    with pytest.raises(OutputError, match=r"Cannot write to the folder .*file.*`folder`"):
        prepare(tmp_path / folder)


def test_the_terminal_and_json_do_without_the_slow_libraries():
    code = (
        "import sys, lidarcheck.reports.output, lidarcheck.reports.result_json, lidarcheck.reports.terminal;"
        "print({'openpyxl', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
