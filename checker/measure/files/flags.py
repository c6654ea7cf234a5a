"""How much of the delivery the withheld and overlap flags mark."""

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted
from ..core.evidence import count_of, largest_first, place_at
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey
from ..swaths.footprints import footprints, require_swaths
from ..swaths.neighbours import side_by_side

SIZEABLE = 10_000
"""Points. A smaller file may hold only a swath's edge."""
MUCH_OF_A_FILE = 25.0
"""Per cent. Below it a file is judged with the rest, since water and swath edges gather in some."""
TOKEN_SHARE = 0.05
"""Of one swath's points in an overlap. Double coverage with a narrow overage flags three times as many."""
WHOLE_SWATH = 0.95


@metric("flags.withheld_share", reads="points")
def withheld_share(survey: Survey, classes: tuple[int, ...]) -> Measurement:
    def withheld(file: FileScan) -> int:
        kept, flagged = file.tally.classes
        return int(flagged.sum() + kept[list(map(int, classes))].sum())

    def place(file: FileScan) -> Place:
        share = 100 * withheld(file) / file.tally.count
        return (
            place_at(file.hull, file.name, share) if file.store_path else Place(name=file.name, value=share)
        )

    count, total = sum(map(withheld, survey.filled)), sum(file.tally.count for file in survey.filled)
    share = 100 * count / total
    places = largest_first(place(file) for file in survey.filled if file.tally.count >= SIZEABLE)
    return Measurement(
        value=share,
        note=f"Of {counted(total, 'point')}. They are in no figure of quality.",
        places=places,
        suspects=[p for p in places if float(p.value or 0) > max(MUCH_OF_A_FILE, 2 * share)],
        figures=[Figure(name="withheld points", value=count, unit="count")],
    )


@metric("swaths.unflagged_overlap")
def unflagged_overlap(survey: Survey) -> Measurement:
    require_swaths(survey)
    if not (pairs := side_by_side(survey)):
        return Measurement.not_applicable("No two swaths overlap side by side.")
    prints = footprints(survey).by_swath
    sure, doubtful = [], []
    for first, second in ((prints[a], prints[b]) for a, b in pairs):
        name, shared = f"Swaths {first.swath.name} and {second.swath.name}", first.shape & second.shape
        flagged = int(first.swath.flagged + second.swath.flagged)
        surplus = shared.area * min(each.swath.count / each.shape.area for each in (first, second))
        if not flagged:
            sure.append(place_at(shared, name, note="No point is flagged."))
        elif flagged < TOKEN_SHARE * surplus:
            note = f"Only {counted(flagged, 'point')} flagged, where about {surplus:,.0f} are surplus."
            doubtful.append(place_at(shared, name, note=note))
        elif all(each.swath.flagged > WHOLE_SWATH * each.swath.count for each in (first, second)):
            doubtful.append(place_at(shared, name, note="Both are flagged throughout."))
    return count_of(
        sure + doubtful,
        doubts_fail="The flags do not mark the overlap, unless the planned depth of coverage explains them.",
        sure_value=len(sure),
    )
