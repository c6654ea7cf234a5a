import dataclasses
import json
import pickle

import laspy
import pytest
from pyproj import CRS

from lidarcheck.adapters.crs import describe
from lidarcheck.adapters.las import read_header, read_points, specification_faults
from lidarcheck.specs.errors import UnreadableFileError

WKT = CRS("EPSG:3157+6647").to_wkt("WKT1_GDAL").encode() + b"\0"


def test_values_are_given_untidied(write_las, patch):
    path = write_las()
    patch(path, 90, "HH", 400, 2023)
    patch(path, 107, "I", 7)
    patch(path, 179, "6d", 2, 1, 4, 3, 6, 5)
    header = read_header(path)
    assert (header.created, header.legacy_count, header.point_count) == ((2023, 400), 7, 200)
    assert (header.mins, header.maxs) == ((1, 3, 5), (2, 4, 6))
    assert (header.version, header.point_format, header.file_size) == ("1.4", 6, path.stat().st_size)


def test_header_is_plain_data(write_las):
    header = read_header(write_las("a.laz", vlrs=[laspy.VLR("LASF_Projection", 2112, "", WKT)]))
    assert pickle.loads(pickle.dumps(header)) == header
    assert json.loads(json.dumps(dataclasses.asdict(header)))["compressed"] is True


@pytest.mark.parametrize(
    ("keep", "cause"), [(0, "empty"), (3, "LASF"), (100, "inside its header"), (374, "inside its header")]
)
def test_file_without_a_whole_header_is_unreadable(write_las, keep, cause):
    path = write_las()
    path.write_bytes(path.read_bytes()[:keep])
    with pytest.raises(UnreadableFileError, match=cause) as refusal:
        read_header(path)
    assert path.name not in str(refusal.value)


def test_vanished_file_and_folder_are_unreadable(tmp_path):
    with pytest.raises(UnreadableFileError, match="cannot be read on this machine"):
        read_header(tmp_path / "gone.las")
    with pytest.raises(UnreadableFileError, match="cannot be read"):
        read_header(tmp_path)


@pytest.mark.parametrize("name", ["TILE.LAZ", "tile.copc.laz", "relevé 1.las"])
def test_compression_is_told_by_content_not_by_name(write_las, tmp_path, name):
    path = write_las("a.laz").rename(tmp_path / name)
    header = read_header(path)
    assert (header.compressed, header.copc) == (True, False)
    assert sum(map(len, read_points(path, header))) == 200


def test_latin_1_text_is_read_and_reported(write_las, patch):
    header = read_header(patch(write_las(), 58, "32s", "Géomatique".encode("latin-1")))
    assert header.software == "Géomatique"
    assert "The generating software 'Géomatique' is not ASCII." in specification_faults(header, None)


@pytest.mark.parametrize(
    ("place", "user_id", "official"),
    [("vlrs", "LASF_Projection", True), ("evlrs", "LASF_Projection", True), ("vlrs", "liblas", False)],
)
def test_wkt_is_found_wherever_it_is_kept(write_las, place, user_id, official):
    records = read_header(write_las(**{place: [laspy.VLR(user_id, 2112, "", WKT)]})).crs_records
    assert records.wkts[0].extended == (place == "evlrs")
    assert (describe(records).vertical_datum, describe(records).has_wkt) == ("CGVD2013", official)


@pytest.mark.parametrize(
    ("point_format", "bits", "expected"),
    [(9, 2, "internal"), (9, 4, "external"), (9, 0, "none"), (6, 4, "none")],
)
def test_waveform_storage(write_las, patch, point_format, bits, expected):
    assert read_header(patch(write_las(point_format=point_format), 6, "H", bits)).waveform == expected


def test_billions_of_records_are_not_followed(write_las, patch):
    path = write_las(count=0)
    path.write_bytes(path.read_bytes() + bytes(1_000_000))
    header = read_header(patch(path, 96, "II", 2**32 - 1, 2**32 - 1))
    assert len(header.records) == 10_000
    assert any("only 10,000 were read" in fault for fault in specification_faults(header, None))
