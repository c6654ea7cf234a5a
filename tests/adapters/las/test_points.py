import dataclasses
import struct

import laspy
import lazrs
import numpy as np
import pytest

from lidarcheck.adapters.las import Points, read_header, read_points
from lidarcheck.specs.errors import UnreadableFileError

FIELDS = [field.name for field in dataclasses.fields(Points)]
LASPY_NAMES = {
    "source_id": "point_source_id",
    "scan_direction": "scan_direction_flag",
    "channel": "scanner_channel",
}


def read_all(path, **options):
    blocks = list(read_points(path, read_header(path), **options))
    present = [name for name in FIELDS if blocks and getattr(blocks[0], name) is not None]
    return {name: np.concatenate([getattr(block, name) for block in blocks]) for name in present}


def assert_same_as_laspy(found, path):
    las = laspy.read(path)
    dimensions = set(las.point_format.dimension_names)
    assert ("gps_time" in found) == ("gps_time" in dimensions)
    for name, values in found.items():
        theirs = LASPY_NAMES.get(name, name)
        if name == "scan_angle":
            degrees = las.scan_angle * 0.006 if name in dimensions else las.scan_angle_rank
            np.testing.assert_allclose(values, degrees, rtol=1e-6)
        else:
            np.testing.assert_array_equal(values, np.array(las[theirs]) if theirs in dimensions else 0, name)


def table_position(path):
    return struct.unpack_from("<q", path.read_bytes(), read_header(path).points_start)[0]


@pytest.mark.parametrize("suffix", ["las", "laz"])
@pytest.mark.parametrize("point_format", range(11))
def test_every_field_of_every_format_agrees_with_laspy(write_las, point_format, suffix):
    found = read_all(write_las(f"a.{suffix}", point_format, extra=3), chunk_size=64)
    assert_same_as_laspy(found, write_las("truth.las", point_format, extra=3))


@pytest.mark.parametrize(("point_format", "chunk_size"), [(1, 70_000), (7, 200_000)])
def test_parallel_decoding_gives_the_same_points(write_las, point_format, chunk_size):
    found = read_all(write_las("a.laz", point_format, count=100_100), chunk_size=chunk_size, parallel=True)
    assert_same_as_laspy(found, write_las("truth.las", point_format, count=100_100))


@pytest.mark.parametrize("point_format", [1, 6])
def test_fields_are_plain_arrays(write_las, point_format):
    path = write_las(point_format=point_format, count=5)
    blocks = list(read_points(path, read_header(path), chunk_size=2))
    assert [len(block) for block in blocks] == [2, 2, 1]
    assert all(type(getattr(blocks[0], name)) is np.ndarray for name in FIELDS)
    kinds = "i4 i4 i4 u2 u1 u1 u1 u1 u2 f4 f8 ? ? ? ? ? ?"
    assert [getattr(blocks[0], name).dtype for name in FIELDS] == [np.dtype(kind) for kind in kinds.split()]


def test_scan_angle_on_a_limit_stays_on_it(write_las, patch):
    path = write_las(count=1)
    assert read_all(patch(path, read_header(path).points_start + 18, "h", -5000))["scan_angle"][0] == -30


def test_offset_time_of_las_15_becomes_adjusted_time(write_las, patch, as_las_15):
    path = patch(as_las_15(write_las(), time_offset=1100), 6, "H", 0b1010001)
    assert read_all(path)["gps_time"][0] == 4e8


@pytest.mark.parametrize("name", ["a.las", "a.laz"])
@pytest.mark.parametrize("point_format", [1, 6])
def test_empty_tile_gives_no_points(write_las, name, point_format):
    assert read_all(write_las(name, point_format, count=0)) == {}


@pytest.mark.parametrize("name", ["a.las", "a.laz"])
def test_evlrs_are_not_taken_for_points(write_las, name):
    assert len(read_all(write_las(name, evlrs=[laspy.VLR("vendor", 1, "", bytes(500))]))["X"]) == 200


@pytest.mark.parametrize("name", ["a.las", "a.laz"])
@pytest.mark.parametrize("point_format", [1, 8])
@pytest.mark.parametrize("lost", [1, 10, 40, 3000])
def test_cut_file_is_unreadable(write_las, name, point_format, lost):
    path = write_las(name, point_format)
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(UnreadableFileError, match="Copy the file again"):
        read_all(path)


@pytest.mark.parametrize("name", ["a.las", "a.laz"])
@pytest.mark.parametrize("point_format", [1, 6])
@pytest.mark.parametrize("claimed", [0, 199, 201, 4_000_000_000, 2**64 - 1])
@pytest.mark.parametrize("parallel", [False, True])
def test_wrong_count_is_unreadable(write_las, patch, name, point_format, claimed, parallel):
    path = write_las(name, point_format)
    patch(patch(path, 107, "I", 0), 247, "Q", claimed)
    with pytest.raises(UnreadableFileError, match="header"):
        read_all(path, parallel=parallel)


@pytest.mark.parametrize(
    ("position", "layout", "value", "cause"),
    [
        (104, "B", 14, "format 14 does not exist"),
        (104, "B", 128 + 6, "LASzip record"),
        (105, "H", 29, "too short"),
        (105, "H", 0, "too short"),
        (96, "I", 300, "inside the header"),
        (131, "d", 0, "scales"),
        (139, "d", float("nan"), "scales"),
        (147, "d", 1e305, "scales"),
        (155, "d", float("inf"), "offsets"),
    ],
)
def test_unusable_header_is_refused(write_las, patch, position, layout, value, cause):
    with pytest.raises(UnreadableFileError, match=cause):
        read_all(patch(write_las(), position, layout, value))


def test_huge_chunk_count_is_refused_before_it_is_allocated(write_las, patch):
    path = write_las("a.laz")
    with pytest.raises(UnreadableFileError, match="4,294,967,295 chunks"):
        read_all(patch(path, table_position(path) + 4, "I", 2**32 - 1))


@pytest.mark.parametrize("layer", [0, 9], ids=["coordinates", "colours"])
def test_huge_layer_is_refused_before_it_is_allocated(write_las, patch, layer):
    path = write_las("a.laz", 7)
    lengths = read_header(path).points_start + 8 + 36 + 4
    with pytest.raises(UnreadableFileError, match="disagrees with the chunk table"):
        read_all(patch(path, lengths + 4 * layer, "I", 2**32 - 1))


def test_chunk_table_of_a_streaming_writer_is_found_at_the_end(write_las, patch):
    path = write_las("a.laz")
    path.write_bytes(path.read_bytes() + struct.pack("<q", table_position(path)))
    assert len(read_all(patch(path, read_header(path).points_start, "q", -1))["X"]) == 200


def test_panic_in_lazrs_is_a_finding_but_an_interrupt_is_not(write_las, monkeypatch):
    path = write_las("a.laz")
    panic = type("PanicException", (BaseException,), {})
    for raised, expected in ((panic, UnreadableFileError), (KeyboardInterrupt, KeyboardInterrupt)):

        def fail(*_, raised=raised):
            raise raised

        monkeypatch.setattr(lazrs, "LasZipDecompressor", fail)
        with pytest.raises(expected):
            read_all(path)


def test_file_that_changes_after_its_header_was_read_is_unreadable(write_las):
    path = write_las()
    header = read_header(path)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(UnreadableFileError, match="became shorter"):
        list(read_points(path, header))
    path.unlink()
    with pytest.raises(UnreadableFileError, match="cannot be read on this machine"):
        list(read_points(path, header))


@pytest.mark.parametrize(
    "name",
    [
        "las-formats/1.0_1.las",
        "las-oddities/append-bug.laz",
        "las-oddities/fullwave.laz",
        "las-oddities/fwf.laz",
        "las-oddities/simple1_3.las",
        "las-oddities/simple_with_page.copc.laz",
        "las-oddities/unregistered_extra_bytes.las",
    ],
)
def test_odd_real_files_agree_with_laspy(samples, name):
    found = read_all(samples / name, parallel=True)
    assert len(found["X"]) == read_header(samples / name).point_count
    assert_same_as_laspy(found, samples / name)
