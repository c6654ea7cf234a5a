import contextlib
import json
import socket
import sqlite3
import threading
import zipfile

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from lidarcheck.adapters.plane import Plane
from lidarcheck.adapters.vectors import read_layer, read_polygons
from lidarcheck.specs.errors import InputError

UTM = pyproj.CRS(3157).to_wkt()
PLANE = Plane(UTM, UTM, 1.0, 1.0)
UNSTATED = Plane(None, None, 1.0, 1.0)
OUTER = shapely.box(500_000, 5_450_000, 500_100, 5_450_100)
HOLE = shapely.box(500_010, 5_450_010, 500_030, 5_450_030)
AOI = OUTER - HOLE


def write(path, geometries, code=3157, **options):
    move = pyproj.Transformer.from_crs(3157, code, always_xy=True).transform
    shapes = shapely.to_wkb(shapely.transform(geometries, move, interleaved=False))
    names = [np.array(["Forêt"] * len(shapes), object)]
    kind = geometries[0].geom_type
    options |= {"driver": "KML"} if path.suffix == ".kml" else {}
    pyogrio.raw.write(path, shapes, names, ["name"], geometry_type=kind, crs=f"EPSG:{code}", **options)
    return path


def zipped(path):
    files = list(path.parent.iterdir())
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            archive.write(file, f"folder/{file.name}")
            archive.writestr(f"__MACOSX/folder/._{file.name}", "junk")
    return path


def geojson(folder, *geometries, **members):
    features = [{"type": "Feature", "geometry": shapely.geometry.mapping(each)} for each in geometries]
    path = folder / "aoi.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **members}))
    return path


def assert_is_the_aoi(path):
    (polygon,) = read_polygons(path, PLANE)
    assert polygon.hausdorff_distance(AOI) < 0.01
    assert polygon.area == pytest.approx(9600, abs=0.1)


@pytest.mark.parametrize(
    ("name", "code"),
    [("a.shp", 3157), ("a.shp", 3005), ("a.gpkg", 4617), ("a.geojson", 4326), ("a.geojson", 3157),
     ("a.kml", 4326), ("a.gml", 3157), ("a.gml", 4326)],
)  # fmt: skip
def test_an_aoi_is_the_same_in_every_format_and_crs(tmp_path, name, code):
    path = write(tmp_path / name, [AOI], code)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert_is_the_aoi(path)
    assert read_layer(path).attributes["name"].tolist() == ["Forêt"]
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
    assert_is_the_aoi(zipped(tmp_path / ("a.kmz" if name == "a.kml" else "a.zip")))


def test_a_shapefile_may_have_any_name_and_letter_case(tmp_path):
    write(tmp_path / "a.shp", [AOI], 3005)
    for file in list(tmp_path.iterdir()):
        file.rename(tmp_path / f"Zone d'été!1{file.suffix.upper()}")
    assert_is_the_aoi(tmp_path / "Zone d'été!1.SHP")


def test_a_geojson_that_is_not_in_degrees_is_in_the_points_crs_and_units(tmp_path):
    assert_is_the_aoi(geojson(tmp_path, shapely.force_3d(AOI)))
    (polygon,) = read_polygons(geojson(tmp_path, AOI), Plane(None, None, 0.3048, 1.0))
    assert polygon.area == pytest.approx(9600 * 0.3048**2)


def test_invalid_and_overlapping_parts_are_mended_and_merged(tmp_path):
    bow_tie = shapely.Polygon([(1000, 0), (1010, 10), (1010, 0), (1000, 10)])
    overlapping = shapely.MultiPolygon([shapely.box(0, 0, 10, 10), shapely.box(5, 0, 15, 10)])
    polygons = read_polygons(geojson(tmp_path, bow_tie, overlapping), PLANE)
    assert sorted(polygon.area for polygon in polygons) == [25, 25, 150]


def test_closed_lines_are_polygons_and_an_inner_one_is_a_hole(tmp_path):
    assert_is_the_aoi(geojson(tmp_path, *(shapely.LineString(each.exterior) for each in (HOLE, OUTER))))


def test_an_edge_along_a_parallel_stays_on_it(tmp_path):
    (polygon,) = read_polygons(geojson(tmp_path, shapely.box(-123.5, 49, -122.5, 49.5)), PLANE)
    middle = pyproj.Transformer.from_crs(4326, 3157, always_xy=True).transform(-123, 49)
    assert polygon.exterior.distance(shapely.Point(middle)) < 0.01


def test_degrees_need_the_points_to_have_a_crs(tmp_path):
    with pytest.raises(InputError, match=r"a\.kml.*`crs:`"):
        read_polygons(write(tmp_path / "a.kml", [AOI], 4326), UNSTATED)


def test_layers_are_never_mixed(tmp_path):
    path = write(tmp_path / "a.gpkg", [AOI], layer="aoi")
    write(path, [OUTER.centroid], layer="points")
    assert_is_the_aoi(path)
    write(path, [HOLE], layer="lakes")
    assert read_layer(path, "Lakes").geometries == (HOLE,)
    with pytest.raises(InputError, match="several layers: aoi, lakes"):
        read_polygons(path, PLANE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}', "no polygon or closed line"),
        ('{"type": "FeatureCollection", "features": []}', "no polygon or closed line"),
        (
            '{"type": "Polygon", "coordinates": [[[0, 99], [1, 99], [1, 98], [0, 99]]]}',
            "do not fit its CRS",
        ),
        ('{"type": "Polygon", "coordinates": 3}', "not valid GeoJSON"),
        ('{\n"type"', "line 2: not valid JSON"),
        ("<kml><Placemark>", "not valid XML"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml/>', "XML entities"),
        ("<kml><Placemark><Point><coordinates>a</coordinates></Point></Placemark></kml>", "unreadable"),
        ("SQLite format 3\0 and no more", "damaged"),
        ("x,y", "not a vector file"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, cause):
    (path := tmp_path / "aoi.json").write_text(content)
    with pytest.raises(InputError, match=rf"aoi\.json.*{cause}"):
        read_polygons(path, PLANE)


@pytest.mark.parametrize(
    ("part", "kept", "cause"),
    [("shx", 0, "damaged"), ("shp", -40, "cut short"), ("dbf", -30, "damaged"), ("prj", 30, "prj|damaged")],
)
def test_a_damaged_part_of_a_shapefile_is_not_passed_over(tmp_path, part, kept, cause):
    path = write(tmp_path / "a.shp", [HOLE, AOI])
    file = path.with_suffix(f".{part}")
    file.write_bytes(file.read_bytes()[:kept])
    with pytest.raises(InputError, match=cause):
        read_polygons(path, PLANE)


@pytest.fixture
def listener():
    """The address of a server on loopback, and the requests that reach it."""
    requests = []

    def serve():
        while True:
            with server.accept()[0] as connection:
                if not (request := connection.recv(1000)):
                    return
                requests.append(request)
                connection.sendall(b"HTTP/1.0 404 Not Found\r\n\r\n")

    with socket.create_server(("127.0.0.1", 0)) as server:
        (thread := threading.Thread(target=serve, daemon=True)).start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}", requests
        socket.create_connection(server.getsockname()).close()
        thread.join()


VRT = (
    '<OGRVRTDataSource xmlns:gml="http://www.opengis.net/gml"><OGRVRTLayer name="a">'
    "<SrcDataSource>URL/a.json</SrcDataSource></OGRVRTLayer><gml:name/></OGRVRTDataSource>"
)
GML = """<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs"
xmlns:gml="http://www.opengis.net/gml"
xmlns:a="urn:a" xmlns:xlink="http://www.w3.org/1999/xlink"
xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
xsi:schemaLocation="urn:a URL/wfs?SERVICE=WFS&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a:b">
<gml:featureMember><a:b><a:c xlink:href="URL/c.gml#c"/><a:shape><gml:Point srsName="URL/crs">
<gml:coordinates>1,2</gml:coordinates></gml:Point></a:shape></a:b></gml:featureMember>
</wfs:FeatureCollection>"""
LINKS = {
    "a.vrt": VRT,
    "vrt.gml": VRT,
    "vrt.shp": VRT,
    "a.gml": GML,
    "a.kml": "<kml><NetworkLink><Link><href>URL/a.kml</href></Link></NetworkLink></kml>",
    "a.json": '{"type":"Point","coordinates":[1,2],"crs":{"type":"link","properties":{"href":"URL"}}}',
}


@pytest.mark.parametrize("name", LINKS)
def test_no_link_in_a_file_is_followed(tmp_path, listener, name):
    address, requests = listener
    (path := tmp_path / name).write_text(LINKS[name].replace("URL", address))
    with pytest.raises(InputError):
        read_polygons(path, PLANE)
    assert requests == []


def test_the_listener_would_hear_gdal_follow_a_link(tmp_path, listener, monkeypatch):
    address, requests = listener
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (path := tmp_path / "a.vrt").write_text(VRT.replace("URL", address))
    with contextlib.suppress(RuntimeError):
        pyogrio.raw.read(path)
    assert requests


def test_a_view_in_a_geopackage_is_not_run(tmp_path):
    path = write(tmp_path / "a.gpkg", [AOI], layer="aoi")
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript("ALTER TABLE aoi RENAME TO hidden; CREATE VIEW aoi AS SELECT * FROM hidden")
    with pytest.raises(InputError):
        read_polygons(path, PLANE)


def test_real_layers_are_read(samples):
    index = read_layer(samples / "tile-index/NYC2021_LAS_Index.shp")
    assert len(index.geometries) == 1740
    assert shapely.area(index.geometries) == pytest.approx(
        index.attributes["Shape_Area"].to_numpy(), rel=1e-4
    )
    assert "Long Island" in index.crs_wkt
    assert len(read_layer(samples / "bc-four-tiles/bcts.gpkg").geometries) == 4
    assert len(read_polygons(samples / "lidr/lake_polygons_UTM17.shp", UNSTATED)) == 1
