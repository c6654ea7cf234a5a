"""The layers are read back as a GIS would, and laid over positions that were planted in the delivery."""

import csv
import errno
import io
import os

import numpy as np
import pyogrio
import pytest
import rasterio
import shapely
from pyproj import CRS, Transformer

from lidarcheck.checker import check
from lidarcheck.checker.demo import DEFAULT_CRS, Format, checkpoints, faults, write_tiles
from lidarcheck.reports.gis import render
from lidarcheck.reports.output import write_reports
from lidarcheck.specs.errors import OutputError
from lidarcheck.specs.evidence import EvidenceGrid
from lidarcheck.specs.measurement import Figure
from tests.deliveries import SCENE, cloud
from tests.reports.results import finding, result, standard, tile

RULES = """
id: own
version: "1"
title: One rule for each layer
rules:
  - {id: voids, clause: "1", title: V, obligation: shall,
     measure: {metric: voids.count, area: 16}, at_most: 0}
  - {id: cells, clause: "2", title: C, obligation: shall, at_least: 100,
     measure: {metric: density.cell_share, cell: 20, density: 1.5}}
  - {id: height, clause: "3", title: H, obligation: shall,
     measure: {metric: accuracy.rmse, cover: open}, at_most: 1}
  - {id: overlap, clause: "4", title: O, obligation: shall,
     measure: {metric: swaths.overlap}, at_least: 1}
  - {id: patches, clause: "5", title: P, obligation: shall,
     measure: {metric: intraswath.range}, at_most: 1}
  - {id: pairs, clause: "6", title: S, obligation: should,
     measure: {metric: interswath.rmsd, cell: 2}, at_most: 1}
"""
FROM_BYTES = pytest.mark.filterwarnings("ignore:.*non conformant file extension")
HOLE = SCENE.box(40, 130, 52, 142)
THIN = SCENE.box(150, 30, 200, 80)
SURVEYED = checkpoints(SCENE, open=4, vegetated=0, within=SCENE.box(70, 90, 220, 180))
SYSTEMS = {"metres": DEFAULT_CRS, "US survey feet": "EPSG:2927", "degrees": "EPSG:4326"}


class Layers:
    """Everything comes back in the scene's metres, by way of the CRS that each file states."""

    def __init__(self, folder, form):
        self.folder, self.reference = folder, form.reference

    def planted_in(self, crs, shape):
        transformer = Transformer.from_crs(self.reference.horizontal, CRS(crs), always_xy=True)
        return shapely.transform(
            shape, lambda xy: np.column_stack(transformer.transform(*self.reference.position(*xy.T)))
        )

    def read(self, name):
        meta, _, shapes, fields = pyogrio.raw.read(self.folder / "evidence.gpkg", layer=name)
        return meta["crs"], shapely.from_wkb(shapes), dict(zip(meta["fields"], fields, strict=True))


@pytest.fixture(scope="module")
def points():
    return faults.thin(faults.cut(cloud(), HOLE), THIN, 0.25)


@pytest.fixture(scope="module", params=SYSTEMS.values(), ids=SYSTEMS)
def layers(request, tmp_path_factory, points):
    folder, form = tmp_path_factory.mktemp("gis"), Format(crs=request.param)
    write_tiles(points, folder / "tiles", form, tile=200)
    rows = [(p.id, *form.reference.position(p.x, p.y), form.reference.height(p.z)) for p in SURVEYED]
    header = "id,longitude,latitude,z" if form.reference.horizontal.is_geographic else "id,easting,northing,z"
    (folder / "points.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    (folder / "own.yaml").write_text(RULES)
    outcome = check(
        folder / "tiles", str(folder / "own.yaml"), checkpoints=folder / "points.csv", workers=1, cache=False
    )
    write_reports(outcome, folder / "out", ["gis"])
    return Layers(folder / "out" / "gis", form)


def test_the_void_lies_on_the_planted_hole(layers):
    crs, shapes, _ = layers.read("voids_own")
    assert min(shapely.hausdorff_distance(shapes, layers.planted_in(crs, HOLE))) < 2.5


def test_checkpoints_lie_where_they_were_surveyed(layers):
    crs, shapes, fields = layers.read("checkpoints_own")
    planted = layers.planted_in(crs, shapely.points([(p.x, p.y) for p in SURVEYED]))
    assert list(fields["checkpoint"]) == [p.id for p in SURVEYED]
    assert max(shapely.distance(shapes, planted)) < 0.005
    assert max(abs(fields["residual_m"])) < 0.03


def test_failing_cells_cover_the_thinned_ground_and_the_grid_agrees_with_each(layers):
    crs, shapes, fields = layers.read("failing_cells_own")
    thin = layers.planted_in(crs, THIN)
    assert shapely.union_all(shapes).contains(thin.centroid)
    assert shapely.intersects(shapes, thin | layers.planted_in(crs, HOLE)).all()
    with rasterio.open(layers.folder / "density_own.tif") as image:
        centres = shapely.get_coordinates(shapely.centroid(shapes))
        assert [v[0] for v in image.sample(centres)] == pytest.approx(fields["density_points_m2"], abs=1e-4)
        spots = layers.planted_in(image.crs.to_wkt(), [THIN.centroid, SCENE.box(90, 90, 110, 110).centroid])
        thinned, whole = (value[0] for value in image.sample(shapely.get_coordinates(spots)))
    assert thinned < 1.5 < 2.5 < whole


def test_swaths_and_their_test_patches_lie_on_their_own_points(layers, points):
    crs, shapes, fields = layers.read("swaths_own")
    footprints = dict(zip(fields["swath"], shapes, strict=True))
    for name, footprint in footprints.items():
        own = points.source_id == int(name)
        sample = layers.planted_in(crs, shapely.points(points.x[own][::100], points.y[own][::100]))
        assert shapely.dwithin(footprint, sample, 6).all()
        assert footprint.area < 1.3 * shapely.multipoints(sample).convex_hull.buffer(6).area
    _, patches, fields = layers.read("test_patches_own")
    assert shapely.intersects([footprints[name] for name in fields["swath"]], patches).all()


def test_the_tile_with_the_hole_fails_and_the_finding_points_at_it(layers):
    crs, shapes, fields = layers.read("tiles")
    hole = layers.planted_in(crs, HOLE)
    assert shapely.union_all(shapes).hausdorff_distance(layers.planted_in(crs, SCENE.outline)) < 3
    (holed,) = np.flatnonzero(shapely.contains(shapes, hole.centroid))
    assert fields["verdict"][holed] == "fails"
    assert [n for n, rules in enumerate(fields["failed_rules"]) if "own.voids" in rules] == [holed]
    _, spots, fields = layers.read("findings")
    assert hole.contains(spots[fields["rule"] == "voids"][0])


def test_the_contents_list_every_file_and_layer(layers):
    with (layers.folder / "contents.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert {row["File"] for row in rows} == {p.name for p in layers.folder.glob("[!.]*")} - {"contents.csv"}
    assert {row["Layer"] for row in rows} - {""} == set(
        pyogrio.list_layers(layers.folder / "evidence.gpkg")[:, 0]
    )


def grid(columns, rows, values):
    return EvidenceGrid.from_cells(
        columns, rows, values, title="Density", method="Any", unit="points/m2", cell=20
    )


def test_cells_far_apart_and_below_the_origin_keep_their_place_in_a_small_file():
    far = grid([-3, 20_000], [-1, 9_000], [0, 7])
    content = render(result(standard(), evidence={"k": far}, crs=CRS("EPSG:3005").to_wkt()))["density.tif"]
    with rasterio.open(io.BytesIO(content)) as image:
        found = [value[0] for value in image.sample([(-59, -1), (400_019, 180_001), (-39, -1)])]
        assert (found, image.crs.to_epsg()) == ([0, 7, image.nodata], 3005)
    assert len(content) < 100_000


@FROM_BYTES
def test_a_cell_that_just_reaches_its_target_does_not_fail():
    rule = finding(evidence=["k"], figures=[Figure(name="density to reach", value=2.1)])
    package = render(result(standard(rule), evidence={"k": grid([0, 1], [0, 0], [2.1, 2.09])}))[
        "evidence.gpkg"
    ]
    assert shapely.from_wkb(pyogrio.raw.read(package)[2]).tolist() == [shapely.box(20, 0, 40, 20)]


@FROM_BYTES
def test_odd_names_and_a_tile_without_a_place_are_kept():
    lost = tile("cut\udce9.laz", unreadable="It ends early.").model_copy(
        update={"bounds": None, "points": None}
    )
    _, _, shapes, fields = pyogrio.raw.read(
        render(result(standard(), files=[tile("नदी.laz"), lost]))["evidence.gpkg"]
    )
    assert [list(fields[0]), list(fields[1])] == [
        ["नदी.laz", r"cut\xe9.laz"],
        ["no failure located", "unreadable"],
    ]
    assert shapes[1] is None


def test_a_full_temporary_disk_is_named_whatever_gdal_calls_it(monkeypatch):
    def refuse(error):
        def raising(*_, **__):
            raise error

        return raising

    monkeypatch.setattr(pyogrio.raw, "write", refuse(pyogrio.errors.FeatureError("no such table")))
    monkeypatch.setattr(os, "fsync", refuse(OSError(errno.ENOSPC, "No space left on device")))
    with pytest.raises(OutputError, match=r"temporary folder .*No space left"):
        render(result(standard(), files=[tile("a.laz")]))


def test_declared_figures_give_no_layers():
    assert render(result(standard(finding()), mode="evaluate")) == {}
