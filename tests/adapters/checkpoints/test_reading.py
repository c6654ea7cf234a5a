from collections import Counter

import numpy as np
import openpyxl
import pyogrio
import pyproj
import pytest
import shapely

from lidarcheck.adapters.checkpoints import read_checkpoints
from lidarcheck.adapters.plane import Plane
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import CheckpointSource

UTM = pyproj.CRS(3157).to_wkt()
PLANE = Plane(UTM, UTM, 1.0, 1.0)
EXTENT = (500_000, 5_450_000, 501_000, 5_451_000)
US_FOOT = 1200 / 3937
POINTS = [
    ("11", 500123.456, 5450321.125, 102.345, "bare earth"),
    ("12", 500223.5, 5450421.75, -3.25, "forêt"),
]
HEAD = "id,x,y,z,cover\n"
ROW = "A,500100,5450100,10,"


def table(header, row="{id},{x},{y},{z},{cover}", decimal=".", code=3157, z_unit=1):
    move = pyproj.Transformer.from_crs(3157, code, always_xy=True).transform
    lines = [header] if header else []
    for name, x, y, z, cover in POINTS:
        x, y = move(x, y)
        lines.append(row.format(id=name, x=x, y=y, z=z / z_unit, cover=cover, west=-x).replace(".", decimal))
    return "\n".join(lines) + "\n"


@pytest.fixture
def read(tmp_path):
    def read(content, plane=PLANE, extent=EXTENT, **settings):
        path = tmp_path / "points.csv"
        if isinstance(content, str | bytes):
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        else:
            path = content
        return read_checkpoints(path, CheckpointSource(file=path.name, **settings), plane, extent)

    return read


def assert_clean(found, note=None):
    assert [(point.id, point.cover) for point in found.points] == [("11", "open"), ("12", "vegetated")]
    positions = np.array([(point.x, point.y, point.z) for point in found.points])
    assert positions == pytest.approx(np.array([point[1:4] for point in POINTS]), abs=1e-3)
    assert (note in " ".join(found.notes)) if note else found.notes == ()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("separator", "decimal"),
    [(",", "."), (", ", "."), (";", ","), ("\t", ","), (" ", "."), (" ", ","), ("   ", ".")],
)
def test_separators_decimal_marks_and_encodings_change_nothing(read, separator, decimal, encoding):
    row = separator.join(["{id}", "{x}", "{y}", "{z}", "{cover}"])
    assert_clean(read(table(separator.join(["id", "x", "y", "z", "cover"]), row, decimal).encode(encoding)))


@pytest.mark.parametrize(
    "header",
    [
        "POINT ID,EASTING,NORTHING,ELEVATION,LAND COVER",
        "Name,Easting (m),Northing [m],Ortho Height (m CGVD2013),Type",
        "N°,Est,Nord,Élévation,Couverture",
        "checkpoint,x_coordina,y_coordina,orthometri,land_cover",
        "Pt,E,N,H,Class\n,m,m,m,",
        "#id,UTM_E,UTM_N,SurveyZ,cover",
    ],
)
def test_headers_are_known_in_any_spelling(read, header):
    assert_clean(read(table(header)))


def test_columns_may_come_in_any_order_among_others(read):
    header = "cover,Z error,northing,antenna height,elev,Lat,Long,easting,id"
    assert_clean(read(table(header, "{cover},0.02,{y},2,{z},49,-123,{x},{id}")))


def test_titles_blanks_and_totals_are_skipped_and_told(read):
    text = (
        "Lac Noir, 2024\n\n"
        + table("id,x,y,z,cover")
        + ",,,,\nTotal,1000346.9,10900742.8,99,\nSurveyed by the vendor"
    )
    found = read(text)
    assert_clean(found, "Row 1 of the checkpoint table was skipped")
    assert "Rows 7, 8 " in found.notes[1]
    assert [point.row for point in found.points] == [4, 5]


@pytest.mark.parametrize(
    ("row", "code", "first"),
    [
        ("{id},{y},{x},{z},{cover}", 3157, "northing"),
        ("{id},{x},{y},{z},{cover}", 3157, "easting"),
        ("{id} {y} {x} {z} {cover}", 3157, "northing"),
        ("{id},{y},{x},{z},{cover}", 4617, "latitude"),
    ],
)
def test_with_no_header_the_extent_settles_the_order(read, row, code, first):
    assert_clean(read(table("Job 7", row, code=code)), f"column 2 was taken as the {first}")


def test_a_point_number_saved_with_a_decimal_is_still_the_id(read):
    (point,) = read("101.0,5450100,500100,10").points
    assert (point.id, point.x, point.z) == ("101.0", 500100, 10)


def test_three_bare_columns_are_open_terrain_named_by_row(read):
    found = read(table("", "{x} {y} {z}"))
    assert [(p.id, p.z, p.cover) for p in found.points] == [
        ("row 1", 102.345, "open"),
        ("row 2", -3.25, "open"),
    ]
    assert "every checkpoint counts as open terrain" in " ".join(found.notes)


@pytest.mark.parametrize("extent", [None, (0, 0, 6e6, 6e6), (0, 0, 10, 10)])
def test_an_order_that_the_extent_cannot_settle_is_asked_for(read, extent):
    with pytest.raises(InputError, match=r"columns: \{x: 2, y: 3\}"):
        read(table(""), extent=extent)
    assert_clean(
        read(table(""), extent=extent, columns={"x": 2, "y": 3}),
        "No checkpoint" if extent == (0, 0, 10, 10) else None,
    )


def test_a_surveyors_x_for_northing_is_swapped_and_told(read):
    assert_clean(read(table("id,y,x,z,cover")), "swapped")


@pytest.mark.parametrize(("x", "note"), [("x", "the datum of the points"), ("west", "read as west")])
def test_latitude_and_longitude_are_on_the_points_datum(read, x, note):
    assert_clean(read(table("id,Long,Lat,z,cover", f"{{id}},{{{x}}},{{y}},{{z}},{{cover}}", code=4617)), note)


@pytest.mark.parametrize(
    "angles", ["49°12'18.5\"N,122°59'51\"W", "49 12 18.5,-122 59 51", "N49:12:18.5,122.9975 W"]
)
def test_degrees_minutes_and_seconds_are_read(read, angles):
    (point,) = read(f"id,lat,lon,z\nA,{angles},5").points
    expected = pyproj.Transformer.from_crs(4617, 3157).transform(49.205138889, -122.9975)
    assert (point.x, point.y) == pytest.approx(expected, abs=1e-3)


def test_another_crs_is_transformed_and_a_change_of_datum_is_told(read):
    assert_clean(read(table("id,x,y,z,cover", code=3153), crs="EPSG:3153"))
    assert_clean(read(table("id,x,y,z,cover", code=4326), crs="EPSG:4326"), "a stated accuracy of 1 m")
    assert read(table("id,x,y,z,cover"), crs="EPSG:3157+6647@2010").vertical_datum == "CGVD2013"


@pytest.mark.parametrize(
    ("header", "unit", "settings", "note"),
    [
        ("z (ft)", 0.3048, {}, "international feet, as their header"),
        ("z_ftUS", US_FOOT, {}, "US survey feet, as their header"),
        ("z", US_FOOT, {"height_unit": "us-ft"}, "as the project file"),
        ("z", US_FOOT, {"crs": "EPSG:3157+6360"}, "as their CRS"),
        ("z", US_FOOT, {"plane": Plane(UTM, UTM, 1.0, US_FOOT)}, "like the points"),
    ],
)
def test_heights_in_feet_become_metres(read, header, unit, settings, note):
    assert_clean(read(table(f"id,x,y,{header},cover", z_unit=unit), **settings), note)


@pytest.mark.parametrize("row", ["984250,3937,39.37", "300000,1200,12"])
def test_over_points_in_feet_the_extent_settles_the_unit(read, row):
    plane = Plane(pyproj.CRS(32118).to_wkt(), pyproj.CRS(2263).to_wkt(), US_FOOT, US_FOOT)
    (point,) = read(f"x,y,z\n{row}", plane, (299_000, 1000, 301_000, 2000)).points
    assert (point.x, point.y, point.z) == pytest.approx((300_000, 1200, 12))


@pytest.mark.parametrize(
    ("labels", "cover", "land_cover"),
    [
        ("NVA|Non-Vegetated", "open", None),
        ("vva", "vegetated", None),
        ("1|Bare Earth|NVA - bare earth", "open", "open terrain"),
        ("2|urban|Class 2", "open", "urban"),
        ("3|tall grass|3.0", "vegetated", "tall grass"),
        ("4|Brush", "vegetated", "brush"),
        ("5|FOREST|VVA (forest)", "vegetated", "forest"),
        ("corner", "corner", None),
        ("Target", "target", None),
        ("control", "control", None),
    ],
)
def test_cover_labels_are_understood(read, labels, cover, land_cover):
    for label in labels.split("|"):
        (point,) = read(HEAD + ROW + label).points
        assert (point.cover, point.land_cover, point.label) == (cover, land_cover, label)


def test_a_control_point_is_no_checkpoint_whatever_it_stands_on(read):
    found = read(f"id,x,y,z,cover,type,test site\n{ROW}urban,control,7\nB,500200,5450100,1,forest,VVA,")
    assert [(point.cover, point.site) for point in found.points] == [("control", "7"), ("vegetated", None)]


def test_cover_under_an_unknown_header_is_not_missed(read):
    assert_clean(read(table("id,x,y,z,Bodenart")), "column 5 ('Bodenart')")


def test_a_corner_needs_no_height(read):
    assert read(HEAD + "A,500100,5450100,,corner").points[0].z is None


@pytest.mark.parametrize(
    ("text", "message", "settings"),
    [
        (HEAD + ROW + "swamp", r"row 2, column 5 .*'swamp'.*covers:", {"covers": {"Swamp": "open"}}),
        (
            f"id,x,y,z,cover,name\n{ROW}1,B\n{ROW}1,C",
            r"row 3, column 1 .*row 2.*id: NAME",
            {"columns": {"id": 6}},
        ),
        (
            f"id,x,y,H ortho,H msl\n{ROW}27",
            r"row 1: columns 4 .* and 5 .*z: NAME",
            {"columns": {"z": "h ortho"}},
        ),
        (f"id,x,y,LiDAR Z,true\n{ROW}27", r"column 4 .*LiDAR's heights", {"columns": {"z": "LiDAR Z"}}),
        (f"id,x,y,z,cover,type\n{ROW}urban,VVA", r"row 2.*disagree.*cover: NAME", {"columns": {"cover": 5}}),
        (f"id,a,b,z\n{ROW}", r"row 1: no column .* easting", {"columns": {"x": "a", "y": "b"}}),
    ],
)
def test_the_message_names_a_setting_that_settles_it(read, text, message, settings):
    with pytest.raises(InputError, match=message):
        read(text)
    point = read(text, **settings).points[0]
    assert (point.x, point.z, point.cover) == (500100, 10, "open")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,500100,,10,NVA", "column 3 .*empty"),
        ("B,500100,5450100,,NVA", "column 4 .*empty"),
        ("B,500100,5450100,nan,NVA", "column 4 .*not a number"),
        ("B,500100,5450100,-9999,NVA", "column 4 .*no height"),
        ("B,500100,5450100,10,", "column 5 .*cover is empty"),
        ("B,500100,5450100,10,1.5", "column 5 .*not a known cover"),
        (",500100,5450100,10,NVA", "column 1 .*ID is empty"),
        ("B,500100,5,5450100,5,10,NVA", "more cells than the header"),
        ("B;500100;5450100;10;tall wet grass", "column 2 .*empty"),
        ("#N/A,#N/A,#N/A,#N/A,NVA", "not a number"),
        ("End 2,500100,,10,NVA", "column 3 .*empty"),
        ("CP 61", "column 2 .*empty"),
    ],
)
def test_a_bad_last_row_is_never_dropped(read, row, cause):
    with pytest.raises(InputError, match=rf"points\.csv, row 3, .*{cause}"):
        read(f"{HEAD}{ROW}NVA\n{row}")


@pytest.mark.parametrize("text", [f"B,oops,5450100,10,NVA\n{ROW}NVA", f"{ROW}NVA\n{HEAD}B{ROW}NVA"])
def test_a_first_point_is_never_taken_for_a_title(read, text):
    with pytest.raises(InputError, match="row 1"):
        read(text)


def test_a_workbook_gives_its_one_sheet_of_points_or_asks_which(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Survey")
    for row in [HEAD.strip().split(","), *([int(name), *rest] for name, *rest in POINTS)]:
        sheet.append(row)
    book.save(path := tmp_path / "points.xlsx")
    assert_clean(read(path), "sheet 'Survey'")
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(InputError, match="sheet: NAME"):
        read(path)
    assert_clean(read(path, sheet="survey"))


def write_layer(path, drawn, field=None):
    ids, x, y, _, covers = (np.array(column) for column in zip(*POINTS, strict=True))
    shapes = shapely.points(*pyproj.Transformer.from_crs(3157, 3153).transform(x, y), drawn)
    fields = {"name": ids.astype(object), "land_cover": covers.astype(object)}
    fields |= {"elevation": np.array(field)} if field else {}
    pyogrio.raw.write(
        path,
        shapely.to_wkb(shapes),
        list(fields.values()),
        list(fields),
        geometry_type="Point Z",
        crs="EPSG:3153",
    )
    return path


HEIGHTS = [point[3] for point in POINTS]


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.geojson"])
@pytest.mark.parametrize(("drawn", "field"), [(HEIGHTS, None), ([0, 0], HEIGHTS), (HEIGHTS, HEIGHTS)])
def test_a_layer_gives_heights_from_its_geometry_or_a_field(read, tmp_path, name, drawn, field):
    assert_clean(read(write_layer(tmp_path / name, drawn, field)))


def test_a_layer_with_two_different_heights_asks_which(read, tmp_path):
    path = write_layer(tmp_path / "a.gpkg", HEIGHTS, [7.0, 8.0])
    with pytest.raises(InputError, match=r"'elevation'.*'geometry z'"):
        read(path)
    assert_clean(read(path, columns={"z": "geometry z"}))


def test_the_coconino_survey_has_38_open_and_22_vegetated_points(read, samples):
    found = read(samples / "usgs-coconino/coconino_checkpoints.csv", extent=None)
    assert Counter(point.cover for point in found.points) == {"open": 38, "vegetated": 22}
