import pytest

from lidarcheck.checker.demo import Flight, Scene, faults
from tests.deliveries import cloud, deliver, request

STRIP = Scene(size=(1600, 60), slope=1)


@pytest.fixture(scope="session")
def strip():
    """Two lines along a strip of eight tiles, one of them 5 cm high, with seven duplicates."""
    points = cloud(STRIP, Flight(heading=90, swath_width=40, overlap=0.5, density=1.5))
    return faults.duplicate(faults.lift(points, 2, 0.05), 7)


@pytest.fixture
def project(tmp_path, strip):
    return deliver(tmp_path, strip, tile=200, aoi=STRIP.outline)


@pytest.fixture(scope="session")
def requests():
    return [
        request("density.mean"),
        request("duplicates.count"),
        request("voids.count", area=16),
        request("interswath.rmsd", cell=3),
        request("spacing.delaunay", percentile=95),
    ]


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LIDARCHECK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
