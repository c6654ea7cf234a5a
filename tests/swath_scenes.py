"""Scenes for testing swaths. Flown north, the lines overlap from 70 to 100 and from 140 to 170 m east."""

from dataclasses import replace

import shapely

from lidarcheck.checker.demo import Building
from tests.deliveries import FLIGHT, SCENE

NORTH = replace(FLIGHT, heading=0)
WOOD = replace(SCENE, slope=3, forests=(shapely.box(-10, 100, 250, 210),))
TOWN = replace(
    SCENE,
    buildings=tuple(
        Building((x, y), size=(16, 12), rotation=x + 2 * y, pitch=30)
        for x in range(12, 240, 24)
        for y in range(25, 200, 50)
    ),
)


def across_overlap(south, length):
    return SCENE.box(-1, south, 241, south + length)


def raised(measurement, limit):
    """The places that a rule with this limit would leave to review."""
    return [place for place in measurement.suspects if place.value is None or place.value > limit]


def table_of(measurement, title):
    tables = [item for item in measurement.evidence if item.title == title]
    return [dict(zip((c.name for c in t.columns), row, strict=True)) for t in tables for row in t.rows]
