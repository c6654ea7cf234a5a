"""Defects that get deliveries rejected, and sound things that look like them.

They need nothing but a cloud, so they can be planted into a real survey too. Shapes are absolute.
"""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from .point_cloud import Cloud, Floats, Indices, Mask, Surface
from .scene import inside

UNCLASSIFIED = 1
Heights = Callable[[Floats, Floats], Floats]
Spot = tuple[float, float, float]


def _within(cloud: Cloud, area: BaseGeometry) -> Mask:
    chosen = inside(area, cloud.x, cloud.y)
    if not chosen.any():
        raise ValueError("the area holds none of the points")
    return chosen


def _changed(cloud: Cloud, chosen: Mask, **columns: Floats | float) -> Cloud:
    new = {name: np.where(chosen, values, getattr(cloud, name)) for name, values in columns.items()}
    return cloud.replace(**new)


def fog(
    cloud: Cloud, area: BaseGeometry, ground: Heights, layer: tuple[float, float], swath: int | None = None
) -> Cloud:
    """Replace the pulses in an area by single returns from a layer between two heights above the ground."""
    chosen = _within(cloud, area) & (swath is None or cloud.source_id == swath)
    z = cloud.z.copy()
    z[chosen] = ground(cloud.x[chosen], cloud.y[chosen]) + np.random.default_rng(0).uniform(
        *layer, chosen.sum()
    )
    foggy = _changed(cloud, chosen, z=z, classification=UNCLASSIFIED, number_of_returns=1)
    return foggy.select(~chosen | (cloud.return_number <= 1))


def cloud_top(cloud: Cloud, area: BaseGeometry, height: float) -> Cloud:
    """Lift all returns in an area by `height`, as from the top of a cloud."""
    return _changed(cloud, _within(cloud, area), z=cloud.z + height, classification=UNCLASSIFIED)


def outliers(cloud: Cloud, points: Indices, heights: Floats, code: int = UNCLASSIFIED) -> Cloud:
    """Moves some points to other heights."""
    z, classes = cloud.z.copy(), cloud.classification.copy()
    z[points], classes[points] = heights, code
    return cloud.replace(z=z, classification=classes)


def scrub(cloud: Cloud, area: BaseGeometry, tallest: float = 0.9, cover: float = 0.6) -> Cloud:
    """Raise a share of the ground points in an area as bushes, and leave them in the ground class."""
    random = np.random.default_rng(0)
    chosen = _within(cloud, area) & (cloud.classification == Surface.GROUND)
    chosen &= random.random(len(cloud)) < cover
    return _changed(cloud, chosen, z=cloud.z + random.uniform(tallest / 3, tallest, len(cloud)))


def reshaped(cloud: Cloud, rise: Heights) -> Cloud:
    """Add `rise` to the terrain and to all that stands on it."""
    return cloud.replace(z=cloud.z + rise(cloud.x, cloud.y))


def bank(line: BaseGeometry, height: float, slope: float = 0.5, crest: float = 0.0) -> Heights:
    """A ridge or an embankment along a line, or with a negative height a valley. `crest` is its width."""

    def rise(x: Floats, y: Floats) -> Floats:
        near = inside(line.buffer(abs(height) / slope + crest / 2 + 1), x, y)
        flank = np.full(len(x), np.inf)
        flank[near] = shapely.distance(line, shapely.points(x[near], y[near])) - crest / 2
        return np.asarray(np.copysign(np.clip(abs(height) - flank * slope, 0, abs(height)), height))

    return rise


def terrace(area: BaseGeometry, height: float) -> Heights:
    """Ground behind a sheer wall, or with a negative height a quarry."""
    return lambda x, y: np.where(inside(area, x, y), float(height), 0.0)


def bridge(cloud: Cloud, deck: BaseGeometry, valley: Heights, ground: Heights, code: int = 2) -> Cloud:
    """Cuts a valley into the land, and leaves a deck across it at the height of the old ground."""
    on_deck = _within(cloud, deck)
    z = cloud.z + valley(cloud.x, cloud.y)
    z[on_deck] = ground(cloud.x[on_deck], cloud.y[on_deck])
    spanned = _changed(cloud.replace(z=z), on_deck, classification=code, number_of_returns=1)
    return spanned.select(~on_deck | (cloud.return_number <= 1))


def displaced_copies(
    cloud: Cloud, area: BaseGeometry, offset: Spot = (0, 0, 0), jitter: float = 0.0, copies: int = 1
) -> Cloud:
    """Stores each pulse again, a microsecond later, moved by the offset and by up to `jitter` at random."""
    original, random = cloud.select(_within(cloud, area)), np.random.default_rng(0)
    pulse, parts = np.cumsum(original.return_number <= 1), [cloud]
    for number in range(1, copies + 1):
        east, north = random.uniform(-jitter, jitter, (2, pulse[-1] + 1))[:, pulse]
        x, y, z = (
            getattr(original, axis) + number * moved for axis, moved in zip("xyz", offset, strict=True)
        )
        parts.append(original.replace(x=x + east, y=y + north, z=z, time=original.time + number * 1e-6))
    return Cloud.concat(parts)


def invented_pulses(
    cloud: Cloud, area: BaseGeometry, source: Literal["previous", "nearest", "both sides"] = "previous"
) -> Cloud:
    """Gives many first returns a neighbour's height and intensity, with 4 mm and 3 % of noise.

    They keep their places and times, as pulses would that were made up to fit a scan.
    """
    random = np.random.default_rng(0)
    scan = np.flatnonzero(_within(cloud, area) & (cloud.return_number <= 1))
    scan = scan[np.lexsort((cloud.time[scan], cloud.channel[scan], cloud.source_id[scan]))]
    spots = np.column_stack([cloud.x, cloud.y])
    if source == "nearest":
        drawn = random.random(len(scan)) < 0.5
        made, real = scan[drawn], scan[~drawn]
        sources = real[KDTree(spots[real]).query(spots[made])[1]][None] if len(real) else made[None]
    else:
        made, sources = scan[1:-1:2], np.array([scan[:-2:2], scan[2::2]])[: 1 + (source == "both sides")]
    close = (np.linalg.norm(spots[sources] - spots[made], axis=2) < 3).all(axis=0)
    made, sources = made[close], sources[:, close]
    z, intensity = cloud.z.copy(), cloud.intensity.astype(float)
    z[made] = z[sources].mean(axis=0) + random.normal(0, 0.004, len(made))
    intensity[made] = intensity[sources].mean(axis=0) * random.normal(1, 0.03, len(made))
    return cloud.replace(z=z, intensity=intensity.round().clip(0, 65535))


def wire(cloud: Cloud, start: Spot, end: Spot, spacing: float, sag: float = 0.0) -> Cloud:
    """Unclassified returns along a wire, a mast or a jib, `spacing` apart on average."""
    count = math.ceil(math.dist(start, end) / spacing)
    along = (np.arange(count) + np.random.default_rng(0).uniform(0.1, 0.9, count)) / count
    x, y, z = (a + along * (b - a) for a, b in zip(start, end, strict=True))
    nearest = [np.hypot(cloud.x - east, cloud.y - north).argmin() for east, north in zip(x, y, strict=True)]
    hits = cloud.select(np.array(nearest)).replace(
        x=x, y=y, z=z - 4 * sag * along * (1 - along), classification=UNCLASSIFIED
    )
    return Cloud.concat([cloud, hits.replace(time=hits.time + 1e-6, return_number=1, number_of_returns=1)])


def banded(cloud: Cloud, ground: Heights, tops: tuple[float, float]) -> Cloud:
    """Classes the vegetation by its height, where low and medium vegetation end at `tops`."""
    plants = np.flatnonzero(np.isin(cloud.classification, (3, 4, 5)))
    heights = cloud.z[plants] - ground(cloud.x[plants], cloud.y[plants])
    classes = cloud.classification.copy()
    classes[plants] = Surface.LOW_VEGETATION + np.digitize(heights, tops)
    return cloud.replace(classification=classes)
