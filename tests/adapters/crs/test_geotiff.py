from fnmatch import fnmatchcase

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS

from lidarcheck.adapters.crs import CrsRecords, WktRecord, describe, same_plane, transformer
from lidarcheck.adapters.las import read_header


def of_keys(keys, wkt=None, wkt_flag=False):
    """Whole numbers are codes, floats go to the doubles and strings to the text."""
    directory, doubles, text = [1, 1, 0, len(keys)], [], ""
    for key, value in sorted(keys.items()):
        if isinstance(value, float):
            directory += [key, 34736, 1, len(doubles)]
            doubles.append(value)
        elif isinstance(value, str):
            directory += [key, 34737, len(value) + 1, len(text)]
            text += value + "|"
        else:
            directory += [key, 0, 1, value]
    wkts = () if wkt is None else (WktRecord(wkt),)
    return describe(CrsRecords(wkts, tuple(directory), tuple(doubles), text, wkt_flag))


USER = {1024: 1, 3072: 32767, 3076: 9001}
UTM_10 = {3075: 1, 3080: -123.0, 3081: 0.0, 3082: 500_000.0, 3083: 0.0, 3092: 0.9996}


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({2048: 4617, 3074: 16010}, 3157),
        ({2050: 6140, **UTM_10}, 3157),
        ({2050: 6326, **UTM_10}, 32610),
        ({2049: "GCS Name = WGS84|Datum = unnamed", **UTM_10}, 32610),
        ({2048: 4269, 3075: 11, 3078: 50.0, 3079: 58.5, 3080: -126.0, 3081: 45.0, 3082: 1e6}, 3005),
        (
            {
                2048: 4269,
                3075: 8,
                3076: 9002,
                3078: 43.0,
                3079: 45.5,
                3084: -120.5,
                3085: 41.75,
                3086: 1312335.958,
            },
            2992,
        ),
    ],
)
def test_user_defined_projection_is_built(keys, code):
    wkt = of_keys(USER | keys).horizontal_wkt
    assert same_plane(wkt, CRS(code).to_wkt())
    assert transformer(wkt, CRS(code).to_wkt())(6e5, 9e5) == pytest.approx((6e5, 9e5), abs=1e-3)


def test_ellipsoid_alone_is_no_datum():
    found = of_keys(USER | UTM_10 | {2057: 6378137.0, 2059: 298.257223563})
    assert (found.state, found.horizontal_datum, found.utm_zone) == ("stated", None, 10)


def test_unit_key_overrides_the_unit_of_the_code():
    found = of_keys({3072: 26910, 3076: 9002, 4096: 5703, 4099: 9003})
    assert (found.horizontal_unit, found.vertical_unit, found.projection) == ("foot", "US survey foot", "UTM")
    to_metres = transformer(found.horizontal_wkt, CRS(26910).to_wkt())
    assert to_metres(1e6, 1e7) == pytest.approx((304_800, 3_048_000), abs=1e-3)


@pytest.mark.parametrize(
    ("projected", "geographic", "datum", "epoch"),
    [
        (26910, 4617, "NAD83(CSRS)", None),
        (3157, 8255, "NAD83(CSRS)", "2010"),
        (3157, 4326, "NAD83(CSRS)", None),
    ],
)
def test_geographic_key_may_only_refine_the_datum(projected, geographic, datum, epoch):
    found = of_keys({3072: projected, 2048: geographic})
    assert (found.horizontal_datum, found.epoch) == (datum, epoch)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, (None, None, None)),
        ({4096: 6647}, ("CGVD2013", None, "metre")),
        ({4096: 9245}, ("CGVD2013", "CGG2013a", "metre")),
        ({4096: 5103}, ("NAVD88", None, None)),
        ({4096: 32767, 4098: 5114, 4099: 9001}, ("CGVD28", None, "metre")),
        ({4096: 5030}, ("ellipsoidal", None, None)),
        ({4096: 32767, 4097: "NAVD88 - Geoid18 (Meters)"}, ("NAVD88", "GEOID18", None)),
    ],
)
def test_vertical_keys(keys, expected):
    found = of_keys({3072: 3157} | keys)
    assert (found.vertical_datum, found.geoid, found.vertical_unit) == expected


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({1024: 1, 2048: 4269}, "projected, but not how"),
        ({1024: 2, 3072: 3157}, "geographic, but name"),
        ({3072: 1}, "no known CRS"),
        ({3072: 5703}, "no horizontal CRS"),
        ({3072: 3157, 3076: 32632}, "unit of length"),
        ({3072: 3157, 4096: 4326}, "no known vertical CRS"),
        (USER | UTM_10, "without its datum"),
        (USER | {2048: 4269, 3075: 1}, "longitude of natural origin"),
        (USER | {2048: 4269, 3075: 99}, "method 99"),
        (USER | UTM_10 | {2048: 4269, 3081: 91.0}, "cannot be computed"),
        (USER | {2048: 4326, 3074: 1188}, "cannot be computed"),
    ],
)
def test_unusable_keys_say_why(keys, cause):
    found = of_keys(keys)
    assert found.state == "unreadable"
    assert cause in found.problem


def test_units_alone_are_no_crs():
    found = of_keys({3076: 9002, 4099: 9002})
    assert (found.state, found.metres_per_unit, found.metres_per_z_unit) == ("absent", 0.3048, 0.3048)
    assert describe(CrsRecords()).state == "absent"


@pytest.mark.parametrize(
    ("keys", "difference"),
    [
        ({3072: 3156}, "projection"),
        ({3072: 26910}, "horizontal datum"),
        ({3072: 3157, 3076: 9002}, "horizontal unit"),
        ({3072: 3157, 4096: 5713}, "vertical datum"),
    ],
)
def test_wkt_at_odds_with_the_keys_is_a_conflict(keys, difference):
    found = of_keys(keys, CRS("EPSG:3157+6647").to_wkt(), wkt_flag=True)
    assert found.state == "conflicting"
    assert f"disagree on the {difference}" in found.problem


@pytest.mark.parametrize(("wkt_flag", "zone"), [(True, 10), (False, 9)])
def test_flag_decides_which_record_speaks(wkt_flag, zone):
    assert of_keys({3072: 3156}, CRS(3157).to_wkt(), wkt_flag).utm_zone == zone


@pytest.mark.parametrize(("wkt_flag", "state"), [(True, "unreadable"), (False, "stated")])
def test_malformed_wkt_matters_where_the_flag_points_to_it(wkt_flag, state):
    found = of_keys({3072: 3157}, "PROJCS[", wkt_flag)
    assert (found.state, found.has_wkt, found.utm_zone) == (state, False, 10)


def test_lesser_record_supplies_the_unit_of_heights_but_not_their_datum():
    found = of_keys({3072: 3157, 4096: 6360}, CRS(3157).to_wkt(), wkt_flag=True)
    assert (found.state, found.vertical_unit, found.vertical_datum) == ("stated", "US survey foot", None)


KEYS = st.sampled_from(
    [1024, 2048, 2050, 2056, 2057, 2059, 3072, 3074, 3075, 3076, 3077, 3080, 3092, 4096, 4098]
)
CODES = st.sampled_from([0, 1, 2, 1188, 3157, 4326, 4978, 5103, 5498, 6326, 7019, 9001, 16010, 32767])


@given(st.dictionaries(KEYS, CODES | st.floats(), max_size=3))
def test_any_keys_are_stated_or_say_why_not(changes):
    found = of_keys(USER | UTM_10 | {2048: 4617} | changes, CRS(3157).to_wkt())
    assert (found.state == "stated") == (found.problem == "")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("nrcan-bc/input_*", "stated|NAD83(CSRS)|None|UTM|10|metre|CGVD28|None|metre"),
        ("nrcan-bc-geokeys/*", "stated|NAD83(CSRS)|2010|UTM|10|metre|CGVD2013|CGG2013a|metre"),
        ("bc-four-tiles/bcts_1.laz", "stated|NAD83|None|BC Albers|None|metre|CGVD28|None|metre"),
        ("trajectory/points.las", "stated|WGS 84|None|UTM|11|metre|None|None|metre"),
        ("las-oddities/extra_byte.las", "stated|WGS 84|None|UTM|22|metre|None|None|metre"),
        ("las-oddities/autzen-dd.las", "stated|WGS 84|None|geographic|None|degree|None|None|None"),
        ("las-oddities/1_4_w_evlr.las", "stated|NAD83(HARN)|*|US survey foot|NAVD88|None|US survey foot"),
        ("las-oddities/file_with_both_*", "stated|NAD83(2011)|*|US survey foot|None|None|US survey foot"),
        ("las-oddities/lots_of_vlr.las", "stated|None|None|Transverse Mercator|None|US survey foot|*"),
        ("las-oddities/append-bug.laz", "stated|Reseau Geodesique Francais 1993 v1|*"),
        ("las-oddities/las14_prf6.laz", "unreadable|*"),
    ],
)
def test_real_files(samples, name, expected):
    found = describe(read_header(next(samples.glob(name))).crs_records)
    fields = (
        "state horizontal_datum epoch projection utm_zone horizontal_unit vertical_datum geoid vertical_unit"
    )
    assert fnmatchcase("|".join(str(getattr(found, field)) for field in fields.split()), expected)
