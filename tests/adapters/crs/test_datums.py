"""Changes of datum, kinds of height, and how far a projection is from the ground."""

import math

import pytest
from pyproj import CRS, Geod, Proj

from lidarcheck.adapters.crs import describe_text, height_kind, in_metres, scale_errors, transformer

WGS84 = CRS(4326).to_wkt()
SITE = (
    'PROJCS["Site",GEOGCS["Site",DATUM["Site_1950",SPHEROID["Everest",6377299.151,300.8017255],'
    'TOWGS84[295,736,257,0,0,0,0]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],'
    'PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",81],PARAMETER["scale_factor",0.9996],'
    'PARAMETER["false_easting",1640419.9475],UNIT["foot",0.3048]]'
)


@pytest.mark.parametrize(
    ("code", "lon", "lat"), [(6634, -157.9, 21.3), (6637, 144.8, 13.4), (6783, -100, 40)]
)
@pytest.mark.parametrize("dialect", ["WKT2_2019", "WKT1_ESRI"])
def test_wgs_84_is_placed_on_each_nad83(code, lon, lat, dialect):
    move = transformer(WGS84, CRS(code).to_wkt(dialect))
    x, y = move(lon, lat)
    own = Proj(CRS(code))(x, y, inverse=True) if CRS(code).is_projected else (x, y)
    # The frames lie one to three metres apart.
    assert 0.8 < Geod(ellps="GRS80").inv(lon, lat, *own)[2] < 3.5
    assert move.accuracy(lon, lat) == pytest.approx(2, abs=0.1)


def test_a_datum_with_only_towgs84_is_reached_by_it():
    # The shift is that of Kalianpur 1975, whose UTM zone 44 is EPSG:24344.
    plane = in_metres(describe_text(SITE).horizontal_wkt)
    published = transformer(WGS84, CRS(24344).to_wkt())
    assert math.dist(transformer(WGS84, plane)(80, 20), published(80, 20)) < 0.01
    assert (transformer(WGS84, plane).accuracy(80, 20), published.accuracy(80, 20)) == (None, 22)


@pytest.mark.parametrize(
    ("name", "datum", "kind"),
    [
        ("WGS 84", '"World Geodetic System 1984",2002', "ellipsoidal"),
        ("Site", '"Mine grid",2005', None),
        ("Height", '"unknown",2005', None),
        ("NAVD88 height", '"North American Vertical Datum 1988",2005', "orthometric"),
        ("NAP height", '"Normaal Amsterdams Peil",2005', "orthometric"),
        ("MSL", '"Indian MSL",2005', "orthometric"),
        ("LAT", '"Lowest Astronomical Tide",2005', None),
    ],
)
@pytest.mark.parametrize("form", ['COMPD_CS["a",{}],{}]', "{},{}]"], ids=["compound", "nested"])
def test_only_a_known_vertical_datum_is_orthometric(name, datum, kind, form):
    vertical = f'VERT_CS["{name}",VERT_DATUM[{datum}],UNIT["metre",1],AXIS["Up",UP]]'
    assert height_kind(describe_text(form.format(CRS(32610).to_wkt("WKT1_GDAL")[:-1], vertical))) == kind


@pytest.mark.parametrize(
    ("code", "lon", "lat"), [(3979, -100, 62), (7755, 78, 23), (32610, -121, 49), (2263, -74, 41)]
)
def test_scale_errors_are_those_that_proj_works_out(code, lon, lat):
    projection = Proj(CRS(code))
    area, _ = scale_errors(CRS(code).to_wkt(), *projection(lon, lat))
    assert area == pytest.approx(projection.get_factors(lon, lat).areal_scale - 1, abs=1e-4)
