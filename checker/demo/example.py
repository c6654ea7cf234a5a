"""The demo delivery: a small, sound survey with three planted faults, and one for a person to decide."""

from importlib.resources import files
from pathlib import Path

import numpy as np
import shapely
import yaml

from . import defects, faults
from .checkpoint_survey import field_survey
from .flight import Flight
from .ground_truth import SimulatedCheckpoint, write_checkpoints, write_polygons
from .las_writer import Format, write_tiles
from .point_cloud import Cloud, Surface
from .scanner import simulate
from .scene import Building, Scene, Target


def _patch(x: float, y: float, width: float, height: float) -> shapely.Polygon:
    """An oval with a wavy edge, as woods and lakes have."""
    angle = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    reach = (1 + 0.1 * np.sin(3 * angle + x) + 0.06 * np.sin(5 * angle + y)) / 2
    east, north = x + width * reach * np.cos(angle), y + height * reach * np.sin(angle)
    return shapely.Polygon(np.column_stack([east, north]).round(2))


# Four tiles meet at the local point (210, 210). Each has some trees and a building.
SCENE = Scene(
    origin=(539_790.0, 5_519_790.0),
    size=(420.0, 420.0),
    slope=1.0,
    relief=2.0,
    forests=(
        _patch(135, 280, 115, 105),
        _patch(300, 305, 55, 50),
        _patch(120, 120, 55, 50),
        _patch(345, 80, 45, 40),
    ),
    buildings=(
        Building((255, 255), size=(30, 18), height=8, rotation=15),
        Building((290, 235), size=(16, 10), height=4, rotation=15, pitch=30),
        Building((175, 160), size=(18, 10), height=4, rotation=-35, pitch=35),
        Building((130, 185), size=(24, 14), rotation=70),
        Building((230, 115), size=(14, 9), height=3, pitch=25),
        Building((190, 355), size=(20, 12), rotation=40, pitch=20),
    ),
    lakes=(_patch(275, 155, 70, 50),),
    targets=(Target((160, 205)), Target((240, 290))),
)
FLIGHT = Flight(overlap=0.35, density=3.2, cross_ties=1, flag_overage=True)
AOI = SCENE.box(105, 105, 315, 315)
VEGETATION_BANDS = (0.3, 2.0)

LIFTED_SWATH = 3
LIFT = 0.11
HOLE_SIDE = 12
HOLE = SCENE.box(210 - HOLE_SIDE / 2, 240, 210 + HOLE_SIDE / 2, 240 + HOLE_SIDE)
DUPLICATES = 25
SHED = SCENE.place(SCENE.buildings[3].footprint)
PLANTED = (
    f"Swath {LIFTED_SWATH} lies {LIFT * 100:.0f} cm too high.",
    f"A hole of {HOLE_SIDE} m by {HOLE_SIDE} m crosses the seam between the northern tiles.",
    f"{DUPLICATES} points are stored twice.",
    "A shed is left in the ground class. Only a person can say that it is no mound.",
)


def plant_faults(cloud: Cloud) -> Cloud:
    """Add the demo's faults: a shed classed as ground, a lifted swath, a hole and duplicates."""
    cloud = faults.reclassify(cloud, Surface.BUILDING, Surface.GROUND, SHED)
    return faults.duplicate(faults.cut(faults.lift(cloud, LIFTED_SWATH, LIFT), HOLE), DUPLICATES)


def _surveyed() -> list[SimulatedCheckpoint]:
    """One test site in the open, one in the largest wood, and the roof corners and targets."""
    in_the_open = field_survey(SCENE, AOI - HOLE, open=20, vegetated=0, horizon=50, error=0.02)
    return in_the_open + field_survey(
        SCENE, AOI & SCENE.place(SCENE.forests[0]), open=0, control=0, error=0.02
    )


def write_example(folder: Path) -> Path:
    """Write the delivery into a folder, and return the path of its project file."""
    text = _data("project.yaml")
    project = yaml.safe_load(text)
    pattern: str = yaml.safe_load(_data("names.yaml"))["tile"]

    def tile_name(west: float, south: float) -> str:
        return pattern.format(flown=FLIGHT.start, east=round(west / 100), north=round(south / 100))

    cloud = plant_faults(defects.banded(simulate(SCENE, FLIGHT), SCENE.ground, VEGETATION_BANDS))
    write_tiles(cloud, folder / project["points"], Format(laz=True), name=tile_name)
    write_checkpoints(_surveyed(), folder / project["checkpoints"])
    write_polygons(AOI, folder / project["aoi"])
    write_polygons(map(SCENE.place, SCENE.lakes), folder / project["water"])
    path = folder / "project.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def _data(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
