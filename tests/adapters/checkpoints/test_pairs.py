import numpy as np
import openpyxl
import pyproj
import pytest

from lidarcheck.adapters.checkpoints import read_pairs
from lidarcheck.adapters.plane import Plane
from lidarcheck.specs.errors import InputError

UTM = pyproj.CRS(3157).to_wkt()
EXTENT = (500_000, 5_450_000, 501_000, 5_451_000)
PAIRS = [
    ("11", 500123.456, 5450321.125, 500123.756, 5450320.725),
    ("12", 500223.5, 5450421.75, 500223.25, 5450421.875),
]
HEAD = "ID,Surveyed easting,Surveyed northing,Measured easting,Measured northing"
ROW = "{0},{1},{2},{3},{4}"


def table(header=HEAD, row=ROW):
    return "\n".join([header, *(row.format(*pair) for pair in PAIRS)]).lstrip() + "\n"


def placed(path):
    return read_pairs(path).placed(Plane(UTM, UTM, 1.0, 1.0), EXTENT)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "pairs.csv").write_text(text, encoding)
        return placed(tmp_path / "pairs.csv")

    return read


def assert_clean(found, note=""):
    pairs, notes = found
    assert [pair.id for pair in pairs] == ["11", "12"]
    numbers = [pair.surveyed + pair.measured for pair in pairs]
    assert np.allclose(numbers, [pair[1:] for pair in PAIRS], rtol=0, atol=0.001)
    assert note in " ".join(notes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("separator", "decimal"), [(",", "."), (";", ","), ("\t", ","), (" ", ".")])
def test_separators_decimal_marks_and_encodings_change_nothing(read, separator, decimal, encoding):
    text = table("Nom,X_levé,Y_levé,X_mesuré,Y_mesuré").replace(",", separator).replace(".", decimal)
    assert_clean(read(text, encoding))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("lidar_y,lidar_x,name,gnss_y,gnss_x", "{4},{3},{0},{2},{1}"),
        ("Point,X (LiDAR),X (survey),Y (LiDAR),Y (survey),dX,dY", "{0},{3},{1},{4},{2},0.1,0.1"),
        ("id,x,y,z,measured_x,measured_y,measured_z", "{0},{1},{2},5,{3},{4},5"),
        ("ID,Measured E (m),Measured N (m),LiDAR E (m),LiDAR N (m)", ROW),
        ("id,x_ref,y_ref,x_data,y_data,Residual X,Residual Y", ROW + ",0,0"),
        ("Point ID,Measured,,Surveyed,\n,Easting,Northing,Easting,Northing", "{0},{3},{4},{1},{2}"),
        ("Horizontal accuracy, block 4\n\n" + HEAD, ROW),
        ("id,x1,y1,x2,y2", ROW),
        ("", ROW),
        ("", "{0},{2},{1},{4},{3}"),
    ],
)
def test_columns_are_known_in_any_order_and_spelling(read, header, row):
    assert_clean(read(table(header, row)))


def test_a_workbook_with_statistics_below_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Report"], HEAD.split(","), *PAIRS, [], ["RMSEr", None, None, None, None, 0.4]):
        book.active.append(row)
    book.save(tmp_path / "pairs.xlsx")
    assert_clean(placed(tmp_path / "pairs.xlsx"), "skipped: 6")


def test_latitude_and_longitude_are_projected(read):
    move = pyproj.Transformer.from_crs(3157, 4617, always_xy=True).transform
    lines = [ROW.format(name, *move(*xy[:2]), *move(*xy[2:])) for name, *xy in PAIRS]
    assert_clean(read("\n".join(["id,survey lon,survey lat,lidar lon,lidar lat", *lines])), "latitude")


def test_a_feature_that_was_not_found_stays_in_the_table(read):
    pairs, _ = read(table() + "13,500300,5450300,not found,\n")
    assert (pairs[2].id, pairs[2].measured) == ("13", None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table() + "13,500300,5450300,500300,\n", "row 4.*empty"),
        (table() + "13,500300,5450300,50O300,5450300\n", "row 4.*50O300"),
        (table() + "13,500300,5450300,5450300,500300\n", "row 4.*not of one place"),
        (table() + "13,5003OO,54503OO,5003OO,54503OO\n", "row 4.*5003OO"),
        (table("id,x,y", "{0},{1},{2}"), "two eastings and two northings"),
        (HEAD, "no checkpoints"),
    ],
)
def test_bad_input_names_the_row_and_is_never_dropped(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
