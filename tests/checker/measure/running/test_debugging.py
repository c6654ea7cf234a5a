"""A fault shows its traceback with `--debug`, wherever it happened, and never without."""

import logging
import os
import subprocess
import sys
from dataclasses import dataclass, replace

import pytest

from lidarcheck.checker.demo import Flight, Scene
from lidarcheck.checker.measure import run
from lidarcheck.checker.measure.core.blocks import Analysis
from lidarcheck.checker.measure.core.registry import implementations
from lidarcheck.checker.measure.running.cluster import Cluster
from lidarcheck.checker.measure.running.workers import Crash, Workers
from tests.deliveries import cloud, deliver, request

DENSITY, DUPLICATES = request("density.mean"), request("duplicates.count")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    points = cloud(Scene(size=(40, 40)), Flight(swath_width=60, density=1))
    return deliver(tmp_path_factory.mktemp("small"), points)


def measured_by(function, project, monkeypatch, **options):
    broken = replace(implementations()[DENSITY.metric], function=function)
    monkeypatch.setitem(implementations(), DENSITY.metric, broken)
    return run.measure_delivery(project, [DENSITY], 1, **options).measurements


@dataclass(frozen=True)
class Dividing(Analysis):
    def empty(self):
        return 0

    def measure(self, block):
        return 1 // 0


@dataclass(frozen=True)
class NeverEqual(Analysis):
    cell: float

    def empty(self):
        return 0

    def measure(self, block):
        return 0


@pytest.mark.parametrize(
    ("function", "line"),
    [(lambda survey, **_: 2 // 0, "2 // 0"), (lambda survey, **_: survey.result(Dividing()), "1 // 0")],
)
def test_a_metric_or_analysis_that_breaks_logs_its_traceback(project, monkeypatch, caplog, function, line):
    caplog.set_level(logging.DEBUG, "lidarcheck")
    measurement = measured_by(function, project, monkeypatch)[DENSITY]
    assert (measurement.status, "ZeroDivisionError" in measurement.note) == ("error", True)
    assert line in caplog.text
    assert "Reading files" in caplog.text


def test_an_endless_wait_is_an_error_that_names_its_cause_and_spares_the_others(project, monkeypatch):
    def endless(survey, **_):
        return survey.result(NeverEqual(float("nan")))

    found = measured_by(
        endless, project, monkeypatch, follow_up=lambda known: list({DUPLICATES} - set(known))
    )
    assert found[DENSITY].status == "error"
    assert "density.mean" in found[DENSITY].note
    assert "NeverEqual" in found[DENSITY].note
    assert found[DUPLICATES].value == 0


@pytest.fixture(params=["loky", "dask"])
def pool(request, tmp_path):
    if request.param == "loky":
        with Workers(1) as workers:
            yield workers
        return
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(tmp_path)}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster,
        Cluster(cluster.scheduler_address, [], []) as workers,
    ):
        yield workers


def test_a_workers_tracebacks_reach_this_process_only_when_wanted(pool, caplog):
    def invert(number):
        try:
            return 1 / number
        except ZeroDivisionError:
            logging.getLogger("lidarcheck.task").debug("Job %s broke", number, exc_info=True)
            return 1

    assert list(pool.map(invert, [0, 2])) == [1, 0.5]
    assert "broke" not in caplog.text
    caplog.set_level(logging.DEBUG, "lidarcheck")
    assert list(pool.map(invert, [0, 2, 4])) == [1, 0.5, 0.25]
    (record,) = [record for record in caplog.records if record.name == "lidarcheck.task"]
    assert (record.getMessage(), record.process != os.getpid()) == ("Job 0 broke", True)
    assert "in invert" in record.exc_text
    caplog.clear()
    with pytest.raises(TypeError) as escaped:
        list(pool.map(invert, ["text"]))
    logging.getLogger("lidarcheck").debug("", exc_info=escaped.value)
    assert "in invert" in caplog.text


@pytest.mark.parametrize("level", [logging.WARNING, logging.DEBUG])
def test_a_worker_that_aborts_prints_its_stack_only_when_wanted(level, caplog, capfd, monkeypatch):
    def abort(_):
        if os.name == "posix":
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.abort()

    monkeypatch.delenv("PYTHONFAULTHANDLER", raising=False)
    caplog.set_level(level, "lidarcheck")
    with Workers(1) as workers:
        assert list(workers.map(abort, [0])) == [Crash()]
    assert ("in abort" in capfd.readouterr().err) == (level == logging.DEBUG)


BROKEN_COMMAND = """
import logging, threading
from lidarcheck.checker import api, cli

def broken(*_, **__):
    logging.getLogger("library").error("Lost", exc_info=OSError("in a library"))
    thread = threading.Thread(target=lambda: [][0])
    thread.start()
    thread.join()
    return {}["key"]

api.evaluate = broken
cli.main()
"""


@pytest.mark.parametrize("line", ["evaluate v", "evaluate v --debug", "--debug evaluate v"])
def test_the_command_shows_tracebacks_only_with_debug(line):
    ran = subprocess.run(
        [sys.executable, "-c", BROKEN_COMMAND, *line.split()], capture_output=True, text=True
    )
    assert (ran.returncode, "an internal fault" in ran.stderr, ran.stdout) == (2, True, "")
    shown = [words in ran.stderr for words in ("Traceback", "in broken", "IndexError", "in a library")]
    assert shown == ["--debug" in line] * 4
    assert ("with --debug" in ran.stderr) == ("--debug" not in line)
