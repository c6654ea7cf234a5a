import numpy as np
import pytest
import shapely
from scipy.spatial import ConvexHull, Delaunay, Voronoi

from lidarcheck.checker.demo import Flight, Scene, faults
from lidarcheck.checker.measure.core.histogram import Histogram
from lidarcheck.checker.measure.core.merging import merged
from tests.deliveries import SCENE, cloud, deliver, measure, measure_all, request

AOI = SCENE.box(20, 20, 220, 180)
ONE_SWATH = Flight(swath_width=400, overlap=0, density=3)


@pytest.fixture(scope="module")
def points():
    return cloud()


def first_returns_in(points, polygon):
    return np.count_nonzero((points.return_number == 1) & shapely.contains_xy(polygon, points.x, points.y))


def test_mean_density_is_first_returns_over_the_area_of_a_slanting_aoi(tmp_path, points):
    aoi = shapely.affinity.rotate(SCENE.box(50, 50, 190, 150), 17)
    density, spacing = measure_all(
        deliver(tmp_path, points, aoi=aoi), request("density.mean"), request("density.spacing")
    )
    assert density.value == pytest.approx(first_returns_in(points, aoi) / aoi.area, rel=2e-4)
    assert spacing.value == pytest.approx(density.value**-0.5)


def test_without_an_aoi_the_outline_is_the_area(tmp_path, points):
    assert measure(deliver(tmp_path, points), "density.mean").value == pytest.approx(
        len(points) / (240 * 200), rel=0.003
    )


def test_an_l_shaped_outline_leaves_out_its_inner_corner_and_keeps_its_holes(tmp_path, points):
    shaped = faults.cut(faults.cut(points, SCENE.box(140, 100, 241, 201)), SCENE.box(30, 30, 100, 90))
    size, voids = measure_all(deliver(tmp_path, shaped), request("area.size"), request("voids.count", area=8))
    assert size.value * 1e6 == pytest.approx(240 * 200 - 100 * 100, rel=0.02)
    assert voids.value == 1


def test_water_is_taken_out_of_the_area(tmp_path, points):
    lake = SCENE.place(shapely.Point(120, 100).buffer(40))
    dry = faults.cut(points, lake)
    project = deliver(tmp_path, dry, aoi=AOI, water=lake)
    assert measure(project, "density.mean").value == pytest.approx(
        first_returns_in(dry, AOI) / (AOI - lake).area, rel=1e-3
    )


def test_withheld_noise_and_copies_do_not_raise_the_density(tmp_path, points):
    higher = points.replace(z=points.z + 50)
    padded = points.concat([points, points, higher.replace(withheld=True), higher.replace(classification=18)])
    density = measure(deliver(tmp_path, padded, aoi=AOI), "density.mean", noise=[7, 18])
    assert density.value == pytest.approx(first_returns_in(points, AOI) / AOI.area, rel=1e-3)


def test_thinned_ground_is_measured_by_its_share_of_the_area(tmp_path, points):
    thin = SCENE.box(40, 40, 140, 120)
    share = measure(
        deliver(tmp_path, faults.thin(points, thin, 0.25), aoi=AOI), "density.cell_share", cell=20, density=2
    )
    assert share.value == pytest.approx(100 * (1 - thin.area / AOI.area))
    assert all(thin.contains(shapely.Point(place.x, place.y)) for place in share.places)


def test_the_edge_of_the_area_does_not_thin_the_cells_that_it_cuts(tmp_path, points):
    aoi = SCENE.box(15, 15, 225, 185)
    clipped = points.select(shapely.contains_xy(aoi, points.x, points.y))
    assert (
        measure(deliver(tmp_path, clipped, aoi=aoi), "density.cell_share", cell=20, density=2.5).value == 100
    )


def test_ground_that_the_delivery_lacks_counts_as_empty_however_far_it_reaches(tmp_path, points):
    project = deliver(tmp_path, points, aoi=SCENE.box(0, 0, 24_000, 200))
    share, regular, coverage, voids = measure_all(
        project,
        request("density.cell_share", cell=20, density=2),
        request("regularity.aggregate", cell=1.42),
        request("coverage.share"),
        request("voids.count", area=8),
    )
    assert [share.value, regular.value, coverage.value] == pytest.approx([1, 1, 1], abs=0.02)
    assert voids.value == 1
    assert voids.figures[0].value == pytest.approx(23_760 * 200, rel=0.002)


@pytest.mark.parametrize(("buffer", "expected"), [(20, 100), (30, 100 * 240 * 200 / AOI.buffer(30).area)])
def test_coverage_shows_a_buffer_that_falls_short(tmp_path, points, buffer, expected):
    assert measure(
        deliver(tmp_path, points, aoi=AOI), "coverage.share", buffer=buffer
    ).value == pytest.approx(expected, abs=0.5)


def test_a_buffer_of_half_a_swath_follows_the_measured_width(tmp_path, points):
    for margin, covered in ((52, True), (40, False)):
        project = deliver(
            tmp_path / str(margin), points, aoi=SCENE.outline.buffer(-margin, join_style="mitre")
        )
        assert (measure(project, "coverage.share", swath_widths=0.5).value == 100) is covered


def test_regularity_is_the_share_of_cells_with_a_point(tmp_path):
    points = faults.thin(cloud(flight=ONE_SWATH), SCENE.outline, 0.3)
    aoi = SCENE.box(40, 40, 200, 160)
    counts = np.histogram2d(
        points.x, points.y, [np.arange(540_040, 540_201, 2), np.arange(5_520_040, 5_520_161, 2)]
    )[0]
    regularity = measure(deliver(tmp_path, points, aoi=aoi), "regularity.aggregate", cell=2)
    assert regularity.value == pytest.approx(100 * np.mean(counts > 0), abs=0.05)


def test_a_thin_swath_fails_its_own_regularity_though_its_neighbours_fill_the_cells(tmp_path):
    points = cloud(flight=Flight(swath_width=100, overlap=0.55, density=2))
    kept = (points.source_id != 3) | (np.random.default_rng(0).random(len(points)) < 0.2)
    project = deliver(tmp_path, points.select(kept), aoi=AOI)
    together, apart = measure_all(
        project, *(request(f"regularity.{kind}", cell=1.42, centre=95) for kind in ("aggregate", "by_swath"))
    )
    assert together.value > 99.9
    assert apart.value == pytest.approx(100 * (1 - 0.8**4), abs=2)
    assert [place.name for place in apart.places if place.value < 99] == ["Swath 3"]


def test_ground_density_under_canopy_counts_only_the_forest(tmp_path):
    scene = Scene(size=(200, 120), forests=(shapely.box(40, 20, 140, 100),))
    points = cloud(scene, ONE_SWATH)
    inner = scene.box(50, 30, 130, 90)
    truth = (
        np.count_nonzero((points.classification == 2) & shapely.contains_xy(inner, points.x, points.y))
        / inner.area
    )
    assert truth < 2.5
    assert measure(deliver(tmp_path, points), "density.under_canopy", classes=[2]).value == pytest.approx(
        truth, rel=0.06
    )


def test_delaunay_spacing_and_voronoi_density_agree_with_scipy_across_seams(tmp_path):
    scene = Scene(origin=(540_150, 5_520_160), size=(100, 80))
    points = faults.thin(cloud(scene, Flight(swath_width=60, density=2.5, jitter=0.5)), scene.outline, 0.7)
    aoi = scene.box(8, 8, 92, 72)
    xy = np.column_stack([points.x, points.y]).round(3) - scene.origin
    inside = np.flatnonzero(shapely.contains_xy(aoi, points.x, points.y))
    starts, neighbours = Delaunay(xy).vertex_neighbor_vertices
    spacings = [
        np.linalg.norm(xy[neighbours[starts[i] : starts[i + 1]]] - xy[i], axis=1).mean() for i in inside
    ]
    cells = Voronoi(xy)
    densities = [1 / ConvexHull(cells.vertices[cells.regions[cells.point_region[i]]]).volume for i in inside]

    project = deliver(tmp_path, points, tile=50, aoi=aoi)
    spacing, density = measure_all(
        project, request("spacing.delaunay", percentile=95), request("spacing.voronoi_density", percentile=5)
    )
    assert spacing.value == pytest.approx(np.percentile(spacings, 95), rel=0.002)
    assert density.value == pytest.approx(np.percentile(densities, 5), rel=0.002)
    figures = {figure.name: figure.value for figure in density.figures}
    assert figures["percentile 95"] == pytest.approx(np.percentile(densities, 95), rel=0.002)
    assert figures["points"] == pytest.approx(len(inside), abs=2)


def test_points_on_the_edge_or_on_excused_water_do_not_spoil_a_lattice(tmp_path):
    scene = Scene(size=(40, 40))
    lake = scene.box(12, 12, 28, 28)
    points = faults.cut(cloud(scene, Flight(swath_width=200, density=1, jitter=0)), lake)
    project = deliver(tmp_path, points, water=lake)
    spacing, density = measure_all(
        project, request("spacing.delaunay", percentile=95), request("spacing.voronoi_density", percentile=5)
    )
    assert 1.13 < spacing.value < 1.23
    assert density.value == pytest.approx(1, rel=0.005)


def test_the_choice_of_classes_changes_the_points_that_are_triangulated(tmp_path):
    scene = Scene(size=(60, 60))
    points = cloud(scene, ONE_SWATH)
    points = points.replace(
        classification=np.where(np.random.default_rng(1).random(len(points)) < 0.25, 2, 1)
    )
    requests = (request("spacing.delaunay", percentile=50, classes=classes) for classes in ([], [2]))
    everything, ground = measure_all(deliver(tmp_path, points), *requests)
    assert ground.value == pytest.approx(2 * everything.value, rel=0.05)


def test_histograms_of_parts_give_the_percentiles_of_the_whole():
    values = np.random.default_rng(3).lognormal(0, 1, 50_000)
    total = Histogram()
    for part in np.array_split(values, 7)[::-1]:
        total = merged(total, Histogram.of(part))
    for percentile in (0, 5, 50, 95, 100):
        assert total.percentile(percentile) == pytest.approx(np.percentile(values, percentile), rel=1e-3)


@pytest.mark.parametrize(("ratio", "heading"), [(1.0, 25), (1.3, 25), (1 / 1.5, 130)])
def test_along_and_cross_track_spacing_are_told_apart(tmp_path, ratio, heading):
    flight = Flight(heading=heading, swath_width=100, density=3, along_ratio=ratio)
    difference = measure(deliver(tmp_path, cloud(flight=flight)), "spacing.track_difference")
    assert difference.value == pytest.approx(100 * (max(ratio, 1 / ratio) - 1), abs=2.5)
    along, across = (figure.value for figure in difference.figures)
    assert along / across == pytest.approx(ratio, rel=0.03)


def test_shuffled_times_give_no_track_spacing(tmp_path, points):
    shuffled = points.replace(time=np.random.default_rng(0).permutation(points.time))
    assert measure(deliver(tmp_path, shuffled), "spacing.track_difference").status == "missing"


def test_without_return_numbers_density_and_voids_are_not_checked(tmp_path, points):
    project = deliver(tmp_path, points.replace(return_number=0))
    *unknown, invalid = measure_all(
        project, request("density.mean"), request("voids.count", area=8), request("returns.invalid")
    )
    assert [m.status for m in unknown] == ["missing", "missing"]
    assert invalid.value == len(points)
