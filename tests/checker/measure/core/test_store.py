"""The working copy gives back exactly the points that were put in, in either form."""

import dataclasses

import numpy as np
import pytest

from lidarcheck.adapters import las
from lidarcheck.checker.demo import Flight, Scene, simulate, write_file
from lidarcheck.checker.measure.core import store
from lidarcheck.checker.measure.core.store import FIELDS, units


@pytest.fixture(scope="module")
def flown(tmp_path_factory):
    path = tmp_path_factory.mktemp("store") / "a.las"
    write_file(simulate(Scene(size=(230, 120), slope=3), Flight(density=3, noise=0.01)), path)
    header = las.read_header(path)
    (points,) = las.read_points(path, header)
    axes = zip((points.X, points.Y, points.Z), header.scales, header.offsets, strict=True)
    return points, *(np.rint((raw * scale + offset) * 1e4).astype(np.int64) for raw, scale, offset in axes)


def spoiled(points, x, y, z):
    """In no order, with no common factor, and with every value that a field can have."""
    random, count = np.random.default_rng(1), len(x)
    fields = {
        "gps_time": np.frombuffer(random.bytes(8 * count), np.float64),
        "intensity": random.integers(0, 2**16, count, np.uint16),
        "source_id": random.integers(0, 2**16, count, np.uint16),
        "classification": random.integers(0, 256, count, np.uint8),
    }
    x, y = (random.permutation(axis) + random.integers(0, 10, count) for axis in (x, y))
    return dataclasses.replace(points, **fields), -x, y, random.choice([-2 * 10**9, 0, 2 * 10**9], count)


def stored(path, compress, points, x, y, z):
    with path.open("wb") as stream:
        writer = store.Writer(stream, compress)
        for part in np.array_split(np.arange(len(x)), 3):
            chunk = las.Points(**{name: column[part] for name, column in vars(points).items()})
            writer.append(chunk, x[part], y[part], z[part])
        writer.finish()
    assert store.checksum(path) == writer.checksum
    return path


def rows(*columns):
    return sorted(zip(*(column.tolist() for column in columns), strict=True))


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("change", [lambda *same: same, spoiled], ids=["flown", "spoiled"])
@pytest.mark.parametrize("side", [200, 37.3])
def test_a_window_has_its_points_and_those_of_its_core_first(tmp_path, flown, compress, change, side):
    points, x, y, z = change(*flown)
    west, south = int(x.min()) // units(200) * units(200) + units(200), int(y.min()) + units(30)
    core = west, south, west + units(side), south + units(side)
    window = tuple(np.add(core, np.array([-1, -1, 1, 1]) * units(16)).tolist())
    reader = store.Reader([stored(tmp_path / "a", compress, points, x, y, z)], window, core, (west, south))
    read = {name: reader.field(name) for name in FIELDS}
    read["time"] = read["time"].view(np.int64)
    put = vars(points) | {"x": x - west, "y": y - south, "z": z, "time": points.gps_time.view(np.int64)}
    names = [name for name in FIELDS if name != "flags"]
    for (left, bottom, right, top), count in ((window, reader.count), (core, reader.in_core)):
        inside = (x >= left) & (x < right) & (y >= bottom) & (y < top)
        assert count > 500
        assert rows(*(read[name][:count] for name in names)) == rows(*(put[name][inside] for name in names))


def test_a_compressed_survey_takes_under_twelve_bytes_a_point(tmp_path, flown):
    assert stored(tmp_path / "a", True, *flown).stat().st_size < 12 * len(flown[0])


def test_a_store_that_is_cut_short_is_not_read(tmp_path, flown):
    path = stored(tmp_path / "a", False, *flown)
    path.write_bytes(path.read_bytes()[:1000] + bytes([255]) * 8)
    with pytest.raises(OSError, match="cut short"):
        store.bins_in(path, (0, 0, 1, 1))
