"""The aircraft's path over each swath, and what casts doubt on figures taken from it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ....specs.evidence import Evidence
from ....specs.measurement import Place
from ....specs.wording import counted, listed, sentences
from ..core.arrays import Floats, Ints, run_starts
from ..core.evidence import Row, table
from ..core.flightlines import NO_SWATH
from ..core.memoising import once
from ..core.survey import Survey
from ..core.swath import Swath
from .matching import aircraft_of

WIDEST_TURN = 30.0
"""Degrees between the way a swath's points advance and the way the aircraft flew."""
SHORTEST_LINE = 50.0


@dataclass(frozen=True, eq=False)
class FlightPath:
    """The aircraft's track while it recorded one swath."""

    swath: Swath | None
    """None for the stray points of no swath."""
    bursts: Ints
    """In order of time."""
    track: Floats

    @property
    def name(self) -> str:
        return f"Swath {self.swath.name}" if self.swath else "Stray points"

    @property
    def flown_otherwise(self) -> bool:
        if not (self.swath and self.swath.directed and len(self.track)):
            return False
        east, north = self.track[-1] - self.track[0]
        turn = abs((math.degrees(math.atan2(east, north)) - self.swath.heading + 180) % 360 - 180)
        return math.hypot(east, north) > SHORTEST_LINE and turn > WIDEST_TURN


@once
def lines_of(survey: Survey) -> list[FlightPath]:
    """Return the flight path of each swath."""
    aircraft = aircraft_of(survey)
    bursts = aircraft.bursts
    order = np.lexsort((bursts["start"], bursts["swath"]))
    lines = []
    for members in np.split(order, run_starts(bursts["swath"][order])[1:]):
        index = bursts["swath"][members[0]]
        moments = np.concatenate([bursts["start"][members], bursts["end"][members]])
        track = np.concatenate([aircraft.first[members, :2], aircraft.last[members, :2]])[moments.argsort()]
        swath = None if index == NO_SWATH else survey.swaths.all[index]
        lines.append(FlightPath(swath, members, track[np.isfinite(track[:, 0])]))
    return lines


def worst_on_each_line(survey: Survey, values: Floats) -> list[Place]:
    """Given a value for each burst, return the place of the largest on each line."""
    bursts = aircraft_of(survey).bursts
    places = []
    for line in lines_of(survey):
        if np.isfinite(values[line.bursts]).any():
            worst = line.bursts[np.nanargmax(values[line.bursts])]
            x, y = (round(float(bursts[axis][worst]), 2) for axis in "xy")
            places.append(Place(name=line.name, value=float(values[worst]), x=x, y=y))
    return places


def identity_doubts(survey: Survey) -> str:
    """Why trajectories that have the points' times may still be of another flight."""
    aircraft = aircraft_of(survey)
    turned = [line.name for line in lines_of(survey) if line.flown_otherwise]
    unplaced = (np.isnan(aircraft.first[:, 0]) & np.isfinite(aircraft.step)).any()
    return sentences(
        f"The aircraft flew another way than the points advance ({listed(turned)}): this may be the "
        "trajectory of another flight." * bool(turned),
        "The points state no CRS, so only the times were compared. Give 'crs' in the project file."
        * bool(unplaced),
    )


def gap_doubts(survey: Survey, values: Floats, what: str) -> str:
    """Say for how many points no trajectory gives a value, with any doubt that it is of this flight."""
    aircraft = aircraft_of(survey)
    lacking = int(np.where(np.isnan(values), aircraft.bursts["count"], aircraft.uncovered).sum())
    lacking += surplus_untimed(survey)
    gaps = f"No trajectory gives the {what} for {counted(lacking, 'point')}." if lacking else ""
    return sentences(gaps, identity_doubts(survey))


def surplus_untimed(survey: Survey) -> int:
    """Points without a time, beyond the synthetic and withheld ones, which need none."""
    excused = (file.tally.flags[flag].sum() for file in survey.placed for flag in ("synthetic", "withheld"))
    return max(0, aircraft_of(survey).untimed - int(sum(excused)))


@once
def flight_evidence(survey: Survey) -> list[Evidence]:
    """Tabulate the flight paths and the trajectory files."""
    aircraft = aircraft_of(survey)
    uncovered, rolls = aircraft.uncovered, np.fmax(aircraft.roll, aircraft.guessed_roll)
    rows: list[Row] = []
    shapes = []
    for line in lines_of(survey):
        if line.swath and len(line.track):
            covered = 100 * (1 - uncovered[line.bursts].sum() / aircraft.bursts["count"][line.bursts].sum())
            roll = float(np.fmax.reduce(rolls[line.bursts]))
            rows.append([line.name, "on line", float(covered), None if math.isnan(roll) else round(roll, 2)])
            shapes.append(shapely.LineString(line.track).simplify(1))
    rows += [[name, "whole flight", None, None] for name, _ in aircraft.paths]
    path = table(
        "Flight path",
        "the aircraft's path over each swath, and each trajectory near the points",
        ["Name", "Part", ("Points covered", "%"), ("Largest bank", "deg")],
        rows,
        shapes + [shape for _, shape in aircraft.paths],
    )
    columns = [
        "File",
        "Records",
        "Records a second",
        "First time",
        "Last time",
        "Unbroken stretches",
        "Fields",
    ]
    files = table(
        "Trajectories",
        "the files that were read, one format after another until all points had one",
        columns,
        aircraft.files,
    )
    return [path, files] if rows else [files]
