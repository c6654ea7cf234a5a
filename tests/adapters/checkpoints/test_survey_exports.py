"""Checkpoints as survey software and agencies write them."""

import zipfile

import openpyxl
import pyproj
import pytest
import shapely

from lidarcheck.adapters.checkpoints import read_checkpoints
from lidarcheck.adapters.checkpoints.angles import parse_angle
from lidarcheck.adapters.plane import Plane
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import CheckpointSource
from tests.layers import UTM, write_layer

X, Y = 500_123.456, 5_450_321.125
EXTENT = (500_000, 5_450_000, 501_000, 5_451_000)


def moved(code):
    return pyproj.Transformer.from_crs(3157, code, always_xy=True).transform(X, Y)


LON, LAT = moved(4617)


@pytest.fixture
def read(tmp_path):
    def read(*lines, datum="CGVD2013", path=None, **settings):
        if path is None:
            (path := tmp_path / "points.csv").write_text("\n".join(lines), "utf-8")
        source = CheckpointSource(file=path.name, **settings)
        return read_checkpoints(path, source, Plane(UTM, UTM, 1.0, 1.0, datum), EXTENT)

    return read


def position(found):
    return pytest.approx((found.points[0].x, found.points[0].y, found.points[0].z), abs=0.002)


@pytest.mark.parametrize(("datum", "z"), [("CGVD2013", 100), ("CGVD28", 99.8), ("ellipsoidal", 82)])
def test_of_several_heights_the_one_on_the_points_datum_is_read(read, datum, z):
    found = read(
        "latitude_decimal_degree,longitude_decimal_degree,latitude_sigma_m,ellipsoidal_height_m,day_of_year,"
        "ortho_height_m_cgvd2013,ortho_height_m_cgvd28",
        f"{LAT},{LON},0.01,82,166,100,99.8",
        datum=datum,
    )
    assert (position(found), found.vertical_datum) == ((X, Y, z), datum)
    assert any("and not from" in note for note in found.notes)


@pytest.mark.parametrize(("grid", "z"), [(f"{X},{Y},100", 100), (",,", 82)])
def test_the_base_stations_columns_and_empty_ones_are_passed_over(read, grid, z):
    found = read(
        "Name,Easting,Northing,Elevation,Longitude,Latitude,Ellipsoidal height,Elevation RMS,Antenna height,"
        "Base easting,Base northing,Base elevation,Base longitude,Base latitude,Base ellipsoidal height",
        f"P1,{grid},{LON},{LAT},82,0.01,2.1,500900,5450900,150,-122.99,49.21,132",
    )
    assert position(found) == (X, Y, z)


def test_degrees_may_have_hyphens_and_dates_are_not_degrees():
    assert parse_angle("-122-40-15.01517") == pytest.approx(-122.670837547, abs=1e-9)
    assert parse_angle("N49-15-30.0") == pytest.approx(49.258333333)
    assert [parse_angle(text) for text in ("15-06-22", "2022-06-15", "1-2")] == [None] * 3


@pytest.mark.parametrize(
    ("line", "code"),
    [("EPSG:2955", 2955), ("# Coordinate system: NAD83(CSRS) / BC Albers", 3153), ("WGS84 UTM 11N", 32611),
     ("+proj=utm +zone=11 +datum=WGS84 +units=m +no_defs", 32611)],
)  # fmt: skip
def test_a_crs_on_the_first_line_is_obeyed(read, line, code):
    assert position(read(line, "P1 {:.4f} {:.4f} 100.0".format(*moved(code)))) == (X, Y, 100)


def test_a_title_or_a_column_may_state_the_vertical_datum(read):
    assert read("Heights in CGVD28", "id,x,y,z", f"A,{X},{Y},1").vertical_datum == "CGVD28"
    assert read("id,x,y,z,Vertical datum", f"A,{X},{Y},1,NAVD 88").vertical_datum == "NAVD88"
    assert read("Ellipsoid: GRS80. Heights in m", "id,x,y,z", f"A,{X},{Y},1").vertical_datum is None


def test_titles_may_give_the_datum_the_grid_and_the_heights_each_a_code(read):
    titles = ("Datum EPSG:4617", "Grid EPSG:3157", "Heights EPSG:5713")
    found = read(*titles, "id,x,y,z", f"A,{X},{Y},1")
    assert (position(found), found.vertical_datum) == ((X, Y, 1), "CGVD28")


def test_itrf_is_transformed_at_its_epoch(read):
    lon, lat, *_ = pyproj.Transformer.from_crs(8255, 9000, always_xy=True).transform(LON, LAT, 0, 2022.5)
    table = ("id,longitude,latitude,z", f"A,{lon},{lat},100")
    assert position(read("ITRF2014, epoch 2022.5", *table)) == (X, Y, 100)
    assert position(read(*table, crs="EPSG:9000@2022.5")) == (X, Y, 100)
    assert position(read(f"{table[0]},reference frame,epoch", f"{table[1]},IGS14,2022.5")) == (X, Y, 100)
    undated = read(*table, crs="EPSG:9000")
    assert position(undated) != (X, Y, 100)
    assert undated.datum_change.accuracy == 1


@pytest.mark.parametrize(
    ("names", "covers"),
    [
        (
            ["NVA_01", "VVA25", "GCP-3", "CHK-3", "Forest Road"],
            ["open", "vegetated", "control", "open", "open"],
        ),
        (["GCP1", "GCP2"], ["open", "open"]),
    ],
)
def test_role_and_cover_may_be_in_the_name(read, names, covers):
    found = read("Name,x,y,z", *(f"{name},{X + n},{Y},1" for n, name in enumerate(names)))
    assert [point.cover for point in found.points] == covers


def test_a_label_of_cover_does_not_make_a_control_point_a_checkpoint(read):
    rows = [
        f"{name},{X},{Y},1,{cover}" for name, cover in (("C1", "urban"), ("GCP1", "urban"), ("GCP2", "NVA"))
    ]
    assert [point.cover for point in read("id,x,y,z,cover", *rows).points] == ["open", "control", "open"]


def test_the_fields_that_usgs_prescribes(read, tmp_path):
    fields = {"unique_identifier": ["a", "b"], "point_type": ["VVA", "Control"], "source_geoid": ["G18"] * 2}
    path = write_layer(tmp_path / "a.gpkg", [shapely.Point(X, Y, 100)] * 2, "EPSG:3157+5713", fields)
    found = read(path=path)
    assert [(point.id, point.cover) for point in found.points] == [("a", "vegetated"), ("b", "control")]
    assert found.vertical_datum == "CGVD28"


def test_layers_of_checkpoints_are_found_by_their_names(read, tmp_path):
    for n, layer in enumerate(("NVA_points", "VVA_points", "base_stations")):
        path = write_layer(
            tmp_path / "a.gdb", [shapely.Point(X + n, Y, 100)], fields={"id": [layer]}, layer=layer
        )
    assert [point.cover for point in read(path=path).points] == ["open", "vegetated"]


def test_two_systems_in_the_titles_are_refused(read):
    with pytest.raises(InputError, match=r"several systems.*crs:"):
        read("From EPSG:3005 to EPSG:3157", "id,x,y,z", f"A,{X},{Y},1")


def test_a_strict_open_xml_workbook_is_read(read, tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "x", "y", "z"], ["A", X, Y, 100]):
        book.active.append(row)
    book.save(tmp_path / "usual.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "usual.xlsx") as usual,
        zipfile.ZipFile(tmp_path / "a.xlsx", "w") as strict,
    ):
        for name in usual.namelist():
            part = usual.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for kind in (b"spreadsheetml", b"officeDocument", b"drawingml"):
                old, new = b"schemas.openxmlformats.org/%s/2006/", b"purl.oclc.org/ooxml/%s/"
                part = part.replace(old % kind, new % kind)
            strict.writestr(name, part)
    assert position(read(path=tmp_path / "a.xlsx")) == (X, Y, 100)
