"""A whole survey before it is written: the land, the flight, the fieldwork and what is made from them."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely
import yaml

from lidarcheck.checker.demo import (
    Building,
    Cloud,
    Flight,
    Format,
    Scene,
    faults,
    rasters,
    with_landmarks,
    write_checkpoints,
    write_polygons,
)
from lidarcheck.checker.demo.classification import write_reference
from lidarcheck.checker.demo.paperwork import SurveyFacts, write_pdf
from lidarcheck.checker.demo.scene import inside
from lidarcheck.checker.demo.trajectories import Track, fly

# Four tiles meet in the middle of the AOI, at the local point (225, 225). 105 m of land surround it.
_LAND = Scene(
    origin=(539_775.0, 5_519_775.0),
    size=(450.0, 450.0),
    slope=1.0,
    lakes=(shapely.Point(310, 140).buffer(22),),
    buildings=(Building((40, 60), (24, 8), height=3, rotation=30),),
)
AOI = _LAND.box(105, 105, 345, 345)
SCENE = with_landmarks(_LAND, AOI)
LAKE = SCENE.place(SCENE.lakes[0])
BRIDGE = SCENE.place(SCENE.buildings[0].footprint)
CHECKED = SCENE.box(105, 180, 345, 260)
"""Where the classes were checked independently: the wood, both sheds and open ground."""
TEST_AREAS = [SCENE.box(x, y, x + 12, y + 12) for x in range(110, 335, 15) for y in (305, 325)]
HEIGHTS = rasters.RasterFormat(cell=2)
STATION = (541_000.0, 5_521_000.0)


@dataclass
class Survey:
    """A fault changes a field before the delivery is written, or a file after."""

    flight: Flight
    classified: Callable[[Flight], Cloud]
    format: Format
    checkpoints: list
    cloud: Cloud = field(init=False)
    track: Track = field(init=False)
    project: dict = field(default_factory=dict)
    """The project file, less its paths."""
    tile: float = 1000.0
    tile_buffer: float = 0.0
    true_classes: Cloud | None = None
    """The cloud before its classes were spoiled."""
    checked: shapely.Geometry = CHECKED
    station: tuple = STATION
    dem: rasters.Field = SCENE.ground
    raster_format: rasters.RasterFormat = HEIGHTS
    raster_tile: float = 1000.0
    shores: list = field(default_factory=lambda: rasters.shores(SCENE))
    test_areas: list = field(default_factory=list)
    untrue: dict = field(default_factory=dict)
    """What the metadata states in place of the facts."""

    def __post_init__(self):
        self.fly(self.flight)

    def fly(self, flight):
        self.flight, self.cloud, self.track = flight, self.classified(flight), fly(SCENE, flight, rate=10)

    @property
    def facts(self):
        return dataclasses.replace(SurveyFacts.of(self.cloud, self.raster_format.crs), **self.untrue)

    @property
    def lines(self):
        return self.flight.lines(SCENE)

    def write_dem(self, folder, name):
        return rasters.write_rasters(SCENE, self.dem, folder, self.raster_format, self.raster_tile, name)

    def write_images(self, picture, folder, name, form=rasters.IMAGE):
        form = dataclasses.replace(form, cell=self.raster_format.cell * 2, crs=self.raster_format.crs)
        return rasters.write_rasters(SCENE, picture(SCENE), folder, form, self.raster_tile, name)

    def write_project(self, folder):
        """The buyer's own files lie outside the delivery, and the rest is left to be found in it."""
        crs, truth = self.raster_format.crs, self.true_classes or self.cloud
        write_polygons(AOI, folder / "aoi.gpkg", crs)
        write_polygons(LAKE, folder / "water.gpkg", crs)
        write_checkpoints(self.checkpoints, folder / "checkpoints.csv")
        checked = truth.select(inside(self.checked, truth.x, truth.y))
        write_reference(checked, folder / "reference.las", dataclasses.replace(self.format, laz=False))
        own = {"aoi": "aoi.gpkg", "water": "water.gpkg", "checkpoints": "checkpoints.csv"}
        if self.test_areas:
            own["test_areas"] = write_polygons(self.test_areas, folder / "test_areas.gpkg", crs).name
        project = {"delivery": "delivery", "reference": "reference.las", **own, **self.project}
        project = {key: value for key, value in project.items() if value is not None}
        (folder / "project.yaml").write_text(yaml.safe_dump(project), encoding="utf-8")


def finished(cloud, noise=(7, 18), low_plants=1):
    """As a vendor classifies: a bridge, ground beside the shore set aside, and a few withheld outliers."""
    cloud = faults.reclassify(faults.reclassify(cloud, 6, 17, BRIDGE), 3, low_plants)
    cloud = rasters.ignore_ground(cloud, rasters.shores(SCENE), 0.6)
    ground = np.flatnonzero((cloud.classification == 2) & (cloud.number_of_returns == 1))
    for start, code in enumerate(noise):
        stray = np.isin(np.arange(len(cloud)), ground[5000 + 900 * start :: 40_000])
        cloud = cloud.replace(
            z=cloud.z + stray * (-8 if code == 7 else 60),
            classification=np.where(stray, code, cloud.classification),
            withheld=cloud.withheld | stray,
        )
    return cloud


def write_reports(folder: Path, names):
    for name in names:
        write_pdf(folder / f"{name}.pdf", name)
