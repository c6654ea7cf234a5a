import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

from lidarcheck.checker.demo import Building, Flight, Scene, Target, checkpoints, simulate

FOREST, LAKE = shapely.box(-10, 70, 80, 160), shapely.Point(110, 35).buffer(20)
FLAT, GABLED = Building((30, 30), height=5), Building((110, 110), (30, 10), 4, rotation=90, pitch=45)
SCENE = Scene(
    size=(150, 150),
    slope=8,
    relief=2,
    forests=(FOREST,),
    lakes=(LAKE,),
    buildings=(FLAT, GABLED),
    targets=(Target((60, 20), size=4),),
)


@pytest.fixture(scope="module")
def cloud():
    return simulate(SCENE, Flight(noise=0))


def within(cloud, shape):
    return cloud.select(shapely.contains_xy(SCENE.place(shape), cloud.x, cloud.y))


def test_ground_falls_towards_the_aspect():
    scene = Scene(origin=(0, 0), slope=45, aspect=90)
    assert scene.ground([0, 10, 0], [0, 0, 10]) == pytest.approx([100, 90, 100])


@pytest.mark.parametrize("relief", [0.5, 2, 30])
def test_hills_have_their_height_yet_small_patches_are_flat(relief):
    scene = Scene(origin=(0, 0), relief=relief)
    x, y = np.random.default_rng(0).uniform(0, 3000, (2, 3000))
    assert np.ptp(scene.ground(x, y)) == pytest.approx(2 * relief, rel=0.02)
    dx, dy = np.mgrid[0:7:15j, 0:7:15j].reshape(2, -1)
    z = scene.ground(x + dx[:, None], y + dy[:, None])
    plane = np.column_stack([dx, dy, np.ones_like(dx)])
    assert np.abs(z - plane @ np.linalg.lstsq(plane, z)[0]).max() < 0.001


def test_ground_points_lie_on_the_ground(cloud):
    ground = cloud.select(cloud.classification == 2)
    assert np.abs(ground.z - SCENE.ground(ground.x, ground.y)).max() < 0.0002


def test_noise_has_the_stated_deviation():
    assert simulate(Scene(size=(80, 80)), Flight(noise=0.05)).z.std() == pytest.approx(0.05, rel=0.02)


def test_families_are_whole_in_order_and_on_their_beam(cloud):
    _, first, sizes = np.unique(cloud.time, return_index=True, return_counts=True)
    assert set(sizes) == {1, 2, 3, 4}
    assert np.array_equal(cloud.number_of_returns, np.repeat(sizes, sizes))
    assert np.array_equal(cloud.return_number, np.arange(len(cloud)) - np.repeat(first, sizes) + 1)
    later = cloud.return_number[1:] > 1
    fall, drift = -np.diff(cloud.z)[later], np.hypot(np.diff(cloud.x), np.diff(cloud.y))[later]
    assert fall.min() > 0.1
    assert np.allclose(drift, fall * np.tan(np.radians(np.abs(cloud.scan_angle[1:][later]))), atol=0.005)


def test_forests_hold_all_the_vegetation_and_some_ground(cloud):
    wood = within(cloud, FOREST)
    assert set(wood.classification) == {2, 3, 4, 5}
    assert np.isin(wood.classification, [3, 4, 5]).sum() == np.isin(cloud.classification, [3, 4, 5]).sum()
    assert 0.4 < (wood.classification == 2).sum() / (wood.return_number == 1).sum() < 0.7
    crowns = wood.select(wood.number_of_returns == 1)
    assert (crowns.z - SCENE.ground(crowns.x, crowns.y)).std() > 1
    assert shapely.contains_xy(SCENE.outline, cloud.x, cloud.y).all()


def test_roofs_are_flat_or_gabled(cloud):
    west, south = SCENE.origin
    flat, gabled = within(cloud, FLAT.footprint), within(cloud, shapely.box(105, 95, 115, 125))
    assert len(flat) + len(gabled) == (cloud.classification == 6).sum()
    assert np.allclose(flat.z, SCENE.ground(west + 30, south + 30) + 5)
    ridge = SCENE.ground(west + 110, south + 110) + 4 + 5
    assert np.allclose(gabled.z, ridge - np.abs(gabled.x - west - 110), atol=0.002)


def test_only_open_water_leaves_a_void(cloud):
    first = cloud.select(cloud.return_number == 1)
    counts, *_ = np.histogram2d(first.x - SCENE.origin[0], first.y - SCENE.origin[1], 150)
    assert shapely.contains_xy(LAKE, *(np.argwhere(counts == 0) + 0.5).T).all()
    assert len(within(cloud, LAKE.buffer(-3.1))) == 0


def test_lakes_have_a_level_rim_below_the_bank(cloud):
    rim, bank = within(cloud, LAKE), within(cloud, LAKE.buffer(1) - LAKE)
    assert set(rim.classification) == {9}
    assert np.ptp(rim.z) == 0
    assert 0 < bank.z.min() - rim.z[0] < 0.5


def test_targets_outshine_the_ground(cloud):
    paint = shapely.box(58, 18, 62, 22)
    assert within(cloud, paint).intensity.min() > 1.4 * within(cloud, paint.buffer(9) - paint).intensity.max()


def test_checkpoints_are_spread_on_true_ground_in_their_cover():
    points = checkpoints(SCENE)
    assert len({point.id for point in points}) == 30
    assert pdist([(point.x, point.y) for point in points]).min() > 10
    for point in points:
        local = shapely.Point(point.x - SCENE.origin[0], point.y - SCENE.origin[1])
        assert point.z == pytest.approx(SCENE.ground(point.x, point.y))
        assert point.cover == ("vegetated" if FOREST.contains(local) else "open")
        assert min(shapely.distance(local, [LAKE, FLAT.footprint, GABLED.footprint])) > 5


@pytest.mark.parametrize("cover", ["open", "vegetated"])
def test_checkpoint_errors_have_exactly_the_stated_size(cover):
    errors = [p.z - 100 for p in checkpoints(Scene(), error=0.05, bias=0.02) if p.cover == cover]
    assert (np.mean(errors), np.std(errors)) == pytest.approx((0.02, 0.05))
