"""Trajectories, against the points."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyproj
from scipy.spatial import KDTree

from ....adapters import crs
from ....adapters.base_stations import BaseStation, read_base_stations
from ....adapters.crs.names import ELLIPSOIDAL
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.arrays import Floats
from ..core.blocks import Analysis, Block
from ..core.evidence import largest_first, worst_of
from ..core.las_classes import GROUND
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.registry import input_reader, metric
from ..core.survey import Survey, Unmeasurable, missing
from ..files.naming_conventions import Unsure
from ..paperwork.folder import folder_of
from ..paperwork.survey_match import mismatch
from .flight_paths import (
    flight_evidence,
    gap_doubts,
    identity_doubts,
    lines_of,
    surplus_untimed,
    worst_on_each_line,
)
from .matching import GEOID_RANGE, SUPPLY, Aircraft, aircraft_of

COARSEST_FOR_ROLL = 1.0
"""Seconds between records. An aircraft can bank and level again in a longer time."""
IMPLAUSIBLE_BASE_KM = 1000


@metric("trajectory.coverage")
def coverage(survey: Survey, layer: tuple[str, ...]) -> Measurement:
    try:
        aircraft = aircraft_of(survey)
    except Unmeasurable:
        if layer and (drawn := _drawn_only(survey, layer)):
            return drawn
        raise
    bursts, uncovered = aircraft.bursts, aircraft.uncovered
    places = []
    for line in lines_of(survey):
        if lacking := uncovered[line.bursts].sum():
            worst = line.bursts[uncovered[line.bursts].argmax()]
            cause = "was far from them" if aircraft.elsewhere[worst] else "has no record"
            places.append(
                Place(
                    name=line.name,
                    value=float(100 * (1 - lacking / bursts["count"][line.bursts].sum())),
                    x=round(float(bursts["x"][worst]), 2),
                    y=round(float(bursts["y"][worst]), 2),
                    note=f"At GPS time {bursts['t'][worst]:.0f} the aircraft {cause}.",
                )
            )
    untimed = surplus_untimed(survey)
    elsewhere = int(uncovered[aircraft.elsewhere].sum())
    return Measurement(
        value=float(100 * (1 - uncovered.sum() / bursts["count"].sum())),
        note=sentences(
            f"By time and place, from {counted(len(aircraft.files), 'file')}.",
            f"For {counted(elsewhere, 'point')} a trajectory has the time but not the place."
            * bool(elsewhere),
            aircraft.remarks,
        ),
        doubts_pass=sentences(
            f"No GPS time is recorded for {counted(untimed, 'point')}." * bool(untimed),
            identity_doubts(survey),
        ),
        doubts_fail=_unread(aircraft),
        places=largest_first(places, reverse=True),
        figures=[Figure(name="points without a trajectory", value=float(uncovered.sum()))],
        evidence=flight_evidence(survey),
    )


def _drawn_only(survey: Survey, keywords: tuple[str, ...]) -> Measurement | None:
    """A layer can be held against the points by place, but not by time."""
    folder = folder_of(survey)
    files = [file for file in folder.claims(keywords, ("shp", "gpkg")).sure if folder.dimensions(file) - {2}]
    if not files:
        return None
    fault = mismatch(survey, files, "flight lines", None)
    names = listed((file.name for file in files), 3)
    if fault and not isinstance(fault, Unsure):
        return Measurement(value=0, places=[Place(name=names, note=fault)])
    note = f"The trajectory comes only as {names}. {fault or 'It runs over the points.'}"
    return Measurement(status="unstated", note=f"{note} A person must confirm that it holds every flight.")


def _unread(aircraft: Aircraft) -> str:
    grids = f"{listed(aircraft.on_other_grids)} may be in another CRS than the points. Export it in degrees."
    return sentences(*aircraft.unreadable[:3], grids * bool(aircraft.on_other_grids))


def _require(values: Floats, aircraft: Aircraft, what: str) -> None:
    if np.isnan(values).all():
        raise missing(sentences(f"No trajectory gives the {what} at the points.", _unread(aircraft), SUPPLY))


@metric("trajectory.bank_angle")
def bank_angle(survey: Survey) -> Measurement:
    aircraft = aircraft_of(survey)
    sure = np.isfinite(aircraft.roll)
    rolls = np.where(sure, aircraft.roll, aircraft.guessed_roll)
    _require(rolls, aircraft, "roll")
    step = float(np.nanmax(aircraft.step))
    guessed = (np.isfinite(rolls) & ~sure).any()
    return worst_of(
        worst_on_each_line(survey, rolls),
        note="The largest roll while delivered points were taken. Turns between lines do not count.",
        doubts_pass=sentences(
            gap_doubts(survey, rolls, "roll"),
            f"Records are {show(step)} s apart, too far to show a brief bank."
            * (step > 1.01 * COARSEST_FOR_ROLL),
        ),
        doubts_fail="The roll was read as radians, and may be degrees. Head it 'Roll (deg)' if so."
        if guessed
        else identity_doubts(survey),
        sure_value=float(rolls[sure].max()) if guessed and sure.any() else None,
        evidence=flight_evidence(survey),
    )


@dataclass(frozen=True)
class GroundLevels(Analysis[list[tuple[float, ...]]]):
    """The middle of each block's points, and their median height."""

    points: PointFilter

    def empty(self) -> list[tuple[float, ...]]:
        return []

    def measure(self, block: Block) -> list[tuple[float, ...]]:
        points = block.select(self.points)
        points = points.take(block.near(points))
        return [tuple(float(np.median(v)) for v in (points.x, points.y, points.z))] if len(points) else []


@metric("trajectory.height")
def height(survey: Survey, geoid: float | None) -> Measurement:
    aircraft = aircraft_of(survey)
    altitudes = (aircraft.first[:, 2] + aircraft.last[:, 2]) / 2
    _require(altitudes, aircraft, "height")
    surface = survey.points(classes=(GROUND,)) if survey.count_in_class(GROUND) else survey.points("last")
    if not (found := survey.result(GroundLevels(surface))):
        raise missing("All points are withheld, so the ground's height is not known. Supply sound tiles.")
    levels, bursts = np.array(found), aircraft.bursts
    nearest = KDTree(levels[:, :2]).query(np.column_stack([bursts["x"], bursts["y"]]))[1]
    # The geoid's height is added to points above it, and to a trajectory above it.
    ellipsoidal = all(file.crs.vertical_datum == ELLIPSOIDAL for file in survey.placed)
    geoids = aircraft.orthometric.astype(int) - (not ellipsoidal)
    heights = altitudes - levels[nearest, 2] + geoids * (geoid or 0)
    known = np.isfinite(heights)
    unsure = (
        "One of the trajectory and the points is above the ellipsoid and the other above the geoid, which "
        f"may lie {show(GEOID_RANGE, 'm')} apart. State the geoid's height to settle it."
    ) * bool(geoid is None and geoids[known].any())
    low, middle, high = np.percentile(
        heights[known], (0, 50, 100), weights=bursts["count"][known], method="inverted_cdf"
    ).tolist()
    return Measurement(
        value=middle,
        note=f"The median over the points, above {surface}.",
        doubts_pass=sentences(unsure, gap_doubts(survey, heights, "height")),
        doubts_fail=unsure,
        figures=[Figure(name="lowest", value=low, unit="m"), Figure(name="highest", value=high, unit="m")],
        evidence=flight_evidence(survey),
    )


@metric("trajectory.flown_height", reads="nothing")
def flown_height(survey: Survey) -> Measurement:
    """For estimates that scale with the height, in which the geoid's few per cent raise no doubt."""
    if not survey.placed:
        return Measurement.missing("The files hold no points. Supply the tiles that do.")
    try:
        found = height(survey, None)
    except Unmeasurable as stop:
        return stop.measurement
    return Measurement(value=found.value, note=found.note)


@input_reader
@once
def base_stations(survey: Survey) -> list[BaseStation]:
    """Read the project's base stations, if it names any."""
    path = survey.project.base_stations
    return read_base_stations(Path(path), survey.frame.plane) if path else []


@metric("trajectory.base_distance")
def base_distance(survey: Survey) -> Measurement:
    if not (stations := base_stations(survey)):
        raise missing("Name a table of the base stations' positions as 'base_stations' in the project file.")
    aircraft = aircraft_of(survey)
    _require(aircraft.first[:, 0], aircraft, "position")
    placed = np.isfinite(aircraft.first[:, 0])
    spots = np.array([(station.x, station.y) for station in stations])
    distances = np.full(len(placed), np.nan)
    used: set[int] = set()
    for positions in (aircraft.first[placed, :2], aircraft.last[placed, :2]):
        nearest = KDTree(spots).query(positions)[1]
        distances[placed] = np.fmax(distances[placed], _kilometres(survey, positions, spots[nearest]))
        used.update(np.unique(nearest).tolist())
    return worst_of(
        worst_on_each_line(survey, distances),
        note=f"Over the ground, to the nearest of {listed(stations[index].name for index in sorted(used))}.",
        doubts_pass=gap_doubts(survey, distances, "position"),
        doubts_fail="The stations are so far away that their CRS or order of coordinates may be wrong."
        * bool(np.nanmin(distances) > IMPLAUSIBLE_BASE_KM),
        evidence=flight_evidence(survey),
    )


def _kilometres(survey: Survey, a: Floats, b: Floats) -> Floats:
    """On the ellipsoid, since a province-wide projection can be a percent out."""
    if (wkt := survey.frame.plane.wkt) is None:
        return np.hypot(*(a - b).T) / 1000
    to_degrees = crs.transformer(wkt, crs.in_degrees(wkt))
    metres = pyproj.Geod(ellps="GRS80").inv(*to_degrees(*a.T), *to_degrees(*b.T))[2]
    return np.where(np.isfinite(metres), metres, np.hypot(*(a - b).T)) / 1000
