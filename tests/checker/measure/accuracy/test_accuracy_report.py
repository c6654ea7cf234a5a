import math
import statistics

import pytest

from lidarcheck.checker import check
from lidarcheck.checker.demo import checkpoints, write_checkpoints
from tests.deliveries import SCENE, cloud, deliver, finding, measure

SHIFTS = [(0.3, -0.1), (0.1, -0.2), (0.2, 0.3)]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    table = write_checkpoints(
        checkpoints(SCENE, open=12, vegetated=5, error=0.04, bias=0.03), folder / "c.csv"
    )
    spots = [SCENE.box(50 * n, 40 * n, 50 * n + 2, 40 * n + 2).centroid for n in (1, 2, 3)]
    rows = [
        f"H{n},{p.x + dx},{p.y + dy},{p.x},{p.y}"
        for n, (p, (dx, dy)) in enumerate(zip(spots, SHIFTS, strict=True))
    ]
    (folder / "pairs.csv").write_text("\n".join(["id,measured x,measured y,surveyed x,surveyed y", *rows]))
    inputs = {"checkpoints": str(table), "horizontal_pairs": str(folder / "pairs.csv")}
    delivery = deliver(folder, cloud())
    return delivery.model_validate(delivery.model_dump(exclude_unset=True) | inputs)


def totals(table):
    return [total.values for total in table.totals]


def test_the_totals_are_those_of_the_planted_errors(project):
    (table,) = measure(project, "accuracy.report", cover="open").evidence
    count, mean, deviation, rmse, radial = totals(table)
    x, y = zip(*SHIFTS, strict=True)
    assert count == [3, 3, 12]
    assert mean == pytest.approx([0.2, 0, -0.03], abs=0.003)
    assert deviation == pytest.approx([0.1, statistics.stdev(y), 0.04 * math.sqrt(12 / 11)], abs=0.003)
    assert rmse == pytest.approx([math.hypot(*x) / 3**0.5, math.hypot(*y) / 3**0.5, 0.05], abs=0.003)
    assert radial == [pytest.approx(math.hypot(*x, *y) / 3**0.5), None, None]
    for row in table.rows:
        for measured, surveyed, residual in zip(row[1:4], row[4:7], row[7:], strict=True):
            assert residual == (None if measured is None else pytest.approx(measured - surveyed))


def test_without_horizontal_checkpoints_those_columns_are_empty_and_not_zero(project):
    (table,) = measure(
        project.model_copy(update={"horizontal_pairs": None}), "accuracy.report", cover="open"
    ).evidence
    assert [values[:2] for values in totals(table)] == [[0, 0], *[[None, None]] * 4]


def test_without_checkpoints_there_is_no_table(project):
    missing = measure(project.model_copy(update={"checkpoints": None}), "accuracy.report", cover="open")
    assert (missing.status, missing.evidence) == ("missing", [])


def test_real_checkpoints_give_the_published_rmse(samples):
    result = check(samples / "usgs-coconino", "geobc:ql2", workers=1)
    count, _, _, rmse, _ = totals(result.evidence[finding(result, "accuracy-table").evidence[0]])
    assert (count[2], round(rmse[2], 4)) == (38, 0.0588)
