"""A run keeps to its share of the machine, and ends."""

import gc
from dataclasses import dataclass

import scipy.linalg  # noqa: F401 - loads the second BLAS
from threadpoolctl import threadpool_info, threadpool_limits

from lidarcheck.checker.measure import run
from lidarcheck.checker.measure.core.blocks import Analysis, Block
from lidarcheck.checker.measure.core.registry import Implementation, implementations
from tests.deliveries import request


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_measuring_uses_one_blas_thread_and_gives_the_callers_back(project, requests):
    seen = set()
    with threadpool_limits(2, "blas"):
        run.measure_delivery(project, requests[:1], 1, lambda *_: seen.update(blas_threads()))
        assert (seen, blas_threads()) == ({1}, {2})


def test_a_block_is_freed_without_the_garbage_collector(project, requests):
    def blocks():
        return sum(type(each) is Block for each in gc.get_objects())

    wanted = [*requests, request("screens.cloud")]
    run.measure_delivery(project, wanted, 1)  # compiling a kernel keeps the frames that caused it
    gc.collect()
    before = blocks()
    gc.disable()
    try:
        run.measure_delivery(project, wanted, 1)
        assert blocks() <= before + 1
    finally:
        gc.enable()


@dataclass(frozen=True, eq=False)
class Unequal(Analysis):
    def empty(self):
        return []

    def measure(self, block):
        return []


def test_a_metric_that_waits_for_ever_is_an_error(project, requests, monkeypatch):
    endless = Implementation(lambda survey, **_: survey.result(Unequal()), "ground")
    monkeypatch.setitem(implementations(), requests[0].metric, endless)
    monkeypatch.setattr(run, "MAX_PASSES", 3)
    (measurement,) = run.measure_delivery(project, requests[:1], 1).measurements.values()
    assert measurement.status == "error"
    assert "still waited" in measurement.note
