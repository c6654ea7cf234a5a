"""Deliveries with the defects that only the screens find."""

import numpy as np
import shapely

from lidarcheck.checker.demo import defects, faults, rasters
from tests.acceptance.fault import ANY, Fault, points
from tests.acceptance.survey import SCENE

SOUTH_WEST = SCENE.box(0, 0, 225, 225)


def _hill(x, y):
    """Outside the AOI. Without it the land is a plane, which shows no shift."""
    return 4 * np.exp(-((x - SCENE.origin[0] - 55) ** 2 + (y - SCENE.origin[1] - 395) ** 2) / 18**2)


def _with_a_hill(shift=0.0):
    def apply(survey):
        survey.cloud = defects.reshaped(survey.cloud, _hill)
        survey.dem = lambda x, y: SCENE.ground(x, y) + _hill(x - shift, y)

    return apply


def _birds(cloud):
    chosen = np.flatnonzero((cloud.number_of_returns == 1) & ~cloud.withheld)[::50_000]
    return defects.outliers(cloud, chosen, cloud.z[chosen] + 200)


def _dem_tile_raised(survey):
    survey.dem = rasters.raised(survey.dem, 0.6, SCENE.box(225, 225, 450, 450))


def _shore_tilted(survey):
    corners = shapely.get_coordinates(survey.shores[0], include_z=True)
    corners[:, 2] += 0.01 * (corners[:, 0] - corners[0, 0])
    survey.shores = [shapely.LineString(corners)]


SPOILED = {
    "stricter terms": [Fault("a hill", _with_a_hill(), passes="dem-shift")],
    "defects on the hillshade": [
        Fault(
            "fog",
            points(defects.fog, SCENE.box(270, 290, 300, 320), SCENE.ground, (2, 20)),
            misses="cloud",
            also=ANY,
        ),
        Fault("birds", points(_birds), misses="outliers"),
        Fault(
            "a roof in the ground",
            points(defects.reshaped, defects.terrace(SCENE.box(130, 290, 150, 305), 5)),
            misses="ground-objects dsm-source",
        ),
        Fault(
            "ground left out",
            points(faults.reclassify, 2, 1, SCENE.box(170, 290, 190, 310)),
            misses="ground-gaps",
        ),
        Fault("a low tile", points(defects.reshaped, defects.terrace(SOUTH_WEST, -0.4)), misses="tile-steps"),
        Fault(
            "padded density",
            points(defects.displaced_copies, SCENE.box(245, 265, 265, 285), jitter=0.3),
            misses="near-duplicates",
        ),
        Fault("other bands", points(faults.reclassify, 5, 4), misses="vegetation-bands"),
        Fault("a shifted DEM", _with_a_hill(shift=1.5), misses="dem-shift"),
        Fault("a high DEM tile", _dem_tile_raised, misses="dem-steps dem-source dsm-above-dem"),
        Fault("a sloping shore", _shore_tilted, misses="breakline-heights"),
    ],
}
