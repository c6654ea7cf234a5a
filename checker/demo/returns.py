"""What pulses bring back from ground, roofs, water and trees."""

import math

import numpy as np

from .point_cloud import Cloud, Floats, Surface
from .scene import Scene, inside

LAKE_RIM = 3.0  # metres of shallow water that still give returns
SHARE_BY_RETURNS = (0.2, 0.35, 0.3, 0.15)  # of forest pulses with one to four returns
REACHES_GROUND = 0.75  # of forest pulses with several returns
VEGETATION_HEIGHTS = (2.0, 5.0)  # where low and medium vegetation end
TREE_HEIGHT = 15.0
CROWN_WIDTH = 7.0
FOREST_EDGE = 0.01  # keeps returns clear of the scene's edge where a forest reaches it
BRIGHTNESS = {
    Surface.GROUND: 30_000,
    Surface.LOW_VEGETATION: 21_000,
    Surface.MEDIUM_VEGETATION: 18_000,
    Surface.HIGH_VEGETATION: 15_000,
    Surface.BUILDING: 40_000,
    Surface.WATER: 3_000,
}
PAINT_BRIGHTNESS = 58_000
SPECKLE = 0.12  # the most by which intensity varies on one surface


def reflect(pulses: Cloud, scene: Scene, heading: float, random: np.random.Generator) -> Cloud:
    """The returns of one line's pulses, at their true heights."""
    returns = _off_roofs(_off_ground_and_water(pulses, scene), scene)
    if not scene.woodland.is_empty:
        returns = _through_trees(returns, scene, heading, random)
    return returns.replace(intensity=_intensity(returns, scene, random))


def _off_ground_and_water(pulses: Cloud, scene: Scene) -> Cloud:
    if scene.lakes:
        absorbed, wet = np.zeros((2, len(pulses)), bool)
        for lake in map(scene.place, scene.lakes):
            absorbed |= inside(lake.buffer(-LAKE_RIM), pulses.x, pulses.y)
            wet |= inside(lake, pulses.x, pulses.y)
        pulses = pulses.replace(classification=np.where(wet, Surface.WATER, pulses.classification))
        pulses = pulses.select(~absorbed)
    return pulses.replace(z=scene.ground(pulses.x, pulses.y))


def _off_roofs(pulses: Cloud, scene: Scene) -> Cloud:
    x, y = pulses.x - scene.origin[0], pulses.y - scene.origin[1]
    z, classes = pulses.z.copy(), pulses.classification.copy()
    for building in scene.buildings:
        hit = inside(building.footprint, x, y)
        floor = scene.ground(*np.add(scene.origin, building.centre))
        z[hit] = floor + building.roof(x[hit], y[hit])
        classes[hit] = Surface.BUILDING
    return pulses.replace(z=z, classification=classes)


def _through_trees(pulses: Cloud, scene: Scene, heading: float, random: np.random.Generator) -> Cloud:
    wooded = inside(scene.woodland, pulses.x, pulses.y)
    trees = _tree_returns(pulses.select(wooded), scene, heading, random)
    returns = Cloud.concat([pulses.select(~wooded), trees])
    return returns.select(np.argsort(returns.time, kind="stable"))


def _tree_returns(pulses: Cloud, scene: Scene, heading: float, random: np.random.Generator) -> Cloud:
    """Each pulse's returns, along its beam from the crown towards the forest floor."""
    top = np.array([pulses.x, pulses.y, pulses.z + canopy_heights(pulses.x, pulses.y, random)])
    floor = _landing(top, pulses, scene, heading)
    counts = 1 + random.choice(len(SHARE_BY_RETURNS), len(pulses), p=SHARE_BY_RETURNS)
    # A beam that would leave the forest stops in the crown, so the land around stays as it was drawn.
    counts[~inside(scene.woodland.buffer(-FOREST_EDGE), floor[0], floor[1])] = 1
    stopped = random.random(len(pulses)) > REACHES_GROUND
    last_depth = np.where(stopped, random.uniform(0.6, 0.98, len(pulses)), 1.0)

    pulse = np.repeat(np.arange(len(pulses)), counts)
    rank = np.arange(len(pulse)) - (np.cumsum(counts) - counts)[pulse]
    last_rank = counts[pulse] - 1
    scatter = random.uniform(-0.4, 0.4, len(pulse)) * ((rank > 0) & (rank < last_rank))
    depth = last_depth[pulse] * ((rank + scatter) / np.maximum(last_rank, 1))
    x, y, z = top[:, pulse] + depth * (floor - top)[:, pulse]
    vegetation = Surface.LOW_VEGETATION + np.digitize(z - scene.ground(x, y), VEGETATION_HEIGHTS)
    return pulses.select(pulse).replace(
        x=x,
        y=y,
        z=z,
        classification=np.where(depth == 1, Surface.GROUND, vegetation),
        return_number=rank + 1,
        number_of_returns=last_rank + 1,
    )


def canopy_heights(x: Floats, y: Floats, random: np.random.Generator) -> Floats:
    """Heights of rounded crowns in wavy rows, rough with leaves."""
    u, v = x * math.pi / CROWN_WIDTH, y * math.pi / CROWN_WIDTH
    crown = np.abs(np.sin(u + np.sin(v / 2.3)) * np.sin(v + np.sin(u / 1.7)))
    heights: Floats = TREE_HEIGHT * (0.6 + 0.4 * crown) - random.uniform(0, 1.5, len(x))
    return heights


def _landing(top: Floats, pulses: Cloud, scene: Scene, heading: float) -> Floats:
    """Where the beams through the points `top` meet the ground."""
    lean = np.tan(np.radians(pulses.scan_angle, dtype=np.float64))
    east, north = lean * math.cos(math.radians(heading)), -lean * math.sin(math.radians(heading))
    z = pulses.z
    for _ in range(4):  # on a slope, where the beam lands changes how far it falls
        x, y = top[0] + (top[2] - z) * east, top[1] + (top[2] - z) * north
        z = scene.ground(x, y)
    return np.array([x, y, z])


def _intensity(returns: Cloud, scene: Scene, random: np.random.Generator) -> Floats:
    by_class = np.zeros(max(Surface) + 1)
    by_class[list(BRIGHTNESS)] = list(BRIGHTNESS.values())
    brightness: Floats = by_class[returns.classification]
    for target in scene.targets:
        painted = inside(scene.place(target.footprint), returns.x, returns.y)
        brightness[painted & (returns.classification == Surface.GROUND)] = PAINT_BRIGHTNESS
    return brightness / returns.number_of_returns * random.uniform(1 - SPECKLE, 1 + SPECKLE, len(returns))
