"""What the points and the trajectory can say for, or against, the rest of a delivery."""

import dataclasses

import numpy as np
import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import Flight, Scene, paperwork, rasters, simulate, write_polygons, write_tiles
from lidarcheck.checker.demo.scene import inside
from lidarcheck.checker.demo.trajectories import GEOID, fly, write_trajectory
from lidarcheck.checker.engine.loading import load
from lidarcheck.checker.measure.run import measure_delivery
from tests import rule_sets
from tests.deliveries import deliver, finding, measure, request
from tests.paperwork import FACTS, judged, tiles_in
from tests.rule_sets import write_rule_set

SCENE = Scene(origin=(540_100.0, 5_520_100.0), size=(240.0, 240.0), slope=1)
FLIGHT = Flight(heading=0, swath_width=80, density=0.5)
CLOUD = simulate(SCENE, FLIGHT)
AOI, POND = SCENE.box(60, 60, 180, 180), SCENE.box(100, 100, 140, 130)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("witnesses"), CLOUD, aoi=AOI)


@pytest.mark.parametrize(("south", "status", "value"), [(0, "unstated", None), (9000, "measured", 0)])
def test_a_trajectory_shapefile_alone_can_be_settled_if_it_runs_over_the_points(
    project, tmp_path, south, status, value
):
    lines = [shapely.transform(line.centre, lambda xy: xy - [0, south]) for line in FLIGHT.lines(SCENE)]
    paperwork.write_layer(lines, tmp_path / "trajectory.shp")
    given = project.model_copy(update={"delivery": str(tmp_path)})
    found = measure(given, "trajectory.coverage", layer=["trajectory"])
    assert (found.status, found.value) == (status, value)
    assert measure(given, "trajectory.coverage").status == "missing"


def test_the_trajectory_gives_a_height_without_the_geoid_being_declared(project, tmp_path):
    given = project.model_copy(
        update={"trajectories": [str(write_trajectory(fly(SCENE, FLIGHT, rate=2), tmp_path / "sbet.out"))]}
    )
    found, exact = measure(given, "trajectory.flown_height"), measure(given, "trajectory.height", geoid=GEOID)
    assert (found.value, found.doubts_pass) == (pytest.approx(exact.value + GEOID), "")
    assert measure(project, "trajectory.flown_height").status == "missing"


@pytest.mark.parametrize("known_by", ["class", "polygon"])
@pytest.mark.parametrize(("scatter", "patches"), [(0, 1), (0.004, 0)])
def test_points_that_were_moved_onto_the_water_are_found(tmp_path, known_by, scatter, patches):
    wet = inside(POND, CLOUD.x, CLOUD.y)
    level = 90 + np.random.default_rng(0).normal(0, scatter, len(CLOUD))
    points = CLOUD.replace(
        z=np.where(wet, level, CLOUD.z), classification=np.where(wet & (known_by == "class"), 9, 2)
    )
    found = measure(
        deliver(tmp_path, points, **({"water": POND} if known_by == "polygon" else {})),
        "hydro.flattened_points",
    )
    assert (found.value, [POND.contains(shapely.Point(p.x, p.y)) for p in found.places]) == (
        patches,
        [True] * patches,
    )


@pytest.mark.parametrize(
    ("margin", "share"), [(50, 100), (0, 100 * 120**2 / (120**2 + 4 * 120 * 38 + np.pi * 38**2))]
)
def test_every_raster_product_must_reach_half_a_swath_beyond_the_aoi(project, tmp_path, margin, share):
    clipped = dataclasses.replace(
        SCENE, origin=(540_160.0 - margin, 5_520_160.0 - margin), size=(120 + 2 * margin,) * 2
    )
    form = rasters.RasterFormat(cell=2)
    rasters.write_rasters(SCENE, SCENE.ground, tmp_path / "dem", form, 20)
    rasters.write_rasters(clipped, SCENE.ground, tmp_path / "dsm", form, 20)
    given = project.model_copy(
        update={"dem": [str(tmp_path / "dem")], "rasters": {"dsm": [str(tmp_path / "dsm")]}}
    )
    found = measure(given, "raster.least_extent", swath_widths=0.5)
    assert found.value == pytest.approx(share, abs=1)
    assert all(place.name.startswith("surface model") for place in found.places)


@pytest.mark.parametrize(("title", "verdict"), [("Demo project", "pass"), ("TBD", "fail")])
def test_a_placeholder_describes_nothing(tmp_path, title, verdict):
    tiles_in(tmp_path)
    paperwork.write_fgdc(tmp_path / "project.xml", FACTS, title)
    assert judged(tmp_path, "geobc")["metadata"].verdict == verdict


def test_positions_that_the_vendor_measured_are_declared(project, tmp_path):
    rows = (f"H{n},{540_150 + 9 * n},5520200,{540_150.1 + 9 * n},5520200" for n in range(4))
    (tmp_path / "pairs.csv").write_text("\n".join(["ID,Surveyed x,Surveyed y,Measured x,Measured y", *rows]))
    given, wanted = (
        project.model_copy(update={"horizontal_pairs": str(tmp_path / "pairs.csv")}),
        request("horizontal.rmse"),
    )
    runs = (
        measure_delivery(given, [wanted], 1, from_vendor=frozenset(roles))
        for roles in ((), ["horizontal_pairs"])
    )
    assert [run.measurements[wanted].declared for run in runs] == [False, True]


@pytest.mark.parametrize("standard", ["nrcan", "geobc", "bis", "usgs"])
def test_an_aoi_that_the_vendor_drew_must_be_confirmed(tmp_path, standard):
    write_tiles(CLOUD.select(slice(2000)), tmp_path / "sent")
    aoi = write_polygons(SCENE.outline, tmp_path / "sent/aoi.gpkg")
    others = [rule.id for rule in load(standard).rules if rule.id != "aoi-agreed"]
    alone = write_rule_set(tmp_path, "alone", extends=standard, drop=others, levels=[])
    runs = (check(tmp_path / "sent", alone, workers=1, **named) for named in ({}, {"aoi": aoi}))
    assert [finding(result, "aoi-agreed").verdict for result in runs] == ["review", "not-applicable"]


@pytest.mark.parametrize("standard", ["nrcan", "geobc", "bis", "usgs", "india-qa"])
@pytest.mark.parametrize(("from_vendor", "verdict"), [(True, "review"), (False, "not-applicable")])
def test_the_vendors_checkpoints_must_be_confirmed(standard, from_vendor, verdict):
    result = rule_sets.judged(standard, {"inputs.from_vendor": from_vendor})
    assert next(f.verdict for f in result.findings if f.rule == "checkpoints-agreed") == verdict
    assert all("checkpoints-agreed" in claim.rests_on for claim in load(standard).claims.values())
