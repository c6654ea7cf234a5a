"""File names against their conventions and against what the files hold."""

from datetime import UTC, datetime

import pytest
from PIL import Image
from pyproj import Transformer

from lidarcheck.checker.demo import Flight, Format, Scene, simulate, write_file
from lidarcheck.checker.demo.paperwork import write_layer, write_pdf
from lidarcheck.checker.measure.tiles.bcgs_sheets import sheet_extent
from tests.paperwork import LINE, judged, notes, tiles_in, write_raster

NRCAN = "BC_Kitmat_20170511_NAD83CSRS_UTMZ9_1km_E5237_N59906_CQL1_CLASS.LAS"
GEOBC = "bc_092l081_1_1_3_xyes_31_utm_150105.las"
BIS_TILE = "IITKanpur2009-CL-ELL_4806558_UTM44_0002_0002.las"
BIS_SUBSET = "IITKanpur2009-C2-MKP-AHD_4806558_UTM44_0002_0002.las"
BIS_SWATH = "IITKanpur2009-RAW-ELL-001_UTM44.las"

# Where and when each printed example says that it was flown.
SURVEYS = {
    "nrcan": ((523_800, 5_990_700), "EPSG:3156", (2017, 5, 11)),
    "geobc": (Transformer.from_crs(4617, 3156).transform(50.819, -127.99), "EPSG:3156", (2014, 9, 1)),
    "bis": ((481_500, 6_559_500), "EPSG:32644", (2009, 3, 1)),
}


def name_rule(folder, standard, *names, crs=None, **fields):
    origin, usual, day = SURVEYS[standard]
    flight = Flight(density=33 if standard == "geobc" else 0.5, start=datetime(*day, 12, tzinfo=UTC))
    cloud, crs = simulate(Scene(origin=origin, size=(30, 30)), flight).replace(**fields), crs or usual
    for name in names:
        write_file(cloud.select(cloud.source_id == 1), folder / name, Format(crs=crs))
    return judged(folder, standard)["file-names"]


@pytest.mark.parametrize(
    ("standard", "name"),
    [
        ("nrcan", NRCAN),
        ("geobc", GEOBC),
        ("geobc", GEOBC.replace("092l", "0921")),
        ("bis", BIS_TILE),
        ("bis", BIS_SUBSET),
        ("bis", BIS_SWATH),
    ],
)
def test_each_printed_example_passes_on_points_that_it_describes(tmp_path, standard, name):
    assert name_rule(tmp_path, standard, name).verdict == "pass"


@pytest.mark.parametrize(
    ("standard", "name", "words"),
    [
        ("nrcan", NRCAN.replace("E5237", "E5247"), "corner at 524700"),
        ("nrcan", NRCAN.replace("N59906", "N59896"), "corner at 523700, 5989600"),
        ("nrcan", NRCAN.replace("UTMZ9", "UTMZ10"), "zone 10"),
        ("nrcan", NRCAN.replace("0511", "0508"), "taken on 2017-05-11"),
        ("nrcan", NRCAN.replace("0511", "1311"), "not a date"),
        ("nrcan", NRCAN.replace("1km", "2km"), "tiles are 1000 m square"),
        ("nrcan", NRCAN.replace("NAD83CSRS", "WGS84"), "says WGS84, but the file states NAD83(CSRS)"),
        ("nrcan", NRCAN.replace("NAD83CSRS", "NAD83"), "says NAD83,"),
        ("nrcan", NRCAN.replace("NAD83CSRS_UTMZ9", "WGS84"), "says WGS84"),
        ("geobc", GEOBC.replace("xyes", "xno"), "not classified"),
        ("geobc", GEOBC.replace("utm", "bcalber"), "file states UTM"),
        ("nrcan", "tile.las", "convention"),
        ("geobc", GEOBC.replace("1_1_3", "1_1_4"), "off sheet"),
        ("geobc", GEOBC.replace("092l", "092k"), "off sheet"),
        ("geobc", GEOBC.replace("081", "181"), "no map sheet"),
        ("geobc", GEOBC.replace("utm", "utm10"), "zone 10"),
        ("geobc", GEOBC.replace("150105", "140105"), "taken on 2014-09-01"),
        ("bis", BIS_TILE.replace("480", "482"), "corner at 482000"),
        ("bis", BIS_TILE.replace("_0002_0002", "_0001_0001"), "corner"),
        ("bis", BIS_TILE.replace("2009", "2010"), "flown in 2009"),
        ("bis", BIS_TILE.replace("UTM44", "UTM43"), "zone 43"),
        ("bis", BIS_SWATH.replace("001", "002"), "swath 002"),
    ],
)
def test_a_name_that_the_points_contradict_fails(tmp_path, standard, name, words):
    found = name_rule(tmp_path, standard, name)
    assert found.verdict == "fail"
    assert words in notes(found)


def test_a_later_end_of_flying_is_review(tmp_path):
    assert name_rule(tmp_path, "nrcan", NRCAN.replace("0511", "0611")).verdict == "review"


@pytest.mark.parametrize(
    ("standard", "name", "verdict"),
    [
        ("geobc", GEOBC.replace("_31_", "_40_"), "review"),
        ("geobc", GEOBC.replace("_31_", "_7p03_"), "pass"),
        ("geobc", GEOBC.replace("utm", "mtm"), "review"),
        ("nrcan", NRCAN.replace("NAD83CSRS", "ATS77"), "review"),
    ],
)
def test_an_overstated_density_or_an_unknown_word_does_not_pass(tmp_path, standard, name, verdict):
    assert name_rule(tmp_path, standard, name).verdict == verdict


@pytest.mark.parametrize(("word", "verdict"), [("xyes", "fail"), ("xno", "pass")])
def test_unclassified_points_must_be_named_so(tmp_path, word, verdict):
    assert name_rule(tmp_path, "geobc", GEOBC.replace("xyes", word), classification=1).verdict == verdict


@pytest.mark.parametrize(("code", "verdict"), [("ELL", "fail"), ("MSL", "pass")])
def test_the_code_for_heights_must_agree_with_the_vertical_datum(tmp_path, code, verdict):
    assert name_rule(tmp_path, "bis", BIS_TILE.replace("ELL", code), crs="EPSG:32644+3855").verdict == verdict


@pytest.mark.parametrize(("sides", "faults"), [("0001_0001", 0), ("0002_0002", 3)])
def test_a_named_size_may_not_take_in_other_tiles(tmp_path, sides, faults):
    tiles_in(tmp_path, name=lambda x, y: f"Demo2024-CL-MSL_{x / 1000:.0f}{y / 1000:.0f}_UTM10_{sides}")
    assert judged(tmp_path, "bis")["file-names"].measured == faults


def test_a_subset_beside_the_tiles_must_name_its_own_corner(tmp_path):
    found = name_rule(tmp_path, "bis", BIS_TILE, BIS_SWATH, wrong := BIS_SUBSET.replace("480", "490"))
    assert [place.name for place in found.places] == [wrong]


def test_a_convention_for_tiles_leaves_raw_swaths_alone(tmp_path):
    assert name_rule(tmp_path, "nrcan", NRCAN, "swath_1.las").verdict == "pass"


@pytest.mark.parametrize(
    ("sheet", "longitude", "latitude"),
    [
        ("092g025_3_4_2", -123.1207, 49.2827),  # LidarBC's tile of downtown Vancouver
        ("092b044", -123.37, 48.43),  # Victoria
        ("093g097", -122.75, 53.92),  # Prince George
        ("082e083", -119.49, 49.89),  # Kelowna
        ("092i069", -120.33, 50.67),  # Kamloops
        ("103j039", -130.32, 54.31),  # Prince Rupert
        ("094j087", -122.70, 58.81),  # Fort Nelson
    ],
)
def test_towns_lie_on_their_sheets(sheet, longitude, latitude):
    west, south, east, north = sheet_extent(sheet)
    assert west < longitude < east
    assert south < latitude < north


def test_the_hundred_sheets_of_trutch_span_its_nts_map_area():
    assert [*sheet_extent("094g001")[:2], *sheet_extent("094g100")[2:]] == pytest.approx([-124, 57, -122, 58])


def write_other(path):
    if path.suffix == ".shp":
        write_layer([LINE], path)
    elif "RGB" in path.name:
        Image.new("RGB", (4, 4)).save(path)
    elif path.suffix == ".tif":
        write_raster(path)
    else:
        path.write_text("<SBET><Time>1</Time></SBET>")


@pytest.mark.parametrize(
    ("rule", "name", "verdict"),
    [
        ("trajectory-names", "Demo2024-TRJ_UTM10.xml", "pass"),
        ("trajectory-names", "Demo2024-TRJ_UTM44.xml", "fail"),
        ("trajectory-names", "sbet.xml", "fail"),
        ("raster-names", "Demo2024-INT-005_5405520_UTM10_0001_0001.tif", "pass"),
        ("raster-names", "Demo2024-INT-005_5415520_UTM10_0001_0001.tif", "fail"),
        ("raster-names", "Demo2009-DEM-005_5405520_UTM10_0001_0001.tif", "fail"),
        ("raster-names", "Demo2024-DEM-001_5405520_UTM10_0001_0001.tif", "fail"),
        ("raster-names", "dem.tif", "fail"),
        ("vector-names", "Demo2024-BRK_UTM10.shp", "pass"),
        ("vector-names", "breaklines.shp", "review"),
        ("photograph-names", "Demo2024-RGB-002_006.tif", "pass"),
        ("photograph-names", "RGB_6.tif", "fail"),
        ("photograph-names", "Demo2024-BRK_UTM10.shp", "not-applicable"),
    ],
)
def test_names_of_other_files(tmp_path, rule, name, verdict):
    tiles_in(tmp_path)
    write_pdf(tmp_path / "report.pdf", "Report")
    write_other(tmp_path / name)
    assert judged(tmp_path, "bis")[rule].verdict == verdict


def test_every_file_needs_a_plain_name_but_what_a_system_leaves(tmp_path):
    tiles_in(tmp_path)
    for litter in ("Thumbs.db", ".DS_Store", "~$report.docx"):
        (tmp_path / litter).write_text("x")
    assert judged(tmp_path, "geobc")["plain-names"].verdict == "pass"
    assert judged(tmp_path, "geobc", delivery=None)["plain-names"].verdict == "not-checked"
    write_pdf(tmp_path / "docs/Final Report.pdf", "Report")
    found = judged(tmp_path, "geobc")["plain-names"]
    assert (found.verdict, [place.name for place in found.places]) == ("fail", ["docs/Final Report.pdf"])
