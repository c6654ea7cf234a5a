"""A file's tallies equal what pandas and numpy make of its points."""

import numpy as np
import pandas as pd
import pytest

from lidarcheck.adapters.las import Points
from lidarcheck.checker.measure.core.tallies import tally

COUNT = 5000


@pytest.fixture(params=["in time order", "shuffled"])
def tallied(request):
    random = np.random.default_rng(2)
    columns = {name: random.random(COUNT) < 0.2 for name in Points.__annotations__}
    for name, most in (("return_number", 16), ("number_of_returns", 16), ("classification", 256)):
        columns[name] = random.integers(0, most, COUNT, np.uint8)
    time = 3e8 + random.uniform(0, 6, COUNT)
    columns["gps_time"] = np.sort(time) if request.param == "in time order" else time
    columns["source_id"] = (columns["gps_time"] // 2.5 % 7).astype(np.uint16)
    columns["intensity"] = (2 ** random.uniform(-1, 16, COUNT)).astype(np.uint16)
    columns["scan_angle"] = random.uniform(-30, 30, COUNT).astype(np.float32)
    x, y = random.uniform(0, 900, (2, COUNT)) + np.array([[5e5], [5e6]])
    return pd.DataFrame(columns | {"x": x, "y": y}), tally(Points(**columns), x, y)


def test_codes_and_intensities_are_counted(tallied):
    points, found = tallied
    for counts, codes in (
        (found.classes, (points.withheld * 1, points.classification)),
        (found.returns, (points.return_number, points.number_of_returns)),
    ):
        assert np.array_equal(counts, np.histogram2d(*codes, [range(n + 1) for n in counts.shape])[0])
    assert np.array_equal(found.intensity_bits, np.bincount(points.intensity.map(int.bit_length)))


def test_the_outermost_points_are_those_of_argmin_and_argmax(tallied):
    points, found = tallied
    x, y = points.x, points.y
    chosen = [pick(along) for along in (x, y, x + y, x - y) for pick in (np.argmin, np.argmax)]
    assert np.array_equal(found.extremes[0], points.loc[chosen, ["x", "y"]])


def test_each_second_of_each_source_has_its_sums(tallied):
    points, found = tallied
    groups = points.groupby([points.gps_time // 1, points.source_id])
    assert len(groups) > 6
    for slot, ((second, source), own) in zip(found.slots[0], groups, strict=True):
        angles = own.scan_angle.where(~own.withheld, 0)
        assert slot.tolist()[:3] == (source, len(own), own.overlap.sum())
        assert slot.tolist()[3:7] == (own.gps_time.min(), own.gps_time.max(), angles.min(), angles.max())
        places = np.array([own.x, own.y, own.gps_time - second])
        assert [slot["x"], slot["y"], slot["t"] - second] == pytest.approx(places.mean(axis=1), abs=1e-6)
        products = np.cov(places, bias=True)[[0, 0, 1, 0, 1, 2], [0, 1, 1, 2, 2, 2]] * len(own)
        assert slot.tolist()[10:] == pytest.approx(products, rel=1e-6)
