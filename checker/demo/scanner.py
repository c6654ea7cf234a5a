"""The scanner: a pattern of pulses along each line.

The pattern places each pulse's first return, so swaths keep their width and density over hills,
roofs and trees, and nothing casts a shadow.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .flight import Flight, FlightLine
from .point_cloud import Cloud, Floats, Mask, Surface
from .returns import reflect
from .scene import Scene

MILLIMETRE = 0.001
CHANNEL_LOOK = 0.1  # of the flying height
EDGE_INSET = 0.006  # so that no point is rounded over the scene's edge, into a tile of its own


def simulate(scene: Scene, flight: Flight, seed: int = 0) -> Cloud:
    """Fly a scene. The same arguments always give the same points."""
    return joined(swaths(scene, flight, seed))


def swaths(scene: Scene, flight: Flight, seed: int = 0) -> Iterator[Cloud]:
    """One at a time, for a survey that does not fit in memory."""
    lines = flight.lines(scene)
    return (_swath(scene, flight, line, lines, seed) for line in lines)


def joined(parts: Iterable[Cloud]) -> Cloud:
    """Swaths, or their parts in one tile, with no two points on one spot."""
    cloud = Cloud.concat(parts)
    _part_coincident(cloud.x, cloud.y)
    return cloud


def _swath(scene: Scene, flight: Flight, line: FlightLine, lines: list[FlightLine], seed: int) -> Cloud:
    random = np.random.default_rng([seed, line.id])
    pulses = Cloud.concat(_scan(flight, line, channel, random) for channel in range(flight.channels))
    pulses = pulses.select(_over(scene, pulses.x, pulses.y))
    if flight.channels > 1:
        pulses = pulses.select(np.argsort(pulses.time, kind="stable"))
    if flight.flag_overage:
        pulses = pulses.replace(overlap=_overage(pulses, line, lines))
    returns = reflect(pulses, scene, line.heading, random)
    return returns.replace(z=returns.z + random.normal(0, flight.noise, len(returns)))


def _scan(flight: Flight, line: FlightLine, channel: int, random: np.random.Generator) -> Cloud:
    """One channel's pulses. They have met no surface yet."""
    density, half_width = flight.density / flight.channels, flight.swath_width / 2
    per_scan = max(1, round(flight.swath_width * math.sqrt(density * flight.along_ratio)))
    across_step = flight.swath_width / per_scan
    along_step = 1 / (density * across_step)
    look = CHANNEL_LOOK * line.flying_height * (2 * channel - flight.channels + 1)
    run_in = abs(look) + half_width * (flight.pattern == "circular")
    # Each line starts at its own phase, or neighbouring swaths could hit the very same spots.
    scans = np.arange(random.uniform(0, along_step) - run_in, line.centre.length + run_in, along_step)
    count = len(scans) * per_scan
    scan, shot = np.divmod(np.arange(count), per_scan)
    rightward = scan % 2 == 0
    stray = random.uniform(-flight.jitter, flight.jitter, (2, count))
    ahead, right = _pattern(flight.pattern, (shot + 0.5) / per_scan, rightward)
    advance = scans[scan] + (flight.pattern != "parallel") * along_step * shot / per_scan
    along = advance + look + ahead * half_width + stray[0] * along_step
    across = right * half_width + stray[1] * across_step
    lead = run_in / flight.speed
    (x0, y0), heading = line.centre.coords[0], math.radians(line.heading)
    unset = np.zeros(count, bool)
    return Cloud(
        x=x0 + along * math.sin(heading) + across * math.cos(heading),
        y=y0 + along * math.cos(heading) - across * math.sin(heading),
        z=np.zeros(count),
        time=np.linspace(line.start_time - lead, line.end_time + lead, count),
        source_id=np.full(count, line.id, np.uint16),
        classification=np.full(count, Surface.GROUND, np.uint8),
        return_number=np.ones(count, np.uint8),
        number_of_returns=np.ones(count, np.uint8),
        intensity=np.zeros(count, np.uint16),
        scan_angle=np.degrees(np.arctan(across / line.flying_height)).astype(np.float32),
        scan_direction=rightward,
        edge_of_flight_line=shot == per_scan - 1,
        overlap=unset,
        withheld=unset,
        synthetic=unset,
        key_point=unset,
        channel=np.full(count, channel, np.uint8),
    )


def _pattern(pattern: str, progress: Floats, rightward: Mask) -> tuple[Floats, Floats]:
    """How far ahead and to the right the beam points, in half widths, as a sweep goes from 0 to 1."""
    way = np.where(rightward, 1.0, -1.0)
    right = way * (-np.cos(np.pi * progress) if pattern in ("sine", "circular") else 2 * progress - 1)
    return way * np.sin(np.pi * progress) * (pattern == "circular"), right


def _over(scene: Scene, x: Floats, y: Floats) -> Mask:
    west, south, east, north = scene.outline.buffer(-EDGE_INSET).bounds
    return (x >= west) & (x < east) & (y >= south) & (y < north)


def _overage(pulses: Cloud, line: FlightLine, lines: list[FlightLine]) -> Mask:
    def distance(to: FlightLine) -> Floats:
        (x0, y0), heading = to.centre.coords[0], math.radians(to.heading)
        return np.abs((pulses.x - x0) * math.cos(heading) - (pulses.y - y0) * math.sin(heading))

    spare = np.full(len(pulses), line.cross_tie)
    for other in lines:
        if abs(other.id - line.id) == 1 and not other.cross_tie:
            spare |= distance(other) < distance(line)
    return spare


def _part_coincident(x: Floats, y: Floats) -> None:
    """Move apart points that fall on the same millimetre by chance, so that duplicates are all planted."""
    spot = np.rint(x / MILLIMETRE).astype(np.int64) * 2**32 + np.rint(y / MILLIMETRE).astype(np.int64)
    order = np.argsort(spot, kind="stable")
    x[order[1:][np.diff(spot[order]) == 0]] -= MILLIMETRE
