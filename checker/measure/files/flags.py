"""How much of the delivery is withheld."""

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted
from ..core.evidence import largest_first, place_at
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

SIZEABLE = 10_000
"""Points. A smaller file may hold only a swath's edge."""
MUCH_OF_A_FILE = 25.0
"""Per cent. Below it a file is judged with the rest, since water and swath edges gather in some."""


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
        note=f"Of {counted(total, 'point')}. They are in no measure of quality.",
        places=places,
        suspects=[p for p in places if float(p.value or 0) > max(MUCH_OF_A_FILE, 2 * share)],
        figures=[Figure(name="withheld points", value=count, unit="count")],
    )
