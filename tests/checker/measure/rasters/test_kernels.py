import numpy as np
import pytest
import shapely
from scipy import ndimage

from lidarcheck.checker.demo import Flight, Scene, rasters
from lidarcheck.checker.measure.rasters import kernels
from lidarcheck.checker.measure.rasters.dem_deviations import DemDeviations
from tests.deliveries import cloud, deliver, measure


def test_bilinear_equals_scipy():
    random = np.random.default_rng(0)
    cells = np.where(random.random((30, 40)) < 0.05, np.nan, random.normal(100, 5, (30, 40)))
    columns, rows = random.uniform(-3, 43, (2, 2000))
    expected = ndimage.map_coordinates(cells, [rows - 1.5, columns + 0.25], order=1, cval=np.nan)
    np.testing.assert_allclose(kernels.bilinear(cells, columns, rows, 0.25, -1.5), expected, rtol=1e-14)


def test_height_range_equals_numpy():
    random = np.random.default_rng(0)
    x, y, z = random.integers(-30, 80, (3, 300), dtype=np.int32)
    chosen = random.random(300) < 0.7
    found = kernels.height_range(x, y, z, chosen, (-10, 0, 10, 6, 7))
    for cell, (row, column) in enumerate(np.ndindex(6, 7)):
        own = z[chosen & ((x + 10) // 10 == column) & (y // 10 == row)]
        assert tuple(found[cell]) == (
            own.min(initial=kernels.NO_LOW),
            own.max(initial=kernels.NO_HIGH),
            len(own),
        )


@pytest.mark.parametrize(("seed", "cell"), [(0, 1), (1, 1), (2, 0.5), (3, 2)])
def test_the_halo_settles_departures_as_the_wide_window_does(tmp_path, monkeypatch, seed, cell):
    """Gaps and bumps lie along the edges of the one block that has points on every side."""
    scene, random = (
        Scene(origin=(539_960.0, 5_519_960.0), size=(280, 280), slope=5),
        np.random.default_rng(seed),
    )
    rim = scene.box(40, 40, 240, 240).exterior

    def discs(count, largest):
        centres = shapely.get_coordinates(rim.interpolate(random.random(count), normalized=True))
        centres = shapely.points(centres + random.uniform(-8, 8, (count, 2)))
        return shapely.union_all(shapely.buffer(centres, random.uniform(1, largest, count)))

    points, gaps, bumps = cloud(scene, Flight(swath_width=300, density=2)), discs(6, 4), discs(3, 3)
    project = deliver(tmp_path, points.select(~shapely.contains_xy(gaps, points.x, points.y)))
    field = rasters.raised(scene.ground, 1, bumps | scene.box(100, 100, 110, 110))
    rasters.write_rasters(scene, field, tmp_path / "dem", rasters.RasterFormat(cell=cell), tile=400)
    project = project.model_copy(update={"dem": [str(tmp_path / "dem")]})
    from_halo, settled = DemDeviations._from_halo, []

    def both(analysis, block, *arguments):
        if found := from_halo(analysis, block, *arguments):
            settled.append(found)
            assert found == analysis._across_gaps(block)
        return found

    monkeypatch.setattr(DemDeviations, "_from_halo", both)
    assert measure(project, "dem.departures", classes=[2]).value >= 1
    assert settled
