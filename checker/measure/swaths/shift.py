"""The horizontal offset between overlapping swaths."""

import math
from collections.abc import Iterator

import numpy as np

from ....specs.evidence import EvidenceTable
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.evidence import POSITION, in_metres, table, worst_of
from ..core.registry import metric
from ..core.survey import Survey, together
from ..coverage.tested_area import tested_area
from .boresight import PairShift, shift_pattern
from .cells import Pair, grown_cell
from .flight_lines import pair_name
from .noise import roughness_limits
from .pairs import require_overlap
from .shift_fit import FitShifts, ShiftFit

LOOSEST = 0.15
"""Metres of uncertainty. In a direction that is fixed no better, the ground shows nothing."""
ERRORS = 4
"""The uncertainty, in standard errors. Neighbouring cells are not independent, so two would be too few."""
TOO_LEVEL = "No overlap has roofs or slopes that could show a horizontal offset."


def _shift(pair: Pair, fits: list[ShiftFit]) -> PairShift | None:
    information = np.sum([fit.information for fit in fits], axis=0)
    strengths, directions = np.linalg.eigh(information)
    shown = strengths >= (ERRORS / LOOSEST) ** 2
    if not shown.any():
        return None
    directions, strengths = directions[:, shown], strengths[shown]
    pull = np.sum([fit.information @ fit.shift for fit in fits], axis=0)
    best = max(fits, key=lambda fit: np.trace(fit.information))
    return PairShift(
        pair=pair,
        vector=directions @ (directions.T @ pull / strengths),
        directions=directions,
        uncertainty=ERRORS / math.sqrt(strengths.min()),
        cells=sum(fit.cells for fit in fits),
        spot=(round(best.x, 1), round(best.y, 1)),
    )


@metric("interswath.shift")
def shift(survey: Survey, noise: tuple[int, ...], buffer: float) -> Measurement:
    require_overlap(survey)
    points = survey.points("all", noise=noise)
    region, roughness = together(
        lambda: tested_area(survey, buffer), lambda: roughness_limits(survey, points)
    )
    cell = grown_cell(survey)
    found = dict(sorted(survey.result(FitShifts(points, region, cell, roughness)).items()))
    shifts = [each for pair, fits in found.items() if fits and (each := _shift(pair, fits))]
    if not shifts:
        return Measurement.not_applicable(TOO_LEVEL)
    worst = max(shifts, key=lambda each: each.size)
    level = [pair_name(survey, pair) for pair in found if pair not in {each.pair for each in shifts}]
    one_way = sum(each.directions.shape[1] == 1 for each in shifts)
    method = f"Planes of roofs and slopes in cells of {show(cell, 'm')}, over {region.words}"
    return worst_of(
        (_place(survey, each, each.size) for each in shifts),
        note=sentences(
            f"{method}; the worst of {counted(len(shifts), 'pair')}.",
            f"For {counted(one_way, 'pair')} the ground shows one direction only." * bool(one_way),
            f"It shows none for {listed(level, 2)}." * bool(level),
        ),
        suspects=list(_local_shifts(survey, found)),
        remedy=shift_pattern(survey, shifts),
        figures=[Figure(name="uncertainty", value=worst.uncertainty, unit="m")],
        evidence=[_table(survey, shifts, method)],
    )


def _place(survey: Survey, found: PairShift, value: float) -> Place:
    east, north = found.vector
    note = f"The second lies {east:+.2f} m east and {north:+.2f} m north, within {found.uncertainty:.2f} m."
    return Place(name=pair_name(survey, found.pair), value=value, x=found.spot[0], y=found.spot[1], note=note)


def _local_shifts(survey: Survey, found: dict[Pair, list[ShiftFit]]) -> Iterator[Place]:
    """The worst block of each pair, which a long sound line would dilute."""
    for pair, fits in found.items():
        local = [each for fit in fits if len(fits) > 1 and (each := _shift(pair, [fit]))]
        if worst := max(local, key=lambda each: each.size - each.uncertainty, default=None):
            yield _place(survey, worst, max(0.0, worst.size - worst.uncertainty))


def _table(survey: Survey, shifts: list[PairShift], method: str) -> EvidenceTable:
    rows = [
        (
            *(pair_name(survey, each.pair), each.shown, each.cells),
            *(each.size, *each.vector.tolist(), each.uncertainty, *each.spot),
        )
        for each in shifts
    ]
    lengths = (*in_metres("Shift", "East", "North", "Uncertainty"), *POSITION)
    return table("Swath shifts", method, ("Pair", "Direction shown", ("Cells", "count"), *lengths), rows)
