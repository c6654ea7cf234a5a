"""The example names that the texts print match their patterns, and broken names do not."""

import re
from functools import cache

import pytest

from lidarcheck.checker.engine.loading import load

NRCAN = "BC_Kitmat_20170511_NAD83CSRS_UTMZ9_1km_E5237_N59906_CQL1_CLASS.LAS"
GEOBC = "bc_092l081_1_1_3_xyes_31_utm_150105.las"
BIS = "IITKanpur2009-CL-ELL_4806558_UTM44_0002_0002.las"
GEOBC_REST = {"classified": "yes", "density": "31", "projection": "utm", "sent_date": "150105"}
BIS_TILE = {
    "year": "2009",
    "east": "480",
    "north": "6558",
    "zone": "44",
    "width_km": "0002",
    "height_km": "0002",
}


@cache
def parameters(standard):
    return load(standard).parameters


def parts(standard, name, parameter="name_patterns"):
    for pattern in parameters(standard)[parameter].value:
        if match := re.fullmatch(pattern, name):
            return {group: text for group, text in match.groupdict().items() if text}
    return None


@pytest.mark.parametrize("extension", [None, ".laz", ".copc.laz"])
@pytest.mark.parametrize(
    ("standard", "name", "expected"),
    [
        (
            "nrcan",
            NRCAN,
            {"end_date": "20170511", "zone": "9", "size_km": "1", "east": "5237", "north": "59906"}
            | {"datum": "NAD83CSRS", "projection": "UTMZ9"},
        ),
        ("geobc", GEOBC, {"bcgs": "092l081_1_1_3"} | GEOBC_REST),
        (
            "geobc",
            "bc_0921081_1_1_3_xyes_31_utm_150105.las",
            {"bcgs": "0921081_1_1_3"} | GEOBC_REST,
        ),
        ("bis", BIS, BIS_TILE | {"ellipsoidal": "ELL"}),
        ("bis", "IITKanpur2009-C2-MKP-AHD_4806558_UTM44_0002_0002.las", BIS_TILE | {"orthometric": "AHD"}),
        (
            "bis",
            "IITKanpur2009-RAW-ELL-001_UTM44.las",
            {"year": "2009", "ellipsoidal": "ELL", "swath": "001", "zone": "44"},
        ),
    ],
)
def test_printed_point_file_names_give_their_parts(standard, name, expected, extension):
    assert parts(standard, name[:-4] + extension if extension else name) == expected


@pytest.mark.parametrize(
    ("parameter", "name"),
    [
        ("trajectory_patterns", "IITKanpur2009-TRJ_UTM44.xml"),
        ("raster_patterns", "IITKanpur2009-INT-002_4806558_UTM44_0050_0020.tif"),
        ("vector_patterns", "IITKanpur2009-BRK_UTM44.shp"),
        ("photograph_patterns", "IITKanpur2009-RGB-002_006.tif"),
    ],
)
def test_printed_names_of_other_bis_files_match_and_need_their_year(parameter, name):
    assert parts("bis", name, parameter)["year"] == "2009"
    assert parts("bis", name.replace("2009", ""), parameter) is None


@pytest.mark.parametrize(
    ("standard", "name"),
    [
        ("nrcan", NRCAN.replace("_CQL1", "")),
        ("geobc", "bc_092g025_3_4_2_xno_7p03_bcalber_170601.laz"),
        ("bis", "IITKanpur2009-UNC-MSL-12-UTM44.las"),
    ],
)
def test_forms_that_the_texts_describe_match_too(standard, name):
    assert parts(standard, name)


@pytest.mark.parametrize(
    ("standard", "name"),
    [
        ("nrcan", NRCAN.replace("BC_", "XX_")),
        ("nrcan", NRCAN.replace("Kitmat", "K" * 21)),
        ("nrcan", NRCAN.replace("E5237", "E523")),
        ("nrcan", NRCAN.replace("_CLASS", "")),
        ("geobc", GEOBC.replace(".las", ".LAS")),
        ("geobc", GEOBC.replace("_31_", "_7.03_")),
        ("geobc", GEOBC.replace("150105", "20150105")),
        ("bis", BIS.replace("ELL", "EGM")),
        ("bis", BIS.replace("_0002_0002", "")),
    ],
)
def test_broken_names_do_not_match(standard, name):
    assert parts(standard, name) is None
