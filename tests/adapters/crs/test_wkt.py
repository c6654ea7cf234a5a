import re

import pytest
from pyproj import CRS

from lidarcheck.adapters.crs import CrsRecords, WktRecord, describe, describe_text, same_plane
from lidarcheck.specs.errors import InputError


def wkt1(code):
    return CRS(code).to_wkt("WKT1_GDAL")


def without_codes(text):
    return re.sub(r',AUTHORITY\["EPSG","\d+"\]', "", text)


def of_wkt(text):
    return describe(CrsRecords((WktRecord(text),), wkt_flag=True))


CANADIAN = wkt1("EPSG:3157+6647")
BARE = without_codes(CANADIAN)
CSRS_DATUM = "NAD83_Canadian_Spatial_Reference_System"
SPELLINGS = {
    "gdal": CANADIAN,
    "esri": CRS("EPSG:3157+6647").to_wkt("WKT1_ESRI"),
    "wkt2": CRS("EPSG:3157+6647").to_wkt(pretty=True),
    "no codes": BARE,
    "towgs84": BARE.replace("298.257222101]", "298.257222101],TOWGS84[-0.991,1.9072,0.5129,0,0,0,0]"),
    "csrs98": BARE.replace(CSRS_DATUM, "D_North_American_1983_CSRS98"),
    "horizontal datum without suffix": BARE.replace(CSRS_DATUM, "North_American_Datum_1983"),
    "vertical datum without suffix": BARE.replace(" (CGG2013)", "").replace("(CGG2013)", ""),
    "own name": BARE.replace("NAD83(CSRS) / UTM zone 10N", "Projet côtier"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_canadian_crs_means_the_same_in_every_spelling(spelling):
    found = of_wkt(SPELLINGS[spelling])
    assert (found.state, found.has_wkt, found.wkt_version) == ("stated", True, 2 if spelling == "wkt2" else 1)
    assert (found.horizontal_datum, found.projection, found.utm_zone) == ("NAD83(CSRS)", "UTM", 10)
    assert (found.vertical_datum, found.horizontal_unit, found.vertical_unit) == (
        "CGVD2013",
        "metre",
        "metre",
    )
    assert (found.epoch, found.geoid) == (None, None)
    assert same_plane(found.horizontal_wkt, wkt1(3157))


@pytest.mark.parametrize(
    ("code", "datum", "epoch"),
    [
        (26910, "NAD83", None),
        (6339, "NAD83(2011)", None),
        (32643, "WGS 84", None),
        (9755, "WGS 84", None),
        (8237, "NAD83(CSRS)", "1997"),
        (8240, "NAD83(CSRS)", "1997"),
        (8246, "NAD83(CSRS)", "2002"),
        (8249, "NAD83(CSRS)", "2006"),
        (8252, "NAD83(CSRS)", "2010"),
        (22710, "NAD83(CSRS)", "2010"),
        (22810, "NAD83(CSRS)", "2010"),
        (6783, "NAD83 (Continuously Operating Reference Station 1996)", None),
        (25832, "European Terrestrial Reference System 1989", None),
        (24378, "Kalianpur 1975", None),
    ],
)
def test_datum_family_and_epoch(code, datum, epoch):
    for text in (f"EPSG:{code}", wkt1(code), CRS(code).to_wkt("WKT1_ESRI")):
        found = describe_text(text)
        assert (found.horizontal_datum, found.epoch, found.vertical_datum) == (datum, epoch, None)


@pytest.mark.parametrize(
    ("text", "epoch"),
    [
        (f"COORDINATEMETADATA[{CRS(22710).to_wkt()},EPOCH[2002.0]]", "2002"),
        ("EPSG:3157@2010.5", "2010.5"),
        (BARE.replace("NAD83(CSRS) /", "NAD83(CSRS) epoch 2010.0 /"), "2010"),
        (BARE.replace("NAD83(CSRS) /", "NAD83(CSRS)(2002) /"), "2002"),
        ("EPSG:3157+9245", None),
    ],
    ids=["coordinate epoch", "after a code", "in the name", "in brackets", "of the heights only"],
)
def test_stated_epoch(text, epoch):
    assert describe_text(text).epoch == epoch


def test_name_does_not_override_the_code_of_the_original_nad83():
    assert of_wkt(wkt1(26910).replace("NAD83 /", "NAD83(CSRS) /")).horizontal_datum == "NAD83"


def test_ellipsoid_alone_is_no_datum():
    found = of_wkt(CRS("+proj=utm +zone=10 +ellps=WGS84").to_wkt("WKT1_GDAL"))
    assert (found.horizontal_datum, found.projection) == (None, "UTM")


@pytest.mark.parametrize(
    ("text", "datum", "geoid"),
    [
        ("EPSG:3157+9245", "CGVD2013", "CGG2013a"),
        ("EPSG:3157+5713", "CGVD28", None),
        ("EPSG:32643+3855", "EGM2008 geoid", "EGM2008"),
        ("EPSG:4979", "ellipsoidal", None),
        (BARE.replace("(CGG2013) height", " height - CGG2013"), "CGVD2013", "CGG2013"),
        (BARE.replace(",2005]", ',2005,EXTENSION["PROJ4_GRIDS","CGG2013an83.gtx"]]'), "CGVD2013", "CGG2013a"),
        (wkt1("EPSG:6339+5703").replace("NAVD88 height", "NAVD88 height - Geoid12B"), "NAVD88", "GEOID12B"),
    ],
    ids=range(7),
)
def test_vertical_datum_and_geoid(text, datum, geoid):
    found = describe_text(text)
    assert (found.vertical_datum, found.geoid) == (datum, geoid)
    assert len(CRS(found.horizontal_wkt).axis_info) == 2


@pytest.mark.parametrize(
    ("text", "projection", "zone"),
    [
        (wkt1(32755), "UTM", 55),
        (without_codes(wkt1(3005)).replace("BC Albers", "Provincial"), "BC Albers", None),
        (wkt1(3005).replace("58.5", "58"), "Albers Equal Area", None),
        (BARE.replace("0.9996", "0.9999"), "Transverse Mercator", None),
        (BARE.replace("-123", "-122"), "Transverse Mercator", None),
        ("EPSG:2949", "MTM zone 7", None),
        ("EPSG:4326", "geographic", None),
    ],
    ids=range(7),
)
def test_projection_is_told_by_its_parameters(text, projection, zone):
    assert (describe_text(text).projection, describe_text(text).utm_zone) == (projection, zone)


@pytest.mark.parametrize(
    ("code", "units"),
    [
        ("EPSG:2991+6360", ("metre", 1, "US survey foot", 1200 / 3937)),
        ("EPSG:2992+8228", ("foot", 0.3048, "foot", 0.3048)),
        ("EPSG:4326+5773", ("degree", None, "metre", 1)),
        ("EPSG:2903", ("US survey foot", 1200 / 3937, None, None)),
    ],
)
def test_units(code, units):
    found = of_wkt(wkt1(code))
    assert (
        found.horizontal_unit,
        found.metres_per_unit,
        found.vertical_unit,
        found.metres_per_z_unit,
    ) == units


@pytest.mark.parametrize(
    ("text", "state"),
    [
        ("", "absent"),
        ("''", "absent"),
        ('LOCAL_CS["site",UNIT["metre",1]]', "absent"),
        (BARE[:90], "unreadable"),
    ],
)
def test_empty_and_malformed_wkt_are_kept_apart(text, state):
    found = of_wkt(text)
    assert (found.state, found.has_wkt, found.horizontal_wkt) == (state, False, None)
    assert found.problem


@pytest.mark.parametrize(
    "text", ["3157", "epsg: 3157", "EPSG:3157 + EPSG:6647", "\ufeff" + BARE + "\r\n"], ids=range(4)
)
def test_text_as_people_type_it(text):
    assert describe_text(text).utm_zone == 10


@pytest.mark.parametrize("text", ["", "foo", "utm10", "EPSG:99999", "EPSG:6647", "PROJCS[", "+init=file:1"])
def test_unusable_text_is_refused_with_the_cure(text):
    with pytest.raises(InputError, match="Give an EPSG code"):
        describe_text(text)


def test_a_geoid_in_the_name_of_a_coded_vertical_crs_is_read():
    text = wkt1("EPSG:6339+5703").replace('VERT_CS["NAVD88 height', 'VERT_CS["NAVD88 height - GEOID12B')
    assert of_wkt(text).geoid == "GEOID12B"
