"""However a water layer draws an island, it is not water."""

import pytest
import shapely

from lidarcheck.adapters.plane import Plane
from lidarcheck.adapters.vectors import read_polygons
from tests.layers import UTM, write_layer


def square(half):
    return shapely.Point(500_000, 5_500_000).buffer(half, cap_style="square")


PLANE = Plane(UTM, UTM, 1.0, 1.0)
LAKE, ISLAND, POND = square(50), square(20), square(5)


@pytest.mark.parametrize(
    ("shapes", "labels", "water"),
    [
        ([LAKE - ISLAND], None, LAKE - ISLAND),
        ([LAKE, ISLAND], None, LAKE - ISLAND),
        ([LAKE - ISLAND, ISLAND], None, LAKE - ISLAND),
        ([ISLAND, LAKE], ["Island", "Lake"], LAKE - ISLAND),
        ([LAKE, ISLAND, POND], None, LAKE - ISLAND | POND),
        ([LAKE, ISLAND, POND], ["Lake", "Island", "Pond"], LAKE - ISLAND | POND),
        ([LAKE, LAKE], None, LAKE),
    ],
    ids=["hole", "within", "fills a hole", "labelled", "pond on it", "labelled pond on it", "lake twice"],
)
def test_an_island_is_left_out_of_the_water(tmp_path, shapes, labels, water):
    path = write_layer(tmp_path / "water.gpkg", shapes, fields=labels and {"type": labels})
    assert shapely.union_all(read_polygons(path, PLANE, water=True)).equals(water)
