import csv
import re
from contextlib import suppress

import laspy
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lidarcheck.adapters.crs import describe
from lidarcheck.adapters.las import Decoded, read_header, read_points, specification_faults
from lidarcheck.specs.errors import UnreadableFileError


def decoded(path, header):
    blocks = list(read_points(path, header))
    if not blocks:
        return Decoded(0, (0,) * 16, None, None)
    (points,) = blocks
    xyz = np.column_stack([points.X, points.Y, points.Z]) * header.scales + header.offsets
    by_return = np.bincount(points.return_number, minlength=16)
    return Decoded(len(points), tuple(by_return), tuple(xyz.min(axis=0)), tuple(xyz.max(axis=0)))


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
        (6, 100, "I", [3], "3 VLRs, but only 0"),
        (6, 235, "QI", [2**63, 1], "1 EVLRs, but only 0"),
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


def test_second_wkt_record_is_a_fault(write_las):
    record = laspy.VLR("LASF_Projection", 2112, "", b"\0")
    assert faults_of(write_las(vlrs=[record], evlrs=[record])) == [
        "There are 2 WKT records, but only one is allowed."
    ]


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
        assert ("WKT bit is off" in faults) == ("WKT bit off" in notes), path
