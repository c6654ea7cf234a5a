import struct

import numpy as np
import pytest
import shapely

from lidarcheck.adapters.trajectories import NotATrajectoryError, read_trajectory
from lidarcheck.specs.errors import InputError
from tests.layers import write_layer

ROWS = [(400_000 + step / 2, 49.8 + step / 1e4, -122.4, 950.0, -2.5 * step, 20.0) for step in range(6)]
NAMES = ("Time", "Latitude", "Longitude", "Altitude", "Roll", "Heading")


def written(folder, text, name="flight.txt", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return folder / name


def lines(separator, names=NAMES, rows=ROWS):
    return "".join(separator.join(map(str, row)) + "\n" for row in [names, *rows])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (lines("\t"), "utf-16"),
        (lines(","), "utf-8-sig"),
        ("Vol exporté\n\n" + lines(";").replace(".", ","), "cp1252"),
        ("# " + lines("   "), "utf-8"),
        (lines(",", NAMES[::-1], [row[::-1] for row in ROWS]), "utf-8"),
    ],
)
def test_text_is_read_in_any_encoding_separator_and_order(tmp_path, text, encoding):
    trajectory = read_trajectory(written(tmp_path, text, encoding=encoding))
    read = np.column_stack([trajectory.time, trajectory.y, trajectory.x, trajectory.height, trajectory.roll])
    assert read == pytest.approx(np.array(ROWS)[:, :5])


def test_xml_may_hold_its_fields_as_attributes(tmp_path):
    records = ("<p " + " ".join(f'{n}="{v}"' for n, v in zip(NAMES, row, strict=True)) + "/>" for row in ROWS)
    trajectory = read_trajectory(written(tmp_path, f"<sbet>{''.join(records)}</sbet>", "flight.xml"))
    assert (trajectory.records, trajectory.roll.min()) == (6, -12.5)


def test_a_small_roll_without_a_unit_is_read_as_radians_and_marked(tmp_path):
    rows = [(*row[:4], 0.4) for row in ROWS]
    trajectory = read_trajectory(written(tmp_path, lines(",", NAMES[:5], rows)))
    assert (trajectory.roll.max(), trajectory.roll_unit_known) == (pytest.approx(22.92, abs=0.01), False)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("flight.txt", "", "is empty"),
        ("flight.txt", lines(",").partition("\n")[2], "no header"),
        ("flight.txt", lines(",", rows=[]), "no rows of numbers"),
        ("flight.txt", lines(",", rows=ROWS[:1]), "no two records"),
        ("flight.xml", "<sbet><p><Time>1</Time>", "not valid XML"),
        ("flight.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        ("flight.out", "\x00\x01" * 500, "not an SBET"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, name, text, message):
    with pytest.raises(InputError, match=f"{name} .*{message}"):
        read_trajectory(written(tmp_path, text, name))


def test_a_real_sbet_is_read(samples):
    trajectory = read_trajectory(samples / "trajectory" / "sbet.out")
    assert (trajectory.records, trajectory.step) == (200, pytest.approx(0.005, abs=1e-5))
    assert (trajectory.y[0], trajectory.x[0]) == pytest.approx((37.7648, -119.0238), abs=1e-3)
    assert trajectory.height[0] == pytest.approx(6992, abs=1)


def test_real_text_on_a_grid_keeps_its_steepest_roll(samples):
    path = next((samples / "trajectory").glob("sbet_047*"))
    trajectory, table = read_trajectory(path), np.loadtxt(path, delimiter=",", skiprows=1)
    assert (trajectory.records, trajectory.geographic) == (len(table), False)
    assert trajectory.x[0] == pytest.approx(table[0, 2], abs=7)
    assert np.abs(trajectory.roll).max() == pytest.approx(np.abs(table[:, 4]).max())


def test_an_accuracy_file_is_told_from_a_trajectory(samples):
    with pytest.raises(NotATrajectoryError, match="smrmsg"):
        read_trajectory(samples / "trajectory" / "smrmsg.smrmsg")


def test_terrascans_binary_form_is_read(tmp_path):
    rows = [(300 + n / 2, 500_000 + 30 * n, 5_450_000, 900, 90, n - 3, 1) for n in range(8)]
    head = struct.pack("<8s4i", b"TSCANTRJ", 20010715, 1376, len(rows), 64).ljust(1376, b"\0")
    (path := tmp_path / "300_304.trj").write_bytes(
        head + b"".join(struct.pack("<7d8x", *row) for row in rows)
    )
    found = read_trajectory(path)
    assert np.column_stack([found.time, found.x, found.y, found.height, found.roll]).tolist() == [
        [*row[:4], row[5]] for row in rows
    ]
    assert (found.roll_unit_known, found.heights_like_points, found.geographic) == (True, True, False)


def test_a_layer_of_timed_points_is_a_trajectory_and_a_line_is_not(tmp_path):
    points = [shapely.Point(500_000, 5_450_000 + 50 * n, 900) for n in (2, 0, 1)]
    fields = {"GPS_TIME": [302.0, 300.0, 301.0], "ROLL_DEG": [3.0, 1.0, 2.0]}
    found = read_trajectory(write_layer(tmp_path / "a.shp", points, fields=fields))
    assert (found.time.tolist(), found.roll.tolist(), found.height[0]) == ([300, 301, 302], [1, 2, 3], 900)
    assert (found.geographic, found.x[0]) == (True, pytest.approx(-123))
    with pytest.raises(NotATrajectoryError, match="no points with a time"):
        read_trajectory(write_layer(tmp_path / "b.shp", [shapely.LineString(points)]))
