from dataclasses import replace

import laspy
import numpy as np
import pytest
import rasterio
import shapely
from scipy.interpolate import LinearNDInterpolator

from lidarcheck.checker import check, evaluate
from lidarcheck.checker.demo import (
    Building,
    Flight,
    Format,
    Scene,
    checkpoints,
    write_checkpoints,
    write_tiles,
)
from lidarcheck.checker.demo import rasters as made
from lidarcheck.checker.demo.rasters import IMAGE, PHOTOGRAPH, RasterFormat
from lidarcheck.checker.engine.loading import load
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, finding, measure, measure_all, request

SCENE = Scene(
    size=(240, 200), slope=6, forests=(shapely.box(0, 140, 240, 200),), buildings=(Building((60, 60)),)
)
GROUND = made.dem(SCENE)
TILE = 200


@pytest.fixture(scope="module")
def points():
    return cloud(SCENE, Flight(heading=25, swath_width=150, overlap=0.1, density=1))


@pytest.fixture(scope="module")
def base(points, tmp_path_factory):
    folder = tmp_path_factory.mktemp("points")
    table = write_checkpoints(checkpoints(SCENE), folder / "checkpoints.csv")
    return deliver(folder, points, TILE, aoi=SCENE.outline).model_copy(update={"checkpoints": str(table)})


@pytest.fixture
def with_dem(base, tmp_path):
    def project(field=GROUND, tile=TILE, **form):
        paths = made.write_rasters(SCENE, field, tmp_path / "dem", RasterFormat(**form), tile)
        return base.model_copy(update={"dem": list(map(str, paths))})

    return project


def test_a_raised_dem_has_that_error_at_every_checkpoint(with_dem):
    open_, scaled, wooded = measure_all(
        with_dem(made.raised(made.raised(GROUND, 0.12), 0.2, SCENE.woodland), cell=2),
        request("dem.rmse", cover="open"),
        request("dem.rmse", cover="open", factor=1.96),
        request("dem.percentile", cover="vegetated", percentile=95),
    )
    assert (open_.value, scaled.value, wooded.value) == pytest.approx((0.12, 0.2352, 0.32), abs=2e-4)


def test_a_checkpoint_in_an_empty_cell_is_named_and_not_counted(with_dem):
    first = checkpoints(SCENE)[0]
    holed = made.emptied(GROUND, shapely.Point(first.x, first.y).buffer(3))
    found = measure(with_dem(holed), "dem.rmse", cover="open")
    assert found.value < 0.001
    assert first.id in found.note
    assert "in an empty cell" in found.evidence[0].rows[0]


def test_a_dem_in_another_vertical_datum_cannot_pass(with_dem):
    assert measure(with_dem(crs="EPSG:22710+5713"), "dem.rmse", cover="open").doubts_pass


def test_a_delivery_in_feet_is_measured_in_metres(points, tmp_path):
    crs = "EPSG:2927+6360"
    project = deliver(tmp_path, points, form=Format(crs=crs), aoi=SCENE.outline)
    field = made.raised(GROUND, 0.8, SCENE.box(100, 20, 120, 40))
    made.write_rasters(SCENE, field, tmp_path / "dem", RasterFormat(crs=crs), TILE)
    project = project.model_copy(update={"dem": [str(tmp_path / "dem")]})
    cell, bumps = measure_all(
        project, request("raster.coarsest_cell"), request("dem.departures", classes=[2])
    )
    assert (cell.value, bumps.value) == pytest.approx((1, 1))


@pytest.mark.parametrize("cell", [0.5, 1, 5])
def test_a_true_dem_departs_nowhere(with_dem, cell):
    assert measure(with_dem(cell=cell), "dem.departures", classes=[2]).value == 0


def test_departures_are_found_once_each_with_their_place_and_size(with_dem):
    across_seam, cut = SCENE.box(190, 20, 210, 40), SCENE.box(120, 90, 130, 100)
    field = made.raised(made.raised(GROUND, 1.5, across_seam), -1, cut)
    field = made.raised(field, 6, SCENE.place(SCENE.buildings[0].footprint))
    found = measure(with_dem(field), "dem.departures", classes=[2])
    expected = [(540_200, 5_520_030, 400, 1.5), (540_060, 5_520_060, 240, 6), (540_125, 5_520_095, 100, -1)]
    assert found.value == 3
    assert np.array(found.evidence[0].rows) == pytest.approx(np.array(expected), abs=0.4)


def test_a_replaced_dem_is_not_answered_from_the_cache(with_dem):
    asked = request("dem.departures", classes=[2])
    first, again = (measure_delivery(p, [asked], 1, cache=True) for p in [with_dem()] * 2)
    spoiled = with_dem(made.raised(GROUND, 2, SCENE.box(20, 20, 30, 30)))
    assert (first.measurements[asked].value, again.squares_measured) == (0, 0)
    assert measure_delivery(spoiled, [asked], 1, cache=True).measurements[asked].value == 1


def test_cell_sizes_formats_and_types_name_the_odd_tile(with_dem, tmp_path):
    project = with_dem()
    odd = RasterFormat(cell=2, data_type="int16", world_file=True)
    made.write_rasters(replace(SCENE, size=(10, 10)), GROUND, tmp_path / "dem", odd, TILE)
    names = "finest_cell", "coarsest_cell", "formats", "data_types"
    found = measure_all(project, *(request(f"raster.{name}", product="dem") for name in names))
    assert [one.value for one in found] == [1, 2, ["GeoTIFF", "TIFF"], ["float32", "int16"]]
    assert found[1].places[0].name == "dem/tile_540000_5520000.tif"


@pytest.mark.parametrize(
    ("metric", "form", "arguments", "faults", "sure"),
    [
        ("lossy", {}, {}, 0, 0),
        ("lossy", {"data_type": "uint8", "nodata": 0, "compression": "jpeg"}, {}, 2, 2),
        ("crs_faults", {}, {"world_files": False}, 0, 0),
        ("crs_faults", {"world_file": True}, {}, 0, 0),
        ("crs_faults", {"world_file": True}, {"world_files": False}, 2, 2),
        ("crs_faults", {"crs": "EPSG:22711+9245"}, {}, 2, 2),
        ("crs_faults", {"crs": "EPSG:22710+5713"}, {}, 2, 2),
        ("crs_faults", {"crs": None}, {}, 2, 0),
        ("nodata_faults", {}, {}, 0, 0),
        ("nodata_faults", {"nodata": np.nan}, {}, 0, 0),
        ("nodata_faults", {"nodata": -3.4e38}, {}, 0, 0),
        ("nodata_faults", {"fill": 0}, {}, 1, 1),
        ("nodata_faults", {"fill": -32767}, {}, 1, 1),
        ("nodata_faults", {"nodata": None, "fill": -9999}, {}, 2, 1),
        ("nodata_faults", {"nodata": 105}, {}, 1, 0),
        ("misfits", {}, {}, 0, 0),
        ("misfits", {"tile": 400}, {}, 1, 1),
        ("misfits", {"tile": 100}, {}, 6, 6),
    ],
)
def test_faulty_rasters_are_counted(with_dem, metric, form, arguments, faults, sure):
    found = measure(with_dem(**form), f"raster.{metric}", **arguments)
    assert (found.value, found.sure_value, len(found.places), found.partial) == (faults, sure, faults, False)


def test_a_preview_or_a_mosaic_file_beside_the_dem_is_no_part_of_it(with_dem, tmp_path):
    project = with_dem().model_copy(update={"dem": [str(tmp_path / "dem")]})
    (tmp_path / "dem" / "preview.png").write_bytes(b"\x89PNG")
    (tmp_path / "dem" / "all.vrt").write_text("<VRTDataset/>")
    found = measure(project, "raster.formats", product="dem")
    assert (found.value, found.partial) == (["GeoTIFF"], False)


def test_buffered_point_tiles_do_not_fail_the_rasters(with_dem, points, tmp_path):
    write_tiles(points, tmp_path / "buffered", tile=TILE, buffer=10)
    found = measure(with_dem().model_copy(update={"points": [str(tmp_path / "buffered")]}), "raster.misfits")
    assert (found.value, found.sure_value) == (2, 0)


@pytest.mark.parametrize("form", [{}, {"fill": 0}, {"nodata": None}])
def test_a_hole_lowers_coverage_by_its_area(with_dem, form):
    project = with_dem(made.emptied(GROUND, SCENE.box(190, 50, 210, 60)), **form)
    found = measure(project, "raster.coverage", product="dem")
    assert found.value == pytest.approx(100 - 100 * 200 / (238 * 198))
    assert not found.doubts_fail


def test_a_damaged_tile_is_named_leaves_a_gap_and_lets_nothing_pass(with_dem, tmp_path):
    project = with_dem()
    (tmp_path / "dem" / "tile_540200_5520000.tif").write_bytes(b"II*\0 and no more")
    coverage, *others = measure_all(
        project,
        *(request(f"raster.{name}") for name in ("coverage", "formats", "lossy", "misfits", "finest_cell")),
        request("dem.rmse", cover="open"),
    )
    assert coverage.value == pytest.approx(100 * 199 / 238, abs=0.01)
    assert all(one.partial and "tile_540200_5520000.tif" in one.note for one in (coverage, *others))


def test_sound_rasters_of_every_product_pass_all_their_rules(base, tmp_path):
    products = {
        "dem": (GROUND, made.HEIGHTS),
        "dsm": (made.dsm(SCENE), made.HEIGHTS),
        "canopy": (made.canopy(SCENE), made.HEIGHTS),
        "intensity": (made.intensity(SCENE), IMAGE),
        "ortho": (made.intensity(SCENE), PHOTOGRAPH),
    }
    for name, (field, form) in products.items():
        made.write_rasters(SCENE, field, tmp_path / name, form, TILE)
    inputs = base.model_dump(include={"points", "aoi", "checkpoints"}) | {"delivery": "."}
    (tmp_path / "project.yaml").write_text(
        str(inputs | {"set": {"anpd": 1, "gsd": 0.5, "dem_cell": made.HEIGHTS.cell}})
    )
    findings = check(tmp_path / "project.yaml", "bis:ql1", workers=1).standards[0].findings
    judged = {f.rule: f.verdict for f in findings if (f.metric or "").startswith(("raster.", "dem."))}
    # A plane shows no shift.
    assert judged == dict.fromkeys(judged, "pass") | {"dem-shift": "not-applicable"}
    assert {"dem-vva", "dsm", "canopy-models", "intensity-images", "orthophoto-crs"} <= set(judged)


@pytest.fixture
def agency(tmp_path):
    """The DEM's rules as NRCan has them, without the cost of measuring the rest."""
    others = [rule.id for rule in load("nrcan").rules if not rule.id.startswith("dem-")]
    (tmp_path / "agency.yaml").write_text(
        f"{{id: agency, version: '1', title: A, extends: nrcan, drop: {others}}}"
    )
    return str(tmp_path / "agency.yaml")


def test_a_dem_that_is_supplied_is_judged_though_none_was_ordered(with_dem, agency):
    project = with_dem(made.raised(GROUND, 0.4))
    result = check(project.points, agency, checkpoints=project.checkpoints, dem=project.dem, workers=1)
    verdicts = {f.rule: f.verdict for f in result.standards[0].findings}
    assert verdicts == {"dem-nva-rmse": "fail", "dem-vva": "fail", "dem-source": "review"}


@pytest.mark.parametrize(("overrides", "verdict"), [({}, "not-applicable"), ({"dem": True}, "not-checked")])
def test_an_absent_dem_is_wanted_only_if_it_was_ordered(base, agency, overrides, verdict):
    result = check(base.points, agency, checkpoints=base.checkpoints, overrides=overrides, workers=1)
    assert finding(result, "dem-nva-rmse").verdict == verdict


@pytest.mark.parametrize(
    ("crs", "verdict"), [("EPSG:22710+9245", "fail"), ("EPSG:22711+9245", "not-checked")]
)
def test_a_dem_in_the_delivery_folder_counts_even_if_it_lies_off_the_data(
    base, agency, points, tmp_path, crs, verdict
):
    write_tiles(points, tmp_path / "delivery" / "tiles")
    made.write_rasters(
        SCENE, made.raised(GROUND, 0.4), tmp_path / "delivery" / "DTM", RasterFormat(crs=crs), 400
    )
    result = check(tmp_path / "delivery", agency, checkpoints=base.checkpoints, workers=1)
    assert finding(result, "dem-nva-rmse").verdict == verdict


@pytest.mark.parametrize(
    ("standard", "values", "nva", "vva"),
    [
        ("nrcan", {"dem-nva-rmse": 0.5}, "fail", "not-checked"),
        ("nrcan", {"dem-nva-rmse": 0.05, "dem-vva": 0.1}, "pass", "pass"),
        ("nrcan", {"nva-rmse": 0.05}, "not-applicable", "not-applicable"),
        ("bis:ql1", {"nva-rmse": 0.05}, "not-checked", "not-checked"),
    ],
)
def test_a_declared_figure_shows_that_there_is_a_dem(standard, values, nva, vva):
    result = evaluate(values, standard)
    assert (finding(result, "dem-nva-rmse").verdict, finding(result, "dem-vva").verdict) == (nva, vva)


def test_the_real_dtm_agrees_with_its_own_ground_points(samples, tmp_path):
    folder = samples / "ign-six-tiles"
    las = laspy.read(folder / "tiles" / "test_data_77055_627760_LA93_IGN69.laz")
    ground = las.xyz[np.asarray(las.classification) == 2]
    with rasterio.open(next((folder / "dtm").iterdir())) as raster:
        west, south, east, north = raster.bounds
    spots = np.random.default_rng(0).uniform((west + 2, south + 2), (east - 2, north - 2), (40, 2))
    z = LinearNDInterpolator(ground[:, :2] - (west, south), ground[:, 2])(spots - (west, south))
    rows = [f"P{n},{x},{y},{h}" for n, ((x, y), h) in enumerate(zip(spots, z, strict=True)) if np.isfinite(h)]
    (tmp_path / "points.csv").write_text("\n".join(["id,easting,northing,elevation", *rows]))
    project = Project(
        points=str(folder / "tiles"), dem=str(folder / "dtm"), checkpoints=str(tmp_path / "points.csv")
    )
    names = "formats", "data_types", "finest_cell", "lossy", "crs_faults", "nodata_faults", "misfits"
    rmse, departures, *form = measure_all(
        project,
        request("dem.rmse", cover="open"),
        request("dem.departures", classes=[2]),
        *(request(f"raster.{name}") for name in names),
    )
    assert rmse.value < 0.03
    assert departures.value == 0
    assert [one.value for one in form] == [["GeoTIFF"], ["float32"], 0.5, 0, 0, 0, 0]


def test_the_real_surface_model_is_no_bare_earth(samples):
    folder = samples / "bc-four-tiles"
    project = Project(points=str(folder / "bcts_1.laz"), dem=str(folder / "bcts_dsm_5m.tif"))
    departures, cell, crs = measure_all(
        project,
        request("dem.departures", classes=[2]),
        request("raster.finest_cell"),
        request("raster.crs_faults"),
    )
    assert departures.places[0].name == "Above the ground"
    assert (cell.value, crs.value) == (5, 0)
