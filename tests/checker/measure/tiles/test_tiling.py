from dataclasses import replace

import pytest

from lidarcheck.checker.demo import Flight, Format, Scene, faults, write_file, write_tiles
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, measure, measure_all, request

LAND = Scene(size=(300, 300))
SPARSE = Flight(swath_width=500, overlap=0, density=0.8)
TILING = request("tiles.misfits", size=100), request("tiles.overlaps"), request("tiles.gaps")


@pytest.fixture(scope="module")
def points():
    return cloud(LAND, SPARSE)


def counts(project):
    return [m.value for m in measure_all(project, *TILING)]


def test_sound_tiles_fit_and_their_size_is_inferred(tmp_path, points):
    project = deliver(tmp_path, points, tile=100)
    assert counts(project) == [0, 0, 0]
    inferred = measure(project, "tiles.misfits")
    assert (inferred.value, inferred.figures[0].value) == (0, 100)


@pytest.mark.parametrize("size", [50, 200])
def test_tiles_of_another_size_do_not_fit(tmp_path, points, size):
    assert measure(deliver(tmp_path, points, tile=size), "tiles.misfits", size=100).value >= 3


def test_tiles_off_the_multiples_of_their_size_fit_only_a_finer_anchor(tmp_path, points):
    for number, tile in enumerate(sorted({(x, y) for x in (0, 100, 200) for y in (0, 100, 200)})):
        inside = ((points.x - LAND.origin[0]) // 100 == tile[0] // 100) & (
            (points.y - LAND.origin[1]) // 100 == tile[1] // 100
        )
        write_file(faults.shift(points.select(inside), 30, 0), tmp_path / f"{number}.las")
    project = Project(points=[str(tmp_path)])
    requests = (
        request("tiles.misfits", size=100),
        request("tiles.misfits"),
        request("tiles.misfits", size=100, anchor=10),
    )
    on_size, inferred, on_tens = measure_all(project, *requests)
    assert (on_size.value, on_tens.value) == (9, 0)
    assert inferred.value > 0


def test_oblong_tiles_are_not_square(tmp_path, points):
    assert measure(deliver(tmp_path, points, tile=(100, 50)), "tiles.misfits").value > 0


def test_oblong_tiles_fit_where_they_are_allowed_and_lie_on_their_multiples(tmp_path, points):
    inferred, stated, turned = measure_all(
        deliver(tmp_path / "on", points, tile=(100, 50)),
        request("tiles.misfits", oblong=True),
        request("tiles.misfits", size=100, height=50),
        request("tiles.misfits", size=50, height=100),
    )
    assert (inferred.value, [figure.value for figure in inferred.figures]) == (0, [100, 50])
    assert (stated.value, turned.value) == (0, 18)
    write_tiles(points, tmp_path / "buffered", tile=(100, 50), buffer=5)
    assert measure(Project(points=[str(tmp_path / "buffered")]), "tiles.misfits", oblong=True).value > 0


def test_a_missing_oblong_tile_is_a_gap(tmp_path, points):
    holed = deliver(tmp_path, faults.cut(points, LAND.box(100, 100, 200, 150)), tile=(100, 50))
    assert "100 by 50 m." in [place.note for place in measure(holed, "tiles.gaps").places]


def test_a_laz_can_be_sized_as_the_las_that_it_unpacks_to(tmp_path, points):
    plain = write_file(points, tmp_path / "plain.las").stat().st_size / 1e9
    packed = write_file(points, tmp_path / "packed.laz", Format(laz=True))
    shipped, unpacked = measure_all(
        Project(points=[str(packed)]), request("las.file_size"), request("las.file_size", unpacked=True)
    )
    assert shipped.value == packed.stat().st_size / 1e9 < plain / 2
    assert unpacked.value == pytest.approx(plain, rel=1e-3)


def test_one_point_outside_its_tile_is_found(tmp_path, points):
    project = deliver(tmp_path, points, tile=100)
    first = min((tmp_path / "tiles").iterdir())
    own = points.select((points.x < LAND.origin[0] + 99.99) & (points.y < LAND.origin[1] + 99.99))
    x = own.x.copy()
    x[0] = LAND.origin[0] + 103
    write_file(own.replace(x=x), first)
    (place,) = measure(project, "tiles.misfits", size=100).places
    assert (place.name, place.note) == (first.name, "Reaches 3 m outside its tile.")


def test_buffered_tiles_are_reported_and_their_ground_counts_once(tmp_path, points):
    write_tiles(points, tmp_path, tile=100, buffer=5)
    project = Project(points=[str(tmp_path)])
    assert counts(project) == [9, 20, 0]
    assert measure(project, "density.mean").value == pytest.approx(0.8, rel=0.01)


def test_a_tile_that_comes_as_las_and_laz_counts_once(tmp_path, points):
    project = deliver(tmp_path, points, tile=100)
    write_tiles(points, tmp_path / "tiles", Format(laz=True), tile=100)
    assert counts(project) == [0, 0, 0]
    assert measure(project, "duplicates.count").value == 0


def test_a_missing_inner_tile_is_a_gap_unless_it_is_water(tmp_path, points):
    middle = LAND.box(100, 100, 200, 200)
    holed = faults.cut(points, middle)
    assert [p.name for p in measure(deliver(tmp_path / "dry", holed, tile=100), "tiles.gaps").places] == [
        "Missing tile"
    ]
    assert measure(deliver(tmp_path / "wet", holed, tile=100, water=middle), "tiles.gaps").value == 0


def test_a_strip_left_empty_at_a_seam_is_a_gap(tmp_path, points):
    gaps = measure(deliver(tmp_path, faults.cut(points, LAND.box(92, 0, 100, 100)), tile=100), "tiles.gaps")
    assert gaps.value == 1
    assert gaps.places[0].x == pytest.approx(LAND.origin[0] + 96, abs=0.5)


def test_a_tile_in_another_format_scale_or_crs_is_named(tmp_path):
    points = cloud(replace(LAND, size=(300, 100)), SPARSE)
    project = deliver(tmp_path, points, tile=100)
    assert measure(project, "las.differences").value == 0
    odd = Format(version="1.2", point_format=1, scale=0.01, crs="EPSG:26910")
    write_file(faults.shift(points.select(slice(2000)), 0, 200), tmp_path / "tiles" / "odd.las", odd)
    differences = measure(project, "las.differences")
    assert [place.name for place in differences.places] == ["LAS version", "point format", "scale", "CRS"]
    assert all("odd.las" in place.note for place in differences.places)


def test_a_tile_that_was_never_classified_stands_out(tmp_path, points):
    assert measure(deliver(tmp_path / "a", points, tile=150), "classes.odd_tiles").value == 0
    raw = faults.reclassify(points, 2, 1, LAND.box(-1, -1, 150.001, 150.001))
    assert [
        place.note for place in measure(deliver(tmp_path / "b", raw, tile=150), "classes.odd_tiles").places
    ] == ["No class 2."]
