import errno
import socket
from pathlib import Path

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


def test_a_worker_that_cannot_write_working_files_is_refused_with_the_reason(
    project, requests, cache, monkeypatch
):
    touch = Path.touch

    def as_another_account(path, *arguments, **options):
        if ".probe-" in path.name:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        touch(path, *arguments, **options)

    monkeypatch.setattr(Path, "touch", as_another_account)
    threads = distributed.LocalCluster(
        n_workers=1, processes=False, dashboard_address="127.0.0.1:0", host="127.0.0.1", protocol="tcp://"
    )
    with (
        threads,
        pytest.raises(InputError, match=r"cannot share working files in .*Permission denied.*chgrp"),
    ):
        measure_delivery(project, requests, scheduler=threads.scheduler_address, cache=True)
    assert not list(cache.rglob("*.probe*"))
