import socket

import psutil
import pytest

from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.measure.running import cluster
from lidarcheck.specs.errors import InputError

distributed = pytest.importorskip("distributed", reason='install the extra: pip install ".[dask]"')
pytestmark = pytest.mark.usefixtures("cache")


@pytest.fixture
def two_workers(tmp_path):
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path / "dask"),
        silence_logs=50,
    ) as running:
        yield running


def test_a_cluster_that_loses_a_worker_gives_the_local_result(project, requests, two_workers):
    victim = psutil.Process(two_workers.workers[0].pid)

    def kill_one(stage, done, _):
        if stage.endswith("pass 2") and done == 1:
            victim.kill()

    remote = measure_delivery(project, requests, progress=kill_one, scheduler=two_workers.scheduler_address)
    assert not victim.is_running()
    assert remote.measurements == measure_delivery(project, requests, 1).measurements


def test_an_address_without_a_scheduler_is_named(project, requests, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no scheduler answers"):
            measure_delivery(project, requests, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
