"""A store that is made again is the same store."""

from dataclasses import replace

from lidarcheck.checker.demo import Flight, Scene, simulate
from lidarcheck.checker.measure.core import scanning, store
from lidarcheck.checker.measure.running.folders import work_folders
from lidarcheck.checker.measure.running.opening import open_survey
from lidarcheck.checker.measure.running.point_stores import PointStores
from lidarcheck.checker.measure.running.workers import Workers
from tests.deliveries import deliver


def test_a_file_first_decoded_with_threads_can_be_decoded_again_without(tmp_path, monkeypatch):
    monkeypatch.setattr(scanning, "CHUNK", 1000)
    project = deliver(tmp_path, simulate(Scene(size=(60, 60)), Flight()))
    with work_folders(use_cache=False, shared=False) as folders:
        job = open_survey(project, folders.scratch)[1][0]
        scan = scanning.scan_file(replace(job, threads=True))
        assert scan.checksum != scanning.scan_file(job).checksum
        job.store_path.unlink()
        stores = PointStores(folders, Workers(0))
        stores._adopt(job, scan)
        stores.provide([job.store_path])
        assert store.checksum(job.store_path) == scan.checksum
