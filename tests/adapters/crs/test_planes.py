import numpy as np
import pytest
from pyproj import CRS, network

from lidarcheck.adapters.crs import describe_text, in_metres, local_utm, same_plane, transformer
from lidarcheck.specs.errors import InputError


def wkt(code):
    return CRS(code).to_wkt()


@pytest.mark.parametrize(
    ("a", "b", "same"),
    [
        (3157, 22710, True),
        (3157, "EPSG:3157+6647", True),
        (2991, 2992, True),
        (4326, "OGC:CRS84", True),
        (2193, CRS(2193).to_wkt("WKT1_ESRI"), True),
        ("+proj=utm +zone=10 +ellps=GRS80", "+proj=utm +zone=10 +ellps=GRS80 +towgs84=1,2,3", True),
        ("+proj=utm +zone=10 +ellps=GRS80", "+proj=utm +zone=10 +ellps=clrk66", False),
        (3157, 3156, False),
        (3157, 26910, False),
        (3157, 4617, False),
        (32610, 32710, False),
    ],
    ids=range(11),
)
def test_same_plane(a, b, same):
    assert same_plane(wkt(a), wkt(b)) == same_plane(wkt(b), wkt(a)) == same


def test_plane_in_metres_scales_the_coordinates_and_nothing_else():
    metric = in_metres(wkt(2903))
    assert describe_text(metric).horizontal_unit == "metre"
    assert transformer(wkt(2903), metric)(1_968_500, 1_181_100) == pytest.approx((600_000, 360_000), abs=1e-4)


@pytest.mark.parametrize(
    ("base", "lon", "lat", "code"),
    [(4326, 77.2, 28.6, 32643), (4326, 147, -35, 32755), (4617, 237, 49, 3157)],
)
def test_local_utm_keeps_the_datum(base, lon, lat, code):
    assert same_plane(local_utm(wkt(base), lon, lat), wkt(code))


def test_metres_labelled_as_degrees_are_refused():
    with pytest.raises(InputError, match="no longitude and latitude"):
        local_utm(wkt(4326), 500_000, 5_400_000)


@pytest.mark.parametrize("target", [32610, 26910, 3157, 22710])
def test_longitude_comes_first(target):
    # 45° north lies 4,984,944.4 m along the meridian, which UTM scales by 0.9996.
    x, y = transformer(wkt(4326), wkt(target))(np.array([-123.0]), np.array([45.0]))
    assert (x[0], y[0]) == pytest.approx((500_000, 4_982_950.4), abs=2)


def test_oddly_spelt_datum_is_still_transformed():
    odd = CRS(3157).to_wkt("WKT1_ESRI").replace("D_North_American_1983_CSRS", "NAD83 CSRS")
    assert transformer(odd, wkt(4326))(500_000, 4_982_950.4) == pytest.approx((-123, 45), abs=1e-4)


def test_ballpark_shift_is_refused():
    with pytest.raises(InputError, match="No known transformation"):
        transformer(wkt("+proj=longlat +ellps=clrk66"), wkt(3157))


def test_network_is_switched_off():
    network.set_network_enabled(True)
    transformer(wkt(4617), wkt(2955))
    assert not network.is_network_enabled()
