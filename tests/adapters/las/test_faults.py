import csv
import re
import struct
from contextlib import suppress

import laspy
import numpy as np
import pyproj
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lidarcheck.adapters.crs import describe
from lidarcheck.adapters.las import DecodedTotals, read_header, read_points, specification_faults
from lidarcheck.specs.errors import UnreadableFileError


def decoded(path, header):
    blocks = list(read_points(path, header))
    if not blocks:
        return DecodedTotals(0, (0,) * 16, None, None)
    (points,) = blocks
    xyz = np.column_stack([points.X, points.Y, points.Z]) * header.scales + header.offsets
    by_return = np.bincount(points.return_number, minlength=16)
    times = None if points.gps_time is None else (points.gps_time.min(), points.gps_time.max())
    bounds = tuple(xyz.min(axis=0)), tuple(xyz.max(axis=0))
    return DecodedTotals(len(points), tuple(by_return), *bounds, np.abs(points.scan_angle).max(), times)


WKT = laspy.VLR("LASF_Projection", 2112, "", pyproj.CRS(3157).to_wkt("WKT1_GDAL").encode() + b"\0")
KEYS = laspy.VLR("LASF_Projection", 34735, "", struct.pack("<8H", 1, 1, 0, 1, 3072, 0, 1, 3157))
WAVEFORMS = laspy.VLR("LASF_Spec", 100, "", bytes(26))


@pytest.fixture
def write_las(write_las):
    """With the records that the specification asks for, and scan angles that it allows."""

    def write(name="tile.las", point_format=6, version="1.4", count=200, vlrs=None, **options):
        needed = [WKT if point_format >= 6 else KEYS] + [WAVEFORMS] * (point_format in (4, 5, 9, 10))
        return write_las(
            name, point_format, version, count, needed if vlrs is None else vlrs, angle=7, **options
        )

    return write


def faults_of(path):
    header = read_header(path)
    return specification_faults(header, decoded(path, header))


@pytest.mark.parametrize(
    ("version", "point_format"), [("1.1", 1), ("1.2", 3), ("1.3", 5), ("1.4", 1), ("1.4", 10)]
)
@pytest.mark.parametrize("count", [0, 200])
def test_sound_file_has_no_fault(write_las, version, point_format, count):
    assert faults_of(write_las("a.laz", point_format, version, count)) == []


def test_las_15_has_its_own_header_size_bits_and_formats(write_las, as_las_15, patch):
    path = as_las_15(write_las())
    assert faults_of(patch(path, 6, "H", 0b1010001)) == []
    assert faults_of(patch(path, 6, "H", 0b1010000)) == [
        "The time offset bit is on without the GPS time type bit."
    ]
    assert faults_of(as_las_15(write_las(point_format=1))) == ["LAS 1.5 has no point format 1."]


@pytest.mark.parametrize(
    ("point_format", "position", "layout", "values", "fault"),
    [
        (6, 25, "B", [9], "There is no LAS 1.9"),
        (6, 94, "H", [374], "header size is 374"),
        (6, 94, "H", [376], "header size is 376"),
        (6, 96, "I", [10**6], "past the end"),
        (6, 100, "I", [3], "3 VLRs, but only 1"),
        (6, 235, "QI", [2**63, 1], "1 EVLRs, but only 0"),
        (6, 235, "Q", [5000], "start at byte 5,000, but the header counts none"),
        (6, 235, "QI", [5000, 1], "before the points end"),
        (6, 227, "Q", [5000], "Waveforms are said to start at byte 5,000, but the file holds none"),
        (6, 375, "H", [7], "reserved field"),
        (6, 105, "H", [29], "needs 30"),
        (6, 6, "H", [0], "WKT bit is off"),
        (6, 6, "H", [16 + 32], "reserves: 5"),
        (6, 6, "H", [16 + 4], "format 6 has none"),
        (9, 6, "H", [16 + 6], "both internal and external"),
        (9, 6, "H", [16 + 2], "start at byte 0"),
        (6, 90, "HH", [0, 0], "not set"),
        (6, 90, "HH", [400, 2020], "day 400 of year 2020"),
        (6, 90, "HH", [366, 2023], "day 366 of year 2023"),
        (6, 90, "HH", [12, 24], "day 12 of year 24"),
        (6, 26, "32s", [b"ALS50\0junk"], "stray bytes"),
        (6, 107, "I", [200], "legacy point count is 200, but point format 6 requires 0"),
        (1, 107, "I", [199], "199, but the 64-bit point count is 200"),
        (1, 111, "5I", [1, 2, 3, 4, 5], "legacy counts by return are 1, 2, 3, 4, 5"),
        (6, 247, "Q", [201], "201 points, but the file holds 200"),
        (6, 255 + 14 * 8, "Q", [999], "999 for return 15"),
        (6, 131, "d", [0], "X scale is 0"),
        (6, 171, "d", [float("inf")], "Z offset is inf"),
        (6, 179, "d", [float("nan")], "maximum X is nan"),
    ],
)
def test_planted_breach_is_named(write_las, patch, point_format, position, layout, values, fault):
    path = write_las(point_format=point_format)
    seen = decoded(path, read_header(path))
    faults = specification_faults(read_header(patch(path, position, layout, *values)), seen)
    assert any(fault in sentence for sentence in faults), faults


def test_leap_day_and_matching_legacy_count_are_sound(write_las, patch):
    assert faults_of(patch(patch(write_las(point_format=1), 90, "HH", 366, 2024), 107, "I", 200)) == []


@pytest.mark.parametrize(("steps", "count"), [(0.5, 0), (1, 0), (-1, 0), (1.1, 1), (-1.1, 1)])
def test_bounds_may_miss_by_one_step_either_way(write_las, patch, steps, count):
    path = write_las()
    header = read_header(path)
    assert len(faults_of(patch(path, 179, "d", header.maxs[0] + steps * header.scales[0]))) == count


@pytest.mark.parametrize(
    ("version", "point_format", "records", "bit", "fault"),
    [
        ("1.4", 6, [KEYS], 16, "no WKT, but point format 6"),
        ("1.4", 6, [laspy.VLR("LASF_Projection", 2112, "", b"\0")], 16, "no WKT"),
        ("1.4", 6, [WKT, KEYS], 16, "both as WKT and as GeoTIFF keys"),
        ("1.4", 6, [WKT, WKT], 16, "2 WKT records"),
        ("1.4", 1, [WKT, KEYS], 0, "both"),
        ("1.4", 1, [KEYS], 16, "WKT bit is on, but there is no WKT"),
        ("1.4", 1, [WKT], 0, "WKT bit is off, but there are no GeoTIFF keys"),
        ("1.4", 1, [WKT], 16, None),
        ("1.2", 1, [WKT], 0, "WKT alone, but LAS 1.2"),
        ("1.2", 1, [WKT, KEYS], 0, None),
        ("1.2", 1, [], 0, "no record of the CRS"),
        ("1.4", 9, [WKT], 16, "no waveform packet descriptor"),
    ],
)
def test_the_records_are_those_that_the_version_asks_for(
    write_las, patch, version, point_format, records, bit, fault
):
    faults = faults_of(patch(write_las("a.las", point_format, version, vlrs=records), 6, "H", bit))
    assert [fault in sentence for sentence in faults] == [True] * bool(fault)


@pytest.mark.parametrize(
    ("point_format", "position", "layout", "limit"), [(1, 16, "b", -90), (6, 18, "h", 30_000)]
)
def test_scan_angles_stay_within_their_range(write_las, patch, point_format, position, layout, limit):
    path = write_las(point_format=point_format)
    first = read_header(path).points_start + position
    assert faults_of(patch(path, first, layout, limit)) == []
    (fault,) = faults_of(patch(path, first, layout, limit + np.sign(limit)))
    assert "Scan angles reach" in fault


def test_extra_bytes_that_the_points_lack_are_a_fault(write_las, patch):
    path = write_las(extra=3)
    assert faults_of(path) == []
    (record,) = (record for record in read_header(path).records if record.record_id == 4)
    assert faults_of(patch(path, record.start + 2, "B", 10)) == [
        "The Extra Bytes record describes 8 bytes, but each point has 3."
    ]


def test_the_time_fields_of_las_15(write_las, as_las_15, patch):
    path = as_las_15(write_las(), time_offset=1300)
    assert faults_of(path) == ["The time offset is 1300, but the time offset bit is off."]
    assert faults_of(patch(patch(path, 6, "H", 0b1010001), 375, "dd", 3e8 + 0.199, 3e8)) == []
    assert len(faults_of(patch(path, 375, "dd", 3e8, 3e8 + 0.199))) == 2


@pytest.mark.parametrize("name", ["a.las", "a.laz"])
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(changes=st.dictionaries(st.integers(4, 560), st.sampled_from([0, 1, 127, 255]), max_size=6))
def test_corrupt_bytes_give_findings_and_never_a_crash(write_las, patch, name, changes):
    path = write_las(name, count=20)
    for position, value in changes.items():
        patch(path, position, "B", value)
    header = read_header(path)
    assert all(fault.endswith(".") for fault in specification_faults(header, None))
    with suppress(UnreadableFileError):
        assert decoded(path, header).count == header.point_count == 20


def test_verdicts_agree_with_the_independent_validator(samples):
    folder = samples / "las-validation"
    report = (folder / "validate.xml").read_text()
    verdicts = dict(re.findall(r"<name>(\S+\.las)</name>.*?<summary>\s*(\w+)", report, re.DOTALL))
    assert sorted(verdicts.values()) == ["fail"] * 8 + ["warning"] * 2
    for name, verdict in verdicts.items():
        try:
            fails = bool(faults_of(folder / name))
        except UnreadableFileError:
            fails = True
        assert fails == (verdict == "fail"), name


def test_every_real_file_agrees_with_its_listing(samples):
    with (samples / "SOURCES.tsv").open(encoding="utf-8") as listing:
        rows = [
            row for row in csv.DictReader(listing, delimiter="\t") if row["file"].endswith((".las", ".laz"))
        ]
    assert rows
    for row in rows:
        path, notes = samples / row["file"], row["notes"]
        header = read_header(path)
        stated = header.version, str(header.point_format), str(header.point_count), header.copc
        assert stated == (row["version"], row["format"], row["points"], "COPC" in notes), path
        if "FAILS" not in notes:
            assert row["crs"] != "none" or describe(header.crs_records).state == "absent", path
        try:
            faults = " ".join(faults_of(path))
        except UnreadableFileError:
            assert "FAILS" in notes or "points read" in notes, path
            continue
        assert "points read" not in notes, path
        assert ("but the points'" in faults) == ("bounds differ" in notes), path
        assert ("for return" in faults) == ("by-return counts differ" in notes), path
        assert ("requires 0" in faults) == ("legacy count non-zero" in notes), path
        assert ("WKT bit is off, but point" in faults) == ("WKT bit off" in notes), path
