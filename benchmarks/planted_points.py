"""Defects of known size and place, planted into the points of a real survey."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import shapely
from real_surveys import CELL, RealSurvey
from scipy import ndimage
from shapely import affinity

from lidarcheck.checker.demo import Cloud, defects, faults
from lidarcheck.checker.demo.scene import inside


@dataclass
class Planting:
    """A spoiled delivery. A target is hit if an outline that the metric gives touches it."""

    metric: str
    defect: str
    targets: list[tuple[str, shapely.Geometry]]
    """Each with its size in words."""
    cloud: Cloud
    tile: float = 1e5
    rasters: dict[str, Callable] = field(default_factory=dict)
    shift: float | None = None
    """A value that must be met to a tenth of a cell."""


def _in_discs(
    survey: RealSurvey, metric: str, defect: str, plant: Callable, radii: tuple, among=None, cover=0.9
) -> Iterator[Planting]:
    among = survey.cloud.classification != 9 if among is None else among
    for radius in radii:
        if discs := list(survey.sites(radius, among, cover)):
            size = f"{2 * radius:g} m across"
            planted = plant(survey.cloud, shapely.union_all(discs))
            yield Planting(metric, defect, [(size, disc) for disc in discs], planted)


def cloud(survey: RealSurvey) -> Iterator[Planting]:
    plants = {
        "Fog 2 to 25 m up": lambda points, area: defects.fog(points, area, survey.floor, (2, 25)),
        "Fog 1 to 6 m up": lambda points, area: defects.fog(points, area, survey.floor, (1, 6)),
        "The land's own returns, 300 m up": lambda points, area: defects.cloud_top(points, area, 300),
    }
    for defect, plant in plants.items():
        yield from _in_discs(survey, "screens.cloud", defect, plant, (10, 25))


def outliers(survey: RealSurvey) -> Iterator[Planting]:
    points, random = survey.cloud, np.random.default_rng(0)
    top = ndimage.maximum_filter(np.nan_to_num(survey.raster(points.z < np.inf), nan=-1e3), 3)
    valid = np.flatnonzero(~points.withheld & ~np.isin(points.classification, (7, 18)))
    for defect, distances in (("High point", (30, 100, 500)), ("Low point", (-5, -10, -50))):
        for distance in distances:
            chosen = random.choice(valid, 10, replace=False)
            x, y = points.x[chosen], points.y[chosen]
            heights = (top[survey.cells(x, y)] if distance > 0 else survey.floor(x, y)) + distance
            targets = [(f"{abs(distance)} m off", spot) for spot in shapely.points(x, y)]
            yield Planting("screens.outliers", defect, targets, defects.outliers(points, chosen, heights))


def buildings(survey: RealSurvey) -> Iterator[Planting]:
    """The survey's own, all moved to the ground class."""
    if not (roofs := survey.cloud.classification == 6).any():
        return
    labels, count = ndimage.label(np.isfinite(survey.raster(roofs)))
    beyond = ~ndimage.binary_fill_holes(np.pad(np.isfinite(survey.raster(survey.cloud.z < np.inf)), 1))
    cut = ndimage.binary_dilation(beyond, iterations=2)[1:-1, 1:-1]
    targets = []
    for label in range(1, count + 1):
        rows, columns = np.nonzero(labels == label)
        x, y = survey.bounds[0] + columns * CELL, survey.bounds[1] + rows * CELL
        outline = shapely.union_all(shapely.box(x, y, x + CELL, y + CELL))
        area = outline.buffer(-CELL / 2).area  # the cells on the rim are half full
        if area >= 25:
            size = "25 to 100 m²" if area < 100 else "100 to 400 m²" if area < 400 else "over 400 m²"
            targets.append(("cut by the data's edge" if cut[rows, columns].any() else size, outline))
    yield Planting("screens.ground_objects", "Building", targets, faults.reclassify(survey.cloud, 6, 2))


def _turned(shape: shapely.Geometry, disc: shapely.Polygon) -> shapely.Geometry:
    """Moved from the origin to the disc, at a heading that its position decides."""
    x, y = disc.centroid.coords[0]
    return affinity.translate(affinity.rotate(shape, (7 * x + 13 * y) % 180, (0, 0)), x, y)


def bridges(survey: RealSurvey) -> Iterator[Planting]:
    for width, depth in ((6, 3), (10, 6), (20, 6)):
        points, targets = survey.cloud, []
        for disc in survey.sites(24, survey.is_ground, 0.7):
            stream = _turned(shapely.LineString([(-width / 2 - 8, 0), (width / 2 + 8, 0)]), disc)
            deck = _turned(shapely.box(-width / 2, -4 - 2 * depth, width / 2, 4 + 2 * depth), disc)
            points = defects.bridge(points, deck, defects.bank(stream, -depth, crest=8), survey.floor)
            targets.append((f"{width} m wide, {depth} m high", deck))
        if targets:
            yield Planting("screens.ground_objects", "Bridge", targets, points)


def scrub(survey: RealSurvey) -> Iterator[Planting]:
    metric, ground = "screens.ground_objects", survey.is_ground
    if not ground.any():
        return
    yield from _in_discs(survey, metric, "Scrub of 0.3 to 0.9 m", defects.scrub, (10, 25), ground, 0.7)
    heights = survey.cloud.z - survey.floor(survey.cloud.x, survey.cloud.y)
    plants = np.isin(survey.cloud.classification, (1, 3, 4, 5)) & (heights > 0.4) & (heights < 3)

    def grounded(points: Cloud, area: shapely.Geometry) -> Cloud:
        chosen = plants & inside(area, points.x, points.y)
        return points.replace(classification=np.where(chosen, 2, points.classification))

    yield from _in_discs(survey, metric, "The survey's own growth under 3 m", grounded, (10, 25), plants, 0.6)


def gaps(survey: RealSurvey) -> Iterator[Planting]:
    metric, ground = "screens.ground_gaps", survey.is_ground
    if not ground.any():
        return

    def left_out(points: Cloud, area: shapely.Geometry) -> Cloud:
        return faults.reclassify(points, 2, 1, area)

    yield from _in_discs(survey, metric, "Ground left out", left_out, (8, 20), ground, 0.8)
    for width in (6, 12):
        points, targets = survey.cloud, []
        for disc in survey.sites(21, ground, 0.8):
            crest = _turned(shapely.LineString([(-15, 0), (15, 0)]), disc)
            points = left_out(defects.reshaped(points, defects.bank(crest, 4)), crest.buffer(width / 2))
            targets.append((f"{width} m wide", crest.buffer(width / 2)))
        if targets:
            yield Planting(metric, "Top of a ridge left out", targets, points)


def copies(survey: RealSurvey) -> Iterator[Planting]:
    plants = {
        "Copies within 0.3 m": lambda points, area: defects.displaced_copies(points, area, jitter=0.3),
        "Copies 0.4 m off and 0.02 m up": lambda points, area: defects.displaced_copies(
            points, area, (0.32, 0.24, 0.02)
        ),
    }
    for defect, plant in plants.items():
        yield from _in_discs(survey, "screens.near_duplicates", defect, plant, (10, 25))


def invented(survey: RealSurvey) -> Iterator[Planting]:
    for source in ("previous", "nearest", "both sides"):
        plant = partial(defects.invented_pulses, source=source)
        metric, defect = "screens.near_duplicates", f"Invented from: {source}"
        yield from _in_discs(survey, metric, defect, plant, (40,))
        whole = shapely.box(*survey.bounds)
        yield Planting(metric, defect, [("the whole survey", whole)], plant(survey.cloud, whole))


def middle_tile(survey: RealSurvey, tile: float) -> shapely.Polygon:
    x, y = np.median(survey.cloud.x) // tile * tile, np.median(survey.cloud.y) // tile * tile
    return shapely.box(x, y, x + tile, y + tile)


def tile_side(survey: RealSurvey) -> float:
    """So that a survey has several tiles."""
    west, south, east, north = survey.bounds
    return 100.0 if min(east - west, north - south) > 150 else 50.0


def tile_steps(survey: RealSurvey) -> Iterator[Planting]:
    square = middle_tile(survey, tile := tile_side(survey))
    for step in (0.15, 0.3, 18):
        points = defects.reshaped(survey.cloud, defects.terrace(square.buffer(-1e-6), -step))
        yield Planting("screens.tile_steps", "Tile too low", [(f"{step} m", square.buffer(1))], points, tile)


PLANTERS = (cloud, outliers, buildings, bridges, scrub, gaps, copies, invented, tile_steps)
