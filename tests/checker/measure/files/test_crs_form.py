"""How point files write their CRS and their marks."""

import numpy as np
import pytest
from pyproj import CRS

from lidarcheck.adapters.crs.wkt_form import FORMS, form_faults
from tests.usgs_delivery import CLOUD, WKT, judged, misses, rewrite, tiles_in, wkt_of

RULES = (
    *("wkt-dialect", "wkt-spacing", "wkt-compound", "wkt-geoid", "wkt-codes", "one-crs-record"),
    *("published-crs", "mixed-units", "precision", "system-identifier", "tile-source-ids"),
    *("compatibility-mode", "key-points-flagged"),
)
FEW = CLOUD.select(slice(50))
GRIDS = 'EXTENSION["PROJ4_GRIDS","g2018u0.gtx"],AUTHORITY["EPSG","5103"]'
UNCODED = WKT.replace(',AUTHORITY["EPSG","6339"]', "")


@pytest.mark.parametrize(
    ("text", "broken"),
    [
        (WKT, set()),
        (wkt_of("EPSG:6418+6360").replace(" - ", " \N{EN DASH} "), set()),
        (WKT.replace('AUTHORITY["EPSG","5103"]', GRIDS), {"ogc 2001"}),
        (WKT.replace(",PROJCS", ", PROJCS"), {"compact"}),
        (WKT.replace("NAVD88 height", "NAVD88\theight"), {"compact"}),
        (WKT[:-1] + ',AUTHORITY["EPSG","9999"]]', {"compound"}),
        (CRS(6339).to_wkt("WKT1_GDAL"), {"compound", "geoid named"}),
        (WKT.replace(" - GEOID18", ""), {"geoid named"}),
        (WKT.replace(',AUTHORITY["EPSG","7019"]', ""), {"coded"}),
        (WKT.replace('"1116"', '"5703"'), {"coded"}),
        (CRS(6339).to_wkt("WKT1_ESRI"), set(FORMS) - {"compact"}),
        (CRS("EPSG:6339+5703").to_wkt(), set(FORMS) - {"compact"}),
        *((text, set(FORMS)) for text in (WKT[:-1], WKT + "]", WKT + WKT, "", "[", 'A["')),
    ],
    ids=lambda value: "wkt" if isinstance(value, str) else "+".join(sorted(value)),
)
def test_each_fault_of_form_is_found_alone(text, broken):
    assert {form for form in FORMS if form_faults(text, (form,))} == broken


@pytest.mark.parametrize(
    ("records", "header", "expected"),
    [
        ([WKT], {}, {}),
        ([WKT, ("LASF_Spec", 7, b"a superseded record")], {}, {}),
        ([WKT + "\n"], {}, {"wkt-spacing": "fail"}),
        ([WKT, WKT], {}, {"one-crs-record": "fail"}),
        ([WKT, ("liblas", 2112, WKT.encode())], {}, {"one-crs-record": "fail"}),
        ([WKT.replace('"6339"', '"6340"')], {}, {"published-crs": "fail"}),
        ([UNCODED], {}, {"wkt-codes": "fail"}),
        ([UNCODED.replace("-123", "-122.5")], {}, {"wkt-codes": "fail", "published-crs": "review"}),
        ([wkt_of("EPSG:6339+6360")], {}, {"mixed-units": "review"}),
        ([WKT], {"file_source_id": 4}, {"tile-source-ids": "fail"}),
        ([WKT], {"system_identifier": ""}, {"system-identifier": "fail"}),
        ([WKT, ("lascompatible", 22204, bytes(156))], {}, {"compatibility-mode": "fail"}),
    ],
)
def test_each_fault_of_a_file_trips_its_own_rule_and_names_the_file(tmp_path, records, header, expected):
    (path,) = tiles_in(tmp_path, FEW)
    rewrite(path, *records, **header)
    findings = judged(tmp_path, *RULES)
    assert misses(findings) == expected
    assert all(findings[rule].places[0].name == path.name for rule in expected)


def test_a_file_without_a_crs_passes_no_rule_about_it(tmp_path):
    rewrite(*tiles_in(tmp_path, FEW))
    assert set(misses(judged(tmp_path, *RULES[:8]))) == set(RULES[:8])


def test_feet_tighten_the_step_of_coordinates(tmp_path):
    rewrite(*tiles_in(tmp_path, FEW), wkt_of("EPSG:6418+6360"))
    assert judged(tmp_path, "precision")["precision"].limit == pytest.approx(0.003048, abs=1e-6)


def test_class_8_without_the_key_point_flag_is_counted(tmp_path):
    number = np.arange(len(FEW))
    tiles_in(tmp_path, FEW.replace(classification=np.where(number < 10, 8, 2), key_point=number > 5))
    assert judged(tmp_path, "key-points-flagged")["key-points-flagged"].measured == 6
