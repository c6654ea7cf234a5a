"""How the lines were flown: IDs, overlap, cross-ties, directions, scan angle and dates."""

import numpy as np

from ....specs.evidence import EvidenceTable
from ....specs.evidence_ids import ColumnId, EvidenceId, SwathKind
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences
from ..core.evidence import POSITION, column, count_of, found_in, largest_first, place_at, table, worst_of
from ..core.memoising import once
from ..core.regions import Region
from ..core.registry import metric
from ..core.survey import Survey, Unmeasurable, missing
from ..core.swath import Swath
from ..coverage.tested_area import split_by_water, tested_area
from ..files.gps_time import days_flown, moment
from .footprints import footprints, require_swaths
from .sidelap import Sidelap, cross_ties, main_lines, side_by_side, sidelaps, swath_width

NO_DATES = "The GPS times give no date. Supply files with adjusted standard GPS time."
NO_ID, SHARED_ID = "Its source ID is 0.", "Its source ID also marks another line."
NO_HEADINGS = "The GPS times do not show which way the lines were flown. Supply true times."
HIDDEN_EDGE = "A hole in the data hides a swath's edge, so the overlap may be wider."
ONE_LINE = "There is only one flight line."


def pair_name(survey: Survey, pair: tuple[int, int]) -> str:
    return f"Swaths {survey.swaths.all[pair[0]].name} and {survey.swaths.all[pair[1]].name}"


@once
def swath_table(survey: Survey) -> EvidenceTable:
    ties, prints = cross_ties(survey), footprints(survey).all
    rows = []
    for footprint in prints:
        swath, start = footprint.swath, moment(footprint.swath.start)
        kind = SwathKind.SLIVER if footprint.sliver else SwathKind.LINE
        if footprint in ties:
            kind = SwathKind.CROSS_TIE
        heading = swath.heading if swath.directed else None
        width = footprint.full_width if footprint.seen_whole else None
        when = f"{start:%Y-%m-%d %H:%M:%S}" if start else None
        rows.append((swath.name, kind, swath.count, heading, width, *swath.angles, when))
    angles = (("Least scan angle", "deg"), ("Greatest scan angle", "deg"))
    columns = (
        column(ColumnId.SWATH, "Swath"),
        column(ColumnId.KIND, "Kind"),
        ("Points", "count"),
        ("Heading", "deg"),
        ("Width", "m"),
        *angles,
        "Start (GPS time)",
    )
    method = "by source ID and GPS time" if survey.swaths.note else "by source ID"
    return table(
        "Swaths",
        method,
        columns,
        rows,
        [footprint.shape for footprint in prints],
        most=len(rows),
        id=EvidenceId.SWATHS,
    )


@metric("swaths.id_faults")
def id_faults(survey: Survey) -> Measurement:
    swaths = survey.swaths
    places = [
        Place(name=f"Swath {part.name}", value=part.count, note=SHARED_ID if part.source_id else NO_ID)
        for part in swaths.parts
        if not part.source_id or swaths.is_shared(part.source_id)
    ]
    for stray in swaths.strays:
        if stray.name == "0" or any(0 < o.start <= stray.start <= stray.end <= o.end for o in swaths.all):
            note = NO_ID if stray.name == "0" else "A stray ID among the points of another swath."
            places.append(Place(name=f"Swath {stray.name}", value=stray.count, note=note))
    for file in survey.placed:
        stated, found = file.las.file_source_id, file.tally.source_ids
        if (
            stated
            and len(found) == 1
            and found[0] not in (0, stated)
            and _is_swath_file(survey, file.tally.count, found[0])
        ):
            note = f"The file's source ID is {stated}, its points' {found[0]}."
            places.append(Place(name=file.name, value=file.tally.count, note=note))
    return Measurement(
        value=sum(int(place.value or 0) for place in places),
        doubts_pass=""
        if swaths.known
        else "One ID and no times: it cannot be told whether this is one swath.",
        places=largest_first(places),
    )


def _is_swath_file(survey: Survey, count: int, source_id: int) -> bool:
    """A tile may be numbered as its maker likes; a file that holds a whole swath has that swath's ID."""
    return count == sum(part.count for part in survey.swaths.by_source.get(source_id, ()))


def dry_land(survey: Survey, buffer: float) -> Region:
    """Without any water that there may be, since an edge that is lost on it says nothing of the flight."""
    return split_by_water(survey, tested_area(survey, buffer))[0]


def _sidelaps(survey: Survey, buffer: float) -> dict[tuple[int, int], list[Sidelap]]:
    require_swaths(survey)
    if len(main_lines(survey)) == 1:
        raise Unmeasurable(Measurement.not_applicable(ONE_LINE))
    if not (pairs := sidelaps(survey, dry_land(survey, buffer))):
        _require_headings(survey)
        raise missing(
            "No two neighbouring swaths show their edges inside the data. Supply a wider part of it."
        )
    return pairs


@metric("swaths.overlap")
def overlap(survey: Survey, buffer: float) -> Measurement:
    places, rows, unsure, seen = [], [], [], []
    for pair, sides in _sidelaps(survey, buffer).items():
        x, y, depth, width = (
            np.concatenate([getattr(s, n) for s in sides]) for n in ("x", "y", "depth", "width")
        )
        shares = 100 * np.maximum(depth, 0) / np.maximum(width, 1e-3)
        least, name = int(np.argmin(shares.round(6))), pair_name(survey, pair)
        where = round(float(x[least]), 1), round(float(y[least]), 1)
        note = f"A gap of {-depth[least]:.1f} m." if depth[least] < 0 else f"{depth[least]:.1f} m."
        places.append(Place(name=name, value=float(shares[least]), x=where[0], y=where[1], note=note))
        rows.append((name, float(shares[least]), float(np.median(shares)), float(depth.min()), *where))
        seen += [float(shares[least])] * (not sides[0].at_least)
        unsure += [name] * (not any(side.width_known.any() for side in sides))
    columns = (
        column(ColumnId.PAIR, "Pair"),
        column(ColumnId.LEAST, "Least", "%"),
        ("Median", "%"),
        ("Least width", "m"),
        *POSITION,
    )
    return worst_of(
        places,
        least=True,
        note=sentences(f"The least of {counted(len(rows), 'pair')} of neighbours.", survey.swaths.note),
        doubts_pass=f"{listed(unsure, 2)} never show their full width, so it may be less." if unsure else "",
        doubts_fail=HIDDEN_EDGE if len(seen) < len(rows) else "",
        sure_value=min(seen, default=None),
        figures=[Figure(name="least width", value=min(row[3] for row in rows), unit="m")],
        evidence=[
            swath_table(survey),
            table("Swath overlaps", "at stations every 10 m", columns, rows, id=EvidenceId.SWATH_OVERLAPS),
        ],
    )


@metric("swaths.gaps")
def gaps(survey: Survey, buffer: float, centre: float) -> Measurement:
    places = []
    for pair, sides in _sidelaps(survey, buffer).items():
        short = [((s.width + s.other_width) * (1 - centre / 100) / 2 - s.depth, s.x, s.y) for s in sides]
        gap, x, y = np.concatenate(short, axis=1)
        if gap[widest := int(np.argmax(gap.round(6)))] > 0 and not sides[0].at_least:
            where = {"x": round(x[widest], 1), "y": round(y[widest], 1)}
            places.append(Place(name=pair_name(survey, pair), note=f"{gap[widest]:.1f} m apart.", **where))
    return count_of(places, note=survey.swaths.note, evidence=[swath_table(survey)])


def _neighbours(survey: Survey) -> list[tuple[Swath, Swath, Place]]:
    require_swaths(survey)
    if not (pairs := side_by_side(survey)):
        raise Unmeasurable(Measurement.not_applicable("No two swaths overlap side by side."))
    return [
        (survey.swaths.all[a], survey.swaths.all[b], Place(name=pair_name(survey, (a, b)))) for a, b in pairs
    ]


@metric("swaths.same_direction")
def same_direction(survey: Survey) -> Measurement:
    pairs = [pair for pair in _neighbours(survey) if pair[0].directed and pair[1].directed]
    if not pairs:
        return Measurement.missing(NO_HEADINGS)
    same = (place for first, second, place in pairs if first.turn_to(second) < 90)
    return count_of(same, evidence=[swath_table(survey)])


def _require_headings(survey: Survey) -> None:
    require_swaths(survey)
    if not all(footprint.swath.directed or footprint.sliver for footprint in footprints(survey).all):
        raise missing(NO_HEADINGS)


@metric("swaths.cross_ties")
def cross_tie_count(survey: Survey) -> Measurement:
    _require_headings(survey)
    return Measurement(value=len(cross_ties(survey)), note=survey.swaths.note, evidence=[swath_table(survey)])


@metric("swaths.uncrossed")
def uncrossed(survey: Survey, angle: float) -> Measurement:
    _require_headings(survey)
    places = []
    for line in (line for line in main_lines(survey) if not line.sliver):
        turns = [
            line.swath.turn_to(tie.swath) for tie in cross_ties(survey) if line.shape.intersects(tie.shape)
        ]
        # Headings are fitted to the points, and are good to about a degree.
        squarest = max((round(min(turn, 180 - turn)) for turn in turns), default=None)
        if squarest is None or squarest < angle:
            note = "" if squarest is None else f"Crossed at only {squarest}°."
            places.append(place_at(line.shape, f"Swath {line.swath.name}", note=note))
    return count_of(places, note=survey.swaths.note, evidence=[swath_table(survey)])


@metric("swaths.width")
def width(survey: Survey) -> Measurement:
    median, known = swath_width(survey)
    if not known:
        return Measurement.missing("No swath shows its full width. Supply a wider part of the delivery.")
    return Measurement(value=median, evidence=[swath_table(survey)])


@metric("swaths.scan_angle")
def scan_angle(survey: Survey) -> Measurement:
    swaths = (*survey.swaths.all, *survey.swaths.strays)
    # Steps of 0.006° put a true 20° at 20.004.
    widest = {swath.name: round(max(map(abs, swath.angles)), 2) for swath in swaths}
    if not any(widest.values()):
        return Measurement.missing("The scan angle is 0 throughout. Supply files that record it.")
    silent = [swath.name for swath in survey.swaths.all if not widest[swath.name] and swath.count > 100_000]
    return worst_of(
        (Place(name=f"Swath {name}", value=angle) for name, angle in widest.items()),
        doubts_pass=f"Swath {listed(silent)} records no scan angle." if silent else "",
    )


def _require_dates(survey: Survey) -> None:
    if not all(map(days_flown, survey.filled)):
        raise missing(NO_DATES)


@metric("swaths.months", reads="points")
def months(survey: Survey) -> Measurement:
    _require_dates(survey)
    return found_in(survey.filled, lambda file: sorted({day.month for day in days_flown(file)}))


@metric("swaths.days", reads="points")
def days(survey: Survey) -> Measurement:
    _require_dates(survey)
    first, *_, last = sorted(2 * [day for file in survey.filled for day in days_flown(file)])
    return Measurement(value=(last - first).days, note=f"Flown from {first} to {last}.")
