"""The agreement in height of overlapping swaths."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from ....specs.evidence import Evidence, EvidenceGrid
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.memory import once
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.registry import metric
from ..core.survey import Survey, Unmeasurable, missing, together
from ..findings import in_metres, table, worst_of
from ..ground.areas import tested_area
from ..maps import Cells, mapped
from .footprints import footprints, require_swaths
from .lines import ONE_LINE, pair_name
from .open_cells import MAP_CELL, Differences, OpenCells, Overlaps, Pair
from .patches import chosen_patches

Classes = tuple[int, ...]
FEWEST_CELLS = 10
ROUGHNESS = 0.05
"""Metres. A noisier swath is allowed twice its own noise, or its cells would be chosen by luck."""
NOISIEST = 0.2
"""Metres. A swath whose best patches are rougher than this shows vegetation, not noise."""
SIZEABLE_OVERLAP = 5000
"""Square metres. A swath that overlaps others by more needs a figure before the rule can pass."""
NO_OPEN_OVERLAP = "No open, level ground lies in any overlap. Supply such areas with --test-areas."


@dataclass(frozen=True)
class PairFigures:
    name: str
    by_user: bool
    cells: int
    rmsd: float
    largest: float
    mean: float
    deviation: float
    x: float
    y: float

    @property
    def offset(self) -> float:
        return abs(self.mean)


@dataclass(frozen=True)
class Comparison:
    pairs: list[PairFigures]
    untested: list[str]
    method: str
    evidence: list[Evidence]


@once
def compare_swaths(
    survey: Survey, points: PointFilter, buffer: float, cell: float, slope: float
) -> Comparison:
    if len(survey.swaths.all) == 1:
        raise Unmeasurable(Measurement.not_applicable(ONE_LINE))
    region, roughness = together(
        lambda: tested_area(survey, buffer), lambda: _roughness(survey, points, buffer, slope)
    )
    found = survey.result(OpenCells(points, region, cell, slope, roughness, _given(survey)))
    # Sorted so that a pair's cells in the user's areas replace those found automatically.
    enough = {
        pair: (by_user, d)
        for (pair, by_user), d in sorted(found.pairs.items())
        if d.count >= (3 if by_user else FEWEST_CELLS)
    }
    if not enough:
        raise missing(NO_OPEN_OVERLAP)
    pairs = [_figures(pair_name(survey, pair), by_user, d) for pair, (by_user, d) in enough.items()]
    method = f"Planes of single returns in open cells of {show(cell, 'm')}, over {region.words}"
    lengths = ("RMSD", "Largest difference", "Mean offset", "Standard deviation", "Easting", "Northing")
    columns = ("Pair", "Chosen", ("Cells", "count"), *in_metres(*lengths))
    rows = [
        (
            p.name,
            "by the user" if p.by_user else "automatically",
            p.cells,
            p.rmsd,
            p.largest,
            p.mean,
            p.deviation,
            p.x,
            p.y,
        )
        for p in pairs
    ]
    evidence: list[Evidence] = [
        table("Swath pairs", method, columns, rows),
        _map(survey, found, method),
    ]
    return Comparison(pairs, _untested(survey, region, list(enough)), method, evidence)


@once
def _given(survey: Survey) -> Region | None:
    return Region(shapely.union_all(survey.test_areas)) if survey.test_areas else None


def _roughness(survey: Survey, points: PointFilter, buffer: float, slope: float) -> tuple[float, ...]:
    patches = chosen_patches(survey, points, buffer, 50, slope, None)
    noise = [
        min((p.deviation for p in patches.get(index, ())), default=0)
        for index in range(len(survey.swaths.all))
    ]
    return tuple(max(ROUGHNESS, round(2 * level, 3)) if level <= NOISIEST else ROUGHNESS for level in noise)


def _figures(name: str, by_user: bool, found: Differences) -> PairFigures:
    largest, x, y = max(found.largest.rows)
    return PairFigures(
        name=name,
        by_user=by_user,
        cells=found.count,
        rmsd=math.sqrt(found.squares / found.count),
        largest=largest,
        mean=found.total / found.count,
        deviation=math.sqrt(found.joint_squares / (found.points - 3 * found.count)),
        x=round(x, 1),
        y=round(y, 1),
    )


def _map(survey: Survey, found: Overlaps, method: str) -> EvidenceGrid:
    def shown() -> Iterator[Cells]:
        return ((cells["column"], cells["row"], cells["value"]) for cells in found.mapped)

    return mapped(survey, shown, "Swath differences", method, "m", MAP_CELL)


def _untested(survey: Survey, region: Region, pairs: list[Pair]) -> list[str]:
    prints, tested = footprints(survey), {index for pair in pairs for index in pair}
    names = []
    for own in (footprint for footprint in prints.all if footprint.index not in tested):
        others = shapely.union_all([other.shape for other in prints.within(own.shape, 0) if other is not own])
        if own.shape.intersection(others).intersection(region.geometry).area > SIZEABLE_OVERLAP:
            names.append(own.swath.name)
    return names


def _judged(
    survey: Survey, statistic: str, noise: Classes, buffer: float, cell: float, slope: float
) -> Measurement:
    require_swaths(survey)
    found = compare_swaths(survey, survey.points("all", noise=noise), buffer, cell, slope)
    worst = max(found.pairs, key=lambda pair: getattr(pair, statistic))
    places = (
        Place(name=p.name, value=getattr(p, statistic), x=p.x, y=p.y, note=f"Mean offset {p.mean:+.3f} m.")
        for p in found.pairs
    )
    return worst_of(
        places,
        note=sentences(
            f"{found.method}; the worst of {counted(len(found.pairs), 'pair')}.", survey.swaths.note
        ),
        doubts_pass=f"Swath {listed(found.untested)} has no open ground in its overlaps."
        if found.untested
        else "",
        figures=[
            Figure(name="mean offset", value=worst.mean, unit="m"),
            Figure(name="cells", value=worst.cells, unit="count"),
        ],
        evidence=found.evidence,
    )


@metric("interswath.rmsd")
def rmsd(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> Measurement:
    return _judged(survey, "rmsd", noise, buffer, cell, slope)


@metric("interswath.max")
def largest_difference(
    survey: Survey, noise: Classes, buffer: float, cell: float, slope: float
) -> Measurement:
    return _judged(survey, "largest", noise, buffer, cell, slope)


@metric("interswath.offset")
def offset(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> Measurement:
    return _judged(survey, "offset", noise, buffer, cell, slope)


@metric("interswath.deviation")
def deviation(survey: Survey, noise: Classes, buffer: float, cell: float, slope: float) -> Measurement:
    return _judged(survey, "deviation", noise, buffer, cell, slope)
