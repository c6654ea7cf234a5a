"""A folder's inputs are found, and nothing doubtful is taken."""

import io
import shutil
from pathlib import Path

import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.cli.file_prompt import ask, chooser
from lidarcheck.checker.demo import checkpoints, write_checkpoints, write_polygons, write_swaths, write_tiles
from lidarcheck.checker.demo.paperwork import write_index, write_layer, write_pdf, write_workbook
from lidarcheck.checker.discovery import Doubt, discover
from lidarcheck.checker.measure.paperwork.name_matching import phrases, words
from lidarcheck.reports.output import write_reports
from tests.deliveries import finding
from tests.paperwork import AREA, CLOUD, FACTS, LINE, SCENE, project_in, tiles_in, write_raster

SURVEYED = checkpoints(SCENE, open=6, vegetated=0)
POND = SCENE.box(30, 30, 45, 45)
FAR = shapely.box(600_000, 5_600_000, 600_100, 5_600_100)


@pytest.fixture
def folder(tmp_path):
    tiles_in(tmp_path / "Livraison été [1]")
    return tmp_path / "Livraison été [1]"


def search(folder, choose=None, **fields):
    found = discover(project_in(folder, **fields), choose)
    taken = {each.role: sorted(Path(path).name for path in each.paths) for each in found.taken}
    return found, taken, {doubt.role: doubt for doubt in found.doubts}


@pytest.mark.parametrize(
    ("phrase", "name", "matches"),
    [
        ("flight log", "2024_FlightLogs_v2", True),
        ("flight log", "FLIGHTLOG", True),
        ("qa report", "QAReport", True),
        ("dem", "site_DEMs", True),
        ("dem", "dem1m", True),
        ("dem", "demo", False),
        ("trajectory", "Trajectories", True),
        ("assurance qualite", "Assurance de la qualité", True),
        ("journal de vol", "journaux-de-vol", True),
        ("raw", "drawing", False),
    ],
)
def test_phrases_match_whole_words_however_written(phrase, name, matches):
    assert bool(phrases(phrase).search(words(name))) == matches


@pytest.mark.parametrize(
    "names",
    [
        ("CheckPoints.csv", "AOI.gpkg", "lakes.shp", "test_areas.gpkg", "breaklines.shp", "a_dtm.tif"),
        (
            "Points de vérification.csv",
            "zone d'intérêt.gpkg",
            "lacs.shp",
            "zones_d_essai.gpkg",
            "lignes de rupture.shp",
            "MNT.tif",
        ),
        (
            "checkpoints/a.csv",
            "X2024-BDR_UTM10.shp",
            "hydro/a.shp",
            "test areas/a.gpkg",
            "hydro/X2024-BRK_UTM10.shp",
            "dem/2024/a.tif",
        ),
    ],
)
def test_inputs_are_found_by_english_french_coded_and_folder_names(folder, names):
    points, aoi, water, areas, breaklines, dem = (folder / name for name in names)
    write_checkpoints(SURVEYED, points)
    for shape, path in ((AREA, aoi), (POND, water), (POND, areas)):
        write_polygons(shape, path)
    write_layer([LINE], breaklines)
    write_raster(dem)
    write_raster(dem.with_name("dem_hillshade.tif"))
    found, _, doubts = search(folder)
    project = found.project
    assert (project.checkpoints, project.aoi, project.test_areas) == (str(points), str(aoi), str(areas))
    assert (project.water, project.breaklines, project.dem) == ([str(water)], [str(breaklines)], [str(dem)])
    assert not doubts
    assert any("water polygons" in note and "bear them out" in note for note in found.notes)


def test_what_the_user_named_wins_and_is_nothing_else(folder):
    write_polygons(AREA, folder / "aoi.gpkg")
    mine = str(write_polygons(POND, folder / "lake.gpkg"))
    found, taken, _ = search(folder, aoi=mine)
    assert found.project.aoi == mine
    assert not taken


def test_a_folder_cannot_vouch_for_itself(folder):
    for name in ("form.xlsx", "review_sheet.xlsx", "waivers.xlsx"):
        write_workbook(folder / name, [["rule", "by"], ["voids", "Vendor"]])
    write_polygons(AREA, folder / "reference.gpkg")
    (folder / "project.yaml").write_text("waivers: [{rule: voids, by: Vendor, reason: none}]")
    assert search(folder)[0].project == project_in(folder)


def test_two_candidates_are_a_doubt_that_an_answer_settles(folder):
    paths = [str(write_checkpoints(SURVEYED, folder / f"checkpoints_{n}.csv")) for n in "ab"]
    found, _, doubts = search(folder)
    assert found.project.checkpoints is None
    assert doubts["checkpoints"].candidates == tuple(paths)
    assert "--checkpoints" in doubts["checkpoints"].sentence
    found, _, doubts = search(folder, choose=lambda doubt: doubt.candidates[1])
    assert (found.project.checkpoints, doubts) == (paths[1], {})


@pytest.mark.parametrize("name", ["survey.csv", "gcp.csv"])
def test_points_not_named_as_checkpoints_are_only_offered(folder, name):
    path = write_checkpoints(SURVEYED, folder / name)
    _, taken, doubts = search(folder)
    assert not taken
    assert doubts["checkpoints"].candidates == (str(path),)


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("checkpoints.csv", "checkpoints"),
        ("pairs.csv", "horizontal_pairs"),
        ("aoi.gpkg", "aoi"),
        ("water.shp", "water"),
        ("breaklines.kml", "breaklines"),
        ("dem.tif", "dem"),
        ("sbet.out", "trajectories"),
        ("trajectory.txt", "trajectories"),
        ("base_stations.csv", "base_stations"),
    ],
)
def test_a_name_without_fitting_content_is_a_doubt(folder, name, role):
    (folder / name).write_text("nothing of the kind")
    _, taken, doubts = search(folder)
    assert not taken
    assert name in doubts[role].sentence


def test_unusable_files_neither_stop_a_check_nor_pass_it(folder):
    (folder / "checkpoints.csv").write_text("id,x,y,z\n1,2,three,4\n")
    write_polygons(FAR, folder / "aoi.gpkg")
    write_raster(folder / "dem.tif", west=600_000)
    result = check(folder, "nrcan:cql1", workers=1)
    assert finding(result, "nva-rmse").verdict == "not-checked"
    assert all(name in " ".join(result.notes) for name in ("checkpoints.csv", "aoi.gpkg", "dem.tif"))


def test_sound_rasters_do_not_stand_in_for_a_damaged_one(folder):
    write_raster(folder / "dem/a.tif")
    (folder / "dem/b.tif").write_bytes(b"")
    _, taken, doubts = search(folder)
    assert not taken
    assert "dem/b.tif" in doubts["dem"].sentence


def test_two_dems_of_one_place_are_rivals_and_two_places_are_one_dem(folder):
    write_raster(folder / "dem/east/a.tif")
    write_raster(folder / "dem/west/b.tif", west=539_950)
    assert search(folder)[1] == {"dem": ["a.tif", "b.tif"]}
    write_raster(folder / "dem/coarse/a.tif", cell=10)
    _, taken, doubts = search(folder)
    assert not taken
    assert len(doubts["dem"].candidates) == 3


def test_indexes_swath_outlines_and_the_datas_own_outline_are_no_aoi(folder):
    own = shapely.box(CLOUD.x.min(), CLOUD.y.min(), CLOUD.x.max(), CLOUD.y.max())
    write_index((folder / "tiles").iterdir(), folder / "grid.shp", FACTS, "Demo")
    for name in ("X2024-FGT_UTM10.shp", "swath_boundaries.gpkg", "extent.gpkg", "aoi_buffer.gpkg"):
        write_polygons(AREA, folder / name)
    assert search(folder)[1:] == ({"tile_index": ["grid.shp"]}, {})
    write_polygons(own, folder / "boundary.gpkg")
    found, _, doubts = search(folder)
    assert found.project.aoi is None
    assert "own outline" in doubts["aoi"].sentence


def test_water_over_most_of_the_data_is_not_taken(folder):
    write_polygons(SCENE.box(0, 0, 120, 100), folder / "Williams_Lake.gpkg")
    found, _, doubts = search(folder)
    assert found.project.water == []
    assert "most of the data" in doubts["water"].sentence


def test_swaths_and_subsets_beside_tiles_are_not_measured(folder):
    swaths = write_swaths(CLOUD, folder / "raw")
    write_tiles(CLOUD.select(slice(None, None, 3)), folder / "tiles", name=lambda x, y: f"GND_{x}_{y}")
    assert search(folder)[1] == {"swath_files": sorted(path.name for path in swaths)}
    assert finding(check(folder, "nrcan:cql1", workers=1), "duplicates").measured == 0


def test_swaths_alone_stay_the_points(tmp_path):
    write_swaths(CLOUD, tmp_path / "raw")
    assert search(tmp_path)[1] == {}


def test_a_name_alone_does_not_keep_a_tile_from_being_measured(folder):
    tile = next((folder / "tiles").iterdir())
    tile.rename(tile.with_name("unclassified.las"))
    assert search(folder)[1] == {}


@pytest.mark.parametrize("out", ["out", "."])
def test_our_own_reports_are_not_searched(folder, out):
    write_reports(check(folder, "nrcan:cql1", workers=1), folder / out, ["json"])
    write_pdf(folder / out / "report.pdf", "Ours")
    write_polygons(AREA, folder / out / "gis/aoi.gpkg")
    write_checkpoints(SURVEYED, folder / "checkpoints.csv")
    assert search(folder)[1] == {"checkpoints": ["checkpoints.csv"]}


def test_another_programs_result_hides_nothing(folder):
    write_polygons(AREA, folder / "qc/aoi.gpkg")
    (folder / "qc/result.json").write_text('{"format": 1}')
    assert search(folder)[1] == {"aoi": ["aoi.gpkg"]}


@pytest.mark.parametrize(
    ("typed", "answer"), [("2\n", "b.csv"), ("7\n1\n", "a.csv"), ("\n", None), ("", None)]
)
def test_the_question_takes_a_number_or_nothing(monkeypatch, typed, answer):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    assert ask(Doubt("checkpoints", ("a.csv", "b.csv"), "Which?")) == answer
    assert chooser() is None


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("usgs-coconino", {"checkpoints": ["coconino_checkpoints.csv"]}),
        ("ign-six-tiles", {"dem": ["test_data_77055_627760_LA93_IGN69_50CM.tif"]}),
        ("bc-four-tiles", {"dsm": ["bcts_dsm_5m.tif"], "tile_index": ["bcts.gpkg"]}),
        ("lidr", {"water": ["lake_polygons_UTM17.shp"]}),
        ("trajectory", {"trajectories": ["sbet.out"]}),
        ("las-oddities", {}),
    ],
)
def test_real_folders(samples, name, expected):
    assert search(samples / name)[1:] == (expected, {})


def test_real_checkpoints_of_another_place_are_not_taken(samples, folder):
    shutil.copy(samples / "usgs-coconino/coconino_checkpoints.csv", folder)
    found, taken, _ = search(folder)
    assert not taken
    assert "coconino_checkpoints.csv" in found.notes[0]


@pytest.mark.parametrize("name", ["site_DPA.gpkg", "Defined Project Area.gpkg", "dpa_boundary.gpkg"])
def test_an_area_that_is_buffered_already_is_not_taken_as_the_aoi(folder, name):
    write_polygons([SCENE.outline], folder / name)
    found, taken, doubts = search(folder)
    assert "aoi" not in taken | doubts
    assert any(name in note and "buffer=0" in note for note in found.notes)
    write_polygons([AREA], folder / "aoi.gpkg")
    assert search(folder)[1]["aoi"] == ["aoi.gpkg"]
