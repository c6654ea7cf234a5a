"""A checkpoint survey laid out as standards ask: spread, balanced, open to the sky and apart from control."""

import dataclasses
import math
from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from .ground_truth import CLEARANCE, SimulatedCheckpoint, scatter
from .point_cloud import Floats
from .returns import TREE_HEIGHT
from .scene import Building, Scene, Target, inside

ANTENNA = 1.5  # metres above the ground, from where the sky is seen
FROM_TALL_OBJECTS = 11.0
FROM_MIDLINES = 4.0  # so that a point stays in its quadrant when the rectangle is drawn a little differently
CANDIDATES_ACROSS = 90
ROUNDS = 8


def field_survey(
    scene: Scene,
    within: BaseGeometry | None = None,
    *,
    open: int = 32,
    vegetated: int = 32,
    control: int = 10,
    horizon: float = 15.0,
    error: float = 0.0,
    seed: int = 0,
) -> list[SimulatedCheckpoint]:
    """Checkpoints and control in the absolute polygon `within`, and each roof corner and target in it.

    Each cover is one test site, with equal shares in its quadrants. Open checkpoints see nothing higher
    than `horizon` degrees. Their heights, and those in the forest, scatter with an RMS of exactly `error`.
    """
    random = np.random.default_rng(seed)
    area = scene.outline if within is None else scene.outline & within
    land = (area - scene.obstacles).buffer(-CLEARANCE)
    wooded = land & scene.woodland.buffer(-CLEARANCE) if scene.forests else land
    points = []
    for prefix, cover, count, room in (
        ("O", "open", open, land - _shaded(scene, horizon)),
        ("V", "forest", vegetated, wooded),
    ):
        if count:
            xy = _balanced(room, count, cover)
            z = scene.ground(*xy.T) + error * scatter(count, random)
            points += _numbered(prefix, cover, xy, z, site=cover)
    if control:
        taken = shapely.MultiPoint([(point.x, point.y) for point in points]).buffer(CLEARANCE)
        xy = _balanced(land - scene.woodland - taken, control, "control")
        points += _numbered("C", "control", xy, scene.ground(*xy.T))
    return points + [point for point in _features(scene) if area.contains(shapely.Point(point.x, point.y))]


def with_landmarks(scene: Scene, aoi: BaseGeometry) -> Scene:
    """The scene with a wood, two sheds and 24 targets placed so that an AOI of 240 m has room for a survey.

    All that is tall stands in the middle, which leaves a ring of open sky. There are 32 horizontal features.
    """
    x, y = np.subtract(aoi.centroid.coords[0], scene.origin).tolist()
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False).tolist()
    sheds = [Building((x + side * 43, y), (16, 12), height=4, rotation=side * 20 + 50) for side in (-1, 1)]
    targets = [Target((x + 70 * math.sin(turn), y + 70 * math.cos(turn)), 3, rotation=10) for turn in turns]
    return dataclasses.replace(
        scene,
        forests=(*scene.forests, shapely.box(x - 25, y - 25, x + 25, y + 25)),
        buildings=(*scene.buildings, *sheds),
        targets=(*scene.targets, *targets),
    )


def _shaded(scene: Scene, horizon: float) -> BaseGeometry:
    """Where trees or roofs rise too high in the sky. A degree is kept in hand for hills."""
    rise = math.tan(math.radians(max(1, horizon - scene.slope - 1)))
    objects = [(scene.woodland, TREE_HEIGHT)] + [
        (scene.place(each.footprint), float(each.roof(*np.array(each.centre)))) for each in scene.buildings
    ]
    return shapely.union_all(
        [shape.buffer(max(FROM_TALL_OBJECTS, (height - ANTENNA) / rise)) for shape, height in objects]
    )


def _balanced(room: BaseGeometry, count: int, cover: str) -> Floats:
    """Spots dealt to the quadrants in turn. Each then moves, again and again, away from the others."""
    west, south, east, north = (0, 0, 0, 0) if room.is_empty else room.bounds
    axes = np.linspace(west, east, CANDIDATES_ACROSS), np.linspace(south, north, CANDIDATES_ACROSS)
    spots = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2).round(3)
    away = spots - ((west + east) / 2, (south + north) / 2)
    usable = inside(room, *spots.T) & (np.abs(away).min(axis=1) >= FROM_MIDLINES)
    quadrants = [spots[usable & ((away > 0) @ [1, 2] == index)] for index in (0, 3, 1, 2)]
    if min(map(len, quadrants)) < count / 4:
        raise ValueError(f"the scene has no room for {count} points of cover '{cover}' in all four quadrants")
    chosen = {0: quadrants[0][0]}
    for index in [*range(1, count)] + [*range(count)] * ROUNDS * (count > 1):
        others = KDTree([spot for key, spot in chosen.items() if key != index])
        chosen[index] = quadrants[index % 4][np.argmax(others.query(quadrants[index % 4])[0])]
    return np.array(list(chosen.values()))


def _features(scene: Scene) -> Iterator[SimulatedCheckpoint]:
    corners = [corner for each in scene.buildings for corner in each.footprint.exterior.coords[:4]]
    for prefix, cover, local in (
        ("R", "corner", corners),
        ("T", "target", [t.centre for t in scene.targets]),
    ):
        xy = np.reshape(local, (-1, 2)) + scene.origin
        yield from _numbered(prefix, cover, xy, scene.ground(*xy.T))


def _numbered(prefix: str, cover: str, xy: Floats, z: Floats, site: str = "") -> list[SimulatedCheckpoint]:
    rows = enumerate(np.column_stack([xy, z]).tolist(), start=1)
    return [
        SimulatedCheckpoint(f"{prefix}{number:02d}", x, y, height, cover, site)
        for number, (x, y, height) in rows
    ]
