"""Point files from other decades and other writers, and in zips."""

import struct
import zipfile

import laspy
import lazrs
import pytest

from lidarcheck.adapters import zipped
from lidarcheck.adapters.delivery import find_point_files
from lidarcheck.adapters.digests import digest
from lidarcheck.adapters.las import read_header, read_points
from lidarcheck.adapters.las.vlrs import matching
from lidarcheck.specs.errors import UnreadableFileError, UnsupportedFormatError


def heights(path):
    return [z for points in read_points(path, read_header(path)) for z in points.Z.tolist()]


def laszip_record(path):
    return matching(read_header(path).records, "laszip encoded", 22204)[0]


@pytest.mark.parametrize("filling", [b"\0", b"\xff"])
def test_padding_after_the_last_point_is_no_point(write_las, filling):
    path = write_las()
    expected, sound = heights(path), path.read_bytes()
    path.write_bytes(sound + filling * 512)
    assert heights(path) == expected
    path.write_bytes(sound + filling * 512 + sound[-30:])
    with pytest.raises(UnreadableFileError, match="counts 200 points"):
        heights(path)


def test_the_first_laszip_wrote_one_stream_with_no_table(write_las, patch):
    path = write_las("a.laz", 1, "1.2")
    expected, start, data = heights(path), read_header(path).points_start, path.read_bytes()
    (table,) = struct.unpack_from("<q", data, start)
    path.write_bytes(data[:start] + data[start + 8 : table])
    assert heights(patch(path, laszip_record(path).start, "H", 1)) == expected
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(UnreadableFileError, match="damaged"):
        heights(path)


def test_a_real_file_of_the_first_laszip_is_read(samples):
    path = samples / "las-oddities/simple-laszip-compressor-version-1.2r0.laz"
    assert heights(path) == laspy.read(samples / "las-oddities/simple1_1.las").Z.tolist()


def test_item_version_4_is_read_and_a_newer_one_is_not_called_damaged(write_las, patch):
    path = write_las("a.laz", 7)
    expected, items = heights(path), laszip_record(path).start + 34
    for item in range(2):
        patch(path, items + 6 * item + 4, "H", 4)
    with pytest.raises(lazrs.LazrsError):
        laspy.read(path, laz_backend=laspy.LazBackend.Lazrs)
    assert heights(path) == expected
    with pytest.raises(UnsupportedFormatError, match="item version 5, which is not read"):
        heights(patch(path, items + 4, "H", 5))


def pack(archive, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(archive, "w", method) as opened:
        for name, path in files.items():
            opened.writestr(name, path.read_bytes())
    return list(find_point_files([str(archive)]).values())


@pytest.mark.parametrize("name", ["a.las", "a.laz"])
@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_zipped_tile_is_the_tile_and_no_name_leads_out_of_the_zip(write_las, tmp_path, name, method):
    path = write_las(name, evlrs=[laspy.VLR("a", 1, "", b"b")])
    members = pack(tmp_path / "t.zip", {f"../../{name}": path, f"C:\\tiles\\{name}": path}, method)
    assert [member.is_relative_to(tmp_path / "t.zip") for member in members] == [True, True]
    for member in members:
        assert (read_header(member), heights(member)) == (read_header(path), heights(path))
        assert digest(member) == digest(path)


def test_a_damaged_zip_is_a_damaged_tile(write_las, tmp_path, patch):
    (member,) = pack(archive := tmp_path / "t.zip", {"a.las": write_las()}, zipfile.ZIP_STORED)
    with pytest.raises(UnreadableFileError, match="damaged"):
        digest(patch(archive, 2000, "Q", 1) / "a.las")
    archive.write_bytes(archive.read_bytes()[:3000])
    assert list(find_point_files([str(archive)]).values()) == [member]
    with pytest.raises(UnreadableFileError, match="cut short"):
        read_header(member)


def test_a_zip_past_the_limits_is_not_read_and_not_damaged(write_las, tmp_path, monkeypatch):
    with pytest.raises(UnsupportedFormatError, match="Deflate"):
        read_header(*pack(tmp_path / "a.zip", {"a.las": write_las()}, zipfile.ZIP_LZMA))
    monkeypatch.setattr(zipped, "_SMALL_BYTES", 1000)
    (path := write_las()).write_bytes(path.read_bytes() + bytes(10**7))
    with pytest.raises(UnsupportedFormatError, match="200 times"):
        read_header(*pack(tmp_path / "b.zip", {"a.las": path}))
