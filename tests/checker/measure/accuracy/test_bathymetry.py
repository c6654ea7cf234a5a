import dataclasses

import numpy as np
import pytest

from lidarcheck.checker.demo import Cloud, Flight, Scene, simulate
from tests.deliveries import deliver, measure, measure_all, request
from tests.fieldwork import mark, rows, surveyed

# The bed falls 1 m in 4 to the east, from the water's level at the west edge.
SCENE = Scene(size=(100, 40), slope=float(np.degrees(np.arctan(0.25))), aspect=90)
WATER = {"classes": [40], "surface": [41, 42]}
EXCLUSIVE_ORDER = {**WATER, "fixed": 0.15, "per_depth": 0.0075}


@pytest.fixture(scope="module")
def bed():
    return simulate(SCENE, Flight(density=3, noise=0, swath_width=200)).replace(classification=40)


@pytest.fixture(scope="module")
def project(bed, tmp_path_factory):
    surface = simulate(dataclasses.replace(SCENE, slope=0), Flight(density=1, noise=0, swath_width=200), 1)
    points = Cloud.concat([bed, surface.replace(classification=41)])
    return deliver(tmp_path_factory.mktemp("bed"), points, aoi=SCENE.outline)


def soundings(error):
    return [mark(SCENE, f"D{depth}", 4 * depth, 20, "submerged", error) for depth in (5, 10, 15, 20)]


@pytest.mark.parametrize(("error", "beyond"), [(0.14, []), (0.18, ["D5", "D10"])])
def test_each_checkpoint_is_held_to_table_e2_at_its_own_depth(project, tmp_path, error, beyond):
    within, depth = measure_all(
        surveyed(project, soundings(error), tmp_path),
        request("bathymetry.within", **EXCLUSIVE_ORDER),
        request("bathymetry.depth", surface=[41, 42]),
    )
    allowed = [row["Allowed"] for row in rows(within, "Submerged checkpoints").values()]
    assert allowed == pytest.approx([0.15, 0.17, 0.19, 0.21], abs=0.005)
    assert [place.name for place in within.places] == beyond
    assert within.value == within.sure_value == 100 - 25 * len(beyond)
    assert depth.value == pytest.approx(5 - error, abs=0.002)


def test_without_a_water_surface_a_miss_is_not_sure(bed, tmp_path):
    within, density = measure_all(
        surveyed(deliver(tmp_path, bed), soundings(0.18), tmp_path),
        request("bathymetry.within", **EXCLUSIVE_ORDER),
        request("bathymetry.density", **WATER),
    )
    assert (within.value, within.sure_value, density.status) == (0, 100, "missing")


def test_submerged_checkpoints_do_not_count_on_land(project, tmp_path):
    assert measure(surveyed(project, soundings(0), tmp_path), "checkpoints.count", cover="all").value == 0


def test_density_counts_the_bed_and_not_the_surface(project):
    assert measure(project, "bathymetry.density", **WATER).value == pytest.approx(3, rel=0.02)
