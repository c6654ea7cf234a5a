"""A block's regions, and the results that two analyses share where their regions cannot be told apart."""

from dataclasses import dataclass

import numpy as np
import pytest
import shapely

from lidarcheck.checker.measure.core.blocks import Analysis, Block
from lidarcheck.checker.measure.core.flightlines import Swaths
from lidarcheck.checker.measure.core.regions import Clip, Region
from lidarcheck.checker.measure.core.store import units


@dataclass(frozen=True)
class NamesItsRegion(Analysis):
    region: Region
    cell: float = 1

    def empty(self):
        return []

    def measure(self, block):
        return [self.region.words]


@pytest.mark.parametrize(
    ("margin", "cell", "measured_on"), [(250, 1, "first"), (150, 1, "second"), (250, 2, "second")]
)
def test_a_result_is_shared_only_far_inside_both_regions_and_as_a_copy(margin, cell, measured_on):
    block, square = Block((0, 0), units(200), 0, (), Swaths((), ())), shapely.box(0, 0, 200, 200)
    first = block.measured(NamesItsRegion(Region(square.buffer(900), "first")))
    second = block.measured(NamesItsRegion(Region(square.buffer(margin).envelope, "second"), cell))
    assert second == [measured_on]
    assert second is not first


class ClipsItsRegion(NamesItsRegion):
    regions_end_at_halo = True


@pytest.mark.parametrize(("hole", "measured_on"), [(10, "first"), (11, "second")])
def test_an_analysis_that_only_clips_its_region_shares_wherever_the_clips_are_equal(hole, measured_on):
    block, square = Block((0, 0), units(200), 16, (), Swaths((), ())), shapely.box(0, 0, 200, 200)
    first = Region(square.buffer(900) - shapely.box(0, 0, 10, 10), "first")
    second = Region(square.buffer(30) - shapely.box(0, 0, hole, hole), "second")
    block.measured(ClipsItsRegion(first))
    assert block.measured(ClipsItsRegion(second)) == [measured_on]


@pytest.mark.parametrize("seed", range(5))
def test_a_clip_holds_the_spots_that_its_polygon_does(seed):
    random = np.random.default_rng(seed)
    discs = shapely.buffer(shapely.points(random.uniform(-20, 220, (40, 2))), random.uniform(0.1, 30, 40))
    slit = shapely.LineString(random.uniform(0, 200, (4, 2))).buffer(0.02)
    shape = shapely.union_all(discs[:30]) - shapely.union_all(discs[30:]) - slit | shapely.box(50, 50, 60, 60)
    clip = Clip(Region(shape), (0, 0, 200, 200))
    x, y = random.uniform(0, 200, (2, 50_000))
    assert np.array_equal(clip.contains(x, y), shapely.intersects_xy(shape, x, y))
    x, y = np.arange(0.5, 200, 0.5)[None, :], np.arange(1.0, 200)[:, None]
    assert np.array_equal(clip.contains(x, y), shapely.intersects_xy(shape, x, y))
