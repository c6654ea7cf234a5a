"""Headers, checkpoint tables and metadata records share one table of datum names."""

import pytest

from lidarcheck.adapters.crs import names


@pytest.mark.parametrize(
    ("text", "horizontal", "vertical"),
    [
        ("D_North_American_1983; GRS 80 ellipsoid", ["NAD83"], []),
        ("NAD83(CSRS)v7 + CGVD2013(CGG2013a) height", ["NAD83"], ["CGVD2013"]),
        ("North American Datum of 1927; NGVD 29", ["NAD27"], [names.NGVD29]),
        ("World Geodetic System 1984 ensemble; EGM 2008", ["WGS 84"], ["EGM2008"]),
        ("Kalianpur 1975; EGM96 geoid", ["Everest"], ["EGM96"]),
        ("Trinad; 83 points; Northing VDatum", [], []),
    ],
)
def test_the_datums_that_a_text_names(text, horizontal, vertical):
    assert (names.horizontal_datums_in(text), names.vertical_datums_in(text)) == (horizontal, vertical)


@pytest.mark.parametrize("name", ["NGVD_1929", "NGVD29 height (ftUS)", "NAVD 88", "CGVD_1928"])
def test_a_header_and_a_record_take_a_name_for_the_same_datum(name):
    assert names.vertical_datums_in(name) == [names.vertical_family(name)]
