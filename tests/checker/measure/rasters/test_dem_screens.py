import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Scene, defects, rasters
from tests.deliveries import cloud, deliver, measure, measure_all, request

# Four tiles meet at the local point (100, 100).
SCENE = Scene(origin=(539_900.0, 5_519_900.0), size=(200, 200), slope=4)
PLAIN = cloud(SCENE, Flight(swath_width=130, density=2, noise=0.03))
SOUTH_EAST = SCENE.box(100, 0, 200, 100)
METRICS = ("dem.shift", "dem.misfits", "dem.tile_steps")


def hills(x, y):
    return 5 * np.sin((x - 540_000) / 17) * np.cos((y - 5_520_000) / 23 + 1)


def ground(x, y):
    return SCENE.ground(x, y) + hills(x, y)


@pytest.fixture(scope="module")
def hilly(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("hilly"), defects.reshaped(PLAIN, hills))


def with_dem(project, folder, heights, dsm=None, **form):
    rasters.write_rasters(SCENE, heights, folder / "dem", rasters.RasterFormat(**form), tile=100)
    project = project.model_copy(update={"dem": [str(folder / "dem")]})
    if dsm:
        rasters.write_rasters(SCENE, dsm, folder / "dsm", rasters.RasterFormat(cell=2), tile=100)
        project = project.model_copy(update={"rasters": {"dsm": [str(folder / "dsm")]}})
    return project


def screened(*arguments, **form):
    return measure_all(with_dem(*arguments, **form), *map(request, METRICS))


@pytest.mark.parametrize("cell", [0.5, 2, 5])
def test_a_true_dem_raises_nothing(hilly, tmp_path, cell):
    shift, misfits, steps = screened(hilly, tmp_path, ground, cell=cell)
    assert (shift.value < cell / 20, misfits.value, steps.value) == (True, 0, 0)


@pytest.mark.parametrize(("east", "north", "cell"), [(0.5, -0.5, 1), (0.1, 0.1, 0.5), (-6, 4, 2)])
def test_a_shift_is_good_to_a_tenth_of_a_cell_whatever_the_height(hilly, tmp_path, east, north, cell):
    shift, *_ = screened(hilly, tmp_path, lambda x, y: ground(x - east, y - north) + 0.4, cell=cell)
    assert shift.value == pytest.approx(np.hypot(east, north), abs=cell / 10)
    assert ("east" in shift.note, "north" in shift.note) == (east > 0, north > 0)


def test_one_shifted_tile_is_named_and_parts_from_its_neighbours(hilly, tmp_path):
    shift, misfits, steps = screened(
        hilly, tmp_path, lambda x, y: ground(x - 1.5 * shapely.contains_xy(SOUTH_EAST, x, y), y)
    )
    assert (shift.value, shift.places[0].name) == (pytest.approx(1.5, abs=0.1), "dem/tile_540000_5519900.tif")
    assert (misfits.value, steps.value) == (0, 2)


def test_an_even_slope_shows_no_shift_and_does_not_pass(tmp_path):
    shift, misfits, _ = screened(deliver(tmp_path, PLAIN), tmp_path, lambda x, y: SCENE.ground(x + 3, y))
    assert (shift.status, misfits.value) == ("not-applicable", 1)


def test_a_tile_that_is_too_high_steps_and_misses_the_points(hilly, tmp_path):
    shift, misfits, steps = screened(hilly, tmp_path, rasters.raised(ground, 0.28, SOUTH_EAST))
    assert shift.value < 0.1
    assert [place.note.split()[3:8] for place in steps.places] == [
        ["0.28", "m", "higher", "in", "tile_540000_5519900.tif"]
    ] * 2
    (outline,) = shapely.from_wkt(misfits.evidence[0].geometries)
    assert (outline ^ SOUTH_EAST).area < 0.1 * SOUTH_EAST.area


def test_an_older_surface_misses_the_points_up_and_down(hilly, tmp_path):
    _, misfits, _ = screened(
        hilly, tmp_path, lambda x, y: ground(x, y) + 0.25 * np.sign(np.sin(x / 19 + y / 15))
    )
    assert sum(shapely.area(shapely.from_wkt(misfits.evidence[0].geometries))) > 0.5 * SCENE.outline.area


@pytest.mark.parametrize("noise", [1.5, 200])
def test_a_dem_of_noise_does_not_explain_its_own_misfit(hilly, tmp_path, noise):
    def noisy(x, y):
        return ground(x, y) + np.random.default_rng(0).normal(0, noise, np.broadcast(x, y).shape)

    assert measure(with_dem(hilly, tmp_path, noisy), "dem.misfits").value > 0


class TestSurfaceModel:
    PATCH = SCENE.box(80, 80, 120, 110)

    def test_on_another_grid_it_is_nowhere_below(self, hilly, tmp_path):
        assert measure(with_dem(hilly, tmp_path, ground, ground), "dsm.below_dem").value == 0

    def test_a_sunken_patch_is_outlined(self, hilly, tmp_path):
        project = with_dem(hilly, tmp_path, ground, rasters.raised(ground, -1.5, self.PATCH))
        (outline,) = shapely.from_wkt(measure(project, "dsm.below_dem").evidence[0].geometries)
        assert outline.equals(self.PATCH)

    @pytest.mark.parametrize(("rise", "count"), [(0, 0), (30, 1), (-6, 1)])
    def test_it_stays_within_the_points(self, hilly, tmp_path, rise, count):
        found = measure(
            with_dem(hilly, tmp_path, ground, rasters.raised(ground, rise, self.PATCH)), "dsm.departures"
        )
        assert [self.PATCH.contains(shapely.Point(place.x, place.y)) for place in found.places] == [
            True
        ] * count

    def test_a_copy_of_the_dem_lacks_the_roofs(self, tmp_path):
        project = deliver(tmp_path, defects.reshaped(PLAIN, defects.terrace(self.PATCH, 6)))
        (place,) = measure(with_dem(project, tmp_path, SCENE.ground, SCENE.ground), "dsm.departures").places
        assert "below" in place.note

    def test_water_may_be_lower(self, tmp_path):
        project = deliver(tmp_path, PLAIN, water=self.PATCH)
        project = with_dem(project, tmp_path, SCENE.ground, rasters.raised(SCENE.ground, -1, self.PATCH))
        assert measure(project, "dsm.below_dem").value == 0
