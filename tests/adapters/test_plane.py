import pyproj
import pytest

from lidarcheck.adapters.plane import Plane

US_FOOT = 1200 / 3937
FEET, METRES, DEGREES, UTM = (pyproj.CRS(code).to_wkt() for code in (2263, 32118, 4269, 26910))


@pytest.mark.parametrize(
    ("crs", "position"),
    [(None, (984_250, 0)), (FEET, (984_250, 0)), (METRES, (300_000, 0)), (DEGREES, (-74, 40 + 1 / 6))],
    ids=["unstated", "feet", "metres", "degrees"],
)
def test_the_origin_of_long_island_lands_in_metres_from_any_crs(crs, position):
    assert Plane(METRES, FEET, US_FOOT, 1.0).project(*position, crs) == pytest.approx((300_000, 0), abs=1e-3)


def test_points_in_degrees_have_their_companions_projected():
    assert Plane(UTM, DEGREES, 1.0, 1.0).project(-123, 0, None) == pytest.approx((500_000, 0), abs=1e-3)
