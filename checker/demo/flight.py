"""The flight plan: where the aircraft goes, and when."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

import numpy as np
import shapely
from shapely import LineString, affinity
from shapely.geometry.base import BaseGeometry

from .scene import Scene

GPS_EPOCH = datetime(1980, 1, 6, tzinfo=UTC)
LEAP_SECONDS = 18  # GPS time less UTC, since 2017
TIME_ADJUSTMENT = 1e9  # standard GPS time less the adjusted time that LAS stores


def gps_time(moment: datetime) -> float:
    """Adjusted standard GPS time. A moment without a zone is taken as UTC."""
    elapsed = moment.replace(tzinfo=moment.tzinfo or UTC) - GPS_EPOCH
    return elapsed.total_seconds() + LEAP_SECONDS - TIME_ADJUSTMENT


@dataclass(frozen=True)
class FlightLine:
    """One pass of the aircraft, at a steady speed and altitude."""

    id: int
    centre: LineString
    """From start to end, in absolute coordinates."""
    heading: float
    start_time: float
    end_time: float
    flying_height: float
    """Above the ground at the middle of the scene."""
    altitude: float
    """In the scene's heights."""
    cross_tie: bool


@dataclass(frozen=True)
class Flight:
    """The flight plan and the scanner's settings."""

    heading: float = 25.0
    """Of the first line, in degrees from north. Further lines lie to its right."""
    swath_width: float = 120.0
    overlap: float = 0.3
    """Sidelap with each neighbour, as a fraction of the width. Below 0 it leaves gaps."""
    density: float = 4.0
    """Pulses per m² in one swath."""
    along_ratio: float = 1.0
    """Along-track over cross-track spacing."""
    noise: float = 0.004
    """Standard deviation of the heights."""
    jitter: float = 0.1
    """The furthest that a pulse strays along or across the track, as a share of the spacing."""
    half_angle: float = 18.0
    """The scan angle at the edge of a swath."""
    pattern: Literal["parallel", "zigzag", "sine", "circular"] = "parallel"
    """A circular scanner sees the ground twice: ahead of the aircraft, and behind it."""
    channels: int = 1
    """They share the density, fire together, and look a little ahead and behind."""
    cross_ties: int = 0
    alternate: bool = True
    """Whether neighbouring lines are flown in opposite directions."""
    flag_overage: bool = False
    """Set the overlap flag on cross-ties, and on pulses that are nearer to another line."""
    start: datetime = datetime(2024, 4, 16, 18, 0, tzinfo=UTC)
    speed: float = 60.0
    """Metres per second."""
    turn: float = 120.0
    """Seconds between lines."""

    def __post_init__(self) -> None:
        if self.overlap >= 1:
            raise ValueError(f"overlap is a share below 1, such as 0.3, not {self.overlap}")

    @property
    def line_spacing(self) -> float:
        return self.swath_width * (1 - self.overlap)

    @property
    def flying_height(self) -> float:
        return self.swath_width / 2 / math.tan(math.radians(self.half_angle))

    def lines(self, scene: Scene) -> list[FlightLine]:
        """The fewest lines that cover the scene, then the cross-ties, in the order flown."""
        middle = scene.outline.centroid
        height = self.flying_height
        altitude = float(scene.ground(middle.x, middle.y)) + height
        mains = self._main_tracks(scene)
        lines = []
        start = gps_time(self.start)
        for number, track in enumerate([*mains, *self._cross_tracks(scene)], start=1):
            (x0, y0), (x1, y1) = track.coords
            heading = round(math.degrees(math.atan2(x1 - x0, y1 - y0)), 6) % 360
            end = start + track.length / self.speed
            lines.append(
                FlightLine(number, track, heading, start, end, height, altitude, number > len(mains))
            )
            start = end + self.turn
        return lines

    def _main_tracks(self, scene: Scene) -> list[LineString]:
        land = _facing(scene, self.heading)
        uncovered = max(0.0, 2 * land.bounds[2] - self.swath_width)
        count = 1 + math.ceil(round(uncovered / self.line_spacing, 6))
        offsets = (np.arange(count) - (count - 1) / 2) * self.line_spacing
        tracks = self._tracks(scene, self.heading, offsets.tolist())
        return [track.reverse() if self.alternate and n % 2 else track for n, track in enumerate(tracks)]

    def _cross_tracks(self, scene: Scene) -> list[LineString]:
        reach = _facing(scene, self.heading + 90).bounds[2]
        offsets = np.linspace(-reach, reach, self.cross_ties + 2)[1:-1]
        return self._tracks(scene, self.heading + 90, offsets.tolist())

    def _tracks(self, scene: Scene, heading: float, offsets: list[float]) -> list[LineString]:
        """Centre lines, each as long as its swath is over the scene."""
        land, middle = _facing(scene, heading), scene.outline.centroid
        half, far = self.swath_width / 2, sum(scene.size)
        tracks = []
        for offset in offsets:
            seen = land & shapely.box(offset - half, -far, offset + half, far)
            if seen.area:
                track = LineString([(offset, seen.bounds[1]), (offset, seen.bounds[3])])
                turned = affinity.rotate(track, -heading, origin=(0, 0))
                tracks.append(affinity.translate(turned, middle.x, middle.y))
        return tracks


def _facing(scene: Scene, heading: float) -> BaseGeometry:
    """The scene about its middle, turned so that y runs along the heading and x to its right."""
    east, north = scene.size[0] / 2, scene.size[1] / 2
    return affinity.rotate(shapely.box(-east, -north, east, north), heading, origin=(0, 0))
