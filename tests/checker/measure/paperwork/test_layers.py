"""The content of delivered GeoPackages, swath outlines and metadata elements."""

import sqlite3
from contextlib import closing

import numpy as np
import pyogrio.raw
import pytest
import shapely

from lidarcheck.checker.demo.paperwork import write_layer
from tests.usgs_delivery import CLOUD, SCENE, WKT, judged, misses, tiles_in

SURVEY = ("survey-points", "survey-points-form", "survey-points-fields")
BREAKLINES = ("breaklines-file", "breaklines-form", "breaklines-fields")
FIELDS = {
    "unique_identifier": ["A1", "A2"],
    "point_type": ["NVA", "Control"],
    "comment": [None, "On a kerb"],
    "collection_date": np.array(["2024-04-16"] * 2, "datetime64[D]"),
    "source_geoid": ["GEOID18"] * 2,
    "source_horizontal_epsg": np.array([6339] * 2),
    "source_horizontal_unit": ["meter", "U.S. Survey Feet"],
    "source_vertical_epsg": np.array([5703] * 2),
    "source_vertical_unit": ["meter"] * 2,
    "source_easting": np.array([540_010.123, 540_020.0]),
    "source_northing": np.array([4_520_010.457, 4_520_020.1]),
    "source_elevation": np.array([-1.5, 100.001]),
    "project_id": np.array([221_300] * 2),
    "accuracy": np.array([0.02] * 2),
}


def edit(path, statement, *values):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(statement, values)


def write(path, shape, fields, layer="points", wkt=WKT):
    columns = [
        values if isinstance(values, np.ndarray) else np.array(values, object) for values in fields.values()
    ]
    kind = shape.geom_type + " Z" * shape.has_z
    shapes = shapely.to_wkb([shape] * len(columns[0]))
    pyogrio.raw.write(str(path), shapes, columns, list(fields), layer=layer, geometry_type=kind, crs=WKT)
    edit(path, "UPDATE gpkg_spatial_ref_sys SET definition = ?", wkt)


@pytest.fixture
def folder(tmp_path):
    tiles_in(tmp_path)
    (tmp_path / "report.pdf").write_text("A delivery with paperwork.")
    return tmp_path


def survey_points(folder, name="CA_Demo_Survey_Points", height=(100,), wkt=WKT, **changes):
    fields = {field: values for field, values in (FIELDS | changes).items() if values is not None}
    write(folder / f"{name}.gpkg", shapely.Point(*SCENE.origin, *height), fields, wkt=wkt)


def test_sound_survey_points_pass_and_absent_ones_do_not(folder):
    assert misses(judged(folder, *SURVEY)) == dict(
        zip(SURVEY, ("fail", "not-checked", "not-checked"), strict=True)
    )
    survey_points(folder)
    assert misses(judged(folder, *SURVEY)) == {}


@pytest.mark.parametrize(
    ("changes", "rule", "words"),
    [
        ({"name": "survey points final"}, "survey-points-form", "name"),
        ({"height": ()}, "survey-points-form", "without Z"),
        ({"wkt": WKT.replace(" - GEOID18", "")}, "survey-points-form", "geoid"),
        ({"accuracy": None}, "survey-points-fields", "lacks accuracy"),
        ({"point_type": ["NVA", "Urban"]}, "survey-points-fields", "Urban"),
        ({"source_geoid": ["GEOID18", None]}, "survey-points-fields", "source_geoid"),
        ({"source_easting": np.array([540_010.1234, 540_020])}, "survey-points-fields", "540010.1234"),
        ({"unique_identifier": ["A1", "A1"]}, "survey-points-fields", "twice"),
    ],
)
def test_each_fault_of_the_survey_points_is_named(folder, changes, rule, words):
    survey_points(folder, **changes)
    findings = judged(folder, *SURVEY)
    assert misses(findings) == {rule: "fail"}
    assert [words in place.note for place in findings[rule].places] == [True]


def test_a_damaged_geopackage_fails_without_an_error(folder):
    survey_points(folder)
    (path,) = folder.glob("*.gpkg")
    path.write_bytes(path.read_bytes()[:3000])
    assert misses(judged(folder, *SURVEY)) == dict.fromkeys(SURVEY, "fail")


def test_breaklines_need_m_values_and_identifiers_that_differ_across_layers(folder):
    path, line = (
        folder / "CA_Demo_1_Breaklines.gpkg",
        shapely.LineString([(540_000, 4_520_000, 1), (540_009, 4_520_009, 1)]),
    )
    write(path, line, {"unique_identifier": ["1", "2"]}, "Centerline")
    assert misses(judged(folder, *BREAKLINES)) == {"breaklines-form": "fail"}
    edit(path, "UPDATE gpkg_geometry_columns SET m = 1")
    assert misses(judged(folder, *BREAKLINES)) == {}
    write(path, line, {"unique_identifier": ["2"]}, "Bridge")
    assert judged(folder, "breaklines-fields")["breaklines-fields"].measured == 1


def test_outlines_fit_their_swaths_beyond_the_data_too_and_one_box_for_all_does_not(folder):
    swaths = [CLOUD.x[CLOUD.source_id == swath] for swath in np.unique(CLOUD.source_id)]
    south = SCENE.origin[1]
    write_layer(
        [shapely.box(x.min(), south - 500, x.max(), south + 500) for x in swaths],
        folder / "swaths.gpkg",
        "EPSG:6339",
    )
    assert judged(folder, "swath-outlines")["swath-outlines"].measured > 97
    write_layer([SCENE.outline], folder / "swaths.gpkg", "EPSG:6339")
    boxed = judged(folder, "swath-outlines")["swath-outlines"]
    narrowest = min(width for width in map(np.ptp, swaths) if width > 55)
    assert (boxed.verdict, boxed.measured) == ("review", pytest.approx(100 * narrowest / 200, abs=2))


@pytest.mark.parametrize(
    ("text", "verdict"), [("g2018u0.bin", "pass"), ("Geoid 18", "fail"), ("", "not-checked")]
)
def test_the_geoids_file_is_read_from_the_metadata(folder, text, verdict):
    block = f"<lidar><ldrinfo><ldrgeoid>{text}</ldrgeoid></ldrinfo></lidar>"
    (folder / "points.xml").write_text(f"<metadata><idinfo>{block}</idinfo></metadata>")
    assert judged(folder, "geoid-file")["geoid-file"].verdict == verdict
