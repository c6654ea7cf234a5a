"""Two analyses share a block's result only where their regions cannot be told apart."""

from dataclasses import dataclass

import pytest
import shapely

from lidarcheck.checker.measure.core.blocks import Analysis, Block
from lidarcheck.checker.measure.core.flightlines import Swaths
from lidarcheck.checker.measure.core.regions import Region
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
