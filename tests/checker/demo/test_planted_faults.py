import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Scene, faults, simulate

SCENE = Scene(size=(100, 100), forests=(shapely.box(50, 0, 100, 100),))
PATCH = SCENE.box(30, 30, 70, 70)


@pytest.fixture(scope="module")
def cloud():
    return simulate(SCENE, Flight(swath_width=50, density=2))


def in_patch(cloud):
    return shapely.contains_xy(PATCH, cloud.x, cloud.y)


def families_are_whole(cloud):
    _, sizes = np.unique(cloud.time, return_counts=True)
    return np.array_equal(cloud.number_of_returns, np.repeat(sizes, sizes))


def test_lift_moves_one_swath(cloud):
    assert np.allclose(faults.lift(cloud, 2, 0.11).z - cloud.z, 0.11 * (cloud.source_id == 2))


def test_shift_moves_every_point(cloud):
    moved = faults.shift(cloud, 0.5, -0.2)
    assert np.allclose(moved.x - cloud.x, 0.5)
    assert np.allclose(moved.y - cloud.y, -0.2)


def test_noise_reaches_only_its_swath(cloud):
    added = faults.add_noise(cloud, 0.1, swath=2).z - cloud.z
    assert added[cloud.source_id == 2].std() == pytest.approx(0.1, rel=0.03)
    assert not added[cloud.source_id != 2].any()


def test_cut_empties_a_polygon_and_breaks_no_family(cloud):
    holed = faults.cut(cloud, PATCH)
    assert not in_patch(holed).any()
    assert families_are_whole(holed)
    assert (holed.number_of_returns == 1).sum() == ((cloud.number_of_returns == 1) & ~in_patch(cloud)).sum()


def test_cut_can_spare_the_other_swaths(cloud):
    holed = faults.cut(cloud, PATCH, swath=2)
    assert set(holed.source_id[in_patch(holed)]) == set(cloud.source_id[in_patch(cloud)]) - {2}


def test_thin_keeps_a_share_of_whole_pulses(cloud):
    thinned = faults.thin(cloud, PATCH, 0.25)
    before, after = (in_patch(c)[c.return_number == 1] for c in (cloud, thinned))
    assert after.sum() == pytest.approx(before.sum() / 4, abs=1)
    assert (~after).sum() == (~before).sum()
    assert families_are_whole(thinned)


def test_duplicate_adds_exactly_so_many_copies(cloud):
    doubled = faults.duplicate(cloud, 17)
    assert len(doubled) == len(cloud) + 17
    assert len(np.unique([doubled.x, doubled.y, doubled.z], axis=1).T) == len(cloud)


def test_drop_swath_keeps_the_others(cloud):
    assert np.array_equal(faults.drop_swath(cloud, 2).time, cloud.time[cloud.source_id != 2])


def test_reclassify_changes_one_class_in_a_polygon(cloud):
    changed = faults.reclassify(cloud, 2, 1, PATCH).classification
    assert np.array_equal(changed == 1, (cloud.classification == 2) & in_patch(cloud))


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (lambda cloud: faults.lift(cloud, 99, 0.1), "no swath 99"),
        (lambda cloud: faults.cut(cloud, shapely.box(30, 30, 70, 70)), "Scene.place"),
        (lambda cloud: faults.reclassify(cloud, 9, 2), "class 9"),
    ],
)
def test_a_fault_that_touches_nothing_is_refused(cloud, plant, message):
    with pytest.raises(ValueError, match=message):
        plant(cloud)
