"""Partials add up in any order, and the totals of a large survey stay small without changing a figure."""

import numpy as np
import pytest
import rasterio
from hypothesis import given
from hypothesis import strategies as st

from lidarcheck.checker.demo import faults
from lidarcheck.checker.measure.core import evidence_grids, totals
from lidarcheck.checker.measure.core.histogram import Histogram
from lidarcheck.checker.measure.core.merging import merged
from lidarcheck.checker.measure.core.totals import Spool, Worst
from lidarcheck.checker.measure.coverage.regularity import OccupiedCells
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.measure.running import codec
from tests.deliveries import SCENE, cloud, deliver, request

BATCHES = st.lists(st.lists(st.floats(0.001, 1000), min_size=1, max_size=30), min_size=1, max_size=6)


def added(parts, total):
    for part in parts:
        total = merged(total, codec.decode(codec.encode(part)))
    return total


@given(BATCHES, st.randoms(), st.floats(0, 100))
def test_merged_histograms_give_the_percentiles_of_all_the_values(batches, random, rank):
    random.shuffle(batches)
    total = added([Histogram.of(np.array(batch)) for batch in batches], Histogram())
    values = np.concatenate(batches)
    assert total.count == len(values)
    assert total.percentile(rank) == pytest.approx(np.percentile(values, rank), rel=1.1e-3)


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 999)), max_size=300), st.randoms())
def test_partials_by_swath_add_up_alike_in_any_order(blocks, random):
    def total():
        return added([{swath: OccupiedCells(n, n // 2, Worst([(n, 0.0, 0.0)]))} for swath, n in blocks], {})

    first = total()
    random.shuffle(blocks)
    assert total() == first
    for swath, cells in first.items():
        counts = sorted((n for s, n in blocks if s == swath), reverse=True)
        assert cells.tested == sum(counts)
        assert [row[0] for row in cells.blocks.rows] == counts[: totals.MAX_KEPT]


def test_a_spool_gives_back_more_than_it_keeps_in_memory():
    values, spool = np.arange(400_000), Spool(np.dtype(np.int64))
    spool += np.array_split(values, 7)
    assert len(list(spool)) > 1
    assert np.array_equal(np.concatenate(list(spool)), values)


def test_a_large_grid_is_an_overview_in_the_result_and_whole_on_disk(tmp_path, monkeypatch):
    project = deliver(tmp_path, faults.thin(cloud(), SCENE.box(40, 40, 60, 60), 0.1), aoi=SCENE.outline)
    wanted = request("density.cell_share", density=2, cell=20)
    whole = measure_delivery(project, [wanted]).measurements[wanted]
    monkeypatch.setattr(evidence_grids, "MAX_CELLS", 40)
    monkeypatch.setattr(totals, "_CHUNK_BYTES", 500)
    pooled = measure_delivery(project, [wanted], grids=tmp_path / "grids").measurements[wanted]

    assert (pooled.value, pooled.places) == (whole.value, whole.places)
    cells, overview = whole.evidence[0].cells(), pooled.evidence[0]
    assert (overview.cell, len(overview.cells())) == (40, 30)
    assert overview.cells()["value"].mean() == pytest.approx(cells["value"].mean())
    with rasterio.open(tmp_path / overview.method.split()[-1]) as image:
        centres = np.column_stack([cells["column"] + 0.5, cells["row"] + 0.5]) * 20
        assert np.ravel(list(image.sample(centres))) == pytest.approx(cells["value"])
