"""Voids as a rule sees them: unacceptable, to review, or acceptable for their cause."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from shapely.geometry.base import BaseGeometry

from ....specs.evidence_ids import Acceptability, ColumnId, EvidenceId, FigureId
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.connected_cells import simplified
from ..core.evidence import MAX_ROWS, POSITION, column, outline_text, spot, table
from ..core.flightlines import NO_SWATH
from ..core.memoising import once
from ..core.registry import metric
from ..core.survey import Survey
from ..swaths.footprints import footprints, require_swaths
from .tested_area import project_area, tested_area, within_data
from .void_causes import NAMES, VoidCause, acceptability, accepted
from .void_faults import CollectionFault, fault_of
from .void_search import VoidSearch, void_search
from .voids import AllSwaths, EachSwath, Void, VoidTally, find_voids
from .water import water_mask

Classes = tuple[int, ...]
Names = tuple[str, ...]
MAX_CORNERS = 400
COLUMNS = (
    column(ColumnId.VOID, "Void"),
    column(ColumnId.AREA, "Area", "m2"),
    *POSITION,
    "Swath",
    column(ColumnId.CAUSE, "Cause"),
    "Certainty",
    column(ColumnId.VERDICT, "Verdict"),
    column(ColumnId.EXCUSE, "Excuse"),
)
REMEDIES = {
    VoidCause.WATER: "Water is not accepted here: agree on how to survey it.",
    VoidCause.DARK: "Dark surfaces are not accepted here: fly them lower, or with more power.",
    VoidCause.SHADOW: "Shadows are not accepted here: fly a line on the far side of what casts them.",
    VoidCause.FILLED: "Another swath may not fill a void here: fly those swaths again.",
}
CONFIRM = (
    "Compare the voids under review with imagery. Where they are water or dark surfaces, name their "
    "polygons with --water: they need no flying."
)
REDRAW = "Redraw the water polygons that hold land."


@dataclass(frozen=True)
class DescribedVoid:
    void: Void
    shape: BaseGeometry
    acceptability: Acceptability
    cause: str
    certainty: str
    remedy: str


@once
def _drawn(survey: Survey, void: Void, search: VoidSearch) -> tuple[BaseGeometry, CollectionFault | None]:
    """Its outline for reports, and the fault that it is if no other cause shows."""
    shape = simplified(void.shape, min(void.area**0.5 / 200, search.cell), MAX_CORNERS)
    return shape, None if void.cause else fault_of(survey, void, shape, search.area)


def _described(survey: Survey, void: Void, search: VoidSearch, accepts: VoidCause) -> DescribedVoid:
    (shape, fault), verdict = _drawn(survey, void, search), acceptability(void.cause, accepts)
    if fault:
        return DescribedVoid(void, shape, verdict, fault.words, "no innocent cause", fault.remedy)
    causes = [cause for cause in NAMES if cause & void.cause]
    remedies = {Acceptability.UNACCEPTABLE: REMEDIES.get(causes[-1], ""), Acceptability.DOUBTFUL: CONFIRM}
    certainty = "established" if void.cause & VoidCause.SURE else "suggested"
    words = " or ".join(NAMES[cause] for cause in causes)
    return DescribedVoid(void, shape, verdict, words, certainty, remedies.get(verdict, ""))


def _measurement(
    survey: Survey, tally: VoidTally, search: VoidSearch, accepts: VoidCause, method: str
) -> Measurement:
    counts: Counter[Acceptability] = Counter()
    areas: dict[Acceptability, float] = dict.fromkeys(Acceptability, 0.0)
    for cause, count in tally.counts.items():
        counts[acceptability(cause, accepts)] += count
        areas[acceptability(cause, accepts)] += tally.cells.get(cause, 0) * search.cell**2
    shown = [
        _described(survey, void, search, accepts)
        for wanted in Acceptability
        for void in [v for v in tally.outlined if acceptability(v.cause, accepts) is wanted][: MAX_ROWS // 3]
    ]
    rows, places = _rows_and_places(survey, shown)
    suspects, dry_land = places[Acceptability.DOUBTFUL], _dry_land(survey, search)
    if unlisted := counts[Acceptability.DOUBTFUL] - len(suspects):
        suspects.append(Place(name=counted(unlisted, "smaller void"), note="Not listed."))
    causes = Counter(each.cause for each in shown if each.acceptability is Acceptability.ACCEPTABLE)
    acceptable = f"{counted(counts[Acceptability.ACCEPTABLE], 'acceptable void')} ({listed(causes)})."
    left_out = counts.total() - len(shown)
    voids = table(
        "Voids", method, COLUMNS, rows, [each.shape for each in shown], left_out=left_out, id=EvidenceId.VOIDS
    )
    return Measurement(
        value=counts[Acceptability.UNACCEPTABLE],
        note=sentences(f"{method}.", acceptable if causes else ""),
        places=places[Acceptability.UNACCEPTABLE],
        suspects=[*dry_land, *suspects],
        remedy=sentences(*dict.fromkeys(each.remedy for each in shown), REDRAW if dry_land else ""),
        figures=[
            Figure(id="area", name="area", value=areas[Acceptability.UNACCEPTABLE], unit="m2"),
            Figure(name="excused", value=counts[Acceptability.ACCEPTABLE], unit="count"),
            Figure(name="to review", value=counts[Acceptability.DOUBTFUL], unit="count"),
            Figure(
                id="area-to-review", name="area to review", value=areas[Acceptability.DOUBTFUL], unit="m2"
            ),
        ],
        evidence=[voids] if rows else [],
    )


def _rows_and_places(
    survey: Survey, shown: list[DescribedVoid]
) -> tuple[list[Any], dict[Acceptability, list[Place]]]:
    rows, places = [], {verdict: list[Place]() for verdict in Acceptability}
    for number, each in enumerate(shown, 1):
        swath = None if each.void.swath == NO_SWATH else survey.swaths.all[each.void.swath].name
        x, y = spot(each.shape)
        excuse = each.cause if each.acceptability is Acceptability.ACCEPTABLE else "none"
        rows.append(
            (
                number,
                each.void.area,
                x,
                y,
                swath,
                each.cause,
                each.certainty,
                each.acceptability.value,
                excuse,
            )
        )
        where = f" in swath {swath}" if swath else ""
        perhaps = "perhaps " if each.certainty == "suggested" else ""
        note = f"{show(each.void.area, 'm2')}{where}: {perhaps}{each.cause}."
        places[each.acceptability].append(
            Place(
                name=f"Void {number}",
                x=x,
                y=y,
                note=note,
                cause=perhaps + each.cause,
                outline=outline_text(each.shape),
            )
        )
    return rows, places


def _dry_land(survey: Survey, search: VoidSearch) -> list[Place]:
    return [
        place for polygon, place in water_mask(survey).dry_land if polygon.intersects(search.region.geometry)
    ]


@metric("voids.count")
def void_count(
    survey: Survey, returns: str, noise: Classes, buffer: float, area: float, accepts: Names
) -> Measurement:
    search, accepted_causes = void_search(survey, returns, noise, buffer, area), accepted(accepts)
    tally = find_voids(survey, AllSwaths(search))
    method = f"Empty squares of {show(area, 'm2')} among {search.points}, over {search.region.words}"
    found = _measurement(survey, tally, search, accepted_causes, method)
    water = search.region.geometry.intersection(search.certain.body.geometry).area
    on_land = [
        c
        for c in tally.cells
        if acceptability(c, accepted_causes) is Acceptability.ACCEPTABLE and not c & VoidCause.WATER
    ]
    set_aside = water + sum(tally.cells[cause] for cause in on_land) * search.cell**2
    figures = [
        Figure(id=FigureId.SET_ASIDE, name="set aside", value=set_aside, unit="m2"),
        Figure(name="share set aside", value=100 * set_aside / search.region.area, unit="%"),
    ]
    return found.model_copy(update={"figures": [*found.figures, *figures]})


@metric("voids.share")
def void_share(survey: Survey, buffer: float, **arguments: Any) -> Measurement:
    voids, whole = void_count(survey, buffer=buffer, **arguments), project_area(survey, buffer).area
    areas = {figure.id: figure.value for figure in voids.figures}
    share, at_worst = 100 * areas["area"] / whole, 100 * (areas["area"] + areas["area-to-review"]) / whole
    # Each void under review stands for the share with all of them counted.
    suspects = [place.model_copy(update={"value": at_worst}) for place in voids.suspects if at_worst > share]
    unlisted = [Place(name="Smaller voids", note="Not listed.")] * (voids.value != len(voids.places))
    return voids.model_copy(update={"value": share, "places": voids.places + unlisted, "suspects": suspects})


@metric("voids.in_swaths")
def voids_in_swaths(
    survey: Survey, returns: str, noise: Classes, buffer: float, area: float, centre: float, accepts: Names
) -> Measurement:
    require_swaths(survey)
    search, accepted_causes = void_search(survey, returns, noise, buffer, area), accepted(accepts)
    prints, region = footprints(survey), within_data(survey, tested_area(survey, buffer))
    if not any(len(p.along) > 2 and p.shape.intersects(region.geometry) for p in prints.all):
        return Measurement.missing("No swath is long enough to search. Supply a larger part of the delivery.")
    each_swath = EachSwath(search, prints, centre, explain=VoidCause.FILLED not in accepted_causes)
    survey.prepare(AllSwaths(search), each_swath)
    tally, filled = _within_swaths(survey, search), find_voids(survey, each_swath)
    tally += _known_as_filled(filled)
    tally.outlined.sort(key=lambda void: -round(void.area, 3))
    squares = f"Empty squares of {show(area, 'm2')} among {search.points}"
    method = f"{squares} in each swath's central {show(centre, '%')}"
    return _measurement(survey, tally, search, accepted_causes, method)


def _within_swaths(survey: Survey, search: VoidSearch) -> VoidTally:
    """The voids that no swath fills, but for those on ground that no swath was meant to cover."""
    every, tally = find_voids(survey, AllSwaths(search)), VoidTally()
    tally.counts, tally.cells = dict(every.counts), dict(every.cells)
    for void in every.outlined:
        if _drawn(survey, void, search)[1] in (CollectionFault.MISSING_TILE, CollectionFault.BETWEEN_SWATHS):
            tally.counts[void.cause] -= 1
            tally.cells[void.cause] -= round(void.area / search.cell**2)
        else:
            tally.outlined.append(void)
    return tally


def _known_as_filled(tally: VoidTally) -> VoidTally:
    """A void of one swath that no other cause explains is still known to be filled."""
    filled = int(VoidCause.FILLED | VoidCause.SURE)
    return VoidTally(
        [replace(void, cause=void.cause or filled) for void in tally.outlined],
        {cause or filled: count for cause, count in tally.counts.items()},
        {cause or filled: count for cause, count in tally.cells.items()},
    )
