"""Raw swath files against the source IDs of the tiles."""

import pytest

from lidarcheck.checker.demo import Flight, Format, write_file
from tests.deliveries import SCENE, cloud, deliver, measure

POINTS = cloud(flight=Flight(heading=0, swath_width=100, overlap=0.2, density=0.3)).replace(classification=1)
IDS = sorted(set(POINTS.source_id.tolist()))
OTHERS = POINTS.select(POINTS.source_id != 2)
SECOND = POINTS.select(POINTS.source_id == 2)
WHOLE = {f"swath_{number}": POINTS.select(POINTS.source_id == number) for number in IDS}


def delivered(folder, raw, tiled=POINTS, **polygons):
    paths = [
        str(write_file(part, folder / f"raw/{name}.las")) for name, part in raw.items() if part is not None
    ]
    return deliver(folder, tiled, **polygons).model_copy(update={"swath_files": paths})


@pytest.mark.parametrize(
    ("changes", "faults", "sure", "words"),
    [
        ({}, 0, 0, ""),
        ({"ground": POINTS.select(slice(None, None, 9))}, 0, 0, ""),
        ({"swath_2": None}, 1, 1, "no raw file"),
        ({"swath_2": SECOND.select(slice(100)), "swath_2b": SECOND.select(slice(100, None))}, 1, 1, "Split"),
        ({"swath_1": POINTS.select(POINTS.source_id <= 2), "swath_2": None}, 2, 2, "with swath 2"),
        ({"swath_2": SECOND.select(slice(100))}, 1, 0, "has 100 of"),
        ({"swath_2": SECOND.replace(classification=2)}, 1, 1, "are classified"),
        ({"swath_2": SECOND.replace(x=SECOND.x + 50)}, 1, 1, "lie 50 m from"),
        ({"swath_2": SECOND.replace(z=SECOND.z + 50)}, 1, 1, "differ by 50 m"),
        ({"swath_2": SECOND.replace(x=SECOND.x + 0.3, z=SECOND.z - 0.2)}, 0, 0, ""),
        ({"swath_2": SECOND.replace(time=SECOND.time + 500.5)}, 1, 0, "does not hold"),
    ],
)
def test_each_swath_of_the_tiles_needs_one_whole_file(tmp_path, changes, faults, sure, words):
    found = measure(delivered(tmp_path, WHOLE | changes), "swaths.raw_faults")
    assert (found.value, found.sure_value) == (faults, sure)
    assert words in " ".join(place.note for place in found.places)


def test_nothing_is_matched_without_raw_files_or_source_ids(tmp_path):
    bare = delivered(tmp_path / "a", {})
    assert measure(bare, "swaths.raw_faults").status == "missing"
    assert measure(bare, "swaths.untiled").status == "not-applicable"
    unnumbered = delivered(tmp_path / "b", WHOLE, POINTS.replace(source_id=0))
    assert measure(unnumbered, "swaths.raw_faults").status == "missing"


def test_a_raw_swath_that_no_tile_holds_is_found_unless_it_misses_the_aoi(tmp_path):
    assert measure(delivered(tmp_path / "all", WHOLE), "swaths.untiled").value == 0
    found = measure(delivered(tmp_path / "less", WHOLE, OTHERS), "swaths.untiled")
    assert [place.note for place in found.places] == ["No tile holds swath 2."]
    beside = delivered(tmp_path / "beside", WHOLE, OTHERS, aoi=SCENE.box(0, 0, 10, 200))
    assert measure(beside, "swaths.untiled").value == 0


@pytest.mark.parametrize(("east", "faults"), [(0, 0), (50, 1)])
def test_pulses_are_matched_in_clipped_tiles_whatever_the_kind_of_time_and_height(tmp_path, east, faults):
    clipped = SECOND.select(SECOND.y > SCENE.origin[1] + 60)
    raw = SECOND.replace(x=SECOND.x + east, z=SECOND.z - 17)
    path = write_file(raw, tmp_path / "raw/2.las", Format(crs="EPSG:22710+5713", adjusted_time=False))
    project = deliver(tmp_path, clipped, tile=100).model_copy(update={"swath_files": [str(path)]})
    found = measure(project, "swaths.raw_faults")
    assert (found.value, found.sure_value) == (faults, faults)
