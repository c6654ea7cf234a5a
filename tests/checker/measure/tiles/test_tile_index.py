"""The tile index against the tiles."""

import pytest
import shapely
from shapely.affinity import translate

from lidarcheck.adapters.documents.tile_index import read_indexes
from lidarcheck.checker.demo.paperwork import write_index, write_layer, write_pdf
from tests.paperwork import FACTS, judged, notes, tiles_in

CORNERS = [(x, y) for x in (539_000, 540_000) for y in (5_519_000, 5_520_000)]
SQUARES = [shapely.box(x, y, x + 1000, y + 1000) for x, y in CORNERS]
NAMES = [f"tile_{x}_{y}.las" for x, y in CORNERS]


def verdict_on(folder, squares, names=None, **options):
    tiles_in(folder, **options)
    write_layer(squares, folder / "index.shp", **({"file": names} if names else {}))
    return judged(folder, "nrcan")["tile-index"]


@pytest.mark.parametrize(
    "names", [NAMES, [rf"D:\job\{name[:-4].upper()}.laz" for name in NAMES], [n[:-4] for n in NAMES], None]
)
@pytest.mark.parametrize("buffer", [0, 20])
def test_a_true_index_passes_however_it_names_the_tiles(tmp_path, names, buffer):
    assert verdict_on(tmp_path, SQUARES, names, buffer=buffer).verdict == "pass"


@pytest.mark.parametrize(
    ("squares", "names", "count", "words"),
    [
        (SQUARES[1:], NAMES[1:], 1, f"{NAMES[0]}: The index omits it"),
        (SQUARES[1:], None, 1, f"{NAMES[0]}: The index omits it"),
        ([*SQUARES, translate(SQUARES[0], -1000)], [*NAMES, "lost.las"], 1, "lost: The index lists it"),
        ([*SQUARES, translate(SQUARES[0], -1000)], None, 1, "entry 5"),
        (SQUARES, [NAMES[1], NAMES[0], *NAMES[2:]], 2, "outside its entry"),
        ([translate(SQUARES[0], -10), *SQUARES[1:]], NAMES, 1, "outside its entry"),
        ([*SQUARES, SQUARES[0]], [*NAMES, NAMES[0]], 1, "more than once"),
        ([shapely.union_all(SQUARES), *SQUARES[1:]], NAMES, 1, "covers another tile"),
        (SQUARES, [f"old_{name}" for name in NAMES], 8, "no such tile"),
    ],
)
def test_each_fault_of_an_index_is_counted_and_named(tmp_path, squares, names, count, words):
    found = verdict_on(tmp_path, squares, names)
    assert (found.verdict, found.measured) == ("fail", count)
    assert words in notes(found)


def test_an_index_counts_only_in_a_format_that_the_standard_takes(tmp_path):
    write_index(tiles_in(tmp_path), tmp_path / "index.gpkg", FACTS, "Demo")
    write_pdf(tmp_path / "report.pdf", "Report")
    assert [judged(tmp_path, name)["tile-index"].verdict for name in ("bis", "nrcan")] == ["pass", "fail"]


def test_the_real_index_of_four_tiles_agrees_with_them(samples):
    found = judged(samples / "bc-four-tiles", "bis")["tile-index"]
    assert found.verdict == "pass"
    assert "4 entries of bcts.gpkg compared by the names in 'filename'" in found.note


def test_the_real_index_of_new_york_names_its_tiles(samples):
    (index,) = read_indexes(samples / "tile-index/NYC2021_LAS_Index.shp", set())
    assert len({entry.key for entry in index.entries}) == 1740
    assert index.entries[0].key == "912117"
    assert index.entries[0].outline.area == pytest.approx(11_835.66, abs=0.01)
