"""The formats of agencies and of drawing offices, and the slips that their exporters make."""

import json
import sqlite3
import zipfile
from functools import partial
from itertools import pairwise

import pytest
import shapely

from lidarcheck.adapters.plane import Plane
from lidarcheck.adapters.vectors import read_layer, read_layers, read_polygons
from lidarcheck.adapters.vectors.geopackage import read_entries
from lidarcheck.checker.measure.files.layer_choice import layer_choice
from lidarcheck.specs.errors import InputError, UnsupportedFormatError
from lidarcheck.specs.project import Project
from tests.layers import UTM, write_layer

PLANE = Plane(UTM, UTM, 1.0, 1.0)
X, Y = 500_000, 5_450_000
OUTER, HOLE = shapely.box(X, Y, X + 100, Y + 100), shapely.box(X + 10, Y + 10, X + 30, Y + 30)
AOI, FAR = OUTER - HOLE, shapely.box(X + 500, Y, X + 550, Y + 50)


def area(path, role="aoi", notes=None, **layers):
    choice = layer_choice(Project(layers=layers), role)
    return sum(each.area for each in read_polygons(path, PLANE, choice, notes, water=role == "water"))


@pytest.mark.parametrize(
    ("name", "options"), [("a.gdb", {}), ("a.sqlite", {}), ("a.sqlite", {"SPATIALITE": "YES"})]
)
def test_a_database_is_read_as_it_lies_and_zipped(tmp_path, name, options):
    path = write_layer(tmp_path / name, [AOI], dataset_options=options)
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for file in path.iterdir() if path.is_dir() else [path]:
            archive.write(file, file.relative_to(tmp_path))
    assert (area(path), area(tmp_path / "a.zip")) == pytest.approx((9600, 9600), abs=0.1)
    assert "UTM zone 10N" in read_layer(path).crs_wkt


def test_a_drawing_has_its_own_layers_and_its_lines_are_strung_together(tmp_path):
    corners = list(OUTER.exterior.coords)
    sides = [shapely.LineString([a, (b[0] + 0.004, b[1])]) for a, b in pairwise(corners)]
    shapes, names = [*sides, shapely.LineString(FAR.exterior)], ["PROJECT-AREA"] * 4 + ["TITLE"]
    path = write_layer(tmp_path / "a.dxf", shapes, None, {"Layer": names})
    assert area(path) == pytest.approx(10_000, abs=1)
    assert area(path, aoi="title") == pytest.approx(2500)
    path.write_bytes(path.read_bytes()[:-300])
    with pytest.raises(InputError, match="cut short"):
        area(path)


def test_no_text_in_a_drawing_reaches_gdal_as_markup(tmp_path):
    path = write_layer(tmp_path / "a.dxf", [shapely.LineString(OUTER.exterior)], None, {"Layer": ["a{b"]})
    path.write_bytes(b"999\n<OGRVRTDataSource/>\n" + path.read_bytes())
    assert [layer.name for layer in read_layers(path)] == ["a(b"]


def test_esri_json_has_holes_a_crs_and_no_next_page(tmp_path):
    rings = [list(ring.coords) for ring in shapely.get_rings(shapely.orient_polygons(AOI, exterior_cw=True))]
    document = {
        "spatialReference": {"wkid": 2151, "latestWkid": 3157},
        "features": [{"attributes": {"OBJECTID": 1}, "geometry": {"rings": rings}}],
    }
    (path := tmp_path / "aoi.json").write_text(json.dumps(document))
    assert (area(path), read_layer(path).crs_wkt) == (9600, UTM)
    path.write_text(json.dumps(document | {"exceededTransferLimit": True}))
    with pytest.raises(InputError, match="first page"):
        area(path)


@pytest.mark.parametrize("name", ["project.gpkg", "project.gdb"])
def test_a_layer_is_chosen_by_its_name_or_by_a_setting(tmp_path, name):
    path, notes = tmp_path / name, []
    for layer, shape in {
        "Boundary": FAR,
        "AOI": AOI,
        "tile_index": OUTER,
        "Lakes": OUTER,
        "Islands": HOLE,
    }.items():
        write_layer(path, [shape], layer=layer)
    assert area(path, notes=notes) == pytest.approx(9600, abs=0.1)
    assert "AOI; not" in notes[0]
    assert area(path, "water") == pytest.approx(9600, abs=0.1)
    assert area(path, aoi="boundary") == pytest.approx(2500, abs=0.1)
    with pytest.raises(InputError, match=r"layers: \{test_areas: NAME\}"):
        area(path, "test_areas")
    with pytest.raises(InputError, match="no polygons in 'other'"):
        area(path, aoi="other")


def test_an_outline_may_miss_closing_by_millimetres_and_is_never_dropped(tmp_path):
    def blocks(gap):
        *corners, (x, y) = FAR.exterior.coords
        lines = [shapely.LineString(OUTER.exterior), shapely.LineString([*corners, (x - gap, y)])]
        return write_layer(tmp_path / f"{gap}.gpkg", lines)

    assert area(blocks(0.005)) == pytest.approx(12_500, abs=1)
    with pytest.raises(InputError, match="misses closing by 3 m"):
        area(blocks(3))


def test_kml_may_use_a_prefix_that_it_never_declares(tmp_path):
    (path := tmp_path / "a.kml").write_text(
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Document xsi:schemaLocation="a b"><Placemark>'
        "<gx:drawOrder>1</gx:drawOrder><Point><coordinates>-123,49</coordinates></Point></Placemark></Document></kml>"
    )
    assert read_layer(path).geometries == (shapely.Point(-123, 49),)


def test_a_bad_byte_in_a_dbf_costs_one_letter(tmp_path):
    path = write_layer(tmp_path / "a.shp", [AOI, FAR], fields={"name": ["Forêt", "Côté"]})
    table = path.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace("té".encode(), b"t\xc3 "))
    assert read_layer(path).attributes["name"].tolist() == ["Forêt", "Côt\ufffd"]


@pytest.mark.parametrize(("name", "content"), [("a.dwg", b"AC1032"), ("a.dxf", b"AutoCAD Binary DXF\r\n")])
def test_a_format_that_is_not_read_is_not_called_damaged(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(UnsupportedFormatError, match="format, which is not read"):
        area(tmp_path / name)


class ApplesConnection(sqlite3.Connection):
    """In its defensive mode, which ignores `writable_schema`, and built without `deserialize`."""

    deserialize = property()

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.set_authorizer(lambda _, name, *__: sqlite3.SQLITE_IGNORE * (name == "writable_schema"))


def test_a_geopackage_opens_with_apples_sqlite(tmp_path, monkeypatch):
    path = write_layer(tmp_path / "a.gpkg", [shapely.force_3d(AOI)], layer="aoi")
    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=ApplesConnection))
    assert area(path) == 9600
    assert [(entry.name, entry.axes) for entry in read_entries(path)] == [("aoi", {"z"})]
