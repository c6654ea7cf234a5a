"""The simulated flight as a trajectory: straight lines, with banked turns between them."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pyproj import CRS, Transformer
from scipy.interpolate import CubicHermiteSpline

from .flight import TIME_ADJUSTMENT, Flight, FlightLine
from .las_writer import WEEK
from .point_cloud import Floats, Mask
from .reference_system import DEFAULT_CRS, SceneCrs
from .scene import Scene

GEOID = -17.0
"""Metres above the ellipsoid, about as it lies at the default scene."""
TURN_BANK = 28.0
SWAY = 1.0
"""Degrees of roll to either side, on line."""
RUN_IN = 2.0
"""Seconds of straight flight before and after each line."""
# In the order of Table 8 of the BIS draft, and then in that of an SBET.
FIELDS = (
    *("Time", "Altitude", "Latitude", "Longitude", "Roll", "Pitch", "Platform_Heading", "Wander_Angle"),
    *(f"{axis}_{name}" for name in ("vel", "acceleration", "angular_rate") for axis in "XYZ"),
)
SBET_ORDER = (0, 2, 3, 1, 8, 9, 10, 4, 5, 6, 7, 11, 12, 13, 14, 15, 16)
ANGLES = [2, 3, 4, 5, 6, 7, 14, 15, 16]


@dataclass(frozen=True, eq=False)
class Track:
    """The aircraft's path, in the scene's coordinates and heights, adjusted GPS time and degrees."""

    time: Floats
    x: Floats
    y: Floats
    z: Floats
    east_speed: Floats
    north_speed: Floats
    roll: Floats

    def select(self, which: Mask) -> "Track":
        return Track(*(getattr(self, field.name)[which] for field in dataclasses.fields(self)))

    def banked(self, line: FlightLine, degrees: float) -> "Track":
        """With a bank that reaches exactly this angle in the middle of a line."""
        middle = self.time[np.abs(self.time - (line.start_time + line.end_time) / 2).argmin()]
        weight = np.clip(1 - np.abs(self.time - middle) / (line.end_time - middle), 0, 1)
        return dataclasses.replace(self, roll=weight * degrees + (1 - weight) * self.roll)


def fly(scene: Scene, flight: Flight, rate: float = 200.0) -> Track:
    """Simulate the trajectory of a flight, at `rate` records a second."""
    lines = flight.lines(scene)
    knots, places, speeds = [], [], []
    for line in lines:
        start, end = np.array(line.centre.coords)
        velocity = (end - start) / (line.end_time - line.start_time)
        knots += [line.start_time - RUN_IN, line.end_time + RUN_IN]
        places += [start - RUN_IN * velocity, end + RUN_IN * velocity]
        speeds += [velocity, velocity]
    path = CubicHermiteSpline(knots, places, speeds)
    time = knots[0] + np.arange(int((knots[-1] - knots[0]) * rate)) / rate
    # Whole numbers at the knots, with the turns between an odd one and the next.
    leg = np.interp(time, knots, np.arange(len(knots)))
    sway = SWAY * np.sin(time - knots[0])
    turning = np.maximum(0, -np.sin(np.pi * leg))
    roll = turning * TURN_BANK + (1 - turning) * sway
    (x, y), (east, north) = path(time).T, path(time, 1).T
    return Track(time, x, y, np.full(len(time), lines[0].altitude), east, north, roll)


def write_trajectory(track: Track, path: Path, crs: str = DEFAULT_CRS, week_seconds: bool = True) -> Path:
    """A binary SBET, or for `.txt` and `.xml` the fields of the BIS draft, in degrees."""
    records = _records(track, crs, week_seconds)
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".txt":
        np.savetxt(path, records, "%.9f", "\t", header="\t".join(FIELDS), comments="")
    elif path.suffix == ".xml":
        record = "".join(f"<{name}>%.9f</{name}>" for name in FIELDS)
        opening = '<?xml version="1.0" encoding="UTF-8"?>\n<Trajectory>'
        np.savetxt(
            path, records, f"<Record>{record}</Record>", header=opening, footer="</Trajectory>", comments=""
        )
    else:
        records[:, ANGLES] = np.radians(records[:, ANGLES])
        records[:, SBET_ORDER].astype("<f8").tofile(path)
    return path


def write_base_stations(stations: Iterable[tuple[float, float]], path: Path) -> Path:
    """Write a CSV table of base stations, given in the scene's coordinates."""
    rows = [f"BASE{number},{x:.3f},{y:.3f}\n" for number, (x, y) in enumerate(stations, 1)]
    path.write_text("".join(["Station,Easting,Northing\n", *rows]), encoding="utf-8")
    return path


def _records(track: Track, crs: str, week_seconds: bool) -> Floats:
    reference = SceneCrs(CRS(crs))
    to_degrees = Transformer.from_crs(reference.horizontal, reference.horizontal.geodetic_crs, always_xy=True)
    longitude, latitude = to_degrees.transform(*reference.position(track.x, track.y))
    time = (track.time + TIME_ADJUSTMENT % WEEK) % WEEK if week_seconds else track.time
    heading = np.degrees(np.arctan2(track.east_speed, track.north_speed))
    level = np.zeros(len(time))
    speeds = [track.north_speed, -track.east_speed, level]  # north, west and up
    turned = [track.roll, level, np.unwrap(heading, period=360)]
    rates = np.gradient([*speeds, *turned], track.time - track.time[0], axis=1)
    attitude = [track.roll, level, heading, level]
    return np.column_stack([time, track.z + GEOID, latitude, longitude, *attitude, *speeds, *rates])
