"""Real public surveys as clouds that defects can be planted into."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import laspy
import numpy as np
import shapely
from scipy import ndimage
from scipy.interpolate import LinearNDInterpolator

from lidarcheck.checker.demo import Cloud
from lidarcheck.checker.demo.point_cloud import Floats, Mask

SAMPLES = (
    *("bc-four-tiles/*.laz", "ign-six-tiles/tiles/*.laz", "nrcan-bc/*.laz"),
    *("lidr/Megaplot.laz", "lidr/MixedConifer.laz", "lidr/Topography.laz"),
)
LONGEST_SIDE = 400.0
"""Metres of a survey that are planted into."""
CELL = 2.0
_COLUMNS = {
    "time": "gps_time",
    "source_id": "point_source_id",
    **{
        name: name
        for name in ("classification", "return_number", "number_of_returns", "intensity", "withheld")
    },
}


def survey_files(samples: Path) -> dict[str, list[Path]]:
    """The sample files that cover some ground, and each folder of `real-surveys` beside them."""
    found = {}
    for pattern in SAMPLES:
        name = Path(pattern).parts[0] if "*" in pattern else Path(pattern).stem
        found[name] = sorted(samples.glob(pattern))
    for folder in sorted((samples.parent / "real-surveys").glob("*/")):
        found[folder.name] = sorted(folder.rglob("*.laz"))
    return {name: files for name, files in found.items() if files}


def _cloud(path: Path) -> Cloud:
    las = laspy.read(path)
    columns = {field.name: np.zeros(len(las), np.uint8) for field in dataclasses.fields(Cloud)}
    columns |= {axis: np.asarray(getattr(las, axis)) for axis in "xyz"} | {"time": np.zeros(len(las))}
    stored = set(las.point_format.dimension_names)
    return Cloud(**columns | {name: np.asarray(las[own]) for name, own in _COLUMNS.items() if own in stored})


@dataclass
class RealSurvey:
    name: str
    cloud: Cloud
    scale: float

    @classmethod
    def read(cls, name: str, files: list[Path]) -> "RealSurvey":
        cloud = Cloud.concat(map(_cloud, files))
        kept = (cloud.x < cloud.x.min() + LONGEST_SIDE) & (cloud.y > cloud.y.max() - LONGEST_SIDE)
        with laspy.open(files[0]) as reader:
            return cls(name, cloud.select(kept), max(0.001, reader.header.scales[0]))

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.cloud.x.min(), self.cloud.y.min(), self.cloud.x.max(), self.cloud.y.max()

    @cached_property
    def is_ground(self) -> Mask:
        return self.cloud.classification == 2

    def cells(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Rows and columns of `raster`."""
        return ((y - self.bounds[1]) // CELL).astype(int), ((x - self.bounds[0]) // CELL).astype(int)

    def raster(self, chosen: Mask, sign: int = 1) -> Floats:
        """The highest of some points in each cell, or with a sign of -1 the lowest; else NaN."""
        rows, columns = self.cells(self.cloud.x, self.cloud.y)
        found = np.full((rows.max() + 1, columns.max() + 1), -np.inf)
        np.maximum.at(found, (rows[chosen], columns[chosen]), sign * self.cloud.z[chosen])
        return np.where(np.isinf(found), np.nan, sign * found)

    @cached_property
    def _floor(self) -> Floats:
        lowest = self.raster(self.is_ground | (not self.is_ground.any()), -1)
        nearest = ndimage.distance_transform_edt(
            np.isnan(lowest), return_distances=False, return_indices=True
        )
        lowest = lowest[tuple(nearest)]
        return ndimage.uniform_filter(
            lowest if self.is_ground.any() else ndimage.minimum_filter(lowest, 15), 3
        )

    def floor(self, x: Floats, y: Floats) -> Floats:
        """A smooth surface near the ground, which a survey without classes has too."""
        at = (y - self.bounds[1]) / CELL - 0.5, (x - self.bounds[0]) / CELL - 0.5
        return ndimage.map_coordinates(self._floor, at, order=1, mode="nearest")

    @cached_property
    def _tin(self) -> LinearNDInterpolator:
        ground = self.cloud.select(self.is_ground)
        return LinearNDInterpolator((ground.x - self.bounds[0], ground.y - self.bounds[1]), ground.z)

    def tin(self, x: Floats, y: Floats) -> Floats:
        """The ground, as a DEM is made from it."""
        return self._tin(x - self.bounds[0], y - self.bounds[1])

    def sites(self, radius: float, among: Mask, cover: float, most: int = 3) -> Iterator[shapely.Polygon]:
        """Discs at random and apart, in which such points fill so much of the cells."""
        filled = np.isfinite(self.raster(among))
        share = ndimage.uniform_filter(filled.astype(float), 2 * round(radius / CELL) + 1, mode="constant")
        rows, columns = np.nonzero(share >= cover)
        centres = np.column_stack([columns, rows]) * CELL + self.bounds[:2] + CELL / 2
        centres = centres[
            ((centres - radius > self.bounds[:2]) & (centres + radius < self.bounds[2:])).all(1)
        ]
        random = np.random.default_rng(round(radius * 10))
        for _ in range(most):
            if len(centres):
                centre = centres[random.integers(len(centres))]
                yield shapely.Point(centre).buffer(radius)
                centres = centres[np.hypot(*(centres - centre).T) > 2 * radius + 25]
