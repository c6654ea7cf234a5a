"""Each loop of our own equals the library call that it replaces."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import spatial

from lidarcheck.checker.measure.core import kernels
from lidarcheck.checker.measure.core.planes import moments
from lidarcheck.checker.measure.core.points import repeated
from lidarcheck.checker.measure.coverage import delaunay_kernels

RANDOM = np.random.default_rng(3)
COUNT = 20_000
X, Y, Z = RANDOM.integers(-300_000, 2_300_000, (3, COUNT)).astype(np.int32)
INDEX = np.flatnonzero(RANDOM.random(COUNT) < 0.7).astype(np.uint32)
TRACK = (5123.4, -777.7, np.sin(0.4) / 1e4, np.cos(0.4) / 1e4, 10.0)
STATIONS = np.floor((TRACK[0] + X * TRACK[2] + Y * TRACK[3]) / 10).astype(int)[INDEX]
ACROSS = (TRACK[1] + X * TRACK[3] - Y * TRACK[2])[INDEX]


@pytest.mark.parametrize("step", [3540, 14_200, 65_536, 70_711, 200_000])
def test_cells_are_those_of_whole_division_on_their_edges_too(step):
    west, south, rows, columns = -1234, 567, 2_000_000 // step, 1_500_000 // step
    lattice = west, south, step, rows, columns
    x = (X - (X - west) % step - np.arange(COUNT) % 2).astype(np.int32)
    column, row = (x[INDEX] - west) // step, (Y[INDEX] - south) // step
    on_grid = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
    cells = (row * columns + column)[on_grid]
    counts = np.bincount(cells, minlength=rows * columns)
    among = np.arange(rows * columns) % 3 > 0

    assert np.array_equal(kernels.tally(x, Y, INDEX, lattice), counts)
    sums = np.bincount(cells, Z[INDEX][on_grid], rows * columns)
    assert np.array_equal(kernels.totals(x, Y, INDEX, lattice, Z), [counts, sums])
    assert np.array_equal(kernels.holds(x, Y, INDEX, lattice), counts > 0)
    kept, located = kernels.locate(x, Y, INDEX, lattice, among)
    assert np.array_equal(kept, INDEX[on_grid][among[cells]])
    assert np.array_equal(located, cells[among[cells]])


@pytest.mark.parametrize(("radius", "reach"), [(9000, 0), (10_000, 0), (27_000, 1)])
def test_a_cell_is_held_by_the_points_within_a_radius_of_its_centre(radius, reach):
    few = INDEX[(X[INDEX] >= 0) & (X[INDEX] < 2_000_000) & (Y[INDEX] >= 0) & (Y[INDEX] < 1_000_000)][:1500]
    centres = (np.indices((50, 100))[::-1].reshape(2, -1).T + 0.5) * 20_000
    distances, _ = spatial.KDTree(np.column_stack([X[few], Y[few]])).query(centres)
    held = kernels.holds_within(X, Y, few, (0, 0, 20_000, 50, 100), radius, reach)
    assert 0.1 < held.mean() < 0.9
    assert np.array_equal(held, distances <= radius)


def test_points_are_picked_as_numpy_picks_them():
    chosen, values = X % 3 > 0, np.empty(len(INDEX), Z.dtype)
    assert np.array_equal(kernels.compress(INDEX, chosen[INDEX]), INDEX[chosen[INDEX]])
    assert np.array_equal(kernels.among(INDEX, chosen), INDEX[chosen[INDEX]])
    kernels.gather(Z, INDEX, values)
    assert np.array_equal(values, Z[INDEX])


@pytest.mark.parametrize("run", [1, 50])
def test_splitting_is_a_stable_sort(run):
    groups = np.repeat(RANDOM.choice([0, 2, 3], COUNT // run), run).astype(np.uint16)
    ordered, starts = kernels.split(INDEX, groups, 5)
    assert np.array_equal(ordered, INDEX[np.argsort(groups[INDEX], kind="stable")])
    assert np.array_equal(np.diff(starts), np.bincount(groups[INDEX], minlength=5))


def test_planes_are_those_of_least_squares():
    x, y, groups = X / 1e4, Y / 1e4, np.arange(COUNT) % 3
    z = 0.1 * x - 0.2 * y * groups + Z / 1e6
    for group, (count, *_, east, north, squares, spread) in enumerate(
        kernels.planes(moments(groups, 3, x, y, z)).T
    ):
        mine = np.column_stack([x, y, np.ones(COUNT)])[groups == group]
        gradient, residuals, *_ = np.linalg.lstsq(mine, z[groups == group])
        narrowest = np.sqrt(np.linalg.eigvalsh(np.cov(mine[:, :2].T, bias=True))[0])
        assert [count, east, north, squares, spread] == pytest.approx(
            [len(mine), *gradient[:2], *residuals, narrowest]
        )


def test_reach_is_the_extreme_of_each_station():
    found = np.unique(STATIONS)
    rows = kernels.reach(X, Y, INDEX, TRACK, int(found[0]), int(np.ptp(found)) + 1)[found - found[0]]
    groups = [ACROSS[station == STATIONS] for station in found]
    assert rows == pytest.approx(np.array([(len(group), -group.min(), group.max()) for group in groups]))


def test_points_are_tested_against_the_edges_of_their_station():
    edges = np.array([np.linspace(-800, -750, 12), np.linspace(-700, -650, 12)])
    left, right = edges[:, (STATIONS - 515).clip(0, 11)]
    expected = (left <= ACROSS) & (right >= ACROSS)
    assert 0.1 < expected.mean() < 0.9
    assert np.array_equal(kernels.between(X, Y, INDEX, TRACK, 515, edges), expected)
    grid = kernels.cells_between(X[INDEX[:200]] * 1.0, Y[INDEX[:200]] * 1.0, TRACK, 515, edges)
    assert np.array_equal(grid.diagonal(), expected[:200])


@pytest.mark.parametrize("kind", [np.uint32, np.uint64])
@pytest.mark.parametrize("copies", [0, 1, 5000])
def test_repeated_values_are_those_that_unique_counts(kind, copies):
    random = np.random.default_rng(copies)
    values = random.integers(0, np.iinfo(kind).max, COUNT, kind)
    values = random.permutation(np.concatenate([values, random.choice(values, copies)]))
    _, inverse, counts = np.unique(values, return_inverse=True, return_counts=True)
    assert np.array_equal(repeated(values), np.flatnonzero(counts[inverse] > 1))


def triangulated(points):
    x, y = np.hstack([delaunay_kernels.FRAME, points.T])
    return x, y, delaunay_kernels.triangulate(x, y)


def test_the_triangles_are_those_of_scipy():
    points = np.column_stack([X, Y])
    ours = {
        tuple(sorted(corners))
        for corners in (triangulated(points)[2].astype(int) - 3).tolist()
        if min(corners) >= 0
    }
    theirs = {tuple(sorted(corners)) for corners in spatial.Delaunay(points).simplices.tolist()}
    assert ours <= theirs
    assert len(theirs - ours) < 30  # slivers along the hull, whose circles reach the frame


@given(
    st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=45, unique=True),
    st.integers(1, 300_000),
)
def test_points_on_lines_and_circles_give_a_sound_triangulation(spots, step):
    x, y, triangles = (array.tolist() for array in triangulated(np.array(spots) * step))
    assert len(triangles) == 2 * len(spots) + 1
    for corners in triangles:
        (ax, ay), (bx, by), (cx, cy) = ((x[i], y[i]) for i in corners)
        assert (bx - ax) * (cy - ay) > (by - ay) * (cx - ax)
        for point in range(3, len(x)) if min(corners) >= 3 else ():
            rows = [(x[i] - x[point], y[i] - y[point]) for i in corners]
            turns = ((rows[i], rows[i - 2], rows[i - 1]) for i in range(3))
            assert sum((a[0] ** 2 + a[1] ** 2) * (b[0] * c[1] - b[1] * c[0]) for a, b, c in turns) <= 0
